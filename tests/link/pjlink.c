// SPDX-License-Identifier: GPL-2.0-only
/* PJLink, against a projector that is played by hand. */
#include <netinet/in.h>

#include <kselftest_harness.h>

#include "link/digest.h"
#include "rig.h"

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

static void connect_for(struct rig *rig, enum avdisp_verb verb, u16 type, u16 value)
{
	rig_start(rig);
	rig_begin(rig, verb, type, value);
	peer_accept(rig);
}

static void open_for(struct rig *rig, enum avdisp_verb verb, u16 type, u16 value)
{
	connect_for(rig, verb, type, value);
	peer_say(rig, "PJLINK 0\r");
}

/* Whether the next command is @command; it gets @answer. */
static bool serve(struct rig *rig, const char *command, const char *answer)
{
	const char *got = peer_read_line(rig);
	char line[512];

	if (strcmp(got, command) != 0) {
		fprintf(stderr, "# expected %s, got %s\n", command, got);
		return false;
	}
	peer_write(rig, line, snprintf(line, sizeof(line), "%.6s=%s\r", strchr(command, '%'), answer));
	return true;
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
			peer_accept(rig);
			peer_say(rig, NONCE);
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
	peer_accept(rig);
	peer_say(rig, NONCE);
	ASSERT_STREQ("PJLINK 2", peer_read_line(rig));
	peer_close(rig);
	peer_accept(rig);
	peer_say(rig, NONCE);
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
		peer_accept(rig);
		peer_say(rig, NONCE);
		ASSERT_STREQ("PJLINK 2", peer_read_line(rig));
		if (!i)
			ASSERT_EQ(AVDISP_SILENT, rig_finish(rig));
	}
	peer_accept(rig);
	peer_say(rig, NONCE);
	ASSERT_TRUE(serve(rig, MD5_PROOF "%1POWR ?", "1"));
	EXPECT_EQ(AVDISP_DONE, rig_finish(rig));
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

#define GET(name)		{ AVDISP_GET, AVDISP_PJLINK_##name }
#define SET(name, value)	{ AVDISP_SET, AVDISP_PJLINK_##name, value }

