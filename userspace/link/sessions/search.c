// SPDX-License-Identifier: GPL-2.0-only
/*
 * Some projectors answer a search at the port that it came from, and others at
 * port 4352, so a search listens on both.
 */
#include <ifaddrs.h>
#include <net/if.h>
#include <netdb.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

#include <linux/kernel.h>

#include "common/clock.h"
#include "common/fd.h"
#include "pjlink-parse.h"

#define REQUEST		"%2SRCH\r"
#define DATAGRAM_MAX	512

struct target {
	union peer peer;
	unsigned int interface;	/* to send from, or 0 */
	bool is_awaited;
};

struct result {
	union peer peer;
	char mac[SEARCH_MAC_SIZE];
};

struct search {
	struct target targets[SEARCH_TARGETS_MAX];
	unsigned int target_count;
	struct result results[SEARCH_RESULTS_MAX];
	unsigned int result_count;
};

enum { SOCKET_IPV4, SOCKET_IPV6, SOCKET_LISTENER, SOCKET_COUNT };

static u16 port_of(const union peer *peer)
{
	return ntohs(peer->any.sa_family == AF_INET ? peer->ipv4.sin_port : peer->ipv6.sin6_port);
}

static int open_socket(int family)
{
	return socket(family, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
}

int notification_open(u16 port)
{
	union peer any = { .ipv6 = { .sin6_family = AF_INET6, .sin6_port = htons(port) } };
	int fd = open_socket(AF_INET6);

	if (fd < 0) {
		any.ipv4 = (struct sockaddr_in){ .sin_family = AF_INET, .sin_port = htons(port) };
		fd = open_socket(AF_INET);
	}
	if (fd < 0)
		return -errno;

	socket_set_option(fd, IPPROTO_IPV6, IPV6_V6ONLY, 0);
	/* A search borrows the port while the daemon has it. */
	socket_set_option(fd, SOL_SOCKET, SO_REUSEADDR, 1);
	if (!bind(fd, &any.any, peer_length(&any)))
		return fd;
	return close_with_errno(fd);
}

/* Gives an IPv4 sender as such, whatever the socket. */
static ssize_t receive(int fd, u8 bytes[DATAGRAM_MAX], union peer *sender)
{
	union peer from = { .ipv6 = { } };
	socklen_t size = sizeof(from);
	ssize_t length = recvfrom(fd, bytes, DATAGRAM_MAX, 0, &from.any, &size);

	*sender = from;
	if (from.any.sa_family == AF_INET6 && IN6_IS_ADDR_V4MAPPED(&from.ipv6.sin6_addr))
		sender->ipv4 = (struct sockaddr_in){
			.sin_family = AF_INET,
			.sin_port = from.ipv6.sin6_port,
			.sin_addr.s_addr = from.ipv6.sin6_addr.s6_addr32[3],
		};
	return length < 0 ? -errno : length;
}

int notification_receive(int fd, union peer *sender)
{
	u8 bytes[DATAGRAM_MAX];
	ssize_t length = receive(fd, bytes, sender);

	return length < 0 ? (int)length : pjlink_is_notification(bytes, length);
}

struct search *search_new(void)
{
	return calloc(1, sizeof(struct search));
}

static const char *add_target(struct search *search, const union peer *peer, unsigned int interface)
{
	if (search->target_count == SEARCH_TARGETS_MAX)
		return "there are more than the limit of 1024 targets";
	search->targets[search->target_count++] = (struct target){ *peer, interface, true };
	return NULL;
}

/* An address that was added without a broadcast address still has one. */
static union peer broadcast_of(const struct ifaddrs *entry)
{
	struct sockaddr_in netmask;
	union peer peer;

	memcpy(&peer.ipv4, entry->ifa_addr, sizeof(peer.ipv4));
	memcpy(&netmask, entry->ifa_netmask, sizeof(netmask));
	peer.ipv4.sin_addr.s_addr |= ~netmask.sin_addr.s_addr;
	peer.ipv4.sin_port = htons(AVDISP_PJLINK_PORT);
	return peer;
}

static const char *add_interface(struct search *search, const char *name, unsigned int index)
{
	const union peer all_nodes = { .ipv6 = {
		.sin6_family = AF_INET6,
		.sin6_port = htons(AVDISP_PJLINK_PORT),
		.sin6_addr.s6_addr = { 0xff, 0x02, [15] = 0x01 },
		.sin6_scope_id = index,
	} };
	const char *error = "the interface is down or has no address";
	bool has_ipv4 = false, has_ipv6 = false;
	struct ifaddrs *list, *entry;

	if (getifaddrs(&list))
		return strerror(errno);
	for (entry = list; entry; entry = entry->ifa_next) {
		if (strcmp(entry->ifa_name, name) != 0 || !entry->ifa_addr ||
		    !(entry->ifa_flags & IFF_UP))
			continue;
		has_ipv6 |= entry->ifa_addr->sa_family == AF_INET6;
		if (entry->ifa_addr->sa_family == AF_INET) {
			union peer broadcast = broadcast_of(entry);

			error = add_target(search, &broadcast, index);
			has_ipv4 = true;
		}
	}
	freeifaddrs(list);
	return has_ipv6 && !has_ipv4 ? add_target(search, &all_nodes, index) : error;
}

const char *search_add(struct search *search, const char *target)
{
	unsigned int interface = strchr(target, ':') ? 0 : if_nametoindex(target);
	struct address address;
	struct peers peers;
	const char *error;

	if (interface)
		return add_interface(search, target, interface);

	error = address_is_meant(target) ? address_parse(target, &address) :
					   address_parse_host(target, ADDRESS_PJLINK, &address);
	if (error)
		return error;
	if (address.transport != ADDRESS_PJLINK)
		return "only PJLink has a search";
	if (resolve(&address, 0, &peers))
		return "there is no such interface or host";

	for (unsigned int i = 0; i < peers.count && !error; i++)
		error = add_target(search, &peers.list[i], 0);
	return error;
}

/* Returns 0 or a negative errno. */
static int send_request(const struct target *target, struct pollfd sockets[SOCKET_COUNT])
{
	int family = target->peer.any.sa_family;
	int *fd = &sockets[family == AF_INET ? SOCKET_IPV4 : SOCKET_IPV6].fd;
	int *listener = &sockets[SOCKET_LISTENER].fd;

	if (*listener < 0 && port_of(&target->peer) == AVDISP_PJLINK_PORT)
		*listener = notification_open(AVDISP_PJLINK_PORT);
	if (*fd < 0)
		*fd = open_socket(family);
	if (*fd < 0)
		return -errno;

	socket_set_option(*fd, SOL_SOCKET, SO_BROADCAST, 1);
	/* Two interfaces may be on networks with the same numbers. */
	if (family == AF_INET)
		socket_set_option(*fd, IPPROTO_IP, IP_UNICAST_IF, (int)htonl(target->interface));
	if (sendto(*fd, REQUEST, strlen(REQUEST), 0, &target->peer.any,
		   peer_length(&target->peer)) < 0)
		return -errno;
	return 0;
}

static bool is_same_peer(const union peer *a, const union peer *b)
{
	return peer_same_host(a, b) && port_of(a) == port_of(b);
}

static bool is_awaiting(const struct search *search)
{
	for (unsigned int i = 0; i < search->target_count; i++)
		if (search->targets[i].is_awaited)
			return true;
	return false;
}

/* Stops waiting for @sender, and returns its TCP port: an answer may come from any UDP port. */
static u16 mark_answered(struct search *search, const union peer *sender)
{
	u16 port = AVDISP_PJLINK_PORT;

	for (unsigned int i = 0; i < search->target_count; i++)
		if (port_of(&search->targets[i].peer) == port_of(sender))
			port = port_of(sender);

	for (unsigned int i = 0; i < search->target_count; i++) {
		struct target *target = &search->targets[i];

		if (peer_same_host(&target->peer, sender) && port_of(&target->peer) == port)
			target->is_awaited = false;
	}
	return port;
}

static void take_answer(struct search *search, int fd, search_found_fn *found, void *user)
{
	struct address address = { .transport = ADDRESS_PJLINK };
	u8 bytes[DATAGRAM_MAX];
	struct result result;
	ssize_t length = receive(fd, bytes, &result.peer);

	if (length < 0 || !pjlink_parse_search_answer(bytes, length, result.mac))
		return;

	address.port = mark_answered(search, &result.peer);
	/* The port is in the same place for IPv4 and IPv6. */
	result.peer.ipv4.sin_port = htons(address.port);
	for (unsigned int i = 0; i < search->result_count; i++)
		if (is_same_peer(&search->results[i].peer, &result.peer))
			return;

	if (search->result_count == SEARCH_RESULTS_MAX ||
	    getnameinfo(&result.peer.any, peer_length(&result.peer), address.name,
			sizeof(address.name), NULL, 0, NI_NUMERICHOST))
		return;
	search->results[search->result_count++] = result;
	found(user, &address, result.mac);
}

/* Returns false when nothing has come by @end. */
static bool take_answers(struct search *search, struct pollfd sockets[SOCKET_COUNT], u64 end,
			 search_found_fn *found, void *user)
{
	u64 now = clock_now();
	struct timespec wait = clock_timespec(end > now ? end - now : 0);

	if (ppoll(sockets, SOCKET_COUNT, &wait, NULL) <= 0)
		return false;
	for (int i = 0; i < SOCKET_COUNT; i++)
		if (sockets[i].revents)
			take_answer(search, sockets[i].fd, found, user);
	return true;
}

int search_run(struct search *search, u64 duration, search_found_fn *found, void *user)
{
	struct pollfd sockets[SOCKET_COUNT];
	int error = -EDESTADDRREQ;
	bool has_sent = false;
	u64 end;

	for (int i = 0; i < SOCKET_COUNT; i++)
		sockets[i] = (struct pollfd){ .fd = -1, .events = POLLIN };

	for (unsigned int i = 0; i < search->target_count; i++) {
		error = send_request(&search->targets[i], sockets);
		search->targets[i].is_awaited = !error;
		has_sent |= !error;
		/* Quick answers to many requests would overflow the socket. */
		take_answers(search, sockets, 0, found, user);
	}

	end = clock_now() + duration;
	while (is_awaiting(search) && clock_now() < end &&
	       take_answers(search, sockets, end, found, user))
		continue;

	for (int i = 0; i < SOCKET_COUNT; i++)
		if (sockets[i].fd >= 0)
			close(sockets[i].fd);
	return has_sent ? (int)search->result_count : error;
}
