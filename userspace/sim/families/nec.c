// SPDX-License-Identifier: GPL-2.0-only
/*
 * NEC's packets. The length counts from 02 to 03, and the check is the XOR of
 * all from '0' to 03. The length and the message are text in upper-case hex:
 *
 *   01  '0'  to  from  type  length (2)  02  message...  03  check  0D
 *
 * Type C gets a parameter, E sets one and A is a command. A reply has the next
 * letter, except that the null reply "BE" is always of type B.
 */
#include <stdio.h>
#include <string.h>

#include "signage.h"

#define SOH		0x01
#define STX		0x02
#define ETX		0x03
#define TO_AT		2
#define TYPE_AT		4
#define LENGTH_AT	5
#define STX_AT		7
#define MESSAGE_AT	8
#define TRAILER_LEN	2
#define WORD_DIGITS	4
#define HEX_TEXT_MAX	100

#define CONTROLLER	'0'
#define ID_BASE		0x40
#define GROUP_BASE	0x30
#define TO_ALL		'*'

#define TYPE_COMMAND	'A'
#define TYPE_GET	'C'
#define TYPE_SET	'E'

#define SHARPNESS	0x008c
#define SHARPNESS_TWIN	0x0087
#define TOTAL_HOURS	0x00fa
#define KEY_LOCK	0x00fb
#define HOURS		0x00ff
#define REMOTE_LOCK_TWIN 0x023f
#define SELECT_SENSOR	0x0278
#define SELECT_FAN	0x027a
#define CONTROL_PORT	0x103e
#define REPLY_TO_ALL	0x1085
#define REMOTE_LOCK	0x10d4
#define KEY_LOCK_TWIN	0x116a

#define POWER_SET	"C203D6"
#define POWER_OFF	4
#define POWER_SAVE	2
#define OLD_HDMI	0x04
#define REMOTE_LOCKED	4	/* in REMOTE_LOCK_TWIN */
#define NO_VALUE	(-1)

/* Commands are numbered after the parameters, by their place in this list. */
#define COMMANDS	"01D6 " POWER_SET " B1 C217 C216 CA0200 0C 07"
enum { GET_POWER = 0x10000, SET_POWER, DIAGNOSE, MODEL, SERIAL, FIRMWARE, SAVE, TIMING };

enum { LOCKS_BOTH, LOCKS_USUAL, LOCKS_TWINS, LOCKS_NONE };

static const struct sim_option options[] = {
	{ "nec_group", .max = 10 },
	{ "nec_broadcast_source", "id all" },
	{ "nec_standby_reading", "off power_save suspend" },
	{ "nec_standby_refusal", "result null" },
	{ "nec_beyond_maximum", "refuse clamp" },
	{ "nec_locks", "both usual twins none" },
	{ "nec_firmware_reply", "CB02 CB01" },
	{ "nec_half_degree", "off on" },
	{ "nec_unsaved", "kept lost" },
	{ "nec_hours_overflow", "wrap stop" },
	{ }
};

struct message {
	int type;
	int command;	/* a parameter's code, or one of the commands; NO_VALUE if malformed */
	int value;
};

/* NO_VALUE unless all are upper-case hex digits. */
static int parse_hex(const uint8_t *text, int digits)
{
	static const char hex[] = "0123456789ABCDEF";
	int number = 0;

	for (; digits; digits--, text++) {
		const char *digit = memchr(hex, *text, strlen(hex));

		if (!digit)
			return NO_VALUE;
		number = number * 16 + (int)(digit - hex);
	}
	return number;
}

static uint8_t check_of(const uint8_t *packet, size_t len)
{
	uint8_t check = 0;

	for (size_t i = 1; i < len; i++)
		check ^= packet[i];
	return check;
}

static enum sim_shape scan(const uint8_t *bytes, size_t len)
{
	int length;
	size_t end;

