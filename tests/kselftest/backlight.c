// SPDX-License-Identifier: GPL-2.0-only
/* A Maxell's backlight device. For every transport but PJLink. */
#include "lib/fixtures.h"

/* The backlight's value at which the projector's brightness is 0. */
#define MIDDLE		32
#define POWERDOWN	"4"

TEST_F(lit, covers_the_range_one_unit_a_step)
{
	EXPECT_STREQ("raw", get("backlight:type"));
	EXPECT_STREQ("64", get("backlight:max_brightness"));
	EXPECT_STREQ("32", get("backlight:actual_brightness"));
	EXPECT_TRUE(becomes("backlight:brightness", "32"));
	EXPECT_EQ(0, sim_number("frames"));

	sim("set brightness=-30");
	ASSERT_EQ(0, put("backlight:brightness", "0"));
	EXPECT_TRUE(becomes("backlight:actual_brightness", "0"));
	EXPECT_STREQ("-32", get("brightness"));
	EXPECT_EQ(-32, sim_number("brightness"));
}

/* A slider that is dragged from the middle to @last. */
TEST_F(lit, quick_writes_leave_no_backlog_and_no_overshoot)
{
	const int writes = 200, last = MIDDLE + 25;
	const struct frame *log;

	for (int i = writes - 1; i >= 0; i--)
		ASSERT_EQ(0, put_number("backlight:brightness", last - i / 8));
	ASSERT_TRUE(becomes("pending", ""));
	EXPECT_EQ(last, get_number("backlight:actual_brightness"));
	EXPECT_EQ(last, get_number("backlight:brightness"));
	EXPECT_EQ(last - MIDDLE, sim_number("brightness"));
	EXPECT_EQ(last - MIDDLE, sim_number("steps"));
	for (int i = sim_log(&log) - 1; i >= 0; i--)
		EXPECT_LE(log[i].level, last - MIDDLE);
}

TEST_F(lit, only_the_last_of_many_wild_writes_counts)
{
	long steps;

	for (int i = 0; i < 199; i++)
		ASSERT_EQ(0, put_number("backlight:brightness", i % 2 ? 64 : 0));
	ASSERT_EQ(0, put_number("backlight:brightness", MIDDLE + 3));
	steps = sim_number("steps");
	ASSERT_TRUE(becomes("pending", ""));
	EXPECT_EQ(3, sim_number("brightness"));
	EXPECT_EQ(MIDDLE + 3, get_number("backlight:brightness"));
	/* From wherever it was, and after one step that was already on its way. */
	EXPECT_LE(sim_number("steps") - steps, MIDDLE + 3 + 1);
}

TEST_F(lit, the_target_survives_readings_in_the_middle_of_a_ramp)
{
	ASSERT_EQ(0, put("backlight:brightness", "50"));
	ASSERT_TRUE(sim_reaches("brightness>=3"));
	/* This may have changed the level, so the driver reads it. */
	ASSERT_EQ(0, put("controls/av_mute", "off"));
	EXPECT_GE(get_number("brightness"), 3);
	while (*get("pending")) {
		ASSERT_STREQ("50", get("backlight:brightness"));
		pause_ms(50);
	}
	EXPECT_EQ(50 - MIDDLE, sim_number("brightness"));
}

TEST_F(lit, a_change_made_elsewhere_shows_with_a_uevent)
{
	int actual = watch("backlight:actual_brightness");

	uevents_listen();
	sim("remote brightness=-7");
	ASSERT_EQ(0, put("poll_seconds", "1"));
	EXPECT_TRUE(wakes_with(actual, "25"));
	EXPECT_TRUE(backlight_announces("ACTION=change"));
	EXPECT_TRUE(becomes("backlight:brightness", "25"));
	EXPECT_STREQ("", sim_commands());

	ASSERT_EQ(0, put("brightness", "-5"));
	EXPECT_TRUE(becomes("backlight:brightness", "27"));
}

