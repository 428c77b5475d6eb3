// SPDX-License-Identifier: GPL-2.0-only
#include <fcntl.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

#include "link/internal.h"
#include "rig.h"

/* Of real time, for what is bound to happen. */
#define PATIENCE_MS	20000
/* A link never lets its time fall behind the real one. */
#define HEAD_START	(100000 * AVDISP_SEC)
#define TURNS_MAX	100000

static void require(const struct rig *rig, bool condition, const char *what)
{
	if (condition)
		return;
	fprintf(stderr, "%s# the rig failed: %s\n", rig->trace, what);
	abort();
}

static bool is_ready(int fd, short events, int milliseconds)
{
	struct pollfd pollfd = { .fd = fd, .events = events };

	return fd >= 0 && poll(&pollfd, 1, milliseconds) > 0;
}

static void on_event(void *user, enum avdisp_event event)
{
	((struct rig *)user)->events[event]++;
}

static void on_watch(void *user, int fd, short events)
{
	struct rig *rig = user;

	require(rig, fd < 0 || rig->watched < 0 || rig->watched == fd, "two descriptors at once");
	rig->watched = fd;
}

static void on_trace(void *user, const char *text)
{
	struct rig *rig = user;
	size_t length = strlen(rig->trace);

	scnprintf(rig->trace + length, sizeof(rig->trace) - length, "# %s\n", text);
	rig->in_flight |= *text == '>';
}

static void on_traffic(void *user, bool sent, const u8 *bytes, size_t length)
{
	struct rig *rig = user;

	length = min(length, sizeof(rig->traffic) - 1 - rig->traffic_length);
	memcpy(rig->traffic + rig->traffic_length, bytes, length);
	rig->traffic_length += length;
}

static void run(struct rig *rig)
{
	rig->has_reply |= link_run(rig->link, rig->now, &rig->reply);
	require(rig, rig->watched == link_fd(rig->link), "the descriptor changed unannounced");
}

/* Lets the next thing happen, but not after @limit. */
static void advance(struct rig *rig, u64 limit)
{
	struct link *link = rig->link;

	if (link->line->state == LINE_RESOLVING || link->line->state == LINE_CONNECTING)
		require(rig, is_ready(link_fd(link), link_events(link), PATIENCE_MS), "no connection");
	else if (!is_ready(link_fd(link), link_events(link), 0))
		rig->now = max(rig->now, min(link_deadline(link), limit));
	require(rig, rig->now != AVDISP_NEVER, "the link waits for ever");
	run(rig);
}

static void init(struct rig *rig)
{
	*rig = (struct rig){ .listener = -1, .peer = -1, .watched = -1 };
	rig->now = clock_now() + HEAD_START;
}

void rig_listen(struct rig *rig, enum address_transport transport, const char *host)
{
	struct address *address = &rig->settings.address;
	socklen_t size = sizeof(union peer);
	union peer local = { .ipv6 = { .sin6_family = AF_INET6, .sin6_addr = in6addr_loopback } };

	init(rig);
	if (*host != '[')
		local.ipv4 = (struct sockaddr_in){ AF_INET, 0, { htonl(INADDR_LOOPBACK) } };
	rig->listener = socket(local.any.sa_family, SOCK_STREAM, 0);
	require(rig, !bind(rig->listener, &local.any, peer_length(&local)) &&
		!getsockname(rig->listener, &local.any, &size), "cannot bind");
	/* A port that was chosen for it would be lost when it stops listening. */
	close(rig->listener);
	rig->listener = socket(local.any.sa_family, SOCK_STREAM, 0);
	setsockopt(rig->listener, SOL_SOCKET, SO_REUSEADDR, &(int){ 1 }, sizeof(int));
	if (bind(rig->listener, &local.any, peer_length(&local))) {
		close(rig->listener);
		rig_listen(rig, transport, host);
		return;
	}
	peer_listen(rig);

	require(rig, !address_parse_host(host, transport, address), "bad host");
	address->port = ntohs(local.ipv4.sin_port);
	rig->settings.model = address_default_model(address);
}

void rig_pty(struct rig *rig)
{
	init(rig);
	rig->peer = posix_openpt(O_RDWR | O_NOCTTY);
	require(rig, rig->peer >= 0 && !unlockpt(rig->peer), "no pty");
	address_parse(ptsname(rig->peer), &rig->settings.address);
	rig->settings.model = address_default_model(&rig->settings.address);
}

