// SPDX-License-Identifier: GPL-2.0-only
/* Notices new ttys. No port is opened for that: only the configured ones are tried again. */
#include <libudev.h>
#include <string.h>
#include <unistd.h>

#include "daemon.h"

static int on_uevent(sd_event_source *source, int fd, uint32_t events, void *user)
{
	struct daemon *daemon = user;
	struct udev_device *device = udev_monitor_receive_device(daemon->adapters);

	/* An overflow of the socket may have hidden a new tty. */
	if (device ? strcmp(udev_device_get_action(device) ?: "", "remove") != 0 : errno == ENOBUFS)
		displays_wake(daemon, true);
	udev_device_unref(device);
	return 0;
}

void adapters_open(struct daemon *daemon)
{
	/* udevd's event follows the links in /dev/serial. Without udevd, the kernel's will do. */
	const char *sender = access("/run/udev", F_OK) ? "kernel" : "udev";

	daemon->udev = udev_new();
	if (daemon->udev)
		daemon->adapters = udev_monitor_new_from_netlink(daemon->udev, sender);
	if (!daemon->adapters ||
	    udev_monitor_filter_add_match_subsystem_devtype(daemon->adapters, "tty", NULL) < 0 ||
	    udev_monitor_enable_receiving(daemon->adapters) < 0 ||
	    sd_event_add_io(daemon->event, NULL, udev_monitor_get_fd(daemon->adapters), EPOLLIN,
			    on_uevent, daemon) < 0)
		log_say(LOG_WARNING, "cannot watch for adapters; missing ports are still retried");
}
