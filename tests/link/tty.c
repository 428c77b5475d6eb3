// SPDX-License-Identifier: GPL-2.0-only
/* The serial link, on a pty. */
#include <fcntl.h>
#include <termios.h>

#include <kselftest_harness.h>

#include "port/channel.h"
#include "rig.h"

#define POWER		0x6000
#define FRAME_SIZE	13

FIXTURE(tty) {
	struct rig rig;
	u8 got[AVDISP_FRAME_MAX];
};

FIXTURE_SETUP(tty)
{
	rig_pty(&self->rig);
}

FIXTURE_TEARDOWN(tty)
{
	rig_free(&self->rig);
}

TEST_F(tty, is_raw_and_without_flow_control)
{
	struct rig *rig = &self->rig;
	struct termios termios;

	ASSERT_EQ(0, tcgetattr(rig->peer, &termios));
	termios.c_cflag |= CRTSCTS | CSTOPB;
	termios.c_iflag |= IXON | IXOFF;
	ASSERT_EQ(0, tcsetattr(rig->peer, TCSANOW, &termios));

	rig_start(rig);
	ASSERT_EQ(0, tcgetattr(link_fd(rig->link), &termios));
	EXPECT_EQ(B19200, cfgetospeed(&termios));
	EXPECT_EQ(CS8 | CLOCAL, termios.c_cflag & (CSIZE | CLOCAL | CRTSCTS | CSTOPB | PARENB));
	EXPECT_EQ(0, termios.c_iflag & (IXON | IXOFF | ICRNL));
	EXPECT_EQ(0, termios.c_lflag & (ECHO | ICANON | ISIG));
	EXPECT_EQ(1U, rig->events[AVDISP_EVENT_PORT_UP]);

	rig->settings.baud = 4800;
	rig_start(rig);
	ASSERT_EQ(0, tcgetattr(link_fd(rig->link), &termios));
	EXPECT_EQ(B4800, cfgetospeed(&termios));
}

TEST_F(tty, keeps_the_gap_from_one_user_to_the_next)
{
	struct rig *rig = &self->rig;
	u64 replied_at;

	rig_start(rig);
	rig_begin(rig, AVDISP_GET, POWER, 0);
	peer_read(rig, self->got, FRAME_SIZE);
	peer_say(rig, "\x1d\x0d\x11");
	replied_at = rig->now;

	rig_start(rig);
	rig_begin(rig, AVDISP_GET, POWER, 0);
	peer_read(rig, self->got, FRAME_SIZE);
	EXPECT_EQ(AVDISP_MAXELL_GAP, rig->now - replied_at);
	peer_say(rig, "\x1d\x0d\x11");
	ASSERT_EQ(AVDISP_DONE, rig_finish(rig));
	EXPECT_EQ(0x110dU, rig->reply.value);
}

TEST_F(tty, is_locked_against_a_second_user)
{
	struct rig *rig = &self->rig;
	struct link *first = link_new(&rig->settings, NULL, NULL);
	struct avdisp_reply reply;

	link_run(first, rig->now, &reply);
	rig_start(rig);
	rig_begin(rig, AVDISP_GET, POWER, 0);
	EXPECT_EQ(AVDISP_UNREACHABLE, rig_finish(rig));
	EXPECT_STREQ("the port is in use by another program", link_failure(rig->link));

	link_free(first);
	rig_wait(rig, 2 * AVDISP_SEC);
	EXPECT_EQ(1U, rig->events[AVDISP_EVENT_PORT_UP]);
}

TEST_F(tty, that_goes_away_is_reported_once)
{
	struct rig *rig = &self->rig;
	char path[32];
	int holder;

	/* Holding its name keeps the link off a pty that is made for somebody else meanwhile. */
	holder = open(rig->settings.address.name, O_PATH);
	snprintf(path, sizeof(path), "/proc/self/fd/%d", holder);
	ASSERT_EQ(NULL, address_parse(path, &rig->settings.address));

	rig_start(rig);
	rig_begin(rig, AVDISP_GET, POWER, 0);
	peer_read(rig, self->got, FRAME_SIZE);
	peer_close(rig);
	EXPECT_EQ(AVDISP_SILENT, rig_finish(rig));
	rig_wait(rig, 60 * AVDISP_SEC);
	EXPECT_EQ(1U, rig->events[AVDISP_EVENT_PORT_DOWN]);
	rig_begin(rig, AVDISP_GET, POWER, 0);
	EXPECT_EQ(AVDISP_UNREACHABLE, rig_finish(rig));
	close(holder);
}

TEST_F(tty, that_stays_silent_is_opened_again)
{
	struct rig *rig = &self->rig;

	rig_start(rig);
	for (int silences = 1; silences <= 15; silences++) {
		rig_begin(rig, AVDISP_GET, POWER, 0);
		peer_read(rig, self->got, FRAME_SIZE);
		rig->trace[0] = '\0';
		ASSERT_EQ(AVDISP_SILENT, rig_finish(rig));
		rig_wait(rig, AVDISP_SEC);
		EXPECT_EQ(silences == 2 || silences == 14, !!strstr(rig->trace, "opened"));
	}
	EXPECT_EQ(0U, rig->events[AVDISP_EVENT_PORT_DOWN]);
}

TEST_F(tty, that_is_none_says_so)
{
	static const char *const cases[][2] = {
		{ "/dev/null", "not a serial port" },
		{ "/", "not a serial port" },
		{ "/dev/no-such-adapter", "cannot open the port: No such file or directory" },
	};
	struct rig *rig = &self->rig;

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		ASSERT_EQ(NULL, address_parse(cases[i][0], &rig->settings.address));
		rig_start(rig);
		EXPECT_STREQ(cases[i][1], link_failure(rig->link));
		EXPECT_EQ(i + 1, rig->events[AVDISP_EVENT_PORT_DOWN]);
	}
}

TEST_F(tty, gives_a_cue_for_noise)
{
	struct rig *rig = &self->rig;

	rig_start(rig);
	peer_say(rig, "\x06");
	peer_say(rig, "\x15");
	EXPECT_EQ(1U, rig->events[AVDISP_EVENT_CUE]);
	EXPECT_FALSE(rig->has_reply);
}

TEST_F(tty, waits_for_a_planar_frame_to_leave_the_wire)
{
	struct rig *rig = &self->rig;
	u64 sent_at;

	rig->settings.model = &avdisp_planar_pt3285pw;
	rig->settings.baud = 9600;
	rig_start(rig);
	rig_begin(rig, AVDISP_SET, avdisp_planar_pt3285pw.controls[AVDISP_POWER_INDEX].type, 1);
	peer_read(rig, self->got, AVDISP_FRAME_MAX);
	sent_at = rig->now;
	peer_say(rig, "\x15");
	EXPECT_EQ(AVDISP_DONE, rig_finish(rig));
	EXPECT_LE(AVDISP_MAXELL_GAP + AVDISP_FRAME_MAX * 10 * AVDISP_SEC / 9600, rig->now - sent_at);
}

TEST_HARNESS_MAIN
