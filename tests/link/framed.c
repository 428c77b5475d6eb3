// SPDX-License-Identifier: GPL-2.0-only
/* Maxell and Planar frames on TCP, against a peer that is played by hand. */
#include <netinet/in.h>

#include <kselftest_harness.h>

#include "port/channel.h"
#include "link/sessions/digest.h"
#include "rig.h"

#define POWER		0x6000
#define BRIGHTNESS	0x2003
#define FRAME_SIZE	13
#define PLANAR_SIZE	32
#define WRAPPED_SIZE	17
#define DIGEST_SIZE	32

/* From the projector's manual. */
#define GET_POWER	"\xbe\xef\x03\x06\x00\x19\xd3\x02\x00\x00\x60\x00\x00"
#define CHALLENGE	"a572f60c"
#define DIGEST		"e3d97429adffa11bce1f7275813d4bde"
#define IS_ON		"\x1d\x01\x00"
#define DENIAL		"\x1f\x04\x00"

FIXTURE(net) {
	struct rig rig;
	u8 got[64];
};

FIXTURE_SETUP(net)
{
	rig_listen(&self->rig, ADDRESS_TCP, "127.0.0.1");
}

FIXTURE_TEARDOWN(net)
{
	rig_free(&self->rig);
}

TEST_F(net, bare_frames_share_one_connection_and_keep_the_gap)
{
	struct rig *rig = &self->rig;
	u64 quiet_since = rig->now;

	connect_for(rig, AVDISP_GET, POWER, 0);
	for (int i = 0; i < 3; i++) {
		peer_read(rig, self->got, FRAME_SIZE);
		EXPECT_EQ(0, memcmp(self->got, GET_POWER, FRAME_SIZE));
		/* The first gap is for the sake of whoever spoke to the display last. */
		EXPECT_EQ(AVDISP_MAXELL_GAP, rig->now - quiet_since);
		rig_wait(rig, 10 * AVDISP_MSEC);
		peer_say(rig, "\x1d\x01\x00");
		quiet_since = rig->now;
		ASSERT_EQ(AVDISP_DONE, rig_finish(rig));
		EXPECT_EQ(1U, rig->reply.value);
		EXPECT_FALSE(rig->reply.certain);
		rig_begin(rig, AVDISP_GET, POWER, 0);
	}
	EXPECT_TRUE(peer_is_left_alone(rig));
}

/* A serial server's display answers whether or not the connection has lasted. */
TEST_F(net, a_new_connection_leaves_time_for_the_reply_on_the_old)
{
	const u64 slow_reply = 200 * AVDISP_MSEC;
	struct rig *rig = &self->rig;

	connect_for(rig, AVDISP_GET, POWER, 0);
	peer_read(rig, self->got, FRAME_SIZE);
	for (int cancelled = 0; cancelled < 2; cancelled++) {
		u64 sent_at = rig->now;

		if (cancelled) {
			link_cancel(rig->link);
			rig_finish(rig);
			rig_begin(rig, AVDISP_GET, POWER, 0);
		} else {
			peer_close(rig);
		}
		peer_accept(rig);
		peer_read(rig, self->got, FRAME_SIZE);
		EXPECT_LE(slow_reply + AVDISP_MAXELL_GAP, rig->now - sent_at);
	}
}

TEST_F(net, the_published_digest_is_sent_and_never_traced)
{
	struct rig *rig = &self->rig;

	rig->settings.password = "password";
	connect_for(rig, AVDISP_GET, POWER, 0);
	peer_say(rig, "a572");
	peer_say(rig, "f60c");
	peer_read(rig, self->got, DIGEST_SIZE + FRAME_SIZE);
	EXPECT_EQ(0, memcmp(self->got, DIGEST GET_POWER, DIGEST_SIZE + FRAME_SIZE));

	/* A port that echoes */
	peer_write(rig, self->got, DIGEST_SIZE + FRAME_SIZE);
	EXPECT_EQ(AVDISP_GARBLED, rig_finish(rig));
	EXPECT_EQ(NULL, strstr(rig->trace, "password"));
	EXPECT_EQ(NULL, strstr(rig->trace, "e3d974"));
	EXPECT_EQ(NULL, strstr(rig->trace, "65 33 64"));
	EXPECT_STREQ("md5", link_authentication(rig->link));
	ASSERT_EQ(FRAME_SIZE, (int)rig->traffic_length);
	EXPECT_EQ(0, memcmp(rig->traffic, GET_POWER, FRAME_SIZE));
}

