/* SPDX-License-Identifier: GPL-2.0-only */
/* The Maxell's frames, for its network sessions and for the Planar, which has the same header. */
#ifndef AVDISP_MAXELL_H
#define AVDISP_MAXELL_H

#include "families/family.h"

#define AVDISP_MAXELL_HEADER_SIZE	7
#define AVDISP_MAXELL_FRAME_SIZE	13
#define AVDISP_MAXELL_REPLY_MAX		3
#define AVDISP_MAXELL_BAUD		19200
/* The manual's least time from a reply to the next command */
#define AVDISP_MAXELL_GAP		(40 * AVDISP_MSEC)

extern const struct avdisp_family avdisp_maxell;
extern const struct avdisp_parts_ops avdisp_maxell_hours;

/* Clears @frame, starts it as one of @size bytes, and returns where its body goes. */
u8 *avdisp_maxell_put_header(u8 frame[AVDISP_FRAME_MAX], size_t size);
void avdisp_maxell_put_crc(u8 *frame, size_t size);

static inline void avdisp_maxell_put_word(u8 *bytes, u16 word)
{
	bytes[0] = word & 0xff;
	bytes[1] = word >> 8;
}

/* The length of the reply that starts with @first, or 0 if none does. */
size_t avdisp_maxell_reply_length(u8 first);
/* Anything but exactly one reply that suits @verb is AVDISP_GARBLED. */
struct avdisp_reply avdisp_maxell_reply(enum avdisp_verb verb, const u8 *bytes, size_t length);
struct avdisp_decoded avdisp_maxell_decode(const struct avdisp_unit *unit,
					   const struct avdisp_op *op, const u8 *bytes,
					   size_t length);

#endif /* AVDISP_MAXELL_H */
