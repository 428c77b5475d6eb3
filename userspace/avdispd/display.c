// SPDX-License-Identifier: GPL-2.0-only
/* One display: operations go to its link, and replies and events back to the kernel. */
#include <poll.h>
#include <string.h>

#include "daemon.h"

/* A failure is logged at this many timeouts in a row; one lost reply is normal. */
#define TIMEOUTS_LOGGED		3
#define LOG_INTERVAL		(60 * AVDISP_SEC)

/* A remedy may come later than its failure, as after Wake-on-LAN. A tty's are avdispctl's. */
static void log_remedy(struct display *display)
{
	const char *remedy = link_remedy(display->link);

	if (!*remedy || remedy == display->logged_remedy ||
	    display->section->link.address.transport == ADDRESS_SERIAL)
		return;
	display->logged_remedy = remedy;
	log_say(LOG_NOTICE, "%s: %s", display->section->name, remedy);
}

/* sysfs shows only that the link is down. The log says why, once for each outage. */
static void log_failure(struct display *display)
{
	u64 now = clock_now();

	if (!display->has_logged_failure && now >= display->log_failure_at) {
		display->has_logged_failure = true;
		display->logged_remedy = NULL;
		display->log_failure_at = now + LOG_INTERVAL;
		log_say(LOG_WARNING, "%s: %s", display->section->name, link_failure(display->link));
	}
	if (display->has_logged_failure)
		log_remedy(display);
}

static void log_recovery(struct display *display)
{
	if (display->has_logged_failure)
		log_say(LOG_NOTICE, "%s: the link works again", display->section->name);
	display->has_logged_failure = false;
}

static void note_outcome(struct display *display, enum avdisp_status status)
{
	if (status == AVDISP_DEFERRED)
		return;
	display->timeouts = status == AVDISP_SILENT ? display->timeouts + 1 : 0;
	if (status == AVDISP_UNREACHABLE || status == AVDISP_AUTH_FAILED ||
	    display->timeouts >= TIMEOUTS_LOGGED)
		log_failure(display);
	else if (status == AVDISP_DONE)
		log_recovery(display);
}

static void on_reschedule(void *user, u64 deadline)
{
	struct display *display = user;
	u64 now = clock_now();

	if (deadline == AVDISP_NEVER)
		event_del(display->timer);
	else
		loop_start_timer(display->timer, deadline > now ? deadline - now : 0);
}

static void schedule(struct display *display)
{
	on_reschedule(display, link_deadline(display->link));
}

static void dequeue(struct display *display)
{
	if (display->is_queued)
		list_del(&display->queue_node);
	display->is_queued = false;
}

static void run(struct display *display)
{
	struct link *link = display->link;
	struct avdisp_reply reply;

	/* The kernel has given up the last operation, as when the daemon was stopped for long. */
	if (display->is_queued && link_is_busy(link)) {
		link_cancel(link);
		link_run(link, clock_now(), &reply);
	}
	if (display->is_queued) {
		dequeue(display);
		link_begin(link, &display->op, clock_now());
	}

	if (link_run(link, clock_now(), &reply)) {
		kernel_reply(display->daemon, display->id, display->seq, &reply, link_chain_id(link));
		note_outcome(display, reply.status);
	}
	if (display->has_lost_port)
		log_failure(display);
	display->has_lost_port = false;
	schedule(display);
}

static void on_ready(int fd, short events, void *display)
{
	run(display);
}

static void on_event(void *user, enum avdisp_event event)
{
	struct display *display = user;

	kernel_event(display->daemon, display->id, event);
	if (event == AVDISP_EVENT_PORT_DOWN)
		display->has_lost_port = true;
	/* No reply would ever show that a write-only display is back. */
	if (event == AVDISP_EVENT_PORT_UP && avdisp_model_is_write_only(display->section->link.model))
		log_recovery(display);
}

static void on_watch(void *user, int fd, short events)
{
	struct display *display = user;
	int wanted = (events & POLLIN ? EV_READ : 0) | (events & POLLOUT ? EV_WRITE : 0);

	event_del(display->io);
	if (fd < 0)
		return;
	event_assign(display->io, display->daemon->loop, fd, (short)(wanted | EV_PERSIST), on_ready,
		     display);
	/* The link's deadline still ends the operation. */
	if (event_add(display->io, NULL))
		log_say(LOG_ERR, "%s: cannot watch its link: %s", display->section->name,
			strerror(errno));
}

static void on_trace(void *user, const char *text)
{
	const struct display *display = user;

	log_say(LOG_DEBUG, "%s: %s", display->section->name, text);
}

/* The daemon keeps the time that the link needs to settle, as a reload may rename the display. */
static void drop_link(struct display *display)
{
	struct daemon *daemon = display->daemon;

	daemon->settled_at = max(daemon->settled_at, link_settled_at(display->link));
	link_free(display->link);
	display->link = NULL;
}

int display_connect(struct display *display)
{
	static const struct link_callbacks quiet = {
		.event = on_event, .watch = on_watch, .reschedule = on_reschedule,
	};
	static const struct link_callbacks verbose = {
		.event = on_event, .watch = on_watch, .reschedule = on_reschedule, .trace = on_trace,
	};
	static const struct avdisp_reply cut_off = { .status = AVDISP_SILENT };
	struct link *link = link_new(&display->section->link, log_is_verbose() ? &verbose : &quiet,
				     display);

	if (!link)
		return -ENOMEM;
	if (display->link && link_is_busy(display->link) && !display->is_queued)
		kernel_reply(display->daemon, display->id, display->seq, &cut_off, AVDISP_NO_ID);
	drop_link(display);
	link_hold_back(link, display->daemon->settled_at);
	display->link = link;
	display->has_logged_failure = false;
	display->log_failure_at = 0;
	schedule(display);
	return 0;
}

void display_disconnect(struct display *display)
{
	dequeue(display);
	drop_link(display);
	event_del(display->timer);
}

void display_queue(struct display *display, u32 seq, const struct avdisp_op *op)
{
	display->seq = seq;
	display->op = *op;
	if (!display->is_queued)
		list_add_tail(&display->queue_node, &display->daemon->queue);
	display->is_queued = true;
}

void displays_run_queued(struct daemon *daemon)
{
	while (!list_empty(&daemon->queue))
		run(list_first_entry(&daemon->queue, struct display, queue_node));
}

void displays_wake(struct daemon *daemon, bool serial)
{
	struct display *display;

	for_each_registered(display, daemon) {
		if ((display->section->link.address.transport == ADDRESS_SERIAL) != serial)
			continue;
		link_wake(display->link);
		schedule(display);
	}
}

struct display *display_new(struct daemon *daemon, const struct config_display *section)
{
	struct display *display = calloc(1, sizeof(*display));

	if (!display)
		return NULL;
	display->daemon = daemon;
	display->section = section;
	display->io = event_new(daemon->loop, -1, 0, on_ready, display);
	display->timer = evtimer_new(daemon->loop, on_ready, display);
	if (display->io && display->timer)
		return display;
	display_free(display);
	return NULL;
}

void display_free(struct display *display)
{
	if (!display)
		return;
	if (display->link)
		display_disconnect(display);
	loop_drop(&display->io);
	loop_drop(&display->timer);
	free(display);
}