TEST_F(net, a_late_challenge_starts_again)
{
	struct rig *rig = &self->rig;

	rig->settings.password = "password";
	connect_for(rig, AVDISP_INCREMENT, BRIGHTNESS, 0);
	peer_read(rig, self->got, FRAME_SIZE);
	peer_say(rig, CHALLENGE);
	peer_accept(rig);
	rig_wait(rig, AVDISP_SEC);
	peer_say(rig, CHALLENGE);
	peer_read(rig, self->got, DIGEST_SIZE + FRAME_SIZE);
	EXPECT_EQ(0, memcmp(self->got, DIGEST, DIGEST_SIZE));
	peer_say(rig, "\x06");
	EXPECT_EQ(AVDISP_DONE, rig_finish(rig));
}

TEST_F(net, a_wrong_password_is_tried_ever_more_slowly)
{
	static const unsigned int pauses[] = { 5, 10, 20, 30, 30 };
	struct rig *rig = &self->rig;

	rig->settings.password = "wrong";
	rig_start(rig);
	for (size_t i = 0; i < ARRAY_SIZE(pauses); i++) {
		rig_begin(rig, AVDISP_GET, POWER, 0);
		peer_accept(rig);
		peer_say(rig, CHALLENGE);
		peer_read(rig, self->got, DIGEST_SIZE + FRAME_SIZE);
		peer_say(rig, "\x1f\x04\x00");
		ASSERT_EQ(AVDISP_AUTH_FAILED, rig_finish(rig));

		rig_wait(rig, pauses[i] * AVDISP_SEC - 1);
		link_wake(rig->link);
		rig_begin(rig, AVDISP_GET, POWER, 0);
		ASSERT_EQ(AVDISP_AUTH_FAILED, rig_finish(rig));
		ASSERT_TRUE(peer_is_left_alone(rig));
		rig_wait(rig, 1);
	}
	EXPECT_STREQ("the display rejects the password", link_failure(rig->link));
}

TEST_F(net, a_denial_counts_even_if_the_display_hangs_up)
{
	struct rig *rig = &self->rig;

	connect_for(rig, AVDISP_GET, POWER, 0);
	peer_say(rig, CHALLENGE);
	peer_read(rig, self->got, DIGEST_SIZE + FRAME_SIZE);
	peer_say(rig, "\x1f\x04\x00");
	peer_close(rig);
	EXPECT_EQ(AVDISP_AUTH_FAILED, rig_finish(rig));
	EXPECT_STREQ("the display wants a password", link_failure(rig->link));
}

TEST_F(net, noise_is_no_denial_without_a_challenge)
{
	struct rig *rig = &self->rig;

	connect_for(rig, AVDISP_GET, POWER, 0);
	peer_read(rig, self->got, FRAME_SIZE);
	peer_say(rig, "\x1f\x04\x00");
	EXPECT_EQ(AVDISP_GARBLED, rig_finish(rig));
}

/* Whether the next command is a get of the power, with the digest or without; it gets @reply. */
static bool serve(struct rig *rig, bool has_digest, const char reply[3])
{
	const char *expected = has_digest ? DIGEST GET_POWER : GET_POWER;
	size_t length = FRAME_SIZE + (has_digest ? DIGEST_SIZE : 0);
	u8 got[DIGEST_SIZE + FRAME_SIZE];

	peer_read(rig, got, length);
	peer_write(rig, reply, 3);
	return !memcmp(got, expected, length);
}

static bool log_in(struct rig *rig, const char reply[3])
{
	peer_accept(rig);
	peer_say(rig, CHALLENGE);
	return serve(rig, true, reply);
}

TEST_F(net, a_slow_challenge_is_waited_for)
{
	struct rig *rig = &self->rig;

	rig->settings.password = "password";
	connect_for(rig, AVDISP_GET, POWER, 0);
	rig_wait(rig, 5 * AVDISP_SEC);
	peer_say(rig, CHALLENGE);
	peer_accept(rig);
	rig_wait(rig, 5 * AVDISP_SEC);
	peer_say(rig, CHALLENGE);
	ASSERT_TRUE(serve(rig, true, IS_ON));
	EXPECT_EQ(AVDISP_DONE, rig_finish(rig));
}

