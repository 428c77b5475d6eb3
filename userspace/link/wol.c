// SPDX-License-Identifier: GPL-2.0-only
/*
 * Wake-on-LAN. A power-on that finds no connection sends one magic packet, and the
 * engine repeats the power-on. Without a wake address, the packet goes:
 *
 *  - to the whole subnet, if the display's last known address is on one of ours;
 *  - else to that address, which works while the last router remembers the MAC;
 *  - to all of our IPv4 subnets, if the display's name has never had an address.
 */
#include <ifaddrs.h>
#include <net/if.h>
#include <netdb.h>
#include <string.h>
#include <unistd.h>

#include "internal.h"

#define SYNC_SIZE	6
#define MAC_COPIES	16
/* A sleeping display refuses nothing, so a connection takes seconds to fail. */
#define CONNECT_WAIT	(500 * AVDISP_MSEC)
/* The engine tries a write-only display every two seconds, for as long as it holds the wish. */
#define WRITE_ONLY_INTERVAL	(10 * AVDISP_SEC)
/* The link's one descriptor is the line's, so the look-up of a wake host is polled. */
#define LOOKUP_INTERVAL	(20 * AVDISP_MSEC)

static const char check_display[] = "check the MAC address, and that Wake-on-LAN is on in its menu";
static const char check_routing[] =
	"Wake-on-LAN may not reach another subnet; set wake to that subnet's broadcast address";
static const char check_network[] =
	"the Wake-on-LAN packet could not be sent; check the network and the wake address";
static const char check_name[] = "the wake address cannot be looked up; give it as a number";

