/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Single questions to an address, without the engine: nothing is repeated,
 * confirmed or held back in standby, so the caller sees what the display does.
 */
#ifndef AVDISPCTL_QUESTION_H
#define AVDISPCTL_QUESTION_H

#include "display.h"

#define TRAFFIC_MAX	(AVDISP_TEXT_MAX + 16)

/* @length counts all bytes, of which the first TRAFFIC_MAX are kept. */
struct traffic {
	u8 bytes[TRAFFIC_MAX];
	size_t length;
};

/**
 * struct question - one get, and what came of it
 * @op: what was asked
 * @reply: its text lasts until the next question
 * @sent: the frame or the PJLink line; empty if the link had no need to ask
 * @received: every byte since then, or the PJLink line that answers; may be private
 * @unasked: the bytes that came before it was sent; may be private too
 * @sent_at: when it was
 * @received_at: when the last of @received came
 */
struct question {
	struct avdisp_op op;
	struct avdisp_reply reply;
	struct traffic sent;
	struct traffic received;
	struct traffic unasked;
	u64 sent_at;
	u64 received_at;
};

/**
 * struct direct_link - a link of its own to a display
 * @display: at an address; its own link must not have the port open
 * @link: the way there
 * @last: the question in progress, or the last one
 */
struct direct_link {
	struct display *display;
	struct link *link;
	struct question last;
};

static inline size_t traffic_kept(const struct traffic *traffic)
{
	return min_t(size_t, traffic->length, TRAFFIC_MAX);
}

void traffic_append(struct traffic *traffic, const u8 *bytes, size_t length);

/* The speed that the command gives for a serial line. */
u32 direct_baud(const struct display *display);
/* A @baud of 0 is the command's own. Sends nothing. */
void direct_open(struct direct_link *direct, struct display *display, u32 baud);
void direct_close(struct direct_link *direct);
/*
 * Asks for @control with the command @type, and fills in @last. Returns 0, -EINPROGRESS, or
 * -ETIME, after which the link can only be closed.
 */
int direct_ask(struct direct_link *direct, const struct avdisp_control *control, u16 type);

#endif /* AVDISPCTL_QUESTION_H */
