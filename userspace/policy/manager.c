// SPDX-License-Identifier: GPL-2.0-only
/* Asks systemd what the machine is doing. */
#include <stdlib.h>
#include <string.h>
#include <systemd/sd-bus.h>

#include "policy.h"

#define CALL_TIMEOUT_US	3000000

static int ask_state(sd_bus *bus, char **state)
{
	sd_bus_set_method_call_timeout(bus, CALL_TIMEOUT_US);
	return sd_bus_get_property_string(bus, "org.freedesktop.systemd1",
					  "/org/freedesktop/systemd1",
					  "org.freedesktop.systemd1.Manager", "SystemState",
					  NULL, state);
}

/* As systemctl does, try systemd's own socket first: a signage box may have no D-Bus. */
bool machine_is_stopping(void)
{
	sd_bus *direct = NULL, *bus = NULL;
	char *state = NULL;
	bool stopping;

	if (sd_bus_new(&direct) < 0 ||
	    sd_bus_set_address(direct, "unix:path=/run/systemd/private") < 0 ||
	    sd_bus_start(direct) < 0 || ask_state(direct, &state) < 0) {
		if (sd_bus_open_system(&bus) >= 0)
			ask_state(bus, &state);
	}
	stopping = state && !strcmp(state, "stopping");
	free(state);
	sd_bus_close_unref(direct);
	sd_bus_close_unref(bus);
	return stopping;
}

bool machine_is_suspending(void)
{
	sd_bus *bus = NULL;
	int preparing = 0;

	if (sd_bus_open_system(&bus) < 0)
		return false;
	sd_bus_set_method_call_timeout(bus, CALL_TIMEOUT_US);
	sd_bus_get_property_trivial(bus, "org.freedesktop.login1", "/org/freedesktop/login1",
				    "org.freedesktop.login1.Manager", "PreparingForSleep",
				    NULL, 'b', &preparing);
	sd_bus_close_unref(bus);
	return preparing;
}
