// SPDX-License-Identifier: GPL-2.0-only
/* Power, warm-up and presence, under every reading of what the manual leaves open. */
#include <kselftest_harness.h>

#include "rig.h"

#define MAXELL	"maxell-mp-tw4011"

static const char *const warm_ups[] = {
	"warmup_mode=refuse", "warmup_mode=silent", "warmup_mode=on", "warmup_mode=off",
	"warmup_mode=off warmup_off_for=12s",
};

static const char *const standbys[] = { "refuse", "answer", "silent" };

static void start_cold(const char *warm_up, const char *standby, int milliseconds)
{
	char settings[160];

	scnprintf(settings, sizeof(settings), "%s standby_replies=%s warmup=%dms", warm_up,
		  standby, milliseconds);
	rig_start(MAXELL, NULL, settings);
	rig_run(7 * SECONDS);
}

TEST(three_writes_from_standby_end_in_force)
{
	for (size_t w = 0; w < ARRAY_SIZE(warm_ups); w++) {
		for (size_t s = 0; s < ARRAY_SIZE(standbys); s++) {
			for (int ms = 2000; ms < 60000; ms += 4321) {
				u64 start;

				start_cold(warm_ups[w], standbys[s], ms);
				rig_settle();
				start = rig.now;
				ASSERT_EQ(0, rig_write("power_state", "on"));
				ASSERT_EQ(0, rig_write("input", "hdmi1"));
				ASSERT_EQ(0, rig_write("brightness", "-10"));
				RIG_CHECK(rig.now - start < SECONDS, "the writes waited");
				ASSERT_STREQ("input brightness", rig_pending());

				rig_settle();
				RIG_CHECK(!rig.errors, "%s", rig.engine.error);
				ASSERT_STREQ("on", rig_read("power_state"));
				ASSERT_STREQ("hdmi1", sim_choice(rig.display, "input"));
				ASSERT_EQ(-10, rig_actual("brightness"));
				ASSERT_STREQ("-10", rig_read("brightness"));
				ASSERT_STREQ("up", rig_link());
			}
		}
	}
}

TEST(a_warm_up_is_announced_once)
{
	for (size_t w = 0; w < ARRAY_SIZE(warm_ups); w++) {
		start_cold(warm_ups[w], "refuse", 25000);
		rig_write("power_state", "on");
		rig_settle();
		RIG_CHECK(!strcmp(rig.powers, "off warming on "), "%s", rig.powers);
	}
}

static u64 input_sent_at;

static void note_input(const struct sim_frame *frame)
{
	if (frame->operation == SIM_OP_SET && !strcmp(frame->control, "input"))
		input_sent_at = frame->time;
}

TEST(a_warm_up_gets_one_question_a_second_and_is_followed_promptly)
{
	rig.on_frame = note_input;
	for (size_t w = 0; w < ARRAY_SIZE(warm_ups); w++) {
		for (int ms = 20000; ms < 21000; ms += 37) {
			u64 ready;

			start_cold(warm_ups[w], "refuse", ms);
			rig_sim("set light_noise=none");
			ready = rig.now + ms * MS;
			rig_write("power_state", "on");
			rig_write("input", "hdmi1");
			rig_settle();
			RIG_CHECK(rig_counters()->warmup_questions <= ms / 1000U + 1, "%lu questions",
				  rig_counters()->warmup_questions);
			RIG_CHECK(input_sent_at - ready <= 1200 * MS, "%llu ms late",
				  (input_sent_at - ready) / MS);
		}
	}
}

TEST(writes_before_the_first_answer_are_held)
{
	rig_start(MAXELL, NULL, "");
	ASSERT_EQ(0, rig_write("volume", "10"));
	ASSERT_EQ(0, rig_write("mute", "on"));
	ASSERT_EQ(0, rig_write("input", "hdmi2"));
	ASSERT_EQ(0, rig_write("power_state", "on"));
	EXPECT_STREQ("power_state input volume mute", rig_pending());
	EXPECT_STREQ("unknown", rig_read("power_state"));

	rig_settle();
	EXPECT_STREQ("power_state input volume mute ", rig.commands);
}

