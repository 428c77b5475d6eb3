// SPDX-License-Identifier: GPL-2.0-only
/* What is never held and never repeated: actions, blind steps and raw commands. */
#include <kselftest_harness.h>

#include "rig.h"

TEST(they_are_not_held)
{
	static const char *const writes[][2] = {
		{ "auto_adjust", "1" }, { "focus", "up" }, { "volume", "down" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(writes); i++) {
		rig_start("maxell-mp-tw4011", NULL, "");
		rig_settle();
		EXPECT_EQ(-EAGAIN, rig_write(writes[i][0], writes[i][1]));

		rig_sim("set silent=on");
		rig_run(20 * SECONDS);
		EXPECT_EQ(-ENOLINK, rig_write(writes[i][0], writes[i][1]));

		rig_sim("set silent=off power_state=on");
		rig_run(20 * SECONDS);
		EXPECT_STREQ("", rig.commands);
	}
}

TEST(an_unclear_action_is_reported_and_not_repeated)
{
	static const char *const faults[] = { "lose_reply", "corrupt_reply" };

	for (size_t i = 0; i < ARRAY_SIZE(faults); i++) {
		rig_start_on("");
		rig_sim("inject %s on=action", faults[i]);
		EXPECT_EQ(-ETIMEDOUT, rig_write("auto_adjust", "1"));
		EXPECT_STREQ("auto_adjust: no clear answer; it may have been carried out",
			     rig.engine.error);
		rig_run(30 * SECONDS);
		EXPECT_EQ(1U, rig_counters()->actions);
	}
}

TEST(an_action_that_was_not_understood_is_sent_again)
{
	rig_start_on("");
	rig_sim("inject nak on=action count=2");
	EXPECT_EQ(0, rig_write("auto_adjust", "1"));
	EXPECT_EQ(1U, rig_counters()->actions);
}

TEST(a_refused_action_fails)
{
	rig_start_on("");
	rig_sim("inject refuse on=action");
	EXPECT_EQ(-EIO, rig_write("auto_adjust", "1"));
	EXPECT_EQ(0U, rig_counters()->actions);
}

TEST(focus_steps_blindly)
{
	rig_start_on("");
	EXPECT_EQ(-EINVAL, rig_write("focus", "3"));
	EXPECT_EQ(0, rig_write("focus", "down 7"));
	EXPECT_EQ(7U, rig_counters()->steps);
}

TEST(a_memory_is_saved_after_the_ramps_before_it)
{
	rig_start_on("");
	rig_write("contrast", "20");
	EXPECT_EQ(0, rig_write("picture_memory_save", "2"));
	EXPECT_EQ(20, rig_actual("contrast"));
}

TEST(resetting_the_filter_hours_shows_at_once)
{
	rig_start_on("");
	EXPECT_STREQ("321", rig_read("filter_hours"));
	EXPECT_EQ(0, rig_write("filter_hours_reset", "1"));
	EXPECT_STREQ("0", rig_read("filter_hours"));
}

TEST(a_raw_command_answers_and_refreshes_the_cache)
{
	rig_start_on("brightness=-2");
	EXPECT_STREQ("65534", rig_raw("get 0x2003"));
	EXPECT_STREQ("0", rig_raw("increment 0x2003"));
	EXPECT_STREQ("-1", rig_read("brightness"));
}

TEST_HARNESS_MAIN
