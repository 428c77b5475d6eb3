// SPDX-License-Identifier: GPL-2.0-only
/* PJLink's passwords, against a projector that is played by hand. */
#include <kselftest_harness.h>

#include "link/sessions/digest.h"
#include "pjlink-peer.h"

#define PASSWORD	"JBMIAProjectorLink"
#define NONCE		"PJLINK 1 498e4a67\r"
#define MD5_PROOF	"5d8409bc1c3fa39749434aa3a5c38682"
#define THEIR_RANDOM	"3db25e10f69c47a85adb24cf361897e0"

FIXTURE(pjlink) {
	struct rig rig;
};

FIXTURE_SETUP(pjlink)
{
	rig_listen(&self->rig, ADDRESS_PJLINK, "127.0.0.1");
}

FIXTURE_TEARDOWN(pjlink)
{
	rig_free(&self->rig);
}

static void challenge(struct rig *rig)
{
	peer_accept(rig);
	peer_say(rig, NONCE);
}

static void from_hex(const char *hex, u8 bytes[DIGEST_RANDOM_SIZE])
{
	for (int i = 0; i < DIGEST_RANDOM_SIZE; i++, hex += 2)
		bytes[i] = strtol((char[]){ hex[0], hex[1], '\0' }, NULL, 16);
}

TEST(the_published_sha256_digest)
{
	u8 theirs[DIGEST_RANDOM_SIZE], ours[DIGEST_RANDOM_SIZE];
	char proof[DIGEST_SHA256_LENGTH + 1] = "";

	from_hex(THEIR_RANDOM, theirs);
	from_hex("c14b279e603d8a5f17e849ba360f2dc5", ours);
	digest_sha256(theirs, ours, PASSWORD, proof);
	EXPECT_EQ(0, strncmp("c14b279e603d8a5f17e849ba360f2dc5", proof, 32));
	EXPECT_STREQ("70ab129eac6924d4c129c9c4fcf45be42e1e776325a66db67e5b6eee50f2a692", proof + 32);
}

TEST_F(pjlink, the_published_md5_digest_leads_the_first_command)
{
	struct rig *rig = &self->rig;

	rig->settings.password = PASSWORD;
	rig->settings.digest = LINK_DIGEST_MD5;
	connect_for(rig, AVDISP_GET, AVDISP_PJLINK_POWR, 0);
	peer_say(rig, NONCE);
	ASSERT_TRUE(serve(rig, MD5_PROOF "%1POWR ?", "1"));
	ASSERT_EQ(AVDISP_DONE, rig_finish(rig));
	EXPECT_TRUE(rig->reply.certain);

	rig_begin(rig, AVDISP_SET, AVDISP_PJLINK_POWR, 0);
	ASSERT_TRUE(serve(rig, "%1POWR 0", "OK"));
	EXPECT_EQ(AVDISP_DONE, rig_finish(rig));
	EXPECT_EQ(NULL, strstr(rig->trace, PASSWORD));
	EXPECT_EQ(NULL, strstr(rig->trace, MD5_PROOF));
	EXPECT_EQ(NULL, strstr(rig->trace, "498e4a67"));
	EXPECT_STREQ("md5", link_authentication(rig->link));
	EXPECT_STREQ("%1POWR ?%1POWR=1%1POWR 0%1POWR=OK", rig->traffic);
}

TEST_F(pjlink, sha256_has_a_new_random_number_each_time)
{
	u8 theirs[DIGEST_RANDOM_SIZE], ours[2][DIGEST_RANDOM_SIZE];
	char expected[DIGEST_SHA256_LENGTH + sizeof("%1POWR ?")];
	struct rig *rig = &self->rig;
	const char *line;

	rig->settings.password = PASSWORD;
	from_hex(THEIR_RANDOM, theirs);
	strcpy(expected + DIGEST_SHA256_LENGTH, "%1POWR ?");
	for (int i = 0; i < 2; i++) {
		connect_for(rig, AVDISP_GET, AVDISP_PJLINK_POWR, 0);
		peer_say(rig, NONCE);
		ASSERT_STREQ("PJLINK 2", peer_read_line(rig));
		peer_say(rig, "PJLINK 2 " THEIR_RANDOM "\r");
		line = peer_read_line(rig);
		from_hex(line, ours[i]);
		digest_sha256(theirs, ours[i], PASSWORD, expected);
		EXPECT_STREQ(expected, line);
		EXPECT_STREQ("sha256", link_authentication(rig->link));
	}
	EXPECT_NE(0, memcmp(ours[0], ours[1], DIGEST_RANDOM_SIZE));
}

