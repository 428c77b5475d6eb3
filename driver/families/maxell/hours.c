// SPDX-License-Identifier: GPL-2.0-only
/*
 * Hours that are read as two halves.
 *
 * The manual has one command for the high byte and one for the low. Some
 * related models answer the second with the whole count, and of those some lack
 * the first. A low half above 255 can only be the whole count. A smaller one is
 * taken for it only if the display keeps refusing the high half, and has never
 * answered that.
 */
#include "engine/internal.h"

/* Enough that a run of passing refusals does not pass for a missing command. */
#define SMALL_TOTAL_HEARINGS	6

static bool asks_for_high(const struct avdisp_job *job)
{
	return job->kind == AVDISP_JOB_READING && job->control->high_type &&
	       job->op.type == job->control->high_type;
}

/* The command to send next for @control, which is being read. */
u16 avdisp_hours_question(const struct avdisp_engine *engine, const struct avdisp_control *control)
{
	bool skip = avdisp_setting_of(engine, control)->high_half == AVDISP_HIGH_UNANSWERED;

	return engine->reading.has_high || skip ? control->type : control->high_type;
}

/* A display says "not understood" of a command that it lacks, which is no fault of the line. */
bool avdisp_hours_nak_is_refusal(const struct avdisp_engine *engine, const struct avdisp_job *job)
{
	return asks_for_high(job) &&
	       avdisp_setting_of(engine, job->control)->high_half != AVDISP_HIGH_ANSWERED;
}

/* Returns true if @reply was to the high half, and the low half is next. */
bool avdisp_hours_take_high(struct avdisp_engine *engine, const struct avdisp_job *job,
			    const struct avdisp_reply *reply)
{
	struct avdisp_setting *setting = avdisp_setting_of(engine, job->control);
	bool may_lack_it = setting->high_half != AVDISP_HIGH_ANSWERED;
	struct avdisp_reading *reading = &engine->reading;

	if (!asks_for_high(job))
		return false;

	if (reply->status == AVDISP_SILENT && may_lack_it)
		setting->high_half = AVDISP_HIGH_UNANSWERED;
	reading->high = reply->value;
	reading->low_is_total = avdisp_is_refusal(reply->status) && may_lack_it;
	reading->has_high = reading->low_is_total || reply->status == AVDISP_DONE;
	return reading->has_high;
}

/* Returns the count that ends with the answer @low, or AVDISP_READ_FAILED. */
s32 avdisp_hours_total(struct avdisp_engine *engine, const struct avdisp_control *control, u16 low)
{
	struct avdisp_setting *setting = avdisp_setting_of(engine, control);
	const struct avdisp_reading *reading = &engine->reading;

	if (reading->has_high && !reading->low_is_total)
		return (s32)((reading->high & U16_MAX) << 8 | (low & 0xff));
	if (reading->low_is_total || low > 0xff)
		return low;

	setting->high_half = AVDISP_HIGH_UNKNOWN;
	return AVDISP_READ_FAILED;
}

/* The least number of hearings for @total. */
unsigned int avdisp_hours_hearings(const struct avdisp_engine *engine, s32 total)
{
	return engine->reading.low_is_total && total >= 0 && total <= 0xff ? SMALL_TOTAL_HEARINGS : 1;
}

/* Call this when a count has been believed. */
void avdisp_hours_concluded(struct avdisp_engine *engine, const struct avdisp_control *control)
{
	struct avdisp_setting *setting = avdisp_setting_of(engine, control);

	if (setting->high_half == AVDISP_HIGH_UNKNOWN && !engine->reading.low_is_total)
		setting->high_half = AVDISP_HIGH_ANSWERED;
}
