// SPDX-License-Identifier: GPL-2.0-only
/* Makes a connection: looks the host up, then tries its addresses in turn. */
#include <netdb.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <string.h>

#include "internal.h"

/* Long enough for the resolver to pass over two dead servers. */
#define LOOKUP_TIMEOUT		(15 * AVDISP_SEC)
#define LOOKUP_LIFETIME		(300 * AVDISP_SEC)
/* A lost SYN is sent again after 1 s, and again by 3 s. */
#define CONNECT_TIMEOUT		(3500 * AVDISP_MSEC)
#define CONNECT_TIMEOUT_SHARED	(1500 * AVDISP_MSEC)

#define KEEPALIVE_IDLE_SECONDS		10
#define KEEPALIVE_INTERVAL_SECONDS	2
#define KEEPALIVE_PROBES		3

static void trace_peer(const struct line *line, const union peer *peer)
{
	char host[NI_MAXHOST];

	if (line_first(line)->callbacks->trace &&
	    !getnameinfo(&peer->any, peer_length(peer), host, sizeof(host), NULL, 0, NI_NUMERICHOST))
		link_trace(line_first(line), "connecting to %s port %u", host, line_settings(line)->address.port);
}

/* Returns 0 or an errno. */
static int start_attempt(struct line *line)
{
	struct tcp *tcp = &line->tcp;
	const union peer *peer = &tcp->peers.list[tcp->current];
	int fd;

	line_enter(line, LINE_CLOSED, -1);
	trace_peer(line, peer);
	fd = socket(peer->any.sa_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	if (fd < 0)
		return errno;
	line_enter(line, LINE_CONNECTING, fd);

	socket_set_option(fd, IPPROTO_TCP, TCP_NODELAY, 1);
	/* No reply would show that a write-only display has gone. */
	if (line_is_write_only(line)) {
		socket_set_option(fd, SOL_SOCKET, SO_KEEPALIVE, 1);
		socket_set_option(fd, IPPROTO_TCP, TCP_KEEPIDLE, KEEPALIVE_IDLE_SECONDS);
		socket_set_option(fd, IPPROTO_TCP, TCP_KEEPINTVL, KEEPALIVE_INTERVAL_SECONDS);
		socket_set_option(fd, IPPROTO_TCP, TCP_KEEPCNT, KEEPALIVE_PROBES);
	}

	tcp->started_at = line->now;
	tcp->deadline = line->now + (tcp->untried ? CONNECT_TIMEOUT_SHARED : CONNECT_TIMEOUT);
	return connect(fd, &peer->any, peer_length(peer)) && errno != EINPROGRESS ? errno : 0;
}

/* Moves on from an address that has failed with @error, if that is not 0. */
static void try_others(struct line *line, int error)
{
	struct tcp *tcp = &line->tcp;

	while (error) {
		line_blame(line, "cannot connect: %s", strerror(error));
		tcp->current = (tcp->current + 1) % tcp->peers.count;
		if (!tcp->untried--) {
			tcp->fresh_until = 0;
			line_open_failed(line, tcp->peers.count == 1 && error == ENETUNREACH);
			return;
		}
		error = start_attempt(line);
	}
}

static void try_all(struct line *line)
{
	struct tcp *tcp = &line->tcp;

	tcp->current %= tcp->peers.count;
	tcp->untried = tcp->peers.count - 1;
	try_others(line, start_attempt(line));
}

/* When the name server is away, the display is probably still where it was. */
static void lookup_failed(struct line *line, const char *cause)
{
	line_blame(line, "cannot look up the host: %s", cause);
	if (line->tcp.peers.count)
		try_all(line);
	else
		line_open_failed(line, false);
}

void tcp_open(struct line *line)
{
	struct tcp *tcp = &line->tcp;
	int fd;

	if (line->now < tcp->fresh_until ||
	    !resolve(&line_settings(line)->address, AI_NUMERICHOST, &tcp->peers)) {
		try_all(line);
		return;
	}

	tcp->lookup = lookup_start(&line_settings(line)->address, &fd);
	if (!tcp->lookup) {
		lookup_failed(line, strerror(errno));
		return;
	}
	tcp->deadline = line->now + LOOKUP_TIMEOUT;
	line_enter(line, LINE_RESOLVING, fd);
}

static void run_lookup(struct line *line)
{
	struct tcp *tcp = &line->tcp;
	const char *error = "no answer from the name server";

	if (!lookup_result(tcp->lookup, &tcp->peers, &error) && line->now < tcp->deadline)
		return;

	tcp->fresh_until = tcp->peers.count ? line->now + LOOKUP_LIFETIME : 0;
	if (error || !tcp->peers.count)
		lookup_failed(line, error ?: "it has no address");
	else
		try_all(line);
}

static void run_attempt(struct line *line)
{
	struct pollfd pollfd = { .fd = line->fd, .events = POLLOUT };
	socklen_t size = sizeof(int);
	int error = ETIMEDOUT;

	if (poll(&pollfd, 1, 0) > 0)
		getsockopt(line->fd, SOL_SOCKET, SO_ERROR, &error, &size);
	else if (line->now < line->tcp.deadline)
		return;

	if (error == ECONNRESET || error == EPIPE) {
		line_blame_busy(line);
		line_lose(line);
	} else if (error) {
		try_others(line, error);
	} else {
		line->tcp.round_trip = line->now - line->tcp.started_at;
		line_opened(line, line->fd);
	}
}

void tcp_run(struct line *line)
{
	if (line->state == LINE_RESOLVING)
		run_lookup(line);
	if (line->state == LINE_CONNECTING)
		run_attempt(line);
}
