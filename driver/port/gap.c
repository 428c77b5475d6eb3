// SPDX-License-Identifier: GPL-2.0-only
/*
 * Where no manual gives the gap between frames, the family's figure is a guess.
 * A display that needs more ignores whatever follows a reply closely, and would
 * ignore each retry too, since that follows a check of power.
 *
 * So after such a silence the longest gap is used for a few operations. If the
 * ignored command is answered then, the gap grows. A lost frame looks the same,
 * so the gap shrinks again after a long run of answers.
 */
#include "gap.h"

/* A check of power, its repeats, and the retry */
#define TRIALS		5
#define GROWTH		4
#define FIRST_STEP	(50 * AVDISP_MSEC)
/* A display that does need its gap pays one timeout for this many operations. */
#define ANSWERS_TO_SHRINK	256

static u64 usual_time(const struct avdisp_gap *gap, const struct avdisp_family *family)
{
	return max(gap->learnt, family->gap);
}

u64 avdisp_gap_time(const struct avdisp_gap *gap, const struct avdisp_family *family)
{
	return gap->trials_left ? family->gap_max : usual_time(gap, family);
}

void avdisp_gap_answered(struct avdisp_gap *gap, const struct avdisp_family *family,
			 const struct avdisp_op *op)
{
	if (gap->trials_left && avdisp_op_has_command_of(op, &gap->ignored)) {
		u64 longer = max(GROWTH * usual_time(gap, family), FIRST_STEP);

		*gap = (struct avdisp_gap){ .learnt = min(longer, family->gap_max) };
	} else if (gap->trials_left) {
		gap->trials_left--;
	} else if (++gap->answers == ANSWERS_TO_SHRINK) {
		*gap = (struct avdisp_gap){ .learnt = gap->learnt / 2 };
	}
}

void avdisp_gap_ignored(struct avdisp_gap *gap, const struct avdisp_family *family,
			const struct avdisp_op *op, u64 pause)
{
	gap->ignored = *op;
	gap->trials_left = !gap->trials_left && pause < family->gap_max ? TRIALS : 0;
}
