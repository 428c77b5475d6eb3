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

static bool is_relative(const struct avdisp_goal *goal)
{
	return goal->steps || goal->percent || goal->counts_from_reading;
}

static s32 base_on(const struct avdisp_goal *goal, struct avdisp_range range)
{
	return avdisp_value_level(goal->base, range);
}

/* A percentage that would round to no step makes one, or a key would seem dead. */
static s32 steps_on(const struct avdisp_goal *goal, struct avdisp_range range)
{
	s32 steps = (abs(goal->percent) * (range.max - range.min) + 50) / 100;

	if (goal->percent)
		steps = max(steps, 1);
	return goal->steps + (goal->percent < 0 ? -steps : steps);
}

/* Steps end at a range that is certain. They try one past a stop, in case that has moved. */
static struct avdisp_range step_limits(const struct avdisp_engine *engine,
				       const struct avdisp_control *control)
{
	struct avdisp_range range = avdisp_engine_range(engine, control);
	struct avdisp_range limits = { S16_MIN, S16_MAX };

	if (!avdisp_scale_is_guessed(engine, control))
		return avdisp_range_is_known(range) ? range : limits;

	if (range.min > S16_MIN && avdisp_scale_stops_at(engine, control, range.min, false))
		limits.min = (s16)(range.min - 1);
	if (range.max < S16_MAX && avdisp_scale_stops_at(engine, control, range.max, true))
		limits.max = (s16)(range.max + 1);
	return limits;
}

/* From outside the limits, steps go no further out, and are not pulled back in. */
static s32 clamp_steps(s32 from, s32 steps, struct avdisp_range limits)
{
	return clamp(from + steps, min_t(s32, from, limits.min), max_t(s32, from, limits.max));
}

s32 avdisp_level_target(const struct avdisp_engine *engine, const struct avdisp_control *control)
{
	const struct avdisp_goal *goal = &avdisp_wish_of(engine, control)->goal;
	struct avdisp_range range = avdisp_engine_range(engine, control);

	return clamp_steps(base_on(goal, range), steps_on(goal, range), step_limits(engine, control));
}

/* Steps that cannot be made must not swallow a later step the other way. */
static void drop_excess_steps(const struct avdisp_engine *engine,
			      const struct avdisp_control *control, struct avdisp_goal *goal)
{
	struct avdisp_range range = avdisp_engine_range(engine, control);
	s32 base = base_on(goal, range), end = base + steps_on(goal, range);
	bool upwards = end > base;

	if (goal->needs_reading || !avdisp_range_is_known(range) || avdisp_range_contains(range, end))
		return;
	if (avdisp_scale_is_guessed(engine, control) &&
	    !avdisp_scale_stops_at(engine, control, upwards ? range.max : range.min, upwards))
		return;

	goal->steps = clamp_steps(base, end - base, range) - base;
	goal->percent = 0;
}

/* Call this before the wish is made: steps add to a wish that is under way. */
struct avdisp_goal avdisp_level_goal(const struct avdisp_engine *engine,
				     const struct avdisp_control *control, struct avdisp_value value)
{
	const struct avdisp_setting *setting = avdisp_setting_of(engine, control);
	struct avdisp_goal goal = setting->wish.goal;

	if (!avdisp_value_is_step(value))
		return (struct avdisp_goal){ .base = value };

	if (setting->wish.stage)
		drop_excess_steps(engine, control, &goal);
	else
		goal = (struct avdisp_goal){
			.base.number = setting->value,
			.counts_from_reading = true,
			.needs_reading = !avdisp_is_write_only(engine),
		};

	if (value.form == AVDISP_STEPS)
		goal.steps = clamp(goal.steps + value.number, -U16_MAX, U16_MAX);
	else
		goal.percent = (s16)clamp(goal.percent + value.number, -100, 100);
	return goal;
}

/* How far a ramp from @from to @to goes out of its way to touch @via. */
static s32 detour(s32 from, s32 via, s32 to)
{
	s32 steps = (abs(via - from) + abs(to - via) - abs(to - from)) / 2;

	return steps > INVISIBLE_STEPS ? steps : 0;
}

