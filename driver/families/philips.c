// SPDX-License-Identifier: GPL-2.0-only
/*
 * Philips signage displays, which speak SICP. Both ways, a frame is:
 *
 *	size ID group code data... check
 *
 * The size counts every byte, and the check is the XOR of those before it. There is
 * no start byte, so a reply is wherever size and check agree. Its group need not be
 * the command's. Older models whose group is off leave that byte out.
 *
 * A get is answered under its own code. A set has another code, and is answered
 * under 00, which does not say to what. The picture's levels, the volumes and the
 * wall's settings are each one frame, which is read, changed and written back whole.
 */
#include <linux/string.h>

#include "signage.h"

enum { AT_SIZE, AT_ID, AT_GROUP };

#define REPLY_MAX	64
#define REPORT		0x00
#define ACK		0x06
/* Documents disagree on which is which. Either may mean "no such feature" or "not now". */
#define NACK		0x15
#define NOT_AVAILABLE	0x18

/* A type holds both codes of a control. Its subtype is a field, or for some gets a selector. */
#define TYPE(get, set)	((set) << 8 | (get))
#define GET_CODE(type)	((type) & 0xff)
#define SET_CODE(type)	((type) >> 8)

enum {
	INPUT = TYPE(0xad, 0xac), PICTURE = TYPE(0x33, 0x32), VOLUMES = TYPE(0x45, 0x44),
	TILING = TYPE(0x23, 0x22), ASPECT = TYPE(0x3b, 0x3a), PANEL_TIME = 0x0f, SERIAL_NUMBER = 0x15,
	SENSORS = 0x2f, SIGNAL_STATUS = 0x59, MODEL_INFO = 0xa1, PLATFORM_INFO = 0xa2,
};

#define TINT_FIELD	4
#define TINT_MIN	(-50)
/* Some firmware reports this first, and the input after it. */
#define OLD_INPUT_MARK	0xfd
#define NOT_VALID	0xff
#define TEMPERATURE_MAX	100

enum { STANDARD, NO_GROUP };

static const char *const frame_formats[] = { [STANDARD] = "standard", [NO_GROUP] = "no-group", NULL };

static size_t code_offset(const struct avdisp_unit *unit)
{
	return unit->frame_format == NO_GROUP ? AT_GROUP : AT_GROUP + 1;
}

static u8 xor(const u8 *bytes, size_t length)
{
	u8 check = 0;

	while (length--)
		check ^= *bytes++;
	return check;
}

static bool is_shared(const struct avdisp_op *op)
{
	return op->type == PICTURE || op->type == VOLUMES || op->type == TILING;
}

static bool is_tint(const struct avdisp_op *op)
{
	return op->type == PICTURE && op->subtype == TINT_FIELD;
}

static bool has_selector(const struct avdisp_op *op)
{
	return op->type == PANEL_TIME || op->type == MODEL_INFO || op->type == PLATFORM_INFO;
}

static bool is_asking(const struct avdisp_op *op)
{
	return op->verb == AVDISP_GET || (is_shared(op) && !op->step);
}

/* Writes the code and the data, and returns their length. @answer is the data that a get gave. */
static size_t put_body(const struct avdisp_op *op, const u8 *answer, size_t answer_length, u8 *body)
{
	/* After the input come its playlist and two bytes for the on-screen label. */
	static const u8 after_input[] = { 0x09, 0x01, 0x00 };
	u8 *data = body + 1;

	*body = op->is_raw || is_asking(op) ? GET_CODE(op->type) : SET_CODE(op->type);
	if (op->is_raw) {
		memcpy(data, op->data, op->length);
		return 1 + op->length;
	}
	if (is_asking(op)) {
		*data = op->subtype;
		return 1 + has_selector(op);
	}
	/* Only the set of a shared frame follows an answer. */
	if (answer) {
		memcpy(data, answer, answer_length);
		data[op->subtype] = is_tint(op) ? (u8)clamp_t(int, (s16)op->value, TINT_MIN, S8_MAX) :
						  avdisp_level_byte(op);
		return 1 + answer_length;
	}

	*data = avdisp_level_byte(op);
	if (op->type != INPUT)
		return 2;
	memcpy(data + 1, after_input, sizeof(after_input));
	return 2 + sizeof(after_input);
}

