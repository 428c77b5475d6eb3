// SPDX-License-Identifier: GPL-2.0-only
/* The terminals and listening sockets of a display, which close while it is unreachable. */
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

/* PJLink needs one number for TCP and UDP, and a free TCP port may be in use for UDP. */
#define PORT_TRIES	20

const struct sim_protocol *endpoint_protocol(const struct endpoint *endpoint)
{
	static const struct sim_protocol *const protocols[] = {
		&sim_serial, &sim_serial, &sim_serial, &sim_tcp, &sim_tcp9715, &sim_pjlink, NULL,
	};

	return protocols[endpoint->kind];
}

void endpoint_describe(const struct endpoint *endpoint, struct sim_text *out)
{
	if (endpoint->kind < KIND_TCP) {
		sim_print(out, "%s", endpoint->where);
	} else {
		sim_print(out, "%s://",
			  endpoint->kind == KIND_WOL ? "udp" : endpoint_protocol(endpoint)->name);
		address_print(&endpoint->address, out);
	}
	sim_print(out, "\n");
}

/* Closes the connections, or only those that their client has @ended, after a last read. */
void endpoint_drop(struct endpoint *endpoint, bool ended)
{
	struct connection *next;

	for (struct connection *old = endpoint->connections; old; old = next) {
		next = old->next;
		connection_read(old);
		if (!ended || old->ended)
			connection_close(old);
	}
}

static void accept_all(struct source *source, uint32_t events)
{
	struct endpoint *endpoint = source_owner(source, struct endpoint, listener);
	int fd;

	while ((fd = socket_accept(source->fd)) >= 0) {
		/* A TCP client that hung up and called again has not made a second connection. */
		endpoint_drop(endpoint, endpoint->kind != KIND_UNIX);
		connection_open(endpoint, fd);
	}
	if (errno != EAGAIN)
		err(STATUS_ERROR, "cannot accept a connection");
	unit_update(endpoint->unit);
}

/* Links @path to @terminal. It replaces only a link that a killed simulator may have left. */
static bool link_terminal(const char *terminal, const char *path)
{
	static const char pts[] = "/dev/pts/";
	char target[sizeof(pts)] = "";

	if (readlink(path, target, strlen(pts)) > 0 && !strcmp(target, pts))
		unlink(path);
	return !symlink(terminal, path);
}

/* endpoint->listener holds the terminal's slave open, so that the line outlives its users. */
static bool open_terminal(struct endpoint *endpoint)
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
		    link_terminal(ptsname(master.fd), endpoint->where)) {
			connection_open(endpoint, master.fd);
			return true;
		}
	}
	loop_close(&endpoint->listener);
	loop_close(&master);
	return false;
}

static bool open_socket(struct endpoint *endpoint)
{
	if (endpoint->kind < KIND_TCP)
		endpoint->listener.fd = socket_listen_unix(endpoint->where);
	else if (listen(endpoint->listener.fd, SOMAXCONN))
		return false;
	if (endpoint->listener.fd < 0)
		return false;
	loop_watch(&endpoint->listener, EPOLLIN);
	return true;
}

static bool open_device(struct endpoint *endpoint)
{
	int fd = terminal_open(endpoint->where, endpoint->unit->display->state.settings.baud);

	if (fd >= 0)
		connection_open(endpoint, fd);
	return fd >= 0;
}

static bool bring_up(struct endpoint *endpoint)
{
	if (endpoint->kind == KIND_PTY)
		endpoint->up = open_terminal(endpoint);
	else if (endpoint->kind == KIND_TTY)
		endpoint->up = open_device(endpoint);
	else
		endpoint->up = endpoint->kind == KIND_WOL || open_socket(endpoint);
	return endpoint->up;
}

/* A TCP socket stops listening, and keeps its port for later. */
static void take_down(struct endpoint *endpoint)
{
	if (endpoint->kind < KIND_TCP) {
		if (endpoint->kind != KIND_TTY)
			unlink(endpoint->where);
		endpoint_drop(endpoint, false);
		loop_close(&endpoint->listener);
	} else if (endpoint->kind != KIND_WOL) {
		loop_forget(&endpoint->listener);
		shutdown(endpoint->listener.fd, SHUT_RD);
		endpoint_drop(endpoint, false);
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
		 (endpoint->kind == KIND_WOL ||
		  sim_reachable(endpoint->unit->display, endpoint_protocol(endpoint)));
	if (endpoint->up && !wanted) {
		take_down(endpoint);
	} else if (!endpoint->up && wanted && !bring_up(endpoint)) {
		warn("cannot bring back %s",
		     endpoint->kind < KIND_TCP ? endpoint->where : "a port");
		endpoint->unplugged = true;
	}
}

static bool bind_wake_port(struct endpoint *endpoint)
{
	socklen_t len = sizeof(endpoint->address);

	endpoint->listener.ready = datagram_wake;
	endpoint->listener.fd = socket_bind(&endpoint->address, SOCK_DGRAM);
	if (endpoint->listener.fd < 0)
		return false;
	loop_watch(&endpoint->listener, EPOLLIN);
	return !getsockname(endpoint->listener.fd, &endpoint->address.any, &len);
}

static bool bind_ports(struct endpoint *endpoint)
{
	union address wanted = endpoint->address;

	if (endpoint->kind == KIND_WOL)
		return bind_wake_port(endpoint);
	for (int i = 0; i < PORT_TRIES; i++) {
		endpoint->address = wanted;
		endpoint->listener.fd = socket_bind_tcp(&endpoint->address);
		if (endpoint->listener.fd < 0 || endpoint->kind != KIND_PJLINK)
			break;
		endpoint->search.fd = socket_bind(&endpoint->address, SOCK_DGRAM);
		if (endpoint->search.fd >= 0) {
			loop_watch(&endpoint->search, EPOLLIN);
			break;
		}
		loop_close(&endpoint->listener);
	}
	return endpoint->listener.fd >= 0;
}

/* Gives @unit an endpoint at @where, and appends its address to @out. */
bool endpoint_add(struct unit *unit, enum kind kind, const char *where, int port_offset,
		  struct sim_text *out)
{
	struct endpoint **link = &unit->endpoints;
	union address address = { 0 };
	struct endpoint *endpoint;

	if (kind >= KIND_TCP && !address_parse(where, port_offset, &address))
		return sim_fail(out, "%s is not [HOST:]PORT, with a numeric host", where);

	endpoint = sim_alloc(NULL, sizeof(*endpoint) + strlen(where) + 1);
	*endpoint = (struct endpoint){
		.unit = unit,
		.kind = kind,
		.address = address,
		.listener = { .fd = -1, .ready = accept_all },
		.search = { .fd = -1, .ready = datagram_search },
	};
	memcpy(endpoint->where, where, strlen(where) + 1);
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
	free(endpoint);
}
