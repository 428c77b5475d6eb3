// SPDX-License-Identifier: GPL-2.0-only
#include <netinet/in.h>
#include <poll.h>
#include <unistd.h>

#include "bridge.h"

/* Of real time, for what is bound to happen. */
#define PATIENCE_MS	20000

static bool is_readable(int fd, int milliseconds)
{
	return poll(&(struct pollfd){ .fd = fd, .events = POLLIN }, 1, milliseconds) > 0;
}

static void follow_connection(struct bridge *bridge)
{
	struct sockaddr_in local = { };
	struct rig *rig = bridge->rig;

	getsockname(link_fd(rig->link), (struct sockaddr *)&local, &(socklen_t){ sizeof(local) });
	if (local.sin_port == bridge->client_port)
		return;
	if (bridge->port)
		sim_port_close(bridge->port, rig->now);
	bridge->port = NULL;
	bridge->client_port = local.sin_port;
	if (!local.sin_port)
		return;
	is_readable(rig->listener, PATIENCE_MS);
	peer_accept(rig);
	bridge->port = sim_port_open(bridge->display, bridge->protocol, rig->now);
}

static void move_bytes(struct bridge *bridge)
{
	struct rig *rig = bridge->rig;
	u8 bytes[512];
	size_t length;

	if (is_readable(rig->peer, rig->in_flight ? PATIENCE_MS : 0)) {
		length = max(read(rig->peer, bytes, sizeof(bytes)), 0);
		if (bridge->on_command)
			bridge->on_command(bridge, bytes, length);
		sim_feed(bridge->port, bytes, length, rig->now);
		rig->in_flight = false;
	}
	length = sim_take(bridge->port, bytes, sizeof(bytes), rig->now);
	if (length && bridge->deliver)
		bridge->deliver(bridge, bytes, length);
	else if (length)
		peer_write(rig, bytes, length);
	else if (sim_port_state(bridge->port) != SIM_PORT_OPEN)
		peer_close(rig);
}

void bridge_tick(struct bridge *bridge)
{
	rig_wait(bridge->rig, BRIDGE_TICK);
	follow_connection(bridge);
	if (bridge->port)
		move_bytes(bridge);
}
