// SPDX-License-Identifier: GPL-2.0-only
/*
 * LG signage displays and televisions. Frames are text, with numbers in hexadecimal:
 *
 *	command	"ka 01 ff\r"	two letters, the ID, and data; ff asks for the value
 *	reply	"a 01 OK01x"	the second letter, the ID, OK or NG, and data
 *
 * A reply has no checksum and lacks the first letter, so only its order ties it
 * to its command. An x ends it, but also begins the reply to dx. Its ID may have
 * any width, and its letters either case.
 */
#include <linux/ctype.h>
#include <linux/string.h>

#include "signage.h"

#define TYPE(first, second)	((first) << 8 | (second))

enum {
	POWER_STATE = TYPE('k', 'a'), STATUS = TYPE('s', 'v'), FAN = TYPE('d', 'w'),
	PANEL_TIME = TYPE('d', 'l'), MODEL_NAME = TYPE('f', 'v'), SERIAL_NUMBER = TYPE('f', 'y'),
	SOFTWARE_VERSION = TYPE('f', 'z'), SET_LAYOUT = TYPE('d', 'd'), GET_LAYOUT = TYPE('d', 'z'),
	KEY_PRESS = TYPE('m', 'c'),
};

/* A subtype is a sub-command, except for this one, which keeps restart apart from power_state. */
#define AS_RESTART	0x100
#define SUB_COMMAND(op)	((op)->subtype & 0xff)
#define SIGNAL_STATUS	0x02

#define ASK		0xff
#define END		'x'
#define ID_DIGITS_MAX	4
#define DATA_MAX	AVDISP_DECODED_TEXT_MAX

enum { FAN_FAILED, FAN_GOOD };

enum { STANDARD, WIDE_ID, SHORT_DATA };

static const char *const frame_formats[] = {
	[STANDARD] = "standard", [WIDE_ID] = "wide-id", [SHORT_DATA] = "short-data", NULL
};

static u16 type_of(const struct avdisp_op *op)
{
	return op->type == SET_LAYOUT && op->verb == AVDISP_GET ? GET_LAYOUT : op->type;
}

static size_t encode(const struct avdisp_unit *unit, const struct avdisp_op *op,
		     const u8 *previous, u8 frame[AVDISP_FRAME_MAX])
{
	int digits = unit->frame_format == SHORT_DATA ? 1 : 2, length;
	char text[2 * AVDISP_FRAME_MAX];
	u8 data[AVDISP_DATA_MAX + 1];
	size_t count = op->length;

	memcpy(data, op->data, count);
	if (SUB_COMMAND(op))
		data[count++] = SUB_COMMAND(op);
	if (op->verb == AVDISP_GET)
		data[count++] = ASK;
	else if (!op->is_raw)
		data[count++] = avdisp_level_byte(op);

	length = scnprintf(text, sizeof(text), "%c%c %0*x", type_of(op) >> 8, type_of(op) & 0xff,
			   unit->frame_format == WIDE_ID ? 3 : 2, unit->id);
	for (size_t i = 0; i < count; i++)
		length += scnprintf(text + length, sizeof(text) - length, " %0*x", digits, data[i]);

	length = min(length, AVDISP_FRAME_MAX - 1);
	memcpy(frame, text, length);
	frame[length] = '\r';
	return length + 1;
}

/**
 * struct reply_parts - a reply, taken apart
 * @id: its sender
 * @is_ok: OK, as opposed to NG
 * @data: up to the final x
 * @length: of @data
 */
struct reply_parts {
	int id;
	bool is_ok;
	const u8 *data;
	size_t length;
};

/* Moves *@at past @word, which is in lower case. */
static enum avdisp_token skip(const u8 **at, const u8 *end, const char *word)
{
	for (; *word; word++, ++*at) {
		if (*at == end)
			return AVDISP_TOKEN_PARTIAL;
		if (tolower(**at) != *word)
			return AVDISP_TOKEN_JUNK;
	}
	return AVDISP_TOKEN_REPLY;
}

/* Only a serial number may have spaces. Elsewhere they show that a reply was cut short. */
static bool is_data(u8 letter, u8 byte)
{
	return (byte > ' ' && byte < 0x7f) || (tolower(letter) == 'y' && (byte == ' ' || !byte));
}

static enum avdisp_token take_apart(const u8 *bytes, const u8 *end, struct reply_parts *parts)
{
	const u8 *at = bytes + 1, *id;
	enum avdisp_token token;

	token = isascii(*bytes) && isalpha(*bytes) ? skip(&at, end, " ") : AVDISP_TOKEN_JUNK;
	if (token != AVDISP_TOKEN_REPLY)
		return token;

