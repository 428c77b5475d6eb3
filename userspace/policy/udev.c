// SPDX-License-Identifier: GPL-2.0-only
/* What udev runs for each event of a display or its backlight device. */
#include <string.h>

#include "policy.h"

int handle_uevent(const struct config *config)
{
	const char *action = variable("ACTION", ""), *devpath = variable("DEVPATH", "");
	const char *name = variable("AVDISP_NAME", NULL);
	bool added = !strcmp(action, "add");
	/* `udevadm trigger` and a reload send such events; the driver's own have no UUID. */
	bool set_up = added || getenv("SYNTH_UUID");
	struct display display;
	char path[PATH_MAX];

	if (!*action || !*devpath) {
		fputs("avdisp-policy: ACTION and DEVPATH are not set; udev runs this verb\n",
		      stderr);
		return 2;
	}

	if (!strcmp(variable("SUBSYSTEM", ""), "backlight")) {
		if (set_up)
			share_backlight(rooted(path, "/sys%s", devpath));
	} else if (!strcmp(action, "remove")) {
		setup_forget(kbasename(devpath));
	} else if (display_open(&display, kbasename(devpath), config)) {
		setup_note_arrival(&display);
		if (set_up)
			setup_display(&display, config, name);
		else
			setup_name(&display, name);
		if (added)
			hook_start(&display, 1);
	}
	return 0;
}
