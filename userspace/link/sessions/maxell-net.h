/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What a Maxell's network ports add to its serial protocol. No I/O.
 *
 *  greeting:  CHALLENGE (8 characters), only when authentication is on
 *  port 23:   [DIGEST] FRAME                        answered by REPLY
 *  port 9715: [DIGEST] 02 0D FRAME CHECKSUM ID      answered by REPLY ID
 */
#ifndef AVDISP_MAXELL_NET_H
#define AVDISP_MAXELL_NET_H

#include "families/maxell/maxell.h"

#define CHALLENGE_LENGTH	8
#define WRAPPED_FRAME_SIZE	(2 + AVDISP_MAXELL_FRAME_SIZE + 2)

enum greeting_kind {
	GREETING_NONE,		/* so far; or a serial server's banner */
	GREETING_CHALLENGE,	/* 8 hex digits, and nothing else */
	GREETING_AMBIGUOUS,	/* 8 other characters, or a line of 8: a banner or a challenge */
};

/**
 * struct greeting - the start of a connection; begins zeroed
 * @kind: what has come so far
 * @is_over: no later byte belongs to it
 * @length: of @challenge
 * @challenge: the first characters
 */
struct greeting {
	enum greeting_kind kind;
	bool is_over;
	u8 length;
	char challenge[CHALLENGE_LENGTH + 1];
};

/* Returns how many of @bytes belong to the greeting, or may yet. */
size_t greeting_feed(struct greeting *greeting, const u8 *bytes, size_t length);

/**
 * struct unwrapper - finds the replies in what port 9715 sends; begins zeroed
 * @bytes: the reply so far, and then its ID
 * @length: their number
 * @saw_junk: a byte has started no reply, so the framing is a guess
 */
struct unwrapper {
	u8 bytes[AVDISP_MAXELL_REPLY_MAX + 1];
	u8 length;
	bool saw_junk;
};

/* IDs stay clear of the bytes that start a reply, and of small values of either sign. */
u8 wrap_next_id(u8 id);
void wrap_frame(const u8 *frame, u8 id, u8 wrapped[WRAPPED_FRAME_SIZE]);
/* If @byte ends the reply to @id, returns its length in @unwrapper->bytes, otherwise 0. */
size_t unwrap_feed(struct unwrapper *unwrapper, u8 byte, u8 id);

#endif /* AVDISP_MAXELL_NET_H */
