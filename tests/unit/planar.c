// SPDX-License-Identifier: GPL-2.0-only
/* A display that never answers. */
#include <kselftest_harness.h>

#include "rig.h"

#define PLANAR	"planar-pt3285pw"

TEST(it_is_left_alone_and_reads_as_last_sent)
{
	rig_start(PLANAR, NULL, "power_state=on");
	rig_run(3600 * SECONDS);
	EXPECT_EQ(0U, rig_counters()->frames);
	EXPECT_STREQ("write-only", rig_link());
	EXPECT_STREQ("unknown", rig_read("power_state"));
	EXPECT_STREQ("ENODATA", rig_read("contrast"));

	EXPECT_EQ(0, rig_write("contrast", "80"));
	EXPECT_EQ(80, rig_actual("contrast"));
	EXPECT_STREQ("80", rig_read("contrast"));
}

TEST(whatever_it_answers_each_write_is_sent_once)
{
	static const char *const replies[] = { "silent", "ack", "nak", "echo" };

	for (size_t i = 0; i < ARRAY_SIZE(replies); i++) {
		rig_start(PLANAR, NULL, "power_state=on");
		rig_sim("set planar_reply=%s", replies[i]);
		for (int n = 0; n < 5; n++)
			ASSERT_EQ(0, rig_write("volume", "30"));
		rig_run(10 * SECONDS);
		EXPECT_EQ(5U, rig_counters()->frames);
	}
}

TEST(settings_wait_for_it_to_start)
{
	rig_start(PLANAR, NULL, "warmup=4s");
	ASSERT_EQ(0, rig_write("power_state", "on"));
	ASSERT_EQ(0, rig_write("brightness", "70"));
	ASSERT_EQ(0, rig_write("input", "dvi"));
	EXPECT_EQ(-EAGAIN, rig_write("auto_adjust", "1"));
	EXPECT_STREQ("input brightness", rig_pending());

	rig_settle();
	EXPECT_STREQ("dvi", sim_choice(rig.display, "input"));
	EXPECT_EQ(70, rig_actual("brightness"));
}

TEST(steps_and_toggles_start_from_the_last_value_sent)
{
	rig_start(PLANAR, NULL, "power_state=on");
	EXPECT_EQ(-ENODATA, rig_write("volume", "up"));
	EXPECT_EQ(-ENODATA, rig_write("mute", "toggle"));
	rig_write("volume", "98");
	rig_write("mute", "on");
	EXPECT_EQ(0, rig_write("volume", "up 5"));
	EXPECT_EQ(0, rig_write("mute", "toggle"));
	EXPECT_EQ(100, rig_actual("volume"));
	EXPECT_STREQ("off", sim_choice(rig.display, "mute"));
}

TEST(settings_are_held_while_the_port_is_gone)
{
	for (int told = 0; told < 2; told++) {
		rig_start(PLANAR, NULL, "power_state=on");
		rig.unplugged = true;
		EXPECT_EQ(0, rig_write("volume", "12"));
		EXPECT_EQ(-ENOLINK, rig_write("auto_adjust", "1"));
		rig_run(100 * SECONDS);
		EXPECT_STREQ("down", rig_link());
		EXPECT_STREQ("volume", rig_pending());
		EXPECT_LE(rig.engine.statistics.commands, 52U);

		rig.unplugged = false;
		if (told)
			rig_event(AVDISP_EVENT_PORT_UP);
		rig_settle();
		EXPECT_EQ(12, rig_actual("volume"));
		EXPECT_STREQ("write-only", rig_link());
	}
}

TEST(a_factory_reset_forgets_what_was_sent)
{
	rig_start(PLANAR, NULL, "power_state=on");
	rig_write("brightness", "70");
	EXPECT_EQ(0, rig_write("factory_reset", "1"));
	EXPECT_STREQ("ENODATA", rig_read("brightness"));
}

TEST_HARNESS_MAIN
