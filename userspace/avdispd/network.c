// SPDX-License-Identifier: GPL-2.0-only
/* The events of the network that make a display retry or poll at once. */
#include <net/if.h>
#include <netlink/msg.h>
#include <string.h>

#include "daemon.h"
#include "link/sessions/search.h"

/* A network's events come in a burst, and only the last one makes a display reachable. */
#define SETTLE_TIME	(250 * AVDISP_MSEC)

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

static void on_settled(int fd, short events, void *daemon)
{
	log_say(LOG_DEBUG, "the network has changed");
	displays_wake(daemon, false);
}

static void on_network(int fd, short events, void *user)
{
	struct daemon *daemon = user;
	struct network *network = &daemon->network;
	bool has_come_up = false;

	nl_socket_modify_cb(network->socket, NL_CB_VALID, NL_CB_CUSTOM, on_message, &has_come_up);
	/* An overflow of the socket may have hidden any event. */
	if (nl_recvmsgs_default(network->socket) == -NLE_NOMEM)
		has_come_up = true;

	if (has_come_up && !evtimer_pending(network->timer, NULL))
		loop_start_timer(network->timer, SETTLE_TIME);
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
	struct network *network = &daemon->network;

	network->socket = nl_socket_alloc();
	network->timer = evtimer_new(daemon->loop, on_settled, daemon);
	if (network->socket && network->timer && subscribe(network->socket))
		network->readable = loop_watch(daemon, nl_socket_get_fd(network->socket), on_network);
	if (!network->readable)
		log_say(LOG_WARNING, "cannot watch the network; displays are still retried");
}

void network_close(struct daemon *daemon)
{
	loop_drop(&daemon->network.readable);
	loop_drop(&daemon->network.timer);
	nl_socket_free(daemon->network.socket);
}

/* Anybody can send a PJLink notification, so it only makes the kernel ask sooner. */
static void on_datagram(int fd, short events, void *daemon)
{
	union peer sender;
	struct display *display;

	if (notification_receive(fd, &sender) <= 0)
		return;
	for_each_registered(display, daemon)
		link_notify(display->link, &sender, clock_now());
}

void notifications_listen(struct daemon *daemon, bool wanted)
{
	int error;

	if (!wanted)
		loop_close_adopted(&daemon->notifications);
	if (!wanted || daemon->notifications || !daemon->notification_port)
		return;

	error = loop_adopt(daemon, &daemon->notifications,
			   notification_open(daemon->notification_port), on_datagram);
	if (error) {
		log_say(LOG_WARNING, "no PJLink notifications on UDP port %u: %s; polling goes on",
			daemon->notification_port, strerror(-error));
		return;
	}
	/* A flood of notifications must not hold up a command. */
	event_priority_set(daemon->notifications, PRIORITY_IDLE);
}
