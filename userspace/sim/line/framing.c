// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds a family's frames in a stream by its scan(). Bytes of another protocol
 * can look like the start of a long frame, which would swallow the good ones
 * behind it. So a frame is also looked for wherever the sender paused.
 */
#include <string.h>

#include "port.h"

#define PAUSE	(20 * SIM_MS)

static enum sim_shape shape_from(const struct sim_port *port, size_t at)
{
	const struct sim_request *request = &port->incoming;

	return sim_family(port->display)->scan(request->bytes + at, request->len - at);
}

static void drop(struct sim_port *port, size_t count)
{
	struct sim_request *request = &port->incoming;

	sim_stray(port, request->bytes[0]);
	request->len -= count;
	memmove(request->bytes, request->bytes + count, request->len);
	memmove(port->after_pause, port->after_pause + count, request->len * sizeof(bool));
	request->earliest = port->fed_since;
	request->time = port->display->now;
	request->malformed = false;
}

/* How many bytes at the start are no part of a frame, as far as can be told yet. */
static size_t count_strays(const struct sim_port *port)
{
	enum sim_shape shape = shape_from(port, 0);
	size_t len = port->incoming.len;

	if (shape == SIM_WHOLE)
		return 0;
	for (size_t at = 1; at < len; at++) {
		enum sim_shape rest = port->after_pause[at] ? shape_from(port, at) : SIM_NO_FRAME;

		if (rest == SIM_WHOLE || (rest == SIM_PARTIAL && shape == SIM_DAMAGED))
			return at;
	}
	return shape == SIM_NO_FRAME || len == SIM_REQUEST_MAX;
}

void sim_receive_frames(struct sim_port *port, uint8_t byte)
{
	struct sim_request *request = &port->incoming;
	bool in_stray_run = port->in_stray_run;
	enum sim_shape shape;
	size_t strays;

	sim_collect(port, byte);
	port->in_stray_run = in_stray_run;
	port->after_pause[request->len - 1] = port->display->now - port->last_byte_at >= PAUSE;
	port->last_byte_at = port->display->now;

	while (request->len && (strays = count_strays(port)))
		drop(port, strays);
	shape = request->len ? shape_from(port, 0) : SIM_PARTIAL;
	if (shape == SIM_PARTIAL)
		return;
	request->damaged = shape == SIM_DAMAGED;
	port->in_stray_run = false;
	sim_submit(port);
}
