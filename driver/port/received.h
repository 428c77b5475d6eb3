/* SPDX-License-Identifier: GPL-2.0-only */
/* The bytes that a line has received, told apart into replies, padding and junk. */
#ifndef AVDISP_RECEIVED_H
#define AVDISP_RECEIVED_H

#include "families/maxell/maxell.h"

#define AVDISP_RECEIVED_MAX	128
#define AVDISP_PADDING_MAX	32

enum avdisp_token {
	AVDISP_TOKEN_END,
	AVDISP_TOKEN_REPLY,
	AVDISP_TOKEN_PARTIAL,	/* the start of a reply; nothing follows */
	AVDISP_TOKEN_JUNK,
};

/* What a line puts before and after each reply, such as a prompt or CR LF. */
struct avdisp_padding {
	u8 prefix[AVDISP_PADDING_MAX];
	u8 suffix[AVDISP_PADDING_MAX];
	u8 prefix_length;
	u8 suffix_length;
};

/**
 * struct avdisp_received - what has arrived since it was last cleared
 * @bytes: the first of them, without the echo of the command
 * @length: their number
 * @padding: as seen around two replies in a row
 * @last_padding: as seen around the last one
 */
struct avdisp_received {
	u8 bytes[AVDISP_RECEIVED_MAX];
	size_t length;
	struct avdisp_padding padding;
	struct avdisp_padding last_padding;
};

/* @frame is the last command. */
void avdisp_received_add(struct avdisp_received *received, const u8 *bytes, size_t length,
			 const u8 *frame, size_t frame_length);
/* Moves @offset past padding and the next token. @reply is set for AVDISP_TOKEN_REPLY. */
enum avdisp_token avdisp_received_next(const struct avdisp_received *received, size_t *offset,
				       const u8 **reply);
/* After each get. Returns true if the bytes are one answer, with or without padding. */
bool avdisp_received_learn(struct avdisp_received *received);

static inline bool avdisp_received_is_full(const struct avdisp_received *received)
{
	return received->length == sizeof(received->bytes);
}

#endif /* AVDISP_RECEIVED_H */