static const struct exchange {
	struct avdisp_op op;
	const char *command, *answer;
	enum avdisp_status status;
	u32 value;
	const char *text;
} exchanges[] = {
	{ GET(CLSS), "%1CLSS ?", "2", .text = "2" },
	{ GET(POWR), "%1POWR ?", "3", .value = 3 },
	{ SET(POWR, 1), "%1POWR 1", "OK" },
	{ GET(INPT), "%2INPT ?", "6A", .value = AVDISP_TERMINAL(6, 10) },
	{ SET(INPT, AVDISP_TERMINAL(3, 1)), "%1INPT 31", "OK" },
	{ SET(INPT, AVDISP_TERMINAL(3, 35)), "%2INPT 3Z", "OK" },
	{ GET(INST), "%2INST ?", "11 31 6A", .text = "11 31 6A" },
	{ SET(AVMT_VIDEO, 1), "%1AVMT 11", "OK" },
	{ SET(AVMT_AUDIO, 0), "%1AVMT 20", "OK" },
	{ SET(AVMT_BOTH, 1), "%1AVMT 31", "OK" },
	{ GET(AVMT_VIDEO), "%1AVMT ?", "11", .value = 1 },
	{ GET(AVMT_VIDEO), "%1AVMT ?", "21", .value = 0 },
	{ GET(AVMT_VIDEO), "%1AVMT ?", "10", .value = 0 },
	{ GET(AVMT_AUDIO), "%1AVMT ?", "31", .value = 1 },
	{ GET(AVMT_AUDIO), "%1AVMT ?", "20", .value = 0 },
	{ GET(AVMT_BOTH), "%1AVMT ?", "11", .value = 0 },
	{ GET(AVMT_BOTH), "%1AVMT ?", "30", .value = 0 },
	{ GET(ERST), "%1ERST ?", "100020", .value = 1 | 2 << 8 },
	{ GET(LAMP), "%1LAMP ?", "120 1 99999 0 7 1", .value = 99999 },
	{ GET(FILT), "%2FILT ?", "321", .value = 321 },
	{ GET(NAME), "%1NAME ?", "OK", .text = "OK" },
	{ GET(INF1), "%1INF1 ?", "Maker", .text = "Maker" },
	{ GET(INF2), "%1INF2 ?", "100%1POWR=1", .text = "100%1POWR=1" },
	{ GET(INFO), "%1INFO ?", "a\033[2Jb\tc", .text = "a [2Jb c" },
	{ GET(SNUM), "%2SNUM ?", "", .text = "" },
	{ GET(SVER), "%2SVER ?", "1.0", .text = "1.0" },
	{ GET(RLMP), "%2RLMP ?", "L-1", .text = "L-1" },
	{ GET(RFIL), "%2RFIL ?", "F-1", .text = "F-1" },
	{ GET(IRES), "%2IRES ?", "-", .text = "-" },
	{ GET(RRES), "%2RRES ?", "1920x1200", .text = "1920x1200" },
	{ { AVDISP_INCREMENT, AVDISP_PJLINK_SVOL }, "%2SVOL 1", "OK" },
	{ { AVDISP_DECREMENT, AVDISP_PJLINK_MVOL }, "%2MVOL 0", "OK" },
	{ SET(FREZ, 1), "%2FREZ 1", "OK" },
	{ GET(FREZ), "%2FREZ ?", "1", .value = 1 },
	{ SET(INPT, AVDISP_TERMINAL(1, 9)), "%1INPT 19", "ERR2", AVDISP_INVALID },
	{ SET(POWR, 1), "%1POWR 1", "err4", AVDISP_BROKEN },

	/* What real projectors do. An odd value spoils only itself. */
	{ GET(LAMP), "%1LAMP ?", "ERR1", AVDISP_UNSUPPORTED },
	{ GET(INST), "%2INST ?", "ERR3", AVDISP_REFUSED },
	{ GET(INPT), "%2INPT ?", "ERR3", AVDISP_REFUSED },
	{ GET(NAME), "%1NAME ?", "Room B\xfcro", .text = "Room B\u00fcro" },
	{ GET(ERST), "%1ERST ?", "00", AVDISP_GARBLED },
	{ GET(FILT), "%2FILT ?", "99999999999999999999", AVDISP_GARBLED },
	{ GET(CLSS), "%1CLSS ?", "Class 1", .text = "1" },
	{ GET(INPT), "%1INPT ?", " 31 ", .value = AVDISP_TERMINAL(3, 1) },
};

TEST_F(pjlink, every_command_on_one_connection)
{
	struct rig *rig = &self->rig;

	for (const struct exchange *at = exchanges; at < exchanges + ARRAY_SIZE(exchanges); at++) {
		if (at == exchanges)
			open_for(rig, at->op.verb, at->op.type, at->op.value);
		else
			rig_begin(rig, at->op.verb, at->op.type, at->op.value);
		ASSERT_TRUE(serve(rig, at->command, at->answer));
		EXPECT_EQ(at->status, rig_finish(rig))
			TH_LOG("%s", at->command);
		EXPECT_EQ(at->value, rig->reply.value)
			TH_LOG("%s", at->command);
		EXPECT_STREQ(at->text ?: "(none)", rig->reply.text ?: "(none)");
	}
}

TEST_F(pjlink, input_names_are_gathered)
{
	struct rig *rig = &self->rig;

	open_for(rig, AVDISP_GET, AVDISP_PJLINK_INNM, 0);
	ASSERT_TRUE(serve(rig, "%1CLSS ?", "2"));
	ASSERT_TRUE(serve(rig, "%2INST ?", "11 ?? 31 3A"));
	ASSERT_TRUE(serve(rig, "%2INNM ?11", "PC"));
	ASSERT_TRUE(serve(rig, "%2INNM ?31", "ERR2"));
	ASSERT_TRUE(serve(rig, "%2INNM ?3A", "HDMI \u00c4"));
	ASSERT_EQ(AVDISP_DONE, rig_finish(rig));
	EXPECT_STREQ("rgb1=PC; digital10=HDMI \u00c4", rig->reply.text);
}

