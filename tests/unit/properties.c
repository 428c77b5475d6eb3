// SPDX-License-Identifier: GPL-2.0-only
/* What Documentation/faults.md promises, over seeded runs of random writes on a faulty line. */
#include <kselftest_harness.h>

#include "seeded.h"

#define RUNS		2500
#define WRITES_MAX	8

/* Their values do not depend on one another, so each can be judged alone. */
static struct subject {
	const char *name;
	int low, high;
	bool written;
	bool reported;
	int wanted;
} subjects[] = {
	{ "brightness" }, { "volume", 18, 30 }, { "contrast" },
	{ "mute", 0, 1 }, { "blank", 0, 1 }, { "freeze", 0, 1 },
};

#define for_each_subject(subject) \
	for (struct subject *subject = subjects; subject < subjects + ARRAY_SIZE(subjects); subject++)

static void note_report(void)
{
	for_each_subject(subject)
		if (rig.engine.changes & AVDISP_CHANGED_ERROR &&
		    !strncmp(rig.engine.error, subject->name, strlen(subject->name)))
			subject->reported = true;
}

/* Brightness and contrast stay where the first reading makes every value acceptable. */
static void draw_levels(struct avdisp_range scale)
{
	int middle = scale.min ? (scale.min + scale.max) / 2 : 48;

	subjects[0].low = middle - 12;
	subjects[0].high = middle + 12;
	subjects[2].low = middle - 8;
	subjects[2].high = middle + 8;
	rig_sim("set scale=%d..%d brightness=%d contrast=%d", scale.min, scale.max, middle, middle);
}

static void start(unsigned int seed, const char *power)
{
	const char *warm_up, *standby, *limit;
	char settings[200];

	for_each_subject(subject)
		subject->written = false;

	warm_up = ONE_OF("refuse", "silent", "on", "off");
	standby = ONE_OF("refuse", "answer", "silent");
	limit = ONE_OF("ack", "refuse");
	scnprintf(settings, sizeof(settings),
		  "seed=%u side_effects=off power_state=%s warmup_mode=%s standby_replies=%s at_limit=%s",
		  seed, power, warm_up, standby, limit);
	rig.on_announce = note_report;
	rig.on_frame = NULL;
	rig_start("maxell-mp-tw4011", NULL, settings);
	/* Each lost reply is waited out for five seconds. */
	rig.wait_limit = 120 * SECONDS;
	draw_levels(any_listed_scale());
	/* A display that takes longer than the gap to answer can fall a whole reply behind. */
	if (seed % 3 == 0)
		rig_sim("set reply_delay=%dms", between(10, 300));
}

static void write_subject(struct subject *subject)
{
	char text[8];

	subject->wanted = between(subject->low, subject->high);
	subject->written = true;
	subject->reported = false;
	scnprintf(text, sizeof(text), "%d", subject->wanted);
	if (rig_write(subject->name, text))
		RIG_CHECK(subject->reported, "writing %s failed in silence", subject->name);
}

static void write_at_random(void)
{
	for (int n = between(1, WRITES_MAX); n; n--) {
		write_subject(&subjects[between(0, ARRAY_SIZE(subjects) - 1)]);
		rig_run(between(0, 3) ? between(0, 300) * MS : between(0, 3000) * MS);
	}
}

static bool polls_one_seldom(void)
{
	for (unsigned int i = 0; i < rig.engine.cache.count; i++)
		if (avdisp_setting_of(&rig.engine, rig.engine.cache.controls[i])->misses > 1)
			return true;
	return false;
}

/* Long enough for the latest reply to arrive, and for a round of polling after it */
static void calm_down(void)
{
	rig_sim("calm");
	rig_run(15 * SECONDS);
	rig_settle();
	rig_run((polls_one_seldom() ? 65 : 5) * SECONDS);
	rig_settle();
}

static void check_agreement(void)
{
	RIG_CHECK(!strcmp(rig_link(), "up"), "%s", rig_link());
	RIG_CHECK(sim_power(rig.display) == SIM_ON, "%s", rig.engine.error);
	RIG_CHECK(!strcmp(rig_read("power_state"), "on"), "%s", rig_read("power_state"));

	for_each_subject(subject) {
		char actual[8];

		avdisp_value_format(rig_control(subject->name), rig_actual(subject->name), actual,
				    sizeof(actual));
		RIG_CHECK(!strcmp(rig_read(subject->name), actual), "%s is %s", subject->name,
			  actual);
	}
}

