// SPDX-License-Identifier: GPL-2.0-only
/* Wake-on-LAN. A magic packet holds, anywhere, six bytes FF and then the address 16 times. */
#include <string.h>

#include "display.h"

#define REPEATS		16

static bool is_magic_for(const struct sim_bytes *mac, const uint8_t *packet, size_t len)
{
	uint8_t magic[(1 + REPEATS) * SIM_MAC_LEN];

	memset(magic, 0xff, SIM_MAC_LEN);
	for (size_t at = SIM_MAC_LEN; at < sizeof(magic); at += SIM_MAC_LEN)
		memcpy(magic + at, mac->data, SIM_MAC_LEN);
	for (size_t at = 0; mac->len && at + sizeof(magic) <= len; at++)
		if (!memcmp(packet + at, magic, sizeof(magic)))
			return true;
	return false;
}

/* deep_standby stands for any display that only a magic packet wakes, whatever its controls. */
static void wake(struct sim_display *display)
{
	const struct sim_family *family = sim_family(display);
	const struct sim_settings *settings = &display->state.settings;

	display->counters.wakes++;
	if (settings->mains && !settings->silent && display->state.power == SIM_OFF &&
	    (settings->deep_standby || !family->ignores_wake || !family->ignores_wake(display)))
		sim_switch(display, true);
}

bool sim_wake_on_lan(struct sim_display *display, const void *packet, size_t len, uint64_t now)
{
	bool matched = false;

	sim_advance(display, now);
	sim_for_each_on_line(each, display) {
		if (is_magic_for(&each->state.settings.mac, packet, len)) {
			wake(each);
			matched = true;
		}
	}
	sim_after_change(display);
	sim_advance(display, now);
	return matched;
}

bool sim_wake_command(struct sim_display *display, char **words)
{
	const struct sim_bytes *own = &display->state.settings.mac;
	struct sim_bytes mac = *own;

	if (*words && words[1])
		return sim_fail(&display->answer, "wake takes nothing, or a MAC address");
	if (*words && !sim_parse_mac(*words, &mac, &display->answer))
		return false;
	if (mac.len != own->len || memcmp(mac.data, own->data, mac.len) != 0)
		return sim_fail(&display->answer, "%s is not the display's mac", *words);
	wake(display);
	return true;
}
