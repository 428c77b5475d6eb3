// SPDX-License-Identifier: GPL-2.0-only
#include <linux/string.h>

#include "fields.h"

/* Enough for gets that follow each other at once, and too short for a value to go stale. */
#define FRESH_TIME	(100 * AVDISP_MSEC)
#define FIELDS_MAX	32

static bool asks_for_field(const struct avdisp_op *op)
{
	return op->verb == AVDISP_GET && !op->is_raw && !op->step && op->subtype < FIELDS_MAX;
}

void avdisp_fields_keep(struct avdisp_fields *fields, const struct avdisp_op *op,
			struct avdisp_span reply, u64 now)
{
	if (!asks_for_field(op) || reply.length > sizeof(fields->bytes))
		return;
	memcpy(fields->bytes, reply.bytes, reply.length);
	fields->length = reply.length;
	fields->taken = BIT(op->subtype);
	fields->kept_at = now;
}

struct avdisp_span avdisp_fields_take(struct avdisp_fields *fields, const struct avdisp_op *op,
				      u64 now)
{
	/* A field that is asked for twice is being checked, which a copy cannot do. */
	if (!asks_for_field(op) || fields->taken & BIT(op->subtype) ||
	    now > fields->kept_at + FRESH_TIME)
		return (struct avdisp_span){ };

	fields->taken |= BIT(op->subtype);
	return (struct avdisp_span){ fields->bytes, fields->length };
}
