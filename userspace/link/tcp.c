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

static void trace_peer(const struct link *link, const union peer *peer)
{
	char host[NI_MAXHOST];

	if (link->callbacks->trace &&
	    !getnameinfo(&peer->any, peer_length(peer), host, sizeof(host), NULL, 0, NI_NUMERICHOST))
		link_trace(link, "connecting to %s port %u", host, link->settings.address.port);
}

/* Returns 0 or an errno. */
static int start_attempt(struct link *link)
{
	struct tcp *tcp = &link->tcp;
	const union peer *peer = &tcp->peers.list[tcp->current];
	int fd;

	link_enter(link, LINK_CLOSED, -1);
	trace_peer(link, peer);
	fd = socket(peer->any.sa_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	if (fd < 0)
		return errno;
	link_enter(link, LINK_CONNECTING, fd);

	socket_set_option(fd, IPPROTO_TCP, TCP_NODELAY, 1);
	/* No reply would show that a write-only display has gone. */
	if (link_is_write_only(link)) {
		socket_set_option(fd, SOL_SOCKET, SO_KEEPALIVE, 1);
		socket_set_option(fd, IPPROTO_TCP, TCP_KEEPIDLE, KEEPALIVE_IDLE_SECONDS);
		socket_set_option(fd, IPPROTO_TCP, TCP_KEEPINTVL, KEEPALIVE_INTERVAL_SECONDS);
		socket_set_option(fd, IPPROTO_TCP, TCP_KEEPCNT, KEEPALIVE_PROBES);
	}

	tcp->started_at = link->now;
	tcp->deadline = link->now + (tcp->untried ? CONNECT_TIMEOUT_SHARED : CONNECT_TIMEOUT);
	return connect(fd, &peer->any, peer_length(peer)) && errno != EINPROGRESS ? errno : 0;
}

/* Moves on from an address that has failed with @error, if that is not 0. */
static void try_others(struct link *link, int error)
{
	struct tcp *tcp = &link->tcp;

	while (error) {
		link_blame(link, "cannot connect: %s", strerror(error));
		tcp->current = (tcp->current + 1) % tcp->peers.count;
		if (!tcp->untried--) {
			tcp->fresh_until = 0;
			link_open_failed(link, tcp->peers.count == 1 && error == ENETUNREACH);
			return;
		}
		error = start_attempt(link);
	}
}

static void try_all(struct link *link)
{
	struct tcp *tcp = &link->tcp;

	tcp->current %= tcp->peers.count;
	tcp->untried = tcp->peers.count - 1;
	try_others(link, start_attempt(link));
}

/* When the name server is away, the display is probably still where it was. */
static void lookup_failed(struct link *link, const char *cause)
{
	link_blame(link, "cannot look up the host: %s", cause);
	if (link->tcp.peers.count)
		try_all(link);
	else
		link_open_failed(link, false);
}

void tcp_open(struct link *link)
{
	struct tcp *tcp = &link->tcp;
	int fd;

	if (link->now < tcp->fresh_until ||
	    !resolve(&link->settings.address, AI_NUMERICHOST, &tcp->peers)) {
		try_all(link);
		return;
	}

	tcp->lookup = lookup_start(&link->settings.address, &fd);
	if (!tcp->lookup) {
		lookup_failed(link, strerror(errno));
		return;
	}
	tcp->deadline = link->now + LOOKUP_TIMEOUT;
	link_enter(link, LINK_RESOLVING, fd);
}

static void run_lookup(struct link *link)
{
	struct tcp *tcp = &link->tcp;
	const char *error = "no answer from the name server";

	if (!lookup_result(tcp->lookup, &tcp->peers, &error) && link->now < tcp->deadline)
		return;

	tcp->fresh_until = tcp->peers.count ? link->now + LOOKUP_LIFETIME : 0;
	if (error || !tcp->peers.count)
		lookup_failed(link, error ?: "it has no address");
	else
		try_all(link);
}

static void run_attempt(struct link *link)
{
	struct pollfd pollfd = { .fd = link->fd, .events = POLLOUT };
	socklen_t size = sizeof(int);
	int error = ETIMEDOUT;

	if (poll(&pollfd, 1, 0) > 0)
		getsockopt(link->fd, SOL_SOCKET, SO_ERROR, &error, &size);
	else if (link->now < link->tcp.deadline)
		return;

	if (error == ECONNRESET || error == EPIPE) {
		link_blame_busy(link);
		link_lose(link);
	} else if (error) {
		try_others(link, error);
	} else {
		link->tcp.round_trip = link->now - link->tcp.started_at;
		link_opened(link, link->fd);
	}
}

void tcp_run(struct link *link)
{
	if (link->state == LINK_RESOLVING)
		run_lookup(link);
	if (link->state == LINK_CONNECTING)
		run_attempt(link);
}
