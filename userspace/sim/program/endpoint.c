// SPDX-License-Identifier: GPL-2.0-only
/* The places where a display is reached, and their coming and going. */
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#include "program.h"

/* A free TCP port may be taken for UDP. */
#define PORT_TRIES	20

const struct sim_protocol *endpoint_protocol(const struct endpoint *endpoint)
{
	static const struct sim_protocol *const protocols[] = {
		&sim_serial, &sim_serial, &sim_tcp, &sim_tcp9715, &sim_pjlink,
	};

	return protocols[endpoint->kind];
}

void endpoint_describe(const struct endpoint *endpoint, struct sim_text *out)
{
	static const char *const schemes[] = {
		[KIND_TCP] = "tcp", [KIND_TCP9715] = "tcp9715", [KIND_PJLINK] = "pjlink",
	};

	if (endpoint->path) {
		sim_print(out, "%s", endpoint->path);
	} else {
		sim_print(out, "%s://", schemes[endpoint->kind]);
		address_print(&endpoint->address, out);
	}
	sim_print(out, "\n");
}

void endpoint_drop(struct endpoint *endpoint)
{
	while (endpoint->connections) {
		connection_read(endpoint->connections);
		connection_close(endpoint->connections);
	}
}

/* A client that hung up and called again has not made a second connection. */
static void close_ended(struct endpoint *endpoint)
{
	struct connection *next;

	for (struct connection *old = endpoint->connections; old; old = next) {
		next = old->next;
		connection_read(old);
		if (old->ended)
			connection_close(old);
	}
}

static void accept_all(struct source *source, uint32_t events)
{
	struct endpoint *endpoint = source_owner(source, struct endpoint, listener);
	int fd;

	while ((fd = socket_accept(source->fd)) >= 0) {
		if (endpoint->kind == KIND_UNIX)
			endpoint_drop(endpoint);
		else
			close_ended(endpoint);
		connection_open(endpoint, fd);
	}
	if (errno != EAGAIN)
		err(STATUS_ERROR, "cannot accept a connection");
	unit_update(endpoint->unit);
}

/* Only a link that a killed simulator may have left behind is replaced. */
static bool link_terminal(const char *terminal, const char *path)
{
	static const char pts[] = "/dev/pts/";
	char target[sizeof(pts)] = "";

	if (readlink(path, target, strlen(pts)) > 0 && !strcmp(target, pts))
		unlink(path);
	return !symlink(terminal, path);
}

/* The listener holds the far end open, so that the line outlives its users. */
static bool raise_terminal(struct endpoint *endpoint)
{
	int flags = O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC;
	struct source master = { .fd = posix_openpt(flags) };
	struct termios raw;

	if (master.fd < 0)
		return false;
	if (!unlockpt(master.fd))
		endpoint->listener.fd = ioctl(master.fd, TIOCGPTPEER, flags);
	if (endpoint->listener.fd >= 0 && !tcgetattr(endpoint->listener.fd, &raw)) {
		cfmakeraw(&raw);
		if (!tcsetattr(endpoint->listener.fd, TCSANOW, &raw) &&
		    link_terminal(ptsname(master.fd), endpoint->path)) {
			connection_open(endpoint, master.fd);
			return true;
		}
	}
	loop_close(&endpoint->listener);
	loop_close(&master);
	return false;
}

static bool raise_socket(struct endpoint *endpoint)
{
	if (endpoint->path)
		endpoint->listener.fd = socket_listen_unix(endpoint->path);
	else if (listen(endpoint->listener.fd, SOMAXCONN))
		return false;
	if (endpoint->listener.fd < 0)
		return false;
	loop_watch(&endpoint->listener, EPOLLIN);
	return true;
}

static bool bring_up(struct endpoint *endpoint)
{
	endpoint->up = endpoint->kind == KIND_PTY ? raise_terminal(endpoint) :
						    raise_socket(endpoint);
	return endpoint->up;
}

/* A TCP socket stops listening, and keeps its port for later. */
static void take_down(struct endpoint *endpoint)
{
	if (endpoint->path) {
		unlink(endpoint->path);
		endpoint_drop(endpoint);
		loop_close(&endpoint->listener);
	} else {
		loop_forget(&endpoint->listener);
		shutdown(endpoint->listener.fd, SHUT_RD);
		endpoint_drop(endpoint);
	}
	endpoint->up = false;
}

void endpoint_update(struct endpoint *endpoint)
{
	struct connection *next;
	bool wanted;

	for (struct connection *connection = endpoint->connections; connection; connection = next) {
		next = connection->next;
		connection_write(connection);
	}

	wanted = !endpoint->unplugged &&
		 sim_reachable(endpoint->unit->display, endpoint_protocol(endpoint));
	if (endpoint->up && !wanted) {
		take_down(endpoint);
	} else if (!endpoint->up && wanted && !bring_up(endpoint)) {
		warn("cannot bring back %s", endpoint->path ? endpoint->path : "a port");
		endpoint->unplugged = true;
	}
}

static bool bind_ports(struct endpoint *endpoint)
{
	union address wanted = endpoint->address;

	for (int i = 0; i < PORT_TRIES; i++) {
		endpoint->address = wanted;
		endpoint->listener.fd = socket_bind_tcp(&endpoint->address);
		if (endpoint->listener.fd < 0 || endpoint->kind != KIND_PJLINK)
			break;
		endpoint->search.fd = socket_bind_udp(&endpoint->address);
		if (endpoint->search.fd >= 0) {
			loop_watch(&endpoint->search, EPOLLIN);
			break;
		}
		loop_close(&endpoint->listener);
	}
	return endpoint->listener.fd >= 0;
}

/* Prints the new endpoint's address. */
bool endpoint_add(struct unit *unit, enum kind kind, const char *where, int port_offset,
		  struct sim_text *out)
{
	struct endpoint **link = &unit->endpoints;
	union address address = { 0 };
	struct endpoint *endpoint;

	if (kind >= KIND_TCP && !address_parse(where, port_offset, &address))
		return sim_fail(out, "%s is not [HOST:]PORT, with a numeric host", where);

	endpoint = sim_alloc(NULL, sizeof(*endpoint));
	*endpoint = (struct endpoint){
		.unit = unit,
		.kind = kind,
		.address = address,
		.listener = { .fd = -1, .ready = accept_all },
		.search = { .fd = -1, .ready = datagram_search },
	};
	if (kind < KIND_TCP)
		endpoint->path = memcpy(sim_alloc(NULL, strlen(where) + 1), where,
					strlen(where) + 1);
	if ((kind >= KIND_TCP && !bind_ports(endpoint)) || !bring_up(endpoint)) {
		sim_fail(out, "cannot listen on %s: %s", where, strerror(errno));
		endpoint_free(endpoint);
		return false;
	}

	while (*link)
		link = &(*link)->next;
	*link = endpoint;
	endpoint_describe(endpoint, out);
	unit_update(unit);
	return true;
}

void endpoint_free(struct endpoint *endpoint)
{
	if (endpoint->up)
		take_down(endpoint);
	loop_close(&endpoint->listener);
	loop_close(&endpoint->search);
	free(endpoint->path);
	free(endpoint);
}
