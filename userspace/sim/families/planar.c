// SPDX-License-Identifier: GPL-2.0-only
/*
 * The Planar's frames. The header declares 32 bytes, with the value at offset
 * 16, but the manual prints 30 or 31 and often puts the value one byte late.
 * Five printed frames are the start of their padded form: when either is
 * allowed, only the next byte or a pause tells them apart.
 */
#include <string.h>

#include "sim/line/port.h"

#define FRAME_LEN	32
#define SHORTEST_LEN	30
#define CRC_AT		5
#define VALUE_AT	16
#define PADDING		0xcc

#define PADDING_WAIT	(250 * SIM_MS)

static bool allows(const struct sim_display *display, int variant)
{
	int wanted = display->state.settings.planar_frame;

	return wanted == SIM_FRAME_ANY || wanted == variant;
}

/* Compares all but the CRC, and but the value if @value_at is not 0. */
static bool resembles(const struct sim_request *request, const uint8_t *frame, size_t value_at)
{
	for (size_t i = 0; i < request->len; i++)
		if (request->bytes[i] != frame[i] && i != CRC_AT && i != CRC_AT + 1 &&
		    !(value_at && i == value_at))
			return false;
	return true;
}

static bool has_blank_crc(const struct sim_request *request)
{
	return !request->bytes[CRC_AT] && !request->bytes[CRC_AT + 1];
}

static const struct sim_row *find_padded(const struct sim_request *request)
{
	for (int i = 0; i < sim_planar_table.row_count; i++) {
		const struct sim_row *row = &sim_planar_table.rows[i];

		if (resembles(request, row->frame, row->printed_value_at ? VALUE_AT : 0))
			return row;
	}
	return NULL;
}

static const struct sim_row *find_printed(const struct sim_request *request)
{
	for (int i = 0; i < sim_planar_table.row_count; i++) {
		const struct sim_row *row = &sim_planar_table.rows[i];

		if (request->len == row->printed_len && has_blank_crc(request) &&
		    resembles(request, row->printed, row->printed_value_at))
			return row;
	}
	return NULL;
}

static void receive(struct sim_port *port, uint8_t byte)
{
	struct sim_request *request = &port->incoming;
	bool padding_expected = port->padding_may_follow;

	port->padding_may_follow = false;
	if (request->len >= SHORTEST_LEN && byte == SIM_FRAME_START)
		sim_submit(port);
	if (!request->len && byte != SIM_FRAME_START) {
		if (!padding_expected || byte != PADDING)
			sim_stray(port, byte);
		return;
	}

	sim_collect(port, byte);
	if (request->len >= FRAME_LEN) {
		sim_submit(port);
	} else if (request->len >= SHORTEST_LEN && allows(port->display, SIM_FRAME_AS_PRINTED) &&
		   find_printed(request)) {
		if (allows(port->display, SIM_FRAME_PADDED) && find_padded(request)) {
			port->padding_may_follow = true;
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
	const struct sim_control *control;
	const struct sim_row *row = NULL;
	int value;

	if (request->len < FRAME_LEN) {
		if (allows(display, SIM_FRAME_AS_PRINTED))
			row = find_printed(request);
	} else if ((allows(display, SIM_FRAME_PADDED) && has_blank_crc(request)) ||
		   (allows(display, SIM_FRAME_CRC) && sim_crc_matches(request->bytes, FRAME_LEN))) {
		row = request->len == FRAME_LEN ? find_padded(request) : NULL;
	}
	if (!row)
		return;

	control = &sim_planar_table.controls[row->control];
	if (control->kind != SIM_LEVEL) {
		sim_decoded(exchange, row);
		return;
	}
	value = request->bytes[request->len == FRAME_LEN ? VALUE_AT : row->printed_value_at];
	if (value >= control->min && value <= control->max) {
		sim_decoded(exchange, row);
		exchange->frame.label = NULL;
		exchange->frame.value = value;
	}
}

static enum sim_outcome execute(struct sim_exchange *exchange)
{
	enum sim_kind kind = sim_planar_table.controls[exchange->control].kind;
	struct sim_display *display = exchange->display;
	const struct sim_level *level = sim_level(display, exchange->control);
	int value = exchange->frame.value;

	if (display->state.power == SIM_WARMING)
		return SIM_UNHEARD;
	if (kind == SIM_POWER)
		return sim_switch(display, value);
	if (display->state.power != SIM_ON ||
	    (kind == SIM_LEVEL && (value < level->min || value > level->max)))
		return SIM_REFUSED;

	if (kind == SIM_ACTION)
		sim_act(display, exchange->row);
	else
		sim_choose(display, exchange->control, value);
	return SIM_DONE;
}

static void encode(struct sim_exchange *exchange)
{
	int style = exchange->display->state.settings.planar_reply;
	enum sim_outcome outcome = exchange->frame.outcome;
	uint8_t code = style == SIM_PLANAR_ECHO ? SIM_CODE_ECHO : SIM_CODE_ACK;

	if (style == SIM_PLANAR_SILENT)
		return;
	if (style == SIM_PLANAR_NAK || (outcome != SIM_DONE && outcome != SIM_IGNORED))
		code = SIM_CODE_NAK;
	sim_put(&exchange->reply, &code, 1);
	if (code == SIM_CODE_ECHO)
		sim_put(&exchange->reply, exchange->request->bytes, exchange->request->len);
}

const struct sim_protocol sim_planar_frames = {
	.receive = receive,
	.decode = decode,
	.execute = execute,
	.encode = encode,
};