	if (*bytes != SOH || (len > 1 && bytes[1] != '0'))
		return SIM_NO_FRAME;
	if (len <= STX_AT)
		return SIM_PARTIAL;
	length = parse_hex(bytes + LENGTH_AT, 2);
	end = STX_AT + length;
	if (length < 2 || bytes[STX_AT] != STX || len > end + TRAILER_LEN)
		return SIM_NO_FRAME;
	if (len < end + TRAILER_LEN)
		return SIM_PARTIAL;
	if (bytes[end - 1] != ETX || bytes[end + 1] != '\r')
		return SIM_NO_FRAME;
	return bytes[end] == check_of(bytes, end) ? SIM_WHOLE : SIM_DAMAGED;
}

static enum sim_audience audience(const struct sim_display *display,
				  const struct sim_request *request)
{
	int to = request->bytes[TO_AT], group = sim_option(display, "nec_group");

	if (to == ID_BASE + display->state.settings.id)
		return SIM_FOR_IT;
	return to == TO_ALL || (group && to == GROUP_BASE + group) ? SIM_FOR_ALL : SIM_FOR_ANOTHER;
}

static struct message parse(const uint8_t *packet)
{
	struct message message = { packet[TYPE_AT], NO_VALUE };
	int len = parse_hex(packet + LENGTH_AT, 2) - 2, index;
	const uint8_t *text = packet + MESSAGE_AT;
	char word[SIM_REQUEST_MAX];

	if (message.type == TYPE_SET || !strncmp((const char *)text, POWER_SET, strlen(POWER_SET))) {
		len -= WORD_DIGITS;
		message.value = len > 0 ? parse_hex(text + len, WORD_DIGITS) : NO_VALUE;
	}
	if (message.value == NO_VALUE)
		return message;

	if (message.type == TYPE_COMMAND) {
		snprintf(word, sizeof(word), "%.*s", len, (const char *)text);
		index = sim_list_index(COMMANDS, word);
		message.command = index < 0 ? NO_VALUE : GET_POWER + index;
	} else if ((message.type == TYPE_GET || message.type == TYPE_SET) && len == WORD_DIGITS) {
		message.command = parse_hex(text, WORD_DIGITS);
	}
	return message;
}

static int command_of(const struct sim_row *row)
{
	return parse(row->frame.bytes).command;
}

static int code_of(const struct sim_row *row)
{
	return parse(row->frame.bytes).value;
}

/* Turns a parameter or a value that has another name into the table's. */
static struct message as_in_table(const struct sim_display *display, struct message message)
{
	if (message.command == SHARPNESS_TWIN) {
		message.command = SHARPNESS;
	} else if (message.command == TOTAL_HOURS) {
		message.command = HOURS;
	} else if (message.command == KEY_LOCK_TWIN) {
		message.command = KEY_LOCK;
		message.value--;
	} else if (message.command == REMOTE_LOCK_TWIN) {
		message.command = REMOTE_LOCK;
		if (message.value == REMOTE_LOCKED)
			message.value = sim_code_of(display, "remote_lock", "on");
		else if (message.value != 1)
			message.value = NO_VALUE;
	}
	return message;
}

static void decode_set(struct sim_exchange *exchange, const struct message *message)
{
	const struct sim_display *display = exchange->display;

	if (!sim_decode_set(exchange, message->command, message->value))
		return;
	if (sim_concerns(exchange, "input") && message->value == OLD_HDMI)
		sim_decode_set(exchange, message->command, sim_code_of(display, "input", "hdmi1"));
	else if (sim_concerns(exchange, "mute") && !message->value)
		sim_decode_set(exchange, message->command, sim_code_of(display, "mute", "off"));
}

