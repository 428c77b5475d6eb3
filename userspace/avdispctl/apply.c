// SPDX-License-Identifier: GPL-2.0-only
/*
 * Bringing a plan into force. Settings go one at a time, because last_error
 * remembers one failure, and because levels must not follow an input that was
 * refused: they would land in the memory of another.
 */
#include <string.h>

#include "common/clock.h"
#include "settings.h"
#include "suggest.h"

/**
 * struct run - a plan under way
 * @display: for this one
 * @plan: what to do
 * @next: the first of its steps that has not been begun
 * @began: when the present step was
 * @state: as last seen
 */
struct run {
	struct display *display;
	struct plan plan;
	unsigned int next;
	u64 began;
	struct display_state state;
};

/* The kernel keeps what is written, so it can wait for a display that is away. */
static bool can_hold(const struct run *run)
{
	return display_is_kernel(run->display);
}

static bool leaves_it_to_the_kernel(const struct run *run)
{
	return can_hold(run) && run->display->command->no_wait;
}

/* What a write-only display was last told says nothing about its remote control. */
static bool stays_off(struct run *run)
{
	return run->state.link == AVDISP_LINK_UP &&
	       (run->state.power == AVDISP_POWER_OFF || run->state.power == AVDISP_POWER_COOLING) &&
	       !display_is_pending(run->display, control_power(run->display->model));
}

/* Fails when waiting longer cannot help. */
static int look(struct run *run)
{
	int error = display_state(run->display, &run->state);

	if (!error && (run->state.link == AVDISP_LINK_AUTH_FAILED ||
		       (run->state.link == AVDISP_LINK_DOWN && !can_hold(run))))
		return -ENOLINK;
	return error;
}

static void show_progress(struct run *run, const struct step *step)
{
	unsigned int seconds = (clock_now() - run->began) / AVDISP_SEC;
	struct display *display = run->display;
	char position[VALUE_SIZE], count[32] = "";
	const char *waiting = NULL;

	if (!report_shows_progress() || leaves_it_to_the_kernel(run))
		return;
	if (run->state.link == AVDISP_LINK_DOWN || run->state.link == AVDISP_LINK_UNKNOWN)
		waiting = "waiting for the display";
	else if (run->state.power == AVDISP_POWER_WARMING)
		waiting = "warming up";
	else if (run->state.power == AVDISP_POWER_COOLING)
		waiting = "cooling down";
	if (run->plan.count > 1 && run->next)
		snprintf(count, sizeof(count), " (%u of %u)", run->next, run->plan.count);

	if (waiting)
		report_progress(&display->report, "%s, %u s", waiting, seconds);
	else if (step->control->kind == AVDISP_KIND_LEVEL &&
		 !display->ops->position(display, step->control, position))
		report_progress(&display->report, "%s=%s, now %s%s", step->control->name, step->text,
				position, count);
	else
		report_progress(&display->report, "%s=%s%s", step->control->name, step->text, count);
}

static bool has_arrived(const struct run *run, const struct step *step)
{
	enum avdisp_power power = run->state.power;

	if (step->control != control_power(run->display->model) || run->display->command->no_wait)
		return true;
	if (step->value.number == AVDISP_POWER_ON)
		return power == AVDISP_POWER_ON;
	return power != AVDISP_POWER_COOLING;
}

/* Returns when @step has left the pending list, and power has stopped moving. */
static int await(struct run *run, const struct step *step)
{
	struct display *display = run->display;
	bool is_power = step->control == control_power(display->model);
	int error;

	do {
		/* Pending comes first: a setting that is given up has its error by then. */
		bool pending = display_is_pending(display, step->control);

		error = look(run);
		/* Deep standby takes the network away, which is what "off" asked for. */
		if (is_power && step->value.number == AVDISP_POWER_OFF && !pending &&
		    run->state.link == AVDISP_LINK_DOWN)
			return 0;
		if (error)
			return error;
		if (!pending && display_error_for(&run->state, step->control->name))
			return -EIO;
		if (!pending && has_arrived(run, step))
			return 0;
		if ((is_power ? step->value.number == AVDISP_POWER_ON : pending) && stays_off(run))
			return -EAGAIN;
		show_progress(run, step);
	} while (!(error = display_wait(display)));
	return error;
}

/* A step or a toggle is worked out from the present value, so it cannot be held. */
static int await_readiness(struct run *run, const struct step *step)
{
	int error;

	while (!(error = look(run)) && !stays_off(run) &&
	       (run->state.power == AVDISP_POWER_WARMING || run->state.link == AVDISP_LINK_UNKNOWN ||
		display_is_pending(run->display, control_power(run->display->model)))) {
		show_progress(run, step);
		error = display_wait(run->display);
		if (error)
			break;
	}
	return error;
}

static int carry_out(struct run *run, const struct step *step)
{
	struct display *display = run->display;
	int error = 0;

	if (leaves_it_to_the_kernel(run))
		return display->ops->write(display, step->control, step->text);

	if (step->value.form == AVDISP_STEPS)
		error = await_readiness(run, step);
	return error ?: display->ops->write(display, step->control, step->text) ?: await(run, step);
}

static bool is_in_force(struct run *run, const struct step *step)
{
	struct display *display = run->display;
	struct avdisp_value present;
	char text[VALUE_SIZE];

	return step->value.form == AVDISP_ABSOLUTE && !avdisp_model_is_write_only(display->model) &&
	       !display_is_pending(display, step->control) &&
	       !display->ops->read(display, step->control, text) &&
	       !avdisp_value_parse(step->control, text, &present) &&
	       present.number == step->value.number;
}

