// SPDX-License-Identifier: GPL-2.0-only
/* Video walls: many displays on one line. The clock is virtual, so times here are exact. */
#include <kselftest_harness.h>

#include "../unit/seeded.h"
#include "wall-rig.h"

#define SAMSUNG		"samsung-mdc"
#define MODELS		SAMSUNG, "lg-signage", "nec-display", "philips-sicp"
/* A Samsung's set and its acknowledgement at 9600 baud, and the gap */
#define EXCHANGE	(14 * 10 * SECONDS / 9600 + 10 * MS)
#define RUNS		120

static struct panel *const absent = &wall.panels[6];

static const struct sim_counters *line_counters(void)
{
	return sim_counters(wall.panels->display);
}

static void start_settled(const char *settings)
{
	wall_start(SAMSUNG, WALL_MAX, settings);
	wall_settle(NULL);
	wall_run(30 * SECONDS);
}

/* Returns how long it takes from the writes until the last command has been acknowledged. */
static u64 switch_all(const char *state)
{
	u64 start = rig.now, last = 0;

	for_each_panel(panel)
		panel_write(panel, "power_state", state);
	wall_run(1900 * MS);
	for_each_panel(panel) {
		RIG_CHECK(panel->power_sent_at >= start, "ID %u got nothing", panel->channel.unit.id);
		last = max(last, panel->power_sent_at);
	}
	return last + EXCHANGE - start;
}

/* The fewest gets of power that any panel but @absent is sent in that time. */
static unsigned int count_polls(u64 duration)
{
	unsigned int fewest = UINT_MAX;

	for_each_panel(panel)
		panel->polls = 0;
	wall_run(duration);
	for_each_panel(panel)
		if (panel != absent)
			fewest = min(fewest, panel->polls);
	return fewest;
}

TEST(each_panel_of_each_make_ends_its_cold_start_right_beside_an_absent_one)
{
	static const char *const models[] = { MODELS };
	char level[8];

	for (size_t i = 0; i < ARRAY_SIZE(models); i++) {
		wall_start(models[i], 9, "warmup=20s warmup_mode=silent");
		panel_sim(absent, "set mains=off");
		for_each_panel(panel) {
			scnprintf(level, sizeof(level), "%u%%", 10 * panel->channel.unit.id);
			panel_write(panel, "power_state", "on");
			panel_write(panel, "input", "hdmi2");
			panel_write(panel, "brightness", level);
		}
		wall_settle(absent);

		for_each_panel(panel) {
			if (panel == absent)
				continue;
			EXPECT_STREQ("hdmi2", sim_choice(panel->display, "input"));
			EXPECT_EQ(10 * panel->channel.unit.id, sim_value(panel->display, "brightness"));
			EXPECT_EQ(0U, panel->errors);
		}
		EXPECT_EQ(AVDISP_LINK_DOWN, absent->engine.presence.link);
		EXPECT_EQ(0U, line_counters()->gaps);
	}
}

TEST(power_on_reaches_the_whole_wall_at_the_speed_of_the_line)
{
	for (u64 moment = 0; moment < 5 * SECONDS; moment += 370 * MS) {
		start_settled("");
		wall_run(moment);
		EXPECT_GE(WALL_MAX * EXCHANGE * 11 / 10, switch_all("on"));
	}
}

TEST(a_power_request_goes_ahead_of_the_others_polling_and_writes)
{
	struct panel *last = &wall.panels[WALL_MAX - 1];

	for (u64 moment = 0; moment < 5 * SECONDS; moment += 370 * MS) {
		u64 start;

		start_settled("power_state=on");
		for_each_panel(panel)
			avdisp_engine_set_poll_seconds(&panel->engine, rig.now, 1);
		wall_run(20 * SECONDS + moment);

		start = rig.now;
		panel_write(last, "power_state", "off");
		for_each_panel(panel)
			if (panel != last)
				panel_write(panel, "volume", "1");
		wall_run(SECONDS);
		EXPECT_LE(start, last->power_sent_at);
		EXPECT_GE(start + 3 * EXCHANGE, last->power_sent_at);
	}
}

TEST(writers_take_fair_turns)
{
	struct panel *modest = &wall.panels[3];
	u64 start;

	start_settled("power_state=on");
	panel_write(modest, "volume", "1");
	for (start = rig.now; !list_empty(&modest->engine.wishes); wall_run(5 * MS))
		for_each_panel(panel)
			if (panel != modest)
				panel_write(panel, "volume", rig.now / MS % 2 ? "10" : "20");
	EXPECT_GE(start + (2 * WALL_MAX + 2) * EXCHANGE, rig.now);
}

TEST(an_idle_wall_leaves_half_of_its_line_free_however_often_it_is_polled)
{
	static const u32 intervals[] = { AVDISP_POLL_SECONDS_DEFAULT, 1 };

	for (size_t i = 0; i < ARRAY_SIZE(intervals); i++) {
		u64 before;

		start_settled("power_state=on");
		for_each_panel(panel)
			avdisp_engine_set_poll_seconds(&panel->engine, rig.now, intervals[i]);
		before = line_counters()->line_time;
		EXPECT_LE(17U, count_polls(100 * SECONDS));
		EXPECT_GE(50 * SECONDS, line_counters()->line_time - before);
	}
}