TEST_F(pjlink, class_1_gets_no_class_2_command)
{
	struct rig *rig = &self->rig;

	open_for(rig, AVDISP_GET, AVDISP_PJLINK_SNUM, 0);
	ASSERT_TRUE(serve(rig, "%1CLSS ?", "Class 1"));
	EXPECT_EQ(AVDISP_UNSUPPORTED, rig_finish(rig));
	rig_begin(rig, AVDISP_INCREMENT, AVDISP_PJLINK_SVOL, 0);
	EXPECT_EQ(AVDISP_UNSUPPORTED, rig_finish(rig));
	rig_begin(rig, AVDISP_EXECUTE, 0xffff, 0);
	EXPECT_EQ(AVDISP_UNSUPPORTED, rig_finish(rig));
	EXPECT_TRUE(peer_is_left_alone(rig));
}

TEST_F(pjlink, a_maxell_input_name_needs_a_maxell)
{
	const u16 hdmi2 = AVDISP_TERMINAL(3, 3) | AVDISP_TERMINAL_MAXELL_ONLY;
	struct rig *rig = &self->rig;

	open_for(rig, AVDISP_SET, AVDISP_PJLINK_INPT, hdmi2);
	ASSERT_TRUE(serve(rig, "%1INF1 ?", "Other"));
	EXPECT_EQ(AVDISP_INVALID, rig_finish(rig));

	open_for(rig, AVDISP_SET, AVDISP_PJLINK_INPT, hdmi2);
	ASSERT_TRUE(serve(rig, "%1INF1 ?", "MAXELL"));
	ASSERT_TRUE(serve(rig, "%1INPT 33", "OK"));
	EXPECT_EQ(AVDISP_DONE, rig_finish(rig));
}

TEST_F(pjlink, blanking_falls_back_on_the_joint_mute)
{
	struct rig *rig = &self->rig;

	open_for(rig, AVDISP_SET, AVDISP_PJLINK_AVMT_VIDEO, 1);
	ASSERT_TRUE(serve(rig, "%1AVMT 11", "ERR2"));
	ASSERT_TRUE(serve(rig, "%1AVMT 31", "OK"));
	EXPECT_EQ(AVDISP_DONE, rig_finish(rig));
}

#define BYTES(literal)	{ literal, sizeof(literal) - 1 }

TEST_F(pjlink, odd_framing_is_read_whole_or_byte_by_byte)
{
	static const struct {
		struct { const char *bytes; size_t length; } greeting, answer;
		u32 power;
	} cases[] = {
		{ BYTES("pjlink 0\r"), BYTES("%1powr=0\r"), 0 },
		{ BYTES("PJLINK 0\r\0"), BYTES("\0\0%1POWR=1\r\0"), 1 },
		{ BYTES("PJLINK 0\r\n"), BYTES("%1POWR=1\r\n"), 1 },
		{ BYTES("Welcome\nPJLINK 0\n"), BYTES("> %1POWR = 2\x20\n"), 2 },
		{ BYTES("PJLINK 0\r"), BYTES("ready\r%1INPT=31\r%1POWR=OK\r%1POWR=1\r%1AVMT=30\r"), 1 },
		{ BYTES("PJLINK 0\r"), BYTES("%1POWR=1\r%1POWR=0\rbye"), 1 },
	};
	struct rig *rig = &self->rig;

	for (size_t i = 0; i < 2 * ARRAY_SIZE(cases); i++) {
		size_t length = cases[i / 2].answer.length;
		size_t piece = i % 2 ? 1 : length;

		connect_for(rig, AVDISP_GET, AVDISP_PJLINK_POWR, 0);
		peer_write(rig, cases[i / 2].greeting.bytes, cases[i / 2].greeting.length);
		for (int round = 0; round < 2; round++) {
			ASSERT_STREQ("%1POWR ?", peer_read_line(rig));
			for (size_t at = 0; at < length; at += piece)
				peer_write(rig, cases[i / 2].answer.bytes + at, piece);
			ASSERT_EQ(AVDISP_DONE, rig_finish(rig));
			EXPECT_EQ(cases[i / 2].power, rig->reply.value);
			rig_begin(rig, AVDISP_GET, AVDISP_PJLINK_POWR, 0);
		}
	}
}

