// SPDX-License-Identifier: GPL-2.0-only
/* The engine, a link and a slow simulated display, on the rig's virtual clock. */
#include <kselftest_harness.h>

#include "bridge.h"
#include "engine/engine.h"

#define SEEDS		20
#define WAIT_LIMIT	(900 * AVDISP_SEC)
#define TIMEOUT		240
#define ANY_PACE	"reply_delay=0..5s switch_delay=0..10s"

/**
 * struct bench - the three, joined
 * @rig: the link, and the socket at its far end
 * @engine: drives the link
 * @settings: its memory
 * @bridge: joins that socket to the display
 * @is_busy: the link has one of the engine's operations
 * @was_down: the engine has taken the link for down
 */
struct bench {
	struct rig rig;
	struct avdisp_engine engine;
	struct avdisp_setting settings[AVDISP_CONTROLS_MAX];
	struct bridge bridge;
	bool is_busy;
	bool was_down;
};

FIXTURE(slow) {
	struct bench bench;
};

FIXTURE_VARIANT(slow) {
	enum address_transport transport;
	const struct sim_protocol *protocol;
	const char *settings;
};

FIXTURE_VARIANT_ADD(slow, tcp) { ADDRESS_TCP, &sim_tcp, "tcp_auth=off" };
FIXTURE_VARIANT_ADD(slow, tcp_password) { ADDRESS_TCP, &sim_tcp, "tcp_auth=on" };
FIXTURE_VARIANT_ADD(slow, telnet) { ADDRESS_TCP, &sim_tcp, "telnet=on banner=Welcome!\\x0d\\x0a" };
FIXTURE_VARIANT_ADD(slow, tcp9715) { ADDRESS_TCP9715, &sim_tcp9715, "tcp9715_auth=on" };
FIXTURE_VARIANT_ADD(slow, pjlink_md5) { ADDRESS_PJLINK, &sim_pjlink, "pjlink_auth=md5" };
FIXTURE_VARIANT_ADD(slow, pjlink_sha256) {
	ADDRESS_PJLINK, &sim_pjlink, "pjlink_auth=sha256 pjlink_one_command=on pjlink_stray=both"
};

static void configure(struct bench *bench, const char *settings)
{
	if (sim_do(bench->bridge.display, bench->rig.now, "set %s", settings))
		return;
	fprintf(stderr, "# %s: %s", settings, sim_answer(bench->bridge.display));
	abort();
}

static void start(struct bench *bench, const FIXTURE_VARIANT(slow) * variant, u32 reply_ms)
{
	struct rig *rig = &bench->rig;

	*bench = (struct bench){ .bridge = { rig, variant->protocol } };
	rig_listen(rig, variant->transport, "127.0.0.1");
	rig->settings.password = "pw";
	rig->settings.reply_ms = reply_ms;
	rig_start(rig);
	avdisp_engine_init(&bench->engine, rig->settings.model, &(struct avdisp_options){ },
			   bench->settings);
	avdisp_engine_start_polling(&bench->engine, rig->now, 0);
	bench->bridge.display = sim_create("maxell-mp-tw4011", rig->now);
	configure(bench, "password=pw light_hours=259 filter_hours=77");
	configure(bench, variant->settings);
}

static void stop(struct bench *bench)
{
	sim_destroy(bench->bridge.display);
	rig_free(&bench->rig);
}

FIXTURE_SETUP(slow)
{
	start(&self->bench, variant, 0);
}

FIXTURE_TEARDOWN(slow)
{
	stop(&self->bench);
}

static void tick(struct bench *bench)
{
	struct avdisp_engine *engine = &bench->engine;
	struct rig *rig = &bench->rig;
	struct avdisp_op op;

	for (; rig->events[AVDISP_EVENT_CUE]; rig->events[AVDISP_EVENT_CUE]--)
		avdisp_engine_event(engine, rig->now, AVDISP_EVENT_CUE);
	if (bench->is_busy && rig->has_reply) {
		avdisp_engine_reply(engine, rig->now, &rig->reply);
		bench->was_down |= engine->presence.link == AVDISP_LINK_DOWN;
		bench->is_busy = false;
	}
	if (!bench->is_busy && avdisp_engine_next(engine, rig->now, &op)) {
		rig_begin_op(rig, &op);
		bench->is_busy = true;
	}
	bridge_tick(&bench->bridge);
}

static int await(struct bench *bench, struct avdisp_request *request, int result)
{
	u64 limit = bench->rig.now + WAIT_LIMIT;

	if (result != -EINPROGRESS)
		return result;
	while (request->result == -EINPROGRESS && bench->rig.now < limit)
		tick(bench);
	if (request->result != -EINPROGRESS)
		return request->result;
	avdisp_engine_cancel(&bench->engine, request);
	return -ETIME;
}

static const char *read_value(struct bench *bench, const char *name)
{
	const struct avdisp_control *control = avdisp_control_find(bench->engine.model, name);
	static char text[AVDISP_TEXT_MAX + 1];
	struct avdisp_request request;
	int result = avdisp_engine_read(&bench->engine, bench->rig.now, &request, control, text,
					sizeof(text));

	return await(bench, &request, result) < 0 ? "(failed)" : text;
}

static void write_value(struct bench *bench, const char *name, const char *text)
{
	const struct avdisp_control *control = avdisp_control_find(bench->engine.model, name);
	struct avdisp_value value;

	if (avdisp_value_parse(control, text, &value))
		abort();
	avdisp_engine_write(&bench->engine, bench->rig.now, NULL, control, value);
}

