/* SPDX-License-Identifier: GPL-2.0-only */
/* How much of a line that displays share goes to their polling. */
#ifndef AVDISP_SHARE_H
#define AVDISP_SHARE_H

#include "lib/op.h"

/**
 * struct avdisp_share - one display's use of the line
 * @line_time: how long its last operation has had the line
 * @slot: when its next poll may go out; 0 if it has not asked for a slot
 * @expected_at: when there was last a reason to expect an answer from it
 * @silent_at: when an operation last ended without one; 0 once it has answered
 */
struct avdisp_share {
	u64 line_time;
	u64 slot;
	u64 expected_at;
	u64 silent_at;
};

/* Returns 0 if a poll may go out now, or else how long it must wait. @next_slot is the line's. */
u64 avdisp_share_admit(struct avdisp_share *share, u64 *next_slot, u64 now);
void avdisp_share_note(struct avdisp_share *share, const struct avdisp_op *op,
		       enum avdisp_status status, u64 now);

#endif /* AVDISP_SHARE_H */