static void check_in_force_or_reported(void)
{
	for_each_subject(subject) {
		int actual = rig_actual(subject->name);

		if (!subject->written)
			continue;
		RIG_CHECK(subject->reported || actual == subject->wanted, "%s is %d, not %d",
			  subject->name, actual, subject->wanted);
		count_write(actual == subject->wanted);
	}
}

static void write_on_a_bad_line(unsigned int seed)
{
	start(seed, seed % 2 ? "on" : "off");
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
	calm_down();
	check_in_force_or_reported();
	check_agreement();
	RIG_CHECK(rig.engine.statistics.commands < 1000, "retries are not bounded");
}

static void write_while_others_meddle(unsigned int seed)
{
	start(seed, "on");
	rig_sim("set chance.remote=%d", between(0, 10));
	rig_sim("set chance.mains_loss=%d", between(0, 2));
	spoil_line();
	write_at_random();
	rig_sim("calm");
	rig_run(3 * SECONDS);

	/* What is still held must come about, whatever was done to the rest. */
	for_each_subject(subject)
		subject->written &= avdisp_engine_is_pending(&rig.engine,
							     rig_control(subject->name));
	rig_write("power_state", "on");
	calm_down();
	check_in_force_or_reported();
	check_agreement();
}

static void step_and_act_with_lost_replies(unsigned int seed)
{
	int steps = between(1, 12), actions = between(1, 4), done = 0;

	start(seed, "on");
	rig_settle();
	for (int n = between(1, 3); n; n--) {
		const char *fault = ONE_OF("lose_reply", "lose_command", "double_reply",
					   "split_reply", "nak");

		rig_sim("set chance.%s=%d", fault, between(1, 25));
	}

	subjects[1].low = 24 + steps;
	subjects[1].high = 24 + steps;
	write_subject(&subjects[1]);
	for (int n = 0; n < actions; n++)
		done += !rig_write("auto_adjust", "1");
	rig_run(between(0, 5000) * MS);
	calm_down();

	check_in_force_or_reported();
	RIG_CHECK(rig_counters()->steps <= (u64)steps, "%lu steps for %d", rig_counters()->steps,
		  steps);
	RIG_CHECK(rig_counters()->actions >= (u64)done && rig_counters()->actions <= (u64)actions,
		  "%lu actions for %d", rig_counters()->actions, actions);
}

/* The link may be lost, but what is shown is true. */
static void insist_on_the_truth(void)
{
	static const char *const truth[][2] = {
		{ "input", "hdmi1" }, { "brightness", "2" }, { "volume", "7" }, { "mute", "on" },
		{ "blank", "off" }, { "fault", "none" },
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
	start(seed, "on");
	rig_sim("set scale=-32..32 input=hdmi1 brightness=2 volume=7 mute=on");
	rig_settle();
	rig.on_announce = insist_on_the_truth;
	rig_sim("set chance.noise=%d", between(0, 12));
	rig_sim("set chance.late_reply=%d", between(0, 12));
	rig_sim("set chance.corrupt_reply=%d", between(0, 6));
	rig_run(40 * SECONDS);
	calm_down();
	check_agreement();
}

FIXTURE(seeded) {
};

FIXTURE_SETUP(seeded)
{
}

FIXTURE_TEARDOWN(seeded)
{
}

TEST_F_TIMEOUT(seeded, the_last_value_written_is_in_force_or_reported, SEEDED_TIMEOUT)
{
	run_seeds(write_on_a_bad_line, RUNS, 95);
}

TEST_F_TIMEOUT(seeded, held_settings_outlast_mains_loss_and_the_remote_control, SEEDED_TIMEOUT)
{
	run_seeds(write_while_others_meddle, RUNS, 90);
}

TEST_F_TIMEOUT(seeded, lost_replies_cause_no_extra_step_or_action, SEEDED_TIMEOUT)
{
	run_seeds(step_and_act_with_lost_replies, RUNS, 90);
}

TEST_F_TIMEOUT(seeded, noise_and_late_replies_are_never_shown, SEEDED_TIMEOUT)
{
	run_seeds(poll_amid_noise_and_late_replies, RUNS, 0);
}

TEST_HARNESS_MAIN
