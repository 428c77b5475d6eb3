// SPDX-License-Identifier: GPL-2.0-only
/* The oddities of real PJLink projectors whose right result takes the engine too. */
#include <kselftest_harness.h>

#include "engine/engine.h"
#include "rig.h"

#define TICK		(50 * AVDISP_MSEC)
#define WARM_UP		(12 * AVDISP_SEC)

/* A class 1 projector without light hours, which keeps its inputs to itself in standby. */
FIXTURE(projector) {
	struct rig rig;
	struct avdisp_engine engine;
	struct avdisp_setting settings[32];
	u64 on_at;
	const char *odd_power;
	unsigned int lamp_questions;
	bool link_has_flapped;
};

FIXTURE_VARIANT(projector) {
	const char *power_while_warming;
};

FIXTURE_VARIANT_ADD(projector, reads_off) {
	.power_while_warming = "0",
};

FIXTURE_VARIANT_ADD(projector, is_silent) {
	.power_while_warming = NULL,
};

FIXTURE_SETUP(projector)
{
	ASSERT_LE(avdisp_pjlink.control_count, ARRAY_SIZE(self->settings));
	rig_listen(&self->rig, ADDRESS_PJLINK, "127.0.0.1");
	rig_start(&self->rig);
	avdisp_engine_init(&self->engine, &avdisp_pjlink, &(struct avdisp_options){ }, self->settings);
	avdisp_engine_start_polling(&self->engine, self->rig.now, 0);
	self->on_at = AVDISP_NEVER;
}

FIXTURE_TEARDOWN(projector)
{
	rig_free(&self->rig);
}

static const char *answer(FIXTURE_DATA(projector) * self, const char *command,
			  const char *power_while_warming)
{
	bool is_on = self->rig.now >= self->on_at;

	self->lamp_questions += !strcmp(command, "%1LAMP ?");
	if (!strcmp(command, "%1POWR 1") && self->on_at == AVDISP_NEVER) {
		self->on_at = self->rig.now + WARM_UP;
		return "OK";
	}
	if (!is_on && self->on_at != AVDISP_NEVER && !power_while_warming)
		return NULL;
	if (!strcmp(command, "%1POWR ?") && self->odd_power)
		return self->odd_power;
	if (!strcmp(command, "%1POWR ?"))
		return is_on ? "1" : "0";
	if (!strcmp(command, "%1CLSS ?"))
		return "Class 1";
	if (!strcmp(command, "%1LAMP ?"))
		return "ERR1";
	if (!strcmp(command, "%1ERST ?"))
		return "000000";
	if (is_on && !strcmp(command, "%1INST ?"))
		return "11 31";
	if (is_on && !strcmp(command, "%1INPT ?"))
		return "31";
	return is_on && !strcmp(command, "%1AVMT ?") ? "30" : "ERR3";
}

static void serve(FIXTURE_DATA(projector) * self, const char *power_while_warming)
{
	struct rig *rig = &self->rig;
	const char *command, *text;
	char line[64];

	if (!rig->in_flight) {
		peer_accept(rig);
		peer_say(rig, "PJLINK 0\r");
	}
	command = peer_read_line(rig);
	text = answer(self, command, power_while_warming);
	if (text)
		peer_write(rig, line, snprintf(line, sizeof(line), "%.6s=%s\r", command, text));
	else
		rig_finish(rig);
}

static void run_for(FIXTURE_DATA(projector) * self, u64 duration, const char *power_while_warming)
{
	struct rig *rig = &self->rig;
	struct avdisp_op op;

	for (u64 end = rig->now + duration; rig->now < end; rig_wait(rig, TICK)) {
		if (!avdisp_engine_next(&self->engine, rig->now, &op))
			continue;
		rig_begin(rig, op.verb, op.type, op.value);
		rig_wait(rig, 1);
		while (!rig->has_reply)
			serve(self, power_while_warming);
		avdisp_engine_reply(&self->engine, rig->now, &rig->reply);
		self->link_has_flapped |= self->engine.presence.link != AVDISP_LINK_UP;
	}
}

static const char *value_of(const struct avdisp_engine *engine, const char *name)
{
	static char text[64];
	int length = avdisp_engine_format_value(engine, avdisp_control_find(engine->model, name),
						text, sizeof(text));

	return length < 0 ? "(unknown)" : text;
}

TEST_F(projector, goes_from_standby_to_on_without_a_flap)
{
	const char *warming = variant->power_while_warming;
	struct avdisp_engine *engine = &self->engine;

	run_for(self, 30 * AVDISP_SEC, warming);
	EXPECT_STREQ("off", value_of(engine, "power_state"));
	EXPECT_STREQ("(unknown)", value_of(engine, "input"));

	avdisp_engine_write(engine, self->rig.now, NULL, &avdisp_pjlink.controls[AVDISP_POWER_INDEX],
			    (struct avdisp_value){ .number = 1 });
	do {
		run_for(self, AVDISP_SEC, warming);
		if (self->rig.now < self->on_at)
			ASSERT_STREQ("warming", value_of(engine, "power_state"));
	} while (self->rig.now < self->on_at);

	run_for(self, 1000 * AVDISP_SEC, warming);
	EXPECT_STREQ("on", value_of(engine, "power_state"));
	EXPECT_STREQ("digital1", value_of(engine, "input"));
	EXPECT_STREQ("rgb1 digital1", value_of(engine, "input_available"));
	EXPECT_STREQ("none", value_of(engine, "fault"));
	EXPECT_STREQ("(unknown)", value_of(engine, "light_hours"));
	EXPECT_EQ(1U, self->lamp_questions);
	EXPECT_FALSE(self->link_has_flapped);
	EXPECT_STREQ("", engine->error);
}

TEST_F(projector, shows_no_power_state_that_it_did_not_give)
{
	static const char *const answers[] = { "ERR1", "ERR2", "ERR3", "ERR4", "7", "65537", "", "-1" };
	const char *warming = variant->power_while_warming;

	for (size_t i = 0; i < ARRAY_SIZE(answers); i++) {
		self->odd_power = NULL;
		run_for(self, 30 * AVDISP_SEC, warming);
		EXPECT_STREQ("off", value_of(&self->engine, "power_state"));
		self->odd_power = answers[i];
		run_for(self, 30 * AVDISP_SEC, warming);
		EXPECT_EQ(AVDISP_POWER_UNKNOWN, self->engine.presence.power)
			TH_LOG("after %s", answers[i]);
	}
}

TEST_HARNESS_MAIN
