/* SPDX-License-Identifier: GPL-2.0-only */
/* One get, framed and understood by a family's own encode() and decode(). */
#ifndef AVDISPCTL_QUERY_H
#define AVDISPCTL_QUERY_H

#include "wire.h"

/**
 * struct query - a get, and its reply
 * @model: the display's, if it answers
 * @unit: whom it asks
 * @op: what it asks
 * @frame: its bytes
 * @length: their number
 * @from: how many bytes the wire had received when it was sent
 * @sent_at: when that was
 * @is_answered: @reply and @reply_time are set
 * @reply: the first that fits
 * @reply_time: how long after @sent_at it came
 */
struct query {
	const struct avdisp_model *model;
	struct avdisp_unit unit;
	struct avdisp_op op;
	u8 frame[AVDISP_FRAME_MAX];
	size_t length;
	size_t from;
	u64 sent_at;
	bool is_answered;
	struct avdisp_decoded reply;
	u64 reply_time;
};

struct query query_make(const struct avdisp_model *model, struct avdisp_unit unit,
			const struct avdisp_control *control);
/* Looks for its reply in what @wire has received since it was sent. */
void query_match(struct query *query, const struct wire *wire);

/* Whether a reply can be told from noise, and from those to other queries. */
static inline bool query_has_distinct_reply(const struct query *query)
{
	return avdisp_model_has(query->model, AVDISP_DISTINCT_REPLIES);
}

#endif /* AVDISPCTL_QUERY_H */
