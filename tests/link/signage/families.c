// SPDX-License-Identifier: GPL-2.0-only
/* Each signage family through a tty and TCP, and what its notes say of connections. */
#include <string.h>

#include <kselftest_harness.h>

#include "link/internal.h"
#include "site.h"

#define LIMIT		(180 * AVDISP_SEC)
#define TIMEOUT		240

static void ask_for_cold_start(struct screen *screen)
{
	screen_write(screen, "power_state", "on");
	screen_write(screen, "input", "hdmi2");
	screen_write(screen, "brightness", "40%");
}

static bool has_started(struct site *site, struct screen *screen)
{
	return site_settle(site, LIMIT) && !*screen->engine.error && sim_power(site->sim) == SIM_ON &&
	       !strcmp(sim_choice(site->sim, "input"), "hdmi2") &&
	       sim_value(site->sim, "brightness") == 40 && !sim_counters(site->sim)->undefined;
}

FIXTURE(family) {
	struct site site;
};

FIXTURE_VARIANT(family) {
	const char *model;
};

FIXTURE_VARIANT_ADD(family, samsung) { "samsung-mdc" };
FIXTURE_VARIANT_ADD(family, lg) { "lg-signage" };
FIXTURE_VARIANT_ADD(family, nec) { "nec-display" };
FIXTURE_VARIANT_ADD(family, philips) { "philips-sicp" };

FIXTURE_SETUP(family)
{
	site_open(&self->site, variant->model, ADDRESS_TCP);
}

FIXTURE_TEARDOWN(family)
{
	site_close(&self->site);
}

TEST_F_TIMEOUT(family, starts_cold_on_a_tty, TIMEOUT)
{
	struct site *site = &self->site;

	site_close(site);
	site_open(site, variant->model, ADDRESS_SERIAL);
	ask_for_cold_start(site_add(site, AVDISP_NO_ID));
	EXPECT_TRUE(has_started(site, site->screens));
	EXPECT_EQ(0U, sim_counters(site->sim)->gaps);
}

TEST_F_TIMEOUT(family, starts_cold_whatever_becomes_of_connections, TIMEOUT)
{
	static const char *const habits[] = {
		"calm", "set one_command=on", "set idle_cut=2s", "set telnet=on bridge=on",
		"set power_on_connection=close", "set power_on_connection=reset",
		"set power_on_connection=dead", "set power_on_connection=close network_delay=30s",
		"set power_ack=lost power_on_connection=reset", "set warmup=30s warmup_mode=silent",
		"inject refuse_connection count=3", "inject silent_connection",
	};
	struct site *site = &self->site;

	for (size_t i = 0; i < ARRAY_SIZE(habits); i++) {
		site_close(site);
		site_open(site, variant->model, ADDRESS_TCP);
		site_tell(site, site->sim, habits[i]);
		ask_for_cold_start(site_add(site, AVDISP_NO_ID));
		EXPECT_TRUE(has_started(site, site->screens))
			TH_LOG("%s: %s", habits[i], site->screens->engine.error);
		EXPECT_EQ(!!strstr(habits[i], "telnet"), link_speaks_telnet(site->screens->link));
	}
}

TEST_F_TIMEOUT(family, recovers_from_faults_of_connections, TIMEOUT)
{
	static const char *const faults[] = {
		"inject split_reply on=set", "inject double_reply on=set", "inject busy on=set",
		"inject close on=set", "inject reset on=set", "inject close_mid_reply on=set",
		"inject close_mid_reply on=get", "inject half_open on=set",
	};
	struct site *site = &self->site;
	struct screen *screen = site_add(site, AVDISP_NO_ID);
	char level[8];

	site_tell(site, site->sim, "set power_state=on");
	site_run(site, 5 * AVDISP_SEC);
	for (int i = 0; i < (int)ARRAY_SIZE(faults); i++) {
		site_tell(site, site->sim, faults[i]);
		scnprintf(level, sizeof(level), "%d", 10 + i);
		screen_write(screen, "volume", level);
		EXPECT_TRUE(site_settle(site, LIMIT));
		EXPECT_EQ(10 + i, sim_value(site->sim, "volume"))
			TH_LOG("%s", faults[i]);
	}
	EXPECT_EQ(ARRAY_SIZE(faults), sim_counters(site->sim)->injected);
	EXPECT_STREQ("", screen->engine.error);
}

