// SPDX-License-Identifier: GPL-2.0-only
/*
 * Where the wish for a level is heading.
 *
 * What was written is kept as a goal, and worked out again at every reading,
 * because the range may have changed. The result is &avdisp_wish.value. That is
 * the goal itself, except on three detours:
 *
 *  - to the nearest level that tells two scales apart, if a percentage would
 *    differ between them;
 *  - one step back from a stop, since a locked control does not move either;
 *  - back to the start, if the goal has turned out to be on another scale.
 */
#include "internal.h"

/* A detour of this many steps does not show. */
#define INVISIBLE_STEPS	1
#define NO_TEST_LEVEL	S32_MAX
/*
 * How many stops one wish may check: enough for both ends of two scales, and for
 * somebody at the remote control. A level that skips units would go on for ever.
 */
#define STOP_CHECK_LIMIT	6

/* The level's reset has been carried out, so only the steps written after it remain. */
void avdisp_level_rebase(struct avdisp_engine *engine, const struct avdisp_control *control)
{
	struct avdisp_wish *wish = avdisp_wish_of(engine, control);
	s32 steps = wish->goal.steps_after_reset;

	wish->goal = avdisp_goal_from_reading(engine, control);
	wish->goal.steps = steps;
	wish->value.form = AVDISP_STEPS;
	avdisp_level_restart(wish);
}

static bool is_between(s32 level, s32 a, s32 b)
{
	return level >= min(a, b) && level <= max(a, b);
}

/* How far a ramp from @from to @to goes out of its way to touch @via. */
static s32 detour(s32 from, s32 via, s32 to)
{
	s32 steps = (abs(via - from) + abs(to - via) - abs(to - from)) / 2;

	return steps > INVISIBLE_STEPS ? steps : 0;
}

static void choose_test_level(s32 *best, s32 candidate, s32 level, s32 target)
{
	s32 extra = *best == NO_TEST_LEVEL ? -1 :
		    detour(level, candidate, target) - detour(level, *best, target);

	if (extra < 0 || (!extra && abs(candidate - level) < abs(*best - level)))
		*best = candidate;
}

/* A level leaves the factory in the middle, so a reading there speaks for the first guess. */
static bool was_at_middle(const struct avdisp_engine *engine, const struct avdisp_control *control)
{
	return avdisp_range_contains(avdisp_setting_of(engine, control)->evidence.readings,
				     (control->scales[0].min + control->scales[0].max) / 2);
}

/* A level that is on only one of two scales that @goal may be meant for, or NO_TEST_LEVEL. */
static s32 find_test_level(const struct avdisp_engine *engine, const struct avdisp_control *control,
			   const struct avdisp_goal *goal, s32 level, s32 target)
{
	struct avdisp_range range = avdisp_engine_range(engine, control);
	bool first_guess = avdisp_scale_is_possible(engine, control, control->scales[0]);
	const struct avdisp_range *other;
	s32 test_level = NO_TEST_LEVEL;

	avdisp_for_each_scale(other, control) {
		if (!avdisp_scale_is_possible(engine, control, *other) ||
		    avdisp_value_level(goal->base, *other) == avdisp_value_level(goal->base, range))
			continue;
		/* A negative value may mean something else to a display whose scale has none. */
		if (other->min != range.min && avdisp_is_stepped(engine, control))
			choose_test_level(&test_level, max(other->min, range.min) - 1, level,
					  target);
		if (other->max != range.max)
			choose_test_level(&test_level, min(other->max, range.max) + 1, level,
					  target);
	}

	if (test_level == NO_TEST_LEVEL || is_between(test_level, level, target))
		return test_level;
	/* Desktops write their slider back at every login, which must not flash the picture. */
	if (goal->base.from_slider && first_guess &&
	    (detour(level, test_level, target) || was_at_middle(engine, control)))
		return NO_TEST_LEVEL;
	return test_level;
}

