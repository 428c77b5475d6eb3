// SPDX-License-Identifier: GPL-2.0-only
/* What Documentation/faults.md promises, for the families whose levels are set in one command. */
#include <kselftest_harness.h>

#include "../unit/seeded.h"

#define RUNS		150
#define WRITES_MAX	8

static const char *model;

/* On a Philips the first two share a frame, so each also guards the other. */
static struct subject {
	const char *name;
	int high;
	bool written;
	bool reported;
	int wanted;
} subjects[] = {
	{ "brightness", 100 }, { "contrast", 100 }, { "volume", 100 }, { "mute", 1 }, { "blank", 1 },
};

#define for_each_subject(subject) \
	for (struct subject *subject = subjects; subject < subjects + ARRAY_SIZE(subjects); subject++)

static int actual_value(const struct subject *subject)
{
	return subject->high == 1 ? !strcmp(rig_actual_choice(subject->name), "on") :
				    rig_actual(subject->name);
}

static void note_report(void)
{
	for_each_subject(subject)
		if (rig.engine.changes & AVDISP_CHANGED_ERROR &&
		    !strncmp(rig.engine.error, subject->name, strlen(subject->name)))
			subject->reported = true;
}

static void start(unsigned int seed, const char *power, const char *more)
{
	const char *warm_up = ONE_OF("refuse", "silent", "on", "off");
	const char *standby = ONE_OF("refuse", "answer", "silent");
	char settings[300];

	for_each_subject(subject)
		subject->written = false;
	scnprintf(settings, sizeof(settings),
		  "seed=%u power_state=%s warmup_mode=%s standby_replies=%s reply_delay=%dms %s", seed,
		  power, warm_up, standby, seed % 3 ? 0 : between(10, 300), more);
	rig.on_announce = note_report;
	rig_start(model, NULL, settings);
	rig.wait_limit = 300 * SECONDS;
}

static void write_at_random(void)
{
	for (int n = between(1, WRITES_MAX); n; n--) {
		struct subject *subject = &subjects[between(0, ARRAY_SIZE(subjects) - 1)];
		char text[12];

		subject->wanted = between(0, subject->high);
		subject->written = true;
		subject->reported = false;
		scnprintf(text, sizeof(text), "%d", subject->wanted);
		if (rig_write(subject->name, text))
			RIG_CHECK(subject->reported, "writing %s failed in silence", subject->name);
		rig_run(between(0, 3) ? between(0, 300) * MS : between(0, 3000) * MS);
	}
}

/* Ends the faults, lets polling catch up, and compares the driver, the display and the writes. */
static void calm_down_and_check(void)
{
	rig_sim("calm");
	rig_run(20 * SECONDS);
	rig_settle();
	rig_run(70 * SECONDS);

	RIG_CHECK(sim_power(rig.display) == SIM_ON, "%s", rig.engine.error);
	RIG_CHECK(!strcmp(rig_read("power_state"), "on"), "%s", rig_read("power_state"));
	for_each_subject(subject) {
		int actual = actual_value(subject);
		char text[12];

		avdisp_value_format(rig_control(subject->name), actual, text, sizeof(text));
		RIG_CHECK(!strcmp(rig_read(subject->name), text), "%s is %s", subject->name, text);
		if (!subject->written)
			continue;
		RIG_CHECK(subject->reported || actual == subject->wanted, "%s is %d, not %d",
			  subject->name, actual, subject->wanted);
		count_write(actual == subject->wanted);
	}
}

static void write_on_a_bad_line(unsigned int seed)
{
	start(seed, seed % 2 ? "on" : "off", "");
	spoil_line();
	rig_write("power_state", "on");
	write_at_random();
	rig_sim("calm");
	while (rig.engine.settings[AVDISP_POWER_INDEX].wish.stage)
		rig_run(SECONDS);

	/* A power request may be given up like any other; then it is made again. */
	if (sim_power(rig.display) == SIM_OFF) {
		RIG_CHECK(rig.errors, "the display is off, and nothing says why");
		rig_write("power_state", "on");
	}
	calm_down_and_check();
	RIG_CHECK(rig.engine.statistics.retries < 200, "retries are not bounded");
}

static void write_while_others_meddle(unsigned int seed)
{
	start(seed, "on", "");
	rig_sim("set chance.remote=%d", between(0, 10));
	rig_sim("set chance.mains_loss=%d", between(0, 2));
	spoil_line();
	write_at_random();
	rig_sim("calm");
	rig_run(3 * SECONDS);

	/* What is still held must come about, whatever was done to the rest. */
	for_each_subject(subject)
		subject->written &= avdisp_engine_is_pending(&rig.engine, rig_control(subject->name));
	rig_write("power_state", "on");
	calm_down_and_check();
}

/* The link may be lost, but what is shown is true. */
static void insist_on_the_truth(void)
{
	static const char *const truth[][2] = {
		{ "input", "hdmi1" }, { "brightness", "2" }, { "volume", "7" }, { "mute", "on" },
		{ "blank", "off" }, { "signal", "present" }, { "temperature", "32" },
	};

	RIG_CHECK(strstr("on unknown", rig_read("power_state")), "%s", rig_read("power_state"));
	for (size_t i = 0; i < ARRAY_SIZE(truth); i++) {
		const char *shown = rig_read(truth[i][0]);

		RIG_CHECK(!strcmp(shown, truth[i][1]) || !strcmp(shown, "ENODATA"), "%s reads %s",
			  truth[i][0], shown);
	}
}

