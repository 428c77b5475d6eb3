// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sharp/NEC large-format displays. A frame is:
 *
 *	01 '0' to from kind length 02 message... 03 check 0D
 *
 * The length, in two digits, and the message are hexadecimal text. The check is
 * the XOR of all from the '0' to the 03, and may be any byte, so only the length
 * tells where a frame ends. A reply's kind is the letter after its command's.
 *
 *	kind	message			reply
 *	C get	type			result, type, 00, maximum, value
 *	E set	type, value		the same, but the value is only an echo
 *	A	a command of its own	its own, or BE
 *
 * BE may answer anything: a bad frame, an unknown one, or any while the display is
 * busy. For power it is taken as busy. For the rest it is "not understood", so that
 * a check of power tells which it was.
 */
#include <linux/ctype.h>
#include <linux/string.h>

#include "signage.h"

#define SOH		0x01
#define STX		0x02
#define ETX		0x03
#define CONTROLLER	'0'
#define ADDRESS(id)	('A' - 1 + (id))

enum { AT_START, AT_RESERVED, AT_TO, AT_FROM, AT_KIND, AT_LENGTH, AT_STX = 7, AT_MESSAGE };
enum { COMMAND_KIND = 'A', GET_KIND = 'C', SET_KIND = 'E' };
/* The digits of a reply to a get or a set */
enum { AT_TYPE = 2, AT_MAXIMUM = 8, AT_VALUE = 12, PARAMETER_DIGITS = 16 };

/* After the message: 03, the check and 0D */
#define TRAILER		3
#define MESSAGE_MAX	100
#define NO_VALUE	0xffff

/* Subtypes. The last two are both commands, and share the diagnosis. */
enum { AS_PARAMETER, AS_COMMAND, AS_SIGNAL };

/* The types of commands, which are how their messages begin */
enum {
	SAVE = 0x0c, DIAGNOSIS = 0xb1, POWER_STATE = 0x01d6, SERIAL_NUMBER = 0xc216,
	MODEL_NAME = 0xc217, FIRMWARE = 0xca02,
};

/* Parameters. Each sensor is chosen by a set of the type before it. */
enum { PANEL_TIME = 0x00ff, TEMPERATURE_SENSOR = 0x0279, FAN_SENSOR = 0x027b };

#define NO_SIGNAL	0xb0
#define LOG_NEARLY_FULL	0xd0

/* Some generations have a lock under another type, which is tried after a refusal. */
static const struct other_lock {
	u16 type, codes[2];
	u16 other_type, other_codes[2];
} other_locks[] = {
	{ 0x00fb, { 0, 1 }, 0x116a, { 1, 2 } },
	{ 0x10d4, { 1, 2 }, 0x023f, { 1, 4 } },
};

/* One frame of kind C or E */
struct parameter {
	bool is_set;
	u16 type;
	u16 value;
};

static u8 check_byte(const u8 *frame, size_t message_length)
{
	u8 check = 0;

	for (size_t i = AT_RESERVED; i <= AT_MESSAGE + message_length; i++)
		check ^= frame[i];
	return check;
}

static const struct other_lock *other_lock_of(const struct avdisp_op *op)
{
	for (size_t i = 0; i < ARRAY_SIZE(other_locks) && !op->is_raw; i++)
		if (other_locks[i].type == op->type)
			return &other_locks[i];
	return NULL;
}

static bool chooses_sensor(const struct avdisp_op *op)
{
	return (op->type == TEMPERATURE_SENSOR || op->type == FAN_SENSOR) && !op->step && !op->is_raw;
}

static struct parameter parameter_of(const struct avdisp_op *op)
{
	struct parameter parameter = { op->verb != AVDISP_GET, op->type, op->value };
	const struct other_lock *lock = other_lock_of(op);

	if (chooses_sensor(op))
		return (struct parameter){ true, op->type - 1, 1 };
	if (lock && op->step) {
		parameter.type = lock->other_type;
		parameter.value = lock->other_codes[op->value == lock->codes[1]];
	}
	for (size_t i = 0; i < op->length; i++)
		parameter.value = parameter.value << 8 | op->data[i];
	return parameter;
}