static void decode(struct sim_exchange *exchange)
{
	struct message message = as_in_table(exchange->display, parse(exchange->request->bytes));
	enum sim_operation operation = message.type == TYPE_SET ? SIM_OP_SET : SIM_OP_GET;

	/* Choosing a sensor or a fan counts as a part of the get that follows. */
	if (message.command == SELECT_SENSOR)
		sim_decode_as(exchange, "sensor_index", "temperature", SIM_OP_GET);
	else if (message.command == SELECT_FAN)
		sim_decode_as(exchange, "fan_index", "fan_state", SIM_OP_GET);
	else if (message.command == CONTROL_PORT)
		sim_decode_as(exchange, "control_port", "product", operation);
	else if (message.command == REPLY_TO_ALL)
		sim_decode_as(exchange, "broadcast_replies", "product", operation);
	else if (message.command == TIMING)
		sim_decode_as(exchange, "timing", "signal", SIM_OP_GET);
	else if (operation == SIM_OP_SET || message.command == SET_POWER || message.command == SAVE)
		decode_set(exchange, &message);
	else
		sim_decode_get(exchange, message.command);
}

/* The level that holds the chosen sensor or fan, if the exchange is about one. */
static struct sim_level *index_level(const struct sim_exchange *exchange)
{
	const char *name = sim_concerns(exchange, "temperature") ? "sensor_index" : "fan_index";

	if (!sim_concerns(exchange, "temperature fan_state"))
		return NULL;
	return sim_level(exchange->display, sim_named(exchange->display, name));
}

static bool lacks_lock(const struct sim_display *display, int command)
{
	bool twin = command == KEY_LOCK_TWIN || command == REMOTE_LOCK_TWIN;
	int locks;

	if (!twin && command != KEY_LOCK && command != REMOTE_LOCK)
		return false;
	locks = sim_option(display, "nec_locks");
	return locks != LOCKS_BOTH && locks != (twin ? LOCKS_TWINS : LOCKS_USUAL);
}

static int reading_of(const struct sim_exchange *exchange, int command)
{
	const struct sim_display *display = exchange->display;
	const char *control = exchange->frame.control;
	int value = sim_value(display, control);

	if (sim_concerns(exchange, "temperature")) {
		int half = sim_option(display, "nec_half_degree");

		return sim_report_as(display, control, 2 * value + (value < 0 ? -half : half));
	}
	if (sim_concerns(exchange, "light_hours")) {
		if (2 * value > UINT16_MAX && sim_option(display, "nec_hours_overflow"))
			return sim_report_as(display, control, UINT16_MAX);
		return sim_report_as(display, control, 2 * value);
	}
	if (command == KEY_LOCK_TWIN)
		return sim_report_as(display, control, value + 1);
	if (command == REMOTE_LOCK_TWIN && sim_is(display, control, "on"))
		return sim_report_as(display, control, REMOTE_LOCKED);

	value = sim_report(display, control);
	if (command == GET_POWER && value == POWER_OFF && sim_option(display, "nec_standby_reading"))
		return POWER_SAVE - 1 + sim_option(display, "nec_standby_reading");
	return value;
}

static enum sim_outcome set(struct sim_exchange *exchange)
{
	struct sim_display *display = exchange->display;
	struct sim_shadow *shadow = &display->state.shadow[exchange->control];
	const struct sim_level *level = sim_level(display, exchange->control);

	if (sim_control(display, exchange->control)->kind != SIM_LEVEL)
		return sim_signage_obey(exchange);
	if (exchange->frame.value > level->max && sim_option(display, "nec_beyond_maximum"))
		exchange->frame.value = level->max;
	if (!shadow->unsaved && sim_option(display, "nec_unsaved")) {
		shadow->unsaved = true;
		shadow->saved = level->value;
	}
	return sim_signage_obey(exchange);
}

static enum sim_outcome choose_index(struct sim_exchange *exchange, const struct message *message)
{
	struct sim_level *index = index_level(exchange);

	if (message->type == TYPE_SET) {
		if (message->value < 1 || message->value > index->max)
			return SIM_REFUSED;
		index->value = message->value;
	}
	exchange->reading = index->value;
	return SIM_DONE;
}

/* The two parameters that are settings here. Their values are assumed to be 1 and 2. */
static enum sim_outcome configure(struct sim_exchange *exchange, const struct message *message)
{
	struct sim_settings *settings = &exchange->display->state.settings;
	bool port = message->command == CONTROL_PORT;

