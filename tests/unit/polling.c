// SPDX-License-Identifier: GPL-2.0-only
/* Keeping the cache fresh, and what that costs. */
#include <kselftest_harness.h>

#include "rig.h"

/* 16 bytes at 19200 baud, and the gap */
#define GET_TIME	(48334 * 1000ULL)
#define HOUR		(3600 * SECONDS)

TEST(the_remote_control_is_noticed_within_a_round)
{
	rig_start_on("");
	rig_sim("remote input=video");
	rig_sim("set brightness=9 volume=3 mute=on blank=on fault=0x13");
	rig_run(6 * SECONDS);
	EXPECT_STREQ("video", rig_read("input"));
	EXPECT_STREQ("9", rig_read("brightness"));
	EXPECT_STREQ("3", rig_read("volume"));
	EXPECT_STREQ("on", rig_read("mute"));
	EXPECT_STREQ("on", rig_read("blank"));
	EXPECT_STREQ("light1-warning", rig_read("fault"));

	rig_sim("set fault=0x77");
	rig_run(6 * SECONDS);
	EXPECT_STREQ("0x77", rig_read("fault"));
}

TEST(rounds_that_overrun_still_reach_every_control)
{
	rig_start_on("");
	rig_sim("set reply_delay=200ms");
	avdisp_engine_set_poll_seconds(&rig.engine, rig.now, 1);
	rig_run(5 * SECONDS);
	rig_sim("set brightness=9 volume=3 mute=on blank=on");
	rig_run(20 * SECONDS);
	EXPECT_STREQ("9", rig_read("brightness"));
	EXPECT_STREQ("3", rig_read("volume"));
	EXPECT_STREQ("on", rig_read("mute"));
	EXPECT_STREQ("on", rig_read("blank"));
}

TEST(values_stand_in_standby)
{
	rig_start_on("input=hdmi1");
	rig_sim("remote power_state=off");
	rig_run(60 * SECONDS);
	EXPECT_STREQ("off", rig_read("power_state"));
	EXPECT_STREQ("hdmi1", rig_read("input"));
}

TEST(hours_are_whole_in_both_encodings)
{
	rig_start_on("light_hours=20000 hours_encoding=split");
	EXPECT_STREQ("20000", rig_read("light_hours"));
	rig_start_on("light_hours=20000 hours_encoding=wide");
	EXPECT_STREQ("20000", rig_read("light_hours"));
}

TEST(hours_are_read_without_their_high_half)
{
	rig_start_on("light_hours=259 filter_hours=7 hours_encoding=low_only");
	EXPECT_STREQ("259", rig_read("light_hours"));
	EXPECT_STREQ("7", rig_read("filter_hours"));
}

TEST(a_passing_refusal_of_the_high_half_does_not_shorten_the_hours)
{
	static const char *const faults[] = { "refuse", "nak", "lose_reply" };

	for (size_t i = 0; i < ARRAY_SIZE(faults); i++) {
		for (int count = 1; count <= 5; count++) {
			rig_start("maxell-mp-tw4011", NULL, "power_state=on light_hours=259");
			rig_sim("inject %s on=light_hours count=%d", faults[i], count);
			while (strcmp(rig_read("light_hours"), "ENODATA") == 0 && rig.now < HOUR)
				rig_run(10 * MS);
			RIG_CHECK(!strcmp(rig_read("light_hours"), "259"), "%s after %d of %s",
				  rig_read("light_hours"), count, faults[i]);
		}
	}
}

static const char *list(int (*format)(const struct avdisp_engine *engine, char *buf, size_t size))
{
	static char text[RIG_TEXT_SIZE];

	format(&rig.engine, text, sizeof(text));
	return text;
}

TEST(not_heard_is_told_from_refused)
{
	rig_start_on("");
	rig_sim("inject refuse on=tint count=100");
	rig_sim("inject nak on=color count=100");
	rig_sim("inject lose_reply on=contrast count=3");
	EXPECT_STREQ("ENODATA", rig_read("tint"));
	EXPECT_STREQ("ENODATA", rig_read("color"));
	EXPECT_STREQ("ENODATA", rig_read("contrast"));
	EXPECT_STREQ("contrast", list(avdisp_engine_format_unanswered));

	EXPECT_STREQ("0", rig_read("contrast"));
	EXPECT_STREQ("", list(avdisp_engine_format_unanswered));
}

TEST(what_polling_has_yet_to_read_is_listed)
{
	rig_start("maxell-mp-tw4011", NULL, "power_state=on reply_delay=1s");
	while (strcmp(rig_read("power_state"), "on") != 0)
		rig_run(10 * MS);
	RIG_CHECK(strstr(list(avdisp_engine_format_unread), "volume"), "it is not listed");
	while (list(avdisp_engine_format_unread)[0] && rig.now < HOUR)
		rig_run(10 * MS);
	EXPECT_STREQ("24", rig_read("volume"));
	EXPECT_STREQ("321", rig_read("filter_hours"));
	EXPECT_LT(rig.now, 100 * SECONDS);
}

