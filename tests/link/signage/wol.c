// SPDX-License-Identifier: GPL-2.0-only
/* Wake-on-LAN to a wake address on loopback. ../broadcast.sh has the broadcasts. */
#include <string.h>

#include <kselftest_harness.h>

#include "site.h"

#define LIMIT		(120 * AVDISP_SEC)
#define TIMEOUT		240

FIXTURE(asleep) {
	struct site site;
};

FIXTURE_VARIANT(asleep) {
	const char *model;
	enum address_transport transport;
};

FIXTURE_VARIANT_ADD(asleep, samsung) { "samsung-mdc", ADDRESS_TCP };
FIXTURE_VARIANT_ADD(asleep, lg) { "lg-signage", ADDRESS_TCP };
FIXTURE_VARIANT_ADD(asleep, nec) { "nec-display", ADDRESS_TCP };
FIXTURE_VARIANT_ADD(asleep, philips) { "philips-sicp", ADDRESS_TCP };
FIXTURE_VARIANT_ADD(asleep, maxell) { "maxell-mp-tw4011", ADDRESS_TCP9715 };
FIXTURE_VARIANT_ADD(asleep, pjlink) { "pjlink", ADDRESS_PJLINK };

FIXTURE_SETUP(asleep)
{
	site_open(&self->site, variant->model, variant->transport);
	site_use_wol(&self->site, "127.0.0.1");
	site_tell(&self->site, self->site.sim, "set deep_standby=on");
}

FIXTURE_TEARDOWN(asleep)
{
	site_close(&self->site);
}

TEST_F_TIMEOUT(asleep, is_woken_by_power_on_and_by_nothing_else, TIMEOUT)
{
	struct site *site = &self->site;
	struct screen *screen = site_add(site, AVDISP_NO_ID);

	screen_write(screen, "mute", "on");
	screen_write(screen, "power_state", "off");
	site_run(site, 60 * AVDISP_SEC);
	EXPECT_EQ(AVDISP_LINK_DOWN, screen->engine.presence.link);
	EXPECT_EQ(0U, site->packets);

	screen_write(screen, "power_state", "on");
	site_run(site, 3 * AVDISP_SEC);
	EXPECT_EQ(1U, site->packets);
	EXPECT_TRUE(site_settle(site, LIMIT));
	EXPECT_EQ(AVDISP_POWER_ON, screen->engine.presence.power);
	EXPECT_STREQ("", screen->engine.error);
}

TEST_F_TIMEOUT(asleep, is_woken_soon_although_connections_time_out, TIMEOUT)
{
	struct site *site = &self->site;

	site->drops_syn = true;
	screen_write(site_add(site, AVDISP_NO_ID), "power_state", "on");
	site_run(site, 6 * AVDISP_SEC);
	EXPECT_EQ(1U, site->packets);
	EXPECT_TRUE(site_settle(site, LIMIT));
	EXPECT_EQ(SIM_ON, sim_power(site->sim));
}

TEST_F_TIMEOUT(asleep, is_woken_again_after_power_off, TIMEOUT)
{
	struct site *site = &self->site;
	struct screen *screen = site_add(site, AVDISP_NO_ID);

	site_tell(site, site->sim, "set power_state=on network_linger=60s");
	screen_write(screen, "power_state", "off");
	site_run(site, 65 * AVDISP_SEC);
	ASSERT_FALSE(sim_network_up(site->sim));
	screen_write(screen, "power_state", "on");
	EXPECT_TRUE(site_settle(site, LIMIT));
	EXPECT_EQ(SIM_ON, sim_power(site->sim));
	EXPECT_STREQ("", screen->engine.error);
}

TEST_F_TIMEOUT(asleep, gets_a_few_packets_if_it_does_not_wake, TIMEOUT)
{
	struct site *site = &self->site;
	struct screen *screen = site_add(site, AVDISP_NO_ID);

	site_tell(site, site->sim, "set mains=off");
	screen_write(screen, "power_state", "on");
	site_run(site, 600 * AVDISP_SEC);
	EXPECT_EQ(6U, site->packets);
	EXPECT_STREQ("cannot connect: Connection refused", link_failure(screen->link));
	EXPECT_NE(NULL, strstr(link_remedy(screen->link), "check the MAC address"));
}

TEST_F_TIMEOUT(asleep, gets_no_packet_if_it_can_be_reached, TIMEOUT)
{
	struct site *site = &self->site;

	site_tell(site, site->sim, "set deep_standby=off");
	screen_write(site_add(site, AVDISP_NO_ID), "power_state", "on");
	EXPECT_TRUE(site_settle(site, LIMIT));
	EXPECT_EQ(0U, site->packets);
}

FIXTURE(other) {
	struct site site;
};

FIXTURE_SETUP(other)
{
}

FIXTURE_TEARDOWN(other)
{
	site_close(&self->site);
}

TEST_F_TIMEOUT(other, looks_up_the_wake_address, TIMEOUT)
{
	struct site *site = &self->site;

	site_open(site, "lg-signage", ADDRESS_TCP);
	site_use_wol(site, "localhost");
	site_tell(site, site->sim, "set deep_standby=on");
	screen_write(site_add(site, AVDISP_NO_ID), "power_state", "on");
	EXPECT_TRUE(site_settle(site, LIMIT));
	EXPECT_EQ(SIM_ON, sim_power(site->sim));
}

TEST_F(other, wakes_a_write_only_display)
{
	struct site *site = &self->site;
	struct screen *screen;

	site_open(site, "planar-pt3285pw", ADDRESS_TCP);
	site_use_wol(site, "127.0.0.1");
	/* The simulator's Planar is behind a serial server, which never sleeps. */
	site->is_unplugged = true;
	screen = site_add(site, AVDISP_NO_ID);
	site_run(site, 20 * AVDISP_SEC);
	EXPECT_EQ(0U, site->packets);
	screen_write(screen, "power_state", "on");
	site_run(site, 18 * AVDISP_SEC);
	EXPECT_EQ(2U, site->packets);
	EXPECT_EQ(0U, screen->replies[AVDISP_SILENT]);
}

TEST_HARNESS_MAIN