TEST_F(net, an_expired_session_is_no_wrong_password)
{
	struct rig *rig = &self->rig;

	rig->settings.password = "password";
	rig_start(rig);
	for (int i = 0; i < 2; i++) {
		rig_begin(rig, AVDISP_GET, POWER, 0);
		ASSERT_TRUE(i ? serve(rig, true, IS_ON) : log_in(rig, IS_ON));
		ASSERT_EQ(AVDISP_DONE, rig_finish(rig));
	}

	/* Even a step, as it was not carried out. */
	rig_begin(rig, AVDISP_INCREMENT, BRIGHTNESS, 0);
	peer_read(rig, self->got, DIGEST_SIZE + FRAME_SIZE);
	peer_say(rig, DENIAL);
	peer_close(rig);
	peer_accept(rig);
	peer_say(rig, CHALLENGE);
	peer_read(rig, self->got, DIGEST_SIZE + FRAME_SIZE);
	peer_say(rig, "\x06");
	EXPECT_EQ(AVDISP_DONE, rig_finish(rig));
}

TEST_F(net, a_port_may_take_the_digest_only_once)
{
	struct rig *rig = &self->rig;

	rig->settings.password = "password";
	rig_start(rig);
	rig_begin(rig, AVDISP_GET, POWER, 0);
	ASSERT_TRUE(log_in(rig, IS_ON));
	ASSERT_EQ(AVDISP_DONE, rig_finish(rig));
	rig_begin(rig, AVDISP_GET, POWER, 0);
	ASSERT_TRUE(serve(rig, true, DENIAL));
	ASSERT_TRUE(log_in(rig, IS_ON));
	ASSERT_EQ(AVDISP_DONE, rig_finish(rig));
	rig_begin(rig, AVDISP_GET, POWER, 0);
	ASSERT_TRUE(serve(rig, false, IS_ON));
	EXPECT_EQ(AVDISP_DONE, rig_finish(rig));
}

TEST_F(net, a_password_that_has_been_changed_is_wrong)
{
	struct rig *rig = &self->rig;

	rig->settings.password = "password";
	rig_start(rig);
	rig_begin(rig, AVDISP_GET, POWER, 0);
	ASSERT_TRUE(log_in(rig, IS_ON));
	ASSERT_EQ(AVDISP_DONE, rig_finish(rig));
	rig_begin(rig, AVDISP_GET, POWER, 0);
	ASSERT_TRUE(serve(rig, true, DENIAL));
	ASSERT_TRUE(log_in(rig, DENIAL));
	ASSERT_TRUE(log_in(rig, DENIAL));
	EXPECT_EQ(AVDISP_AUTH_FAILED, rig_finish(rig));
	EXPECT_STREQ("the display rejects the password", link_failure(rig->link));
}

TEST_F(net, a_challenge_that_looks_like_a_banner_is_proved_by_a_rejection)
{
	static const char *const greetings[] = { "Zx-9 q!Q", CHALLENGE "\r\n" };
	struct rig *rig = &self->rig;
	char digest[DIGEST_SIZE];

	for (size_t i = 0; i < ARRAY_SIZE(greetings); i++) {
		digest_md5(i ? CHALLENGE : greetings[i], "", digest);
		connect_for(rig, AVDISP_GET, POWER, 0);
		peer_write(rig, greetings[i], strlen(greetings[i]));
		ASSERT_TRUE(serve(rig, false, DENIAL));
		peer_accept(rig);
		peer_write(rig, greetings[i], strlen(greetings[i]));
		peer_read(rig, self->got, DIGEST_SIZE + FRAME_SIZE);
		EXPECT_EQ(0, memcmp(self->got, digest, DIGEST_SIZE));
		peer_say(rig, IS_ON);
		EXPECT_EQ(AVDISP_DONE, rig_finish(rig));
	}
}

