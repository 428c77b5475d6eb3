// SPDX-License-Identifier: GPL-2.0-only
/* PJLink, against a projector that is played by hand. */
#include <netinet/in.h>

#include <kselftest_harness.h>

#include "pjlink-peer.h"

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
	{ GET(NAME), "%1NAME ?", "Err 3 Hall", .text = "Err 3 Hall" },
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
	{ GET(IRES_SIGNAL), "%2IRES ?", "-", .value = 0 },
	{ GET(IRES_SIGNAL), "%2IRES ?", "*", .value = 1 },
	{ GET(IRES_SIGNAL), "%2IRES ?", "1920x1080", .value = 1 },
	{ GET(IRES_SIGNAL), "%2IRES ?", "none", AVDISP_GARBLED },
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
	/* Each byte becomes two, and no half is kept. */
	EXPECT_EQ(AVDISP_TEXT_MAX - 1, (int)strlen(rig->reply.text));
}

TEST_F(pjlink, the_longest_text_is_kept_whole)
{
	char name[AVDISP_TEXT_MAX + 2] = "";
	struct rig *rig = &self->rig;

	memset(name, 'n', AVDISP_TEXT_MAX - 1);
	for (int i = 0; i < 2; i++) {
		name[AVDISP_TEXT_MAX - 1 + i] = '!';
		open_for(rig, AVDISP_GET, AVDISP_PJLINK_NAME, 0);
		ASSERT_TRUE(serve(rig, "%1NAME ?", name));
		ASSERT_EQ(AVDISP_DONE, rig_finish(rig));
		EXPECT_EQ(1023U, strlen(rig->reply.text));
		EXPECT_EQ(0, memcmp(name, rig->reply.text, AVDISP_TEXT_MAX));
	}
}

static const struct sloppy {
	struct avdisp_op op;
	const char *said;
	enum avdisp_status status;
	u32 value;
} sloppy_answers[] = {
	/* The form is odd. */
	{ GET(POWR), "%1POWR=1", .value = 1 },
	{ GET(POWR), "POWR=1\r", .value = 1 },
	{ GET(POWR), "%POWR=1\r", .value = 1 },
	{ GET(POWR), "%2POWR=1\r", .value = 1 },
	{ GET(POWR), "%1POWR 1\r", .value = 1 },
	{ GET(POWR), "%1POWR:1\r", .value = 1 },
	{ GET(POWR), "%1POWR=01\r", .value = 1 },
	{ GET(POWR), "%1POWR=1 (on)\r", .value = 1 },
	{ GET(POWR), "%1POWR ?\r%1POWR=2\r", .value = 2 },
	{ GET(POWR), "OK\r%1POWR=2\r", .value = 2 },
	{ GET(POWR), "TEMP=40 %1POWR=2\r", .value = 2 },
	{ GET(LAMP), "%1LAMP=120\r", .value = 120 },
	{ GET(LAMP), "%1LAMP=120 1 hours\r", .value = 120 },
	{ SET(POWR, 1), "%1POWR=OK" },
	{ SET(POWR, 1), "%1POWR=OK.\r" },
	{ SET(POWR, 1), "%1POWR=1\r" },
	{ SET(POWR, 1), "ok\r" },
	{ SET(POWR, 1), "%1POWR=0\r%1POWR=ERR3\r", AVDISP_REFUSED },
	{ SET(POWR, 1), "%1POWR=ERR 3\r", AVDISP_REFUSED },
	{ SET(POWR, 1), "%1POWR=ERR3 busy\r", AVDISP_REFUSED },
	{ SET(POWR, 1), "ERR3\r", AVDISP_REFUSED },
	{ GET(LAMP), "%1LAMP=ERR1", AVDISP_UNSUPPORTED },

	/* It is the answer, but gives no value. */
	{ GET(POWR), "%1POWR=OK\r", AVDISP_GARBLED },
	{ GET(POWR), "%1POWR=\r", AVDISP_GARBLED },
	{ GET(POWR), "%1POWR=0 1\r", AVDISP_GARBLED },
	{ GET(POWR), "%1POWR=ERR9\r", AVDISP_GARBLED },
	{ SET(POWR, 1), "%1POWR=0\r", AVDISP_GARBLED },
	{ SET(POWR, 1), "%1POWR=\r", AVDISP_GARBLED },
	{ SET(POWR, 1), "%1POWR=ERROR\r", AVDISP_GARBLED },
	{ GET(LAMP), "%1LAMP=x 1 7 0\r", AVDISP_GARBLED },
	{ GET(LAMP), "%1LAMP=1 200 1\r", AVDISP_GARBLED },
	{ GET(ERST), "%1ERST=OK\r", AVDISP_GARBLED },
	{ GET(NAME), "%1NAME=ERR5\r", AVDISP_GARBLED },
	{ GET(CLSS), "%1CLSS=none\r", AVDISP_GARBLED },

	/* It is no answer. */
	{ SET(POWR, 1), "%1POWR 1\r", AVDISP_SILENT },
	{ GET(POWR), "%1POWR=", AVDISP_SILENT },
	{ GET(POWR), "1\r", AVDISP_SILENT },
	{ GET(POWR), "OK\r", AVDISP_SILENT },
	{ GET(LAMP), "%1LAMP=12", AVDISP_SILENT },
	{ GET(NAME), "%1NAME=Lob", AVDISP_SILENT },
};