static void insist_on_real_hours(void)
{
	const char *hours = rig_read("light_hours");

	RIG_CHECK(strstr("ENODATA 511 512", hours), "%s hours", hours);
}

TEST(a_carry_between_the_halves_of_the_hours_never_shows)
{
	rig.on_announce = insist_on_real_hours;
	for (int ms = 0; ms < 1500; ms += 20) {
		rig_start("maxell-mp-tw4011", NULL, "power_state=on light_hours=511");
		rig_run(ms * MS);
		rig_sim("set light_hours=512");
		rig_run(700 * SECONDS);
		ASSERT_STREQ("512", rig_read("light_hours"));
	}
}

TEST(an_idle_display_takes_under_a_twelfth_of_the_line)
{
	rig_start_on("");
	rig.wakeups = 0;
	rig_run(HOUR);
	EXPECT_LE(rig_counters()->frames * GET_TIME, HOUR * 8 / 100);
	/* One to start each round, and one to end each exchange */
	EXPECT_LE(rig.wakeups, rig_counters()->frames + 3600 / 5);
}

TEST(a_display_that_is_absent_or_asleep_costs_little)
{
	static const char *const states[] = {
		"silent=on", "standby_replies=refuse", "standby_replies=silent",
	};

	for (size_t i = 0; i < ARRAY_SIZE(states); i++) {
		rig_start("maxell-mp-tw4011", NULL, states[i]);
		rig_write("input", "hdmi1");
		rig_run(HOUR);
		RIG_CHECK(rig.engine.statistics.commands <= 3600 / 5 * (i ? 4 : 1) + 20, "%llu",
			  rig.engine.statistics.commands);
		RIG_CHECK(!strcmp(rig.powers, i ? "off " : ""), "%s", rig.powers);
		EXPECT_EQ(0U, rig.errors);
	}
}

TEST(polling_can_be_turned_off)
{
	rig_start_on("");
	avdisp_engine_set_poll_seconds(&rig.engine, rig.now, 0);
	rig.wakeups = 0;
	rig_run(HOUR);
	EXPECT_EQ(0U, rig_counters()->frames);
	EXPECT_EQ(0U, rig.wakeups);
}

TEST(without_polling_a_held_setting_is_still_applied)
{
	rig_start("maxell-mp-tw4011", NULL, "power_noise=none light_noise=none");
	avdisp_engine_set_poll_seconds(&rig.engine, rig.now, 0);
	rig_write("mute", "on");
	rig_run(100 * SECONDS);
	rig_sim("remote power_state=on");
	rig_settle();
	EXPECT_EQ(1, rig_actual("mute"));
}

TEST(a_cue_reads_everything_again_even_without_polling)
{
	rig_start_on("");
	avdisp_engine_set_poll_seconds(&rig.engine, rig.now, 0);
	rig_sim("set input=video");
	rig_event(AVDISP_EVENT_CUE);
	rig_run(3 * SECONDS);
	EXPECT_STREQ("video", rig_read("input"));
}

TEST(a_stream_of_readers_starves_neither_ramps_nor_polling)
{
	rig_start_on("volume=0");
	rig_write("volume", "10");
	rig_sim("set blank=on");
	for (int i = 0; i < 200; i++)
		ASSERT_STREQ("0", rig_read("keystone_v"));
	EXPECT_STREQ("10", rig_read("volume"));
	EXPECT_STREQ("on", rig_read("blank"));
}

TEST(nor_do_readers_who_give_up)
{
	static const char *const names[] = { "keystone_v", "keystone_h" };
	struct avdisp_request request;
	char buf[16];

	rig_start_on("volume=0");
	rig_write("volume", "10");
	for (int i = 0; i < 1000; i++) {
		avdisp_engine_read(&rig.engine, rig.now, &request, rig_control(names[i / 3 % 2]),
				   buf, sizeof(buf));
		rig_run(16 * AVDISP_MSEC);
		avdisp_engine_cancel(&rig.engine, &request);
	}
	EXPECT_EQ(10, rig_actual("volume"));
}

/* Its answers would be taken for those to the next questions, as the halves of the hours. */
TEST(a_slow_display_does_not_stay_one_answer_behind)
{
	for (int late = 700; late < 2500; late += 10) {
		rig_start("maxell-mp-tw4011", NULL, "power_state=on reply_delay=100ms");
		rig_sim("set late_by=%dms", late);
		rig_sim("inject late_reply on=input");
		rig_run(30 * SECONDS);
		RIG_CHECK(!strcmp(rig_read("light_hours"), "1234"), "%s after %d ms",
			  rig_read("light_hours"), late);
	}
}

TEST_HARNESS_MAIN
