// SPDX-License-Identifier: GPL-2.0-only
/* One request and its reply, with the faults that may affect either. */
#include <string.h>

#include "port.h"

#define REMOTE_STEPS	5
#define NOISE_LAG	(60 * SIM_MS)	/* to land in the gap or in the next exchange */

static enum sim_fault_cause fault_due(struct sim_exchange *exchange, enum sim_fault fault)
{
	return sim_fault_due(exchange->display, fault, &exchange->frame);
}

/* Notes that the request is the table's @row. */
void sim_decoded(struct sim_exchange *exchange, const struct sim_row *row)
{
	exchange->row = row;
	exchange->control = row->control;
	exchange->frame.control = sim_control(exchange->display, row->control)->name;
	exchange->frame.operation = row->operation;
	exchange->frame.label = row->label;
	exchange->frame.value = sim_row_code(exchange->display, row);
}

static bool is_power_on(const struct sim_exchange *exchange)
{
	return exchange->row && !strcmp(exchange->frame.control, "power_state") &&
	       !strcmp(exchange->row->label, "on");
}

/* Carries out a set, a step or an action that the display is ready for. */
enum sim_outcome sim_obey(struct sim_exchange *exchange)
{
	struct sim_display *display = exchange->display;
	const struct sim_level *level = sim_level(display, exchange->control);
	enum sim_kind kind = sim_control(display, exchange->control)->kind;
	enum sim_operation operation = exchange->frame.operation;
	int value = exchange->frame.value;

	if (kind == SIM_POWER)
		return sim_switch(display, is_power_on(exchange));
	if (kind == SIM_ACTION) {
		sim_act(display, exchange->row);
	} else if (operation == SIM_OP_SET) {
		if (kind == SIM_LEVEL && (value < level->min || value > level->max))
			return SIM_REFUSED;
		sim_choose(display, exchange->control, value);
	} else if (operation != SIM_OP_EXECUTE &&
		   !sim_step(display, exchange->control, operation == SIM_OP_INCREMENT ? 1 : -1)) {
		return SIM_AT_LIMIT;
	}
	return SIM_DONE;
}

static void press_remote(struct sim_exchange *exchange)
{
	struct sim_display *display = exchange->display;
	int by = 1 + (int)sim_random(display, REMOTE_STEPS);
	int control = exchange->control;

	if (control == SIM_NO_CONTROL || sim_control(display, control)->kind != SIM_LEVEL)
		control = sim_named(display, "brightness");
	sim_step(display, control, sim_random(display, 2) ? by : -by);
}

static bool is_set_of(const struct sim_exchange *exchange, const char *control)
{
	return exchange->frame.operation == SIM_OP_SET &&
	       exchange->control == sim_named(exchange->display, control);
}

/* Whether the display is in a standby in which it listens for a power-on only. */
static bool is_deaf(const struct sim_exchange *exchange)
{
	const struct sim_state *state = &exchange->display->state;

	return state->power == SIM_OFF && state->settings.standby_replies >= SIM_STANDBY_DEAF &&
	       !exchange->port->protocol->text;
}

static bool is_heard(struct sim_exchange *exchange)
{
	struct sim_display *display = exchange->display;
	const struct sim_settings *settings = &display->state.settings;
	struct sim_port *port = exchange->port;

	if (!settings->mains || settings->silent || port->mute || display->state.history.hung ||
	    settings->control_port == (port->protocol->network ? SIM_PORTS_SERIAL : SIM_PORTS_NETWORK))
		return false;
	if (exchange->request->garbled) {
		if (settings->baud_mismatch == SIM_MISMATCH_GARBAGE)
			sim_send_garbage(port);
		return false;
	}
	if (exchange->request->gap < settings->least_gap) {
		display->counters.too_soon++;
		return false;
	}
	if (is_deaf(exchange)) {
		if (!is_power_on(exchange))
			return false;
		exchange->unacknowledged |= settings->standby_replies != SIM_STANDBY_DEAF;
	}
	if (fault_due(exchange, SIM_FAULT_MAINS_LOSS)) {
		sim_lose_mains(display, display->now + settings->outage);
		return false;
	}
	port->mute = port->protocol->network && fault_due(exchange, SIM_FAULT_HALF_OPEN);
	return !port->mute && !fault_due(exchange, SIM_FAULT_LOSE_COMMAND);
}

