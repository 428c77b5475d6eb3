// SPDX-License-Identifier: GPL-2.0-only
/*
 * The Planar PT3285PW monitor. It has no get, and every command is a set with
 * a Maxell's header:
 *
 *	 0  1  2  3  4  5  6  7  8  9 10 11 ... 15 16 17 18 19 20 ... 31
 *	BE EF 03 19 00 CRC   01 type  01 00 ... 00 value 00 00 CC ... CC
 *
 * It never replies. But on a network it may be behind a Maxell's bridge, which
 * rejects a wrong password as that projector does.
 */
#include <linux/string.h>

#include "maxell/maxell.h"
#include "table.h"

#define FULL_SIZE	32
#define VALUE_OFFSET	16
#define FILLER_OFFSET	20
#define FILLER		0xcc
#define ANY_VALUE	(-1)

struct layout {
	u8 value_offset;
	u8 filler_offset;
	u8 size;
};

/* The manual's examples are all short, and some have the value a byte late. */
static const struct {
	u16 type;
	s16 value;
	struct layout layout;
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

static struct layout printed_layout(const struct avdisp_op *op)
{
	for (size_t i = 0; i < ARRAY_SIZE(printed_layouts); i++)
		if (printed_layouts[i].type == op->type &&
		    (printed_layouts[i].value == ANY_VALUE ||
		     printed_layouts[i].value == op->value))
			return printed_layouts[i].layout;
	return (struct layout){ 16, 21, 30 };
}

enum { PADDED, AS_PRINTED, WITH_CRC };

static const char *const frame_formats[] = {
	[PADDED] = "padded", [AS_PRINTED] = "as-printed", [WITH_CRC] = "crc", NULL
};

static size_t encode(const struct avdisp_unit *unit, const struct avdisp_op *op,
		     const u8 *previous, u8 frame[AVDISP_FRAME_MAX])
{
	struct layout layout = { VALUE_OFFSET, FILLER_OFFSET, FULL_SIZE };
	u8 *body = avdisp_maxell_put_header(frame, FULL_SIZE);

	if (unit->frame_format == AS_PRINTED)
		layout = printed_layout(op);

	body[0] = op->verb;
	avdisp_maxell_put_word(body + 1, op->type);
	body[3] = 1;
	avdisp_maxell_put_word(frame + layout.value_offset, op->value);
	memset(frame + layout.filler_offset, FILLER, layout.size - layout.filler_offset);
	if (unit->frame_format == WITH_CRC)
		avdisp_maxell_put_crc(frame, layout.size);
	return layout.size;
}

static const struct avdisp_family planar = {
	.name = "Planar",
	.traits = AVDISP_WRITE_ONLY,
	.baud = AVDISP_MAXELL_BAUD,
	.tcp_port = 23,
	.gap = AVDISP_MAXELL_GAP,
	.frame_formats = frame_formats,
	.encode = encode,
	.decode = avdisp_maxell_decode,
};

#define SET_SWITCH(name, type, list, flags) \
	CONTROL(name, SWITCH, type, AVDISP_CAN_SET | (flags), .choices = list)
#define SET_CHOICE(name, type, list, flags) \
	CONTROL(name, CHOICE, type, AVDISP_CAN_SET | (flags), .choices = list)
#define SET_LEVEL(name, type, low, high, flags) \
	CONTROL(name, LEVEL, type, AVDISP_CAN_SET | (flags), .range = { low, high })
#define SET_ACTION(name, type, flags) \
	CONTROL(name, ACTION, type, AVDISP_CAN_SET | (flags), .choices = run)

static const struct avdisp_choice run[] = { { "1", 1 }, { } };
static const struct avdisp_choice power[] = { { "off", 4 }, { "on", 0 }, { } };
static const struct avdisp_choice power_lock[] = { { "off", 2 }, { "on", 1 }, { } };
static const struct avdisp_choice osd_lock[] = { { "off", 4 }, { "on", 3 }, { } };
static const struct avdisp_choice mute[] = { { "off", 1, 0x0306 }, { "on", 1, 0x0206 }, { } };
static const struct avdisp_choice inputs[] = { { "vga", 1 }, { "dvi", 3 }, { } };

static const struct avdisp_choice languages[] = {
	{ "en", 1 }, { "fr", 2 }, { "de", 3 }, { "it", 4 }, { "es", 5 }, { "ja", 6 },
	{ "zh-hant", 7 }, { "zh-hans", 8 }, { }
};

static const struct avdisp_choice color_temperatures[] = {
	{ "9300k", 1 }, { "6500k", 2 }, { "5500k", 3 }, { "7500k", 4 }, { "user", 5 }, { }
};

static const struct avdisp_control controls[] = {
	SET_SWITCH("power_state", 0x0200, power, AVDISP_EVERYDAY),
	SET_CHOICE("input", 0x1049, inputs, AVDISP_EVERYDAY | AVDISP_MODE),
	SET_LEVEL("brightness", 0x0247, 0, 100, AVDISP_EVERYDAY),
	SET_LEVEL("volume", 0x0106, 0, 100, AVDISP_EVERYDAY),
	SET_SWITCH("mute", 0, mute, AVDISP_EVERYDAY),
	SET_LEVEL("contrast", 0x0248, 0, 100, 0),
	SET_CHOICE("color_temperature", 0x0105, color_temperatures, AVDISP_MODE),
	SET_CHOICE("language", 0x0104, languages, 0),
	SET_LEVEL("menu_position_h", 0x0103, 0, 100, 0),
	SET_LEVEL("menu_position_v", 0x0203, 0, 100, 0),
	SET_LEVEL("menu_timeout", 0x0303, 5, 60, 0),
	SET_SWITCH("power_lock", 0x0101, power_lock, 0),
	SET_SWITCH("osd_lock", 0x0101, osd_lock, 0),
	SET_ACTION("auto_adjust", 0x0102, 0),
	SET_ACTION("factory_reset", 0x0403, AVDISP_SIDE_EFFECTS | AVDISP_DESTRUCTIVE),
};

const struct avdisp_model avdisp_planar_pt3285pw =
	MODEL("planar-pt3285pw", "Planar PT3285PW", "planar,pt3285pw", &planar, controls);
