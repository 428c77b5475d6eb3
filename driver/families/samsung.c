// SPDX-License-Identifier: GPL-2.0-only
/*
 * Samsung signage displays, which speak MDC:
 *
 *	command	AA type ID length data... sum
 *	reply	AA FF   ID length 'A' type data... sum
 *	refusal	AA FF   ID 03     'N' type cause   sum
 *
 * The sum covers all but the AA, and a get is a command without data. Nothing is
 * escaped, so only the length tells where a frame ends. A refusal may mean "no
 * such feature" or "not now", and nobody knows what its cause says.
 *
 * Some models take contrast and black level under other types while a PC input
 * is shown, so those are tried after a refusal.
 */
#include <linux/string.h>

#include "signage.h"

#define START		0xaa
#define REPLY		0xff
#define ACK		'A'
#define NAK		'N'

enum { AT_START, AT_TYPE, AT_ID, AT_LENGTH, AT_DATA };
/* In a reply, the verdict and the type come before the data. */
enum { AT_VERDICT = AT_DATA, AT_ANSWERED_TYPE, AT_ANSWER };

#define OVERHEAD	(AT_DATA + 1)
/* Room for any text, and too little for noise to hide a reply behind a false length. */
#define ANSWER_MAX	AVDISP_DECODED_TEXT_MAX

enum {
	SERIAL_NUMBER = 0x0b, HEALTH_STATUS = 0x0d, SOFTWARE_VERSION = 0x0e, POWER_STATE = 0x11,
	CONTRAST = 0x24, BLACK_LEVEL = 0x25, PC_CONTRAST = 0x37, PC_BLACK_LEVEL = 0x38,
	NAME = 0x67, PANEL_TIME = 0x83, TILING = 0x89, MODEL_NAME = 0x8a,
};

/* The bytes of two answers. They are also the subtypes of the controls in them. */
enum { LAMP_BYTE, HEAT_BYTE, SENSOR_BYTE, SYNC_BYTE, TEMPERATURE_BYTE, FAN_BYTE };
enum { LAYOUT_BYTE, POSITION_BYTE, TILING_BYTES };

/* A subtype that keeps restart apart from power_state */
#define AS_RESTART	1

#define FAILED		0x01	/* in a byte of the health; 02 is "good" or "not fitted" */
#define NOT_VALID	0xff
/* How a temperature below zero is coded is not known. */
#define TEMPERATURE_MAX	125
#define PANEL_TIME_PER_HOUR	6

static u8 sum(const u8 *bytes, size_t length)
{
	u8 total = 0;

	while (length--)
		total += *bytes++;
	return total;
}

static bool has_pc_twin(const struct avdisp_op *op)
{
	return !op->is_raw && (op->type == CONTRAST || op->type == BLACK_LEVEL);
}

static u8 type_of(const struct avdisp_op *op)
{
	if (op->step && has_pc_twin(op))
		return op->type == CONTRAST ? PC_CONTRAST : PC_BLACK_LEVEL;
	return op->type;
}

/* Layout and position are written together, so a set of either begins with a get. */
static bool is_asking(const struct avdisp_op *op)
{
	return op->verb == AVDISP_GET || (op->type == TILING && !op->step && !op->is_raw);
}

static size_t put_tiling(const struct avdisp_op *op, const u8 *present, u8 *data)
{
	memcpy(data, present, TILING_BYTES);
	if (op->subtype == POSITION_BYTE) {
		data[POSITION_BYTE] = avdisp_level_byte(op);
		return TILING_BYTES;
	}

	/* A position outside the new wall would get the layout refused. */
	data[LAYOUT_BYTE] = op->value;
	if (!data[POSITION_BYTE] || data[POSITION_BYTE] > (op->value >> 4) * (op->value & 0x0f))
		data[POSITION_BYTE] = 1;
	return TILING_BYTES;
}

static size_t put_data(const struct avdisp_op *op, const u8 *previous, u8 *data)
{
	if (op->is_raw) {
		memcpy(data, op->data, op->length);
		return op->length;
	}
	if (is_asking(op))
		return 0;
	if (op->type == TILING)
		return put_tiling(op, previous + AT_ANSWER, data);
	*data = avdisp_level_byte(op);
	return 1;
}

