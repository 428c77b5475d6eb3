// SPDX-License-Identifier: GPL-2.0-only
/*
 * A session on a Samsung's network port. The frames go as they are, but a display
 * may open with a demand for TLS, and wants a new connection after power-on.
 */
#include <string.h>

#include "samsung.h"
#include "sessions.h"

/* From the vendor: a connection made before power-on is replaced after this time. */
#define RENEWAL_DELAY	(10 * AVDISP_SEC)

/**
 * struct samsung - what a connection has opened with
 * @framed: must be first
 * @matched: how many bytes of SAMSUNG_TLS_GREETING
 * @is_plain: something else
 */
struct samsung {
	struct framed framed;
	size_t matched;
	bool is_plain;
};

static void samsung_opened(struct link *link)
{
	struct samsung *samsung = link->line->priv;

	samsung->matched = 0;
	samsung->is_plain = false;
}

static void samsung_receive(struct link *link, const u8 *bytes, size_t length)
{
	struct line *line = link->line;
	struct samsung *samsung = line->priv;
	size_t count = min(length, strlen(SAMSUNG_TLS_GREETING) - samsung->matched);

	framed_receive_plain(line, bytes, length);
	samsung->is_plain |= memcmp(bytes, &SAMSUNG_TLS_GREETING[samsung->matched], count) != 0;
	if (samsung->is_plain)
		return;
	samsung->matched += count;
	if (samsung->matched < strlen(SAMSUNG_TLS_GREETING))
		return;

	line_blame(line, "the display demands TLS, which avdisp does not speak");
	line_advise(line, "turn off the secured protocol in its network settings, or use RS-232");
	line_deny(line, AVDISP_UNREACHABLE);
}

static bool samsung_accept(struct link *link, struct avdisp_reply *reply)
{
	if (reply->status == AVDISP_DONE &&
	    op_sets_power(link->settings.model, &link->op, AVDISP_POWER_ON))
		link->line->renew_at = link->line->now + RENEWAL_DELAY;
	return true;
}

const struct framed_session samsung_session = {
	.size = sizeof(struct samsung),
	.opened = samsung_opened,
	.receive = samsung_receive,
	.accept = samsung_accept,
};
