// SPDX-License-Identifier: GPL-2.0-only
/*
 * Samsung's MDC:
 *
 *   request   AA  command  ID  length  data...                    sum
 *   reply     AA  FF       ID  length  41 or 4E  command  data... sum
 *
 * A get has no data. The sum covers all between AA and itself.
 */
#include <stdio.h>
#include <string.h>

#include "signage.h"

#define START		0xaa
#define COMMAND_AT	1
#define ID_AT		2
#define LENGTH_AT	3
#define DATA_AT		4

#define ID_ALL		0xfe
#define ID_ANY		0xff
#define REPLY		0xff
#define ACK		0x41
#define NAK		0x4e
#define NAK_REASON	0x01	/* assumed: the byte's meaning is unknown */

#define STATUS		0x00
#define SERIAL_NUMBER	0x0b
#define HEALTH		0x0d
#define MODEL_NUMBER	0x10
#define CONTROL_PORT	0x1d
#define CONTRAST	0x24
#define BRIGHTNESS	0x25
#define PC_CONTRAST	0x37
#define PC_BRIGHTNESS	0x38
#define NAME		0x67
#define HOURS		0x83
#define WALL		0x89

#define COUNTS_AN_HOUR	6
#define NOT_FITTED	2	/* of a fan; a light sensor that is fitted and good reads 2 */
#define SIGNAL_UNKNOWN	2
#define TLS_GREETING	"MDCSTART<<TLS>>"

/* The bits of the control "fault" */
enum { FAULT_LIGHT = 1, FAULT_TEMPERATURE = 2, FAULT_SENSOR = 4, FAULT_FAN = 8 };
enum { PICTURE_BOTH, PICTURE_BY_INPUT, PICTURE_VIDEO, PICTURE_PC };

static const struct sim_option options[] = {
	{ "samsung_tls", "off on" },
	{ "samsung_any_id", "off on" },
	{ "samsung_picture", "both by_input video pc" },
	{ "samsung_fan", "absent fitted", .start = true },
	{ "samsung_sensor", "absent fitted", .start = true },
	{ "samsung_standby_mute", "off on" },
	{ "samsung_standby_fault", "off on" },
	{ "samsung_standby_locks", "off on" },
	{ "samsung_name_checksum", "good bad" },
	{ "samsung_hours_bytes", .start = 2, .min = 1, .max = 4 },
	{ "samsung_serial_padding", .start = 3, .max = 32 },
	{ }
};

static uint8_t sum_of(const uint8_t *frame, size_t len)
{
	uint8_t sum = 0;

	for (size_t i = 1; i < len; i++)
		sum += frame[i];
	return sum;
}

static enum sim_shape scan(const uint8_t *bytes, size_t len)
{
	if (*bytes != START)
		return SIM_NO_FRAME;
	if (len <= LENGTH_AT || len <= (size_t)DATA_AT + bytes[LENGTH_AT])
		return SIM_PARTIAL;
	if (len > (size_t)DATA_AT + bytes[LENGTH_AT] + 1)
		return SIM_NO_FRAME;
	return bytes[len - 1] == sum_of(bytes, len - 1) ? SIM_WHOLE : SIM_DAMAGED;
}

static enum sim_audience audience(const struct sim_display *display,
				  const struct sim_request *request)
{
	int id = request->bytes[ID_AT];

	if (id == display->state.settings.id ||
	    (id == ID_ANY && sim_option(display, "samsung_any_id")))
		return SIM_FOR_IT;
	return id == ID_ALL ? SIM_FOR_ALL : SIM_FOR_ANOTHER;
}

static int command_of(const struct sim_row *row)
{
	return row->frame.bytes[COMMAND_AT];
}

static int code_of(const struct sim_row *row)
{
	return row->frame.bytes[DATA_AT];
}

/* The wall's size and the display's place are set together; the one that changes is logged. */
static void decode_wall(struct sim_exchange *exchange, const uint8_t *data)
{
	if (data[1] == sim_value(exchange->display, "tile_position")) {
		sim_decode_set(exchange, WALL, data[0]);
		return;
	}
	sim_decode_as(exchange, "tile_position", "tile_position", SIM_OP_SET);
	exchange->frame.label = NULL;
	exchange->frame.value = data[1];
}

