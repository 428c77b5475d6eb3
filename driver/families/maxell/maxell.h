/* SPDX-License-Identifier: GPL-2.0-only */
/* The bytes of the Maxell and Planar protocols. */
#ifndef AVDISP_FRAME_H
#define AVDISP_FRAME_H

#include "lib/op.h"

#define AVDISP_MAXELL_FRAME_SIZE	13
#define AVDISP_FRAME_MAX		32
#define AVDISP_REPLY_MAX		3

enum avdisp_frame_format {
	AVDISP_FRAME_MAXELL,
	AVDISP_FRAME_PLANAR_PADDED,
	AVDISP_FRAME_PLANAR_AS_PRINTED,
	AVDISP_FRAME_PLANAR_CRC,
};

/* Returns the format named "padded", "as-printed" or "crc", or -EINVAL. */
int avdisp_planar_format_find(const char *name);

/* Returns the length of the frame. */
size_t avdisp_frame_encode(enum avdisp_frame_format format, const struct avdisp_op *op,
			   u8 frame[AVDISP_FRAME_MAX]);

/* The length of the Maxell reply that starts with @first, or 0 if none does. */
size_t avdisp_reply_length(u8 first);

/* Anything but exactly one reply that suits @verb decodes as AVDISP_GARBLED. */
struct avdisp_reply avdisp_reply_decode(enum avdisp_verb verb, const u8 *bytes, size_t length);

#endif /* AVDISP_FRAME_H */