static bool send_packet(const struct link *link, const union peer *peer)
{
	int fd = socket(peer->any.sa_family, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	u8 packet[SYNC_SIZE + MAC_COPIES * LINK_MAC_SIZE];
	char host[NI_MAXHOST] = "";
	int error;

	if (fd < 0)
		return false;
	memset(packet, 0xff, SYNC_SIZE);
	for (size_t i = 0; i < MAC_COPIES; i++)
		memcpy(packet + SYNC_SIZE + i * LINK_MAC_SIZE, link->settings.wol.mac, LINK_MAC_SIZE);
	socket_set_option(fd, SOL_SOCKET, SO_BROADCAST, 1);
	error = sendto(fd, packet, sizeof(packet), 0, &peer->any, peer_length(peer)) < 0 ? errno : 0;
	close(fd);

	getnameinfo(&peer->any, peer_length(peer), host, sizeof(host), NULL, 0, NI_NUMERICHOST);
	link_trace(link, "Wake-on-LAN to %s: %s", host, error ? strerror(error) : "sent");
	return !error;
}

static bool send_to_all(const struct link *link, const struct peers *peers)
{
	bool is_sent = false;

	for (unsigned int i = 0; i < peers->count; i++)
		is_sent |= send_packet(link, &peers->list[i]);
	return is_sent;
}

static bool has_subnet(const struct ifaddrs *own, int family)
{
	return own->ifa_addr && own->ifa_netmask && own->ifa_addr->sa_family == family &&
	       own->ifa_flags & IFF_UP && own->ifa_flags & (IFF_BROADCAST | IFF_LOOPBACK);
}

static bool is_on_subnet(const union peer *display, const struct ifaddrs *own)
{
	const union peer *address = (void *)own->ifa_addr, *mask = (void *)own->ifa_netmask;

	if (!has_subnet(own, display->any.sa_family))
		return false;
	if (display->any.sa_family == AF_INET)
		return !((display->ipv4.sin_addr.s_addr ^ address->ipv4.sin_addr.s_addr) &
			 mask->ipv4.sin_addr.s_addr);

	for (size_t i = 0; i < sizeof(struct in6_addr); i++)
		if ((display->ipv6.sin6_addr.s6_addr[i] ^ address->ipv6.sin6_addr.s6_addr[i]) &
		    mask->ipv6.sin6_addr.s6_addr[i])
			return false;
	return display->ipv6.sin6_scope_id == address->ipv6.sin6_scope_id;
}

/* IPv6 has no broadcast, but a group of all the nodes on a link. */
static bool broadcast(const struct link *link, const struct ifaddrs *own)
{
	const union peer *address = (void *)own->ifa_addr, *mask = (void *)own->ifa_netmask;
	union peer all = { };

	if (address->any.sa_family == AF_INET) {
		all.ipv4 = address->ipv4;
		all.ipv4.sin_addr.s_addr |= ~mask->ipv4.sin_addr.s_addr;
		all.ipv4.sin_port = htons(LINK_WOL_PORT);
	} else {
		all.ipv6 = (struct sockaddr_in6){
			.sin6_family = AF_INET6,
			.sin6_port = htons(LINK_WOL_PORT),
			.sin6_addr.s6_addr = { 0xff, 0x02, [15] = 0x01 },
			.sin6_scope_id = if_nametoindex(own->ifa_name),
		};
	}
	return send_packet(link, &all);
}

static const char *send_to_subnet(const struct link *link, const struct ifaddrs *interfaces)
{
	struct peers peers = link->line->tcp.peers;
	bool is_sent = false;

	for (const struct ifaddrs *own = interfaces; own; own = own->ifa_next) {
		bool is_wanted = !peers.count && has_subnet(own, AF_INET) &&
				 !(own->ifa_flags & IFF_LOOPBACK);

		for (unsigned int i = 0; i < peers.count; i++)
			is_wanted |= is_on_subnet(&peers.list[i], own);
		is_sent |= is_wanted && broadcast(link, own);
	}
	if (is_sent)
		return check_display;

	for (unsigned int i = 0; i < peers.count; i++) {
		if (peers.list[i].any.sa_family == AF_INET)
			peers.list[i].ipv4.sin_port = htons(LINK_WOL_PORT);
		else
			peers.list[i].ipv6.sin6_port = htons(LINK_WOL_PORT);
	}
	return send_to_all(link, &peers) ? check_routing : check_network;
}

static void wake_display(struct link *link)
{
	const struct link_wol *settings = &link->settings.wol;
	struct address address = { .port = settings->port };
	struct ifaddrs *interfaces = NULL;
	struct wol *wol = &link->wol;
	struct peers peers;
	int fd;

	wol->is_wanted = false;
	if (line_is_write_only(link->line))
		wol->next_at = link->line->now + WRITE_ONLY_INTERVAL;
	if (!*settings->host) {
		bool has_list = !getifaddrs(&interfaces);

		wol->remedy = send_to_subnet(link, has_list ? interfaces : NULL);
		if (has_list)
			freeifaddrs(interfaces);
		return;
	}

	memcpy(address.name, settings->host, sizeof(settings->host));
	if (!resolve(&address, AI_NUMERICHOST, &peers)) {
		wol->remedy = send_to_all(link, &peers) ? check_display : check_network;
		return;
	}
	wol->lookup = wol->lookup ?: lookup_start(&address, &fd);
	wol->remedy = wol->lookup ? NULL : check_name;
}

static void run_lookup(struct link *link)
{
	struct wol *wol = &link->wol;
	struct peers peers;
	const char *error;

	wol->lookup_due = link->line->now + LOOKUP_INTERVAL;
	if (!lookup_result(wol->lookup, &peers, &error))
		return;
	lookup_free(wol->lookup);
	wol->lookup = NULL;
	if (error) {
		link_trace(link, "cannot look up the wake address: %s", error);
		wol->remedy = check_name;
	} else {
		wol->remedy = send_to_all(link, &peers) ? check_display : check_network;
	}
}

static bool can_wake(const struct link *link)
{
	return link->settings.wol.has_mac && !line_is_serial(link->line);
}

void wol_begin(struct link *link)
{
	const struct avdisp_model *model = link->settings.model;

	if (can_wake(link) && op_sets_power(model, &link->op, AVDISP_POWER_OFF))
		wol_cancel(link);
	link->wol.is_wanted = can_wake(link) && link->line->now >= link->wol.next_at &&
			      op_sets_power(model, &link->op, AVDISP_POWER_ON);
}

void wol_cancel(struct link *link)
{
	if (link->wol.lookup)
		lookup_free(link->wol.lookup);
	link->wol = (struct wol){ };
}

/* When the operation stops waiting for a connection: to wake the display, or to let that happen. */
static u64 end_of_wait(const struct link *link)
{
	const struct line *line = link->line;
	bool is_vain_check = can_wake(link) && line->is_unreachable && link->op.brief &&
			     link->op.verb == AVDISP_GET;

	if (link->stage != LINK_WORKING || !(link->wol.is_wanted || is_vain_check) ||
	    line_is_open(line) || (line->state == LINE_CLOSED && !line->is_unreachable))
		return AVDISP_NEVER;
	return link->begun_at + CONNECT_WAIT;
}

/* Silence counts too: a connection outlives the display's network port, until it is used. */
static bool found_no_display(const struct link *link)
{
	return link->stage == LINK_FINISHED && link->line->now >= link->line->denied_until &&
	       (link->reply.status == AVDISP_UNREACHABLE || link->reply.status == AVDISP_SILENT);
}

void wol_run(struct link *link)
{
	bool has_waited = link->line->now >= end_of_wait(link);

	if (link->wol.is_wanted && (has_waited || found_no_display(link)))
		wake_display(link);
	else if (has_waited)
		link_give_up(link);
	if (link->wol.lookup)
		run_lookup(link);
}

u64 wol_deadline(const struct link *link)
{
	return min(end_of_wait(link), link->wol.lookup ? link->wol.lookup_due : AVDISP_NEVER);
}

/* The engine sends power-on to a silent display, but not to one that nothing can reach. */
enum avdisp_status wol_status(const struct link *link)
{
	const struct avdisp_op *op = &link->op;

	if (link->reply.status == AVDISP_UNREACHABLE && can_wake(link) &&
	    link->line->is_unreachable && !line_is_write_only(link->line) &&
	    (op->verb == AVDISP_GET || op_sets_power(link->settings.model, op, AVDISP_POWER_ON)))
		return AVDISP_SILENT;
	return link->reply.status;
}
