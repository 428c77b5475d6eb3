// SPDX-License-Identifier: GPL-2.0-only
/*
 * LG's lines of text. IDs and data are in hex, and data ff asks for the value:
 *
 *   request   "xb 01 90\r"     "sv 01 02 ff\r"     sv and sn have a sub-command
 *   reply     "b 01 OK90x"     "v 01 OK0201x"      NG in place of OK refuses
 */
#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "signage.h"

#define ID_AT		3
#define ID_ALL		0
#define ID_DIGITS_MAX	4
#define DATA_MAX	4
#define QUERY		0xff
#define HEX_TEXT_MAX	(SIM_TEXT_MAX / 2)

#define COMMAND(first, second)	((first) << 16 | (second) << 8)
#define WALL		COMMAND('d', 'd')
#define OLD_WALL	COMMAND('d', 'k')
#define OLD_INPUT	COMMAND('k', 'b')
#define REMOTE_KEY	COMMAND('m', 'c')
#define NO_REMOTE_OFF	COMMAND('m', 'n')

#define NO_FAN		0x02
#define BLANK_VIDEO	0x10
#define PANEL_OFF	0x01

enum { CASE_ANY, CASE_LOWER, CASE_UPPER };
enum { DATA_ANY, DATA_TWO, DATA_SHORT };
enum { STANDBY_OK, STANDBY_NG, STANDBY_SILENT };
enum { FAN_FITTED, FAN_ABSENT, FAN_REFUSE };

static const struct sim_option options[] = {
	{ "lg_id_digits", .max = ID_DIGITS_MAX },
	{ "lg_reply_id_digits", .max = ID_DIGITS_MAX },
	{ "lg_data_digits", "any two short" },
	{ "lg_case", "any lower upper" },
	{ "lg_reply_case", "lower upper" },
	{ "lg_standby_power", "ok ng silent" },
	{ "lg_ng_data", "zero sent" },
	{ "lg_fan", "fitted absent refuse" },
	{ "lg_hours_digits", .start = 4, .min = 1, .max = 8 },
	{ "lg_wall_command", "dd dk" },
	{ "lg_wall_order", "rows columns" },
	{ }
};

struct line {
	int command;		/* with its sub-command in the low byte */
	int id, id_digits;
	int data[DATA_MAX], count;
	bool padded, unpadded;	/* has data such as "01"; such as "1" */
	bool lower, upper;	/* has such letters among its digits */
};

static bool has_sub_command(int command)
{
	return command >> 16 == 's';
}

/* Reads the hex digits at *@at, and returns how many there were. */
static int parse_number(const uint8_t *bytes, size_t len, size_t *at, struct line *line, int *number)
{
	int digits = 0;

	for (*number = 0; *at < len && isxdigit(bytes[*at]) && digits <= ID_DIGITS_MAX; ++*at) {
		uint8_t digit = bytes[*at];

		line->lower |= !!islower(digit);
		line->upper |= !!isupper(digit);
		*number = *number * 16 + (isdigit(digit) ? digit - '0' : tolower(digit) - 'a' + 10);
		digits++;
	}
	return digits;
}

static enum sim_shape parse_data(const uint8_t *bytes, size_t len, size_t at, struct line *line)
{
	while (at < len && bytes[at] == ' ' && line->count < DATA_MAX) {
		int *value = &line->data[line->count++], digits;

		at++;
		digits = parse_number(bytes, len, &at, line, value);
		if (digits > 2 || (!digits && at < len))
			return SIM_NO_FRAME;
		line->padded |= digits == 2 && *value < 16;
		line->unpadded |= digits == 1;
	}
	if (at == len)
		return SIM_PARTIAL;
	return line->count && bytes[at] == '\r' && at + 1 == len ? SIM_WHOLE : SIM_NO_FRAME;
}

static enum sim_shape parse(const uint8_t *bytes, size_t len, struct line *line)
{
	enum sim_shape shape;
	size_t at = ID_AT;

	*line = (struct line){ 0 };
	for (size_t i = 0; i < len && i < ID_AT; i++)
		if (i < 2 ? !islower(bytes[i]) : bytes[i] != ' ')
			return SIM_NO_FRAME;
	if (len <= ID_AT)
		return SIM_PARTIAL;
	line->id_digits = parse_number(bytes, len, &at, line, &line->id);
	if (!line->id_digits || line->id_digits > ID_DIGITS_MAX)
		return SIM_NO_FRAME;

	shape = parse_data(bytes, len, at, line);
	line->command = COMMAND(bytes[0], bytes[1]);
	if (has_sub_command(line->command))
		line->command |= line->data[0];
	return shape;
}

static struct line line_of(const uint8_t *bytes, size_t len)
{
	struct line line;

	parse(bytes, len, &line);
	return line;
}

static int last_data(const struct line *line)
{
	return line->count ? line->data[line->count - 1] : 0;
}

