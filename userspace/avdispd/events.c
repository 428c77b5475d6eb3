// SPDX-License-Identifier: GPL-2.0-only
/* The events that make a display retry or poll at once. */
#include <libudev.h>
#include <net/if.h>
#include <netlink/msg.h>
#include <string.h>
#include <unistd.h>

#include "daemon.h"
#include "link/sessions/search.h"

/* A network's events come in a burst, and only the last one makes a display reachable. */
#define SETTLE_USEC	250000
#define ACCURACY_USEC	10000

/* No port is opened to look at a new tty: only the configured ones are tried again. */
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

/* A network comes up with a carrier, an address or a route. */
static int on_message(struct nl_msg *message, void *has_come_up)
{
	const struct nlmsghdr *header = nlmsg_hdr(message);
	const struct ifinfomsg *interface = nlmsg_data(header);

	if (header->nlmsg_type == RTM_NEWADDR || header->nlmsg_type == RTM_NEWROUTE ||
	    (header->nlmsg_type == RTM_NEWLINK && nlmsg_valid_hdr(header, sizeof(*interface)) &&
	     interface->ifi_flags & IFF_RUNNING))
		*(bool *)has_come_up = true;
	return NL_OK;
}

static int on_settled(sd_event_source *source, uint64_t usec, void *daemon)
{
	log_say(LOG_DEBUG, "the network has changed");
	displays_wake(daemon, false);
	return 0;
}

static int on_network(sd_event_source *source, int fd, uint32_t events, void *user)
{
	struct daemon *daemon = user;
	bool has_come_up = false;

	nl_socket_modify_cb(daemon->network, NL_CB_VALID, NL_CB_CUSTOM, on_message, &has_come_up);
	/* An overflow of the socket may have hidden any event. */
	if (nl_recvmsgs_default(daemon->network) == -NLE_NOMEM)
		has_come_up = true;

	if (has_come_up && !sd_event_source_get_enabled(daemon->network_timer, NULL)) {
		sd_event_source_set_time(daemon->network_timer, clock_now() / 1000 + SETTLE_USEC);
		sd_event_source_set_enabled(daemon->network_timer, SD_EVENT_ONESHOT);
	}
	return 0;
}

static bool subscribe(struct nl_sock *socket)
{
	nl_socket_disable_seq_check(socket);
	return !nl_connect(socket, NETLINK_ROUTE) && !nl_socket_set_nonblocking(socket) &&
	       !nl_socket_add_memberships(socket, RTNLGRP_LINK, RTNLGRP_IPV4_IFADDR,
					  RTNLGRP_IPV6_IFADDR, RTNLGRP_IPV4_ROUTE,
					  RTNLGRP_IPV6_ROUTE, 0);
}

void network_open(struct daemon *daemon)
{
	daemon->network = nl_socket_alloc();
	if (!daemon->network || !subscribe(daemon->network) ||
	    sd_event_add_time(daemon->event, &daemon->network_timer, CLOCK_MONOTONIC, 0,
			      ACCURACY_USEC, on_settled, daemon) < 0 ||
	    sd_event_source_set_enabled(daemon->network_timer, SD_EVENT_OFF) < 0 ||
	    sd_event_add_io(daemon->event, NULL, nl_socket_get_fd(daemon->network), EPOLLIN,
			    on_network, daemon) < 0)
		log_say(LOG_WARNING, "cannot watch the network; displays are still retried");
}

/* Anybody can send a PJLink notification, so it only makes the kernel ask sooner. */
static int on_datagram(sd_event_source *source, int fd, uint32_t events, void *daemon)
{
	union peer sender;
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
