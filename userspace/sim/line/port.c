// SPDX-License-Identifier: GPL-2.0-only
/* A port's two queues, its wire time and the life of its connection. */
#include <stdlib.h>
#include <string.h>

#include "port.h"

#define BITS_PER_BYTE	10	/* 8N1 */

/* The wait for the rest of a frame. It is long because a busy sender may pause within one. */
#define CUT_OFF_TIME	SIM_SECOND

const struct sim_protocol sim_serial = { .name = "serial", .wired = true };

/* Whether the connection ends at a serial server, and not at the display itself. */
static bool is_bridge(const struct sim_display *display, const struct sim_protocol *protocol)
{
	return protocol->wired &&
	       (display->state.settings.bridge || !sim_family(display)->has_network);
}

bool sim_reachable(const struct sim_display *display, const struct sim_protocol *protocol)
{
	return !protocol->network || is_bridge(display->first, protocol) ||
	       sim_network_up(display->first);
}

static void hang_up(struct sim_port *port, enum sim_port_state state)
{
	port->state = state;
	port->request_count = 0;
	port->output_count = 0;
	port->incoming.len = 0;
	if (!port->protocol->text)
		sim_pace_no_reply(port->display, port->display->pace.sequence);
}

void sim_drop_unreachable(struct sim_display *display)
{
	for (struct sim_port *port = display->ports; port; port = port->next)
		if (port->state == SIM_PORT_OPEN && !sim_reachable(display, port->protocol))
			hang_up(port, SIM_PORT_RESET);
}

static bool admit(struct sim_display *display, const struct sim_protocol *protocol)
{
	int second = display->state.settings.second_connection;

	if (!sim_reachable(display, protocol) ||
	    (display->now < display->state.accepts_from && !is_bridge(display, protocol)) ||
	    sim_fault_due(display, SIM_FAULT_REFUSE_CONNECTION, NULL))
		return false;
	for (struct sim_port *port = display->ports; port; port = port->next) {
		if (port->protocol != protocol || port->state != SIM_PORT_OPEN)
			continue;
		if (second == SIM_SECOND_RESET)
			return false;
		if (second == SIM_SECOND_REPLACE)
			hang_up(port, SIM_PORT_CLOSED);
	}
	return true;
}

struct sim_port *sim_port_open(struct sim_display *display, const struct sim_protocol *protocol,
			       uint64_t now)
{
	struct sim_port *port;

	display = display->first;
	sim_advance(display, now);
	if (protocol->network && !admit(display, protocol)) {
		display->counters.turned_away++;
		return NULL;
	}
	display->counters.connections++;

	port = sim_alloc(NULL, sizeof(*port));
	memset(port, 0, offsetof(struct sim_port, requests));
	port->display = display;
	port->protocol = protocol;
	port->active_at = display->now;
	port->next = display->ports;
	display->ports = port;

	port->mute = protocol->network && sim_fault_due(display, SIM_FAULT_SILENT_CONNECTION, NULL);
	if (protocol->open)
		protocol->open(port);
	if (port->mute)
		port->output_count = 0;
	return port;
}

void sim_port_free(struct sim_port *port)
{
	struct sim_port **link = &port->display->ports;

	while (*link != port)
		link = &(*link)->next;
	*link = port->next;
	free(port);
}

static void serve_oldest(struct sim_port *port)
{
	const struct sim_family *family = sim_family(port->display);
	struct sim_request request = port->requests[0];

	/* The model may have changed while the frame was on the wire. */
	if (family->scan && !request.unframed && family->scan(request.bytes, request.len) < SIM_DAMAGED)
		request.malformed = true;
	memmove(port->requests, port->requests + 1, --port->request_count * sizeof(request));
	sim_serve(port, &request);
}

void sim_port_close(struct sim_port *port, uint64_t now)
{
	struct sim_display *display = port->display;

	sim_advance(display, now);
	/* A frame that was sent in full is served, even if its sender has hung up. */
	if (port->may_be_whole && port->incoming.len)
		sim_submit(port);
	while (port->request_count)
		serve_oldest(port);
	hang_up(port, SIM_PORT_CLOSED);
	sim_port_free(port);
	sim_after_change(display);
}

enum sim_port_state sim_port_state(const struct sim_port *port)
{
	return port->state;
}

bool sim_port_busy(const struct sim_port *port)
{
	return port->request_count || port->output_count;
}

uint64_t sim_wire_time(const struct sim_port *port, size_t len)
{
	int baud = port->display->state.settings.baud;

	return baud && port->protocol->wired ? len * BITS_PER_BYTE * SIM_SECOND / baud : 0;
}

void sim_feed_between(struct sim_port *port, const void *bytes, size_t len, uint64_t earliest,
		      uint64_t now)
{
	const uint8_t *byte = bytes;

	/* The rest of a frame may have come in time, and only been read late. */
	if (earliest < port->cut_off_at)
		port->cut_off_at = SIM_NEVER;
	sim_advance(port->display, now);

	port->display->counters.line_time += sim_wire_time(port, len);
	port->fed_since = earliest;
	port->active_at = now;
	port->cut_off_at = now + CUT_OFF_TIME;
	for (; len && port->state == SIM_PORT_OPEN; len--, byte++)
		if (sim_telnet_is_data(port, *byte))
			SIM_OPERATION(port, receive)(port, *byte);
	sim_advance(port->display, now);
}

void sim_feed(struct sim_port *port, const void *bytes, size_t len, uint64_t now)
{
	sim_feed_between(port, bytes, len, now, now);
}

void sim_collect(struct sim_port *port, uint8_t byte)
{
	struct sim_request *request = &port->incoming;

	if (!request->len) {
		request->earliest = port->fed_since;
		request->time = port->display->now;
	}
	port->in_stray_run = false;
	if (request->len < SIM_REQUEST_MAX)
		request->bytes[request->len++] = byte;
	else
		request->malformed = true;
}

