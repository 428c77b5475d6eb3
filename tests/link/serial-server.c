// SPDX-License-Identifier: GPL-2.0-only
/* What a serial server adds to a display's bytes, against one that is played by hand. */
#include <kselftest_harness.h>

#include "port/channel.h"
#include "rig.h"

#define POWER		0x6000
#define BRIGHTNESS	0x2003
#define GET_POWER	"\xbe\xef\x03\x06\x00\x19\xd3\x02\x00\x00\x60\x00\x00"

/* WILL SUPPRESS-GO-AHEAD, WILL ECHO, DONT ECHO, DO BINARY; and DO, DONT, WILL */
#define SER2NET		"\xff\xfb\x03\xff\xfb\x01\xff\xfe\x01\xff\xfd\x00"
#define SER2NET_ANSWER	"\xff\xfd\x03\xff\xfe\x01\xff\xfb\x00"

FIXTURE(server) {
	struct rig rig;
};

FIXTURE_SETUP(server)
{
	rig_listen(&self->rig, ADDRESS_TCP, "127.0.0.1");
}

FIXTURE_TEARDOWN(server)
{
	rig_free(&self->rig);
}

static bool gets_bytes(struct rig *rig, const void *bytes, size_t length)
{
	u8 got[128];

	peer_read(rig, got, length);
	return !memcmp(got, bytes, length);
}

#define peer_gets(rig, literal)	gets_bytes(rig, literal, sizeof(literal) - 1)

/* The frame that sets the brightness to -1, which ends in FF FF. */
static bool gets_minus_one(struct rig *rig, bool is_doubled)
{
	u8 frame[AVDISP_FRAME_MAX], sent[2 * AVDISP_FRAME_MAX];
	struct avdisp_op op = { AVDISP_SET, BRIGHTNESS, 0xffff };
	size_t length = avdisp_maxell.encode(NULL, &op, NULL, frame), used = 0;

	for (size_t i = 0; i < length; i++) {
		sent[used++] = frame[i];
		if (is_doubled && frame[i] == 0xff)
			sent[used++] = 0xff;
	}
	return gets_bytes(rig, sent, used);
}

TEST_F(server, telnet_is_answered_and_ff_is_doubled_both_ways)
{
	struct rig *rig = &self->rig;

	connect_for(rig, AVDISP_SET, BRIGHTNESS, 0xffff);
	peer_say(rig, SER2NET);
	ASSERT_TRUE(peer_gets(rig, SER2NET_ANSWER));
	ASSERT_TRUE(gets_minus_one(rig, true));
	peer_say(rig, "\x06");
	ASSERT_EQ(AVDISP_DONE, rig_finish(rig));
	EXPECT_TRUE(link_speaks_telnet(rig->link));

	rig_begin(rig, AVDISP_GET, POWER, 0);
	ASSERT_TRUE(peer_gets(rig, GET_POWER));
	peer_say(rig, "\x1d\xfb\xff");
	peer_say(rig, "\xff");
	ASSERT_EQ(AVDISP_DONE, rig_finish(rig));
	EXPECT_EQ(-5, (s16)rig->reply.value);
}

TEST_F(server, telnet_commands_may_come_anywhere_and_in_pieces)
{
	/* A NOP, a subnegotiation with an FF in it, and a request that has had its answer */
	static const char reply[] = "\x1d\xff\xf1\x0d\xff\xfa\x2c\x6b\xff\xff\xff\xf0\xff\xfd\x2c\x00";
	struct rig *rig = &self->rig;

	connect_for(rig, AVDISP_GET, POWER, 0);
	peer_say(rig, "Port 1\r\n\xff");
	peer_say(rig, "\xfd");
	peer_say(rig, "\x2c");
	ASSERT_TRUE(peer_gets(rig, "\xff\xfc\x2c"));
	ASSERT_TRUE(peer_gets(rig, GET_POWER));
	for (size_t i = 0; i < sizeof(reply) - 1; i++)
		peer_write(rig, reply + i, 1);
	ASSERT_EQ(AVDISP_DONE, rig_finish(rig));
	EXPECT_EQ(13U, rig->reply.value);
	EXPECT_TRUE(peer_is_left_alone(rig));
}

