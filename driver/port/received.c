// SPDX-License-Identifier: GPL-2.0-only
/*
 * Adapters and serial servers add bytes of their own: an echo of the command,
 * a NUL as an RS-485 driver turns round, CR LF, a prompt. An echo is known by
 * the command. Anything else is junk, until the same bytes have stood around
 * two answers in a row, which noise does not do.
 */
#include <linux/kernel.h>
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

/* How many of the @left bytes at @at are @padding, or as much of it as has arrived. */
static size_t match(const u8 *at, size_t left, const u8 *padding, size_t length)
{
	length = min(length, left);
	return memcmp(at, padding, length) ? 0 : length;
}

/* Padding may itself look like a reply, as an 06 before each answer. Alone, it is one. */
static size_t padding_at(const struct avdisp_received *received, size_t offset)
{
	const struct avdisp_padding *padding = &received->padding;
	const u8 *at = received->bytes + offset;
	size_t left = received->length - offset;
	size_t length = max(match(at, left, padding->prefix, padding->prefix_length),
			    match(at, left, padding->suffix, padding->suffix_length));

	if (!left || !avdisp_reply_length(*at))
		return length;
	if (offset)
		return length == padding->suffix_length && length == left &&
		       match(at, left, padding->suffix, length) ? length : 0;
	return length < left ? match(at, left, padding->prefix, padding->prefix_length) : 0;
}

enum avdisp_token avdisp_received_next(const struct avdisp_received *received, size_t *offset,
				       const u8 **reply)
{
	size_t length, left;

	while ((length = padding_at(received, *offset)))
		*offset += length;

	left = received->length - *offset;
	if (!left)
		return AVDISP_TOKEN_END;

	*reply = received->bytes + *offset;
	length = avdisp_reply_length(**reply);
	*offset += clamp(length, (size_t)1, left);
	if (!length)
		return AVDISP_TOKEN_JUNK;
	return length > left ? AVDISP_TOKEN_PARTIAL : AVDISP_TOKEN_REPLY;
}

/* Returns the offset of the only value or refusal among the bytes, or -ENOENT. */
static int find_answer(const struct avdisp_received *received)
{
	int found = -ENOENT;

	for (size_t i = 0; i + AVDISP_REPLY_MAX <= received->length; i++) {
		enum avdisp_status status =
			avdisp_reply_decode(AVDISP_GET, received->bytes + i, AVDISP_REPLY_MAX).status;

		if (status != AVDISP_DONE && status != AVDISP_REFUSED)
			continue;
		if (found >= 0)
			return -ENOENT;
		found = (int)i;
		i += AVDISP_REPLY_MAX - 1;
	}
	return found;
}

bool avdisp_received_learn(struct avdisp_received *received)
{
	int answer = find_answer(received);
	size_t end = (size_t)answer + AVDISP_REPLY_MAX;
	struct avdisp_padding seen = { };

	if (answer < 0 || answer > AVDISP_PADDING_MAX || received->length - end > AVDISP_PADDING_MAX)
		return false;

	seen.prefix_length = answer;
	seen.suffix_length = received->length - end;
	memcpy(seen.prefix, received->bytes, seen.prefix_length);
	memcpy(seen.suffix, received->bytes + end, seen.suffix_length);

	if (!memcmp(&seen, &received->last_padding, sizeof(seen)))
		received->padding = seen;
	received->last_padding = seen;
	return true;
}
