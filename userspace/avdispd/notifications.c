// SPDX-License-Identifier: GPL-2.0-only
/* PJLink's notifications. Anybody can send one, so it only makes the kernel ask sooner. */
#include <string.h>
#include <unistd.h>

#include "daemon.h"
#include "link/sessions/search.h"

static void notify(struct display *display, void *sender)
{
	link_notify(display->link, sender, clock_now());
}

static int on_datagram(sd_event_source *source, int fd, uint32_t events, void *daemon)
{
	struct sockaddr_storage sender;

	if (notification_receive(fd, &sender) > 0)
		devices_visit(daemon, notify, &sender);
	return 0;
}

static int watch(struct daemon *daemon, int fd)
{
	int error = sd_event_add_io(daemon->event, &daemon->notifications, fd, EPOLLIN, on_datagram,
				    daemon);

	if (error < 0) {
		close(fd);
		return error;
	}
	sd_event_source_set_io_fd_own(daemon->notifications, true);
	/* A flood of them must not hold up a command. */
	return sd_event_source_set_priority(daemon->notifications, SD_EVENT_PRIORITY_IDLE);
}

void notifications_listen(struct daemon *daemon, bool wanted)
{
	int fd, error;

	if (!wanted)
		daemon->notifications = sd_event_source_disable_unref(daemon->notifications);
	if (!wanted || daemon->notifications || !daemon->notification_port)
		return;

	fd = notification_open(daemon->notification_port);
	error = fd < 0 ? fd : watch(daemon, fd);
	if (error < 0)
		log_say(LOG_WARNING, "no PJLink notifications on UDP port %u: %s; polling goes on",
			daemon->notification_port, strerror(-error));
}
