// SPDX-License-Identifier: GPL-2.0-only
/* Writing one setting, and waiting until it is in force or has failed. */
#include <string.h>

#include "apply.h"
#include "common/clock.h"

/* A write-only display never counts as off, as its remote control may have switched it on. */
bool run_stays_off(struct run *run)
{
	return run->state.link == AVDISP_LINK_UP &&
	       (run->state.power == AVDISP_POWER_OFF || run->state.power == AVDISP_POWER_COOLING) &&
	       !display_is_pending(run->display, control_power(run->display->model));
}

int run_look(struct run *run)
{
	int error = display_state(run->display, &run->state);

	if (error || !display_state_is_lost(&run->state))
		return error;
	if (run->state.link == AVDISP_LINK_AUTH_FAILED)
		return -ENOLINK;
	return run_can_hold(run) || address_is_waking(run->display) ? 0 : -ENOLINK;
}

void run_show_progress(struct run *run, const struct step *step)
{
	unsigned int seconds = (clock_now() - run->attempt.began) / AVDISP_SEC;
	struct display *display = run->display;
	char position[VALUE_SIZE], count[32] = "";
	const char *waiting = NULL;

	if (!output_shows_progress() || run_leaves_it_to_the_kernel(run))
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
		output_progress(&display->output, "%s, %u s", waiting, seconds);
	else if (step->control->kind == AVDISP_KIND_LEVEL &&
		 !display->ops->position(display, step->control, position))
		output_progress(&display->output, "%s=%s, now %s%s", step->control->name, step->text,
				position, count);
	else
		output_progress(&display->output, "%s=%s%s", step->control->name, step->text, count);
}

/* The error for a step that the driver has given up; @reason is from last_error. */
static int given_up(const struct step *step, const char *reason)
{
	if (!strstr(reason, AVDISP_OUTSIDE_RANGE))
		return -EIO;
	/* The value that last_error calls out of range may be another writer's. */
	return step->value.form == AVDISP_ABSOLUTE && strtol(reason, NULL, 10) == step->value.number ?
	       -ERANGE : -ECANCELED;
}

/* Returns when @step has left the pending list. */
static int await_setting(struct run *run, const struct step *step)
{
	struct display *display = run->display;
	const char *reason;
	int error;

	do {
		/* Read "pending" before last_error: a setting has its error before it leaves. */
		bool pending = display_is_pending(display, step->control);

		error = run_look(run);
		if (error)
			return error;
		reason = display_error_for(&run->state, step->control->name);
		if (!pending)
			return reason ? given_up(step, reason) : 0;
		if (run_stays_off(run))
			return -EAGAIN;
		run_show_progress(run, step);
	} while (!(error = display_wait(display)));
	return error;
}

/* For power that is no longer pending: 0, an error, or 1 while it is warming or cooling. */
static int judge_power(struct run *run, bool on)
{
	const struct display_state *state = &run->state;
	int undone = run_can_hold(run) ? -ECANCELED : -EAGAIN;

	/* Deep standby takes the network away, which is what "off" asked for. */
	if (state->link == AVDISP_LINK_DOWN && !on)
		return run->write.was_away ? undone : 0;
	if (display_error_for(state, control_power(run->display->model)->name))
		return -EIO;
	if (run->display->command->no_wait || state->power == (on ? AVDISP_POWER_ON : AVDISP_POWER_OFF))
		return 0;
	if (state->power == (on ? AVDISP_POWER_WARMING : AVDISP_POWER_COOLING))
		return 1;
	/* A display that was deaf has acknowledged, and has not been asked for its state yet. */
	if (on && state->link == AVDISP_LINK_UP && state->power == AVDISP_POWER_UNKNOWN)
		return 1;
	/* A warm-up that comes to nothing puts power back on the pending list. */
	return display_is_pending(run->display, control_power(run->display->model)) ? 1 : undone;
}

/* Returns when power has left the pending list, and has stopped moving. */
static int await_power(struct run *run, const struct step *step)
{
	bool on = step->value.number == AVDISP_POWER_ON;
	struct display *display = run->display;
	int error;

	do {
		bool pending = display_is_pending(display, step->control);

		error = run_look(run);
		if (pending)
			run->write.was_away = run->state.link == AVDISP_LINK_DOWN &&
					      display_is_pending(display, step->control);
		else if (!error || (!on && run->state.link == AVDISP_LINK_DOWN))
			error = judge_power(run, on);
		if (error < 0 || (!error && !pending))
			return error;
		run_show_progress(run, step);
	} while (!(error = display_wait(display)));
	return error;
}

/* A step or a toggle is worked out from the present value, so it waits until there is one. */
static int await_readiness(struct run *run, const struct step *step)
{
	int error;

	while (!(error = run_look(run)) && !run_stays_off(run) &&
	       (run->state.power == AVDISP_POWER_WARMING || run->state.link == AVDISP_LINK_UNKNOWN ||
		display_is_pending(run->display, control_power(run->display->model)))) {
		run_show_progress(run, step);
		error = display_wait(run->display);
		if (error)
			break;
	}
	return error;
}

static int write_power(struct run *run, const struct step *step)
{
	struct display *display = run->display;
	int error = display->ops->write(display, step->control, step->text);

	if (error)
		return error;
	run->write.was_away = run->state.link == AVDISP_LINK_DOWN;
	if (!run_can_hold(run) && run->write.was_away) {
		if (!address_is_waking(display))
			return -ENOLINK;
		output_note(&display->output, "%s",
			    display_link(display)->wol.has_mac ? "no answer; sending Wake-on-LAN" :
			    "no answer; sending power-on, since some displays hear only that in standby");
	}
	return 0;
}

static int carry_out_setting(struct run *run, const struct step *step)
{
	/* Only the kernel has other writers, and only what can be read can be checked. */
	bool verify = run_can_hold(run) && avdisp_control_is_readable(step->control);
	struct display *display = run->display;
	struct sample before = { };
	int error = 0;

	if (step_is_change(step))
		error = ONCE(run->write.ready, await_readiness(run, step));
	/* A step or toggle adds to a pending value, so a reading would not be its start. */
	if (!error && verify && step_is_change(step) && display_state_is_on(&run->state) &&
	    !display_is_pending(display, step->control))
		error = sample_take(&before, display, step->control);
	error = error ?: ONCE(run->write.written,
			      display->ops->write(display, step->control, step->text));
	if (error)
		return error;

	/* The write of a step returns while the control is pending only if it was replaced. */
	if (step_is_change(step) && !display_is_pending(display, step->control))
		verify = false;
	return await_setting(run, step) ?: verify ? run_verify(run, step, before) : 0;
}

int run_carry_out(struct run *run, const struct step *step)
{
	struct display *display = run->display;
	int error;

	if (run_leaves_it_to_the_kernel(run))
		return display->ops->write(display, step->control, step->text);
	if (step->control == control_power(display->model))
		error = ONCE(run->write.written, write_power(run, step)) ?: await_power(run, step);
	else
		error = carry_out_setting(run, step);
	if (error != -EINPROGRESS)
		run->write = (struct run_write){ };
	return error;
}
