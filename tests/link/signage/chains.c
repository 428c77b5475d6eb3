// SPDX-License-Identifier: GPL-2.0-only
/* Several displays on one tty or one connection. */
#include <string.h>

#include <linux/kernel.h>
#include <kselftest_harness.h>

#include "site.h"

#define COUNT		4
#define LIMIT		(180 * AVDISP_SEC)
#define TIMEOUT		240

static bool is_up(const struct screen *screen)
{
	return screen->engine.presence.link == AVDISP_LINK_UP;
}

static unsigned int failures_of(const struct screen *screen)
{
	return screen->replies[AVDISP_SILENT] + screen->replies[AVDISP_GARBLED] +
	       screen->replies[AVDISP_UNREACHABLE];
}

/* Gives each screen a volume of its own. Returns whether each display has taken that. */
static bool sets_volumes(struct site *site, int base)
{
	char level[16];
	bool are_set;

	for (int i = 0; i < COUNT; i++) {
		scnprintf(level, sizeof(level), "%d", base + i);
		screen_write(&site->screens[i], "volume", level);
	}
	are_set = site_settle(site, LIMIT);
	for (int i = 0; i < COUNT; i++)
		are_set &= sim_value(sim_chain_find(site->sim, i + 1), "volume") == base + i;
	return are_set;
}

FIXTURE(chain) {
	struct site site;
};

FIXTURE_VARIANT(chain) {
	const char *model;
	enum address_transport transport;
};

FIXTURE_VARIANT_ADD(chain, samsung_tty) { "samsung-mdc", ADDRESS_SERIAL };
FIXTURE_VARIANT_ADD(chain, samsung_tcp) { "samsung-mdc", ADDRESS_TCP };
FIXTURE_VARIANT_ADD(chain, lg_tty) { "lg-signage", ADDRESS_SERIAL };
FIXTURE_VARIANT_ADD(chain, lg_tcp) { "lg-signage", ADDRESS_TCP };
FIXTURE_VARIANT_ADD(chain, nec_tty) { "nec-display", ADDRESS_SERIAL };
FIXTURE_VARIANT_ADD(chain, nec_tcp) { "nec-display", ADDRESS_TCP };
FIXTURE_VARIANT_ADD(chain, philips_tty) { "philips-sicp", ADDRESS_SERIAL };
FIXTURE_VARIANT_ADD(chain, philips_tcp) { "philips-sicp", ADDRESS_TCP };

FIXTURE_SETUP(chain)
{
	site_open(&self->site, variant->model, variant->transport);
	site_add_chain(&self->site, COUNT);
}

FIXTURE_TEARDOWN(chain)
{
	EXPECT_EQ(0U, sim_counters(self->site.sim)->undefined);
	site_close(&self->site);
}

TEST_F_TIMEOUT(chain, starts_cold, TIMEOUT)
{
	struct site *site = &self->site;

	for (int i = 0; i < COUNT; i++) {
		screen_write(&site->screens[i], "power_state", "on");
		screen_write(&site->screens[i], "input", "hdmi2");
	}
	EXPECT_TRUE(sets_volumes(site, 10));
	for (int i = 0; i < COUNT; i++) {
		EXPECT_STREQ("hdmi2", sim_choice(sim_chain_find(site->sim, i + 1), "input"));
		EXPECT_EQ(i + 1, link_chain_id(site->screens[i].link));
		EXPECT_EQ(0U, failures_of(&site->screens[i]));
	}
	EXPECT_EQ(0U, sim_counters(site->sim)->gaps);
}

TEST_F_TIMEOUT(chain, keeps_its_descriptor_while_one_is_absent, TIMEOUT)
{
	struct site *site = &self->site;
	struct sim_display *absent = sim_chain_find(site->sim, 2);

	site_run(site, 15 * AVDISP_SEC);
	site_tell(site, absent, "set silent=on");
	site_run(site, 200 * AVDISP_SEC);
	EXPECT_EQ(1U, site->descriptors);
	EXPECT_STREQ("the display does not answer", link_failure(site->screens[1].link));
	for (int i = 0; i < COUNT; i++) {
		EXPECT_EQ(i != 1, is_up(&site->screens[i]));
		EXPECT_EQ(i != 1, !failures_of(&site->screens[i]));
	}

	site_tell(site, absent, "set silent=off");
	site_run(site, 60 * AVDISP_SEC);
	EXPECT_TRUE(is_up(&site->screens[1]));
}

TEST_F_TIMEOUT(chain, is_opened_anew_when_nobody_answers, TIMEOUT)
{
	struct site *site = &self->site;

	site_run(site, 15 * AVDISP_SEC);
	for (int id = 1; id <= COUNT; id++)
		site_tell(site, sim_chain_find(site->sim, id), "set silent=on");
	site_run(site, 60 * AVDISP_SEC);
	EXPECT_LT(1U, site->descriptors);
}

