// SPDX-License-Identifier: GPL-2.0-only
/*
 * The Planar monitor, which never answers. The display's firmware or configuration has chosen
 * $FRAMES (padded, as_printed or crc), $STARTUP_MS and $BAUD.
 */
#include "lib/fixtures.h"
#include "lib/table.h"

#define FRAME_COUNT	31
#define CRC_AT		15	/* in a frame's text, where each byte takes three characters */
#define CRC_LENGTH	5

static const char *format(void)
{
	return getenv("FRAMES") ?: "padded";
}

FIXTURE(monitor) {
};

FIXTURE_SETUP(monitor)
{
	rig_use(NULL);
	rig_start(text("power_state=on warmup=0 planar_frame=%s", format()));
}

FIXTURE_TEARDOWN(monitor)
{
	report_on_failure(_metadata);
}

/* Returns the one frame that the write caused, or what went wrong. */
static const char *frame_from(const struct row *row, const char *value)
{
	const struct frame *log;
	char *bytes;

	sim("clear");
	if (put(file_of(row), value) || !sim_reaches("frames>=1"))
		return "no frame";
	if (sim_log(&log) != 1 || strcmp(log->outcome, "done") != 0)
		return "not one frame that was obeyed";

	/* The simulator has checked a real CRC. The table has none. */
	bytes = strdup(log->bytes);
	if (!strcmp(format(), "crc"))
		memcpy(bytes + CRC_AT, "00 00", CRC_LENGTH);
	return bytes;
}

static const char *frame_in_table(const struct row *row, int level)
{
	const char *frame = strcmp(format(), "as_printed") ? row->frame : row->as_printed;
	const char *hole = strstr(frame, "VV");

	return hole ? text("%.*s%02X%s", (int)(hole - frame), frame, level, hole + 2) : frame;
}

TEST_F(monitor, sends_every_frame_byte_for_byte)
{
	const struct row *rows;
	int min, max;

	ASSERT_EQ(FRAME_COUNT, table_load("planar-pt3285pw", &rows));
	/* Backwards, so that power comes last. */
	for (int i = FRAME_COUNT - 1; i >= 0; i--) {
		const struct row *row = &rows[i];

		if (sscanf(row->value, "%d..%d", &min, &max) != 2) {
			EXPECT_STREQ(frame_in_table(row, 0), frame_from(row, value_of(row)));
			continue;
		}
		EXPECT_STREQ(text("%d %d", min, max), get(text("%s_range", file_of(row))));
		EXPECT_EQ(-ERANGE, put_number(file_of(row), max + 1));
		EXPECT_STREQ(frame_in_table(row, min), frame_from(row, text("%d", min)));
		EXPECT_STREQ(frame_in_table(row, max), frame_from(row, text("%d", max)));
	}
}

TEST_F(monitor, shows_the_last_value_sent_and_never_skips_a_write)
{
	EXPECT_TRUE(becomes("link", "write-only"));
	EXPECT_STREQ("unknown", get("power_state"));
	EXPECT_STREQ("ENODATA", get("volume"));
	EXPECT_EQ(-ENODATA, put("volume", "up"));
	EXPECT_STREQ("ENOENT", get("blank"));
	EXPECT_STREQ("ENOENT", get("fault"));
	EXPECT_EQ(0, sim_number("frames"));

	ASSERT_EQ(0, put("volume", "20"));
	ASSERT_EQ(0, put("volume", "20"));
	ASSERT_EQ(0, put("volume", "down 5"));
	EXPECT_STREQ("15", get("volume"));
	ASSERT_TRUE(sim_reaches("volume=15"));
	EXPECT_STREQ("volume=20 volume=20 volume=15", sim_commands());
}

TEST_F(monitor, takes_any_reply)
{
	static const char *const replies[] = { "ack", "nak", "echo" };

	for (size_t i = 0; i < ARRAY_SIZE(replies); i++) {
		sim("set planar_reply=%s", replies[i]);
		ASSERT_EQ(0, put_number("volume", i));
		ASSERT_TRUE(sim_reaches(text("volume=%zu", i)));
	}
	EXPECT_EQ(3, sim_number("frames"));
	EXPECT_STREQ("", get("last_error"));
}

TEST_F(monitor, is_left_alone_while_it_starts)
{
	long began = now_ms();

	sim("set power_state=off");
	ASSERT_EQ(0, put("power_state", "on"));
	ASSERT_EQ(0, put("input", "dvi"));
	ASSERT_TRUE(sim_reaches("input=dvi"));
	EXPECT_GE(now_ms() - began, to_number(getenv("STARTUP_MS") ?: "5000"));
	EXPECT_STREQ("power_state=on input=dvi", sim_commands());
}

TEST_F(monitor, has_its_gap_after_the_last_byte)
{
	long wire_ms = 31 * 10 * 1000 / to_number(getenv("BAUD") ?: "19200");
	long began = now_ms();

	for (int i = 0; i < 10; i++)
		ASSERT_EQ(0, put_number("volume", i));
	ASSERT_TRUE(sim_reaches("volume=9"));
	EXPECT_GE(now_ms() - began, 9 * (wire_ms + 40));
}

TEST_F(monitor, has_a_backlight_that_sends_only_the_newest_value)
{
	long sent;

	EXPECT_STREQ("100", get("backlight:max_brightness"));
	EXPECT_EQ(-EOPNOTSUPP, put("backlight:bl_power", "4"));

	sim("set brightness=7");
	for (int i = 1; i <= 200; i++)
		ASSERT_EQ(0, put_number("backlight:brightness", i / 2));
	sent = get_number("statistics/commands");
	ASSERT_TRUE(becomes("pending", ""));
	EXPECT_STREQ("100", get("backlight:actual_brightness"));
	EXPECT_TRUE(sim_reaches("brightness=100"));
	EXPECT_LE(get_number("statistics/commands"), sent + 1);
}

TEST_F(display, a_speed_that_the_uart_has_brings_no_complaint)
{
	rig_start("");
	EXPECT_FALSE(shell("dmesg | grep 'avdisp .* baud'"));
}

TEST_HARNESS_MAIN