	for (id = at; at < end && at < id + ID_DIGITS_MAX && isxdigit(*at);)
		at++;
	parts->id = avdisp_hex_get(id, at - id);
	parts->is_ok = at + 1 >= end || tolower(at[1]) == 'o';
	token = skip(&at, end, parts->is_ok ? " ok" : " ng");
	if (token != AVDISP_TOKEN_REPLY)
		return token;

	for (parts->data = at; at < end && *at != END; at++)
		if (!is_data(*bytes, *at) || at == parts->data + DATA_MAX)
			return AVDISP_TOKEN_JUNK;
	if (at == end)
		return AVDISP_TOKEN_PARTIAL;
	parts->length = at - parts->data;
	return parts->id < 0 || (parts->is_ok && !parts->length) ? AVDISP_TOKEN_JUNK :
								   AVDISP_TOKEN_REPLY;
}

/* The answer is on or off, and then rows and columns in an order that is disputed. */
static void take_layout(const u8 *data, size_t length, struct avdisp_decoded *reply)
{
	int answer = length == 6 ? avdisp_hex_get(data, length) : -EINVAL;
	int side = answer & 0xff;

	if (answer < 0)
		return;
	if (!(answer >> 16) || (answer & 0xffff) == 0x0101)
		avdisp_decoded_value(reply, 0);
	else if ((answer >> 8 & 0xff) == side && side <= 0x0f)
		avdisp_decoded_value(reply, side << 4 | side);
}

/* The display's menu shows 041350 as 04.13.50. */
static void take_version(const u8 *data, size_t length, struct avdisp_decoded *reply)
{
	const char *digits = (const char *)data;

	if (length == 6 && avdisp_hex_get(data, length) >= 0)
		scnprintf(reply->text, sizeof(reply->text), "%.2s.%.2s.%.2s", digits, digits + 2,
			  digits + 4);
	else
		avdisp_text_from_bytes(reply, data, length);
}

static void take_number(const struct avdisp_op *op, int number, struct avdisp_decoded *reply)
{
	if (number < 0 || (op->type != PANEL_TIME && number >= ASK))
		return;

	if (op->type == FAN && number == FAN_FAILED)
		avdisp_decoded_value(reply, AVDISP_FAULT_OF(AVDISP_PART_FAN));
	/* Any other answer says that no fan is fitted, and the fan is all that it reports on. */
	else if (op->type == FAN && number == FAN_GOOD)
		avdisp_decoded_value(reply, 0);
	else if (op->type != FAN)
		avdisp_decoded_value(reply, number);
}

/* An answer that is no value counts as a refusal. */
static void take_answer(const struct avdisp_op *op, const u8 *data, size_t length,
			struct avdisp_decoded *reply)
{
	reply->status = AVDISP_REFUSED;
	switch (op->type) {
	case MODEL_NAME:
		reply->status = AVDISP_DONE;
		if (!avdisp_text_from_hex(reply, data, length))
			avdisp_text_from_bytes(reply, data, length);
		break;
	case SERIAL_NUMBER:
		reply->status = AVDISP_DONE;
		avdisp_text_from_bytes(reply, data, length);
		break;
	case SOFTWARE_VERSION:
		reply->status = AVDISP_DONE;
		take_version(data, length, reply);
		break;
	case SET_LAYOUT:
		take_layout(data, length, reply);
		break;
	default:
		take_number(op, avdisp_hex_get(data, length), reply);
	}
}

static void take_ok(const struct avdisp_op *op, struct reply_parts parts, struct avdisp_decoded *reply)
{
	if (SUB_COMMAND(op)) {
		if (parts.length < 2 || avdisp_hex_get(parts.data, 2) != SUB_COMMAND(op))
			return;
		parts.data += 2;
		parts.length -= 2;
	}

	reply->status = AVDISP_DONE;
	if (op->is_raw)
		avdisp_text_from_bytes(reply, parts.data, parts.length);
	else if (op->verb == AVDISP_GET)
		take_answer(op, parts.data, parts.length, reply);
}

static struct avdisp_decoded decode(const struct avdisp_unit *unit, const struct avdisp_op *op,
				    const u8 *bytes, size_t length)
{
	struct avdisp_decoded reply = { .status = AVDISP_GARBLED };
	struct reply_parts parts = { };

	reply.token = take_apart(bytes, bytes + length, &parts);
	if (reply.token != AVDISP_TOKEN_REPLY)
		return reply;

	reply.length = parts.data + parts.length + 1 - bytes;
	if (parts.id != unit->id)
		reply.token = AVDISP_TOKEN_FOREIGN;
	if (reply.token == AVDISP_TOKEN_FOREIGN || tolower(*bytes) != (type_of(op) & 0xff))
		return reply;

	if (parts.is_ok)
		take_ok(op, parts, &reply);
	/* Some displays refuse even the question for power while they are off. */
	else if (op->type == POWER_STATE && op->verb == AVDISP_GET && !op->is_raw)
		avdisp_decoded_value(&reply, AVDISP_POWER_OFF);
	else
		reply.status = AVDISP_REFUSED;
	return reply;
}

