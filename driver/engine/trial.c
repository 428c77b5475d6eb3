// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding the scale of a level that is set in one command.
 *
 * A value that the display will not take may lie beyond its scale, or the control
 * may be locked for the moment. So the goal is tried as on a smaller listed scale,
 * and then the first value again. If only the smaller one is taken, that scale ends
 * in a stop, as if a ramp had found it.
 */
#include "internal.h"

/* A trial starts over if the display is switched off meanwhile. */
#define TRIAL_LIMIT	3

static void try_value(struct avdisp_wish *wish, enum avdisp_stop_check stop_check, s32 level)
{
	wish->stop_check = stop_check;
	wish->value.number = level;
	wish->stage = AVDISP_WISH_SEND;
	wish->failures = 0;
	wish->due = 0;
}

static const struct avdisp_range *smaller_scale(const struct avdisp_engine *engine,
						const struct avdisp_control *control, s32 level)
{
	const struct avdisp_range *scale;

	avdisp_for_each_scale(scale, control)
		if (scale->max < level && avdisp_scale_is_possible(engine, control, *scale))
			return scale;
	return NULL;
}

/* The display would not take the wish's value. Returns true if there is another to try. */
bool avdisp_trial_failed(struct avdisp_engine *engine, const struct avdisp_control *control)
{
	struct avdisp_wish *wish = avdisp_wish_of(engine, control);
	bool is_relative = avdisp_goal_is_relative(&wish->goal);
	const struct avdisp_range *scale;
	s32 level;

	if (control->flags & AVDISP_CAN_STEP || !avdisp_scale_is_guessed(engine, control) ||
	    wish->value.form != AVDISP_ABSOLUTE)
		return false;

	if (wish->stop_check == AVDISP_STOP_RETURNING) {
		avdisp_scale_note_stop(engine, control, wish->stop, true);
		try_value(wish, AVDISP_STOP_UNCHECKED, wish->value.number);
		return true;
	}

	/* A plain number means the same on every scale, so nothing else may be sent for it. */
	scale = smaller_scale(engine, control, wish->value.number);
	if (!scale || wish->stop_check || wish->stop_checks++ >= TRIAL_LIMIT ||
	    (wish->goal.base.form == AVDISP_ABSOLUTE && !is_relative))
		return false;

	/* Only a level that moves shows that the control is not locked. */
	level = is_relative ? scale->max : avdisp_value_level(wish->goal.base, *scale);
	if (level == avdisp_setting_of(engine, control)->value)
		level += level > scale->min ? -1 : 1;

	wish->stop = scale->max;
	wish->origin = wish->value.number;
	try_value(wish, AVDISP_STOP_LEAVING, level);
	return true;
}

/* The display has taken the wish's value. Returns true if that was only part of a trial. */
bool avdisp_trial_passed(struct avdisp_wish *wish)
{
	if (wish->stop_check == AVDISP_STOP_UNCHECKED)
		return false;
	try_value(wish, wish->stop_check == AVDISP_STOP_LEAVING ? AVDISP_STOP_RETURNING :
								  AVDISP_STOP_UNCHECKED, wish->origin);
	return true;
}
