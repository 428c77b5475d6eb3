// SPDX-License-Identifier: GPL-2.0-only
/* Ranges that follow the evidence, and percentages of them. */
#include <kselftest_harness.h>

#include "rig.h"

/* The first four are one of each scale. */
static const struct unit {
	struct avdisp_range scale;
	const char *at_limit;
} units[] = {
	{ { -32, 32 }, "ack" }, { { 0, 64 }, "ack" }, { { 0, 100 }, "ack" }, { { 96, 160 }, "ack" },
	{ { -32, 32 }, "refuse" }, { { 0, 64 }, "refuse" }, { { 0, 100 }, "refuse" },
	{ { 96, 160 }, "refuse" },
};

#define for_each_unit(unit) \
	for (const struct unit *unit = units; unit < units + ARRAY_SIZE(units); unit++)

static void start_unit(struct unit unit, int brightness)
{
	char settings[100];

	scnprintf(settings, sizeof(settings), "scale=%d..%d at_limit=%s brightness=%d",
		  unit.scale.min, unit.scale.max, unit.at_limit, brightness);
	rig_start_on(settings);
}

static const char *range_of(const char *name)
{
	struct avdisp_range range = avdisp_engine_range(&rig.engine, rig_control(name));
	static char text[16];

	scnprintf(text, sizeof(text), "%d..%d", range.min, range.max);
	return text;
}

static int percent_of(struct avdisp_range scale, int percent)
{
	return scale.min + ((scale.max - scale.min) * percent + 50) / 100;
}

static void write_and_expect(const char *name, const char *text, int level)
{
	int result = rig_write(name, text);

	rig_settle();
	RIG_CHECK(!result && !rig.errors, "%s: %d, %s", text, result, rig.engine.error);
	RIG_CHECK(rig_actual(name) == level, "%s gave %d, not %d", text, rig_actual(name), level);
	RIG_CHECK(strtol(rig_read(name), NULL, 10) == level, "it reads %s", rig_read(name));
}

TEST(a_percentage_is_right_from_every_level_of_every_scale)
{
	static const int percents[] = { 0, 5, 40, 50, 80, 100 };
	char text[8];

	for_each_unit(unit) {
		for (int start = unit->scale.min; start <= unit->scale.max; start++) {
			for (size_t i = 0; i < ARRAY_SIZE(percents); i++) {
				start_unit(*unit, start);
				scnprintf(text, sizeof(text), "%d%%", percents[i]);
				write_and_expect("brightness", text, percent_of(unit->scale, percents[i]));
			}
		}
	}
}

TEST(the_cold_start_ends_at_forty_percent)
{
	char settings[60];

	for_each_unit(unit) {
		scnprintf(settings, sizeof(settings), "scale=%d..%d at_limit=%s", unit->scale.min,
			  unit->scale.max, unit->at_limit);
		rig_start("maxell-mp-tw4011", NULL, settings);
		ASSERT_EQ(0, rig_write("power_state", "on"));
		ASSERT_EQ(0, rig_write("input", "hdmi1"));
		write_and_expect("brightness", "40%", percent_of(unit->scale, 40));
		EXPECT_STREQ("hdmi1", sim_choice(rig.display, "input"));
	}
}

TEST(the_scale_is_checked_only_once)
{
	for_each_unit(unit) {
		start_unit(*unit, percent_of(unit->scale, 50));
		write_and_expect("brightness", "40%", percent_of(unit->scale, 40));
		rig_sim("clear");
		write_and_expect("brightness", "45%", percent_of(unit->scale, 45));
		EXPECT_EQ(percent_of(unit->scale, 45) - percent_of(unit->scale, 40), (int)rig_counters()->steps);
	}
}

TEST(a_ramp_on_the_usual_scale_is_its_steps_and_two_readings)
{
	start_unit(units[0], 0);
	avdisp_engine_set_poll_seconds(&rig.engine, rig.now, 0);
	write_and_expect("brightness", "-10", -10);
	EXPECT_EQ(12U, rig_counters()->frames);

	rig_sim("clear");
	write_and_expect("brightness", "0%", -32);
	EXPECT_EQ(24U, rig_counters()->frames);
}