TEST_F_TIMEOUT(family, closes_an_idle_connection_first, TIMEOUT)
{
	struct site *site = &self->site;
	struct screen *screen = site_add(site, AVDISP_NO_ID);

	avdisp_engine_set_poll_seconds(&screen->engine, site->now, 3600);
	site_run(site, 60 * AVDISP_SEC);
	EXPECT_EQ(AVDISP_LINK_UP, screen->engine.presence.link);
	EXPECT_EQ(-1, link_fd(screen->link));
	EXPECT_STREQ("", link_failure(screen->link));
}

TEST_F(family, repeats_settings_and_no_actions)
{
	const struct avdisp_model *model = self->site.settings.model;
	const struct avdisp_control *control;

	avdisp_for_each_control(control, model) {
		struct avdisp_op op;

		if (!avdisp_control_is_writable(control))
			continue;
		op = avdisp_control_encode(control, 0);
		EXPECT_EQ(control->kind != AVDISP_KIND_ACTION, op_is_repeatable(model, &op))
			TH_LOG("%s", control->name);

		op.is_raw = true;
		op.length = 1;
		EXPECT_FALSE(op_is_repeatable(model, &op));
		op.verb = AVDISP_GET;
		EXPECT_FALSE(op_is_repeatable(model, &op));
		op.length = 0;
		EXPECT_TRUE(op_is_repeatable(model, &op));
	}
}

/* The first reply is made of the ID and small numbers, and may end in any checksum. */
TEST_F_TIMEOUT(family, has_no_id_that_looks_like_telnet, TIMEOUT)
{
	static const int ids[] = { 9, 13, 32, 100, 251, 253, 255 };
	struct site *site = &self->site;
	char command[32];

	for (size_t i = 0; i < ARRAY_SIZE(ids) && ids[i] <= site->settings.model->family->ids.max; i++) {
		site_close(site);
		site_open(site, variant->model, ADDRESS_TCP);
		scnprintf(command, sizeof(command), "set id=%d power_state=on", ids[i]);
		site_tell(site, site->sim, command);
		site_add(site, ids[i]);
		site_run(site, 3 * AVDISP_SEC);
		EXPECT_EQ(AVDISP_POWER_ON, site->screens->engine.presence.power);
		EXPECT_EQ(0U, site->screens->replies[AVDISP_SILENT]);
		EXPECT_FALSE(link_speaks_telnet(site->screens->link));
	}
}

FIXTURE(lone) {
	struct site site;
};

FIXTURE_SETUP(lone)
{
}

FIXTURE_TEARDOWN(lone)
{
	site_close(&self->site);
}

/* An LG's replies are text, as a Telnet server's banner is. */
TEST_F(lone, takes_no_noise_for_telnet_once_an_lg_has_answered)
{
	struct site *site = &self->site;

	site_open(site, "lg-signage", ADDRESS_TCP);
	site_add(site, AVDISP_NO_ID);
	site_run(site, AVDISP_SEC);
	ASSERT_EQ(3, write(site->peer, "\xff\xfb\x01", 3));
	site_run(site, 15 * AVDISP_SEC);
	EXPECT_EQ(1U, sim_counters(site->sim)->connections);
	EXPECT_FALSE(link_speaks_telnet(site->screens->link));
}

TEST_F(lone, sends_several_frames_to_a_display_that_hangs_up_after_each)
{
	struct site *site = &self->site;

	site_open(site, "philips-sicp", ADDRESS_TCP);
	site_tell(site, site->sim, "set power_state=on one_command=on contrast=61");
	screen_write(site_add(site, AVDISP_NO_ID), "brightness", "7");
	EXPECT_TRUE(site_settle(site, LIMIT));
	EXPECT_EQ(7, sim_value(site->sim, "brightness"));
	EXPECT_EQ(61, sim_value(site->sim, "contrast"));
	EXPECT_EQ(0U, site->screens->replies[AVDISP_SILENT]);
}

