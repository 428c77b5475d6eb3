// SPDX-License-Identifier: GPL-2.0-only
/* PJLink's notifications. Anybody can send one, so it only makes the kernel ask sooner. */
#include <string.h>

#include "daemon.h"
#include "link/sessions/search.h"

static int on_datagram(sd_event_source *source, int fd, uint32_t events, void *daemon)
{
	struct sockaddr_storage sender;
	struct display *display;

	if (notification_receive(fd, &sender) <= 0)
		return 0;
	for_each_registered(display, daemon)
		link_notify(display->link, &sender, clock_now());
	return 0;
}

void notifications_listen(struct daemon *daemon, bool wanted)
{
	int fd, error;

	if (!wanted)
		daemon->notifications = sd_event_source_disable_unref(daemon->notifications);
	if (!wanted || daemon->notifications || !daemon->notification_port)
		return;

	fd = notification_open(daemon->notification_port);
	error = fd < 0 ? fd : watch_socket(daemon, &daemon->notifications, fd, on_datagram);
	/* A flood of notifications must not hold up a command. */
	if (error >= 0)
		error = sd_event_source_set_priority(daemon->notifications, SD_EVENT_PRIORITY_IDLE);
	if (error < 0)
		log_say(LOG_WARNING, "no PJLink notifications on UDP port %u: %s; polling goes on",
			daemon->notification_port, strerror(-error));
}
