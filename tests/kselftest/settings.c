// SPDX-License-Identifier: GPL-2.0-only
/* Reads and writes while the display is on. For every transport. */
#include "lib/fixtures.h"

TEST_F(display, describes_itself)
{
	rig_start("power_state=on light_hours=4660 filter_hours=258");
	EXPECT_STREQ(rig_fact("model"), get("model"));
	EXPECT_STREQ(rig_fact("transport"), get("transport"));
	EXPECT_STREQ(rig.name, get("label"));
	EXPECT_STRNE("", get("path"));
	EXPECT_STREQ("300", get("hold_seconds"));
	EXPECT_STREQ("5", get("poll_seconds"));

	rig_quieten();
	EXPECT_STREQ("up", get("link"));
	EXPECT_STREQ(COMPUTER1, get("input"));
	EXPECT_TRUE(strstr(get("input_available"), HDMI2));
	EXPECT_STREQ("off", get("mute"));
	EXPECT_STREQ("off", get("blank"));
	EXPECT_STREQ("none", get("fault"));
	EXPECT_STREQ("4660", get("light_hours"));
	EXPECT_STREQ("258", get("filter_hours"));
	EXPECT_STREQ("", get("pending"));
	EXPECT_STREQ("", get("last_error"));
}

TEST_F(lit, a_write_returns_with_the_setting_in_force)
{
	static const struct {
		const char *written, *result;
	} spellings[] = {
		{ "on", "on" }, { " OFF\r\n", "off" }, { "1\n", "on" }, { "0", "off" },
		{ "toggle", "on" }, { "\tToggle ", "off" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(spellings); i++) {
		ASSERT_EQ(0, put("mute", spellings[i].written));
		EXPECT_STREQ(spellings[i].result, sim_get("mute"));
		EXPECT_STREQ(spellings[i].result, get("mute"));
	}
	ASSERT_EQ(0, put("input", "HDMI2\n"));
	EXPECT_STREQ("hdmi2", sim_get("input"));
	EXPECT_STREQ(HDMI2, get("input"));
	EXPECT_STREQ("", get("pending"));
}

TEST_F(lit, a_bad_value_gets_its_errno_and_sends_nothing)
{
	const struct {
		const char *file, *value;
		int error;
	} cases[] = {
		{ "power_state", "warming", EINVAL },
		{ "power_state", "2", EINVAL },
		{ "power_state", "\n", EINVAL },
		{ "power_state", "on off", EINVAL },
		{ "input", "vga", EINVAL },
		{ "input", "hdmi", EINVAL },
		{ "input", "hdmi1\xff", EINVAL },
		{ "input", text("%4000s", "x"), EINVAL },
		{ "input", text("%04000d", 1), EINVAL },
		{ "mute", "up", EINVAL },
		{ BLIND_LEVEL, "5", EINVAL },
		{ BLIND_LEVEL, "up up", EINVAL },
		{ BLIND_LEVEL, "up 0", ERANGE },
		{ BLIND_LEVEL, "down 1001", ERANGE },
		{ "hold_seconds", "soon", EINVAL },
		{ "hold_seconds", "99999999999", ERANGE },
		{ "poll_seconds", "-1", EINVAL },
		{ "poll_seconds", "4000000000", ERANGE },
		{ "fault", "none", EACCES },
		{ "link", "up", EACCES },
	};
	long commands = get_number("statistics/commands");

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		EXPECT_EQ(-cases[i].error, put(cases[i].file, cases[i].value))
			TH_LOG("%s: %.20s", cases[i].file, cases[i].value);
	}
	EXPECT_STREQ("", get("pending"));
	EXPECT_EQ(commands, get_number("statistics/commands"));
	EXPECT_EQ(0, sim_number("frames"));
}

TEST_F(lit, a_refusal_is_eio_and_the_next_write_clears_it)
{
	sim("inject refuse on=set count=100");
	EXPECT_EQ(-EIO, put("controls/freeze", "on"));
	EXPECT_TRUE(starts_with(get("last_error"), "freeze: "));
	EXPECT_STREQ("", get("pending"));
	EXPECT_LT(sim_number("injected"), 10);

	sim("calm");
	EXPECT_EQ(0, put("controls/freeze", "on"));
	EXPECT_STREQ("", get("last_error"));
}

TEST_F(lit, a_write_that_meets_silence_is_held)
{
	sim("set mains=off");
	ASSERT_EQ(0, put("mute", "on"));
	ASSERT_TRUE(becomes("link", "down"));
	EXPECT_STREQ("mute", get("pending"));
	EXPECT_STREQ("ENODATA", get("mute"));

	sim("set mains=on power_state=on");
	ASSERT_TRUE(becomes("pending", ""));
	EXPECT_STREQ("on", sim_get("mute"));
}

TEST_F(lit, only_the_files_in_controls_ask_the_display)
{
	sim("set freeze=on mute=on");
	for (int i = 0; i < 20; i++) {
		EXPECT_STREQ("on", get("power_state"));
		EXPECT_STREQ("off", get("mute"));
	}
	EXPECT_EQ(0, sim_number("frames"));
	EXPECT_STREQ("on", get("controls/freeze"));
}

TEST_F(lit, an_interrupted_setting_stays_pending)
{
	sim("inject lose_command on=set");
	EXPECT_EQ(-EINTR, put_interrupted("mute", "on"));
	EXPECT_TRUE(sim_reaches("mute=on"));
	EXPECT_TRUE(becomes("pending", ""));
	EXPECT_GE(get_number("statistics/timeouts"), 1);
	EXPECT_GE(get_number("statistics/retries"), 1);
}

TEST_F(lit, an_interrupted_toggle_succeeds)
{
	sim("inject lose_command on=set");
	EXPECT_EQ(0, put_interrupted("mute", "toggle"));
	EXPECT_TRUE(becomes("pending", ""));
	EXPECT_STREQ("on", sim_get("mute"));
}

TEST_F(lit, interrupted_steps_stop)
{
	long frames;

	sim("set reply_delay=20ms");
	EXPECT_EQ(-EINTR, put_interrupted(BLIND_LEVEL, "up 1000"));
	/* A read gets the line only when no step wants it. */
	EXPECT_STREQ("off", get("controls/freeze"));
	frames = sim_number("frames");
	EXPECT_LT(frames, 1000);
	pause_ms(300);
	EXPECT_EQ(frames, sim_number("frames"));
}

TEST_F(lit, a_step_without_an_answer_is_not_repeated)
{
	sim("inject lose_reply on=step");
	EXPECT_EQ(-ETIMEDOUT, put(BLIND_LEVEL, "up"));
	EXPECT_STRNE("", get("last_error"));
	EXPECT_STREQ("off", get("controls/freeze"));
	EXPECT_EQ(1, sim_number("steps"));
}

TEST_HARNESS_MAIN
