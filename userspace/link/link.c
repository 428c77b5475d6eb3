// SPDX-License-Identifier: GPL-2.0-only
/*
 * The life of an operation, and of the descriptor under it.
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
#define CUE_INTERVAL	(100 * AVDISP_MSEC)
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

static void emit(const struct link *link, enum avdisp_event event)
{
	if (link->callbacks->event)
		link->callbacks->event(link->user, event);
}

void link_announce(struct link *link)
{
	if (link->port != LINK_PORT_UNKNOWN)
		emit(link, link->port == LINK_PORT_UP ? AVDISP_EVENT_PORT_UP : AVDISP_EVENT_PORT_DOWN);
}

static void set_port(struct link *link, enum link_port port)
{
	if (link->port == port)
		return;
	link->port = port;
	link_announce(link);
}

void link_cue(struct link *link)
{
	if (link->now < link->cue_at)
		return;
	link->cue_at = link->now + CUE_INTERVAL;
	emit(link, AVDISP_EVENT_CUE);
}

static bool is_open(const struct link *link)
{
	return link->state >= LINK_GREETING;
}

static bool stays_open(const struct link *link)
{
	return link_is_serial(link) || link_is_write_only(link);
}

static void watch(const struct link *link, int fd)
{
	if (link->callbacks->watch)
		link->callbacks->watch(link->user, fd, link_events(link));
}

void link_enter(struct link *link, enum link_state state, int fd)
{
	if (link->fd >= 0 && link->fd != fd) {
		watch(link, -1);
		if (link->state == LINK_RESOLVING)
			lookup_free(link->tcp.lookup);
		else if (link_is_serial(link))
			tty_close(link->fd);
		else
			close(link->fd);
	}
	link->state = state;
	link->fd = fd;
	if (fd >= 0)
		watch(link, fd);
}

void link_opened(struct link *link, int fd)
{
	link_enter(link, LINK_GREETING, fd);
	link->now = max(link->now, clock_now());
	link->used_at = link->now;
	link->has_heard = false;
	link->protocol->opened(link);
}

void link_ready(struct link *link)
{
	link->state = LINK_READY;
	set_port(link, LINK_PORT_UP);
}

/* Only a connection that lasts resets the back-off: a peer may accept and hang up for ever. */
static void forget_failures_if_stable(struct link *link)
{
	if (stays_open(link) && link->state == LINK_READY && link->stage == LINK_IDLE &&
	    link->now >= link->used_at + STABLE_TIME)
		link->failures = 0;
}

void link_progress(struct link *link)
{
	link->failures = 0;
	link->silences = 0;
	link->denials = 0;
}

void link_finish(struct link *link, struct avdisp_reply reply)
{
	if (link->stage != LINK_WORKING)
		return;
	link->reply = reply;
	link->stage = LINK_FINISHED;
}

static void give_up(struct link *link)
{
	if (link->stage != LINK_WORKING)
		return;
	link_finish(link, (struct avdisp_reply){
		.status = link->sent ? AVDISP_SILENT : AVDISP_UNREACHABLE,
	});
	/* After this reply the engine takes a write-only display for absent, until a new PORT_UP. */
	if (link_is_write_only(link) && link->port == LINK_PORT_UP && !is_open(link))
		link->port = LINK_PORT_UNKNOWN;
}

/* The first failure is tried again at once. */
static void back_off(struct link *link)
{
	link->retry_at = link->now;
	if (link->failures++)
		link->retry_at += backoff_time(BACKOFF_FIRST, link->failures - 2, BACKOFF_MAX);
}

void link_open_failed(struct link *link, bool no_port)
{
	link_enter(link, LINK_CLOSED, -1);
	back_off(link);
	if (no_port || stays_open(link))
		set_port(link, LINK_PORT_DOWN);
	link->protocol->interrupt(link);
	give_up(link);
}

void link_hang_up(struct link *link)
{
	link->protocol->interrupt(link);
	if (!link_is_serial(link))
		link_enter(link, LINK_CLOSED, -1);
}

