// SPDX-License-Identifier: GPL-2.0-only
/* Power, and the settings that are held until there is some. For every transport. */
#include "lib/fixtures.h"

static int write_the_three_settings(void)
{
	return put("power_state", "on\n") ?: put("input", "hdmi1\n") ?:
	       rig.pjlink ? put("mute", "on\n") : put("brightness", "-10\n");
}

FIXTURE(cold_start) {
};

FIXTURE_VARIANT(cold_start) {
	const char *settings;
};

/* The simulator's default noise has 06, 15, 1C and 1D in it. Noise given here is a whole reply. */
FIXTURE_VARIANT_ADD(cold_start, refusing) {
	"warmup_mode=refuse pjlink_warmup=refuse"
};

FIXTURE_VARIANT_ADD(cold_start, silent) {
	"warmup_mode=silent pjlink_warmup=silent"
};

FIXTURE_VARIANT_ADD(cold_start, reading_on) {
	"warmup_mode=on pjlink_warmup=on"
};

FIXTURE_VARIANT_ADD(cold_start, reading_off) {
	"warmup_mode=off pjlink_warmup=off"
};

FIXTURE_VARIANT_ADD(cold_start, reading_off_then_on_with_noise_on_the_ack) {
	"warmup_mode=off pjlink_warmup=off warmup_off_for=1200ms noise_delay=0"
};

FIXTURE_VARIANT_ADD(cold_start, silent_with_noise_like_readings) {
	"warmup_mode=silent power_noise=1D0100 noise_delay=1200ms light_noise=1D0000"
};

FIXTURE_VARIANT_ADD(cold_start, silent_in_standby_with_noise_like_answers) {
	"standby_replies=silent warmup_mode=silent power_noise=06 noise_delay=1200ms light_noise=15"
};

FIXTURE_SETUP(cold_start)
{
	rig_use(NULL);
	rig_start(text("warmup=2500ms %s", variant->settings));
}

FIXTURE_TEARDOWN(cold_start)
{
	report_on_failure(_metadata);
}

TEST_F(cold_start, ends_with_all_in_force)
{
	ASSERT_TRUE(becomes("power_state", "off"));
	ASSERT_EQ(0, write_the_three_settings());
	ASSERT_TRUE(becomes("pending", ""));

	EXPECT_STREQ("on", sim_get("power_state"));
	EXPECT_STREQ("hdmi1", sim_get("input"));
	EXPECT_STREQ(PJLINK_OR("on", "-10"), sim_get(PJLINK_OR("mute", "brightness")));
	EXPECT_STREQ("on", get("power_state"));
	EXPECT_STREQ(HDMI1, get("input"));
	EXPECT_STREQ(PJLINK_OR("on", "-10"), get(PJLINK_OR("mute", "brightness")));
	EXPECT_STREQ("up", get("link"));
	EXPECT_STREQ("", get("last_error"));
}

TEST_F(display, no_write_waits_for_the_warm_up)
{
	long took = LONG_MAX;

	/* A busy machine can spoil a try, but cannot make one look fast. */
	for (int try = 0; try < 10 && took >= 1000; try++) {
		rig_start("warmup=3600s warmup_mode=silent");
		ASSERT_TRUE(becomes("power_state", "off"));
		took = now_ms();
		ASSERT_EQ(0, write_the_three_settings());
		took = now_ms() - took;
	}
	EXPECT_LT(took, 1000);
	EXPECT_TRUE(becomes("power_state", "warming"));
	EXPECT_STREQ(PJLINK_OR("input mute", "input brightness"), get("pending"));
	EXPECT_EQ(-EAGAIN, put(BLIND_LEVEL, "up"));
}

