// SPDX-License-Identifier: GPL-2.0-only
/* The timing of one exchange. */
#include <kselftest_harness.h>

#include "port/channel.h"

#define MS	AVDISP_MSEC

static const struct avdisp_op step = { AVDISP_INCREMENT, 0x2003, 0 };
static const struct avdisp_op get = { AVDISP_GET, 0x2003, 0 };

static struct avdisp_line line;
static u64 now;

/* Waits for the deadline, making sure that nothing happens before it. */
static enum avdisp_line_action await(void)
{
	u64 deadline = avdisp_line_deadline(&line);

	if (deadline > now) {
		if (avdisp_line_poll(&line, deadline - 1) != AVDISP_LINE_WAIT)
			abort();
		now = deadline;
	}
	return avdisp_line_poll(&line, now);
}

static void send_op(const struct avdisp_op *op)
{
	avdisp_line_begin(&line, op, now);
	if (await() != AVDISP_LINE_SEND)
		abort();
	avdisp_line_sent(&line, now);
}

static bool receive(u64 after, const char *bytes, size_t length)
{
	now += after;
	return avdisp_line_receive(&line, (const u8 *)bytes, length, now);
}

static void open_line(enum avdisp_frame_format format, u32 baud)
{
	now = AVDISP_SEC;
	avdisp_line_init(&line, format, baud, false, now);
}

TEST(a_frame_follows_opening_and_a_reply_by_exactly_the_gap)
{
	u64 replied;

	open_line(AVDISP_FRAME_MAXELL, AVDISP_DEFAULT_BAUD);
	send_op(&step);
	EXPECT_EQ(AVDISP_SEC + 40 * MS, now);

	receive(8 * MS, "\x06", 1);
	replied = now;
	ASSERT_EQ(AVDISP_LINE_DONE, await());
	EXPECT_EQ(AVDISP_DONE, line.reply.status);
	send_op(&step);
	EXPECT_EQ(replied + 40 * MS, now);
}

TEST(noise_is_a_cue_and_restarts_the_gap)
{
	open_line(AVDISP_FRAME_MAXELL, AVDISP_DEFAULT_BAUD);
	EXPECT_TRUE(receive(30 * MS, "\x06", 1));
	send_op(&get);
	EXPECT_EQ(AVDISP_SEC + 70 * MS, now);
	ASSERT_EQ(AVDISP_LINE_DONE, await());
	EXPECT_EQ(AVDISP_SILENT, line.reply.status);
}

TEST(a_reply_may_come_in_parts_but_not_with_company)
{
	open_line(AVDISP_FRAME_MAXELL, AVDISP_DEFAULT_BAUD);
	send_op(&get);
	receive(10 * MS, "\x1d", 1);
	receive(200 * MS, "\x05\x00", 2);
	ASSERT_EQ(AVDISP_LINE_DONE, await());
	EXPECT_EQ(5U, line.reply.value);

	send_op(&get);
	receive(10 * MS, "\x1d\x05\x00", 3);
	receive(39 * MS, "\x1d\x01\x00", 3);
	ASSERT_EQ(AVDISP_LINE_DONE, await());
	EXPECT_EQ(AVDISP_GARBLED, line.reply.status);
}

TEST(network_replies_count_only_on_a_network)
{
	for (int network = 0; network < 2; network++) {
		open_line(AVDISP_FRAME_MAXELL, AVDISP_DEFAULT_BAUD);
		line.network = network;
		send_op(&step);
		receive(10 * MS, "\x1f\x04\x00", 3);
		ASSERT_EQ(AVDISP_LINE_DONE, await());
		EXPECT_EQ(network ? AVDISP_AUTH_FAILED : AVDISP_GARBLED, line.reply.status);
	}
}

TEST(endless_noise_does_not_stop_the_clock)
{
	int rounds = 0;

	open_line(AVDISP_FRAME_MAXELL, AVDISP_DEFAULT_BAUD);
	send_op(&get);
	while (avdisp_line_poll(&line, now) == AVDISP_LINE_WAIT) {
		ASSERT_LT(rounds++, 400);
		receive(10 * MS, "\xff", 1);
	}
	EXPECT_EQ(AVDISP_GARBLED, line.reply.status);
}

TEST(a_write_only_gap_starts_when_the_frame_has_left_the_wire)
{
	u64 sent;

	open_line(AVDISP_FRAME_PLANAR_PADDED, 1200);
	send_op(&(struct avdisp_op){ AVDISP_SET, 0x0247, 50 });
	sent = now;
	ASSERT_EQ(AVDISP_LINE_DONE, await());
	EXPECT_EQ(AVDISP_DONE, line.reply.status);
	EXPECT_GE(now - sent, AVDISP_SEC * 32 * 10 / 1200 + 40 * MS);
}

TEST_HARNESS_MAIN
