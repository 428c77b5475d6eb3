/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A family that no maker has, with what signage screens add to a projector's
 * protocol. Its frames have no start byte:
 *
 *	SIZE ID KIND TYPE DATA... XOR
 *
 * A command is a 'G' or an 'S'. A reply is an 'A' with the answer to a get, an 'N'
 * for a refusal, or a 'K' with type 0, which does not say what it acknowledges.
 */
#ifndef AVDISP_TEST_MADE_UP_H
#define AVDISP_TEST_MADE_UP_H

#include "families/family.h"

#define MADE_UP_GAP	(120 * AVDISP_MSEC)
#define MADE_UP_BUSY_MS	10000

enum { AT_SIZE, AT_ID, AT_KIND, AT_TYPE, AT_DATA };

enum made_up_type {
	MADE_UP_POWER = 1,
	MADE_UP_INPUT,
	MADE_UP_MUTE,
	MADE_UP_PICTURE,	/* brightness and contrast, written together */
	MADE_UP_STATUS,		/* a get has a sub-command, which the answer repeats */
	MADE_UP_PRODUCT,
};

extern const struct avdisp_model made_up_model;

/* Writes a frame with @length bytes of data, and returns its size. */
size_t made_up_frame(u8 *frame, u8 id, u8 kind, u8 type, const void *data, size_t length);

#endif /* AVDISP_TEST_MADE_UP_H */