void rig_start(struct rig *rig)
{
	static const struct link_callbacks callbacks = { on_event, on_watch, on_trace, on_traffic };

	link_free(rig->link);
	rig->link = link_new(&rig->settings, &callbacks, rig);
	require(rig, rig->link, "no link");
	run(rig);
}

void rig_free(struct rig *rig)
{
	link_free(rig->link);
	close(rig->listener);
	close(rig->peer);
}

void rig_begin_op(struct rig *rig, const struct avdisp_op *op)
{
	rig->has_reply = false;
	link_begin(rig->link, op, rig->now);
}

void rig_begin(struct rig *rig, enum avdisp_verb verb, u16 type, u16 value)
{
	rig_begin_op(rig, &(struct avdisp_op){ verb, type, value });
}

enum avdisp_status rig_finish(struct rig *rig)
{
	for (int turn = 0; !rig->has_reply; turn++) {
		require(rig, turn < TURNS_MAX, "the operation does not end");
		advance(rig, AVDISP_NEVER);
	}
	return rig->reply.status;
}

void rig_wait(struct rig *rig, u64 duration)
{
	u64 end = rig->now + duration;

	for (int turn = 0; rig->now < end; turn++) {
		require(rig, turn < TURNS_MAX, "the link spins");
		advance(rig, end);
	}
}

void peer_accept(struct rig *rig)
{
	int old = rig->peer;

	for (int turn = 0; !is_ready(rig->listener, POLLIN, 0); turn++) {
		require(rig, turn < TURNS_MAX, "the link does not connect");
		advance(rig, AVDISP_NEVER);
		/* The listener may learn of it a moment after the link. */
		if (rig->link->line->state == LINE_GREETING && rig->link->line->used_at == rig->now)
			is_ready(rig->listener, POLLIN, PATIENCE_MS);
	}
	rig->peer = accept(rig->listener, NULL, NULL);
	setsockopt(rig->peer, IPPROTO_TCP, TCP_NODELAY, &(int){ 1 }, sizeof(int));
	close(old);
	rig->connections++;
	rig->in_flight = false;
	while (rig->link->line->state == LINE_CONNECTING)
		advance(rig, AVDISP_NEVER);
}

void connect_for(struct rig *rig, enum avdisp_verb verb, u16 type, u16 value)
{
	rig_start(rig);
	rig_begin(rig, verb, type, value);
	peer_accept(rig);
}

void peer_read(struct rig *rig, void *bytes, size_t length)
{
	for (size_t got = 0, turn = 0; got < length; turn++) {
		ssize_t more;

		require(rig, turn < TURNS_MAX, "the link does not send");
		if (!is_ready(rig->peer, POLLIN, rig->in_flight || got ? PATIENCE_MS : 0)) {
			require(rig, !rig->has_reply && !rig->in_flight && !got, "too little was sent");
			advance(rig, AVDISP_NEVER);
			continue;
		}
		more = read(rig->peer, (u8 *)bytes + got, length - got);
		require(rig, more > 0, "the link hung up");
		got += more;
	}
	rig->in_flight = false;
}

const char *peer_read_line(struct rig *rig)
{
	static char line[256];

	for (size_t i = 0; i < sizeof(line); i++) {
		peer_read(rig, &line[i], 1);
		if (line[i] == '\r') {
			line[i] = '\0';
			return line;
		}
	}
	require(rig, false, "the line does not end");
	return NULL;
}

static void let_link_notice(struct rig *rig)
{
	require(rig, is_ready(link_fd(rig->link), POLLIN, PATIENCE_MS), "the link hears nothing");
	run(rig);
}

void peer_write(struct rig *rig, const void *bytes, size_t length)
{
	require(rig, write(rig->peer, bytes, length) == (ssize_t)length, "cannot write");
	let_link_notice(rig);
}

void peer_close(struct rig *rig)
{
	close(rig->peer);
	rig->peer = -1;
	let_link_notice(rig);
}

void peer_reset(struct rig *rig)
{
	setsockopt(rig->peer, SOL_SOCKET, SO_LINGER, &(struct linger){ 1, 0 }, sizeof(struct linger));
	peer_close(rig);
}

void peer_refuse(struct rig *rig)
{
	require(rig, !shutdown(rig->listener, SHUT_RD), "cannot stop listening");
}

void peer_listen(struct rig *rig)
{
	require(rig, !listen(rig->listener, 16), "cannot listen");
}

bool peer_is_left_alone(struct rig *rig)
{
	struct pollfd listener = { .fd = rig->listener, .events = POLLIN };

	poll(&listener, 1, 0);
	return !rig->in_flight && !(listener.revents & POLLIN);
}