TEST_F(server, late_telnet_is_waited_for_on_the_next_connection)
{
	struct rig *rig = &self->rig;

	connect_for(rig, AVDISP_GET, POWER, 0);
	ASSERT_TRUE(peer_gets(rig, GET_POWER));
	peer_say(rig, SER2NET "\x1d\x01\x00");
	ASSERT_TRUE(peer_gets(rig, SER2NET_ANSWER));
	ASSERT_EQ(AVDISP_DONE, rig_finish(rig));
	peer_close(rig);

	rig_begin(rig, AVDISP_SET, BRIGHTNESS, 0xffff);
	peer_accept(rig);
	rig_wait(rig, AVDISP_SEC);
	peer_say(rig, SER2NET);
	ASSERT_TRUE(peer_gets(rig, SER2NET_ANSWER));
	rig_wait(rig, 2 * AVDISP_MAXELL_GAP);
	ASSERT_TRUE(rig->in_flight);
	EXPECT_TRUE(gets_minus_one(rig, true));
}

TEST_F(server, a_raw_server_gets_no_telnet)
{
	struct rig *rig = &self->rig;

	/* As a wrong speed gives */
	connect_for(rig, AVDISP_GET, POWER, 0);
	ASSERT_TRUE(peer_gets(rig, GET_POWER));
	peer_say(rig, "\xff\xfe\x00");
	ASSERT_EQ(AVDISP_GARBLED, rig_finish(rig));

	rig_begin(rig, AVDISP_GET, POWER, 0);
	ASSERT_TRUE(peer_gets(rig, GET_POWER));
	peer_say(rig, "\x1d\xff\xfb");
	ASSERT_EQ(AVDISP_DONE, rig_finish(rig));
	EXPECT_EQ(0xfbffU, rig->reply.value);

	rig_begin(rig, AVDISP_SET, BRIGHTNESS, 0xffff);
	EXPECT_TRUE(gets_minus_one(rig, false));
	EXPECT_FALSE(link_speaks_telnet(rig->link));
}

TEST_F(server, no_banner_gets_a_digest_however_it_is_cut)
{
	static const char *const banners[] = {
		"Welcome!\r\n", "Welcome!", "Hi\r\n", "login:  ", "20240101\r\n", "Welcome!\r\nPort 1\r\n",
		"0090e8a1b2c3", "deadbeef\033[0m", "\r\nWelcome!", "Willkomm\u00e9",
		"ser2net port 2000 device /dev/ttyS0\r\n",
	};
	struct rig *rig = &self->rig;

	rig->settings.password = "password";
	for (size_t i = 0; i < ARRAY_SIZE(banners); i++) {
		for (size_t cut = 1, length = strlen(banners[i]); cut <= length; cut++) {
			connect_for(rig, AVDISP_GET, POWER, 0);
			peer_write(rig, banners[i], cut);
			rig_wait(rig, AVDISP_MAXELL_GAP - 1);
			if (cut < length)
				peer_write(rig, banners[i] + cut, length - cut);
			ASSERT_TRUE(peer_gets(rig, GET_POWER))
				TH_LOG("banner %zu, cut at %zu", i, cut);
			peer_say(rig, "\x1d\x01\x00");
			ASSERT_EQ(AVDISP_DONE, rig_finish(rig));
		}
	}
}

TEST_F(server, a_long_banner_is_heard_out)
{
	struct rig *rig = &self->rig;

	connect_for(rig, AVDISP_GET, POWER, 0);
	for (int i = 0; i < 100; i++) {
		peer_say(rig, "Authorized use only. All activity is logged.\r\n");
		rig_wait(rig, 10 * AVDISP_MSEC);
	}
	ASSERT_TRUE(peer_gets(rig, GET_POWER));
	peer_say(rig, "\x1d\x01\x00");
	EXPECT_EQ(AVDISP_DONE, rig_finish(rig));
}

TEST_F(server, a_late_banner_repeats_no_step)
{
	struct rig *rig = &self->rig;
	u8 frame[AVDISP_MAXELL_FRAME_SIZE];

	connect_for(rig, AVDISP_INCREMENT, BRIGHTNESS, 0);
	peer_read(rig, frame, sizeof(frame));
	peer_say(rig, "Welcome!");
	peer_say(rig, "\r\n\x06");
	EXPECT_EQ(AVDISP_DONE, rig_finish(rig));
	EXPECT_TRUE(peer_is_left_alone(rig));
}

TEST_HARNESS_MAIN
