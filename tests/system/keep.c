// SPDX-License-Identifier: GPL-2.0-only
/* The rules and rate limits of `keep`, on a virtual clock, against a display of variables. */
#include <string.h>

#include <kselftest_harness.h>

#include "policy/policy.h"

static struct {
	const char *link, *power_state, *input, *contrast, *pending;
	unsigned int corrections, questions;
	struct avdisp_range range;
	bool is_interrupted;
} fake;

static const char *value_of(const char *file)
{
	if (!strcmp(file, "link"))
		return fake.link;
	if (!strcmp(file, "power_state"))
		return fake.power_state;
	if (!strcmp(file, "input"))
		return fake.input;
	fake.questions++;
	return fake.contrast;
}

bool display_says(const struct display *display, const char *file, const char *text)
{
	return !strcmp(value_of(file), text);
}

bool display_is_pending(const struct display *display, const char *control)
{
	return !strcmp(fake.pending, control);
}

struct avdisp_range display_range(const struct display *display, const char *control)
{
	return fake.range;
}

int display_ask(const struct display *display, const char *file, char value[VALUE_SIZE])
{
	const char *text = value_of(file);

	if (fake.is_interrupted && text == fake.contrast)
		return -EINTR;
	return text ? snprintf(value, VALUE_SIZE, "%s", text) : -ENODATA;
}

void hook_request_all(const struct display *displays, size_t count, enum config_hook_kind kind)
{
	fake.corrections++;
}

static struct config_setting settings[] = {
	{ "power_state", "1" }, { "input", "HDMI1" }, { "contrast", "-3" },
};

static const struct config_display section = { .hooks[CONFIG_KEEP] = { settings, 3 } };
static const struct display display = { .model = &avdisp_maxell_mp_tw4011, .section = &section };

FIXTURE(keep) {
	struct keep keep;
	u64 now;
};

FIXTURE_SETUP(keep)
{
	fake.link = "up";
	fake.power_state = "on";
	fake.input = "hdmi1";
	fake.contrast = "-3";
	fake.pending = "";
	self->now = 20 * AVDISP_SEC;
}

FIXTURE_TEARDOWN(keep)
{
}

/* Returns the number of corrections in that time. */
static unsigned int pass(FIXTURE_DATA(keep) * self, unsigned int seconds)
{
	fake.corrections = 0;
	for (; seconds; seconds -= 5, self->now += 5 * AVDISP_SEC)
		keep_check(&self->keep, &display, self->now);
	return fake.corrections;
}

TEST_F(keep, another_spelling_is_no_difference)
{
	EXPECT_EQ(0, pass(self, 600));
	EXPECT_EQ(10, fake.questions);
}

TEST_F(keep, warming_is_on_and_cooling_is_off)
{
	fake.power_state = "warming";
	fake.input = "video";
	EXPECT_EQ(0, pass(self, 120));
	fake.power_state = "cooling";
	EXPECT_EQ(1, pass(self, 5));
}

TEST_F(keep, leaves_what_is_unknown_pending_or_out_of_reach)
{
	fake.input = NULL;
	EXPECT_EQ(0, pass(self, 120));
	fake.power_state = "unknown";
	EXPECT_EQ(0, pass(self, 120));
	fake.power_state = "off";
	fake.pending = "power_state";
	EXPECT_EQ(0, pass(self, 120));
	fake.pending = "";
	fake.link = "down";
	EXPECT_EQ(0, pass(self, 120));
}

TEST_F(keep, notices_a_control_without_a_cache)
{
	pass(self, 5);
	fake.contrast = "4";
	EXPECT_EQ(1, pass(self, 60));
}

TEST_F(keep, a_signal_ends_the_questions)
{
	struct config_setting levels[] = { { "contrast", "1" }, { "color", "1" } };
	const struct config_display both = { .hooks[CONFIG_KEEP] = { levels, 2 } };
	const struct display slow = { .model = display.model, .section = &both };

	fake.is_interrupted = true;
	keep_check(&self->keep, &slow, self->now);
	EXPECT_EQ(1, fake.questions);
	EXPECT_EQ(0, fake.corrections);
}

TEST_F(keep, a_percentage_is_judged_by_the_range_in_force)
{
	settings[2].value = "40%";
	fake.range = (struct avdisp_range){ -32, 32 };
	fake.contrast = "-6";
	/* The one write that tests the guess */
	EXPECT_EQ(1, pass(self, 3600));

	fake.range = (struct avdisp_range){ 96, 160 };
	fake.contrast = "122";
	EXPECT_EQ(0, pass(self, 3600));
	fake.contrast = "121";
	EXPECT_EQ(1, pass(self, 60));

	fake.range = (struct avdisp_range){ };
	EXPECT_EQ(0, pass(self, 3600));
}

TEST_F(keep, a_number_on_another_scale_is_tried_once)
{
	fake.range = (struct avdisp_range){ 96, 160 };
	fake.contrast = "128";
	EXPECT_EQ(1, pass(self, 3600));
	fake.range = (struct avdisp_range){ -3, 160 };
	EXPECT_EQ(1, pass(self, 60));
}

TEST_F(keep, backs_off_and_forgives)
{
	fake.input = "video";
	EXPECT_EQ(1, pass(self, 30));
	EXPECT_EQ(1, pass(self, 60));
	EXPECT_EQ(3, pass(self, 120 + 240 + 480));
	EXPECT_EQ(6, pass(self, 3600));

	fake.input = "hdmi1";
	EXPECT_EQ(0, pass(self, 600));
	fake.input = "video";
	EXPECT_EQ(2, pass(self, 35));
}

TEST_F(keep, repeats_itself_to_a_write_only_display)
{
	fake.link = "write-only";
	EXPECT_EQ(1, pass(self, 5));
	EXPECT_EQ(12, pass(self, 3600));
}

TEST_HARNESS_MAIN