static size_t encode(const struct avdisp_unit *unit, const struct avdisp_op *op,
		     const u8 *previous, u8 frame[AVDISP_FRAME_MAX])
{
	size_t length = put_data(op, previous, frame + AT_DATA);

	frame[AT_START] = START;
	frame[AT_TYPE] = type_of(op);
	frame[AT_ID] = unit->id;
	frame[AT_LENGTH] = length;
	frame[AT_DATA + length] = sum(frame + AT_TYPE, AT_DATA - AT_TYPE + length);
	return length + OVERHEAD;
}

static u32 faults_in(const u8 *data, size_t length)
{
	static const u32 fault_of_byte[] = {
		[LAMP_BYTE] = AVDISP_FAULT_OF(AVDISP_PART_LIGHT),
		[HEAT_BYTE] = AVDISP_FAULT_OF(AVDISP_PART_TEMPERATURE),
		[SENSOR_BYTE] = AVDISP_FAULT_OF(AVDISP_PART_OTHER),
		[FAN_BYTE] = AVDISP_FAULT_OF(AVDISP_PART_FAN),
	};
	u32 faults = 0;

	for (size_t i = 0; i < length && i < ARRAY_SIZE(fault_of_byte); i++)
		if (data[i] == FAILED)
			faults |= fault_of_byte[i];
	return faults;
}

static void take_health(u16 field, const u8 *data, size_t length, struct avdisp_decoded *reply)
{
	if (field == LAMP_BYTE)
		avdisp_decoded_value(reply, faults_in(data, length));
	/* With an internal source the sync byte is 02, which says nothing about a signal. */
	else if (field == SYNC_BYTE && data[field] <= FAILED)
		avdisp_decoded_value(reply, data[field] == FAILED ? SIGNAL_ABSENT : SIGNAL_PRESENT);
	else if (field == TEMPERATURE_BYTE && data[field] <= TEMPERATURE_MAX)
		avdisp_decoded_value(reply, data[field]);
}

static void take_panel_time(const u8 *data, size_t length, struct avdisp_decoded *reply)
{
	u32 count = 0;

	if (length > sizeof(count))
		return;
	for (size_t i = 0; i < length; i++)
		count = count << 8 | data[i];
	avdisp_decoded_value(reply, count / PANEL_TIME_PER_HOUR);
}

/* An answer that lacks the value, or has one that is not valid, counts as a refusal. */
static void take_answer(const struct avdisp_op *op, const u8 *data, size_t length,
			struct avdisp_decoded *reply)
{
	reply->status = AVDISP_REFUSED;
	if (op->subtype >= length)
		return;

	switch (op->type) {
	case HEALTH_STATUS:
		take_health(op->subtype, data, length, reply);
		break;
	case PANEL_TIME:
		take_panel_time(data, length, reply);
		break;
	case SERIAL_NUMBER:
	case SOFTWARE_VERSION:
	case NAME:
	case MODEL_NAME:
		reply->status = AVDISP_DONE;
		avdisp_text_from_bytes(reply, data, length);
		break;
	case TILING:
		if (op->verb == AVDISP_GET && data[op->subtype])
			avdisp_decoded_value(reply, data[op->subtype]);
		else if (op->verb != AVDISP_GET && length >= TILING_BYTES)
			avdisp_decoded_continue(reply);
		break;
	default:
		if (data[0] != NOT_VALID)
			avdisp_decoded_value(reply, data[0]);
	}
}

static bool is_from(const struct avdisp_unit *unit, u8 id)
{
	return unit->id_is_open ? id <= unit->family->ids.min + 1 : id == unit->id;
}

/* Says whether @bytes start with a whole reply. */
static enum avdisp_token find_reply(const u8 *bytes, size_t length, size_t *size)
{
	if (bytes[AT_START] != START || (length > AT_TYPE && bytes[AT_TYPE] != REPLY))
		return AVDISP_TOKEN_JUNK;
	if (length <= AT_LENGTH)
		return AVDISP_TOKEN_PARTIAL;

	*size = bytes[AT_LENGTH] + OVERHEAD;
	if (*size <= AT_ANSWER || *size > AT_ANSWER + ANSWER_MAX)
		return AVDISP_TOKEN_JUNK;
	if (length < *size)
		return AVDISP_TOKEN_PARTIAL;
	return sum(bytes + AT_TYPE, *size - 2) == bytes[*size - 1] ? AVDISP_TOKEN_REPLY :
								     AVDISP_TOKEN_JUNK;
}

