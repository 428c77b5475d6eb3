// SPDX-License-Identifier: GPL-2.0-only
/* System suspend, with a Maxell. Nothing else may run meanwhile. */
#include "lib/fixtures.h"
#include "lib/trace.h"

/* The time spent in the driver's callbacks, or -1 if there were none. */
static long callback_ms(const char **line)
{
	double total = 0;
	int calls = 0;

	for (; *line; line++) {
		if (!strstr(*line, "avdisp"))
			continue;
		if (strstr(*line, "device_pm_callback_start")) {
			total -= strtod(*line, NULL);
			calls++;
		} else if (strstr(*line, "device_pm_callback_end")) {
			total += strtod(*line, NULL);
		}
	}
	return calls ? total * 1000 : -1;
}

TEST_F(lit, the_state_is_read_again)
{
	sim("set input=hdmi2 brightness=11");
	ASSERT_EQ(0, suspend_and_resume());
	EXPECT_TRUE(becomes("input", "hdmi2"));
	EXPECT_TRUE(becomes("brightness", "11"));

	rig_quieten();
	sim("set power_state=off");
	ASSERT_EQ(0, suspend_and_resume());
	EXPECT_TRUE(becomes("power_state", "off"));
	EXPECT_STREQ("", sim_commands());
}

TEST_F(lit, a_ramp_carries_on_and_a_waiting_action_tells_the_truth)
{
	pid_t writer;
	int result;

	sim("set range.contrast=0..100");
	ASSERT_EQ(0, put("controls/contrast", "60"));
	writer = start_waiter("controls/picture_memory_save", "1");
	ASSERT_TRUE(sim_reaches("contrast>=3"));
	ASSERT_EQ(0, suspend_and_resume());

	/* The freezer interrupts the writer, as a signal would. */
	result = join(writer);
	EXPECT_TRUE(!result || result == -EINTR);
	ASSERT_TRUE(becomes("pending", ""));
	EXPECT_EQ(60, sim_number("contrast"));
	EXPECT_EQ(60, sim_number("steps"));
	EXPECT_EQ(!result, sim_number("actions"));
}

TEST_F(display, a_silent_display_neither_aborts_nor_delays_it)
{
	/* Waiting for the answer to a command would take 5 s. */
	const long limit = 400;
	long took = LONG_MAX;

	/* A busy machine can spoil a try, but cannot make one look fast. */
	for (int try = 0; try < 10 && took >= limit; try++) {
		pid_t writer;

		rig_start("power_state=on");
		rig_quieten();
		trace_start("power:device_pm_callback_start power:device_pm_callback_end");
		sim("set silent=on");
		writer = start_waiter("mute", "on");
		ASSERT_EQ(0, suspend_and_resume());
		took = callback_ms(trace_stop());
		ASSERT_GE(took, 0);
		ASSERT_EQ(0, join(writer));
	}
	EXPECT_LT(took, limit);

	EXPECT_TRUE(becomes("link", "down"));
	ASSERT_EQ(0, suspend_and_resume());
	sim("set silent=off");
	EXPECT_TRUE(becomes("mute", "on"));
}

TEST_HARNESS_MAIN
