// SPDX-License-Identifier: GPL-2.0-only
/* The file "ranges" of a Maxell, in which a user states what the driver would guess. */
#include <sys/stat.h>

#include "lib/fixtures.h"

#define STATED	"brightness=-10..10 contrast=-20..20"

TEST_F(lit, a_stated_range_beats_the_guess_until_it_is_taken_back)
{
	int ranges = watch("ranges"), range = watch("brightness_range");

	EXPECT_STREQ("", get("ranges"));
	ASSERT_EQ(0, put("ranges", "brightness=-2..6\n"));
	EXPECT_TRUE(wakes_with(ranges, "brightness=-2..6"));
	EXPECT_TRUE(wakes_with(range, "-2 6"));
	EXPECT_STREQ("64", get("backlight:max_brightness"));
	EXPECT_STREQ("16", get("backlight:actual_brightness"));
	EXPECT_TRUE(becomes("backlight:brightness", "16"));
	EXPECT_EQ(-ERANGE, put("brightness", "7"));
	EXPECT_STREQ("", sim_commands());

	ASSERT_EQ(0, put("brightness", "50%"));
	ASSERT_TRUE(becomes("pending", ""));
	EXPECT_EQ(2, sim_number("brightness"));
	ASSERT_EQ(0, put("brightness", "up 20"));
	EXPECT_EQ(6, sim_number("brightness"));
	EXPECT_EQ(6, sim_number("steps"));

	ASSERT_EQ(0, put("ranges", "\n"));
	EXPECT_TRUE(wakes_with(ranges, ""));
	EXPECT_TRUE(wakes_with(range, "-32 32"));
	EXPECT_TRUE(becomes("backlight:brightness", "38"));
}

TEST_F(lit, a_range_file_is_there_while_its_range_is_stated)
{
	struct stat status;
	int range;

	/* Permissions that udev has set must outlast a change of ranges. */
	ASSERT_EQ(0, chmod(path_of("controls/contrast"), 0664));
	EXPECT_STREQ("ENOENT", get("controls/contrast_range"));

	ASSERT_EQ(0, put("ranges", "tint=0..9,contrast=-20..20"));
	EXPECT_STREQ("contrast=-20..20 tint=0..9", get("ranges"));
	EXPECT_STREQ("-20 20", get("controls/contrast_range"));
	EXPECT_STREQ("0 9", get("controls/tint_range"));
	ASSERT_EQ(0, put("controls/contrast", "60%"));
	ASSERT_TRUE(becomes("pending", ""));
	EXPECT_EQ(4, sim_number("contrast"));

	range = watch("controls/contrast_range");
	ASSERT_EQ(0, put("ranges", "contrast=-5..5"));
	EXPECT_TRUE(wakes_with(range, "-5 5"));
	EXPECT_STREQ("ENOENT", get("controls/tint_range"));

	ASSERT_EQ(0, put("ranges", "\n"));
	EXPECT_TRUE(wakes_with(range, "ENODEV"));
	EXPECT_STREQ("ENOENT", get("controls/contrast_range"));
	EXPECT_EQ(-EINVAL, put("controls/contrast", "60%"));
	ASSERT_EQ(0, stat(path_of("controls/contrast"), &status));
	EXPECT_EQ(0664U, status.st_mode & 0777);

	/* The next test unbinds the driver with this file in place. */
	ASSERT_EQ(0, put("ranges", "contrast=0..1"));
	EXPECT_STREQ("0 1", get("controls/contrast_range"));
}

TEST_F(lit, a_bad_list_changes_nothing)
{
	const char *const cases[] = {
		"brightness", "brightness=", "brightness=5", "brightness=5..", "=0..5", "0..5",
		"brightness=5..5", "brightness=5..-5", "brightness=0...5", "brightness=0..5%",
		"brightness=0..32768", "brightness=-32769..0", "brightness=0..99999999999",
		"lustre=0..5", "input=0..5", "focus=0..5", "tint=0..5 lustre=0..5",
		"brightness=0..5\xff", text("brightness=0..%04000d", 5),
	};

	ASSERT_EQ(0, put("ranges", STATED));
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		EXPECT_EQ(-EINVAL, put("ranges", cases[i]))
			TH_LOG("%.40s", cases[i]);
	}
	EXPECT_STREQ(STATED, get("ranges"));
	EXPECT_STREQ("-10 10", get("brightness_range"));
	EXPECT_STREQ("-20 20", get("controls/contrast_range"));
	EXPECT_STREQ("ENOENT", get("controls/tint_range"));
	EXPECT_EQ(0, sim_number("frames"));
}

TEST_F(display, what_is_held_follows_the_range_of_its_own_time)
{
	rig_start("warmup=0");
	ASSERT_TRUE(becomes("power_state", "off"));
	ASSERT_EQ(0, put("brightness", "75%"));
	ASSERT_EQ(0, put("controls/contrast", "21"));
	ASSERT_EQ(0, put("ranges", STATED));

	ASSERT_EQ(0, put("power_state", "on"));
	ASSERT_TRUE(becomes("pending", ""));
	EXPECT_EQ(5, sim_number("brightness"));
	EXPECT_EQ(0, sim_number("contrast"));
	EXPECT_STREQ("contrast: 21 is outside the range -20..20", get("last_error"));
}

TEST_HARNESS_MAIN
