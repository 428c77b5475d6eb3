// SPDX-License-Identifier: GPL-2.0-only
/* What holds for each of the signage families, under every reading of what is not known. */
#include <kselftest_harness.h>

#include "../unit/rig.h"

FIXTURE(make) { };
FIXTURE_SETUP(make) { }
FIXTURE_TEARDOWN(make) { }

FIXTURE_VARIANT(make) {
	const char *model;
	bool gap_is_guessed;
};

FIXTURE_VARIANT_ADD(make, samsung) { "samsung-mdc", true };
FIXTURE_VARIANT_ADD(make, lg) { "lg-signage", true };
FIXTURE_VARIANT_ADD(make, nec) { "nec-display", false };
FIXTURE_VARIANT_ADD(make, philips) { "philips-sicp", true };

/* Returns how long it takes. */
static u64 cold_start(const char *model, const char *settings)
{
	u64 start;

	rig_start(model, NULL, settings);
	start = rig.now;
	RIG_CHECK(!rig_write("power_state", "on") && !rig_write("input", "hdmi2") &&
		  !rig_write("brightness", "40%"), "%s", rig.engine.error);
	rig_settle();

	RIG_CHECK(!rig.errors, "%s", rig.engine.error);
	RIG_CHECK(sim_power(rig.display) == SIM_ON && !strcmp(rig_read("power_state"), "on"), "%s",
		  rig_read("power_state"));
	RIG_CHECK(!strcmp(rig_actual_choice("input"), "hdmi2") && !strcmp(rig_read("input"), "hdmi2"),
		  "%s", rig_read("input"));
	RIG_CHECK(rig_actual("brightness") == 40 && !strcmp(rig_read("brightness"), "40"), "%s",
		  rig_read("brightness"));
	return rig.now - start;
}

TEST_F(make, the_cold_start_ends_right_in_every_standby_and_start_up)
{
	static const char *const standbys[] = { "refuse", "answer", "silent", "deaf" };
	static const char *const start_ups[] = { "refuse", "silent", "on", "off" };
	static const char *const acks[] = { "prompt", "late", "lost" };
	char settings[160];

	for (size_t i = 0; i < ARRAY_SIZE(standbys) * ARRAY_SIZE(start_ups) * ARRAY_SIZE(acks); i++) {
		scnprintf(settings, sizeof(settings),
			  "standby_replies=%s warmup_mode=%s power_ack=%s warmup=%ds", standbys[i % 4],
			  start_ups[i / 4 % 4], acks[i / 16], i % 5 ? 12 : 50);
		cold_start(variant->model, settings);
	}
}

TEST_F(make, questions_that_a_deaf_standby_has_swallowed_do_not_slow_the_start)
{
	u64 finding_it_deaf = 2 * avdisp_family_reply_ms(avdisp_model_find(variant->model)->family) * MS;
	u64 usual = cold_start(variant->model, "warmup=3s");

	EXPECT_GE(usual + finding_it_deaf + 2 * SECONDS,
		  cold_start(variant->model, "warmup=3s standby_replies=deaf"));
}

TEST_F(make, the_cold_start_ends_right_behind_an_adapter_and_with_slow_replies)
{
	cold_start(variant->model, "echo=before");
	cold_start(variant->model, "reply_prefix=00 reply_suffix=0D0A");
	cold_start(variant->model, "reply_delay=1900ms");
}

TEST_F(make, a_display_that_needs_a_longer_gap_gets_it)
{
	static const char *const needs[] = { "least_gap=150ms", "least_gap=500ms" };

	for (size_t i = 0; i < ARRAY_SIZE(needs); i++) {
		cold_start(variant->model, needs[i]);
		EXPECT_EQ(variant->gap_is_guessed, rig_counters()->too_soon > 0);

		/* Once it is learnt, only the attempts to shorten it again cost a frame. */
		rig_sim("clear");
		rig_run(3600 * SECONDS);
		EXPECT_LT(rig_counters()->too_soon * 100, rig_counters()->frames);
		EXPECT_STREQ("up", rig_link());
		EXPECT_EQ(0, rig_apply("volume", "7"));
	}
}

TEST_F(make, a_lost_frame_lengthens_the_gap_only_for_a_while)
{
	u64 usual;

	rig_start_model_on(variant->model, "");
	usual = avdisp_channel_gap(&rig.channel);
	rig_sim("inject lose_command on=volume");
	rig_run(3600 * SECONDS);
	EXPECT_EQ(1U, rig.engine.statistics.timeouts);
	EXPECT_EQ(usual, avdisp_channel_gap(&rig.channel));
}

TEST_F(make, signal_and_temperature_follow_the_display_and_end_with_it)
{
	rig_start_model_on(variant->model, "temperature=41");
	rig_run(15 * SECONDS);
	EXPECT_STREQ("present", rig_read("signal"));
	EXPECT_STREQ("41", rig_read("temperature"));
	EXPECT_STREQ("1234", rig_read("light_hours"));

	rig_sim("set signal=absent temperature=43");
	rig_run(20 * SECONDS);
	EXPECT_STREQ("absent", rig_read("signal"));
	EXPECT_STREQ("43", rig_read("temperature"));

	EXPECT_EQ(0, rig_apply("power_state", "off"));
	EXPECT_STREQ("ENODATA", rig_read("signal"));
	EXPECT_STREQ("ENODATA", rig_read("temperature"));
}

