// SPDX-License-Identifier: GPL-2.0-only
/* A display of avdispd comes back by itself, with what was held for it. */
#include "lib/fixtures.h"

static void hold_settings(struct __test_metadata *_metadata)
{
	ASSERT_EQ(0, put("mute", "on"));
	ASSERT_TRUE(becomes("link", "down"));
	ASSERT_EQ(0, put("input", "hdmi2"));
	ASSERT_STREQ("input mute", get("pending"));
}

static void expect_them_applied(struct __test_metadata *_metadata)
{
	ASSERT_TRUE(becomes("pending", ""));
	EXPECT_STREQ("hdmi2", sim_get("input"));
	EXPECT_STREQ("on", sim_get("mute"));
	EXPECT_STREQ("up", get("link"));
	EXPECT_STREQ("", get("last_error"));
	/* Polling is still off, so this is the same device. */
	EXPECT_STREQ("0", get("poll_seconds"));
}

/* The USB adapter is pulled out; a network port refuses connections. */
TEST_F(lit, after_being_unplugged)
{
	sim("unplug");
	if (!strcmp(rig_fact("transport"), "serial")) {
		/* The daemon notices the missing adapter without being asked to send anything. */
		ASSERT_TRUE(becomes("link", "down"));
	}
	hold_settings(_metadata);
	sim("plug");
	expect_them_applied(_metadata);
}

TEST_F(lit, after_its_connection_was_cut)
{
	sim("drop");
	ASSERT_EQ(0, put("mute", "on"));
	ASSERT_EQ(0, put("input", "hdmi2"));
	expect_them_applied(_metadata);
}

TEST_HARNESS_MAIN
