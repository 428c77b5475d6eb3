// SPDX-License-Identifier: GPL-2.0-only
/*
 * Both displays share a header, and differ in what follows it:
 *
 *           0  1  2  3  4  5  6  7  8  9 10 11 12 ...     16 ...      20 ... 31
 *  Maxell: BE EF 03 06 00 CRC   verb  type  value
 *  Planar: BE EF 03 19 00 CRC   01 type  01 00 00 00 00 00 value 00 00 CC ... CC
 *
 * Numbers are little-endian, except for the CRC: although the manual calls
 * byte 5 low, it holds the high byte of CRC-16/MODBUS over the whole frame,
 * taken with bytes 5 and 6 zero.
 *
 * A Maxell answers 06 (done), 15 (not understood), 1C 00 00 (not now) or
 * 1D and a value; over TCP also 1F 04 00 (wrong password) or 1F and anything
 * else (busy). There is no checksum.
 */
#include <linux/crc16.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "maxell.h"

#define LENGTH_OFFSET		3
#define CRC_OFFSET		5
#define HEADER_SIZE		7

#define PLANAR_FRAME_SIZE	32
#define PLANAR_VALUE_OFFSET	16
#define PLANAR_FILLER_OFFSET	20
#define PLANAR_FILLER		0xcc

#define REPLY_ACK		0x06
#define REPLY_NAK		0x15
#define REPLY_ERROR		0x1c
#define REPLY_DATA		0x1d
#define REPLY_NETWORK		0x1f
#define NETWORK_AUTH_ERROR	0x0004

#define ANY_VALUE		(-1)

struct planar_layout {
	u8 value_offset;
	u8 filler_offset;
	u8 size;
};

/* The Planar manual's examples are all short, and some have the value a byte late. */
static const struct {
	u16 type;
	s16 value;
	struct planar_layout layout;
} printed_layouts[] = {
	{ 0x0200, ANY_VALUE, { 17, 22, 31 } },	/* power_state */
	{ 0x0101, 4,         { 17, 22, 31 } },	/* osd_lock off */
	{ 0x0403, ANY_VALUE, { 17, 22, 30 } },	/* factory_reset */
	{ 0x0103, ANY_VALUE, { 17, 22, 31 } },	/* menu_position_h */
	{ 0x0203, ANY_VALUE, { 17, 22, 31 } },	/* menu_position_v */
	{ 0x0303, ANY_VALUE, { 17, 22, 31 } },	/* menu_timeout */
	{ 0x0104, 1,         { 17, 22, 30 } },	/* language en */
	{ 0x0248, ANY_VALUE, { 16, 20, 31 } },	/* contrast */
	{ 0x0247, ANY_VALUE, { 16, 20, 31 } },	/* brightness */
	{ 0x0106, ANY_VALUE, { 16, 20, 31 } },	/* volume */
	{ 0x0206, ANY_VALUE, { 16, 20, 31 } },	/* mute on */
	{ 0x0306, ANY_VALUE, { 16, 20, 31 } },	/* mute off */
};

static struct planar_layout printed_layout(const struct avdisp_op *op)
{
	for (size_t i = 0; i < ARRAY_SIZE(printed_layouts); i++)
		if (printed_layouts[i].type == op->type &&
		    (printed_layouts[i].value == ANY_VALUE || printed_layouts[i].value == op->value))
			return printed_layouts[i].layout;
	return (struct planar_layout){ 16, 21, 30 };
}

int avdisp_planar_format_find(const char *name)
{
	if (!strcasecmp(name, "padded"))
		return AVDISP_FRAME_PLANAR_PADDED;
	if (!strcasecmp(name, "as-printed"))
		return AVDISP_FRAME_PLANAR_AS_PRINTED;
	if (!strcasecmp(name, "crc"))
		return AVDISP_FRAME_PLANAR_CRC;
	return -EINVAL;
}

static void put_word(u8 *bytes, u16 word)
{
	bytes[0] = word & 0xff;
	bytes[1] = word >> 8;
}

static void start_frame(u8 *frame, size_t declared_size)
{
	static const u8 magic[] = { 0xbe, 0xef, 0x03 };

	memset(frame, 0, AVDISP_FRAME_MAX);
	memcpy(frame, magic, sizeof(magic));
	put_word(frame + LENGTH_OFFSET, declared_size - HEADER_SIZE);
}

static void put_crc(u8 *frame, size_t size)
{
	u16 crc = crc16(0xffff, frame, size);

	frame[CRC_OFFSET] = crc >> 8;
	frame[CRC_OFFSET + 1] = crc & 0xff;
}

static size_t encode_maxell(const struct avdisp_op *op, u8 *frame)
{
	start_frame(frame, AVDISP_MAXELL_FRAME_SIZE);
	put_word(frame + HEADER_SIZE, op->verb);
	put_word(frame + HEADER_SIZE + 2, op->type);
	put_word(frame + HEADER_SIZE + 4, op->value);
	put_crc(frame, AVDISP_MAXELL_FRAME_SIZE);
	return AVDISP_MAXELL_FRAME_SIZE;
}

static size_t encode_planar(enum avdisp_frame_format format, const struct avdisp_op *op, u8 *frame)
{
	struct planar_layout layout = {
		PLANAR_VALUE_OFFSET, PLANAR_FILLER_OFFSET, PLANAR_FRAME_SIZE
	};

	if (format == AVDISP_FRAME_PLANAR_AS_PRINTED)
		layout = printed_layout(op);

	start_frame(frame, PLANAR_FRAME_SIZE);
	frame[HEADER_SIZE] = op->verb;
	put_word(frame + HEADER_SIZE + 1, op->type);
	frame[HEADER_SIZE + 3] = 1;
	put_word(frame + layout.value_offset, op->value);
	memset(frame + layout.filler_offset, PLANAR_FILLER, layout.size - layout.filler_offset);
	if (format == AVDISP_FRAME_PLANAR_CRC)
		put_crc(frame, layout.size);
	return layout.size;
}

size_t avdisp_frame_encode(enum avdisp_frame_format format, const struct avdisp_op *op,
			   u8 frame[AVDISP_FRAME_MAX])
{
	if (format == AVDISP_FRAME_MAXELL)
		return encode_maxell(op, frame);
	return encode_planar(format, op, frame);
}

size_t avdisp_reply_length(u8 first)
{
	switch (first) {
	case REPLY_ACK:
	case REPLY_NAK:
		return 1;
	case REPLY_ERROR:
	case REPLY_DATA:
	case REPLY_NETWORK:
		return AVDISP_REPLY_MAX;
	default:
		return 0;
	}
}

struct avdisp_reply avdisp_reply_decode(enum avdisp_verb verb, const u8 *bytes, size_t length)
{
	struct avdisp_reply reply = { .status = AVDISP_GARBLED };
	u16 word;

	if (!length || length != avdisp_reply_length(bytes[0]))
		return reply;
	word = length == AVDISP_REPLY_MAX ? bytes[1] | bytes[2] << 8 : 0;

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
