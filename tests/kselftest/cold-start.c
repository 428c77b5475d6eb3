// SPDX-License-Identifier: GPL-2.0-only
/* The README's three writes, on Maxells that differ from our first guesses. Nothing is configured. */
#include "lib/fixtures.h"

FIXTURE(cold_start) {
};

FIXTURE_VARIANT(cold_start) {
	const char *settings;
	const char *brightness, *range;
};

FIXTURE_VARIANT_ADD(cold_start, minus_32_to_32) {
	"scale=-32..32", "-6", "-32 32"
};

FIXTURE_VARIANT_ADD(cold_start, 0_to_64) {
	"scale=0..64", "26", "0 64"
};

FIXTURE_VARIANT_ADD(cold_start, 0_to_100) {
	"scale=0..100", "40", "0 100"
};

FIXTURE_VARIANT_ADD(cold_start, 96_to_160) {
	"scale=96..160", "122", "96 160"
};

FIXTURE_VARIANT_ADD(cold_start, slow) {
	"reply_delay=800ms switch_delay=3s", "-6", "-32 32"
};

FIXTURE_VARIANT_ADD(cold_start, deaf_in_standby) {
	"standby_replies=deaf scale=96..160", "122", "96 160"
};

FIXTURE_VARIANT_ADD(cold_start, deaf_in_standby_and_no_acknowledgement) {
	"standby_replies=deaf_unacknowledged warmup_mode=silent", "-6", "-32 32"
};

FIXTURE_VARIANT_ADD(cold_start, echoing_adapter) {
	"echo=before", "-6", "-32 32"
};

FIXTURE_SETUP(cold_start)
{
	rig_use(NULL);
	rig_start(text("warmup=1500ms %s", variant->settings));
}

FIXTURE_TEARDOWN(cold_start)
{
	report_on_failure(_metadata);
}

/* As a boot script does, this writes before the driver has heard from the display. */
TEST_F(cold_start, ends_with_all_in_force)
{
	ASSERT_EQ(0, put("power_state", "on\n"));
	ASSERT_EQ(0, put("input", "hdmi1\n"));
	ASSERT_EQ(0, put("brightness", "40%\n"));
	ASSERT_TRUE(sim_reaches("input=hdmi1"));
	ASSERT_TRUE(becomes("pending", ""));

	EXPECT_STREQ("on", sim_get("power_state"));
	EXPECT_STREQ("hdmi1", sim_get("input"));
	EXPECT_STREQ(variant->brightness, sim_get("brightness"));
	EXPECT_STREQ("on", get("power_state"));
	EXPECT_STREQ("hdmi1", get("input"));
	EXPECT_STREQ(variant->brightness, get("brightness"));
	EXPECT_STREQ(variant->range, get("brightness_range"));
	EXPECT_STREQ("64", get("backlight:max_brightness"));
	EXPECT_STREQ("26", get("backlight:actual_brightness"));
	EXPECT_TRUE(becomes("backlight:brightness", "26"));
	EXPECT_STREQ("up", get("link"));
	EXPECT_STREQ("", get("last_error"));
}

TEST_HARNESS_MAIN
