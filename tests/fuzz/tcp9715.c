// SPDX-License-Identifier: GPL-2.0-only
/* What ports 23 and 9715 send. The first bytes choose the ID and the size of the pieces. */
#include <ctype.h>

#include <linux/kernel.h>

#include "fuzz.h"
#include "link/sessions/maxell-net.h"

static void check_reply(const struct unwrapper *unwrapper, size_t length, u8 id)
{
	struct avdisp_reply reply = avdisp_maxell_reply(AVDISP_GET, unwrapper->bytes, length);

	FUZZ_CHECK(length == avdisp_maxell_reply_length(unwrapper->bytes[0]));
	FUZZ_CHECK(unwrapper->bytes[length] == id || reply.status == AVDISP_AUTH_FAILED);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct unwrapper unwrapper = { };
	struct greeting greeting = { };
	u8 id;

	if (size < 2)
		return 0;
	id = wrap_next_id(data[0]);
	FUZZ_CHECK(!avdisp_maxell_reply_length(id) && wrap_next_id(id) != id);

	for (size_t at = 2, piece = data[1] + 1; at < size; at += piece) {
		size_t length = min(piece, size - at);
		size_t taken = greeting_feed(&greeting, data + at, length);

		FUZZ_CHECK(taken <= length);
		for (size_t i = taken; i < length; i++) {
			size_t reply_length = unwrap_feed(&unwrapper, data[at + i], id);

			FUZZ_CHECK(unwrapper.length < sizeof(unwrapper.bytes));
			if (reply_length)
				check_reply(&unwrapper, reply_length, id);
		}
	}
	if (greeting.kind == GREETING_CHALLENGE)
		FUZZ_CHECK(size == 2 + CHALLENGE_LENGTH);
	for (int i = 0; greeting.kind != GREETING_NONE && i <= CHALLENGE_LENGTH; i++)
		FUZZ_CHECK(!isprint((u8)greeting.challenge[i]) == (i == CHALLENGE_LENGTH));
	return 0;
}