static bool may_test_scale(const struct avdisp_engine *engine, const struct avdisp_control *control,
			   const struct avdisp_goal *goal)
{
	/* A set that no manual defines is sent only with a value that was asked for. */
	bool can_test = control->flags & AVDISP_CAN_STEP ? avdisp_is_stepped(engine, control) :
							   avdisp_setting_of(engine, control)->known;

	return goal->base.form == AVDISP_FRACTION && !(control->flags & AVDISP_LOUD) && can_test &&
	       avdisp_scale_is_guessed(engine, control);
}

static bool is_out_of_range(const struct avdisp_goal *goal, struct avdisp_range range)
{
	return goal->base.form == AVDISP_ABSOLUTE && !goal->counts_from_reading &&
	       avdisp_range_excludes(range, goal->base.number);
}

static void head_for(struct avdisp_wish *wish, s32 level)
{
	if (wish->value.form != AVDISP_ABSOLUTE || wish->value.number != level)
		wish->nearest = U32_MAX;
	wish->value = (struct avdisp_value){ .number = level };
}

/* Returns true while a stop is being checked, which decides where the wish is heading. */
static bool follow_stop_check(struct avdisp_wish *wish, s32 level)
{
	s32 beyond = wish->stopped_upwards ? level - wish->stop : wish->stop - level;

	if (beyond > 0) {
		wish->stop_check = AVDISP_STOP_UNCHECKED;
	} else if (beyond < 0 && wish->stop_check == AVDISP_STOP_LEAVING) {
		wish->stop_check = AVDISP_STOP_RETURNING;
		head_for(wish, wish->stopped_upwards ? wish->stop + 1 : wish->stop - 1);
	}
	return wish->stop_check != AVDISP_STOP_UNCHECKED;
}

/* Works out the wish's value for a display at @level. False if the wish had to be given up. */
bool avdisp_level_aim(struct avdisp_engine *engine, const struct avdisp_control *control, s32 level)
{
	struct avdisp_range range = avdisp_engine_range(engine, control);
	struct avdisp_wish *wish = avdisp_wish_of(engine, control);
	struct avdisp_goal *goal = &wish->goal;
	s32 target, test_level = NO_TEST_LEVEL;

	if (goal->needs_reading)
		goal->base.number = level;
	goal->needs_reading = false;
	if (avdisp_is_stepped(engine, control) ? follow_stop_check(wish, level) : wish->stop_check)
		return true;

	if (!avdisp_range_is_known(range) && (goal->base.form == AVDISP_FRACTION || goal->percent)) {
		avdisp_set_error(engine, control, "a percentage needs a range");
		avdisp_wish_end(engine, control, -EINVAL);
		return false;
	}

	if (!is_out_of_range(goal, range)) {
		target = avdisp_goal_target(engine, control);
		if (may_test_scale(engine, control, goal))
			test_level = find_test_level(engine, control, goal, level, target);
		if (test_level != NO_TEST_LEVEL && !is_between(test_level, level, target))
			target = test_level;
	} else if (wish->has_moved && level != wish->start) {
		target = wish->start;
	} else {
		avdisp_set_error(engine, control, "%d " AVDISP_OUTSIDE_RANGE " %d..%d",
				 goal->base.number, range.min, range.max);
		avdisp_wish_end(engine, control, -ERANGE);
		return false;
	}
	wish->is_testing_scale = test_level != NO_TEST_LEVEL;
	wish->has_tested_scale |= wish->is_testing_scale;
	head_for(wish, target);
	return true;
}

/* Steps have succeeded when they reach a stop that is already known. */
bool avdisp_level_is_at_known_stop(const struct avdisp_engine *engine,
				   const struct avdisp_control *control, s32 level)
{
	const struct avdisp_wish *wish = avdisp_wish_of(engine, control);
	bool upwards = wish->value.number > level;

	return avdisp_goal_is_relative(&wish->goal) && !wish->stop_check &&
	       avdisp_scale_stops_at(engine, control, level, upwards);
}

