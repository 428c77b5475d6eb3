// SPDX-License-Identifier: GPL-2.0-only
/* A Maxell's brightness on other scales than the first guess, and percentages. */
#include "lib/fixtures.h"

TEST_F(display, a_value_for_another_scale_moves_nothing)
{
	int range, error;

	rig_start("scale=96..160 warmup=0");
	ASSERT_TRUE(becomes("power_state", "off"));
	range = watch("brightness_range");
	error = watch("last_error");
	uevents_listen();
	EXPECT_STREQ("-32 32", get("brightness_range"));

	/* Until the first reading, a value on any listed scale is taken. */
	EXPECT_EQ(-ERANGE, put("brightness", "161"));
	EXPECT_EQ(0, put("brightness", "160"));
	ASSERT_EQ(0, put("brightness", "10"));
	ASSERT_EQ(0, put("power_state", "on"));
	EXPECT_TRUE(wakes_with(range, "96 160"));
	EXPECT_TRUE(wakes_with(error, "brightness: 10 is outside the range 96..160"));
	EXPECT_TRUE(display_announces("AVDISP_ERROR=brightness: 10 is outside the range 96..160"));
	EXPECT_STREQ("", get("pending"));

	EXPECT_EQ(-ERANGE, put("brightness", "10"));
	EXPECT_STREQ("128", get("brightness"));
	EXPECT_STREQ("power_state=on", sim_commands());
}

TEST_F(display, steps_and_values_go_past_the_first_guess)
{
	rig_start_lit("scale=0..100");
	EXPECT_STREQ("50", get("brightness"));
	ASSERT_EQ(0, put("brightness", "up"));
	EXPECT_STREQ("51", get("brightness"));
	EXPECT_EQ(51, sim_number("brightness"));

	ASSERT_EQ(0, put("brightness", "60"));
	ASSERT_TRUE(becomes("pending", ""));
	EXPECT_STREQ("60", get("brightness"));
	EXPECT_EQ(60, sim_number("brightness"));
	EXPECT_EQ(10, sim_number("steps"));
	EXPECT_STREQ("", get("last_error"));
}

TEST_F(display, a_step_finds_the_scale_when_the_reading_fits_the_guess)
{
	int range;

	rig_start_lit("scale=0..100 brightness=32");
	range = watch("brightness_range");
	EXPECT_STREQ("-32 32", get("brightness_range"));
	EXPECT_STREQ("64", get("backlight:actual_brightness"));
	EXPECT_FALSE(is_woken(range));

	ASSERT_EQ(0, put("brightness", "up"));
	EXPECT_EQ(33, sim_number("brightness"));
	EXPECT_TRUE(wakes_with(range, "0 100"));
	EXPECT_STREQ("21", get("backlight:actual_brightness"));
	EXPECT_TRUE(becomes("backlight:brightness", "21"));
}

TEST_F(display, percentages_count_in_the_range_in_force)
{
	rig_start_lit("scale=96..160");
	ASSERT_EQ(0, put("brightness", "up 5%"));
	EXPECT_STREQ("131", get("brightness"));
	ASSERT_EQ(0, put("brightness", "down 10%\n"));
	EXPECT_STREQ("125", get("brightness"));
	ASSERT_EQ(0, put("brightness", "50%"));
	ASSERT_TRUE(becomes("pending", ""));
	EXPECT_EQ(128, sim_number("brightness"));
	EXPECT_EQ(3 + 6 + 3, sim_number("steps"));

	sim("clear");
	EXPECT_EQ(-ERANGE, put("brightness", "101%"));
	EXPECT_EQ(-ERANGE, put("brightness", "-1%"));
	EXPECT_EQ(-ERANGE, put("brightness", "up 0%"));
	EXPECT_EQ(-EINVAL, put("brightness", "%"));
	EXPECT_EQ(-EINVAL, put("brightness", "+5%"));
	EXPECT_EQ(-EINVAL, put("brightness", "40%%"));
	EXPECT_EQ(-EINVAL, put("controls/contrast", "40%"));
	EXPECT_EQ(-EINVAL, put("controls/focus", "up 5%"));
	EXPECT_STREQ("", get("pending"));
	EXPECT_EQ(0, sim_number("frames"));
}

FIXTURE(backlight) {
};

/* The backlight reads @first, is written @second, and the display ends at @level. */
FIXTURE_VARIANT(backlight) {
	const char *settings;
	long first, second, level;
};

FIXTURE_VARIANT_ADD(backlight, middle_of_0_to_100) {
	"scale=0..100 brightness=70", 45, 48, 75
};

FIXTURE_VARIANT_ADD(backlight, top_of_0_to_100) {
	"scale=0..100 brightness=95", 61, 64, 100
};

FIXTURE_VARIANT_ADD(backlight, bottom_of_96_to_160) {
	"scale=96..160 brightness=102", 6, 0, 96
};

/* This scale looks like 0..100 until the level stops at 64. */
FIXTURE_VARIANT_ADD(backlight, top_of_0_to_64) {
	"scale=0..64 brightness=60", 38, 64, 64
};

FIXTURE_SETUP(backlight)
{
	rig_use(NULL);
	rig_start_lit(variant->settings);
}

FIXTURE_TEARDOWN(backlight)
{
	report_on_failure(_metadata);
}

TEST_F(backlight, keeps_its_maximum_and_is_spread_over_the_range)
{
	EXPECT_EQ(64, get_number("backlight:max_brightness"));
	EXPECT_EQ(variant->first, get_number("backlight:actual_brightness"));
	ASSERT_TRUE(becomes("backlight:brightness", text("%ld", variant->first)));

	ASSERT_EQ(0, put_number("backlight:brightness", variant->second));
	ASSERT_TRUE(becomes("pending", ""));
	EXPECT_EQ(variant->level, sim_number("brightness"));
	EXPECT_EQ(variant->second, get_number("backlight:actual_brightness"));
	EXPECT_TRUE(becomes("backlight:brightness", text("%ld", variant->second)));
	EXPECT_EQ(64, get_number("backlight:max_brightness"));
	EXPECT_STREQ("", get("last_error"));
}

TEST_HARNESS_MAIN
