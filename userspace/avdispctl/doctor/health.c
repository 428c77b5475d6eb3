// SPDX-License-Identifier: GPL-2.0-only
/* A display that answers: its faults, its signal, its levels and its pace. */
#include <string.h>

#include "doctor.h"
#include "port/pace.h"

int skip_unread(struct display *display, const char *check, const char *name, int error)
{
	if (error == -EINPROGRESS)
		return error;
	find_skipped(&display->output, check, "%s: %s", name,
		     error == -ETIME ? "the time ran out" : "it could not be read");
	if (error == -ETIME)
		advise(&display->output, "try a longer --timeout");
	return 0;
}

static int examine_fault(struct display *display)
{
	const struct avdisp_control *fault = avdisp_control_find(display->model, "fault");
	char value[VALUE_SIZE] = "none";
	int error = fault ? display_read(display, fault, value) : 0;

	if (error)
		return skip_unread(display, "fault", "its faults", error);
	if (strcmp(value, "none") != 0) {
		find_warning(&display->output, "fault", "it reports a fault: %s", value);
		advise(&display->output, "look that up in its manual");
	}
	return 0;
}

static int examine_signal(struct display *display, const struct examination *exam)
{
	const struct avdisp_control *signal = avdisp_control_find(display->model, "signal");
	char value[VALUE_SIZE];
	int error;

	if (!signal || exam->state.power != AVDISP_POWER_ON)
		return 0;
	error = display_read(display, signal, value);
	if (error)
		return skip_unread(display, "signal", "its signal", error);
	if (!strcmp(value, "absent")) {
		find_warning(&display->output, "signal", "it is on, but has no signal");
		advise(&display->output, "check the source and its cable, and that 'get input' names that socket");
	}
	return 0;
}

static int examine_level(struct display *display, const struct avdisp_control *control)
{
	/* Only a level that steps has a scale that the display keeps to itself. */
	bool steps = avdisp_model_has_ramps(display->model);
	struct output *output = &display->output;
	struct avdisp_range range;
	char value[VALUE_SIZE] = "";
	int error = display_read(display, control, value);
	s32 level = (s32)strtol(value, NULL, 10);

	if (error)
		return skip_unread(display, "range", control->name, error);

	range = display_range(display, control);
	if (!avdisp_range_contains(range, level)) {
		find_problem(output, STATUS_REFUSED, "range", "%s reads %d, outside its range %d..%d",
			     control->name, level, range.min, range.max);
		if (steps)
			advise(output, "that range was stated, and is wrong; 'calibrate %s' measures it",
			       control->name);
		else
			advise(output, "state the range that its menu shows, as range.%s", control->name);
	} else if (steps && control->scales &&
		   !avdisp_range_contains(avdisp_range_with_scales(control->scales[0], control), level)) {
		find_warning(output, "range", "%s reads %d, outside the range of every known model",
			     control->name, level);
		advise(output, "%d..%d is in force; 'calibrate %s' measures it", range.min, range.max,
		       control->name);
	} else {
		find_ok(output, "range", "%s reads %d, within %d..%d%s", control->name, level,
			range.min, range.max,
			steps && display_range_is_guessed(display, control) ? ", which is a guess" : "");
	}
	return 0;
}

/* The everyday levels, and those whose range is not the model's. */
static bool has_range_to_check(struct display *display, const struct avdisp_control *control)
{
	struct avdisp_range range = display_range(display, control);

	return control->flags & AVDISP_CAN_GET && avdisp_range_is_known(range) &&
	       (control->flags & AVDISP_EVERYDAY || !avdisp_range_equal(range, control->range));
}

static int examine_levels(struct display *display, struct examination *exam)
{
	const struct avdisp_control *control;

	for_each_remaining_control(control, display->model, exam->health.next) {
		if (!has_range_to_check(display, control))
			continue;
		if (exam->state.power != AVDISP_POWER_ON) {
			find_skipped(&display->output, "range", "its levels: it is not on");
			break;
		}
		if (examine_level(display, control))
			return -EINPROGRESS;
	}
	return 0;
}

int examine_health(struct display *display, struct examination *exam)
{
	struct health_check *health = &exam->health;
	struct output *output = &display->output;
	u64 commands, pace;

	if (!health->began)
		*health = (struct health_check){ display_count(display, "statistics/commands"),
			display_count(display, "statistics/timeouts"), clock_now() };
	if (ONCE(health->fault, examine_fault(display)) || ONCE(health->signal, examine_signal(display, exam)) ||
	    ONCE(health->standby, examine_network_standby(display, exam)) || examine_levels(display, exam))
		return -EINPROGRESS;

	/* The pace is unknown if the kernel's cache has answered, or a question has timed out. */
	commands = display_count(display, "statistics/commands") - health->commands;
	pace = commands ? (clock_now() - health->began) / commands : 0;
	if (!display_is_kernel(display) && pace > AVDISP_PROMPT + display->model->family->gap &&
	    display_count(display, "statistics/timeouts") == health->timeouts)
		find_ok(output, "pace", "it is slow: a question, or a step of a level, takes %.1f s",
			(double)pace / AVDISP_SEC);

	if (exam->state.error[0]) {
		find_warning(output, "error", "the last error was %s", exam->state.error);
		advise(output, "write that control again");
	}
	return 0;
}