TEST_F(net, port_9715_has_a_checksum_and_the_blank_password)
{
	struct rig *rig = &self->rig;
	const u8 *wrapped = self->got + DIGEST_SIZE;

	rig->settings.address.transport = ADDRESS_TCP9715;
	connect_for(rig, AVDISP_GET, POWER, 0);
	peer_say(rig, CHALLENGE);
	peer_read(rig, self->got, DIGEST_SIZE + WRAPPED_SIZE);
	/* printf a572f60c | md5sum */
	EXPECT_EQ(0, memcmp(self->got, "eeabf13e7ada86d7a67f0c33ed1d19cf", DIGEST_SIZE));
	EXPECT_EQ(0, memcmp(wrapped, "\x02\x0d" GET_POWER "\xed", WRAPPED_SIZE - 1));

	peer_write(rig, (u8[]){ 0x1d, 0x02, 0x00, wrapped[WRAPPED_SIZE - 1] }, 4);
	ASSERT_EQ(AVDISP_DONE, rig_finish(rig));
	EXPECT_EQ(2U, rig->reply.value);
	EXPECT_TRUE(rig->reply.certain);
}

TEST_F(net, port_9715_ties_replies_by_their_id)
{
	struct rig *rig = &self->rig;
	u8 old_id, id;

	rig->settings.address.transport = ADDRESS_TCP9715;
	connect_for(rig, AVDISP_GET, POWER, 0);
	peer_read(rig, self->got, WRAPPED_SIZE);
	old_id = self->got[WRAPPED_SIZE - 1];
	peer_write(rig, (u8[]){ 0x1f, 0x01, 0x00, old_id }, 4);
	ASSERT_EQ(AVDISP_BUSY, rig_finish(rig));

	rig_begin(rig, AVDISP_GET, BRIGHTNESS, 0);
	peer_read(rig, self->got, WRAPPED_SIZE);
	id = self->got[WRAPPED_SIZE - 1];
	ASSERT_NE(old_id, id);
	peer_write(rig, (u8[]){ 0x1d, 0x01, 0x00, old_id, 0x1d, 0x07 }, 6);
	peer_write(rig, (u8[]){ 0x00, id, 0x1d, 0x09, 0x00, id }, 6);
	ASSERT_EQ(AVDISP_DONE, rig_finish(rig));
	EXPECT_EQ(7U, rig->reply.value);
}

TEST_F(net, a_refused_connection_backs_off_and_recovers)
{
	struct rig *rig = &self->rig;
	u64 began = 0;

	peer_refuse(rig);
	rig_start(rig);
	for (int i = 0; i < 10; i++) {
		began = rig->now;
		rig_begin(rig, AVDISP_INCREMENT, BRIGHTNESS, 0);
		ASSERT_EQ(AVDISP_UNREACHABLE, rig_finish(rig));
		if (!i)
			EXPECT_EQ(began, rig->now);
	}
	EXPECT_EQ(2 * AVDISP_SEC, rig->now - began);
	EXPECT_STREQ("cannot connect: Connection refused", link_failure(rig->link));

	peer_listen(rig);
	link_wake(rig->link);
	EXPECT_EQ(2U, rig->events[AVDISP_EVENT_PORT_UP]);
	began = rig->now;
	rig_begin(rig, AVDISP_GET, POWER, 0);
	peer_accept(rig);
	EXPECT_EQ(began, rig->now);
}

TEST_F(net, a_reset_repeats_a_question)
{
	struct rig *rig = &self->rig;

	connect_for(rig, AVDISP_GET, POWER, 0);
	peer_read(rig, self->got, FRAME_SIZE);
	peer_say(rig, "\x1d");
	peer_reset(rig);
	peer_accept(rig);
	peer_read(rig, self->got, FRAME_SIZE);
	peer_say(rig, "\x1d\x01\x00");
	ASSERT_EQ(AVDISP_DONE, rig_finish(rig));
	EXPECT_EQ(1U, rig->reply.value);
}

TEST_F(net, a_reset_repeats_no_step_and_no_action)
{
	const struct avdisp_model *model = &avdisp_maxell_mp_tw4011;
	const struct avdisp_op ops[] = {
		{ AVDISP_INCREMENT, BRIGHTNESS },
		{ AVDISP_EXECUTE, avdisp_control_find(model, "auto_adjust")->type },
		{ AVDISP_SET, avdisp_control_find(model, "picture_memory_load")->type },
		{ AVDISP_SET, 0x7fff },
	};
	struct rig *rig = &self->rig;

	for (size_t i = 0; i < ARRAY_SIZE(ops); i++) {
		connect_for(rig, ops[i].verb, ops[i].type, 0);
		peer_read(rig, self->got, FRAME_SIZE);
		peer_reset(rig);
		EXPECT_EQ(AVDISP_SILENT, rig_finish(rig));
		rig_wait(rig, 60 * AVDISP_SEC);
		ASSERT_TRUE(peer_is_left_alone(rig));
	}
}

