// SPDX-License-Identifier: GPL-2.0-only
/*
 * Bringing a plan into force. Settings go one at a time, because last_error
 * remembers one failure, and because levels must not follow an input that was
 * refused: they would land in the memory of another.
 */
#include "apply.h"
#include "avdispctl/cli/suggest.h"
#include "common/clock.h"

/* Returns 1 if the display has the value of @step, 0 if it may not, or -EINPROGRESS. */
static int is_in_force(struct run *run, const struct step *step)
{
	struct display *display = run->display;
	struct sample present;

	if (step->value.form != AVDISP_ABSOLUTE || avdisp_model_is_write_only(display->model) ||
	    display_is_pending(display, step->control))
		return 0;
	if (sample_take(&present, display, step->control) == -EINPROGRESS)
		return -EINPROGRESS;
	return present.known && present.number == step->value.number;
}

/* Whether the value of @step lies beyond a range that a reading may yet widen. */
static bool is_beyond_the_guess(struct display *display, const struct step *step)
{
	return avdisp_model_has(display->model, AVDISP_REPORTS_RANGES) && step->value.form == AVDISP_ABSOLUTE &&
	       display_range_is_guessed(display, step->control) &&
	       step->value.number > display_range(display, step->control).max;
}

/* restore skips what is in force, but a ramp reads first anyway, and a cached value may be old. */
static bool is_worth_reading_first(const struct run *run, const struct step *step)
{
	const struct avdisp_control *control = step->control;

	if (run_leaves_it_to_the_kernel(run) ||
	    (display_is_kernel(run->display) && control->flags & AVDISP_EVERYDAY))
		return false;
	return is_beyond_the_guess(run->display, step) ||
	       (run->plan.restoring &&
		(control->kind != AVDISP_KIND_LEVEL || control_is_direct_level(control)));
}

/* Asks a display for its inputs. Returns 1 if it lacks that of @step, 0, or -EINPROGRESS. */
static int refuse_input(struct display *display, const struct step *step)
{
	char inputs[VALUE_SIZE], wanted[NAME_MAX];
	struct suggestions names = { };
	int error = display_inputs(display, inputs);

	if (error)
		return error == -EINPROGRESS ? error : 0;
	avdisp_value_format(step->control, step->value.number, wanted, sizeof(wanted));
	if (!(step->value.number & step->control->syntax->set_only_bits) &&
	    words_contain(inputs, wanted))
		return 0;

	suggest_add_words(&names, inputs);
	output_error(&display->output, STATUS_USAGE, step->control->name,
		     "the display has no '%s'; try: %s", step->text,
		     suggest_finish(&names, step->text));
	return 1;
}

/* Reports that @step lies outside the range in force. Returns false if there is none. */
static bool refuse_level(struct display *display, const struct step *step)
{
	struct avdisp_range range = display_range(display, step->control);

	if (!avdisp_range_is_known(range))
		return false;
	output_error(&display->output, STATUS_USAGE, step->control->name,
		     "%d " AVDISP_OUTSIDE_RANGE " %d..%d; try a percentage, or %s %s",
		     step->value.number, range.min, range.max,
		     step->control->flags & AVDISP_CAN_STEP ? "'calibrate'" :
		     display_is_kernel(display) ? "range.CONTROL in the configuration" : "--range",
		     "if that range is wrong");
	return true;
}

/* Reports why @step has failed. Returns @error, or -EINPROGRESS. */
static int fail(struct run *run, const struct step *step, int error)
{
	struct display *display = run->display;
	int explained = 0;

	if (error == -ERANGE)
		explained = refuse_level(display, step);
	else if ((error == -EIO || error == -EINVAL) &&
		 step->control->kind == AVDISP_KIND_OPEN_CHOICE)
		explained = refuse_input(display, step);
	if (explained == -EINPROGRESS)
		return explained;
	if (!explained)
		display_fail(display, step->control->name, error);

	/* After -ECANCELED and -ERANGE, what is pending is another writer's. */
	if (error != -ECANCELED && error != -ERANGE && run_can_hold(run) &&
	    display_is_pending(display, step->control))
		output_note(&display->output, "%s=%s stays pending", step->control->name, step->text);
	return error;
}

