// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reaching an absolute level on a display that can only step.
 *
 * A ramp reads the level, steps towards the target while counting
 * acknowledgements in &avdisp_setting.expected, and reads again. A step is not
 * idempotent, so anything but an acknowledgement ends the run and is followed
 * by a reading, never by another step. Ranges are mostly unknown: when the
 * readings stop moving, level.c decides what that means.
 */
#include "internal.h"

/* A display may acknowledge steps beyond its range, so no run is longer than this. */
#define LONG_RUN	32
/* The run after a reading that disagreed with the count. */
#define SHORT_RUN	4
/* The reset and its read-back cost up to three commands, and a jump shows. */
#define SHORT_CUT_LEAST	8
/* Lets a display that is only slow catch up before it is read again. */
#define STALL_PAUSE	(200 * AVDISP_MSEC)

/* Two runs that were acknowledged in vain, or three that were refused, end a ramp. */
#define IGNORED_WEIGHT	(AVDISP_RETRY_LIMIT / 2)
#define REFUSED_WEIGHT	(AVDISP_RETRY_LIMIT / 3)

static bool zero_is_on_the_way(const struct avdisp_engine *engine,
			       const struct avdisp_control *control)
{
	const struct avdisp_setting *setting = avdisp_setting_of(engine, control);
	s32 target = setting->wish.value.number;

	/* A reset is assumed to go to the middle, which is 0 only on a signed scale. */
	if (!control->zero_type || engine->short_cut_misses || setting->wish.no_short_cut ||
	    avdisp_engine_range(engine, control).min >= 0)
		return false;
	return (setting->expected <= -SHORT_CUT_LEAST && target >= 0) ||
	       (setting->expected >= SHORT_CUT_LEAST && target <= 0);
}

bool avdisp_ramp_next(struct avdisp_engine *engine, const struct avdisp_control *control)
{
	struct avdisp_setting *setting = avdisp_setting_of(engine, control);
	struct avdisp_wish *wish = &setting->wish;
	struct avdisp_op op = avdisp_control_op(control, AVDISP_INCREMENT);

	if (!wish->steps_left || setting->expected == wish->value.number) {
		wish->stage = AVDISP_WISH_READ;
		return avdisp_start_reading(engine, control);
	}

	if (!wish->has_moved)
		wish->start = (s16)setting->expected;
	wish->has_moved = true;

	if (zero_is_on_the_way(engine, control)) {
		op = (struct avdisp_op){ .verb = AVDISP_EXECUTE, .type = control->zero_type };
		wish->origin = setting->expected;
		wish->zeroing = true;
		wish->stage = AVDISP_WISH_READ;
	} else {
		if (setting->expected > wish->value.number)
			op.verb = AVDISP_DECREMENT;
		wish->steps_left--;
	}
	wish->sent = true;
	return avdisp_start_job(engine, AVDISP_JOB_RAMP, control, op);
}

void avdisp_ramp_reply(struct avdisp_engine *engine, const struct avdisp_job *job,
		       enum avdisp_status status)
{
	struct avdisp_setting *setting = avdisp_setting_of(engine, job->control);

	if (status != AVDISP_DONE) {
		setting->has_expected = false;
		if (setting->wish.stage)
			setting->wish.stage = AVDISP_WISH_READ;
		if (avdisp_is_refusal(status))
			avdisp_check_power_first(engine);
	} else if (job->op.verb == AVDISP_EXECUTE) {
		setting->expected = 0;
	} else if (setting->expected > AVDISP_READ_FAILED) {
		setting->expected += job->op.verb == AVDISP_INCREMENT ? 1 : -1;
	}
	setting->wish.last_status = status;
}

/* That a reset lands on 0 is an assumption. After one miss, no level takes the short cut again. */
static void judge_short_cut(struct avdisp_engine *engine, struct avdisp_wish *wish, s32 level)
{
	if (level == wish->origin)
		wish->no_short_cut = true;
	else if (level)
		engine->short_cut_misses = true;
}

static void stall(struct avdisp_engine *engine, struct avdisp_wish *wish)
{
	if (wish->last_status == AVDISP_DONE)
		wish->failures += IGNORED_WEIGHT;
	else if (avdisp_is_refusal(wish->last_status))
		wish->failures += REFUSED_WEIGHT;
	else if (!avdisp_is_unsent(wish->last_status))
		wish->failures++;

	wish->stage = AVDISP_WISH_READ;
	wish->due = engine->now + STALL_PAUSE;
}

/* Steps beyond the end of the range are probably in vain, so few are sent at a time. */
static u8 run_length(const struct avdisp_engine *engine, const struct avdisp_control *control,
		     s32 level)
{
	struct avdisp_range range = avdisp_engine_range(engine, control);
	bool upwards = avdisp_wish_of(engine, control)->value.number > level;
	s32 room = upwards ? range.max - level : level - range.min;

	return avdisp_range_is_known(range) ? clamp(room + 1, SHORT_RUN, LONG_RUN) : LONG_RUN;
}

/* Judges the last run of steps by @level, while &avdisp_setting.expected still has their count. */
void avdisp_ramp_on_reading(struct avdisp_engine *engine, const struct avdisp_control *control,
			    s32 level)
{
	struct avdisp_setting *setting = avdisp_setting_of(engine, control);
	struct avdisp_wish *wish = &setting->wish;
	bool stepped = wish->sent && !wish->zeroing;
	bool miscounted = stepped && setting->has_expected && setting->expected != level;
	u32 distance = abs(wish->value.number - level);

	if (wish->zeroing)
		judge_short_cut(engine, wish, level);

	if (stepped && (wish->last_status == AVDISP_DONE || wish->last_status == AVDISP_REFUSED) &&
	    avdisp_level_is_at_known_stop(engine, control, level)) {
		distance = 0;
	} else if (distance < wish->nearest) {
		wish->nearest = distance;
		wish->failures = 0;
	} else if (stepped && distance >= (u32)abs(wish->value.number - wish->origin)) {
		stall(engine, wish);
	}

	if (miscounted || wish->failures || wish->stop_check)
		wish->steps_left = SHORT_RUN;
	else
		wish->steps_left = run_length(engine, control, level);
	wish->origin = level;
	wish->zeroing = false;
	wish->sent = false;
	if (!distance)
		avdisp_wish_end(engine, control, 0);
}