	if (message->type == TYPE_GET)
		exchange->reading = 1 + (port ? exchange->port->protocol->network :
						settings->signage.broadcast_replies);
	else if (message->value != 1 && message->value != 2)
		return SIM_REFUSED;
	else if (port)
		settings->control_port = message->value == 1 ? SIM_PORTS_SERIAL : SIM_PORTS_NETWORK;
	else
		settings->signage.broadcast_replies = message->value == 2;
	return SIM_DONE;
}

static enum sim_outcome execute(struct sim_exchange *exchange)
{
	const struct sim_display *display = exchange->display;
	struct message message = parse(exchange->request->bytes);
	enum sim_outcome outcome = sim_admit(exchange);

	if (outcome == SIM_REFUSED && display->state.power != SIM_ON &&
	    sim_option(display, "nec_standby_refusal"))
		return SIM_NAK;
	if (outcome != SIM_DONE)
		return outcome;
	if (message.command == SELECT_SENSOR || message.command == SELECT_FAN)
		return choose_index(exchange, &message);
	if (message.command == CONTROL_PORT || message.command == REPLY_TO_ALL)
		return configure(exchange, &message);
	if (lacks_lock(display, message.command) ||
	    (index_level(exchange) && !index_level(exchange)->value))
		return SIM_REFUSED;
	if (exchange->frame.operation != SIM_OP_GET)
		return set(exchange);
	if (message.command <= GET_POWER)
		exchange->reading = reading_of(exchange, message.command);
	return SIM_DONE;
}

static int maximum_of(const struct sim_exchange *exchange, int command)
{
	const struct sim_control *control = sim_control(exchange->display, exchange->control);
	int maximum = 0;

	if (command == SELECT_SENSOR || command == SELECT_FAN)
		return index_level(exchange)->max;
	if (command == CONTROL_PORT || command == REPLY_TO_ALL || command == KEY_LOCK_TWIN)
		return 2;
	if (command == REMOTE_LOCK_TWIN)
		return REMOTE_LOCKED;
	if (control->kind == SIM_LEVEL)
		return sim_level(exchange->display, exchange->control)->max;
	if (control->kind != SIM_CHOICE)
		return UINT16_MAX;
	for (int i = 0; i < control->row_count; i++)
		maximum = (int)sim_later(maximum, sim_row_code(exchange->display, &control->rows[i]));
	return maximum;
}

static void print_parameter(const struct sim_exchange *exchange, const struct message *message,
			    struct sim_text *out)
{
	int value = message->type == TYPE_SET ? message->value : exchange->reading;

	if (sim_acknowledges(exchange))
		sim_print(out, "00%04X00%04X%04X", message->command,
			  (uint16_t)maximum_of(exchange, message->command), (uint16_t)value);
	else
		sim_print(out, "01%04X0000000000", message->command);
}

static void print_diagnosis(const struct sim_display *display, struct sim_text *out)
{
	const struct sim_bytes *more = &sim_signage(display)->diagnosis;
	int fault = sim_report(display, "fault"), signal = sim_report(display, "signal");

	sim_print(out, "A1");
	if (fault || (!signal && !more->len))
		sim_print(out, "%02X", (uint8_t)fault);
	if (signal)
		sim_print(out, "%02X", (uint8_t)signal);
	sim_print_hex(out, more->data, more->len, "");
}

static void print_hex_text(const char *head, const char *text, struct sim_text *out)
{
	sim_print(out, "%s", head);
	sim_print_hex(out, (const uint8_t *)text, sim_earlier(strlen(text), HEX_TEXT_MAX), "");
}

/* Prints nothing if only the null reply fits: most commands have no way to refuse. */
static void print_command(const struct sim_exchange *exchange, const struct message *message,
			  struct sim_text *out)
{
	const struct sim_display *display = exchange->display;
	const struct sim_signage_settings *settings = sim_signage(display);
	bool refused = !sim_acknowledges(exchange);

