// SPDX-License-Identifier: GPL-2.0-only
/* What has been written to a level: a value or a percentage, and the steps added to it. */
#include "internal.h"

bool avdisp_goal_is_relative(const struct avdisp_goal *goal)
{
	return goal->steps || goal->percent || goal->counts_from_reading;
}

/* A percentage that would round to no step makes one, or a key would seem dead. */
static s32 steps_on(const struct avdisp_goal *goal, struct avdisp_range range)
{
	s32 steps = (abs(goal->percent) * (range.max - range.min) + 50) / 100;

	if (goal->percent)
		steps = max(steps, goal->percent < 0 ? -goal->percent_writes : goal->percent_writes);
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

s32 avdisp_goal_target(const struct avdisp_engine *engine, const struct avdisp_control *control)
{
	const struct avdisp_goal *goal = &avdisp_wish_of(engine, control)->goal;
	struct avdisp_range range = avdisp_engine_range(engine, control);

	return clamp_steps(avdisp_value_level(goal->base, range), steps_on(goal, range),
			   step_limits(engine, control));
}

/* Steps beyond the range must not swallow a later step the other way. */
static void drop_excess_steps(const struct avdisp_engine *engine,
			      const struct avdisp_control *control, struct avdisp_goal *goal,
			      bool next_is_up)
{
	struct avdisp_range range = avdisp_engine_range(engine, control);
	s32 base = avdisp_value_level(goal->base, range), end = base + steps_on(goal, range);

	if (!avdisp_range_is_known(range) || (next_is_up ? end >= range.min : end <= range.max) ||
	    (goal->needs_reading && !avdisp_setting_of(engine, control)->known))
		return;

	goal->steps = clamp_steps(base, end - base, range) - base;
	goal->percent = 0;
	goal->percent_writes = 0;
}

static void add_steps(struct avdisp_goal *goal, struct avdisp_value value)
{
	if (value.form == AVDISP_STEPS) {
		goal->steps = clamp(goal->steps + value.number, -U16_MAX, U16_MAX);
		return;
	}
	goal->percent = (s8)clamp(goal->percent + value.number, -100, 100);
	goal->percent_writes = (s8)clamp(goal->percent_writes + (value.number < 0 ? -1 : 1), -100, 100);
}

struct avdisp_goal avdisp_goal_from_reading(const struct avdisp_engine *engine,
					    const struct avdisp_control *control)
{
	return (struct avdisp_goal){
		.base.number = avdisp_setting_of(engine, control)->value,
		.counts_from_reading = true,
		.needs_reading = !avdisp_is_write_only(engine),
	};
}

/*
 * The goal after a write of @value. Steps add to a wish that is under way, so call
 * this before that changes. @follows_reset: the level's reset was written since.
 */
struct avdisp_goal avdisp_goal_for(const struct avdisp_engine *engine,
				   const struct avdisp_control *control, struct avdisp_value value,
				   bool follows_reset)
{
	const struct avdisp_wish *wish = avdisp_wish_of(engine, control);
	struct avdisp_goal goal = wish->stage ? wish->goal : avdisp_goal_from_reading(engine, control);
	struct avdisp_goal alone = { };
	s32 steps;

	if (!avdisp_value_is_step(value))
		return (struct avdisp_goal){ .base = value };

	drop_excess_steps(engine, control, &goal, value.number > 0);
	add_steps(&goal, value);

	if (wish->stage && follows_reset) {
		goal.follows_reset = true;
		goal.steps_after_reset = 0;
	}
	add_steps(&alone, value);
	steps = goal.steps_after_reset + steps_on(&alone, avdisp_engine_range(engine, control));
	goal.steps_after_reset = (s16)clamp(steps, S16_MIN, S16_MAX);
	return goal;
}