static int put_command(const struct avdisp_op *op, char *message, size_t size)
{
	int length = 0;

	for (size_t i = 0; i < op->length; i++)
		length += scnprintf(message + length, size - length, "%02X", op->data[i]);
	if (op->is_raw)
		return length;

	if (op->type == POWER_STATE && op->verb == AVDISP_SET)
		return scnprintf(message, size, "C203D6%04X", op->value);
	if (op->type == FIRMWARE)
		return scnprintf(message, size, "%04X00", op->type);
	return scnprintf(message, size, "%0*X", op->type > 0xff ? 4 : 2, op->type);
}

static size_t encode(const struct avdisp_unit *unit, const struct avdisp_op *op,
		     const u8 *previous, u8 frame[AVDISP_FRAME_MAX])
{
	const size_t size = AVDISP_FRAME_MAX - AT_MESSAGE - TRAILER;
	struct parameter parameter = parameter_of(op);
	char *message = (char *)frame + AT_MESSAGE;
	int length;

	if (op->subtype != AS_PARAMETER) {
		frame[AT_KIND] = COMMAND_KIND;
		length = put_command(op, message, size);
	} else if (parameter.is_set) {
		frame[AT_KIND] = SET_KIND;
		length = scnprintf(message, size, "%04X%04X", parameter.type, parameter.value);
	} else {
		frame[AT_KIND] = GET_KIND;
		length = scnprintf(message, size, "%04X", parameter.type);
	}

	frame[AT_START] = SOH;
	frame[AT_RESERVED] = '0';
	frame[AT_TO] = ADDRESS(unit->id);
	frame[AT_FROM] = CONTROLLER;
	/* The length counts the 02 and the 03. */
	scnprintf((char *)frame + AT_LENGTH, sizeof("00"), "%02X", length + 2);
	frame[AT_STX] = STX;
	frame[AT_MESSAGE + length] = ETX;
	frame[AT_MESSAGE + length + 1] = check_byte(frame, length);
	frame[AT_MESSAGE + length + 2] = '\r';
	return AT_MESSAGE + length + TRAILER;
}

/* The digits of a reply */
struct message {
	const u8 *digits;
	size_t length;
};

/* The number in @count digits from @offset on, or -EINVAL. */
static int field(struct message message, size_t offset, size_t count)
{
	return offset + count > message.length ? -EINVAL :
						 avdisp_hex_get(message.digits + offset, count);
}

static void take_value(const struct avdisp_op *op, int value, struct avdisp_decoded *reply)
{
	const struct other_lock *lock = op->step ? other_lock_of(op) : NULL;

	reply->status = AVDISP_REFUSED;
	if (op->type == TEMPERATURE_SENSOR)
		avdisp_decoded_value(reply, (u16)((s16)value / 2));
	else if (value == NO_VALUE)
		return;
	else if (op->type == PANEL_TIME)
		avdisp_decoded_value(reply, value / 2);
	else if (!lock)
		avdisp_decoded_value(reply, value);
	else if (value == lock->other_codes[0] || value == lock->other_codes[1])
		avdisp_decoded_value(reply, lock->codes[value == lock->other_codes[1]]);
}

static void take_parameter(const struct avdisp_op *op, u8 kind, struct message message,
			   struct avdisp_decoded *reply)
{
	int result = field(message, 0, 2), maximum = field(message, AT_MAXIMUM, 4);
	struct parameter parameter = parameter_of(op);
	int value = field(message, AT_VALUE, 4);

	if (kind != (parameter.is_set ? SET_KIND : GET_KIND) + 1 || result < 0)
		return;

	/* The rest of a refusal means nothing. */
	if (result && other_lock_of(op) && !op->step) {
		avdisp_decoded_continue(reply);
		return;
	}
	if (!result && field(message, AT_TYPE, 4) != parameter.type)
		return;

	reply->status = AVDISP_REFUSED;
	if (result)
		return;

	/* The maximum of a sensor's selector is the number of sensors. */
	if (chooses_sensor(op) && maximum) {
		avdisp_decoded_continue(reply);
	} else if (op->verb != AVDISP_GET) {
		reply->status = AVDISP_DONE;
	} else if (op->is_raw && value >= 0 && maximum >= 0) {
		reply->status = AVDISP_DONE;
		scnprintf(reply->text, sizeof(reply->text), "%04X %04X", value, maximum);
	} else if (!parameter.is_set && value >= 0) {
		take_value(op, value, reply);
		reply->maximum = max(maximum, 0);
	}
}

