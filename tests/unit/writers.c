// SPDX-License-Identifier: GPL-2.0-only
/* Several writers at once: those who are killed, who cancel, and who never stop. */
#include <kselftest_harness.h>

#include "rig.h"

static int cancel(const char *names)
{
	int error = avdisp_engine_withdraw(&rig.engine, rig.now, names);

	rig_pump();
	return error;
}

TEST(a_killed_writer_does_not_take_the_steps_of_another_along)
{
	for (int ms = 0; ms < 1200; ms += 100) {
		struct avdisp_request first, second;

		rig_start_on("volume=5");
		ASSERT_EQ(-EINPROGRESS, rig_submit(&first, "volume", "up 30"));
		rig_run(ms * MS);
		ASSERT_EQ(-EINPROGRESS, rig_submit(&second, "volume", "up"));
		rig_run(200 * MS);
		avdisp_engine_cancel(&rig.engine, &second);

		EXPECT_EQ(0, rig_wait(&first, -EINPROGRESS));
		EXPECT_EQ(36, rig_actual("volume"));
	}
}

TEST(nor_a_value_that_has_replaced_its_own)
{
	struct avdisp_request first, second;

	rig_start_on("volume=5");
	ASSERT_EQ(-EINPROGRESS, rig_submit(&first, "volume", "up 30"));
	ASSERT_EQ(0, rig_submit(&second, "volume", "20"));
	EXPECT_EQ(0, first.result);
	avdisp_engine_cancel(&rig.engine, &first);
	rig_settle();
	EXPECT_EQ(20, rig_actual("volume"));
}

TEST(a_reset_that_is_not_carried_out_ends_no_ramp)
{
	struct avdisp_request request;

	rig_start_on("");
	ASSERT_EQ(0, rig_write("brightness", "30"));
	ASSERT_EQ(-EINPROGRESS, rig_submit(&request, "brightness_reset", "1"));
	ASSERT_TRUE(request.unsent);
	avdisp_engine_cancel(&rig.engine, &request);
	rig_settle();
	EXPECT_EQ(30, rig_actual("brightness"));

	ASSERT_EQ(0, rig_write("contrast", "30"));
	rig_sim("inject refuse on=contrast_reset");
	EXPECT_EQ(-EIO, rig_write("contrast_reset", "1"));
	rig_settle();
	EXPECT_EQ(30, rig_actual("contrast"));
}

TEST(a_level_written_after_its_reset_wins)
{
	struct avdisp_request action, reset;

	rig_start_on("contrast=9");
	ASSERT_EQ(-EINPROGRESS, rig_submit(&action, "auto_adjust", "1"));
	ASSERT_EQ(-EINPROGRESS, rig_submit(&reset, "contrast_reset", "1"));
	EXPECT_EQ(0, rig_write("contrast", "up 2"));
	rig_settle();
	EXPECT_EQ(0, reset.result);
	EXPECT_EQ(2, rig_actual("contrast"));
}

TEST(so_do_steps_that_were_added_to_an_older_ramp)
{
	struct avdisp_request reset;

	rig_start_on("");
	ASSERT_EQ(0, rig_write("brightness", "30"));
	rig_run(300 * MS);
	ASSERT_EQ(-EINPROGRESS, rig_submit(&reset, "brightness_reset", "1"));
	EXPECT_EQ(0, rig_write("brightness", "up 2"));
	rig_settle();
	EXPECT_EQ(0, reset.result);
	EXPECT_EQ(2, rig_actual("brightness"));
}

TEST(steps_beyond_the_range_do_not_swallow_a_step_back)
{
	struct avdisp_request first;

	rig_start_on("volume=20");
	ASSERT_EQ(0, rig_write("volume", "48"));
	ASSERT_EQ(0, rig_write("volume", "up 5"));
	ASSERT_EQ(0, rig_write("volume", "down 3"));
	rig_settle();
	EXPECT_EQ(45, rig_actual("volume"));

	for (int ms = 0; ms < 3000; ms += 100) {
		rig_start_on("brightness=29");
		rig_submit(&first, "brightness", "up 10");
		rig_run(ms * MS);
		EXPECT_EQ(0, rig_write("brightness", "down 5"));
		RIG_CHECK(rig_actual("brightness") == 27, "%d after %d ms", rig_actual("brightness"), ms);
	}
}

TEST(overlapping_percent_steps_each_move)
{
	struct avdisp_request requests[3];

	rig_start_on("volume=5");
	for (size_t i = 0; i < ARRAY_SIZE(requests); i++)
		ASSERT_EQ(-EINPROGRESS, rig_submit(&requests[i], "volume", "up 1%"));
	rig_settle();
	EXPECT_EQ(8, rig_actual("volume"));
}

static char announced[RIG_TEXT_SIZE];

static void note_error(void)
{
	size_t length = strlen(announced);

	if (rig.engine.changes & AVDISP_CHANGED_ERROR && rig.engine.error[0])
		scnprintf(announced + length, sizeof(announced) - length, "%s; ", rig.engine.error);
}

TEST(settings_that_are_given_up_together_are_each_announced)
{
	rig_start_on("");
	rig.on_announce = note_error;
	rig_sim("inject ignore on=set count=1000");
	rig_submit(NULL, "mute", "on");
	rig_submit(NULL, "blank", "on");
	rig_submit(NULL, "freeze", "on");
	rig_settle();
	RIG_CHECK(strstr(announced, "mute: ") && strstr(announced, "blank: ") &&
		  strstr(announced, "freeze: "), "%s", announced);
}

