// SPDX-License-Identifier: GPL-2.0-only
/*
 * Maxell (Hitachi) projectors. A command is:
 *
 *	 0  1  2  3  4  5  6  7  8  9 10 11 12
 *	BE EF 03 06 00 CRC   verb  type  value
 *
 * Numbers are little-endian, except for the CRC: although the manual calls
 * byte 5 low, it holds the high byte of CRC-16/MODBUS over the whole frame,
 * taken with bytes 5 and 6 zero.
 *
 * The reply is 06 (done), 15 (not understood), 1C 00 00 (not now) or 1D and a
 * value; over TCP also 1F 04 00 (wrong password) or 1F and anything else (busy).
 * It has no checksum and no ID, and the projector sends unspecified test data
 * when it is plugged in and when its light comes on.
 *
 * There is no reading for warm-up. The manual says only that commands are not
 * accepted meanwhile.
 */
#include <linux/crc16.h>
#include <linux/string.h>

#include "maxell.h"

#define LENGTH_OFFSET		3
#define CRC_OFFSET		5

#define REPLY_ACK		0x06
#define REPLY_NAK		0x15
#define REPLY_ERROR		0x1c
#define REPLY_DATA		0x1d
#define REPLY_NETWORK		0x1f
#define NETWORK_AUTH_ERROR	0x0004

u8 *avdisp_maxell_put_header(u8 frame[AVDISP_FRAME_MAX], size_t size)
{
	static const u8 magic[] = { 0xbe, 0xef, 0x03 };

	memset(frame, 0, AVDISP_FRAME_MAX);
	memcpy(frame, magic, sizeof(magic));
	frame[LENGTH_OFFSET] = size - AVDISP_MAXELL_HEADER_SIZE;
	return frame + AVDISP_MAXELL_HEADER_SIZE;
}

void avdisp_maxell_put_crc(u8 *frame, size_t size)
{
	u16 crc = crc16(0xffff, frame, size);

	frame[CRC_OFFSET] = crc >> 8;
	frame[CRC_OFFSET + 1] = crc & 0xff;
}

static size_t encode(const struct avdisp_unit *unit, const struct avdisp_op *op,
		     const u8 *previous, u8 frame[AVDISP_FRAME_MAX])
{
	u8 *body = avdisp_maxell_put_header(frame, AVDISP_MAXELL_FRAME_SIZE);

	avdisp_maxell_put_word(body, op->verb);
	avdisp_maxell_put_word(body + 2, op->type);
	avdisp_maxell_put_word(body + 4, op->value);
	avdisp_maxell_put_crc(frame, AVDISP_MAXELL_FRAME_SIZE);
	return AVDISP_MAXELL_FRAME_SIZE;
}

size_t avdisp_maxell_reply_length(u8 first)
{
	switch (first) {
	case REPLY_ACK:
	case REPLY_NAK:
		return 1;
	case REPLY_ERROR:
	case REPLY_DATA:
	case REPLY_NETWORK:
		return AVDISP_MAXELL_REPLY_MAX;
	default:
		return 0;
	}
}

struct avdisp_reply avdisp_maxell_reply(enum avdisp_verb verb, const u8 *bytes, size_t length)
{
	struct avdisp_reply reply = { .status = AVDISP_GARBLED };
	u16 word;

	if (!length || length != avdisp_maxell_reply_length(bytes[0]))
		return reply;
	word = length == AVDISP_MAXELL_REPLY_MAX ? bytes[1] | bytes[2] << 8 : 0;

	if (bytes[0] == (verb == AVDISP_GET ? REPLY_DATA : REPLY_ACK)) {
		reply.status = AVDISP_DONE;
		reply.value = word;
	} else if (bytes[0] == REPLY_NAK) {
		reply.status = AVDISP_NAK;
	} else if (bytes[0] == REPLY_ERROR && !word) {
		reply.status = AVDISP_REFUSED;
	} else if (bytes[0] == REPLY_NETWORK) {
		reply.status = word == NETWORK_AUTH_ERROR ? AVDISP_AUTH_FAILED : AVDISP_BUSY;
	}
	return reply;
}

struct avdisp_decoded avdisp_maxell_decode(const struct avdisp_unit *unit,
					   const struct avdisp_op *op, const u8 *bytes,
					   size_t length)
{
	size_t size = avdisp_maxell_reply_length(bytes[0]);
	struct avdisp_reply reply;

	if (!size || size > length)
		return (struct avdisp_decoded){ size ? AVDISP_TOKEN_PARTIAL : AVDISP_TOKEN_JUNK };

	reply = avdisp_maxell_reply(op->verb, bytes, size);
	if (bytes[0] == REPLY_NETWORK && !unit->on_network)
		reply.status = AVDISP_GARBLED;
	return (struct avdisp_decoded){ AVDISP_TOKEN_REPLY, size, reply.status, reply.value };
}

const struct avdisp_family avdisp_maxell = {
	.name = "Maxell",
	.traits = AVDISP_INFERRED_WARM_UP,
	.baud = AVDISP_MAXELL_BAUD,
	.tcp_port = 23,
	.gap = AVDISP_MAXELL_GAP,
	.answer_size = AVDISP_MAXELL_REPLY_MAX,
	.ack_size = 1,
	.menu_advice = "set COMMUNICATION TYPE to OFF",
	.encode = encode,
	.decode = avdisp_maxell_decode,
};