static struct avdisp_decoded decode(const struct avdisp_unit *unit, const struct avdisp_op *op,
				    const u8 *bytes, size_t length)
{
	struct avdisp_decoded reply = { .status = AVDISP_GARBLED };
	size_t count;

	reply.token = find_reply(bytes, length, &reply.length);
	if (reply.token != AVDISP_TOKEN_REPLY)
		return reply;

	reply.id = bytes[AT_ID];
	if (!is_from(unit, bytes[AT_ID]))
		reply.token = AVDISP_TOKEN_FOREIGN;
	if (reply.token == AVDISP_TOKEN_FOREIGN || bytes[AT_ANSWERED_TYPE] != type_of(op))
		return reply;

	count = reply.length - AT_ANSWER - 1;
	if (bytes[AT_VERDICT] == NAK && has_pc_twin(op) && !op->step) {
		avdisp_decoded_continue(&reply);
	} else if (bytes[AT_VERDICT] == NAK) {
		reply.status = AVDISP_REFUSED;
	} else if (bytes[AT_VERDICT] == ACK) {
		reply.status = AVDISP_DONE;
		if (op->is_raw)
			avdisp_text_as_hex(&reply, bytes + AT_ANSWER, count);
		else if (is_asking(op))
			take_answer(op, bytes + AT_ANSWER, count, &reply);
	}
	return reply;
}

static const struct avdisp_raw_syntax raw = { .examples = "'get 0D' or 'set 12 1E'" };

static const struct avdisp_family samsung = {
	.name = "Samsung",
	.traits = SIGNAGE_TRAITS | AVDISP_CHECKED_REPLIES | AVDISP_TWO_FACTORY_IDS,
	.baud = SIGNAGE_BAUD,
	.tcp_port = 1515,
	.ids = { 0, 253 },
	/*
	 * Samsung names no gap. This one outlasts a repeat of an acknowledgement, which
	 * would look like the answer to the read-back.
	 */
	.gap = 10 * AVDISP_MSEC,
	.gap_max = SIGNAGE_GAP_MAX,
	.power_retry_ms = 2000,
	.menu_advice = "set MDC Connection to RS232C",
	.raw = &raw,
	.encode = encode,
	.decode = decode,
};

static const struct avdisp_choice restart[] = { { "1", 0x02 }, { } };
static const struct avdisp_choice inverted[] = { { "off", 0x01 }, { "on", 0x00 }, { } };
static const struct avdisp_choice standby_modes[] = { { "saving", 0x00 }, { "network", 0x01 }, { } };

static const struct avdisp_choice inputs[] = {
	{ "vga", 0x14 }, { "dvi", 0x18 }, { "hdmi1", 0x21 }, { "hdmi2", 0x23 }, { "hdmi3", 0x31 },
	{ "hdmi4", 0x33 }, { "displayport1", 0x25 }, { "displayport2", 0x26 },
	{ "displayport3", 0x27 }, { "video", 0x0c }, { "component", 0x08 }, { "hdbaset", 0x55 },
	{ "tv", 0x40 }, { "magicinfo", 0x20 }, { "media", 0x60 }, { "url-launcher", 0x63 },
	{ "browser", 0x65 }, { }
};

/* The same sockets with the other kind of signal. These cannot be set. */
static const struct avdisp_choice input_twins[] = {
	{ "hdmi1", 0x22 }, { "hdmi2", 0x24 }, { "hdmi3", 0x32 }, { "hdmi4", 0x34 }, { "dvi", 0x1f }, { }
};

static const struct avdisp_choice color_temperatures[] = {
	{ "cool2", 0x00 }, { "cool1", 0x01 }, { "normal", 0x02 }, { "warm1", 0x03 },
	{ "warm2", 0x04 }, { "off", 0x50 }, { }
};

