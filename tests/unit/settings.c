// SPDX-License-Identifier: GPL-2.0-only
/* Writing and reading settings that the display takes in one command. */
#include <kselftest_harness.h>

#include "rig.h"

TEST(a_write_returns_with_the_setting_in_force)
{
	rig_start_on("");
	EXPECT_EQ(0, rig_write("input", " HDMI2\n"));
	EXPECT_STREQ("hdmi2", sim_choice(rig.display, "input"));
	EXPECT_STREQ("hdmi2", rig_read("input"));
	EXPECT_STREQ("", rig_pending());
}

TEST(a_refusal_is_an_error_until_the_next_write)
{
	rig_start_on("");
	rig_sim("inject refuse on=set count=100");
	EXPECT_EQ(-EIO, rig_write("mute", "on"));
	EXPECT_STREQ("mute: refused by the display", rig.engine.error);
	EXPECT_STREQ("", rig_pending());

	rig_sim("calm");
	EXPECT_EQ(0, rig_write("mute", "on"));
	EXPECT_STREQ("", rig.engine.error);
}

TEST(a_refusal_because_of_the_remote_control_holds_the_setting)
{
	rig_start_on("");
	rig_sim("set power_state=off");
	EXPECT_EQ(0, rig_write("mute", "on"));
	EXPECT_STREQ("mute", rig_pending());

	rig_sim("remote power_state=on");
	rig_settle();
	EXPECT_EQ(1, rig_actual("mute"));
	EXPECT_EQ(0U, rig.errors);
}

TEST(silence_holds_the_setting)
{
	rig_start_on("");
	rig_sim("set silent=on");
	EXPECT_EQ(0, rig_write("mute", "on"));
	rig_run(1000 * SECONDS);
	EXPECT_STREQ("mute", rig_pending());

	rig_sim("set silent=off");
	rig_settle();
	EXPECT_EQ(1, rig_actual("mute"));
}

TEST(the_newest_held_value_wins)
{
	rig_start("maxell-mp-tw4011", NULL, "");
	rig_write("input", "hdmi1");
	rig_write("input", "video");
	rig_write("mute", "toggle");
	rig_write("mute", "toggle");
	rig_write("power_state", "on");
	rig_settle();
	EXPECT_STREQ("video", sim_choice(rig.display, "input"));
	EXPECT_EQ(2U, rig_counters()->sets);
}

TEST(a_bad_value_sends_nothing)
{
	rig_start_on("");
	EXPECT_EQ(-EINVAL, rig_write("input", "hdmi9"));
	EXPECT_EQ(-ERANGE, rig_write("brightness", "33"));
	EXPECT_EQ(-ERANGE, rig_write("volume", "-1"));
	EXPECT_FALSE(rig.busy);
	EXPECT_STREQ("", rig_pending());
}

TEST(each_kind_of_failure_is_tried_a_few_times_and_reported)
{
	static const char *const cases[][2] = {
		{ "ignore", "mute: acknowledged, but not carried out" },
		{ "nak", "mute: not understood by the display" },
		{ "lose_command", "mute: no answer" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		rig_start_on("");
		rig_sim("inject %s on=set count=100", cases[i][0]);
		rig_write("mute", "on");
		rig_settle();
		EXPECT_STREQ(cases[i][1], rig.engine.error);
		EXPECT_LE(rig_counters()->injected, 6U);
		EXPECT_STREQ("off", rig_read("mute"));
	}
}

TEST(a_nak_is_sent_again)
{
	rig_start_on("");
	rig_sim("inject nak on=set count=2");
	EXPECT_EQ(0, rig_write("mute", "on"));
	EXPECT_EQ(1, rig_actual("mute"));
}

TEST(a_toggle_happens_once_whatever_is_lost)
{
	rig_start_on("");
	rig_sim("inject lose_reply on=set");
	EXPECT_EQ(0, rig_write("blank", "toggle"));
	rig_settle();
	EXPECT_EQ(1, rig_actual("blank"));
}

TEST(side_effects_are_read_before_the_write_returns)
{
	rig_start_on("");
	rig_sim("set volume_hdmi1=11");
	ASSERT_EQ(0, rig_write("input", "hdmi1"));
	EXPECT_NE(0, rig_actual("brightness"));
	EXPECT_EQ(rig_actual("brightness"), strtol(rig_read("brightness"), NULL, 10));
	EXPECT_STREQ("11", rig_read("volume"));
}

TEST(a_control_is_read_from_the_display)
{
	rig_start_on("contrast=-3 language=ja");
	EXPECT_STREQ("-3", rig_read("contrast"));
	EXPECT_STREQ("ja", rig_read("language"));

	rig_sim("set power_state=off");
	EXPECT_STREQ("ENODATA", rig_read("contrast"));
}

TEST(a_late_reply_is_not_the_next_control)
{
	for (int ms = 500; ms < 1600; ms += 7) {
		rig_start_on("contrast=5 tint=-9");
		rig_sim("set late_by=%dms", ms);
		rig_sim("inject late_reply on=contrast");
		ASSERT_STREQ("5", rig_read("contrast"));
		for (int i = 0; i < 20; i++)
			ASSERT_STREQ("-9", rig_read("tint"));
		ASSERT_STREQ("on ", rig.powers);
	}
}

TEST(an_interrupted_write_stays_pending)
{
	struct avdisp_request request;

	rig_start_on("");
	ASSERT_EQ(-EINPROGRESS, rig_submit(&request, "mute", "on"));
	avdisp_engine_cancel(&rig.engine, &request);
	EXPECT_EQ(-EINTR, request.result);
	EXPECT_STREQ("mute", rig_pending());
	rig_settle();
	EXPECT_STREQ("on", rig_read("mute"));
}

/* As under a periodic signal. Returns -EINTR if it never ends. */
static int write_with_restarts(const char *name, const char *text)
{
	struct avdisp_request request;
	int result = -EINTR;

	for (int i = 0; i < 1000 && result == -EINTR; i++) {
		result = rig_submit(&request, name, text);
		if (result != -EINPROGRESS)
			break;
		rig_run(10 * AVDISP_MSEC);
		avdisp_engine_cancel(&rig.engine, &request);
		result = request.result;
	}
	return result;
}

TEST(a_restarted_write_carries_on)
{
	rig_start_on("");
	EXPECT_EQ(0, write_with_restarts("mute", "on"));
	EXPECT_EQ(0, write_with_restarts("power_state", "off"));
	EXPECT_EQ(2, rig_counters()->sets);
}

TEST_HARNESS_MAIN
