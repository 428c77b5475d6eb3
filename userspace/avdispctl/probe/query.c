// SPDX-License-Identifier: GPL-2.0-only
#include <string.h>

#include "avdispctl/cli/control.h"
#include "query.h"

struct query query_make(const struct avdisp_model *model, struct avdisp_unit unit,
			const struct avdisp_control *control)
{
	struct query query = { model, unit, avdisp_control_op(control, AVDISP_GET) };

	query.length = model->family->encode(&query.unit, &query.op, NULL, query.frame);
	return query;
}

/* Some adapters echo what is sent, and the echo of a Philips get is a well-formed reply. */
static size_t copy_without_echo(const struct query *query, const struct wire *wire, u8 *bytes)
{
	size_t left = min(wire->received - query->from, wire->kept), length = 0;
	const u8 *end = wire->history + wire->kept;

	while (left) {
		if (left >= query->length && !memcmp(end - left, query->frame, query->length))
			left -= query->length;
		else
			bytes[length++] = *(end - left--);
	}
	return length;
}

static struct avdisp_decoded decode(const struct query *query, const u8 *bytes, size_t length)
{
	return query->model->family->decode(&query->unit, &query->op, bytes, length);
}

static bool fits(const struct avdisp_decoded *reply)
{
	return reply->token == AVDISP_TOKEN_REPLY && reply->status != AVDISP_GARBLED;
}

static bool find_anywhere(struct query *query, const u8 *bytes, size_t length)
{
	for (size_t at = 0; at < length; at++) {
		query->reply = decode(query, bytes + at, length - at);
		if (fits(&query->reply))
			return true;
	}
	return false;
}

/*
 * Another family's refusal may contain a Maxell's, which can be a single byte.
 * So such a reply must stand alone, unless it says more than noise is likely to.
 */
static bool find_alone(struct query *query, const u8 *bytes, size_t length)
{
	const struct avdisp_decoded *reply = &query->reply;

	if (!find_anywhere(query, bytes, length))
		return false;
	if (reply->status == AVDISP_DONE &&
	    avdisp_control_decode(control_power(query->model), reply->value) < AVDISP_POWER_UNKNOWN)
		return true;
	return reply->length == length || (reply->status != AVDISP_DONE && reply->length > 1);
}

void query_match(struct query *query, const struct wire *wire)
{
	u8 bytes[WIRE_HISTORY];
	size_t length;

	if (query->is_answered)
		return;
	length = copy_without_echo(query, wire, bytes);
	query->is_answered = query_has_distinct_reply(query) ? find_anywhere(query, bytes, length) :
							       find_alone(query, bytes, length);
	query->reply_time = clock_now() - query->sent_at;
}