static size_t encode(const struct avdisp_unit *unit, const struct avdisp_op *op,
		     const u8 *previous, u8 frame[AVDISP_FRAME_MAX])
{
	size_t at = code_offset(unit), size;

	frame[AT_ID] = unit->id;
	/* Group 0 means "go by the ID". */
	frame[AT_GROUP] = 0;
	size = at + 1 + put_body(op, previous ? previous + at + 1 : NULL,
				 previous ? previous[AT_SIZE] - at - 2 : 0, frame + at);
	frame[AT_SIZE] = size;
	frame[size - 1] = xor(frame, size - 1);
	return size;
}

static void take_byte(const struct avdisp_op *op, u8 byte, struct avdisp_decoded *reply)
{
	/* One platform has a signed tint, on which FF is -1. */
	if (is_tint(op) && (byte <= S8_MAX || (s8)byte >= TINT_MIN))
		avdisp_decoded_value(reply, (u16)(s8)byte);
	else if (is_tint(op) || byte == NOT_VALID)
		return;
	else if (op->type == ASPECT)
		avdisp_decoded_value(reply, byte & 0x0f);
	else if ((op->type != SENSORS || byte <= TEMPERATURE_MAX) &&
		 (op->type != SIGNAL_STATUS || byte <= SIGNAL_PRESENT))
		avdisp_decoded_value(reply, byte);
}

/* An answer that lacks the value, or has one that is not valid, counts as a refusal. */
static void take_answer(const struct avdisp_op *op, const u8 *data, size_t length,
			struct avdisp_decoded *reply)
{
	size_t field = has_selector(op) ? 0 : op->subtype;

	reply->status = AVDISP_REFUSED;
	if (field >= length)
		return;

	if (op->verb != AVDISP_GET) {
		/* The whole answer goes back in one frame. */
		if (reply->length <= AVDISP_FRAME_MAX)
			avdisp_decoded_continue(reply);
	} else if (op->type == SERIAL_NUMBER || op->type == MODEL_INFO || op->type == PLATFORM_INFO) {
		reply->status = AVDISP_DONE;
		avdisp_text_from_bytes(reply, data, length);
	} else if (op->type == PANEL_TIME) {
		if (length >= 2)
			avdisp_decoded_value(reply, data[0] << 8 | data[1]);
	} else {
		if (op->type == INPUT && data[0] == OLD_INPUT_MARK && length > 1)
			field = 1;
		take_byte(op, data[field], reply);
	}
}

static struct avdisp_decoded decode(const struct avdisp_unit *unit, const struct avdisp_op *op,
				    const u8 *bytes, size_t length)
{
	struct avdisp_decoded reply = { AVDISP_TOKEN_REPLY, bytes[AT_SIZE], AVDISP_GARBLED };
	size_t at = code_offset(unit), count = reply.length - at - 2;
	const u8 *data;

	if (reply.length < at + 2 || reply.length > REPLY_MAX)
		return (struct avdisp_decoded){ AVDISP_TOKEN_JUNK };
	if (reply.length > length)
		return (struct avdisp_decoded){ AVDISP_TOKEN_PARTIAL };
	if (xor(bytes, reply.length) || !bytes[AT_ID])
		return (struct avdisp_decoded){ AVDISP_TOKEN_JUNK };

	data = bytes + at + 1;
	if (bytes[AT_ID] != unit->id) {
		reply.token = AVDISP_TOKEN_FOREIGN;
	} else if (bytes[at] == REPORT) {
		if (count && (*data == NACK || *data == NOT_AVAILABLE))
			reply.status = AVDISP_REFUSED;
		else if (count && *data == ACK && !is_asking(op))
			reply.status = AVDISP_DONE;
	} else if (bytes[at] == GET_CODE(op->type) && op->is_raw) {
		reply.status = AVDISP_DONE;
		avdisp_text_as_hex(&reply, data, count);
	} else if (bytes[at] == GET_CODE(op->type) && is_asking(op)) {
		take_answer(op, data, count, &reply);
	}
	return reply;
}