/* A ramp reads first anyway, and what the kernel has cached may be old. */
static bool is_worth_reading_first(const struct run *run, const struct avdisp_control *control)
{
	return run->plan.restoring && control->kind != AVDISP_KIND_LEVEL &&
	       !leaves_it_to_the_kernel(run) &&
	       !(display_is_kernel(run->display) && control->flags & AVDISP_EVERYDAY);
}

/* Only a PJLink display itself knows its inputs. Returns true if that was the mistake. */
static bool refuse_input(struct display *display, const struct step *step)
{
	char inputs[VALUE_SIZE], valid[SUGGEST_SIZE], wanted[NAME_MAX];
	struct suggestions names = { };

	if (step->control->kind != AVDISP_KIND_TERMINAL || display_inputs(display, inputs))
		return false;
	avdisp_terminal_format(step->value.number, wanted, sizeof(wanted));
	if (!(step->value.number & AVDISP_TERMINAL_MAXELL_ONLY) && words_contain(inputs, wanted))
		return false;

	suggest_add_words(&names, inputs);
	report_error(&display->report, STATUS_USAGE, step->control->name,
		     "the display has no '%s'; try: %s", step->text,
		     suggest_finish(&names, step->text, valid));
	return true;
}

static void fail(struct run *run, const struct step *step, int error)
{
	struct display *display = run->display;

	if ((error != -EIO && error != -EINVAL) || !refuse_input(display, step))
		display_fail(display, step->control->name, error);
	if (can_hold(run) && display_is_pending(display, step->control))
		report_note(&display->report, "%s=%s stays pending", step->control->name, step->text);
}

/* Returns false if the steps that follow should not be tried. */
static bool take_step(struct run *run, const struct step *step)
{
	const u16 selects_a_memory = AVDISP_MODE | AVDISP_SIDE_EFFECTS;
	int error;

	run->began = clock_now();
	show_progress(run, step);
	if (is_worth_reading_first(run, step->control) && is_in_force(run, step))
		return true;
	error = carry_out(run, step);
	if (!error)
		return true;
	/* Refusing what is so already does no harm. The kernel's cache is too weak a proof for set. */
	if (error == -EIO && (run->plan.restoring || !display_is_kernel(run->display)) &&
	    is_in_force(run, step))
		return true;

	fail(run, step, error);
	return error != -EAGAIN && !display_is_beyond_use(run->display, error) &&
	       (step->control->flags & selects_a_memory) != selects_a_memory;
}

static void name_the_rest(struct run *run)
{
	unsigned int left = run->plan.count - run->next;
	const struct report *report = &run->display->report;

	if (left == 1)
		report_note(report, "not tried: %s", run->plan.steps[run->next].control->name);
	else if (left)
		report_note(report, "not tried: %s and %u more",
			    run->plan.steps[run->next].control->name, left - 1);
}

static bool take_steps(struct run *run)
{
	struct display *display = run->display;

	if (run->plan.count && !leaves_it_to_the_kernel(run) && !look(run) && stays_off(run)) {
		display_fail(display, NULL, -EAGAIN);
		return false;
	}

	while (run->next < run->plan.count)
		if (!take_step(run, &run->plan.steps[run->next++]))
			return false;
	return true;
}

static bool switch_power(struct run *run)
{
	int error;

	run->began = clock_now();
	error = carry_out(run, &run->plan.power);
	if (error)
		fail(run, &run->plan.power, error);
	return !error;
}

/* Which way a toggle goes decides the order, and what to wait for. */
static int resolve_toggle(struct run *run)
{
	struct step *power = &run->plan.power;
	int error = display_reach(run->display) ?: look(run);
	bool on = run->state.power == AVDISP_POWER_OFF || run->state.power == AVDISP_POWER_COOLING;

	if (error || run->state.power == AVDISP_POWER_UNKNOWN)
		return error ?: -ENODATA;
	power->value = (struct avdisp_value){ .number = on };
	power->text = avdisp_power_name(on);
	return 0;
}

static int prepare(struct run *run)
{
	int error;

	if (run->plan.power.value.form == AVDISP_TOGGLE)
		return resolve_toggle(run);
	if (leaves_it_to_the_kernel(run))
		return 0;
	error = display_reach(run->display);
	return error && error != -ENOLINK ? error : look(run);
}

static void run_plan(struct run *run)
{
	const struct step *power = &run->plan.power;
	int error = prepare(run);

	if (error) {
		display_fail(run->display, NULL, error);
		return;
	}

	/* A display that is off takes nothing more, so "off" goes last, whatever has failed. */
	if (power->control && power->value.number == AVDISP_POWER_OFF) {
		if (take_steps(run) || !display_is_beyond_use(run->display, 0))
			switch_power(run);
	} else if (!power->control || switch_power(run)) {
		take_steps(run);
	}
	if (run->next || power->control)
		name_the_rest(run);
}

void apply(struct display *display, const struct settings *settings)
{
	struct run run = { .display = display };

	if (plan_make(&run.plan, settings, &display->report, display->model, display))
		run_plan(&run);
	free(run.plan.steps);
}

void apply_check(struct command *command, const struct settings *settings)
{
	const struct avdisp_model *model = displays_shared_model(command);
	struct plan plan;

	if (!model || command->report.status)
		return;
	plan_make(&plan, settings, &command->report, model, NULL);
	free(plan.steps);
}