static u32 fault_of(int code)
{
	switch (code) {
	case 0x00:
	case NO_SIGNAL:
	case LOG_NEARLY_FULL:
		return 0;
	case 0x80 ... 0x83:
		return AVDISP_FAULT_OF(AVDISP_PART_FAN);
	case 0x90 ... 0x91:
		return AVDISP_FAULT_OF(AVDISP_PART_LIGHT);
	case 0xa0:
		return AVDISP_FAULT_OF(AVDISP_PART_TEMPERATURE);
	case 0xa1 ... 0xa2:
		return AVDISP_WARNING_OF(AVDISP_PART_TEMPERATURE);
	default:
		return AVDISP_FAULT_OF(AVDISP_PART_OTHER);
	}
}

static void take_diagnosis(u16 subtype, struct message message, struct avdisp_decoded *reply)
{
	u32 faults = 0, signal = SIGNAL_PRESENT;

	for (size_t at = 2; at < message.length; at += 2) {
		int code = field(message, at, 2);

		if (code >= 0)
			faults |= fault_of(code);
		if (code == NO_SIGNAL)
			signal = SIGNAL_ABSENT;
	}
	avdisp_decoded_value(reply, subtype == AS_SIGNAL ? signal : faults);
}

/* A result of 00 is success. Any other means "no such feature" or "not now". */
static void take_result(int result, struct avdisp_decoded *reply)
{
	if (result >= 0)
		reply->status = result ? AVDISP_REFUSED : AVDISP_DONE;
}

static void take_power(const struct avdisp_op *op, struct message message,
		       struct avdisp_decoded *reply)
{
	int state = field(message, AT_VALUE, 4);

	if (op->verb == AVDISP_SET && field(message, 2, 6) == 0xc203d6) {
		take_result(field(message, 0, 2), reply);
	} else if (op->verb == AVDISP_GET && field(message, 0, 2) == 0x02) {
		take_result(field(message, 2, 2), reply);
		if (reply->status == AVDISP_DONE && (field(message, 4, 2) != 0xd6 || state < 0))
			reply->status = AVDISP_GARBLED;
		reply->value = max(state, 0);
	}
}

/* A reply of kind B repeats enough of its command to be told from the others. */
static void take_command(const struct avdisp_op *op, struct message message,
			 struct avdisp_decoded *reply)
{
	int start = field(message, 0, 4);

	switch (op->type) {
	case POWER_STATE:
		take_power(op, message, reply);
		break;
	case DIAGNOSIS:
		if (start >> 8 == 0xa1)
			take_diagnosis(op->subtype, message, reply);
		break;
	case SERIAL_NUMBER:
	case MODEL_NAME:
		if (start == op->type + 0x100)
			take_result(!avdisp_text_from_hex(reply, message.digits + 4, message.length - 4),
				    reply);
		break;
	case FIRMWARE:
		/* One manual prints CB01 where it says CB02. */
		if (start == 0xcb01 || start == 0xcb02)
			take_result(field(message, 4, 2), reply);
		if (reply->status == AVDISP_DONE && message.length > 8)
			avdisp_text_from_bytes(reply, message.digits + 8, message.length - 8);
		break;
	case SAVE:
		if (field(message, 2, 2) == SAVE)
			take_result(field(message, 0, 2), reply);
		break;
	}
}

/* Says whether @bytes start with a whole reply. */
static enum avdisp_token find_reply(const u8 *bytes, size_t length, struct message *message)
{
	static const u8 start[] = { SOH, '0', CONTROLLER };
	int counted;

	if (memcmp(bytes, start, min(length, sizeof(start))) != 0)
		return AVDISP_TOKEN_JUNK;
	if (length <= AT_STX)
		return AVDISP_TOKEN_PARTIAL;

	counted = avdisp_hex_get(bytes + AT_LENGTH, 2);
	if (counted < 2 || counted > MESSAGE_MAX || bytes[AT_STX] != STX)
		return AVDISP_TOKEN_JUNK;
	*message = (struct message){ bytes + AT_MESSAGE, counted - 2 };
	if (length < AT_MESSAGE + message->length + TRAILER)
		return AVDISP_TOKEN_PARTIAL;

	return message->digits[message->length] == ETX &&
	       message->digits[message->length + 1] == check_byte(bytes, message->length) ?
	       AVDISP_TOKEN_REPLY : AVDISP_TOKEN_JUNK;
}

