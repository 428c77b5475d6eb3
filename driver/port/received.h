/* SPDX-License-Identifier: GPL-2.0-only */
/* The bytes that a channel has received, told apart into replies, padding and junk. */
#ifndef AVDISP_RECEIVED_H
#define AVDISP_RECEIVED_H

#include "families/family.h"

#define AVDISP_RECEIVED_MAX	128
#define AVDISP_PADDING_MAX	32

struct avdisp_span {
	const u8 *bytes;
	size_t length;
};

/* A walk through the received bytes, from a zeroed start: the last token, and where it ended. */
struct avdisp_scan {
	enum avdisp_token token;
	struct avdisp_span span;
	size_t offset;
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
/* Moves @scan past padding and the next token. Returns false at the end. */
bool avdisp_received_next(const struct avdisp_received *received, const struct avdisp_unit *unit,
			  struct avdisp_scan *scan);
/* Returns true if the bytes are one answer to a get of @op's control, with or without padding. */
bool avdisp_received_learn(struct avdisp_received *received, const struct avdisp_unit *unit,
			   const struct avdisp_op *op);

static inline bool avdisp_received_is_full(const struct avdisp_received *received)
{
	return received->length == sizeof(received->bytes);
}

#endif /* AVDISP_RECEIVED_H */