static void slide_to(int brightness)
{
	struct avdisp_value value = {
		.form = AVDISP_FRACTION, .number = brightness, .whole = 64, .from_slider = true,
	};

	RIG_CHECK(!avdisp_engine_write(&rig.engine, rig.now, NULL, rig_control("brightness"), value),
		  "%d", brightness);
	rig_pump();
	rig_settle();
}

TEST(nor_does_the_backlight_cost_more_there)
{
	for (int brightness = 0; brightness <= 64; brightness++) {
		start_unit(units[0], 0);
		avdisp_engine_set_poll_seconds(&rig.engine, rig.now, 0);
		slide_to(brightness);
		EXPECT_EQ(brightness - 32, rig_actual("brightness"));
		EXPECT_LE(rig_counters()->frames, abs(brightness - 32) + 2U);
	}
}

TEST(the_backlight_is_spread_over_each_scale)
{
	for_each_unit(unit) {
		for (int brightness = 0; brightness <= 64; brightness++) {
			start_unit(*unit, percent_of(unit->scale, 50));
			slide_to(brightness);
			RIG_CHECK(rig_actual("brightness") ==
				  unit->scale.min + ((unit->scale.max - unit->scale.min) * brightness + 32) / 64,
				  "%d gave %d", brightness, rig_actual("brightness"));
		}
	}
}

TEST(the_first_reading_chooses_the_range)
{
	start_unit(units[3], 128);
	EXPECT_STREQ("96..160", range_of("brightness"));
	start_unit(units[2], 50);
	EXPECT_STREQ("0..100", range_of("brightness"));
	start_unit(units[0], 0);
	EXPECT_STREQ("-32..32", range_of("brightness"));
	start_unit((struct unit){ { 100, 200 }, "ack" }, 180);
	EXPECT_STREQ("96..180", range_of("brightness"));
}

TEST(a_value_outside_the_range_moves_nothing)
{
	start_unit(units[3], 128);
	EXPECT_EQ(-ERANGE, rig_write("brightness", "10"));
	rig_settle();
	EXPECT_EQ(0U, rig_counters()->steps);
}

TEST(a_value_that_was_held_is_checked_again)
{
	rig_start("maxell-mp-tw4011", NULL, "scale=96..160");
	EXPECT_EQ(-ERANGE, rig_write("brightness", "161"));
	EXPECT_EQ(0, rig_write("brightness", "10"));
	EXPECT_EQ(0, rig_write("power_state", "on"));
	rig_settle();
	EXPECT_STREQ("brightness: 10 is outside the range 96..160", rig.engine.error);
	EXPECT_EQ(0U, rig_counters()->steps + rig_counters()->actions);

	rig_start("maxell-mp-tw4011", NULL, "scale=96..160");
	EXPECT_EQ(0, rig_write("power_state", "on"));
	write_and_expect("brightness", "140", 140);
}

TEST(a_value_of_another_scale_leaves_the_level_where_it_was)
{
	for_each_unit(unit) {
		if (unit->scale.min)
			continue;
		start_unit(*unit, 20);
		EXPECT_EQ(0, rig_write("brightness", "-10"));
		rig_settle();
		EXPECT_STREQ("brightness: -10 is outside the range 0..100", rig.engine.error);
		EXPECT_EQ(20, rig_actual("brightness"));
	}
}

TEST(steps_pass_a_guess_and_succeed_at_the_real_limit)
{
	start_unit(units[2], 50);
	write_and_expect("brightness", "up", 51);
	write_and_expect("brightness", "60", 60);

	for_each_unit(unit) {
		for (int start = unit->scale.min; start < unit->scale.max; start++) {
			start_unit(*unit, start);
			write_and_expect("brightness", "up", start + 1);
			write_and_expect("brightness", "down", start);
		}
		write_and_expect("brightness", "up 200", unit->scale.max);
		write_and_expect("brightness", "up", unit->scale.max);
		write_and_expect("brightness", "down 200", unit->scale.min);
		write_and_expect("brightness", "down", unit->scale.min);
		write_and_expect("brightness", "up", unit->scale.min + 1);
		write_and_expect("brightness", "100%", unit->scale.max);
	}
}