static int parse_raw_type(const char *word, struct avdisp_op *op)
{
	if (strlen(word) != 2 || word[0] < 'a' || word[0] > 'z' || word[1] < 'a' || word[1] > 'z')
		return -EINVAL;

	op->type = TYPE(word[0], word[1]);
	/* For these two, ff is no question: it makes a wall of 15 by 15, or presses a key. */
	return op->verb == AVDISP_GET && (op->type == SET_LAYOUT || op->type == KEY_PRESS) ?
	       -EINVAL : 0;
}

/* A get ends in ff, which needs room too. */
static size_t raw_data_max(const struct avdisp_op *op)
{
	return AVDISP_DATA_MAX - (op->verb == AVDISP_GET);
}

static const struct avdisp_raw_syntax raw = {
	.parse_type = parse_raw_type,
	.data_max = raw_data_max,
	.examples = "'get kf', 'get sv 02' or 'set kf 1e'; dd and mc cannot be asked",
};

static const struct avdisp_family lg = {
	.name = "LG",
	.traits = SIGNAGE_TRAITS | AVDISP_LATE_POWER_ACK,
	.baud = SIGNAGE_BAUD,
	.tcp_port = 9761,
	.ids = { 1, 1000 },
	/* No manual gives these. They are the shortest gap and the timeout of other drivers. */
	.gap = 50 * AVDISP_MSEC,
	.gap_max = SIGNAGE_GAP_MAX,
	.reply_ms = 2000,
	.frame_formats = frame_formats,
	.raw = &raw,
	.encode = encode,
	.decode = decode,
};

static const struct avdisp_choice restart[] = { { "1", 0x02 }, { } };
static const struct avdisp_choice inverted[] = { { "off", 0x01 }, { "on", 0x00 }, { } };

static const struct avdisp_choice inputs[] = {
	{ "hdmi1", 0x90 }, { "hdmi2", 0x91 }, { "hdmi3", 0x92 }, { "hdmi4", 0x93 },
	{ "displayport1", 0xc0 }, { "dvi", 0x70 }, { "vga", 0x60 }, { "video", 0x20 },
	{ "component", 0x40 }, { "hdbaset", 0xc3 }, { "ops", 0x98 }, { "media", 0xe0 },
	{ "url-launcher", 0xe3 }, { }
};

/* The same sockets in PC mode, and what other models call their third HDMI. */
static const struct avdisp_choice input_twins[] = {
	{ "hdmi1", 0xa0 }, { "hdmi2", 0xa1 }, { "hdmi3", 0xa2 }, { "displayport1", 0xd0 },
	{ "dvi", 0x80 }, { "ops", 0xa8 }, { "hdbaset", 0xd3 }, { "hdmi3", 0x96 }, { "hdmi3", 0xa6 },
	{ "hdmi3", 0xc2 }, { "hdmi3", 0xd2 }, { }
};

/* Newer signage keeps the first five codes under other names, which its page lists. */
static const struct avdisp_choice picture_modes[] = {
	{ "dynamic", 0x00 }, { "standard", 0x01 }, { "cinema", 0x02 }, { "sports", 0x03 },
	{ "game", 0x04 }, { "user1", 0x05 }, { "user2", 0x06 }, { "eco", 0x08 },
	{ "calibration", 0x11 }, { "hospital", 0x12 }, { }
};

static const struct avdisp_choice aspects[] = {
	{ "4:3", 0x01 }, { "16:9", 0x02 }, { "zoom", 0x04 }, { "normal", 0x06 }, { "14:9", 0x07 },
	{ "native", 0x09 }, { }
};

static const struct avdisp_choice energy_savings[] = {
	{ "off", 0x00 }, { "low", 0x01 }, { "mid", 0x02 }, { "high", 0x03 }, { "auto", 0x04 },
	{ "screen-off", 0x05 }, { }
};

static const struct avdisp_choice key_locks[] = {
	{ "off", 0x00 }, { "except-power", 0x01 }, { "on", 0x02 }, { }
};

static const struct avdisp_choice standby_modes[] = {
	{ "saving", 0x00 }, { "keep-edid", 0x01 }, { "screen-off", 0x02 },
	{ "screen-off-always", 0x03 }, { "backlight-on", 0x04 }, { "network", 0x05 }, { }
};

static const struct avdisp_choice mains_states[] = {
	{ "last", 0x00 }, { "off", 0x01 }, { "on", 0x02 }, { }
};

static const struct avdisp_choice off_reasons[] = {
	{ "on", 0x00 }, { "no-signal", 0x01 }, { "remote", 0x02 }, { "sleep-timer", 0x03 },
	{ "serial", 0x04 }, { "mains", 0x06 }, { "off-timer", 0x08 }, { "auto-off", 0x09 }, { }
};