static enum sim_outcome answer_lack(struct sim_exchange *exchange)
{
	switch (exchange->display->state.settings.lack_reply) {
	case SIM_LACK_REFUSE:
		return SIM_REFUSED;
	case SIM_LACK_NAK:
		return SIM_NAK;
	case SIM_LACK_SILENT:
		return SIM_UNHEARD;
	default:
		exchange->unacknowledged = true;
		return SIM_OPERATION(exchange->port, execute)(exchange);
	}
}

static enum sim_outcome carry_out(struct sim_exchange *exchange)
{
	bool on = exchange->display->state.power == SIM_ON;
	enum sim_operation operation = exchange->frame.operation;

	if (!is_heard(exchange))
		return SIM_UNHEARD;
	if (exchange->request->denied)
		return SIM_DENIED;
	if (operation == SIM_OP_UNDEFINED)
		return SIM_UNDEFINED;
	if (!exchange->port->protocol->text &&
	    sim_lacks(exchange->display, exchange->control, &exchange->frame))
		return answer_lack(exchange);
	if (fault_due(exchange, SIM_FAULT_NAK))
		return SIM_NAK;
	if (fault_due(exchange, SIM_FAULT_BUSY))
		return SIM_BUSY;
	if (fault_due(exchange, SIM_FAULT_REFUSE))
		return SIM_REFUSED;
	if (operation != SIM_OP_GET && fault_due(exchange, SIM_FAULT_IGNORE))
		return SIM_IGNORED;
	if (on && fault_due(exchange, SIM_FAULT_REMOTE))
		press_remote(exchange);
	return SIM_OPERATION(exchange->port, execute)(exchange);
}

static void count(struct sim_display *display, const struct sim_exchange *exchange)
{
	struct sim_counters *counters = &display->counters;
	const struct sim_frame *frame = &exchange->frame;

	counters->frames++;
	display->first->counters.undefined +=
		frame->operation == SIM_OP_UNDEFINED && !exchange->request->denied;
	counters->refusals += frame->outcome == SIM_REFUSED;
	counters->auth_failures += frame->outcome == SIM_DENIED;
	if (frame->outcome != SIM_DONE && frame->outcome != SIM_AT_LIMIT)
		return;

	if (frame->operation == SIM_OP_GET)
		counters->gets++;
	else if (frame->operation == SIM_OP_EXECUTE ||
		 (exchange->row && sim_control(display, exchange->control)->kind == SIM_ACTION))
		counters->actions++;
	else if (frame->operation == SIM_OP_SET)
		counters->sets++;
	else
		counters->steps++;
}

/*
 * Line noise does not make a good frame with the right ID. So this is the reply
 * as a display that is not on the line would send it, whole or cut short.
 */
static void make_foreign_reply(const struct sim_exchange *exchange, struct sim_output *reply)
{
	const struct sim_family *family = sim_family(exchange->display);
	struct sim_exchange fake = *exchange;

	fake.reply = (struct sim_output){ 0 };
	for (fake.id = family->max_id; fake.id > family->min_id; fake.id--)
		if (!sim_chain_find(fake.display, fake.id))
			break;
	fake.reading ^= 1;
	fake.data[0] ^= 1;
	family->encode(&fake);
	if (sim_random(fake.display, 2))
		fake.reply.len = 1 + sim_random(fake.display, fake.reply.len);
	sim_put(reply, fake.reply.bytes, fake.reply.len);
}