static enum sim_shape scan(const uint8_t *bytes, size_t len)
{
	struct line line;

	return parse(bytes, len, &line);
}

/* A fussy display does not know that a line in another form is for it. */
static bool understands(const struct sim_display *display, const struct line *line)
{
	int id_digits = sim_option(display, "lg_id_digits");
	int data_digits = sim_option(display, "lg_data_digits");
	int letters = sim_option(display, "lg_case");

	return (!id_digits || line->id_digits == snprintf(NULL, 0, "%0*x", id_digits, line->id)) &&
	       !(data_digits == DATA_TWO && line->unpadded) &&
	       !(data_digits == DATA_SHORT && line->padded) &&
	       !(letters == CASE_LOWER && line->upper) && !(letters == CASE_UPPER && line->lower);
}

static enum sim_audience audience(const struct sim_display *display,
				  const struct sim_request *request)
{
	struct line line = line_of(request->bytes, request->len);

	if ((line.id != ID_ALL && line.id != display->state.settings.id) ||
	    !understands(display, &line))
		return SIM_FOR_ANOTHER;
	return line.id == ID_ALL ? SIM_FOR_ALL : SIM_FOR_IT;
}

static int command_of(const struct sim_row *row)
{
	return line_of(row->frame.bytes, row->frame.len).command;
}

static int code_of(const struct sim_row *row)
{
	struct line line = line_of(row->frame.bytes, row->frame.len);

	return last_data(&line);
}

static void decode(struct sim_exchange *exchange)
{
	struct line line = line_of(exchange->request->bytes, exchange->request->len);
	int value = last_data(&line);

	if (line.count != 1 + has_sub_command(line.command))
		return;
	if (line.command == REMOTE_KEY) {
		sim_decode_as(exchange, "remote_key", "product", SIM_OP_EXECUTE);
	} else if (line.command == OLD_INPUT) {
		sim_decode_as(exchange, "old_input", "input", value == QUERY ? SIM_OP_GET : SIM_OP_SET);
	} else if (line.command == NO_REMOTE_OFF) {
		sim_decode_as(exchange, "no_remote_off", "no_remote_off",
			      value == QUERY ? SIM_OP_GET : SIM_OP_SET);
		exchange->frame.value = value;
	} else if (line.command == WALL || line.command == OLD_WALL) {
		/* Here ff is a wall of 15 by 15. dk has the rows first. */
		sim_decode_set(exchange, WALL,
			       line.command == WALL ? value : (uint8_t)(value << 4 | value >> 4));
	} else if (value == QUERY) {
		sim_decode_get(exchange, line.command);
	} else {
		sim_decode_set(exchange, line.command, value);
	}
}

/* exchange->data holds the text between OK and x. */
static void add_hex(struct sim_exchange *exchange, int number, int digits)
{
	char text[sizeof("ffffffff")];

	snprintf(text, sizeof(text),
		 sim_option(exchange->display, "lg_reply_case") ? "%0*X" : "%0*x", digits, number);
	sim_add_text(exchange, text);
}

/* The high digit of the layout is the columns, and a wall of one display or none is off. */
static void add_wall(struct sim_exchange *exchange)
{
	int layout = sim_report(exchange->display, "tile_layout");
	int columns = layout >> 4 & 0xf, rows = layout & 0xf;
	bool columns_first = sim_option(exchange->display, "lg_wall_order");

	add_hex(exchange, columns > 1 || rows > 1, 2);
	add_hex(exchange, columns_first ? columns : rows, 2);
	add_hex(exchange, columns_first ? rows : columns, 2);
}

static int reading_of(const struct sim_display *display, const char *control)
{
	if (!strcmp(control, "fault") && sim_option(display, "lg_fan") == FAN_ABSENT)
		return sim_report_as(display, control, NO_FAN);
	if (!strcmp(control, "panel_state") &&
	    (sim_is(display, "blank", "on") || sim_is(display, "energy_saving", "screen-off")))
		return sim_report_as(display, control, PANEL_OFF);
	return sim_report(display, control);
}

static enum sim_outcome get(struct sim_exchange *exchange, const struct line *line)
{
	const struct sim_display *display = exchange->display;
	const char *control = exchange->frame.control;
	int standby = sim_option(display, "lg_standby_power");

	if (sim_concerns(exchange, "power_state") && standby != STANDBY_OK &&
	    (display->state.power == SIM_OFF || display->state.power == SIM_COOLING))
		return standby == STANDBY_NG ? SIM_REFUSED : SIM_UNHEARD;
	if (sim_concerns(exchange, "fault") && sim_option(display, "lg_fan") == FAN_REFUSE)
		return SIM_REFUSED;