static void poll_amid_noise_and_late_replies(unsigned int seed)
{
	start(seed, "on", "brightness=2 volume=7 mute=on");
	rig_settle();
	rig.on_announce = insist_on_the_truth;
	rig_sim("set chance.noise=%d", between(0, 12));
	rig_sim("set chance.late_reply=%d", between(0, 12));
	rig_sim("set chance.corrupt_reply=%d", between(0, 6));
	rig_run(40 * SECONDS);
	calm_down_and_check();
}

static void restart_with_lost_replies(unsigned int seed)
{
	const char *action = strcmp(model, "nec-display") ? "restart" : "save";
	int done;

	start(seed, "on", "");
	rig_settle();
	for (int n = between(1, 3); n; n--) {
		const char *fault = ONE_OF("lose_reply", "lose_command", "double_reply", "split_reply");

		rig_sim("set chance.%s=%d", fault, between(1, 40));
	}
	done = !rig_write(action, "1");
	rig_run(30 * SECONDS);
	RIG_CHECK(rig_counters()->actions >= (u64)done && rig_counters()->actions <= 1,
		  "%lu actions for one", rig_counters()->actions);
}

/* Sharpness is the level whose scale differs between models of three makes. */
static void write_a_percentage_on_a_bad_line(unsigned int seed)
{
	const struct avdisp_control *control = avdisp_control_find(avdisp_model_find(model), "sharpness");
	int top = control->scales ? control->scales[seed % 2].max : control->range.max;
	int percent = between(0, 100), level = between(0, 10), wanted = (top * percent + 50) / 100;
	char text[48];

	scnprintf(text, sizeof(text), "range.sharpness=0..%d sharpness=%d", top, level);
	start(seed, "on", text);
	spoil_line();
	scnprintf(text, sizeof(text), "%d%%", percent);
	rig_write("sharpness", text);
	rig_run(60 * SECONDS);
	rig_sim("calm");
	rig_settle();
	RIG_CHECK(rig.errors || rig_actual("sharpness") == wanted, "%s gave %d", text,
		  rig_actual("sharpness"));
	count_write(!rig.errors);
}

/* Each run draws reply times, a gap, a standby, a start-up and an adapter. Nothing may fail. */
static void use_an_unknown_unit(unsigned int seed)
{
	const char *adapter = ONE_OF("echo=off", "echo=off", "echo=before", "reply_suffix=0D0A");
	const char *ack = ONE_OF("prompt", "prompt", "late", "lost");
	int limit_ms = (int)avdisp_family_reply_ms(avdisp_model_find(model)->family);
	int warm_up = between(2, 50), gap_ms = between(0, 1) * between(0, 500);
	char more[160];

	scnprintf(more, sizeof(more), "%s power_ack=%s warmup=%ds least_gap=%dms reply_delay=0..%dms",
		  adapter, ack, warm_up, gap_ms, between(0, 1) ? between(1, 300) : limit_ms);
	start(seed, seed % 2 ? "on" : "off", more);
	rig_run(between(0, 30000) * MS);
	RIG_CHECK(!rig_write("power_state", "on") && !rig_write("input", "hdmi2"), "%s",
		  rig.engine.error);
	write_at_random();
	calm_down_and_check();
	RIG_CHECK(!rig.errors, "something was given up: %s", rig.engine.error);
	RIG_CHECK(!strcmp(rig_actual_choice("input"), "hdmi2"), "%s", rig_read("input"));
}

FIXTURE(seeded) { };

FIXTURE_VARIANT(seeded) {
	const char *model;
};

FIXTURE_VARIANT_ADD(seeded, samsung) { "samsung-mdc" };
FIXTURE_VARIANT_ADD(seeded, lg) { "lg-signage" };
FIXTURE_VARIANT_ADD(seeded, nec) { "nec-display" };
FIXTURE_VARIANT_ADD(seeded, philips) { "philips-sicp" };

FIXTURE_SETUP(seeded)
{
	model = variant->model;
}

FIXTURE_TEARDOWN(seeded) { }

TEST_F_TIMEOUT(seeded, the_last_value_written_is_in_force_or_reported, SEEDED_TIMEOUT)
{
	run_seeds(write_on_a_bad_line, RUNS, 95);
}

TEST_F_TIMEOUT(seeded, held_settings_outlast_mains_loss_and_the_remote_control, SEEDED_TIMEOUT)
{
	run_seeds(write_while_others_meddle, RUNS, 90);
}

TEST_F_TIMEOUT(seeded, lost_replies_cause_no_extra_action, SEEDED_TIMEOUT)
{
	run_seeds(restart_with_lost_replies, RUNS, 0);
}

TEST_F_TIMEOUT(seeded, noise_and_late_replies_are_never_shown, SEEDED_TIMEOUT)
{
	run_seeds(poll_amid_noise_and_late_replies, RUNS, 0);
}

TEST_F_TIMEOUT(seeded, a_percentage_is_right_on_each_scale_or_reported, SEEDED_TIMEOUT)
{
	run_seeds(write_a_percentage_on_a_bad_line, RUNS, 90);
}

TEST_F_TIMEOUT(seeded, no_pace_and_no_start_up_makes_a_write_fail, SEEDED_TIMEOUT)
{
	run_seeds(use_an_unknown_unit, RUNS, 100);
}

TEST_HARNESS_MAIN
