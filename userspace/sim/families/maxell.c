// SPDX-License-Identifier: GPL-2.0-only
/*
 * The Maxell's frames:
 *
 *   0              5     7        9      11
 *   BE EF 03 06 00 | CRC | action | type | setting code     (words low byte first)
 */
#include <string.h>

#include "sim/line/port.h"

#define ACTION_AT	7
#define TYPE_AT		9
#define CODE_AT		11

#define ACTION_GET	2

static const uint8_t header[] = { SIM_FRAME_START, 0xef, 0x03, 0x06, 0x00 };

static const enum sim_operation actions[] = {
	[1] = SIM_OP_SET,
	[ACTION_GET] = SIM_OP_GET,
	[4] = SIM_OP_INCREMENT,
	[5] = SIM_OP_DECREMENT,
	[6] = SIM_OP_EXECUTE,
};

static int word_at(const uint8_t *bytes, int at)
{
	return bytes[at] | bytes[at + 1] << 8;
}

static enum sim_kind kind_of(int control)
{
	return sim_maxell_table.controls[control].kind;
}

static void receive(struct sim_port *port, uint8_t byte)
{
	if (!port->incoming.len && byte != SIM_FRAME_START) {
		sim_stray(port, byte);
		return;
	}
	sim_collect(port, byte);
	if (port->incoming.len >= SIM_MAXELL_FRAME_LEN)
		sim_submit(port);
}

/* A well-formed frame that the manual lacks, but that this unit may take. */
static void decode_unlisted(struct sim_exchange *exchange)
{
	const struct sim_settings *settings = &exchange->display->state.settings;
	const uint8_t *bytes = exchange->request->bytes;
	const uint8_t get[SIM_KEY_LEN] = { ACTION_GET, 0, bytes[TYPE_AT], bytes[TYPE_AT + 1] };
	const struct sim_row *sibling = sim_find_maxell_row(get);
	size_t action = word_at(bytes, ACTION_AT);
	enum sim_operation operation;
	bool defined;
	int control;

	if (action >= ARRAY_SIZE(actions) || memcmp(bytes, header, sizeof(header)) != 0 ||
	    !sim_crc_matches(bytes, SIM_MAXELL_FRAME_LEN))
		return;
	operation = actions[action];
	control = sibling ? sibling->control : sim_named(exchange->display, "unlisted");

	if (!sibling)
		defined = settings->relative && operation != SIM_OP_UNDEFINED;
	else if (kind_of(control) == SIM_LEVEL)
		defined = settings->absolute_sets && operation == SIM_OP_SET;
	else
		defined = settings->relative && operation == SIM_OP_SET &&
			  kind_of(control) == SIM_CHOICE;
	if (!defined)
		return;

	exchange->control = control;
	exchange->frame.control = sim_maxell_table.controls[control].name;
	exchange->frame.operation = operation;
	exchange->frame.label = NULL;
	exchange->frame.value = word_at(bytes, CODE_AT);
	if (kind_of(control) == SIM_LEVEL)
		exchange->frame.value = (int16_t)exchange->frame.value;
}

static void decode(struct sim_exchange *exchange)
{
	const struct sim_request *request = exchange->request;
	const struct sim_row *row;

	if (request->len != SIM_MAXELL_FRAME_LEN)
		return;
	row = sim_find_maxell_row(request->bytes + SIM_KEY_AT);
	if (!row)
		decode_unlisted(exchange);
	else if (!memcmp(row->frame, request->bytes, SIM_MAXELL_FRAME_LEN))
		sim_decoded(exchange, row);
}

static enum sim_outcome get(struct sim_exchange *exchange)
{
	int encoding = exchange->display->state.settings.hours_encoding;
	int value = sim_code(exchange->display, exchange->control);

	if (kind_of(exchange->control) == SIM_HOURS) {
		bool high = !strcmp(exchange->frame.label, "high");

		if (high && encoding == SIM_HOURS_LOW_ONLY)
			return SIM_REFUSED;
		if (high)
			value >>= 8;
		else if (encoding == SIM_HOURS_SPLIT)
			value &= 0xff;
	}
	exchange->reading = value;
	return SIM_DONE;
}

static enum sim_outcome set(struct sim_exchange *exchange)
{
	const struct sim_level *level = sim_level(exchange->display, exchange->control);
	int value = exchange->frame.value;

	if (kind_of(exchange->control) == SIM_POWER)
		return sim_switch(exchange->display, value);
	if (kind_of(exchange->control) == SIM_LEVEL && (value < level->min || value > level->max))
		return SIM_REFUSED;
	sim_choose(exchange->display, exchange->control, value);
	return SIM_DONE;
}

static enum sim_outcome obey(struct sim_exchange *exchange)
{
	enum sim_operation operation = exchange->frame.operation;

	if (kind_of(exchange->control) == SIM_ACTION)
		sim_act(exchange->display, exchange->row);
	else if (operation == SIM_OP_GET)
		return get(exchange);
	else if (operation == SIM_OP_SET)
		return set(exchange);
	else if (operation != SIM_OP_EXECUTE &&
		 !sim_step(exchange->display, exchange->control,
			   operation == SIM_OP_INCREMENT ? 1 : -1))
		return SIM_AT_LIMIT;
	return SIM_DONE;
}

static enum sim_outcome execute(struct sim_exchange *exchange)
{
	struct sim_display *display = exchange->display;
	const struct sim_settings *settings = &display->state.settings;
	bool power = kind_of(exchange->control) == SIM_POWER;
	bool question = exchange->frame.operation == SIM_OP_GET;

	if (display->state.power == SIM_WARMING) {
		if (power && question)
			return sim_warmup_reading(display, settings->warmup_mode,
						  &exchange->reading);
		return settings->warmup_mode == SIM_WARM_SILENT ? SIM_UNHEARD : SIM_REFUSED;
	}
	if (display->state.power == SIM_ON || power ||
	    (question && settings->standby_replies == SIM_STANDBY_ANSWER))
		return obey(exchange);
	return settings->standby_replies >= SIM_STANDBY_SILENT ? SIM_UNHEARD : SIM_REFUSED;
}

static void reply_byte(struct sim_exchange *exchange, uint8_t code)
{
	sim_put(&exchange->reply, &code, 1);
}

static void reply_word(struct sim_exchange *exchange, uint8_t code, int word)
{
	sim_put(&exchange->reply, (uint8_t []){ code, word & 0xff, (word >> 8) & 0xff }, 3);
}

static void encode(struct sim_exchange *exchange)
{
	const struct sim_settings *settings = &exchange->display->state.settings;
	enum sim_outcome outcome = exchange->frame.outcome;
	bool undefined = outcome == SIM_UNDEFINED;

	if (undefined && settings->undefined_reply == SIM_UNDEFINED_SILENT)
		return;
	if (outcome == SIM_NAK || (undefined && settings->undefined_reply == SIM_UNDEFINED_NAK))
		reply_byte(exchange, SIM_CODE_NAK);
	else if (outcome == SIM_DONE && exchange->frame.operation == SIM_OP_GET)
		reply_word(exchange, SIM_CODE_DATA, exchange->reading);
	else if (outcome == SIM_DONE || outcome == SIM_IGNORED ||
		 (outcome == SIM_AT_LIMIT && !settings->refuse_at_limit))
		reply_byte(exchange, SIM_CODE_ACK);
	else
		reply_word(exchange, SIM_CODE_ERROR, 0);
}

const struct sim_protocol sim_maxell_frames = {
	.receive = receive,
	.decode = decode,
	.execute = execute,
	.encode = encode,
};
