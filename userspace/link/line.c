// SPDX-License-Identifier: GPL-2.0-only
/*
 * The life of a descriptor: when it is opened, closed and tried again.
 *
 * A display that answers gets a connection only when there is work, since its
 * engine's polling shows whether it is there. A tty, and the connection of a
 * write-only display, are kept open, because nothing else would show that.
 */
#include <poll.h>
#include <string.h>
#include <unistd.h>

#include "internal.h"

/* Displays cut a connection after 30 s of silence. Never race them to it. */
#define IDLE_LIMIT	(20 * AVDISP_SEC)
#define BACKOFF_FIRST	(100 * AVDISP_MSEC)
/* The longest that a display which has come back goes unnoticed. */
#define BACKOFF_MAX	(2 * AVDISP_SEC)
/* Some displays lock an address out after many wrong passwords. */
#define DENIAL_FIRST	(5 * AVDISP_SEC)
#define DENIAL_MAX	(30 * AVDISP_SEC)
#define STABLE_TIME	(2 * AVDISP_SEC)
/* An operation is given up after this many lost connections in a row. */
#define LOSS_LIMIT	4
/*
 * A USB adapter can stop receiving until it is opened again. That is tried after
 * the second silence, and then rarely, as closing some adapters blocks a moment.
 */
#define REOPEN_FIRST	2
#define REOPEN_INTERVAL	12
/* A display that never stops talking must not hold up the others. */
#define READS_PER_RUN	8

static u64 backoff_time(u64 first, unsigned int times, u64 limit)
{
	return min(first << min(times, 16U), limit);
}

static void set_port(struct line *line, enum link_port port)
{
	struct link *link;

	line_for_each_link(link, line)
		link_set_port(link, port);
}

static bool is_idle(const struct line *line)
{
	const struct link *link;

	line_for_each_link(link, line)
		if (link->stage != LINK_IDLE)
			return false;
	return true;
}

short line_events(const struct line *line)
{
	return line->state == LINE_CONNECTING ? POLLOUT : POLLIN;
}

void line_watch(const struct line *line, int fd)
{
	const struct link *link = line_first(line);

	if (link->callbacks->watch)
		link->callbacks->watch(link->user, fd, line_events(line));
}

void line_enter(struct line *line, enum line_state state, int fd)
{
	if (line->fd >= 0 && line->fd != fd) {
		line_watch(line, -1);
		if (line->state == LINE_RESOLVING)
			lookup_free(line->tcp.lookup);
		else if (line_is_serial(line))
			tty_close(line->fd);
		else
			close(line->fd);
	}
	line->state = state;
	line->fd = fd;
	if (fd >= 0)
		line_watch(line, fd);
}

void line_opened(struct line *line, int fd)
{
	line_enter(line, LINE_GREETING, fd);
	line->now = max(line->now, clock_now());
	line->used_at = line->now;
	line->has_heard = false;
	line->is_unreachable = false;
	if (line->now >= line->renew_at)
		line->renew_at = AVDISP_NEVER;
	line->protocol->opened(line);
}

void line_ready(struct line *line)
{
	line->state = LINE_READY;
	set_port(line, LINK_PORT_UP);
}

/* Only a connection that lasts resets the back-off: a peer may accept and hang up for ever. */
static void forget_failures_if_stable(struct line *line)
{
	if (line_stays_open(line) && line->state == LINE_READY && is_idle(line) &&
	    line->now >= line->used_at + STABLE_TIME)
		line->failures = 0;
}

void line_progress(struct line *line)
{
	line->failures = 0;
	line->silences = 0;
	line->denials = 0;
	chain_forget_silence(line);
}

/* The first failure is tried again at once. */
static void back_off(struct line *line)
{
	line->retry_at = line->now;
	if (line->failures++)
		line->retry_at += backoff_time(BACKOFF_FIRST, line->failures - 2, BACKOFF_MAX);
}

void line_open_failed(struct line *line, bool no_port)
{
	struct link *link;

	line_enter(line, LINE_CLOSED, -1);
	back_off(line);
	line->is_unreachable = !no_port;
	if (no_port || line_stays_open(line))
		set_port(line, LINK_PORT_DOWN);
	line_for_each_link(link, line) {
		line->protocol->interrupt(link);
		link_give_up(link);
	}
}

void line_hang_up(struct line *line)
{
	struct link *link;

	line_for_each_link(link, line)
		line->protocol->interrupt(link);
	if (!line_is_serial(line))
		line_enter(line, LINE_CLOSED, -1);
}

/* Whether the operation must end with its connection, since it cannot go out on another. */
static bool is_committed(const struct link *link)
{
	return link->stage == LINK_WORKING && link->sent && !link->repeatable;
}