TEST(what_is_cancelled_does_not_strike_at_the_next_power_on)
{
	rig_start("maxell-mp-tw4011", NULL, "");
	ASSERT_EQ(0, rig_write("blank", "on"));
	ASSERT_EQ(0, rig_write("volume", "3"));
	ASSERT_EQ(0, rig_write("mute", "on"));
	EXPECT_EQ(0, cancel("Blank, volume\n"));
	EXPECT_STREQ("mute", rig_pending());

	rig_write("power_state", "on");
	rig_settle();
	EXPECT_STREQ("power_state mute ", rig.commands);
	EXPECT_STREQ("", rig.engine.error);
}

TEST(all_includes_power)
{
	rig_start("maxell-mp-tw4011", NULL, "mains=off");
	rig_write("power_state", "on");
	rig_write("blank", "on");
	rig_run(20 * SECONDS);
	EXPECT_EQ(0, cancel("all"));
	EXPECT_STREQ("", rig_pending());

	rig_sim("set mains=on");
	rig_run(300 * SECONDS);
	EXPECT_STREQ("off", rig_read("power_state"));
}

TEST(a_bad_list_cancels_nothing)
{
	static const char *const lists[] = { "", "\t\n", "blank nothing", "blank=on", "allx" };

	rig_start("maxell-mp-tw4011", NULL, "");
	rig_write("blank", "on");
	for (size_t i = 0; i < ARRAY_SIZE(lists); i++)
		RIG_CHECK(cancel(lists[i]) == -EINVAL, "%s", lists[i]);
	EXPECT_STREQ("blank", rig_pending());
}

TEST(a_cancelled_ramp_stops_and_its_writer_is_told)
{
	struct avdisp_request steps, focus;
	u64 sent;

	rig_start_on("volume=0");
	ASSERT_EQ(-EINPROGRESS, rig_submit(&steps, "volume", "up 40"));
	ASSERT_EQ(-EINPROGRESS, rig_submit(&focus, "focus", "up 40"));
	rig_run(SECONDS);
	sent = rig_counters()->steps;
	EXPECT_EQ(0, cancel("volume focus"));
	EXPECT_EQ(-ECANCELED, steps.result);
	EXPECT_EQ(-ECANCELED, focus.result);

	rig_settle();
	EXPECT_LE(rig_counters()->steps, sent + 1);
	EXPECT_EQ(rig_actual("volume"), strtol(rig_read("volume"), NULL, 10));
}

TEST(a_cancelled_action_is_not_sent_again)
{
	struct avdisp_request request;

	rig_start_on("");
	rig_sim("inject nak on=action");
	ASSERT_EQ(-EINPROGRESS, rig_submit(&request, "auto_adjust", "1"));
	EXPECT_EQ(0, cancel("auto_adjust"));
	rig_run(5 * SECONDS);
	EXPECT_EQ(-ECANCELED, request.result);
	EXPECT_EQ(0U, rig_counters()->actions);
}

/* A shell loop: it writes again as soon as its last write has returned. */
static struct loop {
	const char *name;
	const char *values[2];
	struct avdisp_request request;
	unsigned int writes;
} loops[2];

static void run_loops(u64 duration)
{
	for (u64 end = rig.now + duration; rig.now < end; rig_run(MS)) {
		for (struct loop *loop = loops; loop < loops + ARRAY_SIZE(loops); loop++) {
			if (loop->request.result == -EINPROGRESS)
				continue;
			RIG_CHECK(!loop->request.result, "%s: %d", loop->name, loop->request.result);
			rig_submit(&loop->request, loop->name, loop->values[++loop->writes % 2]);
		}
	}
}

TEST(loops_of_writes_starve_neither_each_other_nor_ramps_readers_and_polling)
{
	static const struct loop pairs[][2] = {
		{ { "mute", { "on", "off" } }, { "blank", { "on", "off" } } },
		{ { "input", { "hdmi1", "hdmi2" } }, { "blank", { "toggle", "toggle" } } },
		{ { "auto_adjust", { "1", "1" } }, { "focus", { "up", "down" } } },
		{ { "tint", { "up", "down" } }, { "power_state", { "on", "on" } } },
	};

	for (size_t i = 0; i < ARRAY_SIZE(pairs); i++) {
		struct avdisp_request reader;
		char text[16];

		rig_start_on("side_effects=off sharpness=7");
		scnprintf(rig.context, sizeof(rig.context), "[%s]", pairs[i][0].name);
		memcpy(loops, pairs[i], sizeof(loops));
		run_loops(SECONDS);

		rig_sim("set fault=0x13");
		ASSERT_EQ(0, rig_submit(NULL, "brightness", "20"));
		ASSERT_EQ(-EINPROGRESS, avdisp_engine_read(&rig.engine, rig.now, &reader,
							   rig_control("sharpness"), text,
							   sizeof(text)));
		run_loops(2 * SECONDS);
		RIG_CHECK(!reader.result && !strcmp(text, "7"), "the reader has %d", reader.result);
		run_loops(18 * SECONDS);
		RIG_CHECK(rig_actual("brightness") == 20, "%d", rig_actual("brightness"));
		RIG_CHECK(!strcmp(rig_read("fault"), "light1-warning"), "%s", rig_read("fault"));
		RIG_CHECK(loops[0].writes >= 10 && loops[1].writes >= 10, "%u and %u writes",
			  loops[0].writes, loops[1].writes);
	}
}

TEST_HARNESS_MAIN