TEST_F(pjlink, what_is_plainly_the_answer_ends_the_wait)
{
	struct rig *rig = &self->rig;

	for (size_t i = 0; i < ARRAY_SIZE(sloppy_answers); i++) {
		const struct sloppy *at = &sloppy_answers[i];
		u64 began = rig->now;

		open_for(rig, at->op.verb, at->op.type, at->op.value);
		peer_read_line(rig);
		peer_write(rig, at->said, strlen(at->said));
		EXPECT_EQ(at->status, rig_finish(rig))
			TH_LOG("%s", at->said);
		EXPECT_EQ(at->value, rig->reply.value)
			TH_LOG("%s", at->said);
		EXPECT_EQ(at->status == AVDISP_SILENT, rig->now - began > 250 * AVDISP_MSEC)
			TH_LOG("%s", at->said);
	}
}

TEST_F(pjlink, a_projector_may_end_none_of_its_lines)
{
	struct rig *rig = &self->rig;
	u64 began = rig->now;

	connect_for(rig, AVDISP_GET, AVDISP_PJLINK_POWR, 0);
	peer_say(rig, "PJLINK 0\0");
	ASSERT_STREQ("%1POWR ?", peer_read_line(rig));
	peer_say(rig, "%1POWR=1\0");
	ASSERT_EQ(AVDISP_DONE, rig_finish(rig));
	rig_begin(rig, AVDISP_GET, AVDISP_PJLINK_NAME, 0);
	ASSERT_STREQ("%1NAME ?", peer_read_line(rig));
	peer_say(rig, "%1NAME=Room ");
	rig_wait(rig, 100 * AVDISP_MSEC);
	peer_say(rig, "1\0");
	ASSERT_EQ(AVDISP_DONE, rig_finish(rig));
	EXPECT_STREQ("Room 1", rig->reply.text);
	EXPECT_GT(AVDISP_SEC, rig->now - began);
}

TEST_F(pjlink, an_answer_that_follows_a_loose_one_meets_no_other_command)
{
	struct rig *rig = &self->rig;

	open_for(rig, AVDISP_GET, AVDISP_PJLINK_POWR, 0);
	ASSERT_TRUE(serve(rig, "%1POWR ?", "OK"));
	ASSERT_EQ(AVDISP_GARBLED, rig_finish(rig));
	EXPECT_STREQ("the answer to %1POWR ? makes no sense", link_failure(rig->link));
	EXPECT_EQ(-1, link_fd(rig->link));
}

TEST_F(pjlink, a_loose_answer_counts_even_if_the_projector_hangs_up)
{
	struct rig *rig = &self->rig;

	open_for(rig, AVDISP_SET, AVDISP_PJLINK_POWR, 1);
	ASSERT_TRUE(serve(rig, "%1POWR 1", "1"));
	peer_close(rig);
	EXPECT_EQ(AVDISP_DONE, rig_finish(rig));
	EXPECT_TRUE(peer_is_left_alone(rig));
}