/* Sends noise in the shape of a reply. */
static void send_noise(struct sim_exchange *exchange, uint64_t delay)
{
	static const enum sim_outcome shapes[] = { SIM_DONE, SIM_DONE, SIM_NAK, SIM_REFUSED };
	const char *line = exchange->port->protocol->noise;
	struct sim_display *display = exchange->display;
	struct sim_request request = *exchange->request;
	struct sim_exchange fake = { exchange->port, display, &request, .row = exchange->row };

	if (line) {
		sim_put(&fake.reply, line, strlen(line));
	} else if (sim_family(display)->audience) {
		make_foreign_reply(exchange, &fake.reply);
	} else {
		request.id = (uint8_t)sim_random(display, 256);
		fake.frame.outcome = shapes[sim_random(display, ARRAY_SIZE(shapes))];
		fake.frame.operation = sim_random(display, 3) ? SIM_OP_GET : SIM_OP_SET;
		/* The fake reading is often one that would make sense as a power state. */
		fake.reading = (int)sim_random(display, sim_random(display, 2) ? 3 : 64);
		SIM_OPERATION(exchange->port, encode)(&fake);
	}
	fake.reply.spurious = true;
	if (delay)
		sim_send_late(exchange->port, &fake.reply, delay);
	else
		sim_send(exchange->port, &fake.reply, 0);
}

static void cut_connection(struct sim_exchange *exchange)
{
	struct sim_output *reply = &exchange->reply;

	if (fault_due(exchange, SIM_FAULT_CLOSE)) {
		*reply = (struct sim_output){ .then = SIM_PORT_CLOSED };
	} else if (fault_due(exchange, SIM_FAULT_RESET)) {
		*reply = (struct sim_output){ .then = SIM_PORT_RESET };
	} else if (reply->len && fault_due(exchange, SIM_FAULT_CLOSE_MID_REPLY)) {
		reply->len /= 2;
		reply->then = SIM_PORT_CLOSED;
		reply->reply_to = 0;
	}
}

static void send_split(struct sim_exchange *exchange, uint64_t delay)
{
	const struct sim_output *reply = &exchange->reply;
	size_t cut = 1 + sim_random(exchange->display, reply->len - 1);
	struct sim_output head = { 0 }, tail = *reply;

	sim_put(&head, reply->bytes, cut);
	tail.len = 0;
	sim_put(&tail, reply->bytes + cut, reply->len - cut);
	/* The gap follows the reply itself, which may be whole before its padding. */
	if (exchange->trailer_at && cut >= exchange->trailer_at) {
		head.reply_to = tail.reply_to;
		head.spurious = tail.spurious;
		head.slow = tail.slow;
		tail.reply_to = 0;
	}
	sim_send(exchange->port, &head, delay);
	sim_send(exchange->port, &tail, delay + exchange->display->state.settings.split_by);
}

/* Returns whether the sender gets one good reply, on time. */
static bool send_reply(struct sim_exchange *exchange, uint64_t delay)
{
	struct sim_display *display = exchange->display;
	uint64_t late_by = display->state.settings.late_by;
	struct sim_output *reply = &exchange->reply;
	struct sim_port *port = exchange->port;
	enum sim_fault_cause late;

	if (fault_due(exchange, SIM_FAULT_NOISE))
		send_noise(exchange,
			   sim_random(display, 2) ? delay + sim_random(display, NOISE_LAG) : 0);
	if (fault_due(exchange, SIM_FAULT_LOSE_REPLY))
		return false;
	if (fault_due(exchange, SIM_FAULT_CORRUPT_REPLY)) {
		size_t bit = sim_random(display, 8 * reply->len);

		reply->bytes[bit / 8] ^= 1 << bit % 8;
		reply->spurious = true;
	}

	late = fault_due(exchange, SIM_FAULT_LATE_REPLY);
	if (late) {
		reply->spurious = true;
		if (late == SIM_BY_CHANCE)
			late_by = sim_random(display, late_by);
		sim_send_late(port, reply, delay + late_by);
		return false;
	}

	if (reply->len > 1 && fault_due(exchange, SIM_FAULT_SPLIT_REPLY))
		send_split(exchange, delay);
	else
		sim_send(port, reply, delay);
	if (fault_due(exchange, SIM_FAULT_DOUBLE_REPLY)) {
		reply->spurious = true;
		sim_send(port, reply, delay);
	}
	return !reply->spurious;
}

