// SPDX-License-Identifier: GPL-2.0-only
/* The timing of one exchange. */
#include <kselftest_harness.h>

#include "families/registry.h"
#include "port/port.h"

#define MS	AVDISP_MSEC

static const struct avdisp_op step = { AVDISP_INCREMENT, 0x2003, 0 };
static const struct avdisp_op get = { AVDISP_GET, 0x2003, 0 };

static struct avdisp_port port;
static struct avdisp_channel channel;
static u64 now;

/* Waits for the deadline, making sure that nothing happens before it. */
static enum avdisp_port_action await(void)
{
	u64 deadline = avdisp_port_deadline(&port);

	if (deadline > now) {
		if (avdisp_port_poll(&port, deadline - 1) != AVDISP_PORT_WAIT)
			abort();
		now = deadline;
	}
	return avdisp_port_poll(&port, now);
}

static void send_op(const struct avdisp_op *op)
{
	avdisp_port_begin(&port, &channel, op, now);
	if (await() != AVDISP_PORT_SEND)
		abort();
	avdisp_port_sent(&port, now);
}

static bool receive(u64 after, const char *bytes, size_t length)
{
	now += after;
	return avdisp_port_receive(&port, (const u8 *)bytes, length, now);
}

static void open_port(const struct avdisp_model *model, u32 baud)
{
	now = AVDISP_SEC;
	avdisp_port_init(&port, baud, false);
	avdisp_port_attach(&port, &channel, &(struct avdisp_unit){ model->family }, now);
}

TEST(a_frame_follows_opening_and_a_reply_by_exactly_the_gap)
{
	u64 replied;

	open_port(&avdisp_maxell_mp_tw4011, 19200);
	send_op(&step);
	EXPECT_EQ(AVDISP_SEC + 40 * MS, now);

	receive(8 * MS, "\x06", 1);
	replied = now;
	ASSERT_EQ(AVDISP_PORT_DONE, await());
	EXPECT_EQ(AVDISP_DONE, channel.reply.status);
	send_op(&step);
	EXPECT_EQ(replied + 40 * MS, now);
}

TEST(noise_is_a_cue_and_restarts_the_gap)
{
	open_port(&avdisp_maxell_mp_tw4011, 19200);
	EXPECT_TRUE(receive(30 * MS, "\x06", 1));
	send_op(&get);
	EXPECT_EQ(AVDISP_SEC + 70 * MS, now);
	ASSERT_EQ(AVDISP_PORT_DONE, await());
	EXPECT_EQ(AVDISP_SILENT, channel.reply.status);
}

TEST(a_reply_may_come_in_parts_but_not_with_company)
{
	open_port(&avdisp_maxell_mp_tw4011, 19200);
	send_op(&get);
	receive(10 * MS, "\x1d", 1);
	receive(200 * MS, "\x05\x00", 2);
	ASSERT_EQ(AVDISP_PORT_DONE, await());
	EXPECT_EQ(5U, channel.reply.value);

	send_op(&get);
	receive(10 * MS, "\x1d\x05\x00", 3);
	receive(39 * MS, "\x1d\x01\x00", 3);
	ASSERT_EQ(AVDISP_PORT_DONE, await());
	EXPECT_EQ(AVDISP_GARBLED, channel.reply.status);
}

TEST(network_replies_count_only_on_a_network)
{
	for (int network = 0; network < 2; network++) {
		open_port(&avdisp_maxell_mp_tw4011, 19200);
		channel.unit.on_network = network;
		send_op(&step);
		receive(10 * MS, "\x1f\x04\x00", 3);
		ASSERT_EQ(AVDISP_PORT_DONE, await());
		EXPECT_EQ(network ? AVDISP_AUTH_FAILED : AVDISP_GARBLED, channel.reply.status);
	}
}

TEST(endless_noise_does_not_stop_the_clock)
{
	int rounds = 0;

	open_port(&avdisp_maxell_mp_tw4011, 19200);
	send_op(&get);
	while (avdisp_port_poll(&port, now) == AVDISP_PORT_WAIT) {
		ASSERT_LT(rounds++, 400);
		receive(10 * MS, "\xff", 1);
	}
	EXPECT_EQ(AVDISP_GARBLED, channel.reply.status);
}

TEST(a_write_only_gap_starts_when_the_frame_has_left_the_wire)
{
	u64 sent;

	open_port(&avdisp_planar_pt3285pw, 1200);
	send_op(&(struct avdisp_op){ AVDISP_SET, 0x0247, 50 });
	sent = now;
	ASSERT_EQ(AVDISP_PORT_DONE, await());
	EXPECT_EQ(AVDISP_DONE, channel.reply.status);
	EXPECT_GE(now - sent, AVDISP_SEC * 32 * 10 / 1200 + 40 * MS);
}

TEST_HARNESS_MAIN
