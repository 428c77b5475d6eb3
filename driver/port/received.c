// SPDX-License-Identifier: GPL-2.0-only
/*
 * Adapters and serial servers add bytes of their own: an echo of the command,
 * a NUL as an RS-485 driver turns round, CR LF, a prompt. An echo is known by
 * the command. Anything else is junk, until the same bytes have stood around
 * two answers in a row, which noise does not do.
 */
#include <linux/string.h>

#include "received.h"

void avdisp_received_add(struct avdisp_received *received, const u8 *bytes, size_t length,
			 const u8 *frame, size_t frame_length)
{
	while (length-- && !avdisp_received_is_full(received)) {
		received->bytes[received->length++] = *bytes++;
		if (received->length >= frame_length && frame_length &&
		    !memcmp(received->bytes + received->length - frame_length, frame, frame_length))
			received->length -= frame_length;
	}
}

/* Only a reply's status depends on the operation, so any will do to find tokens. */
static const struct avdisp_op any_op = { .verb = AVDISP_GET };

static struct avdisp_decoded decode_at(const struct avdisp_received *received, size_t offset,
				       const struct avdisp_unit *unit, const struct avdisp_op *op)
{
	return unit->family->decode(unit, op, received->bytes + offset, received->length - offset);
}

/* How many of the @left bytes at @at are @padding, or as much of it as has arrived. */
static size_t match(const u8 *at, size_t left, const u8 *padding, size_t length)
{
	length = min(length, left);
	return memcmp(at, padding, length) ? 0 : length;
}

/*
 * The length of the padding at @offset. Padding that looks like a reply, as an ACK
 * before each answer does, counts only next to other bytes: alone, it is a reply.
 */
static size_t padding_at(const struct avdisp_received *received, const struct avdisp_unit *unit,
			 size_t offset)
{
	const struct avdisp_padding *padding = &received->padding;
	const u8 *at = received->bytes + offset;
	size_t left = received->length - offset;
	size_t length = max(match(at, left, padding->prefix, padding->prefix_length),
			    match(at, left, padding->suffix, padding->suffix_length));

	if (!length || decode_at(received, offset, unit, &any_op).token == AVDISP_TOKEN_JUNK)
		return length;
	if (offset)
		return length == padding->suffix_length && length == left &&
		       match(at, left, padding->suffix, length) ? length : 0;
	return length < left ? match(at, left, padding->prefix, padding->prefix_length) : 0;
}

bool avdisp_received_next(const struct avdisp_received *received, const struct avdisp_unit *unit,
			  struct avdisp_scan *scan)
{
	struct avdisp_decoded decoded;
	size_t length;

	while ((length = padding_at(received, unit, scan->offset)))
		scan->offset += length;
	if (scan->offset == received->length)
		return false;

	decoded = decode_at(received, scan->offset, unit, &any_op);
	if (decoded.token == AVDISP_TOKEN_REPLY || decoded.token == AVDISP_TOKEN_FOREIGN)
		length = decoded.length;
	/* What looks like the start of a reply may be junk in front of a distinct one. */
	else if (decoded.token == AVDISP_TOKEN_PARTIAL &&
		 !(unit->family->traits & AVDISP_DISTINCT_REPLIES))
		length = received->length - scan->offset;
	else
		length = 1;

	scan->token = decoded.token;
	scan->span = (struct avdisp_span){ received->bytes + scan->offset, length };
	scan->offset += length;
	return true;
}

/* Finds the only value or refusal among the bytes. Its length is 0 if there is none, or several. */
static struct avdisp_span find_answer(const struct avdisp_received *received,
				      const struct avdisp_unit *unit, const struct avdisp_op *op)
{
	struct avdisp_op get = { .verb = AVDISP_GET, .type = op->type, .subtype = op->subtype };
	struct avdisp_span found = { };

	for (size_t i = 0; i < received->length; i++) {
		struct avdisp_decoded decoded = decode_at(received, i, unit, &get);

		if (decoded.token != AVDISP_TOKEN_REPLY || !avdisp_is_answer(decoded.status))
			continue;
		if (found.length)
			return (struct avdisp_span){ };
		found = (struct avdisp_span){ received->bytes + i, decoded.length };
		i += decoded.length - 1;
	}
	return found;
}

bool avdisp_received_learn(struct avdisp_received *received, const struct avdisp_unit *unit,
			   const struct avdisp_op *op)
{
	struct avdisp_span answer = find_answer(received, unit, op);
	struct avdisp_padding seen = { };

	if (!answer.length)
		return false;

	/* The whole buffer is shorter than 256 bytes. */
	seen.prefix_length = answer.bytes - received->bytes;
	seen.suffix_length = received->length - seen.prefix_length - answer.length;
	if (max(seen.prefix_length, seen.suffix_length) > AVDISP_PADDING_MAX)
		return false;
	memcpy(seen.prefix, received->bytes, seen.prefix_length);
	memcpy(seen.suffix, answer.bytes + answer.length, seen.suffix_length);

	if (!memcmp(&seen, &received->last_padding, sizeof(seen)))
		received->padding = seen;
	received->last_padding = seen;
	return true;
}
