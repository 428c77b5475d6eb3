// SPDX-License-Identifier: GPL-2.0-only
/* PJLink class 2 over UDP: the answer to a search, and notifications. */
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "program.h"
#include "sim/network/network.h"

static bool speaks(const struct endpoint *endpoint)
{
	const struct sim_settings *settings = &endpoint->unit->display->state.settings;

	return endpoint->up && !settings->silent && settings->pjlink.class == 2;
}

/* A locally administered address, made of the port and the place in the fleet. */
static void make_mac(const struct endpoint *endpoint, char text[SIM_TEXT_MAX])
{
	int port = ntohs(endpoint->address.v4.sin_port), index = endpoint->unit->index;

	snprintf(text, SIM_TEXT_MAX, "02:00:%02x:%02x:%02x:%02x", index >> 8, index & 0xff,
		 port >> 8, port & 0xff);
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
	    strcasecmp(line, "%2SRCH\r") != 0 || !speaks(endpoint))
		return;
	make_mac(endpoint, mac);
	send_line(endpoint, &from, "ACKN", mac);
}

/* Sends what has changed. When the link comes up, that alone is the news. */
void datagram_notify(struct endpoint *endpoint)
{
	static const char *const names[NOTICES] = { "LKUP", "POWR", "INPT", "ERST" };
	struct unit *unit = endpoint->unit;
	const char *target = unit->display->state.settings.pjlink.notify;
	bool linked = *unit->noticed[0];
	char value[SIM_TEXT_MAX];
	union address to;

	if (!speaks(endpoint) || !address_parse(target, 0, &to)) {
		*unit->noticed[0] = '\0';
		return;
	}
	for (int i = 0; i < NOTICES; i++) {
		if (i)
			sim_pjlink_status(unit->display, names[i], value);
		else
			make_mac(endpoint, value);
		if (*value && strcmp(value, unit->noticed[i]) != 0 && (linked || !i))
			send_line(endpoint, &to, names[i], value);
		memcpy(unit->noticed[i], value, sizeof(value));
	}
}
