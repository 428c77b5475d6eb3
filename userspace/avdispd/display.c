// SPDX-License-Identifier: GPL-2.0-only
/* One display: operations go to its link, and replies and events back to the kernel. */
#include <string.h>

#include "daemon.h"

/* One lost reply is nothing to tell of. */
#define SILENCES_TOLD		3
#define COMPLAINT_INTERVAL	(60 * AVDISP_SEC)
#define ACCURACY_USEC		1

/* sysfs shows only that the link is down. The log says why, once for each outage. */
static void complain(struct display *display)
{
	u64 now = clock_now();

	if (display->has_complained || now < display->complain_at)
		return;
	display->has_complained = true;
	display->complain_at = now + COMPLAINT_INTERVAL;
	log_say(LOG_WARNING, "%s: %s", display->section->name, link_failure(display->link));
}

static void take_back_complaint(struct display *display)
{
	if (display->has_complained)
		log_say(LOG_NOTICE, "%s: the link works again", display->section->name);
	display->has_complained = false;
}

static void note_outcome(struct display *display, enum avdisp_status status)
{
	display->silences = status == AVDISP_SILENT ? display->silences + 1 : 0;
	if (status == AVDISP_UNREACHABLE || status == AVDISP_AUTH_FAILED ||
	    display->silences >= SILENCES_TOLD)
		complain(display);
	else if (status == AVDISP_DONE)
		take_back_complaint(display);
}

void display_schedule(struct display *display)
{
	u64 deadline = link_deadline(display->link);

	if (deadline != AVDISP_NEVER)
		sd_event_source_set_time(display->timer, deadline / 1000 + 1);
	sd_event_source_set_enabled(display->timer,
				    deadline == AVDISP_NEVER ? SD_EVENT_OFF : SD_EVENT_ONESHOT);
}

static void run(struct display *display)
{
	struct link *link = display->link;
	struct avdisp_reply reply;

	/* The kernel has given up the last operation, as when the daemon was stopped for long. */
	if (display->is_waiting && link_is_busy(link)) {
		link_cancel(link);
		link_run(link, clock_now(), &reply);
	}
	if (display->is_waiting) {
		display->is_waiting = false;
		link_begin(link, &display->newest.op, clock_now());
	}

	if (link_run(link, clock_now(), &reply)) {
		kernel_reply(display->daemon, display->id, display->newest.seq, &reply);
		note_outcome(display, reply.status);
	}
	if (display->has_lost_port)
		complain(display);
	display->has_lost_port = false;
	display_schedule(display);
}

static int on_descriptor(sd_event_source *source, int fd, uint32_t events, void *display)
{
	run(display);
	return 0;
}

static int on_deadline(sd_event_source *source, uint64_t usec, void *display)
{
	run(display);
	return 0;
}

static void on_event(void *user, enum avdisp_event event)
{
	struct display *display = user;

	kernel_event(display->daemon, display->id, event);
	if (event == AVDISP_EVENT_PORT_DOWN)
		display->has_lost_port = true;
	/* No reply would ever show that a write-only display is back. */
	if (event == AVDISP_EVENT_PORT_UP && avdisp_model_is_write_only(display->section->link.model))
		take_back_complaint(display);
}

static void on_watch(void *user, int fd, short events)
{
	struct display *display = user;
	int error = 0;

	if (fd < 0)
		display->io = sd_event_source_disable_unref(display->io);
	else if (display->io)
		error = sd_event_source_set_io_events(display->io, events);
	else
		error = sd_event_add_io(display->daemon->event, &display->io, fd, events,
					on_descriptor, display);
	/* The link's deadline still ends the operation. */
	if (error < 0)
		log_say(LOG_ERR, "%s: cannot watch its link: %s", display->section->name,
			strerror(-error));
}

static void on_trace(void *user, const char *text)
{
	const struct display *display = user;

	log_say(LOG_DEBUG, "%s: %s", display->section->name, text);
}

/* The daemon remembers, as the display may come back under another name. */
static void drop_link(struct display *display)
{
	struct daemon *daemon = display->daemon;

	daemon->settled_at = max(daemon->settled_at, link_settled_at(display->link));
	link_free(display->link);
	display->link = NULL;
}

int display_connect(struct display *display)
{
	static const struct link_callbacks quiet = { on_event, on_watch };
	static const struct link_callbacks verbose = { on_event, on_watch, on_trace };
	static const struct avdisp_reply cut_off = { .status = AVDISP_SILENT };
	struct link *link = link_new(&display->section->link, log_is_verbose() ? &verbose : &quiet,
				     display);

	if (!link)
		return -ENOMEM;
	if (display->link && link_is_busy(display->link) && !display->is_waiting)
		kernel_reply(display->daemon, display->id, display->newest.seq, &cut_off);
	drop_link(display);
	link_hold_back(link, display->daemon->settled_at);
	display->link = link;
	display->has_complained = false;
	display->complain_at = 0;
	display_schedule(display);
	return 0;
}

static void leave_due_list(struct display *display)
{
	if (display->is_due)
		list_del(&display->due_node);
	display->is_due = false;
}

void display_disconnect(struct display *display)
{
	leave_due_list(display);
	drop_link(display);
	display->is_waiting = false;
	sd_event_source_set_enabled(display->timer, SD_EVENT_OFF);
}

void display_give(struct display *display, const struct operation *operation)
{
	display->newest = *operation;
	display->is_waiting = true;
	if (!display->is_due)
		list_add_tail(&display->due_node, &display->daemon->due);
	display->is_due = true;
}

void displays_run_due(struct daemon *daemon)
{
	struct display *display, *next;

	list_for_each_entry_safe(display, next, &daemon->due, due_node) {
		leave_due_list(display);
		run(display);
	}
}

static void wake(struct display *display, void *serial)
{
	if ((display->section->link.address.transport == ADDRESS_SERIAL) != *(bool *)serial)
		return;
	link_wake(display->link);
	display_schedule(display);
}

void displays_wake(struct daemon *daemon, bool serial)
{
	devices_visit(daemon, wake, &serial);
}

struct display *display_new(struct daemon *daemon, const struct config_display *section)
{
	struct display *display = calloc(1, sizeof(*display));

	if (!display)
		return NULL;
	display->daemon = daemon;
	display->section = section;
	if (sd_event_add_time(daemon->event, &display->timer, CLOCK_MONOTONIC, UINT64_MAX,
			      ACCURACY_USEC, on_deadline, display) >= 0)
		return display;
	free(display);
	return NULL;
}

void display_free(struct display *display)
{
	if (!display)
		return;
	display_disconnect(display);
	sd_event_source_unref(display->timer);
	free(display);
}
