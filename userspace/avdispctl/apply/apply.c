// SPDX-License-Identifier: GPL-2.0-only
/*
 * Bringing a plan into force. Settings go one at a time, because last_error
 * remembers one failure, and because levels must not follow an input that was
 * refused: they would land in the memory of another.
 */
#include "apply.h"
#include "avdispctl/cli/suggest.h"
#include "common/clock.h"

static bool is_in_force(struct run *run, const struct step *step)
{
	struct display *display = run->display;
	struct sample present;

	return step->value.form == AVDISP_ABSOLUTE && !avdisp_model_is_write_only(display->model) &&
	       !display_is_pending(display, step->control) &&
	       !sample_take(&present, display, step->control) && present.known &&
	       present.number == step->value.number;
}

/* A ramp reads first anyway, and what the kernel has cached may be old. */
static bool is_worth_reading_first(const struct run *run, const struct avdisp_control *control)
{
	return run->plan.restoring && control->kind != AVDISP_KIND_LEVEL &&
	       !run_leaves_it_to_the_kernel(run) &&
	       !(display_is_kernel(run->display) && control->flags & AVDISP_EVERYDAY);
}

/* Only a PJLink display itself knows its inputs. Returns true if that was the mistake. */
static bool refuse_input(struct display *display, const struct step *step)
{
	char inputs[VALUE_SIZE], valid[SUGGEST_SIZE], wanted[NAME_MAX];
	struct suggestions names = { };

	if (step->control->kind != AVDISP_KIND_OPEN_CHOICE || display_inputs(display, inputs))
		return false;
	avdisp_value_format(step->control, step->value.number, wanted, sizeof(wanted));
	if (!(step->value.number & step->control->syntax->set_only_bits) && words_contain(inputs, wanted))
		return false;

	suggest_add_words(&names, inputs);
	output_error(&display->output, STATUS_USAGE, step->control->name,
		     "the display has no '%s'; try: %s", step->text,
		     suggest_finish(&names, step->text, valid));
	return true;
}

/* Returns true if the range was the mistake. */
static bool refuse_level(struct display *display, const struct step *step)
{
	struct avdisp_range range = display_range(display, step->control);

	if (!avdisp_range_is_known(range))
		return false;
	output_error(&display->output, STATUS_USAGE, step->control->name,
		     "%d " AVDISP_OUTSIDE_RANGE " %d..%d; try a percentage, or 'calibrate' %s",
		     step->value.number, range.min, range.max, "if that range is wrong");
	return true;
}

static void fail(struct run *run, const struct step *step, int error)
{
	struct display *display = run->display;
	bool explained = false;

	if (error == -ERANGE)
		explained = refuse_level(display, step);
	else if (error == -EIO || error == -EINVAL)
		explained = refuse_input(display, step);
	if (!explained)
		display_fail(display, step->control->name, error);

	/* After these two, what is pending is another writer's. */
	if (error == -ECANCELED || error == -ERANGE)
		return;
	if (run_can_hold(run) && display_is_pending(display, step->control))
		output_note(&display->output, "%s=%s stays pending", step->control->name, step->text);
}

/* Returns false if the steps that follow should not be tried. */
static bool take_step(struct run *run, const struct step *step)
{
	const u16 selects_a_memory = AVDISP_MODE | AVDISP_SIDE_EFFECTS;
	int error;

	run->began = clock_now();
	run_show_progress(run, step);
	if (is_worth_reading_first(run, step->control) && is_in_force(run, step))
		return true;
	error = run_carry_out(run, step);
	if (error == -ERANGE && run->plan.is_dump)
		error = run_step_beyond_range(run, step);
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
	const struct output *output = &run->display->output;

	if (left == 1)
		output_note(output, "not tried: %s", run->plan.steps[run->next].control->name);
	else if (left)
		output_note(output, "not tried: %s and %u more",
			    run->plan.steps[run->next].control->name, left - 1);
}

static bool take_steps(struct run *run)
{
	struct display *display = run->display;

	if (run->plan.count && !run_leaves_it_to_the_kernel(run) && !run_look(run) && run_stays_off(run)) {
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
	error = run_carry_out(run, &run->plan.power);
	if (error)
		fail(run, &run->plan.power, error);
	return !error;
}

/* Which way a toggle goes decides the order, and what to wait for. */
static int resolve_toggle(struct run *run)
{
	struct step *power = &run->plan.power;
	int error = display_reach(run->display) ?: run_look(run);
	bool on = run->state.power == AVDISP_POWER_OFF || run->state.power == AVDISP_POWER_COOLING;

	if (error || run->state.power == AVDISP_POWER_UNKNOWN)
		return error ?: -ENODATA;
	power->value = (struct avdisp_value){ .number = on };
	power->text = avdisp_power_name(on);
	return 0;
}

static int prepare(struct run *run)
{
	const struct step *power = &run->plan.power;
	int error;

	if (power->value.form == AVDISP_TOGGLE)
		return resolve_toggle(run);
	if (run_leaves_it_to_the_kernel(run))
		return 0;
	error = display_reach(run->display);
	if (error && error != -ENOLINK)
		return error;

	/* A display that answers nothing may still hear power-on. */
	error = run_look(run);
	if (error == -ENOLINK && run->state.link == AVDISP_LINK_DOWN && power->control &&
	    power->value.number == AVDISP_POWER_ON)
		return 0;
	return error;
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

	if (plan_make(&run.plan, settings, &display->output, display->model, display))
		run_plan(&run);
	free(run.plan.steps);
}

void apply_check(struct command *command, const struct settings *settings)
{
	const struct avdisp_model *model = displays_shared_model(command);
	struct plan plan;

	if (!model || command->output.status)
		return;
	plan_make(&plan, settings, &command->output, model, NULL);
	free(plan.steps);
}
