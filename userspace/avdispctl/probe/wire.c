// SPDX-License-Identifier: GPL-2.0-only
#include <netinet/tcp.h>
#include <string.h>

#include "avdispctl/display/display.h"
#include "common/fd.h"
#include "wire.h"

/* A lost SYN is sent again after 1 s, and again by 3 s. */
#define CONNECT_TIMEOUT	(3500 * AVDISP_MSEC)
/* Assumed. A greeting that comes later still counts, but frames will have gone before it. */
#define GREETING_TIME	(500 * AVDISP_MSEC)
/* A display with one connection may take a moment to notice that the last has ended. */
#define CONNECT_TRIES	3
#define BITS_PER_BYTE	11

static bool is_tty(const struct wire *wire)
{
	return wire->settings.address.transport == ADDRESS_SERIAL;
}

static __printf(2, 3) void fail(struct wire *wire, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vscnprintf(wire->failure, sizeof(wire->failure), format, args);
	va_end(args);
}

static void trace_bytes(const struct wire *wire, char direction, const u8 *bytes, size_t length)
{
	char hex[2 * AVDISP_FRAME_MAX * sizeof(" 00")] = "";
	int used = 0;

	if (!wire->trace)
		return;
	for (size_t i = 0; i < length; i++)
		used += scnprintf(hex + used, sizeof(hex) - used, " %02X", bytes[i]);
	output_note(wire->trace, "%c%s", direction, hex);
}

bool wire_is_usable(const struct wire *wire)
{
	return !wire->failure[0] && !wire->greeter.family && clock_now() < wire->deadline;
}

void wire_close(struct wire *wire)
{
	if (wire->holder)
		link_free(wire->holder);
	else if (wire->fd >= 0)
		close(wire->fd);
	wire->holder = NULL;
	wire->fd = -1;
}

static void open_tty(struct wire *wire)
{
	struct link_settings settings = {
		.address = wire->settings.address, .model = DEFAULT_MODEL,
		.baud = wire->settings.baud, .parity = wire->settings.parity,
	};
	struct avdisp_reply reply;

	wire->holder = or_die(link_new(&settings, NULL, NULL));
	link_run(wire->holder, clock_now(), &reply);
	wire->fd = link_fd(wire->holder);
	if (wire->fd < 0)
		fail(wire, "%s; %s", link_failure(wire->holder), link_remedy(wire->holder));
	else if (wire->trace)
		output_note(wire->trace, "opened at %u baud", settings.baud);
}

