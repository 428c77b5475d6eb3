// SPDX-License-Identifier: GPL-2.0-only
/* A display that answers: its faults, its levels and its pace. */
#include <string.h>

#include "doctor.h"
#include "port/pace.h"

static void skip(struct display *display, const char *check, const char *name, int error)
{
	find_skipped(&display->output, check, "%s: %s", name,
		     error == -ETIME ? "the time ran out" : "it could not be read");
	if (error == -ETIME)
		advise(&display->output, "try a longer --timeout");
}

static void examine_fault(struct display *display)
{
	const struct avdisp_control *fault = avdisp_control_find(display->model, "fault");
	char value[VALUE_SIZE];
	int error = display_read(display, fault, value);

	if (error) {
		skip(display, "fault", "its faults", error);
	} else if (strcmp(value, "none") != 0) {
		find_warning(&display->output, "fault", "it reports a fault: %s", value);
		advise(&display->output, "look that up in its manual");
	}
}

static void examine_level(struct display *display, const struct avdisp_control *control)
{
	struct output *output = &display->output;
	struct avdisp_range range;
	char value[VALUE_SIZE] = "";
	int error = display_read(display, control, value);
	s32 level = (s32)strtol(value, NULL, 10);

	if (error) {
		skip(display, "range", control->name, error);
		return;
	}

	range = display_range(display, control);
	if (!avdisp_range_contains(range, level)) {
		find_problem(output, STATUS_REFUSED, "range", "%s reads %d, outside its range %d..%d",
			     control->name, level, range.min, range.max);
		advise(output, "that range was stated, and is wrong; 'calibrate %s' measures it",
		       control->name);
	} else if (control->scales &&
		   !avdisp_range_contains(avdisp_range_with_scales(control->scales[0], control), level)) {
		find_warning(output, "range", "%s reads %d, outside the range of every known model",
			     control->name, level);
		advise(output, "%d..%d is in force; 'calibrate %s' measures it", range.min, range.max,
		       control->name);
	} else {
		find_ok(output, "range", "%s reads %d, within %d..%d%s", control->name, level,
			range.min, range.max,
			display_range_is_guessed(display, control) ? ", which is a guess" : "");
	}
}

/* The everyday levels, and those whose range is not the model's. */
static bool has_range_to_check(struct display *display, const struct avdisp_control *control)
{
	struct avdisp_range range = display_range(display, control);

	return control->flags & AVDISP_CAN_GET && avdisp_range_is_known(range) &&
	       (control->flags & AVDISP_EVERYDAY || !avdisp_range_equal(range, control->range));
}

static void examine_levels(struct display *display, const struct display_state *state)
{
	const struct avdisp_control *control;

	avdisp_for_each_control(control, display->model) {
		if (!has_range_to_check(display, control))
			continue;
		if (state->power != AVDISP_POWER_ON) {
			find_skipped(&display->output, "range", "its levels: it is not on");
			return;
		}
		examine_level(display, control);
	}
}

void examine_health(struct display *display, const struct display_state *state)
{
	u64 commands = display_count(display, "statistics/commands");
	u64 timeouts = display_count(display, "statistics/timeouts");
	struct output *output = &display->output;
	u64 began = clock_now(), pace;

	examine_fault(display);
	examine_levels(display, state);

	/* The kernel has answered from its cache, and a silence says nothing of the pace. */
	commands = display_count(display, "statistics/commands") - commands;
	pace = commands ? (clock_now() - began) / commands : 0;
	if (!display_is_kernel(display) && display_count(display, "statistics/timeouts") == timeouts &&
	    pace > AVDISP_PROMPT)
		find_ok(output, "pace", "it is slow: a question, or a step of a level, takes %.1f s",
			(double)pace / AVDISP_SEC);

	if (state->error[0]) {
		find_warning(output, "error", "the last error was %s", state->error);
		advise(output, "write that control again");
	}
}
