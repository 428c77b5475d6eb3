// SPDX-License-Identifier: GPL-2.0-only
#include <string.h>

#include "maxell-net.h"

#define WRAP_HEADER	0x02
#define ID_FIRST	0x80
#define ID_COUNT	0x40
#define HEX_DIGITS	"0123456789abcdefABCDEF"

static bool is_printable(u8 byte)
{
	return byte >= ' ' && byte <= '~';
}

/* Returns false if @byte ends the greeting. No reply starts with text. */
static bool take(struct greeting *greeting, u8 byte)
{
	if (greeting->length == CHALLENGE_LENGTH) {
		greeting->kind = is_printable(byte) ? GREETING_NONE : GREETING_AMBIGUOUS;
		return byte == '\r' || byte == '\n' || !byte;
	}
	if (!is_printable(byte))
		return false;

	greeting->challenge[greeting->length++] = (char)byte;
	if (strspn(greeting->challenge, HEX_DIGITS) == CHALLENGE_LENGTH)
		greeting->kind = GREETING_CHALLENGE;
	else if (greeting->length == CHALLENGE_LENGTH)
		greeting->kind = GREETING_AMBIGUOUS;
	return true;
}

size_t greeting_feed(struct greeting *greeting, const u8 *bytes, size_t length)
{
	size_t taken = 0;

	while (taken < length && !greeting->is_over) {
		if (take(greeting, bytes[taken]))
			taken++;
		else
			greeting->is_over = true;
	}
	return greeting->is_over && greeting->kind == GREETING_NONE ? 0 : taken;
}

u8 wrap_next_id(u8 id)
{
	return ID_FIRST + (id + 1) % ID_COUNT;
}

void wrap_frame(const u8 *frame, u8 id, u8 wrapped[WRAPPED_FRAME_SIZE])
{
	size_t end = 2 + AVDISP_MAXELL_FRAME_SIZE;
	u8 sum = 0;

	wrapped[0] = WRAP_HEADER;
	wrapped[1] = AVDISP_MAXELL_FRAME_SIZE;
	memcpy(wrapped + 2, frame, AVDISP_MAXELL_FRAME_SIZE);
	for (size_t i = 0; i < end; i++)
		sum += wrapped[i];
	wrapped[end] = -sum;
	wrapped[end + 1] = id;
}

size_t unwrap_feed(struct unwrapper *unwrapper, u8 byte, u8 id)
{
	size_t length;

	unwrapper->bytes[unwrapper->length++] = byte;
	length = avdisp_maxell_reply_length(unwrapper->bytes[0]);
	if (!length)
		unwrapper->saw_junk = true;
	if (unwrapper->length <= length)
		return 0;

	unwrapper->length = 0;
	/* A projector that rejects the digest may not have read as far as the ID. */
	if (avdisp_maxell_reply(AVDISP_GET, unwrapper->bytes, length).status == AVDISP_AUTH_FAILED)
		return length;
	return byte == id ? length : 0;
}
