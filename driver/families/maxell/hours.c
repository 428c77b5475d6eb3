// SPDX-License-Identifier: GPL-2.0-only
/*
 * A Maxell's hours, which are read as two halves.
 *
 * The manual has one command for the high byte and one for the low. Some
 * related models answer the second with the whole count, and of those some lack
 * the first. A low half above 255 can only be the whole count. A smaller one is
 * taken for it only if the display keeps refusing the high half, and has never
 * answered that.
 */
#include "maxell.h"

/* Enough that a run of passing refusals does not pass for a missing command. */
#define SMALL_TOTAL_MATCHES	6

/* &avdisp_parts.step */
enum { HIGH_TO_ASK, HIGH_READ, HIGH_REFUSED };
/* &avdisp_parts.learnt. One answer may be noise, so HIGH_ANSWERED waits for a confirmed count. */
enum { HIGH_UNKNOWN, HIGH_ANSWERED_ONCE, HIGH_ANSWERED, HIGH_UNANSWERED };

static bool asks_for_high(const struct avdisp_parts *parts)
{
	return parts->step == HIGH_TO_ASK && parts->learnt != HIGH_UNANSWERED;
}

static u16 next_type(const struct avdisp_control *control, const struct avdisp_parts *parts)
{
	return asks_for_high(parts) ? control->high_type : control->type;
}

static bool take_high(struct avdisp_parts *parts, struct avdisp_reply *reply)
{
	bool may_lack_it = parts->learnt != HIGH_ANSWERED;

	/* A display says "not understood" of a command that it lacks; the line is not at fault. */
	if (may_lack_it && reply->status == AVDISP_NAK)
		reply->status = AVDISP_REFUSED;
	if (may_lack_it)
		parts->learnt = reply->status == AVDISP_SILENT ? HIGH_UNANSWERED :
				reply->status == AVDISP_DONE ? HIGH_ANSWERED_ONCE : HIGH_UNKNOWN;

	parts->so_far = reply->value;
	if (reply->status == AVDISP_DONE)
		parts->step = HIGH_READ;
	else if (may_lack_it && avdisp_is_refusal(reply->status))
		parts->step = HIGH_REFUSED;
	return parts->step == HIGH_TO_ASK;
}

static bool take(struct avdisp_parts *parts, struct avdisp_reply *reply)
{
	u16 low = reply->value;
	u8 step = parts->step;

	/* The count may carry between its halves, so even port 9715 must give it twice. */
	reply->certain = false;
	parts->least_matches = 0;
	if (asks_for_high(parts))
		return take_high(parts, reply);

	parts->step = HIGH_TO_ASK;
	if (reply->status != AVDISP_DONE)
		return true;

	/* Without the high half, a small answer may be only part of the count: start again. */
	if (step == HIGH_TO_ASK && low <= 0xff) {
		parts->learnt = HIGH_UNKNOWN;
		return false;
	}
	reply->value = step == HIGH_READ ? parts->so_far << 8 | (low & 0xff) : low;
	if (step == HIGH_REFUSED && low <= 0xff)
		parts->least_matches = SMALL_TOTAL_MATCHES;
	return true;
}

static void accepted(struct avdisp_parts *parts)
{
	if (parts->learnt == HIGH_ANSWERED_ONCE)
		parts->learnt = HIGH_ANSWERED;
}

static void link_lost(struct avdisp_parts *parts)
{
	if (parts->learnt == HIGH_UNANSWERED)
		parts->learnt = HIGH_UNKNOWN;
}

const struct avdisp_parts_ops avdisp_maxell_hours = {
	.next_type = next_type,
	.take = take,
	.accepted = accepted,
	.link_lost = link_lost,
};
