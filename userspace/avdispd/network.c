// SPDX-License-Identifier: GPL-2.0-only
/* Notices a network coming up: a carrier, an address or a route. */
#include <net/if.h>
#include <netlink/msg.h>

#include "daemon.h"

/* The events come in a burst, and only the last one makes a display reachable. */
#define SETTLE_USEC	250000
#define ACCURACY_USEC	10000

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

static int on_readable(sd_event_source *source, int fd, uint32_t events, void *user)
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
			    on_readable, daemon) < 0)
		log_say(LOG_WARNING, "cannot watch the network; displays are still retried");
}