static const struct avdisp_raw_syntax raw = { .examples = "'get 19' or 'set AC 0D 09 01 00'" };

static const struct avdisp_family philips = {
	.name = "Philips",
	.traits = SIGNAGE_TRAITS | AVDISP_CHECKED_REPLIES,
	.baud = SIGNAGE_BAUD,
	.tcp_port = 5000,
	.ids = { 1, 255 },
	/* The longest gap and timeout of other drivers. One model's manual wants a gap of 500 ms. */
	.gap = 100 * AVDISP_MSEC,
	.gap_max = SIGNAGE_GAP_MAX,
	.reply_ms = 2000,
	/* A display that is woken sooner may hang. */
	.restart_ms = 15000,
	.frame_formats = frame_formats,
	.raw = &raw,
	.encode = encode,
	.decode = decode,
};

static const struct avdisp_choice power[] = { { "off", 0x01 }, { "on", 0x02 }, { } };

static const struct avdisp_choice inputs[] = {
	{ "video", 0x01 }, { "component", 0x03 }, { "vga", 0x05 }, { "hdmi1", 0x0d },
	{ "hdmi2", 0x06 }, { "hdmi3", 0x0f }, { "hdmi4", 0x19 }, { "dvi", 0x0e },
	{ "displayport1", 0x0a }, { "displayport2", 0x07 }, { "ops", 0x0b }, { "usb1", 0x0c },
	{ "usb2", 0x08 }, { "browser", 0x10 }, { "smartcms", 0x11 }, { "storage", 0x13 },
	{ "media", 0x16 }, { "pdf", 0x17 }, { "app", 0x18 }, { }
};

static const struct avdisp_choice gammas[] = {
	{ "native", 0x01 }, { "s", 0x02 }, { "2.2", 0x03 }, { "2.4", 0x04 }, { "dicom", 0x05 }, { }
};

static const struct avdisp_choice color_temperatures[] = {
	{ "user", 0x00 }, { "native", 0x01 }, { "10000k", 0x03 }, { "9300k", 0x04 },
	{ "7500k", 0x05 }, { "6500k", 0x06 }, { "5000k", 0x09 }, { "4000k", 0x0a },
	{ "3000k", 0x0d }, { }
};

static const struct avdisp_choice picture_modes[] = {
	{ "high-bright", 0x00 }, { "srgb", 0x01 }, { "dynamic", 0x02 }, { "natural", 0x03 },
	{ "standard", 0x04 }, { "video", 0x05 }, { "static-signage", 0x06 }, { "text", 0x07 },
	{ "eco", 0x08 }, { "soft", 0x09 }, { "user1", 0x0a }, { }
};

static const struct avdisp_choice aspects[] = {
	{ "4:3", 0x00 }, { "custom", 0x01 }, { "native", 0x02 }, { "full", 0x03 }, { "21:9", 0x04 },
	{ "dynamic", 0x05 }, { "16:9", 0x06 }, { }
};

static const struct avdisp_choice remote_locks[] = {
	{ "off", 0x01 }, { "on", 0x02 }, { "except-power", 0x03 }, { "except-volume", 0x04 },
	{ "primary", 0x05 }, { "secondary", 0x06 }, { "except-power-volume", 0x07 }, { }
};

static const struct avdisp_choice key_locks[] = {
	{ "off", 0x01 }, { "on", 0x02 }, { "except-power", 0x03 }, { "except-volume", 0x04 },
	{ "except-power-volume", 0x07 }, { }
};

static const struct avdisp_choice mains_states[] = {
	{ "off", 0x00 }, { "on", 0x01 }, { "last", 0x02 }, { }
};

static const struct avdisp_choice standby_modes[] = {
	{ "off", 0x00 }, { "on", 0x01 }, { "wake-on-lan", 0x02 }, { "network", 0x03 }, { }
};

