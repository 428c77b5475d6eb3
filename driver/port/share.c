// SPDX-License-Identifier: GPL-2.0-only
/*
 * An engine has one operation at a time. If polls queued up on the port, a write
 * would wait behind its own display's poll, and so behind everybody else's. So a
 * poll is given a slot instead, and is deferred until then. Slots go out in the
 * order asked for, and each is twice as long as the display's last operation. That
 * leaves half of the line free, however many displays there are and however slow.
 */
#include <linux/kernel.h>

#include "share.h"

/* On an idle line, one display's round fits into this without being deferred. */
#define BURST		(300 * AVDISP_MSEC)
/* A silent display is left alone for a quarter of the time that it has been silent. */
#define BACKOFF_SHIFT	2
/* The longest that a display which has come back goes unnoticed, if it is polled often */
#define BACKOFF_MAX	(30 * AVDISP_SEC)

static u64 end_of_backoff(const struct avdisp_share *share)
{
	if (!share->silent_at)
		return 0;
	return share->silent_at +
	       min((share->silent_at - share->expected_at) >> BACKOFF_SHIFT, BACKOFF_MAX);
}

u64 avdisp_share_admit(struct avdisp_share *share, u64 *next_slot, u64 now)
{
	if (now < end_of_backoff(share))
		return end_of_backoff(share) - now;

	if (!share->slot) {
		share->slot = max(*next_slot, now - min(now, BURST));
		*next_slot = share->slot + 2 * share->line_time;
	}
	if (now < share->slot)
		return share->slot - now;
	share->slot = 0;
	return 0;
}

void avdisp_share_note(struct avdisp_share *share, const struct avdisp_op *op,
		       enum avdisp_status status, u64 now)
{
	share->silent_at = avdisp_is_unclear(status) ? now : 0;
	/* Some displays obey power-on without a word. */
	if (!share->silent_at || !share->expected_at || op->priority == AVDISP_PRIORITY_POWER)
		share->expected_at = now;
}
