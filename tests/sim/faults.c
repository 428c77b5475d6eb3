// SPDX-License-Identifier: GPL-2.0-only
/* The faults that the simulator injects, and its check on the gap. */
#include <kselftest_harness.h>

#include "rig.h"

#define GAP		(40 * SIM_MS)
#define GET_TIME	8333333		/* 16 bytes */
#define PLANAR_TIME	16666666	/* 32 bytes */

static const char *gaps_with_pause(const char *settings, const char *frame, uint64_t pause)
{
	start(&sim_serial, settings);
	feed(frame);
	hear(pause);
	feed(frame);
	return value("gaps");
}

TEST(the_gap_is_exact)
{
	EXPECT_STREQ("0", gaps_with_pause("", GET_POWER, GET_TIME + GAP));
	EXPECT_STREQ("40000000", value("min_gap"));
	EXPECT_STREQ("1", gaps_with_pause("", GET_POWER, GET_TIME + GAP - 1));
	EXPECT_STREQ("0", gaps_with_pause("silent=on", GET_POWER, GAP));
	EXPECT_STREQ("1", gaps_with_pause("silent=on", GET_POWER, GAP - 1));
	EXPECT_STREQ("0", gaps_with_pause("model=planar-pt3285pw", PLANAR_ON, PLANAR_TIME + GAP));
	EXPECT_STREQ("1", gaps_with_pause("model=planar-pt3285pw", PLANAR_ON,
					  PLANAR_TIME + GAP - 1));
}

TEST(not_waiting_for_a_prompt_reply_is_a_breach)
{
	EXPECT_STREQ("1", gaps_with_pause("baud=1200", GET_POWER, 2 * GAP));
}

TEST(a_sender_may_give_up_on_a_slow_reply_but_keeps_the_gap)
{
	const uint64_t replied = SIM_SECOND + GET_TIME;

	EXPECT_STREQ("0", gaps_with_pause("reply_delay=1s", GET_POWER, GAP));
	EXPECT_STREQ("1", gaps_with_pause("reply_delay=1s", GET_POWER, GAP - 1));
	EXPECT_STREQ("0", gaps_with_pause("reply_delay=1s", GET_POWER, replied + GAP));
	EXPECT_STREQ("1", gaps_with_pause("reply_delay=1s", GET_POWER, replied + GAP - 1));
	/* Through a relay, the second frame may have been on its way already. */
	EXPECT_STREQ("0", gaps_with_pause("reply_delay=1s jitter=1ms", GET_POWER, replied + 1));

	gaps_with_pause("reply_delay=1s", GET_POWER, GAP);
	hear(GAP);
	feed(GET_POWER);
	EXPECT_STREQ("0", value("gaps"));
	EXPECT_STREQ("1D 00 00", hear(SIM_SECOND - GAP));
	feed(GET_POWER);
	EXPECT_STREQ("1", value("gaps"));
}

TEST(an_echo_is_no_reply)
{
	EXPECT_STREQ("0", gaps_with_pause("echo=before silent=on", GET_POWER, GAP));
	EXPECT_STREQ("0", gaps_with_pause("echo=before", GET_POWER, GET_TIME + GAP));
	EXPECT_STREQ("1", gaps_with_pause("echo=before", GET_POWER, GET_TIME + GAP - 1));
}

TEST(the_gap_holds_across_connections)
{
	start(&sim_serial, "");
	feed(GET_POWER);
	hear(GET_TIME);
	sim_port_close(rig.port, rig.now);
	rig.port = sim_port_open(rig.display, &sim_tcp, rig.now);
	feed(GET_POWER);
	EXPECT_STREQ("1", value("gaps"));
}

TEST(a_frame_that_was_read_late_raises_no_alarm)
{
	uint8_t frame[32];
	uint64_t sent;

	start(&sim_serial, "model=planar-pt3285pw");
	sim_parse_hex(PLANAR_ON, frame, sizeof(frame));
	sent = rig.now;
	sim_feed_between(rig.port, frame, sizeof(frame), sent, sent + 50 * SIM_MS);
	sim_feed(rig.port, frame, sizeof(frame), sent + PLANAR_TIME + GAP);
	EXPECT_EQ(0, sim_counters(rig.display)->gaps);
}

TEST(a_reply_that_the_host_held_up_raises_no_alarm)
{
	start(&sim_serial, "");
	feed(GET_POWER);
	rig.now += SIM_SECOND;
	sim_advance(rig.display, rig.now);
	EXPECT_STREQ("1D 00 00", hear(0));
	feed(GET_POWER);
	EXPECT_STREQ("0", value("gaps"));
}

