// SPDX-License-Identifier: GPL-2.0-only
/* Polling, poll(2) and uevents. For every transport. */
#include "lib/fixtures.h"

TEST_F(display, arrival_and_removal_are_announced)
{
	const char *label = text("AVDISP_LABEL=%s", rig.name), *path;

	rig_reset("");
	uevents_listen();
	rig_attach("");
	path = get("path");
	ASSERT_TRUE(uevent_within(PATIENCE, label, "ACTION=add"));
	EXPECT_STREQ("avdisp", uevent_value("SUBSYSTEM"));
	EXPECT_STREQ(rig_fact("model"), uevent_value("AVDISP_MODEL"));
	EXPECT_STREQ(rig_fact("transport"), uevent_value("AVDISP_TRANSPORT"));
	EXPECT_STREQ(path, uevent_value("AVDISP_PATH"));

	rig_detach();
	ASSERT_TRUE(uevent_within(PATIENCE, label, "ACTION=remove"));
	EXPECT_STREQ(path, uevent_value("AVDISP_PATH"));
}

TEST_F(lit, polling_notices_the_remote_control)
{
	int input = watch("input"), mute = watch("mute"), fault = watch("fault");
	int power = watch("power_state");

	uevents_listen();
	sim("remote input=hdmi1 mute=on");
	sim("set fault=2");
	ASSERT_EQ(0, put("poll_seconds", "1"));
	EXPECT_TRUE(wakes_with(input, HDMI1));
	EXPECT_TRUE(wakes_with(mute, "on"));
	EXPECT_TRUE(wakes_with(fault, "fan"));
	EXPECT_FALSE(is_woken(power));

	ASSERT_TRUE(display_announces("AVDISP_FAULT=fan"));
	EXPECT_STREQ("change", uevent_value("ACTION"));
	EXPECT_STREQ("on", uevent_value("AVDISP_POWER_STATE"));
	EXPECT_STREQ(HDMI1, uevent_value("AVDISP_INPUT"));
	EXPECT_STREQ("up", uevent_value("AVDISP_LINK"));
	EXPECT_STREQ("", uevent_value("AVDISP_ERROR"));
	EXPECT_STREQ(rig.name, uevent_value("AVDISP_LABEL"));
	EXPECT_STREQ(rig_fact("model"), uevent_value("AVDISP_MODEL"));

	sim("set cooldown=0");
	sim("remote power_state=off");
	EXPECT_TRUE(wakes_with(power, "off"));
	EXPECT_TRUE(display_announces("AVDISP_POWER_STATE=off"));
}

TEST_F(lit, polls_without_news_wake_nobody)
{
	int files[] = { watch("power_state"), watch("input"), watch("link"), watch("pending") };

	uevents_listen();
	ASSERT_EQ(0, put("poll_seconds", "1"));
	ASSERT_TRUE(sim_reaches("gets>=12"));
	for (size_t i = 0; i < ARRAY_SIZE(files); i++)
		EXPECT_FALSE(is_woken(files[i]));
	EXPECT_FALSE(uevent_within(0, devpath_of(rig.directory), "ACTION=*"));

	rig_quieten();
	pause_ms(1500);
	EXPECT_EQ(0, sim_number("frames"));
}

TEST_F(lit, a_lost_link_and_what_is_held_for_it_are_announced)
{
	int link = watch("link"), pending = watch("pending"), input = watch("input");

	uevents_listen();
	sim("set mains=off");
	ASSERT_EQ(0, put("blank", "on"));
	EXPECT_TRUE(wakes_with(pending, "blank"));
	EXPECT_TRUE(wakes_with(link, "down"));
	EXPECT_TRUE(wakes_with(input, "ENODATA"));
	ASSERT_TRUE(display_announces("AVDISP_LINK=down"));
	EXPECT_STREQ("", uevent_value("AVDISP_INPUT"));
	EXPECT_STREQ("", uevent_value("AVDISP_FAULT"));

	sim("set mains=on power_state=on");
	EXPECT_TRUE(wakes_with(link, "up"));
	EXPECT_TRUE(wakes_with(pending, ""));
	EXPECT_TRUE(display_announces("AVDISP_LINK=up"));
}

TEST_F(lit, errors_and_the_files_in_controls_wake_their_readers)
{
	int error = watch("last_error"), freeze = watch("controls/freeze");
	int hold = watch("hold_seconds"), poll = watch("poll_seconds");

	sim("inject refuse on=set count=100");
	EXPECT_EQ(-EIO, put("controls/freeze", "on"));
	EXPECT_TRUE(wakes_with(error, get("last_error")));

	sim("calm");
	EXPECT_EQ(0, put("controls/freeze", "on"));
	EXPECT_TRUE(wakes_with(error, ""));
	EXPECT_TRUE(wakes_with(freeze, "on"));

	EXPECT_EQ(0, put("hold_seconds", "7"));
	EXPECT_TRUE(wakes_with(hold, "7"));
	EXPECT_EQ(0, put("poll_seconds", "8"));
	EXPECT_TRUE(wakes_with(poll, "8"));
}

TEST_HARNESS_MAIN
