/* SPDX-License-Identifier: GPL-2.0-only */
/* One reply that carries several controls, kept so that they are not each asked for. */
#ifndef AVDISP_FIELDS_H
#define AVDISP_FIELDS_H

#include "received.h"

/**
 * struct avdisp_fields - the reply to the last operation, if that was a get
 * @bytes: the reply
 * @length: of @bytes; 0 if there is none
 * @taken: a bit for each subtype that has been read from it
 * @kept_at: when its exchange ended
 */
struct avdisp_fields {
	u8 bytes[AVDISP_FRAME_MAX];
	u8 length;
	u32 taken;
	u64 kept_at;
};

void avdisp_fields_keep(struct avdisp_fields *fields, const struct avdisp_op *op,
			struct avdisp_span reply, u64 now);
/* For an @op whose frame is the last one again. The length is 0 if the display must be asked. */
struct avdisp_span avdisp_fields_take(struct avdisp_fields *fields, const struct avdisp_op *op,
				      u64 now);

#endif /* AVDISP_FIELDS_H */