void line_lose(struct line *line)
{
	struct link *link;

	line_for_each_link(link, line)
		if (!line->protocol->has_reply(link))
			line->protocol->interrupt(link);
	line_enter(line, LINE_CLOSED, -1);
	back_off(line);

	if (line_is_serial(line)) {
		line->retry_at = max(line->retry_at, line->now + BACKOFF_FIRST);
		set_port(line, LINK_PORT_DOWN);
	} else if (line_is_write_only(line) && line->failures >= LOSS_LIMIT) {
		set_port(line, LINK_PORT_DOWN);
	}
	line_for_each_link(link, line)
		if (!line->protocol->has_reply(link) &&
		    (line_is_serial(line) || line->failures >= LOSS_LIMIT || is_committed(link)))
			link_give_up(link);
}

/* The connection may be half open, and a late reply must not meet the next command. */
void line_silent(struct line *line)
{
	struct link *link;

	if (++line->silences % REOPEN_INTERVAL != REOPEN_FIRST && line_is_serial(line))
		return;
	line_hang_up(line);
	line_enter(line, LINE_CLOSED, -1);
	line_for_each_link(link, line)
		if (is_committed(link))
			link_give_up(link);
}

void line_deny(struct line *line, enum avdisp_status status)
{
	struct link *link;

	line_hang_up(line);
	line->denial = status;
	line->denied_until = line->now + backoff_time(DENIAL_FIRST, line->denials++, DENIAL_MAX);
	line_for_each_link(link, line)
		link_finish_denied(link);
}

static void lose_with_errno(struct line *line, int error)
{
	if (line_is_serial(line))
		line_blame(line, "the port has gone: %s", strerror(error ?: ENODEV));
	else if (!line->has_heard && !line_is_write_only(line) &&
		 (!error || error == ECONNRESET || error == EPIPE))
		line_blame_busy(line);
	else if (error)
		line_blame(line, "the connection broke: %s", strerror(error));
	else
		line_blame(line, "the display closed the connection");
	line_lose(line);
}

bool link_send(struct link *link, const void *bytes, size_t length, bool acts)
{
	struct line *line = link->line;
	ssize_t written = line_is_serial(line) ? write(line->fd, bytes, length) :
						 send(line->fd, bytes, length, MSG_NOSIGNAL);
	int error = written < 0 ? errno : ENOBUFS;

	line->now = max(line->now, clock_now());
	line->used_at = line->now;
	link->sent |= acts && written > 0;
	/* With one short command in flight, a full buffer means a dead line. */
	if (written != (ssize_t)length)
		lose_with_errno(line, error);
	return written == (ssize_t)length;
}

static void receive(struct line *line)
{
	u8 bytes[LINK_READ_SIZE];

	for (int i = 0; i < READS_PER_RUN && line_is_open(line); i++) {
		ssize_t length = read(line->fd, bytes, sizeof(bytes));

		if (length < 0 && (errno == EAGAIN || errno == EINTR))
			return;
		if (length <= 0) {
			lose_with_errno(line, length ? errno : 0);
			return;
		}
		/* The gap counts from the last byte, which may be newer than the time told. */
		line->now = max(line->now, clock_now());
		line->has_heard = true;
		line->protocol->receive(line, bytes, length);
	}
}

/* When a closed line is next opened. */
static u64 opening_time(const struct line *line)
{
	const struct link *link;
	bool is_wanted = false;

	line_for_each_link(link, line) {
		if (line->protocol->has_reply(link))
			return AVDISP_NEVER;
		is_wanted |= link->stage == LINK_WORKING ||
			     (link->stage == LINK_IDLE && line_stays_open(line));
	}
	return is_wanted ? max(max(line->retry_at, line->settled_at), line->denied_until) :
			   AVDISP_NEVER;
}

/* When an open line is closed: for want of work, or for @renew_at once no reply is at stake. */
static u64 closing_time(const struct line *line)
{
	const struct link *link;

	if (line_stays_open(line))
		return AVDISP_NEVER;
	if (is_idle(line))
		return min(line->used_at + IDLE_LIMIT, line->renew_at);
	if (line->renew_at != AVDISP_NEVER)
		line_for_each_link(link, line)
			if (is_committed(link) || line->protocol->has_reply(link))
				return AVDISP_NEVER;
	return line->renew_at;
}

void line_set_time(struct line *line, u64 now)
{
	line->now = now;
	forget_failures_if_stable(line);
	if (line_is_open(line) && now >= closing_time(line))
		line_hang_up(line);
}

void line_run(struct line *line)
{
	receive(line);
	if (line->state == LINE_CLOSED && line->now >= opening_time(line)) {
		if (line_is_serial(line))
			tty_open(line);
		else
			tcp_open(line);
	}
	tcp_run(line);
	line->protocol->run(line);
}

u64 line_deadline(const struct line *line)
{
	u64 deadline = line->protocol->deadline(line);

	if (line->state == LINE_CLOSED)
		return min(deadline, opening_time(line));
	return min(deadline, line_is_open(line) ? closing_time(line) : line->tcp.deadline);
}