void link_lose(struct link *link)
{
	bool has_reply = link->protocol->has_reply(link);

	if (!has_reply)
		link->protocol->interrupt(link);
	link_enter(link, LINK_CLOSED, -1);
	back_off(link);

	if (link_is_serial(link)) {
		link->retry_at = max(link->retry_at, link->now + BACKOFF_FIRST);
		set_port(link, LINK_PORT_DOWN);
	} else if (link_is_write_only(link) && link->failures >= LOSS_LIMIT) {
		set_port(link, LINK_PORT_DOWN);
	}
	if (!has_reply && (link_is_serial(link) || link->failures >= LOSS_LIMIT ||
			   (link->sent && !link->repeatable)))
		give_up(link);
}

/* The connection may be half open, and a late reply must not meet the next command. */
void link_silent(struct link *link)
{
	link_hang_up(link);
	if (++link->silences % REOPEN_INTERVAL == REOPEN_FIRST)
		link_enter(link, LINK_CLOSED, -1);
	/* The port answered even if no command went out, so report SILENT and not UNREACHABLE. */
	link->sent |= link->repeatable;
	give_up(link);
}

static void finish_denied(struct link *link)
{
	link_finish(link, (struct avdisp_reply){ .status = AVDISP_AUTH_FAILED, .certain = true });
}

void link_denied(struct link *link)
{
	link_hang_up(link);
	link->denied_until = link->now + backoff_time(DENIAL_FIRST, link->denials++, DENIAL_MAX);
	finish_denied(link);
}

static void lose_with_errno(struct link *link, int error)
{
	if (link_is_serial(link))
		link_blame(link, "the port has gone: %s", strerror(error ?: ENODEV));
	else if (!link->has_heard && !link_is_write_only(link) &&
		 (!error || error == ECONNRESET || error == EPIPE))
		link_blame_busy(link);
	else if (error)
		link_blame(link, "the connection broke: %s", strerror(error));
	else
		link_blame(link, "the display closed the connection");
	link_lose(link);
}

bool link_send(struct link *link, const void *bytes, size_t length, bool acts)
{
	ssize_t written = link_is_serial(link) ? write(link->fd, bytes, length) :
						 send(link->fd, bytes, length, MSG_NOSIGNAL);
	int error = written < 0 ? errno : ENOBUFS;

	link->now = max(link->now, clock_now());
	link->used_at = link->now;
	link->sent |= acts && written > 0;
	/* With one short command in flight, a full buffer means a dead line. */
	if (written != (ssize_t)length)
		lose_with_errno(link, error);
	return written == (ssize_t)length;
}

static void receive(struct link *link)
{
	u8 bytes[LINK_READ_SIZE];

	for (int i = 0; i < READS_PER_RUN && is_open(link); i++) {
		ssize_t length = read(link->fd, bytes, sizeof(bytes));

		if (length < 0 && (errno == EAGAIN || errno == EINTR))
			return;
		if (length <= 0) {
			lose_with_errno(link, length ? errno : 0);
			return;
		}
		/* The gap counts from the last byte, which may be newer than the time told. */
		link->now = max(link->now, clock_now());
		link->has_heard = true;
		link->protocol->receive(link, bytes, length);
	}
}

/* When a closed link is next opened. */
static u64 opening_time(const struct link *link)
{
	if (link->stage == LINK_FINISHED || link->protocol->has_reply(link))
		return AVDISP_NEVER;
	if (link->stage == LINK_WORKING || stays_open(link))
		return max(max(link->retry_at, link->settled_at), link->denied_until);
	return AVDISP_NEVER;
}

/* When an open link is closed for want of work. */
static u64 closing_time(const struct link *link)
{
	if (link->stage != LINK_IDLE || stays_open(link))
		return AVDISP_NEVER;
	return link->used_at + IDLE_LIMIT;
}