	if (message->command == GET_POWER)
		sim_print(out, "02%02XD600%04X%04X", refused, POWER_OFF,
			  refused ? 0 : (uint16_t)exchange->reading);
	else if (message->command == SET_POWER)
		sim_print(out, "%02X" POWER_SET "%04X", refused, message->value);
	else if (message->command == FIRMWARE)
		sim_print(out, "%s%02X00%s", sim_option(display, "nec_firmware_reply") ? "CB01" : "CB02",
			  refused, refused ? "" : settings->software_version);
	else if (refused)
		return;
	else if (message->command == DIAGNOSE)
		print_diagnosis(display, out);
	else if (message->command == MODEL)
		print_hex_text("C317", settings->product, out);
	else if (message->command == SERIAL)
		print_hex_text("C316", settings->serial_number, out);
	else if (message->command == SAVE)
		sim_print(out, "000C");
	else	/* assumed: a status, then 67.5 kHz and 60 Hz in hundredths */
		sim_print(out, sim_is(display, "signal", "present") ? "4E001A5E1770" : "4E8000000000");
}

static void send_packet(struct sim_exchange *exchange, int type, const char *message)
{
	const uint8_t *request = exchange->request->bytes;
	bool as_all = request[TO_AT] == TO_ALL && sim_option(exchange->display, "nec_broadcast_source");
	struct sim_text packet = { 0 };
	uint8_t trailer[TRAILER_LEN] = { 0, '\r' };

	sim_print(&packet, "%c0%c%c%c%02zX%c%s%c", SOH, CONTROLLER,
		  as_all ? TO_ALL : ID_BASE + exchange->id, type, strlen(message) + 2, STX, message, ETX);
	trailer[0] = check_of((const uint8_t *)packet.data, packet.len);
	sim_append(&packet, trailer, sizeof(trailer));
	sim_signage_reply(exchange, packet.data, packet.len);
	sim_text_free(&packet);
}

static void encode(struct sim_exchange *exchange)
{
	struct message message = parse(exchange->request->bytes);
	enum sim_outcome outcome = exchange->frame.outcome;
	struct sim_text text = { 0 };

	if (!exchange->request->damaged && message.command != NO_VALUE && outcome != SIM_NAK &&
	    outcome != SIM_BUSY) {
		if (message.type == TYPE_COMMAND)
			print_command(exchange, &message, &text);
		else
			print_parameter(exchange, &message, &text);
	}
	if (text.len)
		send_packet(exchange, message.type + 1, sim_string(&text));
	else
		send_packet(exchange, TYPE_COMMAND + 1, "BE");
	sim_text_free(&text);
}

/* Which of the two controls takes the network away is not known, so here either does. */
static bool saves_power(const struct sim_display *display)
{
	return sim_is(display, "lan_power", "off") || sim_is(display, "standby_mode", "saving");
}

static const char *const defaults[] = {
	SIM_SIGNAGE_DEFAULTS, "id=1", "idle_cut=900s", "power_busy=15s", "input_busy=10s",
	"bad_checksum=refuse", "product=P403", "serial_number=5Z000123NB",
	"software_version=R1.000AA", NULL
};

static const char *const start_values[] = {
	"input=hdmi1", "lan_power=on", "standby_mode=normal", "power_on_delay=0",
	"tile_columns=1", "tile_rows=1", "tile_position=1", NULL
};

static const struct sim_family nec = {
	SIM_SIGNAGE_FAMILY,
	.options = options,
	.gap = 600 * SIM_MS,
	.defaults = defaults,
	.min_id = 1,
	.max_id = 100,
	.demands_quiet = true,
	.code = code_of,
	.decode = decode,
	.execute = execute,
	.encode = encode,
	.saves_power = saves_power,
	.scan = scan,
	.audience = audience,
	.command = command_of,
};

const struct sim_model sim_nec_models[] = {
	{ "nec-display", &nec, "nec-display", .start = start_values },
	{ }
};
