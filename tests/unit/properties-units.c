// SPDX-License-Identifier: GPL-2.0-only
/*
 * Displays that differ from our guesses: each run draws a scale, reply times,
 * a standby, a warm-up and an adapter. The line is sound, so nothing may fail.
 */
#include <kselftest_harness.h>

#include "seeded.h"

#define RUNS		10000
#define WRITES_MAX	4

/* What the display last answered for each control */
static int answers[AVDISP_CONTROLS_MAX];
static struct avdisp_range scale;
static bool scale_is_listed;

static void note_answer(const struct sim_frame *frame)
{
	const struct avdisp_control *control = avdisp_control_find(rig.engine.model, frame->control);

	if (control && frame->operation == SIM_OP_GET && frame->outcome == SIM_DONE)
		answers[control - rig.engine.model->controls] = frame->result;
}

static void insist_on_own_answers(void)
{
	const struct avdisp_control *control;

	avdisp_for_each_control(control, rig.engine.model) {
		const struct avdisp_setting *setting = avdisp_setting_of(&rig.engine, control);
		int answer = answers[control - rig.engine.model->controls];

		RIG_CHECK(!setting->changed || !setting->known || setting->value == answer,
			  "%s shows %d for %d", control->name, setting->value, answer);
	}
}

static void draw_pace(char *text, size_t size)
{
	int length;

	switch (between(0, 3)) {
	case 0:
		scnprintf(text, size, "%dms", between(0, 5000));
		break;
	case 1:
		scnprintf(text, size, "0..%dms", between(0, 1) ? 5000 : between(1, 5000));
		break;
	default:
		length = scnprintf(text, size, "%dms", between(0, 5000));
		for (int n = between(1, 8); n; n--)
			length += scnprintf(text + length, size - length, ",%dms",
					    between(0, 2) ? between(0, 300) : between(0, 5000));
	}
}

static void start(unsigned int seed)
{
	const char *power = ONE_OF("on", "off"), *limit = ONE_OF("ack", "refuse");
	const char *standby = ONE_OF("refuse", "answer", "silent", "deaf", "deaf_unacknowledged");
	const char *warm_up = ONE_OF("refuse", "silent", "on", "off");
	const char *switching = ONE_OF("none", "0..10s");
	const char *adapter = ONE_OF("echo=off", "echo=off", "echo=off", "echo=before",
				     "reply_suffix=0D0A");
	int warm_up_seconds = between(2, 50), level;
	char pace[100], settings[400];

	scale_is_listed = between(0, 4);
	scale = any_listed_scale();
	if (!scale_is_listed) {
		scale.min = between(-100, 100);
		scale.max = scale.min + between(8, 120);
	}
	level = between(scale.min, scale.max);
	draw_pace(pace, sizeof(pace));

	scnprintf(settings, sizeof(settings),
		  "seed=%u side_effects=off power_state=%s at_limit=%s standby_replies=%s warmup_mode=%s warmup=%ds %s reply_delay=%s switch_delay=%s scale=%d..%d brightness=%d",
		  seed, power, limit, standby, warm_up, warm_up_seconds, adapter, pace, switching,
		  scale.min, scale.max, level);
	rig.on_frame = note_answer;
	rig.on_announce = insist_on_own_answers;
	rig_start("maxell-mp-tw4011", NULL, settings);
	rig.wait_limit = 1800 * SECONDS;
	rig.settle_limit = 3600 * SECONDS;
	rig_run(between(0, 30000) * MS);
}

static void write_and_expect(const char *name, const char *text, int expected)
{
	int result = rig_write(name, text);

	rig_settle();
	RIG_CHECK(!result && !rig.engine.error[0], "%s=%s: %d, %s", name, text, result,
		  rig.engine.error);
	RIG_CHECK(rig_actual(name) == expected, "%s=%s gave %d, not %d", name, text, rig_actual(name),
		  expected);
	count_write(true);
}

static void write_percentage(void)
{
	int percent = between(0, 100);
	char text[8];

	scnprintf(text, sizeof(text), "%d%%", percent);
	write_and_expect("brightness", text,
			 scale.min + ((scale.max - scale.min) * percent + 50) / 100);
}

static void write_steps(void)
{
	int steps = between(1, 20) * (between(0, 1) ? 1 : -1);
	char text[16];

	scnprintf(text, sizeof(text), "%s %d", steps > 0 ? "up" : "down", abs(steps));
	write_and_expect("brightness", text,
			 clamp(rig_actual("brightness") + steps, (int)scale.min, (int)scale.max));
}

/* A number may be meant for another scale. Then the writer is told, and the picture stays. */
static void write_number(void)
{
	int before = rig_actual("brightness"), number = before + between(-25, 25), result, after;
	char text[8];

	scnprintf(text, sizeof(text), "%d", number);
	result = rig_write("brightness", text);
	rig_settle();
	after = rig_actual("brightness");
	count_write(after == number);

	if (!result && !rig.engine.error[0])
		RIG_CHECK(after == number, "%d gave %d", number, after);
	else if (result == -ERANGE || strstr(rig.engine.error, AVDISP_OUTSIDE_RANGE))
		RIG_CHECK(after == before, "%d moved it from %d to %d", number, before, after);
	else
		RIG_CHECK(!scale_is_listed && (after == scale.min || after == scale.max), "%s",
			  rig.engine.error);
}

static void use_an_unknown_unit(unsigned int seed)
{
	start(seed);
	RIG_CHECK(!rig_write("power_state", "on") && !rig_write("input", "hdmi1"), "%s",
		  rig.engine.error);
	if (scale_is_listed)
		write_percentage();
	else
		write_and_expect("mute", "on", 1);
	RIG_CHECK(!rig.errors, "something was given up");
	RIG_CHECK(!strcmp(rig_read("power_state"), "on"), "%s", rig_read("power_state"));
	RIG_CHECK(!strcmp(sim_choice(rig.display, "input"), "hdmi1"), "%s", rig_read("input"));

	for (int n = between(0, WRITES_MAX); n; n--) {
		int kind = between(!scale_is_listed, 2);

		if (kind == 0)
			write_percentage();
		else if (kind == 1)
			write_steps();
		else
			write_number();
	}
}

FIXTURE(seeded) {
};

FIXTURE_SETUP(seeded)
{
}

FIXTURE_TEARDOWN(seeded)
{
}

TEST_F_TIMEOUT(seeded, no_scale_and_no_pace_gives_a_wrong_value, SEEDED_TIMEOUT)
{
	run_seeds(use_an_unknown_unit, RUNS, 90);
}

TEST_HARNESS_MAIN
