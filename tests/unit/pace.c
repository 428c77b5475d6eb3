// SPDX-License-Identifier: GPL-2.0-only
/* Displays that take their time, and lines that add bytes of their own. */
#include <kselftest_harness.h>

#include "rig.h"

#define MAXELL	"maxell-mp-tw4011"
#define UNIT	"input=hdmi1 brightness=2 volume=20 mute=off blank=on "

static const char *const truth[][2] = {
	{ "input", "hdmi1" }, { "brightness", "2" }, { "volume", "20" }, { "mute", "off" },
	{ "blank", "on" }, { "fault", "none" }, { "light_hours", "1234" },
};

static void insist_on_the_truth(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(truth); i++) {
		const char *shown = rig_read(truth[i][0]);

		RIG_CHECK(!strcmp(shown, truth[i][1]) || !strcmp(shown, "ENODATA"), "%s reads %s",
			  truth[i][0], shown);
	}
}

static void start_watching(const char *settings)
{
	char all[200];

	scnprintf(all, sizeof(all), "power_state=on " UNIT "%s", settings);
	rig.on_announce = NULL;
	rig_start(MAXELL, NULL, all);
	rig.on_announce = insist_on_the_truth;
}

static void expect_every_value(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(truth); i++)
		RIG_CHECK(!strcmp(rig_read(truth[i][0]), truth[i][1]), "%s reads %s", truth[i][0],
			  rig_read(truth[i][0]));
}

static void expect_cold_start_to_end_right(void)
{
	RIG_CHECK(!rig_write("power_state", "on") && !rig_write("input", "hdmi2") &&
		  !rig_write("brightness", "40%"), "%s", rig.engine.error);
	rig_settle();
	RIG_CHECK(!rig.errors, "%s", rig.engine.error);
	RIG_CHECK(sim_power(rig.display) == SIM_ON, "power is %s", rig_read("power_state"));
	RIG_CHECK(!strcmp(sim_choice(rig.display, "input"), "hdmi2"), "%s", rig_read("input"));
	RIG_CHECK(rig_actual("brightness") == -6, "%d", rig_actual("brightness"));
}

static const char *const paces[] = {
	"reply_delay=800ms", "reply_delay=2s", "reply_delay=5s", "reply_delay=0..5s",
	"reply_delay=300ms,300ms,300ms,1s,1s", "reply_delay=0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,5s",
	"reply_delay=0,5s switch_delay=10s", "switch_delay=3s",
};

TEST(a_slow_display_is_read_with_no_timeout_and_no_wrong_value)
{
	for (size_t i = 0; i < ARRAY_SIZE(paces); i++) {
		start_watching(paces[i]);
		rig_run(600 * SECONDS);
		expect_every_value();
		RIG_CHECK(!strcmp(rig.powers, "on "), "%s", rig.powers);
		EXPECT_EQ(0U, rig.engine.statistics.timeouts);
	}
}

TEST(the_cold_start_ends_right_at_any_pace)
{
	static const char *const warm_ups[] = { "refuse", "silent", "on", "off" };
	char settings[160];

	for (size_t i = 0; i < ARRAY_SIZE(paces); i++) {
		for (size_t w = 0; w < ARRAY_SIZE(warm_ups); w++) {
			scnprintf(settings, sizeof(settings), "%s warmup=30s warmup_mode=%s",
				  paces[i], warm_ups[w]);
			rig_start(MAXELL, NULL, settings);
			expect_cold_start_to_end_right();
		}
	}
}

TEST(a_deaf_and_slow_display_counts_as_waking_until_it_is_found)
{
	char settings[160];

	for (int ms = 0; ms <= 5000; ms += 100) {
		scnprintf(settings, sizeof(settings),
			  "standby_replies=deaf_unacknowledged warmup_mode=silent warmup=45s reply_delay=%dms",
			  ms);
		rig_start(MAXELL, NULL, settings);
		rig_run(10 * SECONDS);
		ASSERT_EQ(0, rig_write("power_state", "on"));
		for (; strcmp(rig_link(), "up") != 0; rig_run(100 * MS))
			RIG_CHECK(avdisp_engine_is_waking(&rig.engine), "it is given up");
	}
}

