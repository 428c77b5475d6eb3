// SPDX-License-Identifier: GPL-2.0-only
/* Every frame and every control of the Maxell's table, from sysfs. */
#include <sys/stat.h>

#include "lib/fixtures.h"
#include "lib/table.h"

#define MODEL		"maxell-mp-tw4011"
#define FRAME_COUNT	702

static bool is_polled(const struct row *row)
{
	return row_is(row, "get") && !starts_with(file_of(row), "controls/");
}

/* Whether the log has the row's frame, and beside it nothing but questions. */
static bool was_sent_alone(const struct row *row, const struct frame *frame, int count)
{
	bool found = false;

	for (; count; count--, frame++) {
		if (!strcmp(frame->bytes, row->frame))
			found |= !strcmp(frame->outcome, "done");
		else if (strcmp(frame->operation, "get") != 0)
			return false;
	}
	return found;
}

static bool use(const struct row *row)
{
	const char *file = file_of(row), *value;

	if (row_is(row, "get")) {
		value = get(file);
		/* The table names no values for a switch that can only be read. */
		if (starts_with(row->control, "auto_power_on_"))
			return !strcmp(value, sim_number(row->control) ? "on" : "off");
		return !strcmp(value, sim_get(row->control));
	}
	if (put(file, value_of(row)) || !becomes("pending", ""))
		return false;
	return strcmp(file, "power_state") != 0 || becomes(file, row->value);
}

TEST_F_TIMEOUT(display, sends_every_frame_byte_for_byte, 1800)
{
	const struct frame *log;
	const struct row *rows;
	int frames;

	ASSERT_EQ(FRAME_COUNT, table_load(MODEL, &rows));
	rig_start("power_state=on warmup=0 cooldown=0 light_noise=none");
	ASSERT_TRUE(becomes("filter_hours", "321"));
	frames = sim_log(&log);
	for (const struct row *row = rows; row < rows + FRAME_COUNT; row++) {
		if (!is_polled(row))
			continue;
		EXPECT_TRUE(was_sent_alone(row, log, frames))
			TH_LOG("%s get %s", row->control, row->value);
	}

	rig_quieten();
	for (const struct row *row = rows; row < rows + FRAME_COUNT; row++) {
		if (is_polled(row))
			continue;
		sim("clear");
		ASSERT_TRUE(use(row))
			TH_LOG("%s %s %s", row->control, row->operation, row->value);
		frames = sim_log(&log);
		ASSERT_TRUE(was_sent_alone(row, log, frames))
			TH_LOG("%s %s %s", row->control, row->operation, row->value);
	}
	EXPECT_STREQ("", get("last_error"));
}

static mode_t mode_of(const char *file)
{
	struct stat status;

	return stat(path_of(file), &status) ? 0 : status.st_mode;
}

TEST_F(lit, has_each_control_once_with_the_access_and_choices_of_the_table)
{
	const struct row *row, *end;
	int rows = table_load(MODEL, &row), controls = 0;

	for (end = row + rows; row < end; controls++) {
		const char *control = row->control, *file = file_of(row), *choices = "";
		bool readable = false, writable = false;

		for (; row < end && !strcmp(row->control, control); row++) {
			readable |= row_is(row, "get");
			writable |= !row_is(row, "get");
			if (row_is(row, "set"))
				choices = text("%s%s%s", choices, *choices ? " " : "", row->value);
		}
		if (!readable || !*choices || !strcmp(choices, "off on"))
			choices = "ENOENT";

		EXPECT_EQ((readable ? 0444U : 0) | (writable ? 0200U : 0), mode_of(file) & 0777)
			TH_LOG("%s", file);
		EXPECT_FALSE(mode_of(control) && mode_of(text("controls/%s", control)))
			TH_LOG("%s", file);
		EXPECT_STREQ(choices, get(text("%s_available", file)))
			TH_LOG("%s", file);
	}
	EXPECT_EQ(199, controls);
	EXPECT_EQ(0600U, mode_of("raw") & 0777);
}

TEST_HARNESS_MAIN