static struct avdisp_decoded decode(const struct avdisp_unit *unit, const struct avdisp_op *op,
				    const u8 *bytes, size_t length)
{
	struct avdisp_decoded reply = { .status = AVDISP_GARBLED };
	bool is_command = op->subtype != AS_PARAMETER;
	struct message message = { };

	reply.token = find_reply(bytes, length, &message);
	if (reply.token != AVDISP_TOKEN_REPLY)
		return reply;

	reply.length = AT_MESSAGE + message.length + TRAILER;
	if (bytes[AT_FROM] != ADDRESS(unit->id)) {
		reply.token = AVDISP_TOKEN_FOREIGN;
	} else if (bytes[AT_KIND] != COMMAND_KIND + 1) {
		if (!is_command)
			take_parameter(op, bytes[AT_KIND], message, &reply);
	} else if (message.length == 2 && field(message, 0, 2) == 0xbe) {
		reply.status = is_command && op->type == POWER_STATE ? AVDISP_BUSY : AVDISP_NAK;
	} else if (is_command && op->is_raw) {
		reply.status = AVDISP_DONE;
		avdisp_text_from_bytes(&reply, message.digits, message.length);
	} else if (is_command) {
		take_command(op, message, &reply);
	}
	return reply;
}

static int parse_raw_type(const char *word, struct avdisp_op *op)
{
	int type = strlen(word) <= 4 ? avdisp_hex_get((const u8 *)word, strlen(word)) : -EINVAL;

	if (!strcmp(word, "a"))
		op->subtype = AS_COMMAND;
	else
		op->type = type;
	return min(type, 0);
}

static size_t raw_data_max(const struct avdisp_op *op)
{
	if (op->subtype == AS_COMMAND)
		return AVDISP_DATA_MAX;
	return op->verb == AVDISP_GET ? 0 : sizeof(op->value);
}

static const struct avdisp_raw_syntax raw = {
	.parse_type = parse_raw_type,
	.data_max = raw_data_max,
	.examples = "'get 0010', 'set 0010 0064', or for a command of type A 'get A C217'",
};

static const struct avdisp_family nec = {
	.name = "NEC",
	.traits = SIGNAGE_TRAITS | AVDISP_CHECKED_REPLIES | AVDISP_REPORTS_RANGES,
	.baud = SIGNAGE_BAUD,
	.tcp_port = 7142,
	.ids = { 1, 100 },
	/* One generation's manual wants more than 600 ms. The other two are NEC's own software's. */
	.gap = 610 * AVDISP_MSEC,
	.reply_ms = 7000,
	.busy_pause_ms = 1000,
	.menu_advice = "set the external control port to RS-232C",
	.raw = &raw,
	.encode = encode,
	.decode = decode,
};

static const struct avdisp_choice power[] = { { "off", 4 }, { "on", 1 }, { } };
static const struct avdisp_choice power_saving[] = { { "off", 2 }, { "off", 3 }, { } };
static const struct avdisp_choice mute[] = { { "off", 2 }, { "on", 1 }, { } };
static const struct avdisp_choice unmuted[] = { { "off", 0 }, { } };
static const struct avdisp_choice one_two[] = { { "off", 1 }, { "on", 2 }, { } };
static const struct avdisp_choice untiled[] = { { "off", 3 }, { } };
static const struct avdisp_choice standby_modes[] = { { "saving", 1 }, { "normal", 2 }, { } };
static const struct avdisp_choice fan_states[] = { { "off", 0 }, { "on", 1 }, { "error", 2 }, { } };

static const struct avdisp_choice inputs[] = {
	{ "vga", 0x01 }, { "dvi", 0x03 }, { "video", 0x05 }, { "component", 0x0c }, { "ops", 0x0d },
	{ "displayport1", 0x0f }, { "displayport2", 0x10 }, { "displayport3", 0x80 },
	{ "hdmi1", 0x11 }, { "hdmi2", 0x12 }, { "hdmi3", 0x82 }, { "hdmi4", 0x83 },
	{ "media", 0x87 }, { "compute-module", 0x88 }, { }
};

static const struct avdisp_choice e_series_inputs[] = { { "hdmi3", 0x13 }, { } };

static const struct avdisp_choice picture_modes[] = {
	{ "srgb", 0x01 }, { "high-bright", 0x03 }, { "standard", 0x04 }, { "cinema", 0x05 },
	{ "user1", 0x08 }, { "user2", 0x09 }, { "retail", 0x1c }, { "conferencing", 0x1d },
	{ "transport", 0x1e }, { "native", 0x1f }, { }
};

