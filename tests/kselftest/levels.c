// SPDX-License-Identifier: GPL-2.0-only
/* A Maxell's levels, actions and raw commands. For every transport but PJLink. */
#include "lib/fixtures.h"

TEST_F(lit, an_absolute_level_is_reached_by_steps)
{
	int brightness = watch("brightness");

	EXPECT_STREQ("-32 32", get("brightness_range"));
	EXPECT_STREQ("0 48", get("volume_range"));
	ASSERT_EQ(0, put("brightness", "-3"));
	ASSERT_EQ(0, put("volume", "26"));
	EXPECT_TRUE(wakes_with(brightness, "-3"));
	ASSERT_TRUE(becomes("pending", ""));
	EXPECT_STREQ("26", get("volume"));
	EXPECT_STREQ("brightness- brightness- brightness- volume+ volume+", sim_commands());
}

TEST_F(lit, steps_return_when_done_and_stop_at_the_end_of_the_range)
{
	sim("set brightness=28");
	ASSERT_EQ(0, put("brightness", "up"));
	EXPECT_STREQ("29", get("brightness"));
	ASSERT_EQ(0, put("brightness", "DOWN 2"));
	EXPECT_STREQ("27", get("brightness"));
	EXPECT_EQ(3, sim_number("steps"));

	/* The top of the range is a guess, so the driver steps on until the level stops rising. */
	ASSERT_EQ(0, put("brightness", "up 1000"));
	EXPECT_STREQ("32", get("brightness"));
	EXPECT_EQ(32, sim_number("brightness"));
	EXPECT_LE(sim_number("steps"), 32);

	sim("clear");
	ASSERT_EQ(0, put("brightness", "up 1000"));
	EXPECT_STREQ("32", get("brightness"));
	EXPECT_LE(sim_number("steps"), 1);
	EXPECT_STREQ("-32 32", get("brightness_range"));
	EXPECT_STREQ("", get("last_error"));
}

TEST_F(lit, a_bad_level_or_slot_sends_nothing)
{
	EXPECT_EQ(-ERANGE, put("brightness", "33"));
	EXPECT_EQ(-ERANGE, put("brightness", "-33"));
	EXPECT_EQ(-ERANGE, put("volume", "-1"));
	EXPECT_EQ(-ERANGE, put("controls/contrast", "32768"));
	EXPECT_EQ(-ERANGE, put("controls/contrast", "99999999999999999999"));
	EXPECT_EQ(-EINVAL, put("brightness", "1.5"));
	EXPECT_EQ(-EINVAL, put("brightness", "toggle"));
	EXPECT_EQ(-EINVAL, put("controls/auto_adjust", "0"));
	EXPECT_EQ(-EINVAL, put("controls/picture_memory_save", "5"));
	EXPECT_EQ(-EINVAL, put("raw", "get"));
	EXPECT_EQ(-EINVAL, put("raw", "poke 0x2003"));
	EXPECT_EQ(-ERANGE, put("raw", "get 0x12003"));
	EXPECT_NE(0, put("backlight:brightness", "65"));
	EXPECT_STREQ("", get("pending"));
	EXPECT_EQ(0, sim_number("frames"));
}

TEST_F(lit, readers_and_commands_overtake_a_ramp)
{
	sim("set range.contrast=-30000..30000");
	ASSERT_EQ(0, put("controls/contrast", "30000"));
	ASSERT_TRUE(sim_reaches("contrast>=3"));

	EXPECT_STREQ("standard", get("controls/picture_mode"));
	ASSERT_EQ(0, put("mute", "on"));
	EXPECT_STREQ("on", sim_get("mute"));
	EXPECT_STREQ("contrast", get("pending"));

	ASSERT_EQ(0, put("power_state", "off"));
	EXPECT_STRNE("on", sim_get("power_state"));
	EXPECT_STREQ("contrast", get("pending"));
}

TEST_F(lit, a_lost_acknowledgement_costs_no_extra_step)
{
	sim("inject lose_reply on=step after=2");
	ASSERT_EQ(0, put("brightness", "5"));
	ASSERT_TRUE(becomes("pending", ""));
	EXPECT_EQ(1, sim_number("injected"));
	EXPECT_EQ(5, sim_number("steps"));
	EXPECT_STREQ("5", get("brightness"));
}

TEST_F(lit, a_level_out_of_reach_is_given_up_and_reported)
{
	sim("set range.brightness=-4..4");
	uevents_listen();
	ASSERT_EQ(0, put("brightness", "7"));
	ASSERT_TRUE(display_announces("AVDISP_ERROR=brightness: *"));
	EXPECT_STREQ("brightness: stops at 4", get("last_error"));
	EXPECT_STREQ("4", get("brightness"));
	EXPECT_STREQ("", get("pending"));
}

TEST_F(lit, cached_values_do_not_outlive_a_side_effect)
{
	sim("set volume_hdmi1=7");
	ASSERT_EQ(0, put("input", "hdmi1"));
	EXPECT_STREQ("7", get("volume"));
	EXPECT_STREQ(sim_get("brightness"), get("brightness"));

	sim("set landing.brightness=9");
	ASSERT_EQ(0, put("controls/brightness_reset", "1"));
	EXPECT_STREQ("9", get("brightness"));
}

TEST_F(lit, codes_and_commands_that_no_table_has)
{
	sim("set relative=on fault=0x42");
	ASSERT_EQ(0, put("input", "0x11"));
	EXPECT_STREQ("0x11", get("input"));

	ASSERT_EQ(0, put("raw", "set 0x4242 300"));
	EXPECT_EQ(300, sim_number("unlisted"));
	ASSERT_EQ(0, put("raw", "get 0x4242"));
	EXPECT_STREQ("300", get("raw"));

	ASSERT_EQ(0, put("poll_seconds", "1"));
	EXPECT_TRUE(becomes("fault", "0x42"));
}

TEST_HARNESS_MAIN