void sim_submit(struct sim_port *port)
{
	struct sim_request *request = &port->incoming;
	uint64_t start = sim_later(request->time, port->receiving_until);

	request->bytes[request->len] = '\0';
	request->due = sim_later(start + sim_wire_time(port, request->len), port->display->now);
	port->receiving_until = request->due;
	request->unframed = port->protocol->text;
	request->garbled = sim_speeds_differ(port);
	sim_pace_request(port, request);
	sim_echo_request(port, request);

	if (port->request_count == SIM_QUEUED_REQUESTS)
		serve_oldest(port);
	port->requests[port->request_count++] = *request;
	memset(request, 0, offsetof(struct sim_request, bytes));
}

/* A run of bytes outside any frame counts as one undefined frame; its first byte is logged. */
void sim_stray(struct sim_port *port, uint8_t byte)
{
	struct sim_display *display = port->display;

	if (port->in_stray_run)
		return;
	port->in_stray_run = true;
	display->counters.undefined++;
	sim_log_frame(display, &(struct sim_frame){
		.time = display->now,
		.gap = SIM_NEVER,
		.transport = port->protocol->name,
		.control = "-",
		.label = "-",
		.outcome = SIM_UNDEFINED,
		.bytes = &byte,
		.len = 1,
	}, sim_family(display)->text);
}

static uint64_t cut_off_time(const struct sim_port *port)
{
	return port->incoming.len && !port->protocol->text ? port->cut_off_at : SIM_NEVER;
}

static uint64_t idle_time(const struct sim_port *port)
{
	uint64_t idle_cut = port->display->state.settings.idle_cut;

	if (!port->protocol->network || !idle_cut || port->mute ||
	    is_bridge(port->display, port->protocol))
		return SIM_NEVER;
	return sim_later(port->active_at, port->working_until) + idle_cut;
}

uint64_t sim_port_next_event(const struct sim_port *port)
{
	if (port->state != SIM_PORT_OPEN)
		return SIM_NEVER;
	if (port->request_count)
		return sim_later(port->requests[0].due, port->working_until);
	return sim_earlier(cut_off_time(port), idle_time(port));
}

/* Gives up on the rest of a frame. Without IDs, the family judges what has come. */
static void cut_off(struct sim_port *port)
{
	if (sim_family(port->display)->scan)
		port->incoming.malformed = true;
	sim_submit(port);
}

void sim_port_event(struct sim_port *port)
{
	if (port->request_count)
		serve_oldest(port);
	else if (cut_off_time(port) <= port->display->now)
		cut_off(port);
	else
		hang_up(port, SIM_PORT_CLOSED);
}

void sim_put(struct sim_output *output, const void *bytes, size_t len)
{
	len = sim_earlier(len, SIM_OUTPUT_MAX - output->len);
	memcpy(output->bytes + output->len, bytes, len);
	output->len += len;
}

/* A flood overruns the queue and loses replies, as it would on a real display. */
void sim_send_at(struct sim_port *port, const struct sim_output *output, uint64_t due)
{
	int at = port->output_count;

	if (port->state != SIM_PORT_OPEN || at == SIM_QUEUED_OUTPUTS)
		return;
	for (; at && port->output[at - 1].due > due; at--)
		port->output[at] = port->output[at - 1];
	port->output[at] = *output;
	port->output[at].due = due;
	port->output_count++;
}

/* Output falls due in one piece, when its last byte has crossed the wire. */
void sim_send(struct sim_port *port, const struct sim_output *output, uint64_t delay)
{
	port->sending_until = sim_later(port->display->now + delay, port->sending_until) +
			      sim_wire_time(port, output->len);
	port->display->counters.line_time += sim_wire_time(port, output->len);
	sim_send_at(port, output, port->sending_until);
}

/* Like sim_send(), but does not occupy the wire, so later output may overtake @output. */
void sim_send_late(struct sim_port *port, const struct sim_output *output, uint64_t delay)
{
	port->display->counters.line_time += sim_wire_time(port, output->len);
	sim_send_at(port, output, port->display->now + delay + sim_wire_time(port, output->len));
}

void sim_broadcast(struct sim_display *display, const uint8_t *bytes, size_t len)
{
	struct sim_output noise = { .spurious = true };

	sim_put(&noise, bytes, len);
	for (struct sim_port *port = display->first->ports; port && len; port = port->next)
		if (port->protocol->wired && !port->mute)
			sim_send(port, &noise, 0);
}

/* Moves as much of @output as fits to @bytes, and returns the bytes written. */
static size_t drain(struct sim_port *port, struct sim_output *output, uint8_t *bytes, size_t size)
{
	size_t from = 0, to = 0;

	while (from < output->len && to < size) {
		bytes[to++] = output->bytes[from];
		from += !sim_telnet_repeats(port, output, output->bytes[from]);
	}
	output->len -= from;
	memmove(output->bytes, output->bytes + from, output->len);
	return to;
}

size_t sim_take(struct sim_port *port, void *bytes, size_t size, uint64_t now)
{
	struct sim_output *first = port->output;
	size_t taken = 0;

	sim_advance(port->display, now);
	while (port->output_count && first->due <= now) {
		taken += drain(port, first, (uint8_t *)bytes + taken, size - taken);
		if (first->len)
			break;

		port->active_at = now;
		if (!port->protocol->text)
			sim_pace_output(port->display, first);
		if (first->then != SIM_PORT_OPEN)
			hang_up(port, first->then);
		else
			memmove(first, first + 1, --port->output_count * sizeof(*first));
	}
	return taken;
}
