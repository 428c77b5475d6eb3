// SPDX-License-Identifier: GPL-2.0-only
/* Carries bytes between a descriptor and one of the library's ports. */
#include <errno.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <unistd.h>

#include "program.h"

#define CHUNK		1024
/* Reads are limited so that a flood on one line does not starve the others. */
#define READS_IN_A_ROW	64

static void reset_on_close(int fd)
{
	setsockopt(fd, SOL_SOCKET, SO_LINGER, &(struct linger){ .l_onoff = 1 },
		   sizeof(struct linger));
}

static void ready(struct source *source, uint32_t events)
{
	struct connection *connection = source_owner(source, struct connection, source);

	connection_read(connection);
	unit_update(connection->endpoint->unit);
}

void connection_open(struct endpoint *endpoint, int fd)
{
	const struct sim_protocol *protocol = endpoint_protocol(endpoint);
	struct sim_port *port = sim_port_open(endpoint->unit->display, protocol, loop_now());
	struct connection *connection;

	if (!port) {
		reset_on_close(fd);
		close(fd);
		return;
	}
	if (protocol != &sim_serial)
		setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){ 1 }, sizeof(int));

	connection = sim_alloc(NULL, sizeof(*connection));
	*connection = (struct connection){
		.next = endpoint->connections,
		.endpoint = endpoint,
		.source = { .fd = fd, .ready = ready },
		.port = port,
	};
	endpoint->connections = connection;
	loop_watch(&connection->source, EPOLLIN);
	connection_read(connection);
}

void connection_close(struct connection *connection)
{
	struct connection **link = &connection->endpoint->connections;

	while (*link != connection)
		link = &(*link)->next;
	*link = connection->next;

	if (sim_port_state(connection->port) == SIM_PORT_RESET)
		reset_on_close(connection->source.fd);
	sim_port_close(connection->port, loop_now());
	loop_close(&connection->source);
	free(connection);
}

/* Only a read proves a terminal empty: epoll misses input that a kernel thread still holds. */
static uint64_t earliest_arrival(const struct connection *connection)
{
	if (connection->endpoint->kind <= KIND_TTY)
		return connection->empty_at;
	return sim_later(connection->empty_at, loop_quiet_at());
}

void connection_read(struct connection *connection)
{
	uint8_t bytes[CHUNK];

	for (int i = 0; i < READS_IN_A_ROW && !connection->ended; i++) {
		uint64_t before = loop_now();
		ssize_t len = read(connection->source.fd, bytes, sizeof(bytes));

		if (len < 0 && errno == EAGAIN) {
			connection->empty_at = before;
			return;
		}
		if (len <= 0) {
			connection->ended = true;
			loop_forget(&connection->source);
			return;
		}
		connection->endpoint->unit->heard_at = before;
		if (connection->endpoint->kind == KIND_PTY)
			sim_port_set_baud(connection->port, terminal_baud(connection->source.fd));
		sim_feed_between(connection->port, bytes, len, earliest_arrival(connection),
				 loop_now());
	}
}

/* Sends what is due, and closes the connection if it is over. */
void connection_write(struct connection *connection)
{
	struct sim_port *port = connection->port;
	uint8_t bytes[CHUNK];
	size_t len;

	/* A line does not wait for its reader: what does not fit is lost. */
	do
		len = sim_take(port, bytes, sizeof(bytes), loop_now());
	while (len && write(connection->source.fd, bytes, len) == sizeof(bytes));

	if (sim_port_state(port) != SIM_PORT_OPEN || (connection->ended && !sim_port_busy(port)))
		connection_close(connection);
}