static void decode(struct sim_exchange *exchange)
{
	const uint8_t *bytes = exchange->request->bytes;
	int command = bytes[COMMAND_AT], len = bytes[LENGTH_AT];

	if (command == PC_CONTRAST || command == PC_BRIGHTNESS)
		command = command == PC_CONTRAST ? CONTRAST : BRIGHTNESS;

	if (command == STATUS && !len)
		sim_decode_as(exchange, "status", "power_state", SIM_OP_GET);
	else if (command == MODEL_NUMBER && !len)
		sim_decode_as(exchange, "model_number", "product", SIM_OP_GET);
	else if (command == CONTROL_PORT && len <= 1)
		sim_decode_as(exchange, "control_port", "product", len ? SIM_OP_SET : SIM_OP_GET);
	else if (!len)
		sim_decode_get(exchange, command);
	else if (command == NAME && len < SIM_TEXT_MAX)
		sim_decode_as(exchange, "name", "name", SIM_OP_SET);
	else if (command == WALL && len == 2)
		decode_wall(exchange, bytes + DATA_AT);
	else if (command != WALL && len == 1)
		sim_decode_set(exchange, command, bytes[DATA_AT]);
}

static void add_report(struct sim_exchange *exchange, const char *control)
{
	const struct sim_display *display = exchange->display;
	bool false_mute = !strcmp(control, "mute") && display->state.power != SIM_ON &&
			  sim_option(display, "samsung_standby_mute");

	sim_add_number(exchange, false_mute ? 1 : sim_report(display, control), 1);
}

static void add_status(struct sim_exchange *exchange)
{
	static const char *const controls[] = { "power_state", "volume", "mute", "input", "aspect" };

	for (size_t i = 0; i < ARRAY_SIZE(controls); i++)
		add_report(exchange, controls[i]);
	sim_add_number(exchange, 0, 2);		/* the timers */
}

static void add_health(struct sim_exchange *exchange)
{
	const struct sim_display *display = exchange->display;
	int fault = sim_report(display, "fault");
	int signal = sim_shows_internal_source(display) ? SIGNAL_UNKNOWN :
							  sim_value(display, "signal");
	int good_sensor = sim_option(display, "samsung_sensor") ? 2 : 0;
	int good_fan = sim_option(display, "samsung_fan") ? 0 : NOT_FITTED;

	if (display->state.power != SIM_ON && sim_option(display, "samsung_standby_fault"))
		fault |= FAULT_LIGHT;
	sim_add_number(exchange, !!(fault & FAULT_LIGHT), 1);
	sim_add_number(exchange, !!(fault & FAULT_TEMPERATURE), 1);
	sim_add_number(exchange, fault & FAULT_SENSOR ? 1 : good_sensor, 1);
	sim_add_number(exchange, sim_report_as(display, "signal", signal), 1);
	add_report(exchange, "temperature");
	sim_add_number(exchange, fault & FAULT_FAN ? 1 : good_fan, 1);
}

static void add_reading(struct sim_exchange *exchange, int command)
{
	if (command == STATUS) {
		add_status(exchange);
	} else if (command == HEALTH) {
		add_health(exchange);
	} else if (command == WALL) {
		add_report(exchange, "tile_layout");
		add_report(exchange, "tile_position");
	} else {
		add_report(exchange, exchange->frame.control);
	}
	sim_resize_data(exchange);
}

static void get(struct sim_exchange *exchange, int command)
{
	const struct sim_display *display = exchange->display;

	if (command == MODEL_NUMBER) {
		sim_add_number(exchange, 0x020000, 3);	/* made up */
	} else if (command == CONTROL_PORT) {
		sim_add_number(exchange, exchange->port->protocol->network, 1);
	} else if (command == HOURS) {
		int counts = sim_value(display, "light_hours") * COUNTS_AN_HOUR;

		sim_add_number(exchange, sim_report_as(display, "light_hours", counts),
			       sim_option(display, "samsung_hours_bytes"));
	} else if (sim_control(display, exchange->control)->kind == SIM_TEXT) {
		sim_add_text(exchange, sim_report_text(display, exchange->frame.control));
		if (command == SERIAL_NUMBER)
			for (int i = sim_option(display, "samsung_serial_padding"); i; i--)
				sim_add_number(exchange, 0, 1);
	} else {
		add_reading(exchange, command);
	}
}

static enum sim_outcome set_wall(struct sim_display *display, const uint8_t *data)
{
	int high = data[0] >> 4, low = data[0] & 0xf, position = sim_named(display, "tile_position");

	if (!high || !low || !sim_takes(display, position, data[1]) ||
	    (sim_signage(display)->wall_rules && data[1] > high * low))
		return SIM_REFUSED;
	sim_choose(display, sim_named(display, "tile_layout"), data[0]);
	sim_choose(display, position, data[1]);
	return SIM_DONE;
}

static enum sim_outcome set(struct sim_exchange *exchange, int command)
{
	struct sim_settings *settings = &exchange->display->state.settings;
	const uint8_t *bytes = exchange->request->bytes;

