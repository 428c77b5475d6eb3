/* SPDX-License-Identifier: GPL-2.0-only */
/* How long a reply is waited for. A session that does without the port can use this too. */
#ifndef AVDISP_PACE_H
#define AVDISP_PACE_H

#include "lib/op.h"

/**
 * struct avdisp_pace - what is known of a display's speed
 * @reply_ms: the longest that a reply may take; may be written at any time
 * @slowest: the longest that one has taken lately
 * @silences: how many operations in a row got no reply
 * @give_up_at: when the third of those ends, if the first had its full time; or 0
 */
struct avdisp_pace {
	u32 reply_ms;
	u64 slowest;
	unsigned int silences;
	u64 give_up_at;
};

/* The longest that the reply to @op may take, with a margin. */
u64 avdisp_pace_limit(const struct avdisp_pace *pace, const struct avdisp_op *op);
/* When to stop waiting for the reply to @op, which the display has had since @since. */
u64 avdisp_pace_timeout(const struct avdisp_pace *pace, const struct avdisp_op *op, u64 since);

/* One of these follows each operation. */
void avdisp_pace_replied(struct avdisp_pace *pace, const struct avdisp_op *op, u64 reply_time);
void avdisp_pace_silent(struct avdisp_pace *pace, const struct avdisp_op *op, u64 now);

static inline bool avdisp_pace_is_slow(const struct avdisp_pace *pace)
{
	return pace->slowest > AVDISP_PROMPT;
}

#endif /* AVDISP_PACE_H */