/* The order of rows and columns is disputed, so only square walls have names. */
static const struct avdisp_choice layouts[] = {
	{ "off", 0x00 }, { "2x2", 0x22 }, { "3x3", 0x33 }, { "4x4", 0x44 }, { "5x5", 0x55 },
	{ "6x6", 0x66 }, { "7x7", 0x77 }, { "8x8", 0x88 }, { "9x9", 0x99 }, { "10x10", 0xaa },
	{ "11x11", 0xbb }, { "12x12", 0xcc }, { "13x13", 0xdd }, { "14x14", 0xee }, { }
};

static const struct avdisp_choice no_layouts[] = {
	{ "off", 0x01 }, { "off", 0x10 }, { "off", 0x11 }, { }
};

static const struct avdisp_choice video_mute[] = { { "on", 0x10 }, { } };
static const struct avdisp_choice panel_states[] = { { "on", 0x00 }, { "off", 0x01 }, { } };
static const struct avdisp_choice dark_panels[] = {
	{ "off", 0x02 }, { "off", 0x03 }, { "off", 0x04 }, { }
};

static const struct avdisp_range sharpness_scales[] = { { 0, 50 }, { 0, 100 }, { } };

static const struct avdisp_control controls[] = {
	SWITCH("power_state", POWER_STATE, AVDISP_EVERYDAY),
	BYTE_CHOICE("input", TYPE('x', 'b'), inputs, AVDISP_EVERYDAY | MODE,
		    .also_reads = input_twins, .busy_ms = 2000),
	SET_LEVEL("brightness", TYPE('m', 'g'), 0, 100, AVDISP_EVERYDAY),
	SET_LEVEL("volume", TYPE('k', 'f'), 0, 100, AVDISP_EVERYDAY),
	CODED_SWITCH("mute", TYPE('k', 'e'), inverted, AVDISP_EVERYDAY),
	CODED_SWITCH("blank", TYPE('k', 'd'), avdisp_off_on, AVDISP_EVERYDAY, .also_reads = video_mute),
	FAULT(FAN),
	SIGNAL(STATUS, .subtype = SIGNAL_STATUS),
	TEMPERATURE(TYPE('d', 'n')),
	LIGHT_HOURS(PANEL_TIME),
	BYTE_CHOICE("picture_mode", TYPE('d', 'x'), picture_modes, MODE),
	BYTE_CHOICE("energy_saving", TYPE('j', 'q'), energy_savings, MODE),
	SET_LEVEL("picture_brightness", TYPE('k', 'h'), 0, 100, 0),
	SET_LEVEL("contrast", TYPE('k', 'g'), 0, 100, 0),
	SET_LEVEL("sharpness", TYPE('k', 'k'), 0, 50, 0, .scales = sharpness_scales),
	SET_LEVEL("color", TYPE('k', 'i'), 0, 100, 0),
	BYTE_CHOICE("aspect", TYPE('k', 'c'), aspects, 0, .busy_ms = 1000),
	SWITCH("all_keys_lock", TYPE('k', 'm'), 0),
	BYTE_CHOICE("key_lock", TYPE('t', 'o'), key_locks, 0),
	SWITCH("osd_message", TYPE('k', 'l'), 0),
	BYTE_CHOICE("standby_mode", TYPE('s', 'n'), standby_modes, 0, .subtype = 0x0c),
	SWITCH("wake_on_lan", TYPE('f', 'w'), 0),
	BYTE_CHOICE("direct_power_on", TYPE('t', 'r'), mains_states, 0),
	SWITCH("no_signal_off", TYPE('f', 'g'), 0),
	CONTROL("panel_state", CHOICE, STATUS, AVDISP_CAN_GET, .subtype = 0x03,
		.choices = panel_states, .also_reads = dark_panels),
	CONTROL("off_reason", CHOICE, TYPE('k', 'z'), AVDISP_CAN_GET | AVDISP_IN_STANDBY,
		.choices = off_reasons),
	BYTE_CHOICE("tile_layout", SET_LAYOUT, layouts, AVDISP_MODE, .also_reads = no_layouts),
	SET_LEVEL("tile_position", TYPE('d', 'i'), 1, 225, 0),
	SWITCH("tile_compensation", TYPE('d', 'j'), 0),
	TEXT("product", MODEL_NAME),
	TEXT("serial_number", SERIAL_NUMBER),
	TEXT("software_version", SOFTWARE_VERSION),
	RESTART(POWER_STATE, restart, .subtype = AS_RESTART),
};

const struct avdisp_model avdisp_lg_signage =
	MODEL("lg-signage", "LG signage display", "lg,signage-display", &lg, controls,
	      .is_generic = true);