	if (command == WALL)
		return set_wall(exchange->display, bytes + DATA_AT);
	if (command == CONTROL_PORT)	/* assumed: 00 is RS-232 */
		settings->control_port = bytes[DATA_AT] ? SIM_PORTS_NETWORK : SIM_PORTS_SERIAL;
	else if (command == NAME)
		snprintf(settings->signage.name, SIM_TEXT_MAX, "%.*s", bytes[LENGTH_AT],
			 (const char *)bytes + DATA_AT);
	else
		return sim_signage_obey(exchange);
	return SIM_DONE;
}

/* There are two commands each for contrast and picture brightness, and one may be refused. */
static bool is_wrong_twin(const struct sim_display *display, int command)
{
	bool for_pc = command == PC_CONTRAST || command == PC_BRIGHTNESS;
	int picture;

	if (!for_pc && command != CONTRAST && command != BRIGHTNESS)
		return false;
	picture = sim_option(display, "samsung_picture");
	if (picture == PICTURE_BY_INPUT)
		return for_pc != sim_is(display, "input", "vga dvi");
	return picture != PICTURE_BOTH && for_pc != (picture == PICTURE_PC);
}

static bool breaks_wall_rule(const struct sim_exchange *exchange)
{
	const struct sim_display *display = exchange->display;

	if (!sim_signage(display)->wall_rules)
		return false;
	if (sim_concerns(exchange, "tile") && sim_is(display, "input", "magicinfo media"))
		return true;
	return sim_concerns(exchange, sim_is(display, "tile", "on") ? "aspect" : "tile_compensation");
}

static enum sim_outcome execute(struct sim_exchange *exchange)
{
	const struct sim_display *display = exchange->display;
	int command = exchange->request->bytes[COMMAND_AT];
	enum sim_outcome outcome = SIM_DONE;

	if (exchange->port->protocol->network && !display->first->state.settings.bridge &&
	    sim_option(display->first, "samsung_tls"))
		return SIM_UNHEARD;
	if (display->state.power != SIM_OFF || !sim_option(display, "samsung_standby_locks") ||
	    !sim_concerns(exchange, "remote_lock key_lock all_keys_lock"))
		outcome = sim_admit(exchange);
	if (outcome != SIM_DONE)
		return outcome;
	if (is_wrong_twin(display, command) || breaks_wall_rule(exchange))
		return SIM_REFUSED;
	if (exchange->frame.operation != SIM_OP_GET)
		return set(exchange, command);
	get(exchange, command);
	return SIM_DONE;
}

static void encode(struct sim_exchange *exchange)
{
	const uint8_t *request = exchange->request->bytes;
	bool done = sim_acknowledges(exchange);
	struct sim_output frame = { 0 };
	uint8_t sum;

	sim_put(&frame, (uint8_t []){ START, REPLY, exchange->id, 0, done ? ACK : NAK,
				      request[COMMAND_AT] }, DATA_AT + 2);
	if (!done)
		sim_put(&frame, (uint8_t []){ NAK_REASON }, 1);
	else if (exchange->frame.operation == SIM_OP_GET)
		sim_put(&frame, exchange->data, exchange->data_len);
	else
		sim_put(&frame, request + DATA_AT, request[LENGTH_AT]);
	frame.bytes[LENGTH_AT] = frame.len - DATA_AT;

	sum = sum_of(frame.bytes, frame.len);
	if (done && request[COMMAND_AT] == NAME && request[LENGTH_AT])
		sum += sim_option(exchange->display, "samsung_name_checksum");
	sim_put(&frame, &sum, 1);
	sim_signage_reply(exchange, frame.bytes, frame.len);
}

static void greet(struct sim_port *port)
{
	struct sim_output greeting = { 0 };

	if (!sim_option(port->display, "samsung_tls"))
		return;
	sim_put(&greeting, TLS_GREETING, strlen(TLS_GREETING));
	sim_send(port, &greeting, 0);
}

static bool saves_power(const struct sim_display *display)
{
	return sim_is(display, "standby_mode", "saving");
}

static const char *const defaults[] = {
	SIM_SIGNAGE_DEFAULTS, "product=QM55B", "name=Lobby", "serial_number=0ABC1DEF2345678",
	"software_version=T-KTM2ELAKUC-2330.0", NULL
};

static const char *const start_values[] = {
	"input=hdmi1", "standby_mode=network", "tile_position=1", NULL
};

static const struct sim_family samsung = {
	SIM_SIGNAGE_FAMILY,
	.options = options,
	.defaults = defaults,
	.max_id = ID_ALL - 1,
	.code = code_of,
	.decode = decode,
	.execute = execute,
	.encode = encode,
	.saves_power = saves_power,
	.greet = greet,
	.scan = scan,
	.audience = audience,
	.command = command_of,
};

const struct sim_model sim_samsung_models[] = {
	{ "samsung-mdc", &samsung, "samsung-mdc", .start = start_values },
	{ }
};
