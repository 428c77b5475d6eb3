// SPDX-License-Identifier: GPL-2.0-only
/* Power-on as the first frame, whatever state the display turns out to be in. */
#include <kselftest_harness.h>

#include "rig.h"

#define MAXELL	"maxell-mp-tw4011"
#define PLANAR	"planar-pt3285pw"

/* The gap after the port opens, and a frame's time on the wire */
#define AT_ONCE	(70 * MS)

static const char *const warm_ups[] = { "refuse", "silent", "on", "off" };
static const char *const standbys[] = {
	"refuse", "answer", "silent", "deaf", "deaf_unacknowledged",
};

static const char *const delays[] = { "0", "400ms", "2s", "5s", "0..5s" };

static unsigned int frames, power_ons, other_commands;

static void count(const struct sim_frame *frame)
{
	frames++;
	if (frame->operation == SIM_OP_GET)
		return;
	if (!strcmp(frame->control, "power_state") && !strcmp(frame->label, "on"))
		power_ons++;
	else
		other_commands++;
}

static void probe(const char *model)
{
	frames = 0;
	power_ons = 0;
	other_commands = 0;
	rig.on_frame = count;
	rig_boot(model);
}

static void expect_power_on_first(void)
{
	rig_pump();
	rig_run(AT_ONCE);
	RIG_CHECK(frames == 1 && power_ons == 1, "%u frames, %u power-ons", frames, power_ons);
}

static void expect_it_ends_on(void)
{
	rig_settle();
	RIG_CHECK(!rig.errors, "%s", rig.engine.error);
	RIG_CHECK(sim_power(rig.display) == SIM_ON && !strcmp(rig_read("power_state"), "on"),
		  "power reads %s", rig_read("power_state"));
	RIG_CHECK(!other_commands, "%u other commands", other_commands);
}

/* Keeps the settings for the message of a failure. */
#define set_up_display(...) do {					\
	scnprintf(rig.context, sizeof(rig.context), __VA_ARGS__);	\
	rig_sim("set %s", rig.context);					\
} while (0)

TEST(any_standby_ends_at_the_first_frame)
{
	for (size_t w = 0; w < ARRAY_SIZE(warm_ups); w++) {
		for (size_t s = 0; s < ARRAY_SIZE(standbys); s++) {
			for (size_t d = 0; d < ARRAY_SIZE(delays); d++) {
				probe(MAXELL);
				set_up_display("warmup=45s warmup_mode=%s standby_replies=%s reply_delay=%s",
					       warm_ups[w], standbys[s], delays[d]);
				expect_power_on_first();
				ASSERT_EQ(SIM_WARMING, sim_power(rig.display));
				expect_it_ends_on();
			}
		}
	}
}

TEST(a_display_that_is_on_never_seems_otherwise)
{
	for (size_t d = 0; d < ARRAY_SIZE(delays); d++) {
		for (int refuses = 0; refuses < 2; refuses++) {
			probe(MAXELL);
			set_up_display("power_state=on reply_delay=%s", delays[d]);
			if (refuses)
				rig_sim("inject refuse on=set");
			expect_power_on_first();
			expect_it_ends_on();
			ASSERT_STREQ("on ", rig.powers);
			ASSERT_EQ(1U, power_ons);
		}
	}
}

TEST(a_warm_up_from_before_the_boot_is_followed)
{
	for (size_t w = 0; w < ARRAY_SIZE(warm_ups); w++) {
		probe(MAXELL);
		set_up_display("warmup=45s warmup_mode=%s", warm_ups[w]);
		rig_sim("remote power_state=on");
		expect_power_on_first();
		expect_it_ends_on();
	}
}

TEST(a_cool_down_is_waited_out)
{
	static const char *const replies[] = { "refuse", "accept", "ignore" };

	for (size_t r = 0; r < ARRAY_SIZE(replies); r++) {
		for (size_t s = 0; s < ARRAY_SIZE(standbys); s++) {
			probe(MAXELL);
			set_up_display("power_state=on cooldown=90s cooling_power_on=%s standby_replies=%s",
				       replies[r], standbys[s]);
			rig_sim("remote power_state=off");
			expect_power_on_first();
			expect_it_ends_on();
		}
	}
}

TEST(a_display_that_gets_its_mains_later_is_switched_on)
{
	for (size_t s = 0; s < ARRAY_SIZE(standbys); s++) {
		for (int ms = 100; ms < 200000; ms += ms / 2) {
			probe(MAXELL);
			set_up_display("mains=off standby_replies=%s", standbys[s]);
			expect_power_on_first();
			rig_run(ms * MS);
			ASSERT_STREQ("power_state", rig_pending());
			rig_sim("set mains=on");
			expect_it_ends_on();
		}
	}
}

TEST(a_fault_in_the_first_exchange_is_made_good)
{
	static const char *const faults[] = {
		"lose_command", "lose_reply", "corrupt_reply", "nak", "refuse", "ignore", "noise",
	};

	for (size_t f = 0; f < ARRAY_SIZE(faults); f++) {
		for (size_t w = 0; w < ARRAY_SIZE(warm_ups); w++) {
			probe(MAXELL);
			set_up_display("warmup=45s warmup_mode=%s", warm_ups[w]);
			rig_sim("inject %s", faults[f]);
			expect_power_on_first();
			expect_it_ends_on();
		}
	}
}

TEST(the_request_expires_like_any_other)
{
	probe(MAXELL);
	set_up_display("mains=off");
	expect_power_on_first();
	rig_run(290 * SECONDS);
	EXPECT_STREQ("power_state", rig_pending());
	rig_run(20 * SECONDS);
	EXPECT_STREQ("", rig_pending());
	EXPECT_STREQ("power_state: not applied within 300 seconds", rig.engine.error);

	rig_sim("set mains=on");
	rig_run(60 * SECONDS);
	EXPECT_EQ(SIM_OFF, sim_power(rig.display));
}

TEST(a_cancel_or_a_write_during_the_probe_wins)
{
	probe(MAXELL);
	ASSERT_EQ(0, avdisp_engine_withdraw(&rig.engine, rig.now, "power_state"));
	rig_pump();
	rig_run(60 * SECONDS);
	EXPECT_EQ(0U, power_ons);
	EXPECT_STREQ("off", rig_read("power_state"));

	probe(MAXELL);
	ASSERT_EQ(0, rig_write("power_state", "off"));
	rig_run(60 * SECONDS);
	EXPECT_EQ(0U, power_ons);
	EXPECT_STREQ("off", rig_read("power_state"));
}

TEST(the_remote_control_has_the_last_word)
{
	probe(MAXELL);
	expect_power_on_first();
	expect_it_ends_on();
	rig_sim("remote power_state=off");
	rig_run(600 * SECONDS);
	EXPECT_EQ(1U, power_ons);
	EXPECT_STREQ("off", rig_read("power_state"));
}

TEST(a_write_only_display_gets_one_frame_and_its_time_to_start)
{
	probe(PLANAR);
	expect_power_on_first();
	rig_run(60 * SECONDS);
	expect_it_ends_on();
	EXPECT_EQ(1U, frames);

	probe(PLANAR);
	expect_power_on_first();
	ASSERT_EQ(0, rig_write("brightness", "7"));
	rig_settle();
	EXPECT_EQ(7, rig_actual("brightness"));
}

TEST_HARNESS_MAIN