TEST_F(lone, starts_a_hitachi_on_both_ports)
{
	struct site *site = &self->site;

	for (int transport = ADDRESS_TCP; transport <= ADDRESS_TCP9715; transport++) {
		if (transport != ADDRESS_TCP)
			site_close(site);
		site_open(site, "hitachi-projector", transport);
		EXPECT_EQ(NULL, address_set_model(&(struct address){ transport }, site->settings.model));
		screen_write(site_add(site, AVDISP_NO_ID), "power_state", "on");
		screen_write(site->screens, "input", "hdmi2");
		EXPECT_TRUE(site_settle(site, LIMIT));
		EXPECT_STREQ("hdmi2", sim_choice(site->sim, "input"));
	}
}

TEST_F(lone, finds_a_samsungs_id_even_after_replacing_a_link)
{
	struct site *site = &self->site;
	struct screen *screen;

	site_open(site, "samsung-mdc", ADDRESS_TCP);
	site_tell(site, site->sim, "set id=1");
	site_add(site, 5);
	screen = site_add(site, AVDISP_NO_ID);
	screen_remove(site->screens);
	EXPECT_EQ(AVDISP_NO_ID, link_chain_id(screen->link));
	site_run(site, 3 * AVDISP_SEC);
	EXPECT_EQ(1, link_chain_id(screen->link));
}

TEST_F(lone, replaces_a_samsungs_connection_10_s_after_power_on)
{
	struct site *site = &self->site;
	u64 asked_at;

	site_open(site, "samsung-mdc", ADDRESS_TCP);
	site_tell(site, site->sim, "set warmup=30s");
	site_add(site, AVDISP_NO_ID);
	site_run(site, 2 * AVDISP_SEC);
	asked_at = site->now;
	screen_write(site->screens, "power_state", "on");
	site_run(site, 60 * AVDISP_SEC);
	EXPECT_EQ(2U, sim_counters(site->sim)->connections);
	EXPECT_LE(asked_at + 10 * AVDISP_SEC, site->connected_at);
	EXPECT_GE(asked_at + 12 * AVDISP_SEC, site->connected_at);
}

TEST_F(lone, names_a_demand_for_tls_and_asks_rarely)
{
	struct site *site = &self->site;
	struct screen *screen;

	site_open(site, "samsung-mdc", ADDRESS_TCP);
	site_tell(site, site->sim, "set samsung_tls=on");
	site_use_wol(site, "127.0.0.1");
	screen = site_add(site, AVDISP_NO_ID);
	screen_write(screen, "power_state", "on");
	site_run(site, 120 * AVDISP_SEC);
	EXPECT_EQ(AVDISP_LINK_DOWN, screen->engine.presence.link);
	EXPECT_NE(NULL, strstr(link_failure(screen->link), "demands TLS"));
	EXPECT_NE(NULL, strstr(link_remedy(screen->link), "turn off"));
	EXPECT_GE(7U, sim_counters(site->sim)->connections);
	EXPECT_EQ(0U, site->packets);

	site_tell(site, site->sim, "set samsung_tls=off");
	EXPECT_TRUE(site_settle(site, 40 * AVDISP_SEC));
	EXPECT_EQ(SIM_ON, sim_power(site->sim));
}

TEST_F(lone, sees_a_demand_for_tls_that_comes_late_and_in_parts)
{
	struct site *site = &self->site;
	struct screen *screen;

	site_open(site, "samsung-mdc", ADDRESS_TCP);
	site_tell(site, site->sim, "set silent=on");
	screen = site_add(site, 0);
	site_run(site, AVDISP_SEC);
	for (const char *part = "MDCSTART<<TLS>>"; *part; part += 5) {
		EXPECT_STREQ("", link_failure(screen->link));
		ASSERT_EQ(5, write(site->peer, part, 5));
		site_await_link(site);
		site_run(site, 100 * AVDISP_MSEC);
	}
	EXPECT_LE(1U, screen->replies[AVDISP_UNREACHABLE]);
	EXPECT_NE(NULL, strstr(link_failure(screen->link), "demands TLS"));
}

TEST_HARNESS_MAIN