/* Runs until the display is known to be on, and nothing is pending. */
static bool settles(struct bench *bench)
{
	char pending[256];

	for (u64 limit = bench->rig.now + WAIT_LIMIT; bench->rig.now < limit; tick(bench))
		if (bench->engine.presence.power == AVDISP_POWER_ON &&
		    !avdisp_engine_format_pending(&bench->engine, pending, sizeof(pending)))
			return true;
	return false;
}

TEST_F_TIMEOUT(slow, a_cold_start_ends_right_at_any_pace, TIMEOUT)
{
	struct bench *bench = &self->bench;

	for (int seed = 1; seed <= SEEDS; seed++) {
		bool is_deaf = seed % 2;
		u64 timeouts;

		stop(bench);
		start(bench, variant, 0);
		sim_do(bench->bridge.display, bench->rig.now, "set seed=%d", seed);
		configure(bench, seed > 2 ? ANY_PACE : "reply_delay=5s switch_delay=10s");
		configure(bench, is_deaf ? "warmup=20s warmup_mode=silent pjlink_warmup=silent" : "warmup=20s");
		write_value(bench, "power_state", "on");
		write_value(bench, "input", "hdmi2");
		write_value(bench, "mute", "on");
		ASSERT_TRUE(settles(bench))
			TH_LOG("seed %d", seed);
		timeouts = bench->engine.statistics.timeouts;
		EXPECT_STREQ("", bench->engine.error);
		EXPECT_STREQ("hdmi2", sim_choice(bench->bridge.display, "input"));
		EXPECT_STREQ("on", read_value(bench, "mute"));
		EXPECT_STREQ("259", read_value(bench, "light_hours"));
		EXPECT_STREQ("77", read_value(bench, "filter_hours"));
		EXPECT_STREQ("none", read_value(bench, "fault"));
		EXPECT_FALSE(bench->was_down);
		EXPECT_EQ(0U, sim_counters(bench->bridge.display)->undefined);
		/* Only the brief questions of the warm-up may time out. */
		EXPECT_EQ(timeouts, bench->engine.statistics.timeouts);
	}
}

TEST_F_TIMEOUT(slow, silence_is_reported_in_10_s_and_a_slow_return_is_noticed, TIMEOUT)
{
	struct bench *bench = &self->bench;
	u64 asked_at;

	configure(bench, "power_state=on");
	ASSERT_TRUE(settles(bench));
	while (bench->is_busy)
		tick(bench);
	configure(bench, "silent=on");
	while (!bench->is_busy)
		tick(bench);
	asked_at = bench->rig.now;
	while (!bench->was_down && bench->rig.now < asked_at + WAIT_LIMIT)
		tick(bench);
	EXPECT_GE(10 * AVDISP_SEC, bench->rig.now - asked_at);

	configure(bench, "silent=off reply_delay=5s");
	ASSERT_TRUE(settles(bench));
	EXPECT_STREQ("259", read_value(bench, "light_hours"));
}

TEST_F_TIMEOUT(slow, a_slow_denial_is_heard_after_an_outage, TIMEOUT)
{
	struct bench *bench = &self->bench;
	u64 limit = bench->rig.now + WAIT_LIMIT;

	configure(bench, "silent=on");
	while (!bench->was_down && bench->rig.now < limit)
		tick(bench);
	configure(bench, "silent=off reply_delay=2s password=other tcp_auth=on banner=");
	if (bench->bridge.port)
		peer_close(&bench->rig);
	while (bench->engine.presence.link == AVDISP_LINK_DOWN && bench->rig.now < limit)
		tick(bench);
	EXPECT_EQ(AVDISP_LINK_AUTH_FAILED, bench->engine.presence.link);
	EXPECT_STREQ("the display rejects the password", link_failure(bench->rig.link));
}

TEST_F_TIMEOUT(slow, a_reply_beyond_the_limit_is_no_other_controls, TIMEOUT)
{
	static const char *const names[] = { "light_hours", "filter_hours", "mute", "fault" };
	static const char *const values[] = { "259", "77", "off", "none" };
	struct bench *bench = &self->bench;
	unsigned int successes = 0;

	configure(bench, "power_state=on seed=1 reply_delay=0,0,1s,0,0,0,7s,0,3s,0,0,0,0,12s,0");
	for (size_t i = 0; i < 10 * ARRAY_SIZE(names); i++) {
		const char *value;

		ASSERT_TRUE(settles(bench));
		value = read_value(bench, names[i % ARRAY_SIZE(names)]);
		if (!strcmp(value, "(failed)"))
			continue;
		EXPECT_STREQ(values[i % ARRAY_SIZE(names)], value);
		successes++;
	}
	EXPECT_LT(0U, bench->engine.statistics.timeouts);
	EXPECT_LE(20U, successes);
}

TEST_F_TIMEOUT(slow, reply_ms_allows_for_a_slower_unit, TIMEOUT)
{
	struct bench *bench = &self->bench;

	stop(bench);
	start(bench, variant, 15000);
	configure(bench, "power_state=on reply_delay=15s switch_delay=30s");
	write_value(bench, "input", "hdmi2");
	ASSERT_TRUE(settles(bench));
	EXPECT_STREQ("hdmi2", sim_choice(bench->bridge.display, "input"));
	EXPECT_STREQ("259", read_value(bench, "light_hours"));
	EXPECT_EQ(0U, bench->engine.statistics.timeouts);
}

TEST_HARNESS_MAIN