TEST(nothing_is_changed_unasked)
{
	rig_start(MAXELL, NULL, "");
	rig_run(60 * SECONDS);
	rig_sim("remote power_state=on");
	rig_run(700 * SECONDS);
	EXPECT_STREQ("on", rig_read("power_state"));
	EXPECT_STREQ("", rig.commands);
}

TEST(a_held_power_request_expires)
{
	rig_start(MAXELL, NULL, "silent=on");
	rig_write("power_state", "on");
	rig_write("input", "hdmi1");
	rig_run(299 * SECONDS);
	EXPECT_STREQ("power_state input", rig_pending());
	EXPECT_STREQ("down", rig_link());

	rig_run(2 * SECONDS);
	EXPECT_STREQ("input", rig_pending());
	EXPECT_STREQ("power_state: not applied within 300 seconds", rig.engine.error);

	rig_sim("set silent=off");
	rig_run(60 * SECONDS);
	EXPECT_EQ(SIM_OFF, sim_power(rig.display));
	EXPECT_STREQ("input", rig_pending());
}

TEST(hold_seconds_of_zero_is_for_ever)
{
	rig_start(MAXELL, NULL, "mains=off");
	rig.engine.hold_seconds = 0;
	rig_write("power_state", "on");
	rig_run(3600 * SECONDS);
	rig_sim("set mains=on");
	rig_settle();
	EXPECT_EQ(SIM_ON, sim_power(rig.display));
}

TEST(power_on_waits_for_the_cool_down)
{
	static const char *const answers[] = { "refuse", "accept", "ignore" };

	for (size_t i = 0; i < ARRAY_SIZE(answers); i++) {
		rig_start_on("cooldown=90s");
		rig_sim("set cooling_power_on=%s", answers[i]);
		ASSERT_EQ(0, rig_write("power_state", "off"));
		EXPECT_STREQ("cooling", rig_read("power_state"));
		ASSERT_EQ(0, rig_write("power_state", "on"));
		EXPECT_STREQ("power_state", rig_pending());
		rig_settle();
		EXPECT_STREQ("on cooling off warming on ", rig.powers);
	}
}

TEST(power_off_waits_for_the_warm_up)
{
	for (size_t w = 0; w < ARRAY_SIZE(warm_ups); w++) {
		start_cold(warm_ups[w], "refuse", 20000);
		rig_write("power_state", "on");
		ASSERT_EQ(0, rig_write("power_state", "off"));
		rig_settle();
		RIG_CHECK(sim_power(rig.display) == SIM_OFF && !rig.errors, "%s", rig.engine.error);
	}
}

TEST(toggle_needs_a_known_state)
{
	rig_start(MAXELL, NULL, "");
	EXPECT_EQ(-ENODATA, rig_write("power_state", "toggle"));
	rig_settle();
	EXPECT_EQ(0, rig_write("power_state", "toggle"));
	rig_settle();
	EXPECT_EQ(SIM_ON, sim_power(rig.display));
}

TEST(a_display_that_never_starts_is_given_up)
{
	rig_start(MAXELL, NULL, "");
	rig_settle();
	rig_sim("inject ignore on=set count=100");
	rig_write("power_state", "on");
	rig_settle();
	EXPECT_STREQ("power_state: acknowledged, but not carried out", rig.engine.error);
	EXPECT_STREQ("off", rig_read("power_state"));
	EXPECT_LE(rig_counters()->injected, 3U);
}

TEST(a_held_request_outlasts_half_a_minute_of_refusals)
{
	rig_start(MAXELL, NULL, "");
	rig_sim("inject refuse on=set count=100");
	rig_write("power_state", "on");
	rig_run(32 * SECONDS);
	rig_sim("calm");
	rig_settle();
	EXPECT_EQ(SIM_ON, sim_power(rig.display));
}