TEST_F(make, a_refusal_is_not_remembered_for_good)
{
	rig_start_model_on(variant->model, "lacks=volume,contrast");
	rig_run(30 * SECONDS);
	EXPECT_STREQ("ENODATA", rig_read("volume"));
	EXPECT_STREQ("ENODATA", rig_read("contrast"));
	EXPECT_EQ(-EIO, rig_apply("volume", "5"));
	EXPECT_STREQ("volume: refused by the display", rig.engine.error);
	EXPECT_STREQ("on", rig_read("power_state"));

	rig_sim("set lacks= volume=9 contrast=11");
	rig_run(20 * SECONDS);
	EXPECT_STREQ("9", rig_read("volume"));
	EXPECT_STREQ("11", rig_read("contrast"));
	EXPECT_EQ(0, rig_apply("volume", "5"));
}

TEST_F(make, a_question_that_is_never_answered_is_seldom_asked_and_the_link_stays_up)
{
	rig_start_model_on(variant->model, "lacks=volume lack_reply=silent");
	rig_run(120 * SECONDS);
	rig.powers[0] = '\0';
	rig.engine.statistics.timeouts = 0;
	rig_run(600 * SECONDS);
	EXPECT_STREQ("", rig.powers);
	EXPECT_GE(12U, rig.engine.statistics.timeouts);
	EXPECT_STREQ("ENODATA", rig_read("volume"));
	EXPECT_STREQ("50", rig_read("brightness"));
}

TEST_F(make, a_write_that_is_never_answered_is_given_up_after_two_tries)
{
	rig_start_model_on(variant->model, "lacks=key_lock lack_reply=silent");
	rig_write("key_lock", "on");
	rig_settle();
	EXPECT_STREQ("key_lock: no answer", rig.engine.error);
	EXPECT_GE(8U, rig.engine.statistics.timeouts);
}

TEST_F(make, an_input_that_the_display_lacks_fails_clearly)
{
	rig_start_model_on(variant->model, "inputs=hdmi1,hdmi2");
	EXPECT_EQ(-EIO, rig_apply("input", "hdmi3"));
	EXPECT_STREQ("input: refused by the display", rig.engine.error);
	EXPECT_STREQ("hdmi1", rig_read("input"));
}

TEST_F(make, a_display_that_refuses_all_while_it_plays_media_is_on_and_can_be_switched_off)
{
	rig_start(variant->model, NULL, "power_state=on input=media internal_refuses=all");
	rig_run(5 * SECONDS);
	EXPECT_STREQ("on ", rig.powers);
	EXPECT_EQ(0, rig_apply("power_state", "off"));
	EXPECT_EQ(SIM_OFF, sim_power(rig.display));

	EXPECT_EQ(0, rig_apply("power_state", "on"));
	EXPECT_STREQ("on", rig_read("power_state"));
}

TEST_F(make, a_display_that_is_found_starting_gets_its_settings)
{
	rig_start(variant->model, NULL, "warmup=45s warmup_mode=on power_state=warming");
	EXPECT_EQ(0, rig_write("input", "hdmi2"));
	rig_run(5 * SECONDS);
	EXPECT_EQ(0, rig_apply("volume", "7"));
	EXPECT_STREQ("hdmi2", rig_actual_choice("input"));
	EXPECT_EQ(7, rig_actual("volume"));
	EXPECT_EQ(0U, rig.errors);
}

TEST_F(make, one_refusal_of_power_does_not_show)
{
	rig_start_model_on(variant->model, "");
	rig_sim("inject refuse on=power_state");
	rig_run(30 * SECONDS);
	EXPECT_EQ(1U, rig_counters()->injected);
	EXPECT_STREQ("on ", rig.powers);
}

TEST_F(make, a_set_whose_reply_is_lost_succeeds)
{
	rig_start_model_on(variant->model, "");
	rig_sim("inject lose_reply on=set");
	EXPECT_EQ(0, rig_apply("mute", "on"));
	EXPECT_STREQ("on", rig_actual_choice("mute"));
	EXPECT_EQ(1U, rig_counters()->injected);
}

TEST_F(make, a_display_that_switches_itself_off_is_noticed)
{
	rig_start_model_on(variant->model, "");
	rig_sim("set signal=absent auto_off=900s");
	rig_run(1000 * SECONDS);
	EXPECT_STREQ("off", rig_read("power_state"));
}

TEST_F(make, a_wrong_id_is_a_link_that_is_down)
{
	rig_start_unit(variant->model, 10, NULL, "id=11 power_state=on");
	rig_run(60 * SECONDS);
	EXPECT_STREQ("down", rig_link());

	rig_sim("set id=10");
	rig_run(20 * SECONDS);
	EXPECT_STREQ("on", rig_read("power_state"));
}

TEST_F(make, the_highest_id_is_reached)
{
	int id = avdisp_model_find(variant->model)->family->ids.max;
	char settings[40];

	scnprintf(settings, sizeof(settings), "id=%d power_state=on", id);
	rig_start_unit(variant->model, id, NULL, settings);
	EXPECT_EQ(0, rig_apply("volume", "3"));
	EXPECT_EQ(3, rig_actual("volume"));
}

TEST_F(make, a_stated_range_does_not_wrap_round)
{
	rig_start_model_on(variant->model, "");
	avdisp_engine_set_ranges(&rig.engine, rig.now, "volume=-300..300");
	EXPECT_EQ(-EIO, rig_apply("volume", "266"));
	EXPECT_NE(10, rig_actual("volume"));
}

TEST_F(make, raw_commands_that_make_no_sense_are_refused)
{
	static const char *const bad[] = { "get", "get zz9", "increment 12 1", "set 12", "set kf" };

	rig_start_model_on(variant->model, "");
	for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
		RIG_CHECK(!strcmp(rig_raw(bad[i]), "EINVAL"), "%s", bad[i]);
}

TEST_HARNESS_MAIN
