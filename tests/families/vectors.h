/* SPDX-License-Identifier: GPL-2.0-only */
/* A model's table of vectors: each command that the driver can send it, and the bytes. */
#ifndef AVDISP_TEST_VECTORS_H
#define AVDISP_TEST_VECTORS_H

#include "families/registry.h"

#define VECTORS_MAX		1024
#define VECTOR_FORMATS_MAX	4
/* The value that stands in for VV in the frame of a level */
#define VECTOR_LEVEL		0x2a

struct bytes {
	u8 data[256];
	size_t length;
};

/**
 * struct vector - one row
 * @line: its number in the file
 * @control: NULL if the model has none of that name
 * @op: what the engine sends for it; verb 0 if it never would
 * @value: the row's value, as "hdmi1" or "0..100"
 * @frames: by the family's frame format; empty where the table has no such column.
 *	An operation's several frames are joined.
 */
struct vector {
	int line;
	const struct avdisp_control *control;
	struct avdisp_op op;
	char value[32];
	struct bytes frames[VECTOR_FORMATS_MAX];
};

/* Whether an earlier model in the registry has the same controls, and so the same vectors. */
bool model_is_twin(const struct avdisp_model *model);
/* Returns the number of commands, or 0 if the model has no table. */
int vectors_read(const struct avdisp_model *model, struct vector vectors[VECTORS_MAX]);
/* Likewise for the readings. The one byte of each one's frame is the simulator's code for it. */
int vectors_read_readings(const struct avdisp_model *model, struct vector vectors[VECTORS_MAX]);

#endif /* AVDISP_TEST_VECTORS_H */
