// SPDX-License-Identifier: GPL-2.0-only
/*
 * Restarts and reloads, with the displays "usb", "tcp", "tcp9715" and "pjlink" at once.
 * Nothing else may use avdispd meanwhile.
 */
#include "lib/daemon.h"
#include "lib/fixtures.h"

static const char *const names[] = { "usb", "tcp", "tcp9715", "pjlink" };

#define for_each_rig(first)	\
	for (size_t i = (first); i < ARRAY_SIZE(names) && (rig_use(names[i]), true); i++)
#define for_each_display()		for_each_rig(0)
#define for_each_network_display()	for_each_rig(1)

FIXTURE(all) {
};

FIXTURE_SETUP(all)
{
	for_each_display()
		rig_start("power_state=on");
	for_each_display()
		rig_quieten();
}

FIXTURE_TEARDOWN(all)
{
	report_on_failure(_metadata);
}

static void hold_an_input(struct __test_metadata *_metadata)
{
	ASSERT_EQ(0, put("input", "hdmi2"));
	ASSERT_TRUE(becomes("link", "down"));
	ASSERT_TRUE(starts_with(get("pending"), "input"));
}

static void expect_it_applied(struct __test_metadata *_metadata)
{
	ASSERT_TRUE(becomes("pending", ""));
	EXPECT_STREQ("hdmi2", sim_get("input"));
	EXPECT_STREQ("up", get("link"));
}

static void restart_daemon(struct __test_metadata *_metadata, int signal)
{
	pid_t writer;

	rig_use("tcp");
	sim("set range.contrast=0..100");
	ASSERT_EQ(0, put("controls/contrast", "40"));
	ASSERT_TRUE(sim_reaches("contrast>=3"));
	rig_use("tcp9715");
	writer = start_waiter("controls/focus", "up 1000");

	uevents_listen();
	daemon_end(signal);
	EXPECT_NE(0, join(writer));
	for_each_display() {
		ASSERT_TRUE(becomes("link", "down"));
		hold_an_input(_metadata);
	}

	daemon_start();
	for_each_display()
		expect_it_applied(_metadata);
	EXPECT_FALSE(uevent_within(0, "SUBSYSTEM=avdisp", "ACTION=remove"));
	rig_use("tcp");
	EXPECT_EQ(40, sim_number("contrast"));
}

TEST_F(all, survive_kill_9_of_the_daemon)
{
	restart_daemon(_metadata, SIGKILL);
}

TEST_F(all, survive_a_restart_of_the_daemon)
{
	restart_daemon(_metadata, SIGTERM);
}

TEST_F(all, survive_a_restart_of_their_simulators)
{
	for_each_network_display() {
		ASSERT_TRUE(shell("stop-sim %s", rig.name));
		hold_an_input(_metadata);
	}
	for_each_network_display()
		ASSERT_TRUE(shell("start-sim %s %s power_state=on", rig.name,
				  rig_fact("arguments")));
	for_each_network_display()
		expect_it_applied(_metadata);
}

TEST_F(all, sighup_touches_only_the_display_that_changed)
{
	uevents_listen();
	rig_use("tcp");
	daemon_configure(rig.name, text("%s\nrange = -7..7", rig_fact("section")));
	ASSERT_TRUE(eventually(rig_find() && !strcmp(get("brightness_range"), "-7 7")));
	rig_detach();

	rig_use("tcp9715");
	EXPECT_FALSE(uevent_within(0, "AVDISP_LABEL=tcp9715", "ACTION=*"));
	EXPECT_STREQ("0", get("poll_seconds"));
	EXPECT_EQ(0, sim_number("frames"));
	EXPECT_EQ(0, put("mute", "on"));
	EXPECT_STREQ("on", sim_get("mute"));
}

/* A new password is the quickest way to a new link. */
TEST_F(all, a_reload_leaves_time_for_the_reply_in_flight)
{
	const char *file = "/etc/avdisp/password";
	const long settling_ms = 250;
	pid_t daemon = daemon_start(), writer;

	rig_use("tcp");
	ASSERT_EQ(0, write_file(file, "old\n"));
	rig_reset("power_state=on");
	rig_attach(text("password_file = %s", file));
	rig_quieten();
	ASSERT_EQ(0, write_file(file, "new\n"));
	pause_ms(settling_ms);

	sim("set silent=on");
	writer = start_waiter("input", "hdmi2");
	ASSERT_TRUE(sim_reaches("frames>=1"));
	kill(daemon, SIGHUP);
	ASSERT_TRUE(sim_reaches("frames>=2"));
	EXPECT_GE(sim_number("min_gap"), settling_ms * 1000 * 1000);
	EXPECT_EQ(0, join(writer));
}

TEST_F(all, a_bad_reload_keeps_them_running)
{
	uevents_listen();
	daemon_configure("tcp", "address = nonsense://127.0.0.1");
	ASSERT_TRUE(eventually(shell("grep -q 'tcp.conf:2' " DAEMON_LOG)));
	for_each_display() {
		EXPECT_EQ(0, put("mute", "on"));
		EXPECT_STREQ("on", sim_get("mute"));
	}
	EXPECT_FALSE(uevent_within(0, "SUBSYSTEM=avdisp", "ACTION=remove"));
	daemon_configure("tcp", NULL);
}

TEST_F(all, a_wrong_password_shows_and_a_reload_mends_it)
{
	const char *file = "/etc/avdisp/password";

	for_each_network_display() {
		ASSERT_EQ(0, write_file(file, "mistaken\n"));
		rig_reset("power_state=on tcp_auth=on pjlink_denial_delay=0 password=s3same");
		rig_attach(text("password_file = %s", file));
		ASSERT_TRUE(becomes("link", "auth-failed"));
		ASSERT_EQ(0, put("input", "hdmi2"));
		EXPECT_EQ(-ENOLINK, put(BLIND_LEVEL, "up"));

		ASSERT_EQ(0, write_file(file, "s3same\n"));
		kill(daemon_start(), SIGHUP);
		expect_it_applied(_metadata);
		rig_detach();
	}
	EXPECT_FALSE(shell("grep -e s3same -e mistaken " DAEMON_LOG));
}

TEST_HARNESS_MAIN
