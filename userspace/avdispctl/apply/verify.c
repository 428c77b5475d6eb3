// SPDX-License-Identifier: GPL-2.0-only
/*
 * A setting also leaves the kernel's pending list without an error when another
 * writer has replaced or cancelled it. Only the control's value tells these apart.
 */
#include "apply.h"

int sample_take(struct sample *sample, struct display *display,
		const struct avdisp_control *control)
{
	struct avdisp_value value = { };
	char text[VALUE_SIZE];
	int error = display->ops->read(display, control, text);

	sample->known = !error && !avdisp_value_parse(control, text, &value);
	sample->number = value.number;
	return error == -ENODATA || error == -EOPNOTSUPP ? 0 : error;
}

/* Whether a level has moved by @step or reached its limit. Other writers may move it further. */
static bool has_stepped(const struct step *step, struct avdisp_range range, s32 from, s32 to)
{
	bool upwards = step->value.number > 0;
	s32 steps = abs(step->value.number);

	if (step->value.form == AVDISP_PERCENT_STEPS)
		steps = max(steps * (range.max - range.min) / 100, 1);
	if (avdisp_range_is_known(range) && (upwards ? to >= range.max : to <= range.min))
		return true;
	return (upwards ? to - from : from - to) >= steps;
}

static bool agrees(struct display *display, const struct step *step, struct sample before, s32 now)
{
	struct avdisp_range range = display_range(display, step->control);

	if (step_is_change(step) && !before.known)
		return true;
	if (step->value.form == AVDISP_TOGGLE)
		return now != before.number;
	if (avdisp_value_is_step(step->value))
		return has_stepped(step, range, before.number, now);
	return now == avdisp_control_read_back(step->control,
					       avdisp_value_level(step->value, range));
}

int run_verify(struct run *run, const struct step *step, struct sample before)
{
	struct display *display = run->display;
	struct sample after;
	int error = sample_take(&after, display, step->control);

	if (error)
		return error;
	if (after.known)
		return agrees(display, step, before, after.number) ? 0 : -ECANCELED;

	/* With no value to compare, a display that was on and refuses the read counts as set. */
	if (!display_state_is_on(&run->state))
		return -ECANCELED;
	return display_is_unanswered(display, step->control) ? -ENODATA : 0;
}
