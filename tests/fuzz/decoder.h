/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * One family's decoder on any bytes. The first two of the input choose the control
 * and the operation, and the rest is what has arrived.
 */
#ifndef FUZZ_DECODER_H
#define FUZZ_DECODER_H

#include <linux/kernel.h>

#include "families/registry.h"
#include "lib/value.h"
#include "fuzz.h"

/* In the second byte */
#define IS_SET		BIT(0)
#define IS_RAW		BIT(1)
#define SECOND_STEP	BIT(2)
#define OTHER_FORMAT	BIT(3)
#define KEEPS_CHECK	BIT(4)

/* Gives a frame its length and its check, which a fuzzer would not find. */
typedef void seal_fn(u8 *frame, size_t length);

static inline void check_decoding(const struct avdisp_unit *unit,
				  const struct avdisp_control *control, struct avdisp_op op,
				  const u8 *bytes, size_t length)
{
	static const struct avdisp_op any = { .verb = AVDISP_GET };
	const struct avdisp_family *family = unit->family;
	struct avdisp_decoded reply = family->decode(unit, &op, bytes, length);
	struct avdisp_decoded found = family->decode(unit, &any, bytes, length);
	u8 frame[AVDISP_FRAME_MAX];
	char text[256];

	FUZZ_CHECK(reply.token == found.token);
	if (reply.token != AVDISP_TOKEN_REPLY && reply.token != AVDISP_TOKEN_FOREIGN)
		return;
	FUZZ_CHECK(reply.length && reply.length <= length && reply.length == found.length);
	/* A reply that has begun to arrive is neither junk nor whole. */
	for (size_t part = 1; part < reply.length; part++)
		FUZZ_CHECK(family->decode(unit, &op, bytes, part).token == AVDISP_TOKEN_PARTIAL);
	if (reply.token == AVDISP_TOKEN_FOREIGN || reply.status != AVDISP_DONE)
		return;

	avdisp_value_format(control, avdisp_control_decode(control, reply.value), text, sizeof(text));
	if (reply.continues) {
		FUZZ_CHECK(!op.step++);
		FUZZ_CHECK(family->encode(unit, &op, bytes, frame) <= sizeof(frame));
	}
}

static inline int fuzz_decoder(const struct avdisp_model *model, seal_fn *seal, const u8 *data,
			       size_t size)
{
	struct avdisp_unit unit = avdisp_unit_at(model->family, 1);
	const struct avdisp_control *control;
	struct avdisp_op op;
	u8 *bytes;

	if (size < 3)
		return 0;
	control = &model->controls[data[0] % model->control_count];
	op = avdisp_control_op(control, data[1] & IS_SET ? AVDISP_SET : AVDISP_GET);
	op.value = data[0] * 0x0101;
	op.is_raw = data[1] & IS_RAW;
	op.step = !!(data[1] & SECOND_STEP);
	unit.frame_format = model->family->frame_formats && data[1] & OTHER_FORMAT;

	/* A copy of the exact size, so that a read past its end is caught */
	bytes = malloc(size - 2);
	FUZZ_CHECK(bytes);
	memcpy(bytes, data + 2, size - 2);
	if (seal && !(data[1] & KEEPS_CHECK))
		seal(bytes, size - 2);
	check_decoding(&unit, control, op, bytes, size - 2);
	free(bytes);
	return 0;
}

#endif /* FUZZ_DECODER_H */