TEST_F(pjlink, any_other_answer_to_the_offer_means_md5_from_then_on)
{
	enum { DENIES, ERRS, HANGS_UP, IS_SILENT };
	struct rig *rig = &self->rig;

	rig->settings.password = PASSWORD;
	for (int way = DENIES; way <= IS_SILENT; way++) {
		connect_for(rig, AVDISP_GET, AVDISP_PJLINK_POWR, 0);
		peer_say(rig, NONCE);
		ASSERT_STREQ("PJLINK 2", peer_read_line(rig));
		if (way == DENIES)
			peer_say(rig, "PJLINK ERRA\r");
		if (way == ERRS)
			peer_say(rig, "%1PJLI=ERR1\r");
		if (way == HANGS_UP)
			peer_close(rig);

		for (int i = 0; i < 2; i++) {
			challenge(rig);
			ASSERT_TRUE(serve(rig, MD5_PROOF "%1POWR ?", "1"));
			ASSERT_EQ(AVDISP_DONE, rig_finish(rig));
			rig_wait(rig, 60 * AVDISP_SEC);
			rig_begin(rig, AVDISP_GET, AVDISP_PJLINK_POWR, 0);
		}
	}
}

TEST_F(pjlink, md5_is_found_after_an_outage)
{
	struct rig *rig = &self->rig;

	rig->settings.password = PASSWORD;
	peer_refuse(rig);
	rig_start(rig);
	for (int i = 0; i < 5; i++) {
		rig_begin(rig, AVDISP_GET, AVDISP_PJLINK_POWR, 0);
		ASSERT_EQ(AVDISP_UNREACHABLE, rig_finish(rig));
	}

	peer_listen(rig);
	rig_begin(rig, AVDISP_GET, AVDISP_PJLINK_POWR, 0);
	challenge(rig);
	ASSERT_STREQ("PJLINK 2", peer_read_line(rig));
	peer_close(rig);
	challenge(rig);
	ASSERT_TRUE(serve(rig, MD5_PROOF "%1POWR ?", "1"));
	EXPECT_EQ(AVDISP_DONE, rig_finish(rig));
}

TEST_F(pjlink, md5_is_found_when_an_older_projector_takes_over)
{
	struct rig *rig = &self->rig;

	rig->settings.password = PASSWORD;
	connect_for(rig, AVDISP_GET, AVDISP_PJLINK_POWR, 0);
	peer_say(rig, NONCE);
	peer_read_line(rig);
	peer_say(rig, "PJLINK 2 " THEIR_RANDOM "\r");
	peer_read_line(rig);
	peer_say(rig, "%1POWR=1\r");
	ASSERT_EQ(AVDISP_DONE, rig_finish(rig));
	rig_wait(rig, 60 * AVDISP_SEC);

	/* One silence may be the network's fault, and is no reason for a weaker digest. */
	for (int i = 0; i < 2; i++) {
		rig_begin(rig, AVDISP_GET, AVDISP_PJLINK_POWR, 0);
		challenge(rig);
		ASSERT_STREQ("PJLINK 2", peer_read_line(rig));
		if (!i)
			ASSERT_EQ(AVDISP_SILENT, rig_finish(rig));
	}
	challenge(rig);
	ASSERT_TRUE(serve(rig, MD5_PROOF "%1POWR ?", "1"));
	EXPECT_EQ(AVDISP_DONE, rig_finish(rig));
}

TEST_F(pjlink, a_slow_answer_to_the_offer_is_no_refusal)
{
	struct rig *rig = &self->rig;

	connect_for(rig, AVDISP_GET, AVDISP_PJLINK_POWR, 0);
	rig_wait(rig, 5 * AVDISP_SEC);
	peer_say(rig, NONCE);
	ASSERT_STREQ("PJLINK 2", peer_read_line(rig));
	rig_wait(rig, 5 * AVDISP_SEC);
	peer_say(rig, "PJLINK 2 " THEIR_RANDOM "\r");
	EXPECT_EQ(DIGEST_SHA256_LENGTH + strlen("%1POWR ?"), strlen(peer_read_line(rig)));
}

TEST_F(pjlink, pinned_sha256_never_falls_back)
{
	struct rig *rig = &self->rig;

	rig->settings.digest = LINK_DIGEST_SHA256;
	connect_for(rig, AVDISP_GET, AVDISP_PJLINK_POWR, 0);
	peer_say(rig, NONCE);
	ASSERT_STREQ("PJLINK 2", peer_read_line(rig));
	peer_say(rig, "PJLINK ERRA\r");
	EXPECT_EQ(AVDISP_AUTH_FAILED, rig_finish(rig));
	EXPECT_STREQ("the display does not offer SHA-256", link_failure(rig->link));
	EXPECT_TRUE(peer_is_left_alone(rig));
}

TEST_F(pjlink, a_late_denial_is_waited_for)
{
	struct rig *rig = &self->rig;

	rig->settings.digest = LINK_DIGEST_MD5;
	connect_for(rig, AVDISP_GET, AVDISP_PJLINK_POWR, 0);
	peer_say(rig, NONCE);
	peer_read_line(rig);
	rig_wait(rig, 4500 * AVDISP_MSEC);
	peer_say(rig, "PJLINK ERRA\r");
	EXPECT_EQ(AVDISP_AUTH_FAILED, rig_finish(rig));

	rig_begin(rig, AVDISP_GET, AVDISP_PJLINK_POWR, 0);
	EXPECT_EQ(AVDISP_AUTH_FAILED, rig_finish(rig));
	EXPECT_TRUE(peer_is_left_alone(rig));
}