static const struct avdisp_choice power_save_modes[] = {
	{ "mode1", 0x04 }, { "mode2", 0x05 }, { "mode3", 0x06 }, { "mode4", 0x07 }, { }
};

/* The second of each is that of some platforms. */
static const struct avdisp_range volume_scales[] = { { 0, 100 }, { 0, 60 }, { } };
static const struct avdisp_range sharpness_scales[] = { { 0, 100 }, { 0, 10 }, { } };
static const struct avdisp_range tint_scales[] = { { 0, 100 }, { TINT_MIN, -TINT_MIN }, { } };

#define PICTURE_LEVEL(name, field, flags, ...) \
	SET_LEVEL(name, PICTURE, 0, 100, flags, .subtype = field, __VA_ARGS__)

static const struct avdisp_control controls[] = {
	CODED_SWITCH("power_state", TYPE(0x19, 0x18), power, AVDISP_EVERYDAY),
	BYTE_CHOICE("input", INPUT, inputs, AVDISP_EVERYDAY | MODE),
	SET_LEVEL("volume", VOLUMES, 0, 100, AVDISP_EVERYDAY | AVDISP_LOUD, .scales = volume_scales),
	SWITCH("mute", TYPE(0x46, 0x47), AVDISP_EVERYDAY),
	SWITCH("blank", TYPE(0x71, 0x72), AVDISP_EVERYDAY),
	SIGNAL(SIGNAL_STATUS),
	TEMPERATURE(SENSORS),
	LIGHT_HOURS(PANEL_TIME, .subtype = 0x02),
	BYTE_CHOICE("picture_mode", TYPE(0x65, 0x66), picture_modes, MODE),
	/* Assumed to be the backlight, since one manual ties it to the power drawn. */
	PICTURE_LEVEL("brightness", 0, AVDISP_EVERYDAY),
	PICTURE_LEVEL("color", 1, 0),
	PICTURE_LEVEL("contrast", 2, 0),
	PICTURE_LEVEL("sharpness", 3, 0, .scales = sharpness_scales),
	PICTURE_LEVEL("tint", TINT_FIELD, 0, .scales = tint_scales),
	PICTURE_LEVEL("picture_brightness", 5, 0),
	BYTE_CHOICE("gamma", PICTURE, gammas, 0, .subtype = 6),
	BYTE_CHOICE("color_temperature", TYPE(0x35, 0x34), color_temperatures, 0),
	BYTE_CHOICE("aspect", ASPECT, aspects, 0),
	SWITCH("av_mute", TYPE(0x7a, 0x7b), AVDISP_SIDE_EFFECTS),
	BYTE_CHOICE("remote_lock", TYPE(0x1d, 0x1c), remote_locks, 0),
	BYTE_CHOICE("key_lock", TYPE(0x1b, 0x1a), key_locks, 0),
	BYTE_CHOICE("direct_power_on", TYPE(0xa4, 0xa3), mains_states, 0),
	BYTE_CHOICE("standby_mode", TYPE(0xd1, 0xd0), standby_modes, 0),
	BYTE_CHOICE("power_save_mode", TYPE(0xd3, 0xd2), power_save_modes, 0),
	SWITCH("tile", TILING, AVDISP_MODE),
	SET_LEVEL("tile_layout", TILING, 1, 225, AVDISP_MODE, .subtype = 3),
	SET_LEVEL("tile_position", TILING, 1, 150, 0, .subtype = 2),
	CODED_SWITCH("tile_compensation", TILING, avdisp_off_on, 0, .subtype = 1),
	TEXT("product", MODEL_INFO),
	TEXT("software_version", MODEL_INFO, .subtype = 0x01),
	TEXT("serial_number", SERIAL_NUMBER),
	TEXT("sicp_version", PLATFORM_INFO),
	RESTART(TYPE(0, 0x57), avdisp_one_slot),
};

const struct avdisp_model avdisp_philips_sicp =
	MODEL("philips-sicp", "Philips SICP display", "philips,sicp-display", &philips, controls,
	      .is_generic = true);
