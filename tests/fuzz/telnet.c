// SPDX-License-Identifier: GPL-2.0-only
/* What a serial server sends. The first byte chooses whether a frame has gone before it. */
#include <arpa/telnet.h>

#include "fuzz.h"
#include "link/telnet.h"

/* A raw server's bytes all come through and get no answer. Nobody gets answers without end. */
static void check_stream(bool has_sent, const u8 *bytes, size_t length)
{
	struct telnet telnet = { .has_sent = has_sent };
	size_t passed = 0, answers = 0;

	for (size_t i = 0; i < length; i++) {
		struct telnet_decoded out;

		telnet_decode(&telnet, &bytes[i], 1, &out);
		if (telnet.mode != TELNET_ON)
			FUZZ_CHECK(!out.answers_length &&
				   !memcmp(out.data, bytes + passed, out.data_length));
		if (out.answers_length)
			FUZZ_CHECK(out.answers[0] == IAC && out.answers[2] == bytes[i]);
		passed += out.data_length;
		answers += out.answers_length != 0;
		FUZZ_CHECK(passed <= i + 1 && answers <= 2UL * TELNET_OPTIONS);
		FUZZ_CHECK(telnet.mode != TELNET_OFF || passed == i + 1);
	}
}

static void check_round_trip(const u8 *bytes, size_t length)
{
	struct telnet telnet = { .mode = TELNET_ON };
	u8 *encoded = malloc(2 * length);
	size_t passed = 0, used;

	FUZZ_CHECK(encoded);
	used = telnet_encode(&telnet, bytes, length, encoded);
	for (size_t i = 0; i < used; i++) {
		struct telnet_decoded out;

		telnet_decode(&telnet, &encoded[i], 1, &out);
		FUZZ_CHECK(!out.answers_length && passed + out.data_length <= length);
		FUZZ_CHECK(!memcmp(out.data, bytes + passed, out.data_length));
		passed += out.data_length;
	}
	FUZZ_CHECK(passed == length);
	free(encoded);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	if (size < 2)
		return 0;
	check_stream(data[0] & 1, data + 1, size - 1);
	check_round_trip(data + 1, size - 1);
	return 0;
}