TEST(each_fault_does_what_it_says)
{
	/* The fault; the reply to a step; brightness afterwards. */
	static const char *const faults[][3] = {
		{ "lose_command", "", "0" },
		{ "lose_reply", "", "1" },
		{ "late_reply", "", "1" },
		{ "double_reply", "06 06", "1" },
		{ "nak", "15", "0" },
		{ "busy", "1C 00 00", "0" },
		{ "refuse", "1C 00 00", "0" },
		{ "ignore", "06", "0" },
		{ "mains_loss", "", "0" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(faults); i++) {
		start(&sim_serial, "power_state=on");
		ASSERT_TRUE(sim_do(rig.display, rig.now, "inject %s", faults[i][0]));
		EXPECT_STREQ(faults[i][1], ask(BRIGHTER))
			TH_LOG("with %s", faults[i][0]);
		EXPECT_STREQ(faults[i][2], value("brightness"));
		EXPECT_STREQ("1", value("injected"));
	}
}

TEST(replies_come_late_split_spoiled_or_with_noise)
{
	start(&sim_serial, "power_state=on split_by=1s");
	command("inject late_reply");
	EXPECT_STREQ("", ask(BRIGHTER));
	EXPECT_STREQ("06", hear(1500 * SIM_MS));

	command("inject split_reply");
	EXPECT_EQ(0, strncmp("1D", ask(GET_POWER), 2));
	EXPECT_STRNE("", hear(SIM_SECOND));

	command("inject corrupt_reply");
	EXPECT_STRNE("1D 01 00", ask(GET_POWER));

	command("inject noise");
	feed(GET_POWER);
	EXPECT_LT(strlen("1D 01 00"), strlen(hear(SIM_SECOND)));

	command("inject remote");
	ask(GET_BRIGHTNESS);
	EXPECT_STRNE("1", value("brightness"));
}

TEST(mains_comes_back_in_standby_with_noise)
{
	start(&sim_serial, "power_state=on power_noise=1D0100");
	command("inject mains_loss");
	ask(GET_POWER);
	EXPECT_STREQ("1D 01 00", hear(2 * SIM_SECOND));
	EXPECT_STREQ("1D 00 00", ask(GET_POWER));
}

TEST(a_fault_can_be_aimed)
{
	start(&sim_serial, "power_state=on");
	command("inject nak on=step after=1 count=2");
	EXPECT_STREQ("06", ask(BRIGHTER));
	EXPECT_STREQ("1D 01 00", ask(GET_POWER));
	EXPECT_STREQ("15", ask(BRIGHTER));
	EXPECT_STREQ("15", ask(DARKER));
	EXPECT_STREQ("06", ask(BRIGHTER));
}

static void record_run(int seed, struct sim_text *record)
{
	start(&sim_serial, "power_state=on");
	sim_do(rig.display, rig.now, "set seed=%d chance.all=10 chance.mains_loss=0", seed);
	for (int i = 0; i < 100; i++)
		sim_print(record, "%s,", ask(GET_BRIGHTNESS));
}

TEST(a_seed_repeats_its_run_and_calm_ends_it)
{
	static struct sim_text first, again, other;

	record_run(7, &first);
	record_run(7, &again);
	record_run(8, &other);
	EXPECT_STREQ(sim_string(&first), sim_string(&again));
	EXPECT_STRNE(sim_string(&first), sim_string(&other));

	command("calm");
	hear(2 * SIM_SECOND);
	for (int i = 0; i < 100; i++)
		ASSERT_STREQ("1D 01 00", ask(GET_POWER));
}

TEST(random_bytes_are_counted_on_every_protocol)
{
	static const struct sim_protocol *const protocols[] = {
		&sim_serial, &sim_tcp, &sim_tcp9715, &sim_pjlink,
	};
	static const uint8_t alphabet[] = "\xbe\xbe\xef\x02\x03\r\r%12 ?POWRa\xcc";
	unsigned int seed = 1;
	uint8_t bytes[600];

	for (int run = 0; run < 400; run++) {
		start(protocols[run % 4], run & 4 ? "model=planar-pt3285pw" : "power_state=on");
		for (size_t i = 0; i < sizeof(bytes); i++)
			bytes[i] = alphabet[rand_r(&seed) % sizeof(alphabet)];
		sim_feed(rig.port, bytes, sizeof(bytes), rig.now);
		hear(5 * SIM_SECOND);
		ASSERT_STRNE("0", value("undefined"));
	}
}

TEST_HARNESS_MAIN