TEST(an_unlisted_scale_is_found_by_its_stops)
{
	start_unit((struct unit){ { -20, 50 }, "ack" }, 0);
	write_and_expect("brightness", "up 200", 50);
	write_and_expect("brightness", "down 200", -20);
	EXPECT_STREQ("-20..50", range_of("brightness"));
	write_and_expect("brightness", "40%", 8);
}

TEST(a_percentage_follows_a_range_that_narrows_on_the_way)
{
	rig_start_on("range.volume=0..20 volume=5");
	write_and_expect("volume", "50%", 10);
	EXPECT_STREQ("0..20", range_of("volume"));
}

TEST(the_volume_is_never_raised_to_find_its_scale)
{
	rig_start_on("volume=5");
	write_and_expect("volume", "25%", 12);
	EXPECT_EQ(7U, rig_counters()->steps);
}

TEST(percent_steps_are_of_the_range)
{
	start_unit(units[2], 80);
	write_and_expect("brightness", "up 5%", 85);
	write_and_expect("brightness", "down 20%", 65);
	start_unit(units[3], 128);
	write_and_expect("brightness", "up 5%", 131);
	write_and_expect("brightness", "up 100%", 160);

	rig_start_on("volume=5");
	write_and_expect("volume", "up 1%", 6);
}

TEST(a_percentage_needs_a_range)
{
	rig_start_on("");
	EXPECT_EQ(-EINVAL, rig_write("contrast", "40%"));
	EXPECT_EQ(-EINVAL, rig_write("contrast", "up 5%"));
	ASSERT_EQ(0, avdisp_engine_set_ranges(&rig.engine, rig.now, "contrast=-32..32"));
	write_and_expect("contrast", "40%", -6);
}

TEST(a_locked_level_does_not_narrow_its_range)
{
	start_unit(units[0], 0);
	rig_sim("inject ignore on=step count=1000");
	EXPECT_EQ(-EIO, rig_write("brightness", "down 3"));
	EXPECT_STREQ("brightness: stops at 0", rig.engine.error);
	EXPECT_STREQ("-32..32", range_of("brightness"));
}

TEST(a_stated_range_beats_the_evidence)
{
	char text[64];

	start_unit(units[2], 50);
	ASSERT_EQ(0, avdisp_engine_set_ranges(&rig.engine, rig.now,
					      "volume=0..30, BRIGHTNESS=20..70\n"));
	avdisp_engine_format_ranges(&rig.engine, text, sizeof(text));
	EXPECT_STREQ("brightness=20..70 volume=0..30", text);
	EXPECT_EQ(-ERANGE, rig_write("brightness", "71"));
	write_and_expect("brightness", "40%", 40);
	EXPECT_EQ(10U, rig_counters()->steps);
	write_and_expect("brightness", "up 200", 70);

	ASSERT_EQ(0, avdisp_engine_set_ranges(&rig.engine, rig.now, "\n"));
	EXPECT_STREQ("0..100", range_of("brightness"));
}

TEST(bad_ranges_change_nothing)
{
	static const char *const texts[] = {
		"volume", "volume=", "volume=1", "volume=5..5", "volume=9..1", "volume=0..32768",
		"volume=0...9", "volume=a..9", "mute=0..1", "focus=0..9", "nothing=0..9",
		"contrast=0..9 volume", "0..9", "=0..9", "volume=0..9=",
	};

	rig_start_on("");
	ASSERT_EQ(0, avdisp_engine_set_ranges(&rig.engine, rig.now, "contrast=1..2"));
	for (size_t i = 0; i < ARRAY_SIZE(texts); i++)
		RIG_CHECK(avdisp_engine_set_ranges(&rig.engine, rig.now, texts[i]) == -EINVAL &&
			  !strcmp(range_of("contrast"), "1..2"), "%s", texts[i]);
}

TEST(a_range_stated_during_a_ramp_moves_its_target)
{
	start_unit(units[2], 90);
	ASSERT_EQ(0, rig_write("brightness", "0%"));
	rig_run(500 * MS);
	ASSERT_EQ(0, avdisp_engine_set_ranges(&rig.engine, rig.now, "brightness=30..100"));
	rig_settle();
	EXPECT_EQ(30, rig_actual("brightness"));
}