static bool rejects(struct rig *rig, const char *command)
{
	bool is_expected = !strcmp(peer_read_line(rig), command);

	peer_say(rig, "PJLINK ERRA\r");
	return is_expected;
}

/* Ends a get of the power, which must come as @command, and begins the next. */
static bool is_on(struct rig *rig, const char *command)
{
	bool is_right = serve(rig, command, "1") && rig_finish(rig) == AVDISP_DONE;

	rig_begin(rig, AVDISP_GET, AVDISP_PJLINK_POWR, 0);
	return is_right;
}

static bool logs_in(struct rig *rig)
{
	rig->settings.password = PASSWORD;
	rig->settings.digest = LINK_DIGEST_MD5;
	connect_for(rig, AVDISP_GET, AVDISP_PJLINK_POWR, 0);
	peer_say(rig, NONCE);
	return is_on(rig, MD5_PROOF "%1POWR ?");
}

TEST_F(pjlink, an_expired_session_is_no_wrong_password)
{
	struct rig *rig = &self->rig;

	ASSERT_TRUE(logs_in(rig));
	ASSERT_TRUE(serve(rig, "%1POWR ?", "1"));
	ASSERT_EQ(AVDISP_DONE, rig_finish(rig));

	/* Even a step is sent again, as it was not carried out. */
	rig_begin(rig, AVDISP_INCREMENT, AVDISP_PJLINK_SVOL, 0);
	ASSERT_TRUE(serve(rig, "%1CLSS ?", "2"));
	ASSERT_TRUE(rejects(rig, "%2SVOL 1"));
	challenge(rig);
	ASSERT_TRUE(serve(rig, MD5_PROOF "%2SVOL 1", "OK"));
	ASSERT_EQ(AVDISP_DONE, rig_finish(rig));

	/* It may also say so unasked. */
	peer_say(rig, "PJLINK ERRA\r");
	rig_begin(rig, AVDISP_GET, AVDISP_PJLINK_POWR, 0);
	challenge(rig);
	EXPECT_TRUE(is_on(rig, MD5_PROOF "%1POWR ?"));
	EXPECT_TRUE(is_on(rig, "%1POWR ?"));
}

TEST_F(pjlink, a_projector_may_want_the_digest_on_every_command)
{
	struct rig *rig = &self->rig;

	for (int is_silent = 0; is_silent < 2; is_silent++) {
		ASSERT_TRUE(logs_in(rig));
		if (is_silent) {
			ASSERT_EQ(AVDISP_SILENT, rig_finish(rig));
			rig_begin(rig, AVDISP_GET, AVDISP_PJLINK_POWR, 0);
		} else {
			ASSERT_TRUE(rejects(rig, "%1POWR ?"));
		}
		challenge(rig);
		for (int i = 0; i < 4; i++)
			ASSERT_TRUE(is_on(rig, MD5_PROOF "%1POWR ?"));
	}
}

TEST_F(pjlink, a_projector_may_take_one_command_for_each_login)
{
	struct rig *rig = &self->rig;

	ASSERT_TRUE(logs_in(rig));
	ASSERT_TRUE(rejects(rig, "%1POWR ?"));
	challenge(rig);
	ASSERT_TRUE(is_on(rig, MD5_PROOF "%1POWR ?"));
	ASSERT_TRUE(rejects(rig, MD5_PROOF "%1POWR ?"));
	for (int i = 0; i < 3; i++) {
		challenge(rig);
		ASSERT_TRUE(is_on(rig, MD5_PROOF "%1POWR ?"));
	}
}

TEST_F(pjlink, a_password_that_has_been_changed_is_wrong)
{
	struct rig *rig = &self->rig;

	ASSERT_TRUE(logs_in(rig));
	ASSERT_TRUE(rejects(rig, "%1POWR ?"));
	for (int i = 0; i < 2; i++) {
		challenge(rig);
		ASSERT_TRUE(rejects(rig, MD5_PROOF "%1POWR ?"));
	}
	EXPECT_EQ(AVDISP_AUTH_FAILED, rig_finish(rig));
	EXPECT_STREQ("the display rejects the password", link_failure(rig->link));
	EXPECT_TRUE(peer_is_left_alone(rig));
}

TEST_F(pjlink, a_denial_in_place_of_the_greeting_is_no_wrong_password)
{
	struct rig *rig = &self->rig;

	rig_start(rig);
	rig_begin(rig, AVDISP_GET, AVDISP_PJLINK_POWR, 0);
	while (!rig->has_reply) {
		peer_accept(rig);
		peer_say(rig, "PJLINK ERRA\r");
	}
	EXPECT_EQ(AVDISP_UNREACHABLE, rig->reply.status);
	EXPECT_STREQ("the display turns the connection away before any password",
		     link_failure(rig->link));
}

TEST_HARNESS_MAIN
