// SPDX-License-Identifier: GPL-2.0-only
/* Absolute levels on a display that can only step. */
#include <kselftest_harness.h>

#include "rig.h"

/* 14 bytes at 19200 baud, and the gap */
#define STEP_TIME	(47292 * 1000ULL)

static int lowest, highest;

static void track_level(const struct sim_frame *frame)
{
	if (frame->operation != SIM_OP_GET) {
		lowest = min(lowest, frame->result);
		highest = max(highest, frame->result);
	}
}

static void start_tracking(const char *settings)
{
	rig_start_on(settings);
	avdisp_engine_set_poll_seconds(&rig.engine, rig.now, 0);
	rig.on_frame = track_level;
	lowest = INT_MAX;
	highest = INT_MIN;
}

TEST(a_ramp_returns_at_once_and_runs_at_the_speed_of_the_line)
{
	u64 start;

	start_tracking("volume=0");
	start = rig.now;
	ASSERT_EQ(0, rig_write("volume", "30"));
	EXPECT_EQ(start, rig.now);
	EXPECT_STREQ("volume", rig_pending());
	EXPECT_STREQ("0", rig_read("volume"));

	EXPECT_LT(rig_settle(), 33 * STEP_TIME);
	EXPECT_STREQ("30", rig_read("volume"));
	EXPECT_EQ(30U, rig_counters()->steps);
}

TEST(the_reset_is_a_short_cut_through_zero)
{
	start_tracking("brightness=-32");
	rig_write("brightness", "32");
	rig_settle();
	EXPECT_EQ(32, rig_actual("brightness"));
	EXPECT_LE(rig_counters()->frames, 38U);
}

TEST(a_reset_that_lands_elsewhere_is_not_used_again)
{
	start_tracking("brightness=-10 landing.brightness=-20");
	rig_write("brightness", "5");
	rig_settle();
	EXPECT_EQ(5, rig_actual("brightness"));

	for (int i = 0; i < 4; i++) {
		rig_write("brightness", i % 2 ? "30" : "-30");
		rig_settle();
	}
	EXPECT_EQ(1U, rig_counters()->actions);
}

TEST(a_lost_acknowledgement_causes_no_extra_step)
{
	static const char *const faults[] = {
		"lose_reply", "lose_command", "corrupt_reply", "late_reply", "double_reply", "nak",
	};

	for (size_t i = 0; i < ARRAY_SIZE(faults); i++) {
		for (int after = 0; after < 6; after++) {
			start_tracking("volume=10");
			rig_sim("inject %s on=step after=%d", faults[i], after);
			rig_write("volume", "16");
			rig_settle();
			RIG_CHECK(rig_counters()->steps == 6 && highest == 16, "%s after %d",
				  faults[i], after);
			EXPECT_STREQ("16", rig_read("volume"));
		}
	}
}

TEST(quick_writes_leave_no_backlog_and_no_overshoot)
{
	char text[8];

	start_tracking("volume=5");
	for (int i = 0; i < 200; i++) {
		scnprintf(text, sizeof(text), "%d", 5 + i / 10);
		ASSERT_EQ(0, rig_write("volume", text));
		rig_run(MS);
	}
	rig_settle();
	EXPECT_EQ(24, rig_actual("volume"));
	EXPECT_EQ(19U, rig_counters()->steps);
}

TEST(a_new_target_turns_the_ramp_round)
{
	int turned_at;

	start_tracking("volume=10");
	rig_write("volume", "48");
	rig_run(500 * MS);
	turned_at = rig_actual("volume");
	rig_write("volume", "12");
	rig_settle();
	EXPECT_EQ(12, rig_actual("volume"));
	EXPECT_LE(highest, turned_at + 1);
}