/* Whether the search for the scale may have taken the level where nobody asked for it. */
bool avdisp_level_is_on_detour(const struct avdisp_engine *engine,
			       const struct avdisp_control *control)
{
	const struct avdisp_setting *setting = avdisp_setting_of(engine, control);
	const struct avdisp_wish *wish = &setting->wish;

	return wish->has_tested_scale && wish->has_moved &&
	       (wish->is_testing_scale ||
		!is_between(setting->expected, wish->start, avdisp_goal_target(engine, control)));
}

/* If steps that were sent as one set have failed beyond a guessed range, aims at its end. */
bool avdisp_level_fall_back(struct avdisp_engine *engine, const struct avdisp_control *control)
{
	struct avdisp_range range = avdisp_engine_range(engine, control);
	struct avdisp_wish *wish = avdisp_wish_of(engine, control);
	s32 end = clamp(wish->value.number, (s32)range.min, (s32)range.max);

	if (avdisp_is_stepped(engine, control) || !avdisp_scale_is_guessed(engine, control) ||
	    !avdisp_goal_is_relative(&wish->goal) || wish->goal.needs_reading || wish->stop_check ||
	    end == wish->value.number)
		return false;

	wish->goal = (struct avdisp_goal){ .base.number = end, .counts_from_reading = true };
	wish->stage = AVDISP_WISH_SEND;
	return true;
}

static void read_again(struct avdisp_wish *wish)
{
	wish->stage = AVDISP_WISH_READ;
	wish->failures = 0;
	wish->nearest = U32_MAX;
}

/* Forgets where the level has stalled, and works out its target anew. */
void avdisp_level_restart(struct avdisp_wish *wish)
{
	wish->stop_check = AVDISP_STOP_UNCHECKED;
	read_again(wish);
}

/*
 * Takes a ramp that has stopped moving at @level. Returns -EINPROGRESS if it
 * goes on, 0 if this is as far as steps can go, and -EIO if it has failed.
 */
int avdisp_level_stopped(struct avdisp_engine *engine, const struct avdisp_control *control,
			 s32 level)
{
	struct avdisp_wish *wish = avdisp_wish_of(engine, control);
	bool upwards = wish->value.number > level;
	const struct avdisp_goal *goal = &wish->goal;
	s32 beyond;

	if (!avdisp_scale_is_guessed(engine, control) && !avdisp_goal_is_relative(goal))
		return -EIO;

	/* Something else has moved the level during the check. */
	if (wish->stop_check == AVDISP_STOP_RETURNING && level != wish->stop) {
		avdisp_level_restart(wish);
		return -EINPROGRESS;
	}
	if (wish->stop_check == AVDISP_STOP_UNCHECKED && wish->stop_checks++ < STOP_CHECK_LIMIT) {
		wish->stop_check = AVDISP_STOP_LEAVING;
		wish->stop = (s16)level;
		wish->stopped_upwards = upwards;
		head_for(wish, upwards ? level - 1 : level + 1);
		read_again(wish);
		return -EINPROGRESS;
	}
	if (wish->stop_check != AVDISP_STOP_RETURNING ||
	    avdisp_scale_stops_at(engine, control, level, upwards))
		return -EIO;

	avdisp_scale_note_stop(engine, control, (s16)level, upwards);
	wish->stop_check = AVDISP_STOP_UNCHECKED;
	beyond = (avdisp_goal_target(engine, control) - level) * (upwards ? 1 : -1);
	if (avdisp_goal_is_relative(goal) && beyond > 0)
		return 0;

	/* Only on a listed scale is a number known to have been meant for another one. */
	if (!avdisp_scale_stops_at(engine, control, level, upwards) ||
	    (beyond > 0 && !avdisp_scale_is_listed(engine, control)))
		return -EIO;
	read_again(wish);
	return -EINPROGRESS;
}
