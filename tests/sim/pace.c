// SPDX-License-Identifier: GPL-2.0-only
/* Displays that take their time, or hear little in standby. */
#include <kselftest_harness.h>
#include <sys/param.h>

#include "rig.h"

#define NO_WIRE		"baud=0 power_state=on "

/* The milliseconds until @frame is answered. */
static uint64_t time_to_answer(const char *frame)
{
	uint64_t sent = rig.now;

	feed(frame);
	return *hear(20 * SIM_SECOND) ? (rig.replied_at - sent) / SIM_MS : SIM_NEVER;
}

TEST(a_list_of_delays_is_played_in_turn)
{
	static const uint64_t turns[] = { 300, 0, 1000, 300, 0 };

	start(&sim_serial, NO_WIRE "reply_delay=300ms,0,1s");
	for (size_t i = 0; i < ARRAY_SIZE(turns); i++)
		EXPECT_EQ(turns[i], time_to_answer(GET_POWER));
	EXPECT_STREQ("300ms,0,1s", value("reply_delay"));
}

TEST(a_span_is_drawn_from_the_seed)
{
	uint64_t shortest = SIM_NEVER, longest = 0, first;

	start(&sim_serial, NO_WIRE "reply_delay=1s..5s seed=7");
	first = time_to_answer(GET_POWER);
	for (int i = 0; i < 200; i++) {
		uint64_t time = time_to_answer(GET_POWER);

		shortest = MIN(shortest, time);
		longest = MAX(longest, time);
	}
	EXPECT_TRUE(shortest >= 1000 && shortest < 1500);
	EXPECT_TRUE(longest > 4500 && longest <= 5000);
	command("set seed=7");
	EXPECT_EQ(first, time_to_answer(GET_POWER));
}

TEST(only_sets_of_power_and_input_take_the_switch_delay)
{
	start(&sim_serial, NO_WIRE "reply_delay=1s light_noise=none");
	EXPECT_EQ(1000, time_to_answer(HDMI1));
	command("set switch_delay=9s");
	EXPECT_EQ(9000, time_to_answer(HDMI1));
	EXPECT_EQ(1000, time_to_answer(GET_POWER));
	EXPECT_EQ(1000, time_to_answer(BRIGHTER));
	EXPECT_EQ(9000, time_to_answer(POWER_OFF));

	start(&sim_pjlink, "power_state=on switch_delay=9s");
	hear(0);
	EXPECT_STREQ("%1POWR=1\r", ask_text("%1POWR ?\r"));
	EXPECT_STREQ("", ask_text("%1INPT 31\r"));
	EXPECT_STREQ("%1INPT=OK\r", hear_text(9 * SIM_SECOND));
}

TEST(commands_queue_behind_a_slow_reply)
{
	static const struct sim_protocol *const protocols[] = { &sim_serial, &sim_tcp };

	for (size_t i = 0; i < ARRAY_SIZE(protocols); i++) {
		start(protocols[i], NO_WIRE "reply_delay=1s,0,1s");
		EXPECT_STREQ("", ask(GET_BRIGHTNESS));
		EXPECT_STREQ("", ask(BRIGHTER));
		EXPECT_STREQ("", ask(GET_BRIGHTNESS));
		EXPECT_STREQ("0", value("brightness"));
		EXPECT_STREQ("1D 00 00 06", hear(SIM_SECOND));
		EXPECT_STREQ("1D 01 00", hear(SIM_SECOND));
		EXPECT_STREQ("0", value("gaps"));
	}

	start(&sim_pjlink, "reply_delay=1s,0");
	hear(0);
	EXPECT_STREQ("", ask_text("%1POWR ?\r%1CLSS ?\r"));
	EXPECT_STREQ("%1POWR=0\r%1CLSS=2\r", hear_text(SIM_SECOND));
}

TEST(a_connection_is_not_idle_while_a_reply_is_owed)
{
	start(&sim_tcp, "reply_delay=5s idle_cut=1s");
	feed(GET_POWER);
	EXPECT_STREQ("1D 00 00", hear(5500 * SIM_MS));
	EXPECT_EQ(SIM_PORT_OPEN, sim_port_state(rig.port));
}

TEST(a_deaf_standby_hears_only_a_power_on)
{
	static const char *const modes[][2] = {
		{ "standby_replies=deaf", "06" },
		{ "standby_replies=deaf_unacknowledged", "" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(modes); i++) {
		start(&sim_serial, modes[i][0]);
		EXPECT_STREQ("", ask(GET_POWER));
		EXPECT_STREQ("", ask(POWER_OFF));
		EXPECT_STREQ("", ask(HDMI1));
		EXPECT_STREQ(modes[i][1], ask(POWER_ON));
		EXPECT_STREQ("warming", value("power_state"));
		hear(4 * SIM_SECOND);
		EXPECT_STREQ("1D 01 00", ask(GET_POWER));
		EXPECT_STREQ("0", value("gaps"));
	}
}

TEST(a_bad_delay_changes_nothing)
{
	static const char *const bad[] = {
		"", ",", "1s,", "5", "2s..1s", "..1s", "1s..", "1s..2s..3s",
		"0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0",
	};

	start(&sim_serial, "reply_delay=0..1s,2s");
	for (size_t i = 0; i < ARRAY_SIZE(bad); i++) {
		EXPECT_FALSE(sim_do(rig.display, rig.now, "set reply_delay=%s", bad[i]));
		EXPECT_NE(NULL, strstr(sim_answer(rig.display), "reply_delay takes"));
		EXPECT_STREQ("0..1s,2s", value("reply_delay"));
	}
}

TEST_HARNESS_MAIN