static const struct avdisp_choice picture_modes[] = {
	{ "dynamic", 0x00 }, { "standard", 0x01 }, { "cinema", 0x02 }, { "user1", 0x03 },
	{ "natural", 0x04 }, { "calibration", 0x16 }, { "shop-video", 0x20 }, { "shop-text", 0x21 },
	{ "office-video", 0x22 }, { "office-text", 0x23 }, { "terminal-video", 0x24 },
	{ "terminal-text", 0x25 }, { "wall-video", 0x26 }, { "wall-text", 0x27 }, { "off", 0x50 }, { }
};

static const struct avdisp_choice aspects[] = {
	{ "16:9", 0x01 }, { "4:3", 0x0b }, { "zoom", 0x04 }, { "fit", 0x09 }, { "auto-wide", 0x00 },
	{ "21:9", 0x32 }, { "pc-16:9", 0x10 }, { "pc-4:3", 0x18 }, { "pc-original", 0x20 },
	{ "pc-21:9", 0x21 }, { }
};

/* Nobody knows which half of the byte counts the columns, so only square walls have names. */
static const struct avdisp_choice layouts[] = {
	{ "1x1", 0x11 }, { "2x2", 0x22 }, { "3x3", 0x33 }, { "4x4", 0x44 }, { "5x5", 0x55 },
	{ "6x6", 0x66 }, { "7x7", 0x77 }, { "8x8", 0x88 }, { "9x9", 0x99 }, { "10x10", 0xaa },
	{ "11x11", 0xbb }, { "12x12", 0xcc }, { "13x13", 0xdd }, { "14x14", 0xee },
	{ "15x15", 0xff }, { }
};

static const struct avdisp_control controls[] = {
	SWITCH("power_state", POWER_STATE, AVDISP_EVERYDAY),
	BYTE_CHOICE("input", 0x14, inputs, AVDISP_EVERYDAY | MODE, .also_reads = input_twins),
	SET_LEVEL("brightness", 0x58, 0, 100, AVDISP_EVERYDAY),
	SET_LEVEL("volume", 0x12, 0, 100, AVDISP_EVERYDAY),
	SWITCH("mute", 0x13, AVDISP_EVERYDAY),
	SWITCH("blank", 0xf9, AVDISP_EVERYDAY),
	/* These three stand together, so that polling takes them from one reply. */
	FAULT(HEALTH_STATUS, .subtype = LAMP_BYTE),
	SIGNAL(HEALTH_STATUS, .subtype = SYNC_BYTE),
	TEMPERATURE(HEALTH_STATUS, .subtype = TEMPERATURE_BYTE),
	LIGHT_HOURS(PANEL_TIME),
	BYTE_CHOICE("picture_mode", 0x71, picture_modes, MODE),
	SET_LEVEL("picture_brightness", BLACK_LEVEL, 0, 100, 0),
	SET_LEVEL("contrast", CONTRAST, 0, 100, 0),
	SET_LEVEL("sharpness", 0x26, 0, 100, 0),
	SET_LEVEL("color", 0x27, 0, 100, 0),
	BYTE_CHOICE("color_temperature", 0x3e, color_temperatures, 0),
	BYTE_CHOICE("aspect", 0x15, aspects, 0),
	CODED_SWITCH("remote_lock", 0x36, inverted, 0),
	SWITCH("key_lock", 0x5f, 0),
	SWITCH("all_keys_lock", 0x77, 0),
	SWITCH("osd_message", 0x70, 0),
	BYTE_CHOICE("standby_mode", 0xb5, standby_modes, 0),
	SWITCH("direct_power_on", 0x33, 0),
	SWITCH("tile", 0x84, AVDISP_MODE),
	BYTE_CHOICE("tile_layout", TILING, layouts, AVDISP_MODE, .subtype = LAYOUT_BYTE),
	SET_LEVEL("tile_position", TILING, 1, 225, 0, .subtype = POSITION_BYTE),
	CODED_SWITCH("tile_compensation", 0x5c, inverted, 0),
	TEXT("product", MODEL_NAME),
	TEXT("serial_number", SERIAL_NUMBER),
	TEXT("software_version", SOFTWARE_VERSION),
	TEXT("name", NAME),
	RESTART(POWER_STATE, restart, .subtype = AS_RESTART),
};

const struct avdisp_model avdisp_samsung_mdc =
	MODEL("samsung-mdc", "Samsung MDC display", "samsung,mdc-display", &samsung, controls,
	      .is_generic = true);
