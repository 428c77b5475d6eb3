// SPDX-License-Identifier: GPL-2.0-only
/* Writes that end early, by "cancel" or by the writer's death. For a Maxell on a UART. */
#include "lib/fixtures.h"

/* Whether the writer was still waiting, and died of the signal. */
static bool kill_waiter(pid_t writer)
{
	return !kill(writer, SIGKILL) && join(writer) == -ECHILD;
}

/* The fourth step is lost, and nothing else is sent until rig_time_out(). */
static void stall_next_ramp(void)
{
	rig_wait_for_replies();
	sim("inject lose_command on=step after=3");
}

TEST_F(display, what_is_cancelled_does_not_strike_at_the_next_power_on)
{
	int pending;

	rig_start("warmup=0");
	ASSERT_TRUE(becomes("power_state", "off"));
	ASSERT_EQ(0, put("blank", "on"));
	ASSERT_EQ(0, put("mute", "on"));
	ASSERT_EQ(0, put("backlight:brightness", "60"));
	ASSERT_EQ(0, put("controls/freeze", "on"));
	pending = watch("pending");

	ASSERT_EQ(0, put("cancel", "blank\n"));
	EXPECT_TRUE(wakes_with(pending, "mute brightness freeze"));
	ASSERT_EQ(0, put("cancel", "freeze, brightness volume"));
	EXPECT_TRUE(wakes_with(pending, "mute"));

	ASSERT_EQ(0, put("power_state", "on"));
	ASSERT_TRUE(becomes("pending", ""));
	EXPECT_TRUE(becomes("blank", "off"));
	EXPECT_TRUE(becomes("backlight:brightness", "32"));
	EXPECT_STREQ("power_state=on mute=on", sim_commands());
	EXPECT_STREQ("", get("last_error"));
}

TEST_F(display, the_backlight_can_ask_again_for_a_blank_that_was_cancelled)
{
	rig_start("warmup=0");
	ASSERT_TRUE(becomes("power_state", "off"));
	ASSERT_EQ(0, put("backlight:bl_power", "4"));
	ASSERT_STREQ("blank", get("pending"));
	ASSERT_EQ(0, put("cancel", "all"));
	ASSERT_STREQ("", get("pending"));
	ASSERT_TRUE(becomes("backlight:bl_power", "0"));

	ASSERT_EQ(0, put("backlight:bl_power", "4"));
	EXPECT_STREQ("blank", get("pending"));
}

TEST_F(display, a_bad_list_cancels_nothing_and_all_includes_power)
{
	const char *const cases[] = {
		"\n", ",", "lustre", "blank lustre", "blank=on", "controls/freeze", "pending",
		"blank\xff", text("%04000d", 1),
	};

	rig_start("power_state=cooling cooldown=3600s");
	ASSERT_TRUE(becomes("power_state", "cooling"));
	ASSERT_EQ(0, put("blank", "on"));
	ASSERT_EQ(0, put("power_state", "on"));
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		EXPECT_EQ(-EINVAL, put("cancel", cases[i]))
			TH_LOG("%.40s", cases[i]);
	}
	EXPECT_STREQ("EACCES", get("cancel"));
	EXPECT_STREQ("power_state blank", get("pending"));

	ASSERT_EQ(0, put("cancel", "all\n"));
	EXPECT_STREQ("", get("pending"));
	sim("set cooldown=0");
	ASSERT_TRUE(becomes("power_state", "off"));
	/* A power-on that was still held would be sent before this raw get. */
	ASSERT_EQ(0, put("raw", "get 0x6000"));
	EXPECT_STREQ("", sim_commands());
}

TEST_F(lit, cancel_stops_ramps_and_tells_their_writers)
{
	pid_t writer;
	long steps;

	sim("set range.contrast=-30000..30000 range.tint=-30000..30000");
	ASSERT_EQ(0, put("controls/contrast", "30000"));
	writer = start_waiter("controls/tint", "up 1000");
	ASSERT_TRUE(sim_reaches("tint>=3"));

	ASSERT_EQ(0, put("cancel", "tint"));
	EXPECT_EQ(-ECANCELED, join(writer));
	EXPECT_STREQ("contrast", get("pending"));
	ASSERT_TRUE(sim_reaches(text("contrast>=%ld", sim_number("contrast") + 3)));

	ASSERT_EQ(0, put("cancel", "contrast"));
	EXPECT_STREQ("", get("pending"));
	/* A read gets the line after the step that was on its way. */
	EXPECT_STREQ("off", get("controls/freeze"));
	steps = sim_number("steps");
	EXPECT_EQ(sim_number("contrast"), get_number("controls/contrast"));
	EXPECT_EQ(sim_number("tint"), get_number("controls/tint"));
	EXPECT_EQ(steps, sim_number("steps"));
	EXPECT_STREQ("", get("last_error"));
}

TEST_F(lit, the_backlight_shows_where_a_cancelled_ramp_has_stopped)
{
	stall_next_ramp();
	ASSERT_EQ(0, put("backlight:brightness", "60"));
	ASSERT_TRUE(sim_reaches("injected=1"));
	ASSERT_EQ(0, put("cancel", "brightness"));
	rig_time_out();

	EXPECT_TRUE(becomes("brightness", "3"));
	EXPECT_TRUE(becomes("backlight:brightness", "35"));
	EXPECT_EQ(3, sim_number("steps"));
}

TEST_F(display, a_killed_writer_does_not_take_the_steps_of_another_along)
{
	pid_t first, second;
	long volume;

	rig_start_lit("volume=5");
	stall_next_ramp();
	first = start_waiter("volume", "up 30");
	ASSERT_TRUE(sim_reaches("injected=1"));
	second = start_waiter("volume", "up");
	ASSERT_TRUE(kill_waiter(second));
	rig_time_out();

	EXPECT_EQ(0, join(first));
	volume = sim_number("volume");
	EXPECT_GE(volume, 35);
	EXPECT_LE(volume, 36);
	EXPECT_EQ(volume, get_number("volume"));
	EXPECT_STREQ("", get("last_error"));
}

TEST_F(lit, a_reset_that_was_never_sent_does_not_end_a_ramp)
{
	stall_next_ramp();
	ASSERT_EQ(0, put("brightness", "30"));
	ASSERT_TRUE(sim_reaches("injected=1"));
	ASSERT_TRUE(kill_waiter(start_waiter("controls/brightness_reset", "1")));
	rig_time_out();

	ASSERT_TRUE(becomes("pending", ""));
	EXPECT_EQ(30, sim_number("brightness"));
	EXPECT_STREQ("30", get("brightness"));
	EXPECT_EQ(0, sim_number("actions"));
	EXPECT_STREQ("", get("last_error"));
}

TEST_HARNESS_MAIN