	if (has_sub_command(line->command))
		add_hex(exchange, line->data[0], 2);
	if (sim_concerns(exchange, "product")) {
		const char *text = sim_report_text(display, control);

		for (int i = 0; text[i] && i < HEX_TEXT_MAX; i++)
			add_hex(exchange, (uint8_t)text[i], 2);
	} else if (sim_control(display, exchange->control)->kind == SIM_TEXT) {
		sim_add_text(exchange, sim_report_text(display, control));
	} else if (sim_concerns(exchange, "tile_layout")) {
		add_wall(exchange);
	} else {
		add_hex(exchange, reading_of(display, control),
			sim_concerns(exchange, "light_hours") ? sim_option(display, "lg_hours_digits") :
								2);
	}
	return SIM_DONE;
}

/* Whether the table has @code as one that the control may report. LG takes those in a set too. */
static bool is_reported_code(const struct sim_exchange *exchange, int code)
{
	const struct sim_control *control = sim_control(exchange->display, exchange->control);

	for (int i = 0; i < control->row_count; i++)
		if (control->rows[i].operation == SIM_OP_UNDEFINED &&
		    sim_row_code(exchange->display, &control->rows[i]) == code)
			return true;
	return false;
}

static enum sim_outcome set(struct sim_exchange *exchange, const struct line *line)
{
	struct sim_display *display = exchange->display;
	int value = exchange->frame.value, layout = sim_value(display, "tile_layout");
	bool wall = sim_concerns(exchange, "tile_layout");

	if (wall && (line->command == OLD_WALL) != sim_option(display, "lg_wall_command"))
		return SIM_REFUSED;
	if (sim_concerns(exchange, "tile_position") && sim_signage(display)->wall_rules &&
	    value > (layout >> 4) * (layout & 0xf))
		return SIM_REFUSED;
	if (!wall && !is_reported_code(exchange, value) &&
	    !(sim_concerns(exchange, "blank") && value == BLANK_VIDEO))
		return sim_signage_obey(exchange);
	sim_choose(display, exchange->control, value);
	return SIM_DONE;
}

static enum sim_outcome execute(struct sim_exchange *exchange)
{
	struct line line = line_of(exchange->request->bytes, exchange->request->len);
	enum sim_outcome outcome;

	/* A key is taken even while media plays. Which key does what is not simulated. */
	if (line.command == REMOTE_KEY && sim_power(exchange->display) == SIM_ON)
		return SIM_DONE;
	outcome = sim_admit(exchange);
	if (outcome != SIM_DONE)
		return outcome;
	/* The numbers that kb gives to inputs are not known. */
	if (line.command == OLD_INPUT || line.command == REMOTE_KEY)
		return SIM_REFUSED;
	return exchange->frame.operation == SIM_OP_GET ? get(exchange, &line) : set(exchange, &line);
}

static void encode(struct sim_exchange *exchange)
{
	const struct sim_display *display = exchange->display;
	struct line line = line_of(exchange->request->bytes, exchange->request->len);
	bool done = sim_acknowledges(exchange);
	struct sim_text reply = { 0 };

	if (!done || exchange->frame.operation != SIM_OP_GET) {
		exchange->data_len = 0;
		if (!done && !sim_option(display, "lg_ng_data"))
			line = (struct line){ .count = 1, .id_digits = line.id_digits };
		for (int i = 0; i < line.count; i++)
			add_hex(exchange, line.data[i], 2);
	}
	sim_print(&reply, sim_option(display, "lg_reply_case") ? "%c %0*X %s" : "%c %0*x %s",
		  exchange->request->bytes[1],
		  sim_option(display, "lg_reply_id_digits") ?: line.id_digits, exchange->id,
		  done ? "OK" : "NG");
	sim_append(&reply, exchange->data, exchange->data_len);
	sim_print(&reply, "x");
	sim_signage_reply(exchange, reply.data, reply.len);
	sim_text_free(&reply);
}

static bool saves_power(const struct sim_display *display)
{
	return !sim_is(display, "standby_mode", "network screen-off-always");
}

static bool ignores_wake(const struct sim_display *display)
{
	return sim_is(display, "wake_on_lan", "off");
}

static const char *const defaults[] = {
	SIM_SIGNAGE_DEFAULTS, "id=1", "product=75UH5F-HJ", "serial_number=912KCAB3D456",
	"software_version=041350", NULL
};

static const char *const start_values[] = {
	"standby_mode=network", "wake_on_lan=on", "tile_position=1", NULL
};

static const struct sim_family lg = {
	SIM_SIGNAGE_FAMILY,
	.options = options,
	.defaults = defaults,
	.min_id = 1,
	.max_id = 1000,
	.code = code_of,
	.decode = decode,
	.execute = execute,
	.encode = encode,
	.saves_power = saves_power,
	.ignores_wake = ignores_wake,
	.scan = scan,
	.audience = audience,
	.command = command_of,
};

const struct sim_model sim_lg_models[] = {
	{ "lg-signage", &lg, "lg-signage", .start = start_values },
	{ }
};