/* Returns how long from now the reply takes. The next request waits until then. */
static uint64_t work_on_request(struct sim_exchange *exchange)
{
	struct sim_display *display = exchange->display;
	struct sim_settings *settings = &display->state.settings;
	struct sim_delays *delays = &settings->reply_delay;
	uint64_t *until = sim_is_chained(display) ? &display->working_until :
						    &exchange->port->working_until;

	if (settings->switch_delay.count &&
	    (is_set_of(exchange, "power_state") || is_set_of(exchange, "input")))
		delays = &settings->switch_delay;
	*until = sim_later(*until, display->now);
	if (delays->count) {
		const struct sim_span *span = &delays->span[delays->turn];

		delays->turn = (delays->turn + 1) % delays->count;
		*until += span->shortest + sim_random(display, span->longest - span->shortest);
	}
	return *until - display->now;
}

/* Returns whether the sender gets one good reply, and at once. */
static bool deliver(struct sim_exchange *exchange)
{
	struct sim_output *reply = &exchange->reply;
	struct sim_port *port = exchange->port;
	struct sim_output end = { 0 };
	uint64_t delay = exchange->reply_delay, line_free_at = port->sending_until;
	bool good;

	if (reply->len)
		delay += work_on_request(exchange);
	sim_pad_reply(exchange);
	reply->slow = delay || exchange->display->now > exchange->request->due;
	reply->reply_to = exchange->request->sequence;
	if (port->protocol->network)
		cut_connection(exchange);

	/* Hang up in a separate output, so that a fault that loses the reply cannot stop it. */
	end.then = reply->then;
	reply->then = SIM_PORT_OPEN;
	good = reply->len && send_reply(exchange, delay);
	if (end.then != SIM_PORT_OPEN) {
		sim_send(port, &end, delay);
		port->mute = true;
	}
	/* One slow display of a chain does not hold up the replies of the others. */
	if (delay && sim_is_chained(exchange->display))
		port->sending_until = line_free_at;
	return good && !reply->slow;
}

static void begin(struct sim_exchange *exchange, struct sim_port *port,
		  struct sim_display *display, const struct sim_request *request)
{
	*exchange = (struct sim_exchange){
		.port = port,
		.display = display,
		.request = request,
		.control = SIM_NO_CONTROL,
		.id = display->state.settings.id,
		.frame = {
			.time = request->time,
			.gap = request->gap,
			.transport = port->protocol->name,
			.control = "-",
			.label = "-",
			.bytes = request->bytes,
			.len = request->len,
		},
	};
	if (!request->malformed && !request->damaged)
		SIM_OPERATION(port, decode)(exchange);
}

static void log_exchange(const struct sim_exchange *exchange)
{
	sim_log_frame(exchange->display, &exchange->frame,
		      exchange->port->protocol->text || sim_family(exchange->display)->text);
}

/* Returns whether the sender gets one good reply, and at once. */
static bool serve_on(struct sim_display *display, struct sim_port *port,
		     const struct sim_request *request)
{
	struct sim_exchange exchange;
	bool answered = false;

	display->counters.warmup_questions += display->state.power == SIM_WARMING;
	begin(&exchange, port, display, request);
	exchange.unacknowledged |= !sim_would_answer(display, request);
	exchange.frame.outcome = carry_out(&exchange);
	if (exchange.control != SIM_NO_CONTROL)
		exchange.frame.result = sim_code(display, exchange.control);
	count(display, &exchange);

	if (exchange.frame.outcome != SIM_UNHEARD && !exchange.unacknowledged) {
		SIM_OPERATION(port, encode)(&exchange);
		answered = deliver(&exchange);
	}
	if (answered && exchange.made_busy && sim_family(display)->demands_quiet)
		port->display->pace.busy = display;
	log_exchange(&exchange);
	return answered;
}

static void pass_over(struct sim_port *port, const struct sim_request *request)
{
	struct sim_exchange exchange;

	begin(&exchange, port, port->display, request);
	exchange.frame.outcome = SIM_OTHER_ID;
	port->display->counters.other_ids++;
	log_exchange(&exchange);
}

void sim_serve(struct sim_port *port, const struct sim_request *request)
{
	bool addressed = false, answered = false;

	sim_for_each_on_line(each, port->display) {
		if (sim_audience(each, request) != SIM_FOR_ANOTHER) {
			addressed = true;
			answered |= serve_on(each, port, request);
		}
	}
	if (!addressed)
		pass_over(port, request);
	if (!answered)
		sim_pace_no_reply(port->display, request->sequence);
}