void link_begin(struct link *link, const struct avdisp_op *op, u64 now)
{
	link->now = now;
	forget_failures_if_stable(link);
	if (is_open(link) && now >= link->used_at + IDLE_LIMIT)
		link_hang_up(link);

	link->stage = LINK_WORKING;
	link->op = *op;
	link->begun_at = now;
	link->op_deadline = now + LINK_OPERATION_TIMEOUT / AVDISP_REPLY_MS_DEFAULT *
				  max_t(u32, link->settings.reply_ms, AVDISP_REPLY_MS_DEFAULT);
	link->sent = false;
	link->repeatable = op_is_repeatable(link->settings.model, op);
	link->is_due = true;

	if (now < link->denied_until)
		finish_denied(link);
	else
		link->protocol->begin(link);
}

void link_cancel(struct link *link)
{
	if (link->stage != LINK_WORKING)
		return;
	link_hang_up(link);
	give_up(link);
}

bool link_run(struct link *link, u64 now, struct avdisp_reply *reply)
{
	link->now = now;
	link->is_due = false;
	forget_failures_if_stable(link);
	if (link->port == LINK_PORT_UNKNOWN && !stays_open(link))
		set_port(link, LINK_PORT_UP);

	if (link->stage == LINK_WORKING && now >= link->op_deadline) {
		link_blame(link, "the operation took too long");
		link_cancel(link);
	}
	if (is_open(link) && now >= closing_time(link))
		link_hang_up(link);

	receive(link);
	if (link->state == LINK_CLOSED && link->now >= opening_time(link)) {
		if (link_is_serial(link))
			tty_open(link);
		else
			tcp_open(link);
	}
	tcp_run(link);
	link->protocol->run(link);

	if (link->stage != LINK_FINISHED)
		return false;
	link->stage = LINK_IDLE;
	*reply = link->reply;
	return true;
}

u64 link_deadline(const struct link *link)
{
	u64 deadline = link->protocol->deadline(link);

	if (link->is_due || link->stage == LINK_FINISHED)
		return 0;
	if (link->stage == LINK_WORKING)
		deadline = min(deadline, link->op_deadline);
	if (link->state == LINK_CLOSED)
		return min(deadline, opening_time(link));
	return min(deadline, is_open(link) ? closing_time(link) : link->tcp.deadline);
}

bool link_is_busy(const struct link *link)
{
	return link->stage != LINK_IDLE;
}

u64 link_settled_at(const struct link *link)
{
	return link ? link->settled_at : 0;
}

void link_hold_back(struct link *link, u64 until)
{
	link->settled_at = max(link->settled_at, until);
}

int link_fd(const struct link *link)
{
	return link->fd;
}

short link_events(const struct link *link)
{
	return link->state == LINK_CONNECTING ? POLLOUT : POLLIN;
}

void link_wake(struct link *link)
{
	bool has_failed = link->port == LINK_PORT_DOWN || link->reply.status == AVDISP_SILENT ||
			  link->reply.status == AVDISP_UNREACHABLE;

	if (!has_failed)
		return;
	link->failures = 0;
	link->retry_at = 0;
	link->tcp.fresh_until = 0;
	if (!stays_open(link)) {
		link->port = LINK_PORT_UP;
		link_announce(link);
	}
}

struct link *link_new(const struct link_settings *settings,
		      const struct link_callbacks *callbacks, void *user)
{
	static const struct link_callbacks no_callbacks;
	struct link *link = calloc(1, sizeof(*link));

	if (!link)
		return NULL;

	link->settings = *settings;
	link->settings.password = strdup(settings->password ?: "");
	link->settings.baud = settings->baud ?: settings->model->family->baud;
	link->settings.reply_ms = settings->reply_ms ?: avdisp_family_reply_ms(settings->model->family);
	link->callbacks = callbacks ?: &no_callbacks;
	link->user = user;
	link->fd = -1;
	link->is_due = true;
	link->protocol = link_protocol_for(settings);
	if (link->settings.password && link->protocol->create(link))
		return link;

	free(link->settings.password);
	free(link);
	return NULL;
}

void link_free(struct link *link)
{
	if (!link)
		return;
	link_enter(link, LINK_CLOSED, -1);
	if (link->protocol->release)
		link->protocol->release(link);
	free(link->priv);
	explicit_bzero(link->settings.password, strlen(link->settings.password));
	free(link->settings.password);
	free(link);
}
