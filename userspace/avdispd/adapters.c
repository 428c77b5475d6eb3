// SPDX-License-Identifier: GPL-2.0-only
/*
 * A new tty makes the displays on missing ports try again at once. No port is
 * opened to look at it: only the configured ones are tried.
 */
#include <string.h>

#include "common/socket.h"
#include "daemon.h"
#include "service/uevent.h"

#ifdef HAVE_LIBUDEV
#include <libudev.h>

static void on_udevd_event(int fd, short events, void *user)
{
	struct daemon *daemon = user;
	struct udev_device *device = udev_monitor_receive_device(daemon->adapters.monitor);

	/* An overflow of the socket may have hidden a new tty. */
	if (device ? strcmp(udev_device_get_action(device) ?: "", "remove") != 0 : errno == ENOBUFS)
		displays_wake(daemon, true);
	if (device)
		udev_device_unref(device);
}

static bool watch_udevd(struct daemon *daemon)
{
	struct adapters *adapters = &daemon->adapters;
	struct udev_monitor *monitor;

	adapters->udev = udev_new();
	monitor = adapters->udev ? udev_monitor_new_from_netlink(adapters->udev, "udev") : NULL;
	adapters->monitor = monitor;
	if (monitor && udev_monitor_filter_add_match_subsystem_devtype(monitor, "tty", NULL) >= 0 &&
	    udev_monitor_enable_receiving(monitor) >= 0)
		adapters->from_udevd = loop_watch(daemon, udev_monitor_get_fd(monitor),
						  on_udevd_event);
	return adapters->from_udevd;
}

static void stop_watching_udevd(struct adapters *adapters)
{
	loop_drop(&adapters->from_udevd);
	if (adapters->monitor)
		udev_monitor_unref(adapters->monitor);
	if (adapters->udev)
		udev_unref(adapters->udev);
}
#else
static bool watch_udevd(struct daemon *daemon)
{
	return false;
}

static void stop_watching_udevd(struct adapters *adapters)
{
}
#endif

static void on_kernel_event(int fd, short events, void *daemon)
{
	struct uevent event;
	int error = uevent_receive(fd, &event);

	if (error ? error == -ENOBUFS :
		    !strcmp(event.subsystem, "tty") && strcmp(event.action, "remove") != 0)
		displays_wake(daemon, true);
}

void adapters_open(struct daemon *daemon)
{
	/* udevd's event is the better one, as it follows the links in /dev/serial. */
	if (udevd_is_running(UDEVD_SOCKET) && watch_udevd(daemon))
		return;
	if (loop_adopt(daemon, &daemon->adapters.from_kernel, uevent_open(), on_kernel_event))
		log_say(LOG_WARNING, "cannot watch for adapters; missing ports are still retried");
}

void adapters_close(struct daemon *daemon)
{
	stop_watching_udevd(&daemon->adapters);
	loop_close_adopted(&daemon->adapters.from_kernel);
}