TEST(every_control_is_polled_on_a_wall_of_slow_displays)
{
	start_settled("power_state=on reply_delay=200ms");
	for_each_panel(panel)
		panel_sim(panel, "set temperature=60 volume=3");
	wall_run(180 * SECONDS);
	for_each_panel(panel) {
		EXPECT_STREQ("60", panel_value(panel, "temperature"));
		EXPECT_STREQ("3", panel_value(panel, "volume"));
		panel_sim(panel, "set power_state=off");
	}
	wall_run(90 * SECONDS);
	for_each_panel(panel)
		EXPECT_STREQ("off", panel_value(panel, "power_state"));
}

TEST(an_absent_id_is_asked_less_and_less_and_does_not_slow_the_others)
{
	unsigned int usual, at_first;

	start_settled("power_state=on");
	usual = count_polls(120 * SECONDS);

	panel_sim(absent, "set mains=off");
	EXPECT_LE(usual, count_polls(120 * SECONDS) + 1);
	at_first = absent->polls;
	EXPECT_LE(usual, count_polls(120 * SECONDS) + 1);
	EXPECT_GT(at_first / 2, absent->polls);
	EXPECT_LT(0U, absent->polls);

	panel_sim(absent, "set mains=on");
	wall_run(35 * SECONDS);
	EXPECT_STREQ("off", panel_value(absent, "power_state"));
}

TEST(a_panel_of_a_busy_wall_that_loses_its_mains_is_soon_shown_as_down)
{
	static const char *const models[] = { SAMSUNG, "lg-signage", "philips-sicp" };

	for (size_t i = 0; i < ARRAY_SIZE(models); i++) {
		wall_start(models[i], WALL_MAX, "power_state=on");
		wall_run(120 * SECONDS);
		panel_sim(absent, "set mains=off");
		wall_run(20 * SECONDS);
		EXPECT_EQ(AVDISP_LINK_DOWN, absent->engine.presence.link);
	}
}

TEST(checks_of_power_leave_most_of_a_slow_line_s_polling_to_the_other_controls)
{
	wall_start("nec-display", 4, "power_state=on");
	wall_run(120 * SECONDS);
	for_each_panel(panel)
		panel->engine.statistics.commands = 0;
	count_polls(600 * SECONDS);
	for_each_panel(panel) {
		EXPECT_LE(4ULL * panel->polls, panel->engine.statistics.commands);
		panel_sim(panel, "set signal=absent");
	}
	wall_run(4 * 15 * SECONDS);
	for_each_panel(panel)
		EXPECT_STREQ("absent", panel_value(panel, "signal"));
}

TEST(an_absent_id_holds_up_the_wall_s_power_on_only_for_a_moment)
{
	start_settled("");
	panel_sim(absent, "set mains=off");
	EXPECT_GE(WALL_MAX * EXCHANGE + 700 * MS, switch_all("on"));
}

TEST(one_slow_display_is_heard_among_prompt_ones)
{
	struct panel *slow = &wall.panels[2];

	wall_start(SAMSUNG, 4, "power_state=on");
	panel_sim(slow, "set reply_delay=3s");
	for_each_panel(panel)
		panel_write(panel, "volume", "7");
	wall_settle(NULL);
	for_each_panel(panel)
		EXPECT_EQ(7, sim_value(panel->display, "volume"));
	EXPECT_EQ(0U, slow->engine.statistics.timeouts);
}

/* Each panel has its own volume, and may show only that. */
static void use_a_faulty_wall(unsigned int seed)
{
	char text[32];

	scnprintf(text, sizeof(text), "power_state=on seed=%u", seed);
	wall_start(ONE_OF(MODELS), between(2, 6), text);
	for_each_panel(panel) {
		const char *fault = ONE_OF("lose_command", "lose_reply", "late_reply", "double_reply",
					   "split_reply", "corrupt_reply", "refuse");

		panel_sim(panel, "set volume=%u chance.%s=%d", panel->channel.unit.id, fault,
			  between(0, 12));
		panel_sim(panel, "set reply_delay=%dms", between(0, 3) ? 0 : between(0, 1500));
	}

	for (int round = 0; round < 20; round++) {
		scnprintf(text, sizeof(text), "%d", round);
		for_each_panel(panel) {
			const char *volume = panel_value(panel, "volume");

			RIG_CHECK(!strcmp(volume, "ENODATA") ||
				  strtol(volume, NULL, 10) == panel->channel.unit.id, "%s", volume);
			panel->errors = 0;
			panel_write(panel, "brightness", text);
		}
		wall_run(between(0, 3000) * MS);
	}

	for_each_panel(panel)
		panel_sim(panel, "calm");
	wall_settle(NULL);
	for_each_panel(panel) {
		RIG_CHECK(panel->errors || sim_value(panel->display, "brightness") == 19, "ID %u",
			  panel->channel.unit.id);
		count_write(!panel->errors);
	}
}

FIXTURE(seeded) { };
FIXTURE_SETUP(seeded) { }
FIXTURE_TEARDOWN(seeded) { }

TEST_F_TIMEOUT(seeded, faults_give_no_panel_another_s_value_and_lose_no_write, SEEDED_TIMEOUT)
{
	run_seeds(use_a_faulty_wall, RUNS, 95);
}

TEST_HARNESS_MAIN
