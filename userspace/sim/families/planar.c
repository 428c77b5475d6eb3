// SPDX-License-Identifier: GPL-2.0-only
/*
 * The Planar's frames. The header declares 32 bytes, with the value at offset
 * 16, but the manual prints 30 or 31 and often puts the value one byte late.
 * Five printed frames are the start of their padded form: when either is
 * allowed, only the next byte or a pause tells them apart.
 */
#include "sim/line/port.h"

#define FRAME_START	0xbe
#define FRAME_LEN	32
#define SHORTEST_LEN	30
#define CRC_AT		5
#define VALUE_AT	16
#define PADDING		0xcc

#define REPLY_ACK	0x06
#define REPLY_NAK	0x15
#define REPLY_ECHO	0x1e

#define PADDING_WAIT	(250 * SIM_MS)

enum { STYLE_SILENT, STYLE_ACK, STYLE_NAK, STYLE_ECHO };
enum { FRAME_ANY, FRAME_PADDED, FRAME_AS_PRINTED, FRAME_CRC };

static const struct sim_option options[] = {
	{ "planar_reply", "silent ack nak echo" },
	{ "planar_frame", "any padded as_printed crc" },
	{ }
};

/* On and off have no one byte that tells them apart, so they get codes of our own. */
static int code_of(const struct sim_row *row)
{
	int on = sim_list_index("off on", row->label);

	return on >= 0 ? on : row->frame.bytes[VALUE_AT];
}

static bool allows(const struct sim_display *display, int variant)
{
	int wanted = sim_option(display, "planar_frame");

	return wanted == FRAME_ANY || wanted == variant;
}

/* Compares the bytes that have come, except for the CRC and a level's value. */
static bool resembles(const struct sim_request *request, const struct sim_pattern *pattern)
{
	for (size_t i = 0; i < request->len; i++)
		if (request->bytes[i] != pattern->bytes[i] && i != CRC_AT && i != CRC_AT + 1 &&
		    !(pattern->value_at && i == pattern->value_at))
			return false;
	return true;
}

static bool has_blank_crc(const struct sim_request *request)
{
	return !request->bytes[CRC_AT] && !request->bytes[CRC_AT + 1];
}

static const struct sim_row *find_padded(const struct sim_table *table,
					 const struct sim_request *request)
{
	for (const struct sim_row *row = table->rows; row < table->rows + table->row_count; row++)
		if (resembles(request, &row->frame))
			return row;
	return NULL;
}

/* The table's fifth column has the frames as the manual prints them. */
static const struct sim_row *find_printed(const struct sim_table *table,
					  const struct sim_request *request)
{
	for (const struct sim_row *row = table->rows; row < table->rows + table->row_count; row++)
		if (request->len == row->other.len && has_blank_crc(request) &&
		    resembles(request, &row->other))
			return row;
	return NULL;
}

static void receive(struct sim_port *port, uint8_t byte)
{
	const struct sim_table *table = port->display->state.table;
	struct sim_request *request = &port->incoming;
	bool padding_expected = port->may_be_whole;

	port->may_be_whole = false;
	if (request->len >= SHORTEST_LEN && byte == FRAME_START)
		sim_submit(port);
	if (!request->len && byte != FRAME_START) {
		if (!padding_expected || byte != PADDING)
			sim_stray(port, byte);
		return;
	}

	sim_collect(port, byte);
	if (request->len >= FRAME_LEN) {
		sim_submit(port);
	} else if (request->len >= SHORTEST_LEN && allows(port->display, FRAME_AS_PRINTED) &&
		   find_printed(table, request)) {
		if (allows(port->display, FRAME_PADDED) && find_padded(table, request)) {
			port->may_be_whole = true;
			port->cut_off_at = port->display->now + PADDING_WAIT;
		} else {
			sim_submit(port);
		}
	}
}

static void decode(struct sim_exchange *exchange)
{
	const struct sim_request *request = exchange->request;
	const struct sim_display *display = exchange->display;
	const struct sim_table *table = display->state.table;
	const struct sim_control *control;
	const struct sim_row *row = NULL;
	int value;

	if (request->len < FRAME_LEN) {
		if (allows(display, FRAME_AS_PRINTED))
			row = find_printed(table, request);
	} else if ((allows(display, FRAME_PADDED) && has_blank_crc(request)) ||
		   (allows(display, FRAME_CRC) &&
		    sim_maxell_crc_matches(request->bytes, FRAME_LEN))) {
		row = request->len == FRAME_LEN ? find_padded(table, request) : NULL;
	}
	if (!row)
		return;

	control = sim_control(display, row->control);
	if (control->kind != SIM_LEVEL) {
		sim_decoded(exchange, row);
		return;
	}
	value = request->bytes[request->len == FRAME_LEN ? VALUE_AT : row->other.value_at];
	if (value >= control->min && value <= control->max) {
		sim_decoded(exchange, row);
		exchange->frame.label = NULL;
		exchange->frame.value = value;
	}
}

static enum sim_outcome execute(struct sim_exchange *exchange)
{
	enum sim_kind kind = sim_control(exchange->display, exchange->control)->kind;
	enum sim_power power = sim_power(exchange->display);

	if (power == SIM_WARMING)
		return SIM_UNHEARD;
	return power == SIM_ON || kind == SIM_POWER ? sim_obey(exchange) : SIM_REFUSED;
}

static void encode(struct sim_exchange *exchange)
{
	int style = sim_option(exchange->display, "planar_reply");
	enum sim_outcome outcome = exchange->frame.outcome;
	uint8_t code = style == STYLE_ECHO ? REPLY_ECHO : REPLY_ACK;

	if (style == STYLE_SILENT)
		return;
	if (style == STYLE_NAK || (outcome != SIM_DONE && outcome != SIM_IGNORED))
		code = REPLY_NAK;
	sim_put(&exchange->reply, &code, 1);
	if (code == REPLY_ECHO)
		sim_put(&exchange->reply, exchange->request->bytes, exchange->request->len);
}

static const struct sim_family planar = {
	.options = options,
	.baud = 19200,
	.gap = 40 * SIM_MS,
	.write_only = true,
	.code = code_of,
	.receive = receive,
	.decode = decode,
	.execute = execute,
	.encode = encode,
};

const struct sim_model sim_planar_models[] = {
	{ "planar-pt3285pw", &planar, "planar-pt3285pw" },
	{ }
};