TEST(a_lost_link_forgets_and_finds_again)
{
	rig_start_on("input=hdmi1");
	rig_sim("set silent=on");
	rig_run(15 * SECONDS);
	EXPECT_STREQ("down", rig_link());
	EXPECT_STREQ("unknown", rig_read("power_state"));
	EXPECT_STREQ("ENODATA", rig_read("input"));

	EXPECT_EQ(0, rig_write("blank", "on"));
	rig_sim("set silent=off input=hdmi2");
	rig_settle();
	EXPECT_STREQ("up", rig_link());
	EXPECT_STREQ("hdmi2", rig_read("input"));
	EXPECT_EQ(1, rig_actual("blank"));
}

TEST(off_outlasts_a_warm_up_that_the_remote_control_began)
{
	for (size_t w = 0; w < ARRAY_SIZE(warm_ups); w++) {
		start_cold(warm_ups[w], "refuse", 45000);
		rig_sim("remote power_state=on");
		ASSERT_EQ(0, rig_write("power_state", "off"));
		rig_run(300 * SECONDS);
		EXPECT_STREQ("off", rig_read("power_state"))
			TH_LOG("%s", warm_ups[w]);
		EXPECT_STREQ("", rig_pending());
		EXPECT_EQ(0U, rig.errors);
	}
}

TEST(noise_is_no_power_change)
{
	static const char *const noises[] = { "1D0000", "1D0200", "1C0000", "06", "15", "1D" };

	rig_start_on("");
	for (int i = 0; i < 3000; i++) {
		rig_sim("noise %s", noises[i % ARRAY_SIZE(noises)]);
		rig_run((700 + i % 611) * MS);
	}
	EXPECT_STREQ("on ", rig.powers);
}

TEST(power_on_reaches_a_display_that_is_deaf_in_standby)
{
	static const char *const deaf[] = { "deaf", "deaf_unacknowledged" };

	for (size_t w = 0; w < ARRAY_SIZE(warm_ups); w++) {
		for (size_t d = 0; d < ARRAY_SIZE(deaf); d++) {
			for (int ms = 2000; ms < 60000; ms += 4321) {
				start_cold(warm_ups[w], deaf[d], ms);
				rig_run(ms / 4 * MS);
				ASSERT_EQ(0, rig_write("power_state", "on"));
				ASSERT_EQ(0, rig_write("input", "hdmi1"));
				ASSERT_EQ(0, rig_write("brightness", "40%"));
				rig_settle();
				RIG_CHECK(!rig.errors, "%s", rig.engine.error);
				ASSERT_STREQ("on", rig_read("power_state"));
				ASSERT_STREQ("hdmi1", rig_read("input"));
				ASSERT_EQ(-6, rig_actual("brightness"));

				ASSERT_EQ(0, rig_write("power_state", "off"));
				rig_run(60 * SECONDS);
				RIG_CHECK(!rig.errors && !rig_pending()[0], "%s", rig.engine.error);
				ASSERT_EQ(SIM_OFF, sim_power(rig.display));
			}
		}
	}
}

static unsigned int sets_heard;

static void count_set(const struct sim_frame *frame)
{
	sets_heard += frame->operation == SIM_OP_SET;
}

TEST(a_silent_line_gets_six_power_ons_and_nothing_else)
{
	rig.on_frame = count_set;
	rig_start(MAXELL, NULL, "mains=off");
	rig.engine.hold_seconds = 0;
	rig_run(20 * SECONDS);
	rig_write("power_state", "off");
	rig_write("mute", "on");
	rig_run(600 * SECONDS);
	EXPECT_EQ(0U, sets_heard);

	rig_write("power_state", "on");
	rig_run(3600 * SECONDS);
	EXPECT_EQ(6U, sets_heard);
	EXPECT_STREQ("power_state mute", rig_pending());
}

TEST(a_deaf_display_that_gets_its_mains_late_is_still_woken)
{
	rig_start(MAXELL, NULL, "standby_replies=deaf mains=off");
	rig_write("power_state", "on");
	rig_run(150 * SECONDS);
	rig_sim("set mains=on");
	rig_settle();
	EXPECT_STREQ("on", rig_read("power_state"));
}

TEST_HARNESS_MAIN