/* Scale 0..64, at 60: the detour for 25 % goes up to the stop, and checks it. */
static void start_detour(int milliseconds)
{
	rig_start_on("scale=0..64 brightness=60");
	RIG_CHECK(!rig_write("brightness", "25%"), "%s", rig.engine.error);
	rig_run(milliseconds * MS);
}

TEST(a_detour_survives_a_stated_range_and_the_remote_control)
{
	for (int ms = 0; ms < 6000; ms += 50) {
		start_detour(ms);
		ASSERT_EQ(0, avdisp_engine_set_ranges(&rig.engine, rig.now, "brightness=0..64"));
		rig_pump();
		rig_settle();
		RIG_CHECK(!rig.errors && rig_actual("brightness") == 16, "stated at %d ms", ms);

		start_detour(ms);
		if (!rig_pending()[0])
			continue;
		rig_sim("remote brightness=30");
		rig_settle();
		RIG_CHECK(!rig.errors, "moved at %d ms: %s", ms, rig.engine.error);
	}
}

TEST(an_input_does_not_keep_a_detour)
{
	for (int ms = 0; ms < 4000; ms += 50) {
		rig_start_on("scale=0..100 brightness=30");
		ASSERT_EQ(0, rig_write("brightness", "35%"));
		rig_run(ms * MS);
		ASSERT_EQ(0, rig_write("input", "hdmi1"));
		rig_settle();
		ASSERT_EQ(0, rig_write("input", "computer1"));
		RIG_CHECK(rig_actual("brightness") >= 30 && rig_actual("brightness") <= 35,
			  "%d after %d ms", rig_actual("brightness"), ms);
	}
}

static int extra_steps;

static void step_twice(const struct sim_frame *frame)
{
	if (frame->outcome == SIM_DONE && frame->operation == SIM_OP_INCREMENT)
		extra_steps++;
	if (frame->outcome == SIM_DONE && frame->operation == SIM_OP_DECREMENT)
		extra_steps--;
}

TEST(a_level_that_skips_its_target_is_given_up)
{
	rig_start_on("");
	rig.on_frame = step_twice;
	ASSERT_EQ(0, rig_write("brightness", "5"));
	for (int ticks = 0; rig_pending()[0]; ticks++) {
		ASSERT_LT(ticks, 6000);
		rig_run(10 * MS);
		rig_sim("set brightness=%d", rig_actual("brightness") + extra_steps);
		extra_steps = 0;
	}
	RIG_CHECK(strstr(rig.engine.error, "brightness: stops at"), "%s", rig.engine.error);
}

TEST(a_step_at_the_end_of_every_scale_is_tried_once_and_never_taken_back)
{
	rig_start_on("volume=0");
	write_and_expect("volume", "down", 0);
	EXPECT_EQ(1U, rig_counters()->steps);
	EXPECT_LE(rig_counters()->frames, 6U);
}

TEST(steps_sent_as_one_set_succeed_at_the_limit)
{
	for (int refuses = 0; refuses < 2; refuses++) {
		rig_start("maxell-mp-tw4011", &(struct avdisp_options){ .absolute_levels = true },
			  "power_state=on absolute_sets=accept brightness=30 volume=3");
		rig_sim("set at_limit=%s", refuses ? "refuse" : "ack");
		rig_settle();
		write_and_expect("brightness", "up 5", 32);
		write_and_expect("brightness", "up", 32);
		write_and_expect("volume", "down 5", 0);
		rig_sim("set scale=0..100 brightness=30");
		write_and_expect("brightness", "up 5", 35);
	}
}

TEST(another_unit_on_the_cable_gets_its_own_range)
{
	start_unit(units[0], -20);
	rig_sim("set silent=on");
	rig_run(30 * SECONDS);
	rig_sim("set scale=96..160 silent=off");
	rig_run(30 * SECONDS);
	EXPECT_STREQ("96..160", range_of("brightness"));
}

TEST(absolute_levels_and_the_planar_take_percentages)
{
	rig_start("maxell-mp-tw4011", &(struct avdisp_options){ .absolute_levels = true },
		  "power_state=on absolute_sets=accept scale=96..160");
	write_and_expect("brightness", "40%", 122);

	rig_start("planar-pt3285pw", NULL, "power_state=on");
	write_and_expect("brightness", "40%", 40);
	write_and_expect("brightness", "up 5%", 45);
}

TEST_HARNESS_MAIN
