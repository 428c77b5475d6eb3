// SPDX-License-Identifier: GPL-2.0-only
/* Many callers at once, some of whom give up. Whatever the order, nobody waits for ever. */
#include <kselftest_harness.h>

#include "rig.h"

#define SEEDS		1000
#define USERS		8
#define TICK		(20 * MS)
#define BUSY_TIME	(10 * SECONDS)
#define DRAIN_LIMIT	(120 * SECONDS)

/* NULL reads. */
static const struct {
	const char *name, *value;
} uses[] = {
	{ "freeze" }, { "contrast" },
	{ "power_state", "on" }, { "input", "hdmi1" }, { "input", "hdmi2" }, { "mute", "toggle" },
	{ "blank", "on" }, { "blank", "off" }, { "brightness", "-9" }, { "brightness", "9" },
	{ "volume", "up" }, { "volume", "down 2" }, { "freeze", "off" },
	{ "brightness_reset", "1" },
};

static const char *const faults[] = { "late_reply", "lose_reply", "lose_command", "refuse" };

static struct user {
	struct avdisp_request request;
	u64 gives_up_at;
	char text[32];
} users[USERS];

static bool is_waiting(const struct user *user)
{
	return user->request.result == -EINPROGRESS;
}

static void call(struct user *user)
{
	static const struct avdisp_op raw_get = { .verb = AVDISP_GET, .type = 0x2003 };
	size_t use = random() % ARRAY_SIZE(uses);

	user->gives_up_at = random() % 4 ? AVDISP_NEVER : rig.now + 200 * MS;
	if (random() % 16 == 0)
		avdisp_engine_raw(&rig.engine, rig.now, &user->request, &raw_get, NULL, 0);
	else if (uses[use].value)
		rig_submit(&user->request, uses[use].name, uses[use].value);
	else
		avdisp_engine_read(&rig.engine, rig.now, &user->request,
				   rig_control(uses[use].name), user->text, sizeof(user->text));
}

/* Returns how many are waiting. */
static int tick(bool with_new_calls)
{
	int waiting = 0;

	for (struct user *user = users; user < users + USERS; user++) {
		if (is_waiting(user) && rig.now >= user->gives_up_at)
			avdisp_engine_cancel(&rig.engine, &user->request);
		if (with_new_calls && !is_waiting(user) && random() % 4 == 0)
			call(user);
		waiting += is_waiting(user);
	}
	rig_run(TICK);
	return waiting;
}

static void run_crowd(int seed)
{
	int delay = seed % 10 * 40, waiting;
	u64 end;

	rig_start_on("");
	rig_sim("set reply_delay=%dms", delay);
	scnprintf(rig.context, sizeof(rig.context), "[seed %d, replies after %d ms]", seed, delay);
	avdisp_engine_set_poll_seconds(&rig.engine, rig.now, 1);
	srandom(seed);

	for (end = rig.now + BUSY_TIME; rig.now < end; tick(true))
		if (random() % 200 == 0)
			rig_sim("inject %s", faults[random() % ARRAY_SIZE(faults)]);
	for (end += DRAIN_LIMIT; (waiting = tick(false)) || rig_pending()[0]; )
		RIG_CHECK(rig.now < end, "%d still wait, and \"%s\" is pending", waiting,
			  rig_pending());
}

static void expect_polling_to_work(void)
{
	rig_sim("set volume=3 light_hours=2000");
	/* Starting afresh reads the hours too, which take several questions. */
	avdisp_engine_start_polling(&rig.engine, rig.now, 0);
	avdisp_engine_set_poll_seconds(&rig.engine, rig.now, 1);
	rig_run(30 * SECONDS);
	RIG_CHECK(!strcmp(rig_read("volume"), "3"), "%s", rig_read("volume"));
	RIG_CHECK(!strcmp(rig_read("light_hours"), "2000"), "%s", rig_read("light_hours"));
}

FIXTURE(crowd) {
};

FIXTURE_SETUP(crowd)
{
}

FIXTURE_TEARDOWN(crowd)
{
	rig_stop();
}

TEST_F_TIMEOUT(crowd, everybody_is_served_in_the_end, 600)
{
	for (int seed = 1; seed <= SEEDS; seed++) {
		run_crowd(seed);
		expect_polling_to_work();
	}
}

TEST_HARNESS_MAIN