static void choose_probe(s32 *best, s32 candidate, s32 level, s32 target)
{
	s32 extra = *best == S32_MAX ? -1 :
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

/* A level that is on only one of two scales that @goal may be meant for, or else @target. */
static s32 probe_or_target(const struct avdisp_engine *engine, const struct avdisp_control *control,
			   const struct avdisp_goal *goal, s32 level, s32 target)
{
	struct avdisp_range range = avdisp_engine_range(engine, control);
	bool first_guess = avdisp_scale_is_possible(engine, control, control->scales[0]);
	const struct avdisp_range *other;
	s32 probe = S32_MAX;

	for (other = control->scales; avdisp_range_is_known(*other); other++) {
		if (!avdisp_scale_is_possible(engine, control, *other) ||
		    base_on(goal, *other) == base_on(goal, range))
			continue;
		if (other->min != range.min)
			choose_probe(&probe, max(other->min, range.min) - 1, level, target);
		if (other->max != range.max)
			choose_probe(&probe, min(other->max, range.max) + 1, level, target);
	}

	if (probe == S32_MAX || (probe >= min(level, target) && probe <= max(level, target)))
		return target;
	/* Desktops write their slider back at every login, which must not flash the picture. */
	if (goal->base.from_slider && first_guess &&
	    (detour(level, probe, target) || was_at_middle(engine, control)))
		return target;
	return probe;
}

static bool may_probe(const struct avdisp_engine *engine, const struct avdisp_control *control,
		      const struct avdisp_goal *goal)
{
	return goal->base.form == AVDISP_FRACTION && !(control->flags & AVDISP_LOUD) &&
	       avdisp_is_stepped(engine, control) && avdisp_scale_is_guessed(engine, control);
}

static bool is_out_of_range(const struct avdisp_goal *goal, struct avdisp_range range)
{
	return goal->base.form == AVDISP_ABSOLUTE && !goal->counts_from_reading &&
	       avdisp_range_is_known(range) && !avdisp_range_contains(range, goal->base.number);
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
	s32 target;

	if (goal->needs_reading)
		goal->base.number = level;
	goal->needs_reading = false;
	if (follow_stop_check(wish, level))
		return true;

	if (!avdisp_range_is_known(range) && (goal->base.form == AVDISP_FRACTION || goal->percent)) {
		avdisp_report(engine, control, "a percentage needs a range");
		avdisp_wish_end(engine, control, -EINVAL);
		return false;
	}

	if (!is_out_of_range(goal, range)) {
		target = avdisp_level_target(engine, control);
		if (may_probe(engine, control, goal))
			target = probe_or_target(engine, control, goal, level, target);
	} else if (wish->has_moved && level != wish->start) {
		target = wish->start;
	} else {
		avdisp_report(engine, control, "%d " AVDISP_OUTSIDE_RANGE " %d..%d",
			      goal->base.number, range.min, range.max);
		avdisp_wish_end(engine, control, -ERANGE);
		return false;
	}
	head_for(wish, target);
	return true;
}

/* Steps have succeeded when they reach a stop that is already known. */
bool avdisp_level_is_at_known_stop(const struct avdisp_engine *engine,
				   const struct avdisp_control *control, s32 level)
{
	const struct avdisp_wish *wish = avdisp_wish_of(engine, control);
	bool upwards = wish->value.number > level;

	return is_relative(&wish->goal) && !wish->stop_check &&
	       avdisp_scale_stops_at(engine, control, level, upwards);
}

static void restart(struct avdisp_wish *wish)
{
	wish->stage = AVDISP_WISH_READ;
	wish->setbacks = 0;
	wish->nearest = U32_MAX;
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

	if (!avdisp_scale_is_guessed(engine, control) && !is_relative(goal))
		return -EIO;

	if (wish->stop_check == AVDISP_STOP_UNCHECKED) {
		wish->stop_check = AVDISP_STOP_LEAVING;
		wish->stop = (s16)level;
		wish->stopped_upwards = upwards;
		head_for(wish, upwards ? level - 1 : level + 1);
		restart(wish);
		return -EINPROGRESS;
	}
	if (wish->stop_check == AVDISP_STOP_LEAVING || level != wish->stop ||
	    upwards != wish->stopped_upwards ||
	    avdisp_scale_stops_at(engine, control, level, upwards))
		return -EIO;

	avdisp_scale_note_stop(engine, control, (s16)level, upwards);
	wish->stop_check = AVDISP_STOP_UNCHECKED;
	beyond = (avdisp_level_target(engine, control) - level) * (upwards ? 1 : -1);
	if (is_relative(goal) && beyond > 0)
		return 0;

	/* Only on a listed scale is a number known to have been meant for another one. */
	if (!avdisp_scale_stops_at(engine, control, level, upwards) ||
	    (beyond > 0 && !avdisp_scale_is_listed(engine, control)))
		return -EIO;
	restart(wish);
	return -EINPROGRESS;
}
