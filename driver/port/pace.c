// SPDX-License-Identifier: GPL-2.0-only
/*
 * No manual says how long a reply takes. A long timeout costs nothing while
 * the display answers, so an operation normally gets the whole limit. Only a
 * brief one, for which silence is expected, goes by the pace seen so far.
 *
 * The engine takes the link for down at the third silence in a row. The second
 * and third are brief. Unless the display is known to be prompt, they share what
 * is left of twice the limit.
 */
#include <linux/kernel.h>

#include "pace.h"

/* For adapters, networks and a busy host. */
#define MARGIN		(200 * AVDISP_MSEC)
/* A brief get must end within the second between two warm-up questions. */
#define BRIEF_LEAST	(2 * AVDISP_PROMPT)
/* Keeps three silences under twice the limit, with its margin and the time to connect. */
#define GIVE_UP_EARLY	(500 * AVDISP_MSEC)
/* Each reply takes a sixteenth off the slowest, so one hiccup is soon forgotten. */
#define DECAY_SHIFT	4

static u64 reply_time_max(const struct avdisp_pace *pace)
{
	return pace->reply_ms * AVDISP_MSEC;
}

u64 avdisp_pace_limit(const struct avdisp_pace *pace, const struct avdisp_op *op)
{
	return (reply_time_max(pace) + MARGIN) * (op->slow ? 2 : 1);
}

u64 avdisp_pace_timeout(const struct avdisp_pace *pace, const struct avdisp_op *op, u64 since)
{
	u64 limit = avdisp_pace_limit(pace, op);
	u64 usual = clamp(2 * pace->slowest, BRIEF_LEAST, limit);

	if (!op->brief)
		return since + limit;
	if (pace->give_up_at && pace->silences == 1)
		return since + min(usual, reply_time_max(pace) / 2);
	if (pace->give_up_at && pace->silences == 2)
		return max(pace->give_up_at, since + BRIEF_LEAST);
	return since + usual;
}

void avdisp_pace_replied(struct avdisp_pace *pace, const struct avdisp_op *op, u64 reply_time)
{
	pace->silences = 0;
	/* Switching power or input says nothing about the time that a get takes. */
	if (!op->slow)
		pace->slowest = max(min(reply_time, reply_time_max(pace)),
				    pace->slowest - (pace->slowest >> DECAY_SHIFT));
}

void avdisp_pace_silent(struct avdisp_pace *pace, const struct avdisp_op *op, u64 now)
{
	bool is_prompt = pace->slowest && !avdisp_pace_is_slow(pace);

	if (!pace->silences++)
		pace->give_up_at = op->brief || is_prompt ? 0 :
				   now + reply_time_max(pace) - GIVE_UP_EARLY;
}
