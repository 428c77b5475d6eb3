/* SPDX-License-Identifier: GPL-2.0-only */
/* How long the line is quiet before a display's next frame. */
#ifndef AVDISP_GAP_H
#define AVDISP_GAP_H

#include "families/family.h"

/**
 * struct avdisp_gap - what a display has shown of the gap that it needs
 * @learnt: if not 0, it replaces the family's
 * @ignored: an operation that got no reply, and may have come too soon
 * @trials_left: for how many operations the longest gap is tried, in wait for @ignored
 * @answers: how many have been answered since @learnt last changed
 */
struct avdisp_gap {
	u64 learnt;
	struct avdisp_op ignored;
	u8 trials_left;
	u16 answers;
};

u64 avdisp_gap_time(const struct avdisp_gap *gap, const struct avdisp_family *family);

/* One of these follows each operation. @pause is how long the line was quiet before it. */
void avdisp_gap_answered(struct avdisp_gap *gap, const struct avdisp_family *family,
			 const struct avdisp_op *op);
void avdisp_gap_ignored(struct avdisp_gap *gap, const struct avdisp_family *family,
			const struct avdisp_op *op, u64 pause);

#endif /* AVDISP_GAP_H */
