// SPDX-License-Identifier: GPL-2.0-only
/* A family that userspace/link has never heard of gets its own bytes, speed and port. */
#include <termios.h>

#include <kselftest_harness.h>

#include "families/table.h"
#include "rig.h"

#define GAP	(5 * AVDISP_MSEC)

/* A command is AA, its type and its value. The reply is 55 and a value. */
static size_t encode(const struct avdisp_unit *unit, const struct avdisp_op *op,
		     const u8 *previous, u8 frame[AVDISP_FRAME_MAX])
{
	memcpy(frame, (u8[]){ 0xaa, op->type, op->value }, 3);
	return 3;
}

static struct avdisp_decoded decode(const struct avdisp_unit *unit, const struct avdisp_op *op,
				    const u8 *bytes, size_t length)
{
	if (bytes[0] != 0x55)
		return (struct avdisp_decoded){ AVDISP_TOKEN_JUNK };
	if (length < 2)
		return (struct avdisp_decoded){ AVDISP_TOKEN_PARTIAL };
	return (struct avdisp_decoded){ AVDISP_TOKEN_REPLY, 2, AVDISP_DONE, bytes[1] };
}

static const struct avdisp_family family = {
	.name = "Plain", .baud = 9600, .tcp_port = 1515, .gap = GAP, .reply_ms = 40000,
	.encode = encode, .decode = decode,
};

static const struct avdisp_control power = { .name = "power_state", .kind = AVDISP_KIND_SWITCH,
					     .choices = avdisp_off_on };

static const struct avdisp_model model = {
	.name = "plain", .family = &family, .controls = &power, .control_count = 1,
};

FIXTURE(plain) {
	struct rig rig;
};

FIXTURE_SETUP(plain)
{
	rig_listen(&self->rig, ADDRESS_TCP, "127.0.0.1");
	self->rig.settings.model = &model;
	self->rig.settings.password = "secret";
}

FIXTURE_TEARDOWN(plain)
{
	rig_free(&self->rig);
}

static bool serves_get(struct rig *rig)
{
	u8 got[3];

	peer_read(rig, got, sizeof(got));
	peer_say(rig, "\x55\x2a");
	return !memcmp(got, "\xaa\x11\x00", 3) && rig_finish(rig) == AVDISP_DONE &&
	       rig->reply.value == 0x2a;
}

TEST_F(plain, waits_only_for_its_own_gap_on_tcp)
{
	struct rig *rig = &self->rig;
	u64 connected_at;
	u8 got[3];

	connect_for(rig, AVDISP_GET, 0x11, 0);
	connected_at = rig->now;
	peer_read(rig, got, sizeof(got));
	EXPECT_EQ(GAP, rig->now - connected_at);
}

TEST_F(plain, gets_no_digest_after_what_looks_like_a_challenge)
{
	connect_for(&self->rig, AVDISP_GET, 0x11, 0);
	peer_say(&self->rig, "a572f60c");
	EXPECT_TRUE(serves_get(&self->rig));
	EXPECT_STREQ("none", link_authentication(self->rig.link));
}

TEST_F(plain, works_through_telnet)
{
	struct rig *rig = &self->rig;
	u8 got[7];

	connect_for(rig, AVDISP_SET, 0x12, 0xff);
	peer_say(rig, "\xff\xfd\x00");
	peer_read(rig, got, 3);
	peer_read(rig, got + 3, 4);
	EXPECT_EQ(0, memcmp(got, "\xff\xfb\x00\xaa\x12\xff\xff", sizeof(got)));
}

TEST_F(plain, has_its_own_reply_time)
{
	struct rig *rig = &self->rig;
	u8 got[3];

	connect_for(rig, AVDISP_GET, 0x11, 0);
	peer_read(rig, got, sizeof(got));
	rig_wait(rig, 39 * AVDISP_SEC);
	peer_say(rig, "\x55\x2a");
	EXPECT_EQ(AVDISP_DONE, rig_finish(rig));
}

TEST_F(plain, has_its_own_speed_on_a_tty)
{
	struct rig *rig = &self->rig;
	struct termios termios;

	rig_free(rig);
	rig_pty(rig);
	rig->settings.model = &model;
	rig_start(rig);
	rig_begin(rig, AVDISP_GET, 0x11, 0);
	EXPECT_TRUE(serves_get(rig));
	ASSERT_EQ(0, tcgetattr(link_fd(rig->link), &termios));
	EXPECT_EQ(B9600, cfgetospeed(&termios));
}

TEST(an_address_without_a_port_gets_the_models)
{
	static const struct {
		const char *text;
		const struct avdisp_model *model;
		const char *formatted;
		u16 port;
	} cases[] = {
		{ "tcp://wall", &model, "tcp://wall:1515", 1515 },
		{ "tcp://wall:23", &model, "tcp://wall:23", 23 },
		{ "tcp://wall:2001", &model, "tcp://wall:2001", 2001 },
		{ "tcp://wall", &avdisp_maxell_mp_tw3011, "tcp://wall", 23 },
		{ "tcp://wall:23", &avdisp_planar_pt3285pw, "tcp://wall", 23 },
	};
	char text[ADDRESS_TEXT_SIZE];
	struct address address;

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		ASSERT_EQ(NULL, address_parse(cases[i].text, &address));
		ASSERT_EQ(NULL, address_set_model(&address, cases[i].model));
		address_format(&address, text);
		EXPECT_STREQ(cases[i].formatted, text);
		EXPECT_EQ(cases[i].port, address.port);
	}
}

TEST(the_schemes_of_other_families_are_refused)
{
	struct address address;

	ASSERT_EQ(NULL, address_parse("tcp9715://wall", &address));
	EXPECT_NE(NULL, address_set_model(&address, &model));
	ASSERT_EQ(NULL, address_parse("pjlink://wall", &address));
	EXPECT_NE(NULL, address_set_model(&address, &model));
}

TEST_HARNESS_MAIN