TEST(a_narrower_range_ends_the_ramp_with_a_report)
{
	static const char *const answers[] = { "at_limit=ack", "at_limit=refuse" };

	for (size_t i = 0; i < ARRAY_SIZE(answers); i++) {
		start_tracking(answers[i]);
		rig_sim("set range.contrast=-5..12");
		rig_write("contrast", "30000");
		rig_settle();
		EXPECT_STREQ("contrast: stops at 12", rig.engine.error);
		EXPECT_LE(rig_counters()->frames, 60U);
	}
}

TEST(the_remote_control_mid_ramp_is_corrected)
{
	start_tracking("volume=0");
	rig_write("volume", "20");
	rig_run(500 * MS);
	rig_sim("remote volume=2");
	rig_settle();
	EXPECT_EQ(20, rig_actual("volume"));
}

TEST(a_user_goes_ahead_of_a_ramp)
{
	static const char *const writes[][2] = {
		{ "mute", "on" }, { "auto_adjust", "1" }, { "contrast", "up" },
		{ "power_state", "off" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(writes); i++) {
		u64 steps;

		start_tracking("volume=0");
		rig_write("volume", "48");
		rig_run(300 * MS);
		steps = rig_counters()->steps;
		EXPECT_EQ(0, rig_write(writes[i][0], writes[i][1]));
		RIG_CHECK(rig_counters()->steps <= steps + 2, "%s waited", writes[i][0]);
	}
}

TEST(steps_wait_for_the_display_and_stop_at_the_range)
{
	start_tracking("volume=45");
	EXPECT_EQ(0, rig_write("volume", "down 3"));
	EXPECT_STREQ("42", rig_read("volume"));
	EXPECT_EQ(0, rig_write("volume", "up 1000"));
	EXPECT_STREQ("48", rig_read("volume"));
	EXPECT_STREQ("", rig.engine.error);

	/* The stop is known now, and is tried only once. */
	rig_sim("clear");
	EXPECT_EQ(0, rig_write("volume", "up 1000"));
	EXPECT_EQ(1U, rig_counters()->steps);
}

TEST(a_step_during_a_ramp_moves_its_target)
{
	start_tracking("volume=0");
	rig_write("volume", "20");
	EXPECT_EQ(0, rig_write("volume", "up 2"));
	rig_settle();
	EXPECT_EQ(22, rig_actual("volume"));
}

TEST(interrupted_steps_stop_and_are_read_back)
{
	struct avdisp_request request;
	char text[8];

	start_tracking("volume=0");
	ASSERT_EQ(-EINPROGRESS, rig_submit(&request, "volume", "up 40"));
	rig_run(500 * MS);
	avdisp_engine_cancel(&rig.engine, &request);
	rig_settle();
	EXPECT_LT(rig_actual("volume"), 15);
	scnprintf(text, sizeof(text), "%d", rig_actual("volume"));
	EXPECT_STREQ(text, rig_read("volume"));
}

TEST(a_reset_wins_over_an_older_ramp)
{
	start_tracking("");
	rig_write("contrast", "30");
	rig_run(300 * MS);
	EXPECT_EQ(0, rig_write("contrast_reset", "1"));
	rig_settle();
	EXPECT_EQ(0, rig_actual("contrast"));
}

TEST(absolute_levels_take_one_command)
{
	rig_start("maxell-mp-tw4011", &(struct avdisp_options){ .absolute_levels = true },
		  "power_state=on absolute_sets=accept");
	rig_settle();
	EXPECT_EQ(0, rig_write("brightness", "-20"));
	EXPECT_STREQ("-20", rig_read("brightness"));
	EXPECT_EQ(0U, rig_counters()->steps);
}

TEST(the_range_can_be_overridden)
{
	rig_start("maxell-mp-tw4011", &(struct avdisp_options){ .range = { 0, 64 } },
		  "power_state=on ranges=unsigned");
	EXPECT_EQ(-ERANGE, rig_write("brightness", "-1"));
	EXPECT_EQ(0, rig_write("brightness", "60"));
	rig_settle();
	EXPECT_EQ(60, rig_actual("brightness"));
}

TEST_HARNESS_MAIN