static const struct avdisp_choice aspects[] = {
	{ "normal", 0x01 }, { "full", 0x02 }, { "wide", 0x03 }, { "zoom", 0x04 },
	{ "dynamic", 0x06 }, { "native", 0x07 }, { "auto", 0x0b }, { }
};

static const struct avdisp_choice input_detections[] = {
	{ "first", 0 }, { "last", 1 }, { "off", 2 }, { "video", 3 }, { "custom", 4 }, { }
};

/* Each get gives the level's maximum. These stand in until the first. */
static const struct avdisp_range up_to_100[] = { { 0, 100 }, { } };
static const struct avdisp_range sharpness[] = { { 0, 10 }, { 0, 24 }, { } };
static const struct avdisp_range kelvin_steps[] = { { 0, 74 }, { } };
static const struct avdisp_range seconds[] = { { 0, 50 }, { } };
static const struct avdisp_range tiles[] = { { 1, 10 }, { } };
static const struct avdisp_range positions[] = { { 1, 100 }, { } };

#define PERCENT(name, type, flags)	SET_LEVEL(name, type, 0, 100, flags, .scales = up_to_100)

static const struct avdisp_control controls[] = {
	CODED_SWITCH("power_state", POWER_STATE, power, AVDISP_EVERYDAY, .subtype = AS_COMMAND,
		     .also_reads = power_saving, .busy_ms = 15000),
	CONTROL("input", CHOICE, 0x0060, GET_SET | AVDISP_EVERYDAY | MODE, .choices = inputs,
		.also_reads = e_series_inputs, .busy_ms = 10000),
	PERCENT("brightness", 0x0010, AVDISP_EVERYDAY),
	PERCENT("volume", 0x0062, AVDISP_EVERYDAY),
	CODED_SWITCH("mute", 0x008d, mute, AVDISP_EVERYDAY, .also_reads = unmuted),
	CODED_SWITCH("blank", 0x10b6, mute, AVDISP_EVERYDAY),
	/* These two stand together, so that polling takes them from one reply. */
	FAULT(DIAGNOSIS, .subtype = AS_COMMAND),
	SIGNAL(DIAGNOSIS, .subtype = AS_SIGNAL),
	TEMPERATURE(TEMPERATURE_SENSOR),
	LIGHT_HOURS(PANEL_TIME),
	CHOICE("picture_mode", 0x021a, picture_modes, MODE),
	PERCENT("picture_brightness", 0x0092, 0),
	PERCENT("contrast", 0x0012, 0),
	SET_LEVEL("sharpness", 0x008c, 0, 10, 0, .scales = sharpness),
	SET_LEVEL("color_temperature", 0x0054, 0, 74, 0, .scales = kelvin_steps),
	CHOICE("aspect", 0x0270, aspects, 0),
	SWITCH("key_lock", 0x00fb, 0),
	CODED_SWITCH("remote_lock", 0x10d4, one_two, 0),
	CODED_SWITCH("lan_power", 0x10d3, one_two, 0),
	CHOICE("standby_mode", 0x11ee, standby_modes, 0),
	CHOICE("input_detect", 0x0240, input_detections, 0),
	SET_LEVEL("power_on_delay", 0x02d8, 0, 50, 0, .scales = seconds),
	CONTROL("fan_state", CHOICE, FAN_SENSOR, AVDISP_CAN_GET, .choices = fan_states),
	SET_LEVEL("tile_columns", 0x02d0, 1, 10, AVDISP_MODE, .scales = tiles),
	SET_LEVEL("tile_rows", 0x02d1, 1, 10, AVDISP_MODE, .scales = tiles),
	SET_LEVEL("tile_position", 0x02d2, 1, 100, 0, .scales = positions),
	CODED_SWITCH("tile_compensation", 0x02d5, one_two, 0),
	CODED_SWITCH("tile", 0x02d3, one_two, 0, .also_reads = untiled),
	TEXT("product", MODEL_NAME, .subtype = AS_COMMAND),
	TEXT("serial_number", SERIAL_NUMBER, .subtype = AS_COMMAND),
	TEXT("software_version", FIRMWARE, .subtype = AS_COMMAND),
	CONTROL("save", ACTION, SAVE, AVDISP_SAVES | AVDISP_KEEPS_LEVELS, .subtype = AS_COMMAND,
		.choices = avdisp_one_slot),
};

const struct avdisp_model avdisp_nec_display =
	MODEL("nec-display", "NEC large-format display", "nec,large-format-display", &nec, controls,
	      .is_generic = true);
