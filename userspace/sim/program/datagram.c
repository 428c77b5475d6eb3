// SPDX-License-Identifier: GPL-2.0-only
/* UDP: Wake-on-LAN, and PJLink class 2's search and notifications. */
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "program.h"
#include "sim/network/network.h"

#define DATAGRAM_MAX	1500

void datagram_wake(struct source *source, uint32_t events)
{
	struct endpoint *endpoint = source_owner(source, struct endpoint, listener);
	uint8_t packet[DATAGRAM_MAX];
	ssize_t len = recv(source->fd, packet, sizeof(packet), 0);

	if (len > 0 && endpoint->up &&
	    sim_wake_on_lan(endpoint->unit->display, packet, len, loop_now()))
		unit_update(endpoint->unit);
}

static bool uses_udp(const struct endpoint *endpoint)
{
	const struct sim_settings *settings = &endpoint->unit->display->state.settings;

	return endpoint->up && !settings->silent && settings->pjlink.class == 2;
}

/* The setting "mac", or else a local address made of the unit's index and its port number. */
static void make_mac(const struct endpoint *endpoint, char text[SIM_TEXT_MAX])
{
	int port = ntohs(endpoint->address.v4.sin_port), index = endpoint->unit->index;
	const struct sim_bytes *given = &endpoint->unit->display->state.settings.mac;
	const uint8_t local[SIM_MAC_LEN] = { 2, 0, index >> 8, index, port >> 8, port };
	const uint8_t *mac = given->len ? given->data : local;

	snprintf(text, SIM_TEXT_MAX, "%02x:%02x:%02x:%02x:%02x:%02x", mac[0], mac[1], mac[2], mac[3],
		 mac[4], mac[5]);
}

static void send_line(const struct endpoint *endpoint, const union address *to, const char *name,
		      const char *value)
{
	char line[SIM_PJLINK_PARAMETER_AT + SIM_TEXT_MAX + 1];

	snprintf(line, sizeof(line), "%%2%s=%s\r", name, value);
	sendto(endpoint->search.fd, line, strlen(line), 0, &to->any, sizeof(*to));
}

void datagram_search(struct source *source, uint32_t events)
{
	struct endpoint *endpoint = source_owner(source, struct endpoint, search);
	char line[16] = "", mac[SIM_TEXT_MAX];
	union address from;
	socklen_t len = sizeof(from);

	if (recvfrom(source->fd, line, sizeof(line) - 1, 0, &from.any, &len) < 0 ||
	    strcasecmp(line, "%2SRCH\r") != 0 || !uses_udp(endpoint))
		return;
	make_mac(endpoint, mac);
	send_line(endpoint, &from, "ACKN", mac);
}

/* Notifies of each value that has changed. When the network comes up, only LKUP is sent. */
void datagram_notify(struct endpoint *endpoint)
{
	static const char *const names[NOTIFICATIONS] = { "LKUP", "POWR", "INPT", "ERST" };
	struct unit *unit = endpoint->unit;
	const char *target = unit->display->state.settings.pjlink.notify;
	bool linked = *unit->last_notified[0];
	char value[SIM_TEXT_MAX];
	union address to;

	if (!uses_udp(endpoint) || !address_parse(target, 0, &to)) {
		*unit->last_notified[0] = '\0';
		return;
	}
	for (int i = 0; i < NOTIFICATIONS; i++) {
		if (i)
			sim_pjlink_status(unit->display, names[i], value);
		else
			make_mac(endpoint, value);
		if (*value && strcmp(value, unit->last_notified[i]) != 0 && (linked || !i))
			send_line(endpoint, &to, names[i], value);
		memcpy(unit->last_notified[i], value, sizeof(value));
	}
}