TEST_F(pjlink, an_endless_line_is_cut)
{
	struct rig *rig = &self->rig;
	char filler[1000];

	memset(filler, 0xfc, sizeof(filler));
	open_for(rig, AVDISP_GET, AVDISP_PJLINK_NAME, 0);
	peer_read_line(rig);
	peer_say(rig, "%1NAME=");
	for (int i = 0; i < 100; i++)
		peer_write(rig, filler, sizeof(filler));
	peer_say(rig, "\r");
	ASSERT_EQ(AVDISP_DONE, rig_finish(rig));
	EXPECT_EQ(2 * (255 - strlen("%1NAME=")), strlen(rig->reply.text));
}

TEST_F(pjlink, a_close_at_any_point_repeats_a_query)
{
	static const char said[] = "PJLINK 0\r%1POWR=1\r";
	const size_t greeting_length = strlen("PJLINK 0\r");
	struct rig *rig = &self->rig;

	for (size_t cut = 0; cut < strlen(said); cut++) {
		connect_for(rig, AVDISP_GET, AVDISP_PJLINK_POWR, 0);
		for (size_t i = 0; i < cut; i++) {
			peer_write(rig, said + i, 1);
			if (i + 1 == greeting_length)
				peer_read_line(rig);
		}
		peer_close(rig);

		peer_accept(rig);
		peer_say(rig, "PJLINK 0\r");
		ASSERT_TRUE(serve(rig, "%1POWR ?", "2"));
		ASSERT_EQ(AVDISP_DONE, rig_finish(rig));
		EXPECT_EQ(2U, rig->reply.value);
	}
}

TEST_F(pjlink, a_close_never_repeats_a_step)
{
	struct rig *rig = &self->rig;

	open_for(rig, AVDISP_INCREMENT, AVDISP_PJLINK_SVOL, 0);
	ASSERT_TRUE(serve(rig, "%1CLSS ?", "2"));
	ASSERT_STREQ("%2SVOL 1", peer_read_line(rig));
	peer_say(rig, "%2SVOL=O");
	peer_close(rig);
	EXPECT_EQ(AVDISP_SILENT, rig_finish(rig));
	rig_wait(rig, 60 * AVDISP_SEC);
	EXPECT_TRUE(peer_is_left_alone(rig));
}

TEST_F(pjlink, silence_has_a_deadline)
{
	struct rig *rig = &self->rig;
	u64 began = rig->now;

	connect_for(rig, AVDISP_GET, AVDISP_PJLINK_POWR, 0);
	EXPECT_EQ(AVDISP_SILENT, rig_finish(rig));
	EXPECT_EQ(5 * AVDISP_SEC, rig->now - began);
	EXPECT_STREQ("connected, but there is no PJLink greeting", link_failure(rig->link));

	open_for(rig, AVDISP_GET, AVDISP_PJLINK_POWR, 0);
	for (began = rig->now; !rig->has_reply; rig_wait(rig, AVDISP_SEC))
		peer_say(rig, "%1INPT=31\r");
	EXPECT_EQ(AVDISP_SILENT, rig->reply.status);
	EXPECT_EQ(5 * AVDISP_SEC, rig->now - began);
	EXPECT_EQ(0U, rig->events[AVDISP_EVENT_PORT_DOWN]);
}

TEST_F(pjlink, a_notification_is_a_cue_only_from_the_projector)
{
	struct sockaddr_storage sender = { .ss_family = AF_INET };
	struct in_addr *host = &((struct sockaddr_in *)&sender)->sin_addr;
	struct rig *rig = &self->rig;

	open_for(rig, AVDISP_GET, AVDISP_PJLINK_POWR, 0);
	host->s_addr = htonl(INADDR_LOOPBACK + 1);
	link_notify(rig->link, &sender, rig->now);
	EXPECT_EQ(0U, rig->events[AVDISP_EVENT_CUE]);

	host->s_addr = htonl(INADDR_LOOPBACK);
	for (int i = 0; i < 100; i++)
		link_notify(rig->link, &sender, rig->now);
	EXPECT_EQ(1U, rig->events[AVDISP_EVENT_CUE]);
}

TEST_HARNESS_MAIN