TEST_F(net, a_display_that_always_hangs_up_is_given_up)
{
	struct rig *rig = &self->rig;

	rig_start(rig);
	rig_begin(rig, AVDISP_GET, POWER, 0);
	while (!rig->has_reply) {
		peer_accept(rig);
		peer_close(rig);
	}
	EXPECT_EQ(AVDISP_UNREACHABLE, rig->reply.status);
	EXPECT_EQ(4U, rig->connections);
}

TEST_F(net, a_half_open_connection_is_replaced)
{
	struct rig *rig = &self->rig;

	connect_for(rig, AVDISP_GET, POWER, 0);
	peer_read(rig, self->got, FRAME_SIZE);
	peer_say(rig, "\x1d\x01\x00");
	ASSERT_EQ(AVDISP_DONE, rig_finish(rig));

	rig_begin(rig, AVDISP_GET, POWER, 0);
	ASSERT_EQ(AVDISP_SILENT, rig_finish(rig));
	EXPECT_STREQ("the display does not answer", link_failure(rig->link));

	rig_begin(rig, AVDISP_GET, POWER, 0);
	peer_accept(rig);
	peer_read(rig, self->got, FRAME_SIZE);
	peer_say(rig, "\x1d\x00\x00");
	EXPECT_EQ(AVDISP_DONE, rig_finish(rig));
}

TEST_F(net, an_idle_connection_closes_before_the_display_cuts_it)
{
	struct rig *rig = &self->rig;

	connect_for(rig, AVDISP_GET, POWER, 0);
	peer_read(rig, self->got, FRAME_SIZE);
	peer_say(rig, "\x1d\x01\x00");
	ASSERT_EQ(AVDISP_DONE, rig_finish(rig));
	rig_wait(rig, 15 * AVDISP_SEC);
	EXPECT_LE(0, link_fd(rig->link));
	rig_wait(rig, 10 * AVDISP_SEC);
	EXPECT_EQ(-1, link_fd(rig->link));
	EXPECT_EQ(AVDISP_NEVER, link_deadline(rig->link));
	EXPECT_EQ(0U, rig->events[AVDISP_EVENT_PORT_DOWN]);
}

TEST_F(net, endless_noise_ends_the_operation)
{
	struct rig *rig = &self->rig;
	u64 began = rig->now;

	connect_for(rig, AVDISP_GET, POWER, 0);
	while (!rig->has_reply && rig->now - began < LINK_OPERATION_TIMEOUT) {
		peer_say(rig, "\x1d\x01\x00\x06");
		rig_wait(rig, 30 * AVDISP_MSEC);
	}
	ASSERT_TRUE(rig->has_reply);
	EXPECT_EQ(AVDISP_GARBLED, rig->reply.status);
	EXPECT_LT(0U, rig->events[AVDISP_EVENT_CUE]);
}

TEST_F(net, a_cancelled_operation_is_not_sent)
{
	struct rig *rig = &self->rig;

	connect_for(rig, AVDISP_INCREMENT, BRIGHTNESS, 0);
	link_cancel(rig->link);
	EXPECT_EQ(AVDISP_UNREACHABLE, rig_finish(rig));
	rig_wait(rig, 60 * AVDISP_SEC);
	EXPECT_TRUE(peer_is_left_alone(rig));
}

TEST_F(net, a_write_only_display_reconnects_by_itself)
{
	struct rig *rig = &self->rig;

	rig->settings.model = &avdisp_planar_pt3285pw;
	peer_refuse(rig);
	rig_start(rig);
	rig_wait(rig, 60 * AVDISP_SEC);
	EXPECT_EQ(1U, rig->events[AVDISP_EVENT_PORT_DOWN]);
	EXPECT_EQ(0U, rig->events[AVDISP_EVENT_PORT_UP]);

	peer_listen(rig);
	peer_accept(rig);
	rig_wait(rig, 30 * AVDISP_SEC);
	EXPECT_EQ(1U, rig->events[AVDISP_EVENT_PORT_UP]);

	/* The idle cut is no outage. */
	for (int i = 0; i < 8; i++) {
		peer_close(rig);
		peer_accept(rig);
		rig_wait(rig, 30 * AVDISP_SEC);
	}
	EXPECT_EQ(1U, rig->events[AVDISP_EVENT_PORT_DOWN]);
}