static int try_setting(struct run *run, const struct step *step)
{
	struct attempt *attempt = &run->attempt;
	int in_force = 0, error;

	if (ONCE(attempt->reads_first, is_worth_reading_first(run, step)))
		in_force = ONCE(attempt->checked, is_in_force(run, step));
	if (in_force)
		return min(in_force, 0);

	error = ONCE(attempt->carried_out, run_carry_out(run, step));
	if (error == -ERANGE && run->plan.is_dump)
		error = ONCE(attempt->beyond.ended, run_step_beyond_range(run, step));
	/* A refusal is harmless if the value is in force. set does not trust the kernel's cache. */
	if (error == -EIO && (run->plan.restoring || !display_is_kernel(run->display)))
		in_force = is_in_force(run, step);
	return in_force ? min(in_force, 0) : error;
}

/* Returns 0 once @step is in force, -EINPROGRESS, or an error that it has reported. */
static int take_step(struct run *run, const struct step *step)
{
	bool is_power = step == &run->plan.power;
	struct attempt *attempt = &run->attempt;
	int error;

	if (!attempt->began) {
		attempt->began = clock_now();
		if (!is_power)
			run_show_progress(run, step);
	}
	error = ONCE(attempt->outcome,
		     is_power ? run_carry_out(run, step) : try_setting(run, step));
	if (error && error != -EINPROGRESS)
		error = fail(run, step, error);
	if (error != -EINPROGRESS)
		*attempt = (struct attempt){ };
	return error;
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

/* Returns 0 if every step but power has been tried, -EINPROGRESS, or a reported error. */
static int take_steps(struct run *run)
{
	const u16 selects_a_memory = AVDISP_MODE | AVDISP_SIDE_EFFECTS;
	struct display *display = run->display;

	if (run->plan.count && !run->next && !run_leaves_it_to_the_kernel(run) && !run_look(run) &&
	    run_stays_off(run)) {
		display_fail(display, NULL, -EAGAIN);
		return -EAGAIN;
	}

	while (run->attempt.began || run->next < run->plan.count) {
		const struct step *step;
		int error;

		if (!run->attempt.began)
			run->next++;
		step = &run->plan.steps[run->next - 1];
		error = take_step(run, step);
		if (error == -EINPROGRESS || error == -EAGAIN)
			return error;
		if (error && (display_is_beyond_use(display, error) ||
			      (step->control->flags & selects_a_memory) == selects_a_memory))
			return error;
	}
	return 0;
}

/* A display that is off takes nothing more, so "off" goes last, whatever else has failed. */
static int take_steps_before_off(struct run *run)
{
	int error = take_steps(run);

	if (error == -EINPROGRESS || (error && display_is_beyond_use(run->display, 0)))
		return error;
	return 0;
}

/* Turns power_state=toggle into on or off, which decides the order of the steps. */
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

static int run_plan(struct run *run)
{
	const struct step *power = &run->plan.power;
	int error = ONCE(run->prepared, prepare(run));

	if (error)
		return error;
	if (!power->control)
		error = take_steps(run);
	else if (power->value.number == AVDISP_POWER_OFF)
		error = ONCE(run->first_half, take_steps_before_off(run)) ?: take_step(run, power);
	else
		error = ONCE(run->first_half, take_step(run, power)) ?: take_steps(run);
	if (error == -EINPROGRESS)
		return error;

	if (run->next || power->control)
		name_the_rest(run);
	return 0;
}

int apply_each(struct display *display, void *state)
{
	const struct settings *settings = display->command->settings;
	struct run *run = state;
	int error = 0;

	run->display = display;
	if (run->plan.steps ||
	    plan_make(&run->plan, settings, &display->output, display->model, display))
		error = run_plan(run);
	if (error != -EINPROGRESS)
		free(run->plan.steps);
	return error;
}

void apply_start(struct command *command, const struct settings *settings)
{
	const struct avdisp_model *model = displays_shared_model(command);
	struct plan plan;

	command->settings = settings;
	if (!model || command->output.status)
		return;
	plan_make(&plan, settings, &command->output, model, NULL);
	free(plan.steps);
}