TEST_F(pjlink, an_odd_greeting_is_named)
{
	struct rig *rig = &self->rig;

	connect_for(rig, AVDISP_GET, AVDISP_PJLINK_POWR, 0);
	peer_say(rig, "PJLink 1.04\r");
	EXPECT_EQ(AVDISP_SILENT, rig_finish(rig));
	EXPECT_STREQ("connected, but the PJLink greeting makes no sense", link_failure(rig->link));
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
	EXPECT_EQ(5200 * AVDISP_MSEC, rig->now - began);
	EXPECT_STREQ("connected, but there is no PJLink greeting", link_failure(rig->link));

	open_for(rig, AVDISP_GET, AVDISP_PJLINK_POWR, 0);
	for (began = rig->now; !rig->has_reply; rig_wait(rig, 400 * AVDISP_MSEC))
		peer_say(rig, "%1INPT=31\r");
	EXPECT_EQ(AVDISP_SILENT, rig->reply.status);
	EXPECT_EQ(5200 * AVDISP_MSEC, rig->now - began);
	EXPECT_EQ(0U, rig->events[AVDISP_EVENT_PORT_DOWN]);
}

TEST_F(pjlink, a_brief_question_stays_open_for_a_slow_projector)
{
	const struct avdisp_op brief = { AVDISP_GET, AVDISP_PJLINK_POWR, .brief = true };
	struct rig *rig = &self->rig;
	u64 began;

	rig_start(rig);
	rig_begin_op(rig, &brief);
	peer_accept(rig);
	began = rig->now;
	ASSERT_EQ(AVDISP_SILENT, rig_finish(rig));
	EXPECT_GT(AVDISP_SEC, rig->now - began);
	rig_wait(rig, 3 * AVDISP_SEC);
	peer_say(rig, "PJLINK 0\r");
	EXPECT_EQ(1U, rig->events[AVDISP_EVENT_CUE]);

	rig_begin_op(rig, &brief);
	ASSERT_STREQ("%1POWR ?", peer_read_line(rig));
	ASSERT_EQ(AVDISP_SILENT, rig_finish(rig));
	rig_begin_op(rig, &brief);
	rig_wait(rig, 100 * AVDISP_MSEC);
	EXPECT_TRUE(peer_is_left_alone(rig));
	peer_say(rig, "%1POWR=3\r");
	ASSERT_EQ(AVDISP_DONE, rig_finish(rig));
	EXPECT_EQ(3U, rig->reply.value);

	/* The answer to this one could pass for that to the set. */
	rig_begin_op(rig, &brief);
	ASSERT_STREQ("%1POWR ?", peer_read_line(rig));
	ASSERT_EQ(AVDISP_SILENT, rig_finish(rig));
	rig_begin(rig, AVDISP_SET, AVDISP_PJLINK_POWR, 0);
	peer_accept(rig);
	peer_say(rig, "PJLINK 0\r");
	EXPECT_TRUE(serve(rig, "%1POWR 0", "OK"));
}

TEST_F(pjlink, input_names_that_take_too_long_are_carried_on)
{
	static const char *const talk[][2] = {
		{ "%1CLSS ?", "2" }, { "%2INST ?", "11 12 31" }, { "%2INNM ?11", "A" },
		{ "%2INNM ?12", "B" },
	};
	struct rig *rig = &self->rig;

	open_for(rig, AVDISP_GET, AVDISP_PJLINK_INNM, 0);
	for (size_t i = 0; i < ARRAY_SIZE(talk); i++) {
		rig_wait(rig, 5 * AVDISP_SEC);
		ASSERT_TRUE(serve(rig, talk[i][0], talk[i][1]));
	}
	ASSERT_EQ(AVDISP_BUSY, rig_finish(rig));
	rig_begin(rig, AVDISP_GET, AVDISP_PJLINK_POWR, 0);
	ASSERT_TRUE(serve(rig, "%1POWR ?", "1"));
	ASSERT_EQ(AVDISP_DONE, rig_finish(rig));

	rig_begin(rig, AVDISP_GET, AVDISP_PJLINK_INNM, 0);
	ASSERT_TRUE(serve(rig, "%2INNM ?31", "C"));
	ASSERT_EQ(AVDISP_DONE, rig_finish(rig));
	EXPECT_STREQ("rgb1=A; rgb2=B; digital1=C", rig->reply.text);
}

TEST_F(pjlink, a_notification_is_a_cue_only_from_the_projector)
{
	union peer sender = { .ipv4.sin_family = AF_INET };
	struct in_addr *host = &sender.ipv4.sin_addr;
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
