// SPDX-License-Identifier: GPL-2.0-only
/*
 * What firmware or the configuration can say about a Maxell. The rig "dimmer" has
 * light_output_level from 10 to 90 as its backlight, and absolute levels. "no-backlight" has
 * no backlight device, and a brightness from -5 to 5.
 */
#include "lib/fixtures.h"

FIXTURE(options) {
};

FIXTURE_SETUP(options)
{
}

FIXTURE_TEARDOWN(options)
{
	report_on_failure(_metadata);
}

static void start(const char *name, const char *settings)
{
	rig_use(text("%s-%s", getenv("RIG"), name));
	rig_start_lit(settings);
}

TEST_F(options, the_backlight_can_be_another_level_with_its_own_range)
{
	start("dimmer", "light_output_level=50 absolute_sets=accept");
	EXPECT_STREQ(rig_fact("model"), get("model"));
	EXPECT_STREQ("80", get("backlight:max_brightness"));
	EXPECT_STREQ("40", get("backlight:actual_brightness"));
	EXPECT_STREQ("10 90", get("controls/light_output_level_range"));
	EXPECT_STREQ("-32 32", get("brightness_range"));
	EXPECT_STREQ("Virtual-1", get("connector"));

	ASSERT_EQ(0, put("backlight:brightness", "0"));
	EXPECT_TRUE(becomes("backlight:actual_brightness", "0"));
	EXPECT_STREQ("light_output_level=10", sim_commands());

	sim("remote light_output_level=90");
	ASSERT_EQ(0, put("poll_seconds", "1"));
	EXPECT_TRUE(becomes("backlight:brightness", "80"));
}

TEST_F(options, absolute_levels_take_one_command)
{
	start("dimmer", "absolute_sets=accept");
	ASSERT_EQ(0, put("brightness", "-20"));
	EXPECT_STREQ("-20", get("brightness"));
	EXPECT_STREQ("brightness=-20", sim_commands());
}

TEST_F(options, the_backlight_can_be_left_out)
{
	start("no-backlight", "");
	EXPECT_FALSE(exists(path_of("backlight:")));
	EXPECT_FALSE(exists(path_of("connector")));
	EXPECT_STREQ("-5 5", get("brightness_range"));
	EXPECT_EQ(-ERANGE, put("brightness", "-6"));
	ASSERT_EQ(0, put("brightness", "-5"));
	EXPECT_TRUE(sim_reaches("brightness=-5"));
}

TEST_HARNESS_MAIN