/* Returns a descriptor or a negative errno. */
static int connect_to(const union peer *peer, u64 until)
{
	struct pollfd port = { .events = POLLOUT };
	socklen_t size = sizeof(int);
	int error = ETIMEDOUT;

	port.fd = socket(peer->any.sa_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	if (port.fd < 0)
		return -errno;
	socket_set_option(port.fd, IPPROTO_TCP, TCP_NODELAY, 1);
	if (connect(port.fd, &peer->any, peer_length(peer)) && errno != EINPROGRESS)
		return close_with_errno(port.fd);

	if (poll_until(&port, 1, until) > 0)
		getsockopt(port.fd, SOL_SOCKET, SO_ERROR, &error, &size);
	errno = error;
	return error ? close_with_errno(port.fd) : port.fd;
}

static void open_connection(struct wire *wire)
{
	struct peers peers = { };
	const char *cause = resolve(&wire->settings.address, 0, &peers);
	int fd = -EHOSTUNREACH;
	u64 until;

	if (cause) {
		fail(wire, "cannot look up the host: %s", cause);
		return;
	}
	for (unsigned int i = 0; i < peers.count && fd < 0; i++)
		fd = connect_to(&peers.list[i], min(clock_now() + CONNECT_TIMEOUT, wire->deadline));
	if (fd < 0) {
		fail(wire, "cannot connect: %s", strerror(-fd));
		return;
	}

	wire->fd = fd;
	wire->telnet = (struct telnet){ };
	wire->greeting_length = 0;
	until = clock_now() + GREETING_TIME;
	while (wire_receive(wire, until))
		;
}

void wire_open(struct wire *wire, u32 baud)
{
	if (!wire_is_usable(wire))
		return;
	wire_close(wire);
	wire->settings.baud = baud;
	/* Another program may have used the line a moment ago. */
	wire->active_at = clock_now();
	if (is_tty(wire)) {
		open_tty(wire);
		return;
	}

	for (int i = 0; i < CONNECT_TRIES && wire->fd < 0 && wire_is_usable(wire); i++)
		open_connection(wire);
	if (wire->fd < 0 && wire_is_usable(wire))
		fail(wire, "it turns the connection away; another controller may hold its only one");
}

/* Some displays hang up after each reply, or at a frame of another family. */
static void lose(struct wire *wire, int error)
{
	if (is_tty(wire))
		fail(wire, "the port has gone: %s", strerror(error ?: ENODEV));
	wire_close(wire);
}

static bool put(struct wire *wire, const u8 *bytes, size_t length)
{
	ssize_t written = is_tty(wire) ? write(wire->fd, bytes, length) :
					 send(wire->fd, bytes, length, MSG_NOSIGNAL);

	if (written != (ssize_t)length)
		lose(wire, written < 0 ? errno : ENOBUFS);
	return wire->fd >= 0;
}

bool wire_send(struct wire *wire, const u8 *frame, size_t length)
{
	u8 encoded[2 * AVDISP_FRAME_MAX];

	if (wire->fd < 0)
		wire_open(wire, wire->settings.baud);
	if (!wire_is_usable(wire) ||
	    !put(wire, encoded, telnet_encode(&wire->telnet, frame, length, encoded)))
		return false;

	wire->active_at = clock_now() + length * BITS_PER_BYTE * AVDISP_SEC / wire->settings.baud;
	trace_bytes(wire, '>', frame, length);
	return true;
}

static void keep(struct wire *wire, const u8 *bytes, size_t length)
{
	size_t dropped = wire->kept - min(wire->kept, WIRE_HISTORY - length);

	wire->kept -= dropped;
	memmove(wire->history, wire->history + dropped, wire->kept);
	memcpy(wire->history + wire->kept, bytes, length);
	wire->kept += length;
	wire->received += length;
	wire->active_at = max(wire->active_at, clock_now());
	trace_bytes(wire, '<', bytes, length);
}

static void take_from_connection(struct wire *wire, const u8 *bytes, size_t length)
{
	struct telnet_decoded decoded;

	telnet_decode(&wire->telnet, bytes, length, &decoded);
	if (decoded.answers_length)
		put(wire, decoded.answers, decoded.answers_length);
	if (!decoded.data_length)
		return;
	keep(wire, decoded.data, decoded.data_length);
	if (wire->is_identified)
		return;

	length = min(decoded.data_length, GREETING_MAX - wire->greeting_length);
	memcpy(wire->greeting + wire->greeting_length, decoded.data, length);
	wire->greeting_length += length;
	wire->greeter = greeting_identify(wire->greeting, wire->greeting_length);
}

bool wire_receive(struct wire *wire, u64 until)
{
	u8 bytes[TELNET_DECODE_MAX];

	while (wire_is_usable(wire) && clock_now() < until) {
		struct pollfd port = { wire->fd, POLLIN, 0 };
		ssize_t length;

		if (poll_until(&port, 1, min(until, wire->deadline)) <= 0)
			continue;
		length = read(wire->fd, bytes, sizeof(bytes));
		if (length > 0) {
			(is_tty(wire) ? keep : take_from_connection)(wire, bytes, length);
			return true;
		}
		if (!length || (errno != EAGAIN && errno != EINTR))
			lose(wire, length ? errno : 0);
	}
	return false;
}
