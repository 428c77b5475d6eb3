// SPDX-License-Identifier: GPL-2.0-only
/* Making a display's text safe. */
#include <kselftest_harness.h>
#include <linux/kernel.h>

#include "lib/text.h"

TEST(anything_becomes_clean_text)
{
	static const char *const cases[][2] = {
		{ "Room 4", "Room 4" },
		{ "B\xc3\xbcro \xe4\xbc\x9a \xf0\x9f\x93\xbd", "B\xc3\xbcro \xe4\xbc\x9a \xf0\x9f\x93\xbd" },
		{ "Room B\xfcro", "Room B\xc3\xbcro" },
		{ "a\nb\x1b[2J\x7f", "a b [2J " },
		{ "\xc2\x9b|\x9b|\xe2\x80\xa8", " | | " },
		{ "\xc0\xaf", "\xc3\x80\xc2\xaf" },			/* overlong */
		{ "\xed\xa0\xa0", "\xc3\xad\xc2\xa0\xc2\xa0" },		/* surrogate */
		{ "\xe4\xbc", "\xc3\xa4\xc2\xbc" },			/* cut short */
	};
	char clean[64];

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		const char *text = cases[i][0], *expected = cases[i][1];

		EXPECT_EQ(strlen(expected), avdisp_text_clean(clean, sizeof(clean), text, strlen(text)));
		EXPECT_STREQ(expected, clean);
		EXPECT_TRUE(avdisp_text_is_clean(clean));
		EXPECT_EQ(!strcmp(text, expected), avdisp_text_is_clean(text));
	}
}

TEST(text_is_cut_between_characters)
{
	char clean[4];

	avdisp_text_clean(clean, sizeof(clean), "ab\xc3\xbc", 4);
	EXPECT_STREQ("ab", clean);
}

TEST(a_nul_does_not_end_the_text)
{
	char clean[4];

	avdisp_text_clean(clean, sizeof(clean), "a\0b", 3);
	EXPECT_STREQ("a b", clean);
}

TEST_HARNESS_MAIN
