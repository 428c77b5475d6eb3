// SPDX-License-Identifier: GPL-2.0-only
/* A Maxell on a UART that answers slowly, not at all, or through an adapter that adds bytes. */
#include "lib/fixtures.h"

#define TRUE_VALUES	"power_state=on brightness=-7 volume=20"

static void expect_true_values(struct __test_metadata *_metadata)
{
	ASSERT_TRUE(becomes("power_state", "on"));
	ASSERT_TRUE(becomes("unread", ""));
	EXPECT_STREQ("computer1", get("input"));
	EXPECT_STREQ("-7", get("brightness"));
	EXPECT_STREQ("20", get("volume"));
	EXPECT_STREQ("off", get("mute"));
	EXPECT_STREQ("off", get("blank"));
	EXPECT_STREQ("none", get("fault"));
	EXPECT_STREQ("1234", get("light_hours"));
	EXPECT_STREQ("321", get("filter_hours"));
	EXPECT_STREQ("", get("unanswered"));
}

TEST_F(display, a_late_reply_is_no_other_controls_value)
{
	rig_start(TRUE_VALUES " reply_delay=300ms,300ms,300ms,1s,1s");
	ASSERT_EQ(0, put("poll_seconds", "0"));
	expect_true_values(_metadata);
}

TEST_F(lit, a_slow_change_of_input_is_sent_once_and_succeeds)
{
	/* The switch takes longer than the timeout of a get. */
	sim("set switch_delay=6s");
	ASSERT_EQ(0, put("input", "hdmi1"));
	EXPECT_STREQ("hdmi1", get("input"));
	EXPECT_STREQ("input=hdmi1", sim_commands());
	EXPECT_STREQ("", get("pending"));
}

TEST_F(lit, reply_seconds_makes_room_for_a_slower_unit)
{
	int seconds = watch("reply_seconds");

	EXPECT_EQ(-ERANGE, put("reply_seconds", "0"));
	EXPECT_EQ(-ERANGE, put("reply_seconds", "61"));
	EXPECT_EQ(-ERANGE, put("reply_seconds", "99999999999"));
	EXPECT_EQ(-EINVAL, put("reply_seconds", "-1"));
	EXPECT_EQ(-EINVAL, put("reply_seconds", "1.5"));
	EXPECT_EQ(-EINVAL, put("reply_seconds", "\n"));
	EXPECT_STREQ("5", get("reply_seconds"));

	ASSERT_EQ(0, put("reply_seconds", "60\n"));
	EXPECT_TRUE(wakes_with(seconds, "60"));
	sim("set late_by=6s");
	sim("inject late_reply on=step");
	EXPECT_EQ(0, put("controls/focus", "up"));
	EXPECT_EQ(1, sim_number("injected"));
	EXPECT_EQ(1, sim_number("steps"));
	EXPECT_STREQ("", get("last_error"));
}

TEST_F(lit, unanswered_tells_silence_from_a_refusal)
{
	sim("inject refuse on=tint count=100");
	EXPECT_STREQ("ENODATA", get("controls/tint"));
	EXPECT_STREQ("", get("unanswered"));

	sim("calm");
	sim("inject lose_reply on=contrast count=100");
	ASSERT_EQ(0, put("reply_seconds", "1"));
	EXPECT_STREQ("ENODATA", get("controls/contrast"));
	EXPECT_STREQ("contrast", get("unanswered"));
	EXPECT_EQ(-EACCES, put("unanswered", "\n"));

	sim("calm");
	ASSERT_EQ(0, put("reply_seconds", "5"));
	EXPECT_TRUE(becomes("controls/contrast", "0"));
	EXPECT_STREQ("", get("unanswered"));
}

TEST_F(display, unread_names_what_has_not_been_asked_yet)
{
	rig_reset(TRUE_VALUES);
	sim("inject lose_reply on=volume count=100");
	rig_attach("");
	rig_wait_for_replies();
	ASSERT_TRUE(sim_reaches("injected>=1"));
	EXPECT_TRUE(strstr(get("unread"), "volume"));
	EXPECT_FALSE(strstr(get("unread"), "input"));
	EXPECT_STREQ("ENODATA", get("volume"));
	EXPECT_EQ(-EACCES, put("unread", "\n"));

	sim("calm");
	rig_time_out();
	expect_true_values(_metadata);
}

FIXTURE(adapter) {
};

FIXTURE_VARIANT(adapter) {
	const char *settings;
};

FIXTURE_VARIANT_ADD(adapter, echo_before_the_reply) {
	"echo=before"
};

FIXTURE_VARIANT_ADD(adapter, echo_after_the_reply) {
	"echo=after"
};

FIXTURE_VARIANT_ADD(adapter, line_end_after_the_reply) {
	"reply_suffix=0D0A"
};

FIXTURE_SETUP(adapter)
{
	rig_use(NULL);
	rig_start(text(TRUE_VALUES " %s", variant->settings));
}

FIXTURE_TEARDOWN(adapter)
{
	report_on_failure(_metadata);
}

TEST_F(adapter, is_seen_through)
{
	expect_true_values(_metadata);
	ASSERT_EQ(0, put("mute", "on"));
	ASSERT_EQ(0, put("volume", "up 2"));
	EXPECT_STREQ("on", get("mute"));
	EXPECT_STREQ("22", get("volume"));
	EXPECT_STREQ("mute=on volume+ volume+", sim_commands());
}

TEST_HARNESS_MAIN