TEST_F(display, an_absent_display_binds_and_holds_settings_in_order)
{
	rig_start("mains=off warmup=500ms");
	ASSERT_TRUE(becomes("link", "down"));
	EXPECT_STREQ("unknown", get("power_state"));
	EXPECT_STREQ("ENODATA", get("input"));
	EXPECT_STREQ("ENODATA", get("controls/freeze"));
	EXPECT_EQ(-ENOLINK, put(BLIND_LEVEL, "up"));

	ASSERT_EQ(0, put("controls/freeze", "on"));
	ASSERT_EQ(0, put("input", "video"));
	ASSERT_EQ(0, put("mute", "on"));
	ASSERT_EQ(0, put("input", "hdmi2"));
	ASSERT_EQ(0, put("power_state", "on"));
	EXPECT_STREQ("power_state input freeze mute", get("pending"));
	EXPECT_STREQ("ENODATA", get("input"));

	sim("set mains=on");
	ASSERT_TRUE(becomes("pending", ""));
	EXPECT_STREQ(PJLINK_OR("POWR=1 INPT=33 FREZ=1 AVMT=21",
			       "power_state=on input=hdmi2 freeze=on mute=on"), sim_commands());
}

TEST_F(display, only_the_power_request_expires)
{
	rig_start("mains=off warmup=500ms");
	ASSERT_TRUE(becomes("link", "down"));
	ASSERT_EQ(0, put("hold_seconds", "1"));
	ASSERT_EQ(0, put("poll_seconds", "1"));
	uevents_listen();
	ASSERT_EQ(0, put("power_state", "on"));
	ASSERT_EQ(0, put("input", "hdmi1"));

	ASSERT_TRUE(display_announces("AVDISP_ERROR=power_state: *"));
	EXPECT_STREQ(uevent_value("AVDISP_ERROR"), get("last_error"));
	EXPECT_STREQ("input", get("pending"));

	sim("set mains=on");
	ASSERT_TRUE(becomes("power_state", "off"));
	EXPECT_STREQ("", sim_commands());

	sim("remote power_state=on");
	ASSERT_TRUE(becomes("pending", ""));
	EXPECT_STREQ("hdmi1", sim_get("input"));
}

TEST_F(display, hold_seconds_0_is_for_ever)
{
	rig_start("mains=off");
	ASSERT_TRUE(becomes("link", "down"));
	ASSERT_EQ(0, put("hold_seconds", "0"));
	ASSERT_EQ(0, put("power_state", "on"));
	pause_ms(1500);
	EXPECT_STREQ("power_state", get("pending"));
	EXPECT_STREQ("", get("last_error"));

	/* A new limit applies to the request that is already held. */
	ASSERT_EQ(0, put("hold_seconds", "1"));
	EXPECT_TRUE(becomes("pending", ""));
}

TEST_F(lit, power_on_waits_for_the_cool_down)
{
	sim("set cooldown=3600s warmup=500ms");
	ASSERT_EQ(0, put("power_state", "off"));
	ASSERT_TRUE(becomes("power_state", "cooling"));
	EXPECT_STREQ("", get("pending"));

	ASSERT_EQ(0, put("power_state", "on"));
	EXPECT_STREQ("power_state", get("pending"));
	sim("set cooldown=0");
	EXPECT_TRUE(becomes("power_state", "on"));
	EXPECT_STREQ(PJLINK_OR("POWR=0 POWR=1", "power_state=off power_state=on"), sim_commands());
}

TEST_F(lit, standby_shows_the_last_report_and_not_the_wish)
{
	sim("set cooldown=0");
	ASSERT_EQ(0, put("power_state", "toggle"));
	ASSERT_TRUE(becomes("power_state", "off"));

	ASSERT_EQ(0, put("input", "hdmi1"));
	EXPECT_STREQ("input", get("pending"));
	EXPECT_STREQ(COMPUTER1, get("input"));
	EXPECT_STREQ("ENODATA", get("controls/freeze"));
	EXPECT_EQ(-EAGAIN, put(BLIND_LEVEL, "up"));
}

TEST_F(display, attaching_and_detaching_only_ask)
{
	rig_start("power_state=on");
	ASSERT_TRUE(becomes("filter_hours", "321"));
	rig_detach();
	EXPECT_STREQ("", sim_commands());
	EXPECT_GT(sim_number("gets"), 0);
}

TEST_HARNESS_MAIN