TEST_F(net, a_bridge_that_greets_and_hangs_up_is_not_hammered)
{
	struct rig *rig = &self->rig;
	u64 closed_at = 0;

	rig->settings.model = &avdisp_planar_pt3285pw;
	rig_start(rig);
	peer_accept(rig);
	for (int i = 0; i < 10; i++) {
		peer_say(rig, CHALLENGE);
		peer_close(rig);
		closed_at = rig->now;
		peer_accept(rig);
	}
	EXPECT_EQ(2 * AVDISP_SEC, rig->now - closed_at);
	EXPECT_NE(0U, rig->events[AVDISP_EVENT_PORT_DOWN]);
}

TEST_F(net, a_bridge_has_time_to_reject_the_password)
{
	struct rig *rig = &self->rig;

	rig->settings.model = &avdisp_planar_pt3285pw;
	connect_for(rig, AVDISP_SET, avdisp_planar_pt3285pw.controls[AVDISP_POWER_INDEX].type, 0);
	peer_say(rig, CHALLENGE);
	peer_read(rig, self->got, sizeof(self->got));
	rig_wait(rig, 900 * AVDISP_MSEC);
	peer_say(rig, "\x1f\x04\x00");
	EXPECT_EQ(AVDISP_AUTH_FAILED, rig_finish(rig));
}

TEST_F(net, a_bridge_may_want_the_digest_before_every_frame)
{
	const u16 power = avdisp_planar_pt3285pw.controls[AVDISP_POWER_INDEX].type;
	struct rig *rig = &self->rig;

	rig->settings.model = &avdisp_planar_pt3285pw;
	rig->settings.password = "password";
	connect_for(rig, AVDISP_SET, power, 0);
	peer_say(rig, CHALLENGE);
	peer_read(rig, self->got, DIGEST_SIZE + PLANAR_SIZE);
	ASSERT_EQ(AVDISP_DONE, rig_finish(rig));

	rig_begin(rig, AVDISP_SET, power, 0);
	peer_read(rig, self->got, PLANAR_SIZE);
	EXPECT_EQ(0xbe, self->got[0]);
	rig_wait(rig, 900 * AVDISP_MSEC);
	peer_say(rig, DENIAL);
	peer_accept(rig);
	peer_say(rig, CHALLENGE);
	for (int i = 0; i < 3; i++) {
		peer_read(rig, self->got, DIGEST_SIZE + PLANAR_SIZE);
		EXPECT_EQ(0, memcmp(self->got, DIGEST, DIGEST_SIZE));
		ASSERT_EQ(AVDISP_DONE, rig_finish(rig));
		rig_begin(rig, AVDISP_SET, power, 0);
	}
}

TEST(hosts_are_names_or_ipv6_addresses)
{
	static const char *const hosts[] = { "LocalHost", "[::1]" };
	struct sockaddr_in6 ipv6 = { .sin6_family = AF_INET6, .sin6_addr = in6addr_loopback };
	int probe = socket(AF_INET6, SOCK_STREAM, 0);
	bool has_ipv6 = !bind(probe, (void *)&ipv6, sizeof(ipv6));
	u8 got[FRAME_SIZE];
	struct rig rig;

	close(probe);
	for (int i = 0; i < 1 + has_ipv6; i++) {
		rig_listen(&rig, ADDRESS_TCP, hosts[i]);
		connect_for(&rig, AVDISP_GET, POWER, 0);
		peer_read(&rig, got, sizeof(got));
		peer_say(&rig, "\x1d\x01\x00");
		EXPECT_EQ(AVDISP_DONE, rig_finish(&rig));
		rig_free(&rig);
	}
	if (!has_ipv6)
		SKIP(return, "this machine has no IPv6 on loopback");
}

TEST_HARNESS_MAIN
