// SPDX-License-Identifier: GPL-2.0-only
/*
 * Displays with power-on-at-boot and without, alone and on a chain, in a guest that has not
 * loaded the module. The property acts once a boot, so each test carries on from the last.
 */
#include "lib/fixtures.h"

static const char *const rigs[] = { "maxell", "planar", "wall-left", "wall-3", NULL };

static const char *first_frame(void)
{
	const struct frame *frames;

	if (!sim_reaches("frames>=1") || !sim_log(&frames))
		return "none";
	return text("%s %s %s", frames->control, frames->operation, frames->value);
}

TEST_F(display, loading_the_module_sends_power_on_first)
{
	sim("set mains=off");
	rig_use("wall-3");
	sim("set silent=on");
	ASSERT_TRUE(shell("modprobe avdisp"));

	for (const char *const *name = rigs; *name; name++) {
		rig_use(*name);
		EXPECT_STREQ("power_state set on", first_frame());
	}
	EXPECT_FALSE(shell("dmesg | grep 'power-on has not been sent'"));
}

TEST_F(display, nothing_is_switched_without_the_property)
{
	for (int i = 0; i < 2; i++) {
		rig_use(i ? "wall-right" : "unasked");
		EXPECT_TRUE(becomes("power_state", "off"));
		EXPECT_STREQ("", get("pending"));
		EXPECT_STREQ("", sim_commands());
	}
}

TEST_F(display, a_write_only_display_comes_on)
{
	rig_use("planar");
	EXPECT_TRUE(sim_reaches("power_state=on"));
	EXPECT_STREQ("on", get("power_state"));
	EXPECT_STREQ("", get("pending"));
	EXPECT_STREQ("power_state=on", sim_commands());
}

TEST_F(display, the_request_is_held_until_mains_comes)
{
	ASSERT_EQ(0, put("hold_seconds", "0"));
	ASSERT_TRUE(becomes("link", "down"));
	EXPECT_STREQ("power_state", get("pending"));

	sim("set mains=on");
	EXPECT_TRUE(becomes("power_state", "on"));
	EXPECT_STREQ("", get("pending"));
	EXPECT_STREQ("", get("last_error"));
}

TEST_F(display, binding_again_switches_nothing)
{
	rig_start("");
	EXPECT_STREQ("power_state get -", first_frame());
	EXPECT_TRUE(becomes("power_state", "off"));
	EXPECT_STREQ("", sim_commands());
}

TEST_F(display, reloading_the_module_switches_nothing)
{
	for (const char *const *name = rigs; *name; name++) {
		rig_use(*name);
		rig_reset("");
	}
	ASSERT_TRUE(shell("rmmod avdisp && modprobe avdisp"));

	rig_use("maxell");
	EXPECT_STREQ("power_state get -", first_frame());
	EXPECT_TRUE(becomes("power_state", "off"));
	EXPECT_STREQ("", sim_commands());

	rig_use("wall-left");
	EXPECT_TRUE(becomes("power_state", "off"));
	EXPECT_STREQ("", sim_commands());

	rig_use("planar");
	EXPECT_STREQ("", get("pending"));
	EXPECT_STREQ("0", get("statistics/commands"));
}

TEST_F(display, resume_switches_nothing)
{
	ASSERT_EQ(0, put("poll_seconds", "0"));
	sim("clear");
	ASSERT_EQ(0, suspend_and_resume());
	ASSERT_TRUE(sim_reaches("frames>=1"));
	EXPECT_STREQ("", get("pending"));
	EXPECT_STREQ("off", get("power_state"));
	EXPECT_STREQ("", sim_commands());
}

TEST_HARNESS_MAIN
