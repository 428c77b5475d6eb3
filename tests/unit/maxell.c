// SPDX-License-Identifier: GPL-2.0-only
/* The Maxell's replies. */
#include <kselftest_harness.h>

#include "families/maxell/maxell.h"

TEST(only_one_whole_fitting_reply_counts)
{
	static const struct {
		enum avdisp_verb verb;
		enum avdisp_status status;
		u8 length;
		u8 bytes[4];
	} cases[] = {
		{ AVDISP_SET, AVDISP_DONE, 1, { 0x06 } },
		{ AVDISP_SET, AVDISP_NAK, 1, { 0x15 } },
		{ AVDISP_SET, AVDISP_REFUSED, 3, { 0x1c, 0, 0 } },
		{ AVDISP_SET, AVDISP_AUTH_FAILED, 3, { 0x1f, 4, 0 } },
		{ AVDISP_SET, AVDISP_BUSY, 3, { 0x1f, 1, 0 } },
		{ AVDISP_GET, AVDISP_DONE, 3, { 0x1d, 0xf6, 0xff } },
		{ AVDISP_GET, AVDISP_GARBLED, 1, { 0x06 } },
		{ AVDISP_SET, AVDISP_GARBLED, 3, { 0x1d, 0, 0 } },
		{ AVDISP_SET, AVDISP_GARBLED, 2, { 0x06, 0x06 } },
		{ AVDISP_SET, AVDISP_GARBLED, 3, { 0x1c, 0, 1 } },
		{ AVDISP_GET, AVDISP_GARBLED, 2, { 0x1d, 1 } },
		{ AVDISP_GET, AVDISP_GARBLED, 4, { 0, 0x1d, 1, 0 } },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct avdisp_reply reply;

		reply = avdisp_maxell_reply(cases[i].verb, cases[i].bytes, cases[i].length);
		EXPECT_EQ(cases[i].status, reply.status) TH_LOG("case %zu", i);
		if (reply.status == AVDISP_DONE && cases[i].verb == AVDISP_GET)
			EXPECT_EQ(0xfff6U, reply.value);
	}
}

TEST_HARNESS_MAIN