/* As in reloads: the link that watches the descriptor goes, with an operation under way. */
TEST_F_TIMEOUT(chain, is_undisturbed_by_links_that_come_and_go, TIMEOUT)
{
	struct site *site = &self->site;
	struct screen *newcomer;
	int fd;

	site_run(site, 15 * AVDISP_SEC);
	fd = link_fd(site->screens->link);
	while (!link_is_busy(site->screens->link))
		site_run(site, 5 * AVDISP_MSEC);
	newcomer = site_add(site, 1);
	screen_remove(&site->screens[0]);
	screen_remove(&site->screens[2]);
	site_run(site, 30 * AVDISP_SEC);

	EXPECT_EQ(fd, site->screens[1].watched);
	EXPECT_EQ(2U, site->descriptors);
	EXPECT_TRUE(is_up(newcomer));
	EXPECT_EQ(0U, failures_of(newcomer) + failures_of(&site->screens[1]) +
		      failures_of(&site->screens[3]));
	EXPECT_EQ(0U, sim_counters(site->sim)->gaps);
}

FIXTURE(wall) {
	struct site site;
};

FIXTURE_SETUP(wall)
{
}

FIXTURE_TEARDOWN(wall)
{
	site_close(&self->site);
}

TEST_F_TIMEOUT(wall, recovers_from_faults_of_its_connection, TIMEOUT)
{
	static const char *const faults[] = {
		"inject close", "inject reset", "inject close_mid_reply", "inject half_open",
		"set one_command=on",
	};
	struct site *site = &self->site;

	site_open(site, "philips-sicp", ADDRESS_TCP);
	site_tell(site, site->sim, "set power_state=on");
	site_add_chain(site, COUNT);
	site_run(site, 15 * AVDISP_SEC);
	for (int i = 0; i < (int)ARRAY_SIZE(faults); i++) {
		unsigned int descriptors = site->descriptors;

		site_tell(site, site->sim, faults[i]);
		EXPECT_TRUE(sets_volumes(site, 10 + i))
			TH_LOG("%s", faults[i]);
		EXPECT_LT(descriptors, site->descriptors);
	}
}

TEST_F_TIMEOUT(wall, replaces_a_dead_connection_that_only_one_display_uses, TIMEOUT)
{
	struct site *site = &self->site;

	site_open(site, "lg-signage", ADDRESS_TCP);
	site_tell(site, site->sim, "set power_state=on");
	site_add_chain(site, 2);
	site->screens[1].is_manual = true;
	site_run(site, 15 * AVDISP_SEC);
	site_tell(site, site->sim, "inject half_open");
	screen_write(site->screens, "volume", "3");
	EXPECT_TRUE(site_settle(site, 90 * AVDISP_SEC));
	EXPECT_EQ(3, sim_value(site->sim, "volume"));
}

TEST_F_TIMEOUT(wall, waits_a_minute_for_its_turn, TIMEOUT)
{
	struct site *site = &self->site;
	u64 begun_at;

	site_open(site, "nec-display", ADDRESS_TCP);
	site_add_chain(site, SITE_SCREENS);
	begun_at = site->now;
	for (int i = 0; i < SITE_SCREENS; i++) {
		struct avdisp_op op = avdisp_control_op(site->settings.model->controls, AVDISP_GET);

		site->screens[i].is_manual = true;
		screen_begin(&site->screens[i], &op);
	}
	EXPECT_TRUE(site_settle(site, LIMIT));
	EXPECT_LT(2 * LINK_OPERATION_TIMEOUT, site->now - begun_at);
	for (int i = 0; i < SITE_SCREENS; i++)
		EXPECT_EQ(1U, site->screens[i].replies[AVDISP_DONE]);
	EXPECT_EQ(1U, site->descriptors);
}

TEST_F(wall, tells_every_display_that_the_connection_is_refused)
{
	struct site *site = &self->site;

	site_open(site, "samsung-mdc", ADDRESS_TCP);
	site_add_chain(site, COUNT);
	site_tell(site, site->sim, "set mains=off");
	site_run(site, 15 * AVDISP_SEC);
	for (int i = 0; i < COUNT; i++) {
		EXPECT_EQ(AVDISP_LINK_DOWN, site->screens[i].engine.presence.link);
		EXPECT_STREQ("cannot connect: Connection refused", link_failure(site->screens[i].link));
	}
}

TEST_F(wall, shares_a_tty_under_two_names_but_not_at_two_speeds)
{
	struct site *site = &self->site;
	struct address *address = &site->settings.address;
	char alias[ADDRESS_TEXT_SIZE];
	struct screen *misfit;

	site_open(site, "lg-signage", ADDRESS_SERIAL);
	site_add_chain(site, 1);
	ASSERT_NE(NULL, sim_chain_add(site->sim, 2, site->now));
	scnprintf(alias, sizeof(alias), "/dev/..%s", address->name);
	ASSERT_EQ(NULL, address_parse(alias, address));
	site_add(site, 2);
	site->settings.baud = 19200;
	misfit = site_add(site, 3);
	site_run(site, 5 * AVDISP_SEC);

	EXPECT_TRUE(is_up(&site->screens[0]) && is_up(&site->screens[1]));
	EXPECT_NE(NULL, strstr(link_failure(misfit->link), "open for another display, as /dev/pts/"));
}

TEST_HARNESS_MAIN
