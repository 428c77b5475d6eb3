// SPDX-License-Identifier: GPL-2.0-only
/* What only a PJLink display has, or lacks. */
#include "lib/fixtures.h"

TEST_F(display, lists_its_own_inputs_once_it_is_on)
{
	int available;

	rig_start("model=pjlink warmup=500ms");
	ASSERT_TRUE(becomes("power_state", "off"));
	EXPECT_STREQ("ENODATA", get("input_available"));

	available = watch("input_available");
	ASSERT_EQ(0, put("power_state", "on"));
	EXPECT_TRUE(wakes_with(available,
			       "rgb1 rgb2 video1 digital1 digital2 network1 internal10"));
	EXPECT_EQ(-EINVAL, put("input", "digital3"));
	ASSERT_EQ(0, put("input", "32"));
	EXPECT_STREQ("digital2", get("input"));
	ASSERT_EQ(0, put("input", "internal10"));
	EXPECT_STREQ("6A", sim_get("input"));
}

TEST_F(lit, has_no_levels_to_read_no_backlight_and_no_raw_commands)
{
	EXPECT_FALSE(exists(path_of("brightness")));
	EXPECT_FALSE(exists(path_of("backlight:")));
	EXPECT_FALSE(exists(path_of("connector")));
	EXPECT_FALSE(exists(path_of("raw")));
	EXPECT_STREQ("EACCES", get("volume"));
	ASSERT_EQ(0, put("volume", "down 3"));
	EXPECT_EQ(21, sim_number("volume"));
}

TEST_F(lit, text_arrives_as_clean_utf_8)
{
	sim("set pjlink_name=\"Room B\\xfcro\" pjlink_info=\"a\\x1b[2Jb\"");
	EXPECT_STREQ("Room Büro", get("controls/name"));
	EXPECT_TRUE(starts_with(get("controls/info"), "a"));
	EXPECT_NULL(strchr(get("controls/info"), '\x1b'));
}

TEST_F(display, a_command_that_it_lacks_spoils_only_that_control)
{
	rig_start("power_state=on pjlink_unsupported=LAMP,SVOL pjlink_errors=100020");
	rig_quieten();
	EXPECT_STREQ("ENODATA", get("light_hours"));
	EXPECT_STREQ("321", get("filter_hours"));
	EXPECT_STREQ("fan-warning filter", get("fault"));
	EXPECT_EQ(-EOPNOTSUPP, put("volume", "up"));
	EXPECT_STREQ("up", get("link"));
}

TEST_HARNESS_MAIN