TEST(a_slow_acknowledgement_of_the_input_is_waited_for)
{
	static const char *const delays[] = { "switch_delay=3s", "switch_delay=10s" };

	for (size_t i = 0; i < ARRAY_SIZE(delays); i++) {
		rig_start_on(delays[i]);
		EXPECT_EQ(0, rig_write("input", "hdmi1"));
		EXPECT_STREQ("", rig_pending());
		EXPECT_STREQ("hdmi1", rig_read("input"));
		EXPECT_EQ(1U, rig_counters()->sets);
	}
}

static u64 time_until_link_is_down(void)
{
	u64 start = rig.now;

	while (strcmp(rig_link(), "down") != 0 && rig.now < start + 60 * SECONDS)
		rig_run(10 * MS);
	return rig.now - start;
}

TEST(a_silent_line_is_reported_within_ten_seconds_of_the_first_question)
{
	rig_start(MAXELL, NULL, "silent=on");
	EXPECT_LT(time_until_link_is_down(), 10 * SECONDS);

	for (size_t i = 0; i < ARRAY_SIZE(paces); i++) {
		rig_start_on(paces[i]);
		avdisp_engine_set_poll_seconds(&rig.engine, rig.now, 0);
		rig_run(300 * SECONDS);
		rig_sim("set silent=on");
		rig_submit(NULL, "mute", "on");
		RIG_CHECK(time_until_link_is_down() < 10 * SECONDS, "the link is %s", rig_link());
	}
}

TEST(a_prompt_display_is_missed_sooner)
{
	rig_start_on("");
	rig_sim("set silent=on");
	rig_submit(NULL, "mute", "on");
	EXPECT_LT(time_until_link_is_down(), 7 * SECONDS);
}

TEST(a_display_beyond_the_limit_shows_nothing_wrong)
{
	static const char *const beyond[] = {
		"reply_delay=6s", "reply_delay=8s", "reply_delay=0,0,0,7s", "reply_delay=1s,6s",
		"reply_delay=4s..7s", "reply_delay=12s", "reply_delay=30s",
	};

	for (size_t i = 0; i < ARRAY_SIZE(beyond); i++) {
		start_watching(beyond[i]);
		rig_run(1800 * SECONDS);
		EXPECT_GT(rig.engine.statistics.timeouts, 0U);
	}
}

TEST(a_longer_reply_time_makes_it_work)
{
	start_watching("reply_delay=8s");
	rig.channel.pace.reply_ms = 8000;
	rig_run(600 * SECONDS);
	expect_every_value();
	EXPECT_EQ(0U, rig.engine.statistics.timeouts);
}

static const char *const adapters[] = {
	"echo=before", "echo=after", "echo=before reply_delay=2s", "reply_prefix=00",
	"reply_suffix=0D0A", "reply_prefix=0D0A reply_suffix=0D0A3E20",
	"echo=before reply_prefix=FF reply_suffix=00",
};

TEST(what_a_line_steadily_adds_is_left_out)
{
	for (size_t i = 0; i < ARRAY_SIZE(adapters); i++) {
		start_watching(adapters[i]);
		rig_run(120 * SECONDS);
		expect_every_value();

		rig.on_announce = NULL;
		rig_start(MAXELL, NULL, adapters[i]);
		expect_cold_start_to_end_right();
	}
}

TEST(two_answers_to_every_question_are_no_link)
{
	static const char *const extras[] = {
		"reply_prefix=1D0700", "reply_suffix=1D0700", "reply_prefix=1C0000",
	};

	for (size_t i = 0; i < ARRAY_SIZE(extras); i++) {
		start_watching(extras[i]);
		RIG_CHECK(time_until_link_is_down() < 10 * SECONDS, "the link is %s", rig_link());
		rig_run(600 * SECONDS);
	}
}

TEST(an_echo_alone_is_no_display)
{
	rig_start(MAXELL, NULL, "echo=before mains=off");
	EXPECT_LT(time_until_link_is_down(), 10 * SECONDS);
}

TEST_HARNESS_MAIN