static const char *source_of_change(const char *file, const char *value)
{
	if (!becomes(file, value) || !backlight_announces("ACTION=change"))
		return "(no uevent)";
	return uevent_value("SOURCE");
}

TEST_F(lit, only_a_change_at_the_display_is_a_hotkey)
{
	uevents_listen();
	ASSERT_EQ(0, put("brightness", "3"));
	EXPECT_STREQ("sysfs", source_of_change("backlight:brightness", "35"));
	ASSERT_TRUE(becomes("pending", ""));
	ASSERT_EQ(0, put("controls/brightness_reset", "1"));
	EXPECT_STREQ("sysfs", source_of_change("backlight:brightness", "32"));
	ASSERT_EQ(0, put("blank", "on"));
	EXPECT_STREQ("sysfs", source_of_change("backlight:bl_power", POWERDOWN));
	rig_quieten();

	sim("remote blank=off");
	ASSERT_EQ(0, put("poll_seconds", "1"));
	EXPECT_STREQ("hotkey", source_of_change("backlight:bl_power", "0"));
	rig_quieten();

	sim("remote brightness=-7");
	ASSERT_EQ(0, put("poll_seconds", "1"));
	EXPECT_STREQ("hotkey", source_of_change("backlight:brightness", "25"));
}

TEST_F(lit, a_cancelled_ramp_is_no_hotkey)
{
	uevents_listen();
	ASSERT_EQ(0, put("brightness", "32"));
	ASSERT_TRUE(sim_reaches("brightness>=2"));
	ASSERT_EQ(0, put("cancel", "brightness"));
	rig_quieten();
	ASSERT_TRUE(becomes("backlight:brightness", text("%ld", sim_number("brightness") + MIDDLE)));
	EXPECT_FALSE(uevent_within(0, devpath_of(path_of("backlight:")), "SOURCE=hotkey"));
}

TEST_F(display, the_first_reading_is_no_hotkey)
{
	rig_start("warmup=500ms brightness=9");
	ASSERT_TRUE(becomes("power_state", "off"));
	uevents_listen();
	ASSERT_EQ(0, put("power_state", "on"));
	EXPECT_STREQ("sysfs", source_of_change("backlight:brightness", "41"));
}

TEST_F(lit, bl_power_blanks_and_does_nothing_else)
{
	ASSERT_EQ(0, put("backlight:bl_power", POWERDOWN));
	ASSERT_TRUE(becomes("blank", "on"));
	ASSERT_EQ(0, put("backlight:bl_power", "0"));
	ASSERT_TRUE(becomes("blank", "off"));
	EXPECT_STREQ("blank=on blank=off", sim_commands());
}

TEST_F(lit, a_brightness_write_does_not_undo_blank)
{
	ASSERT_EQ(0, put("blank", "on"));
	ASSERT_EQ(0, put_number("backlight:brightness", MIDDLE + 1));
	ASSERT_TRUE(becomes("pending", ""));
	EXPECT_STREQ("blank=on brightness+", sim_commands());
}

TEST_F(display, in_standby_the_level_is_unknown_and_writes_are_held)
{
	rig_start("warmup=500ms");
	ASSERT_TRUE(becomes("power_state", "off"));
	EXPECT_STREQ("ENODATA", get("backlight:actual_brightness"));

	/* The placeholder in "brightness" must not become a request. */
	ASSERT_EQ(0, put("backlight:bl_power", POWERDOWN));
	EXPECT_STREQ("blank", get("pending"));

	ASSERT_EQ(0, put_number("backlight:brightness", MIDDLE - 4));
	EXPECT_STREQ("blank brightness", get("pending"));
	ASSERT_EQ(0, put("power_state", "on"));
	ASSERT_TRUE(becomes("pending", ""));
	EXPECT_EQ(-4, sim_number("brightness"));
}

TEST_HARNESS_MAIN
