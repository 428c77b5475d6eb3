// SPDX-License-Identifier: GPL-2.0-only
/* One display: its permissions, its cable or network, and its password. */
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "doctor.h"

static void examine_permissions(struct display *display)
{
	struct report *report = &display->report;
	char path[PATH_MAX];
	struct stat status;

	scnprintf(path, sizeof(path), "%s/power_state", display->location);
	if (stat(path, &status))
		return;

	if (!(status.st_mode & S_IWGRP)) {
		find_problem(report, STATUS_REFUSED, "permissions",
			     "udev has not set it up: no names, no group, no on_start");
		advise(report, "install 60-avdisp.rules, then: udevadm trigger -s avdisp");
		advise(report, "'journalctl -t avdisp-policy' may say more");
	} else if (access(path, W_OK)) {
		find_problem(report, STATUS_REFUSED, "permissions", "you may not change its settings");
		advise_joining(report, status.st_gid);
	} else {
		find_ok(report, "permissions", "you may change its settings");
	}
}

static void advise_on_cable(struct display *display)
{
	struct report *report = &display->report;

	advise(report, "check its mains, and that the cable is crossed: 2 to 3, 3 to 2, 5 to 5");
	advise(report, "a 3.3 V UART needs an RS-232 level shifter");
	if (display->model->protocol != AVDISP_PROTOCOL_MAXELL)
		return;
	advise(report, "in its menu, set COMMUNICATION TYPE to OFF; the line is 19200 8N1");
	advise(report, "a Planar never answers, and needs the model planar-pt3285pw");
}

static void blame_link(struct display *display, bool serial, const struct config_display *section)
{
	char cause[VALUE_SIZE], address[ADDRESS_TEXT_SIZE];
	struct report *report = &display->report;
	const char *failure = display_attribute(display, "link_failure", cause);

	find_problem(report, STATUS_UNREACHABLE, serial ? "cable" : "network", "%s",
		     *failure ? failure : "no answer");
	if (serial) {
		advise_on_cable(display);
		return;
	}
	advise(report, "check its mains, its address, and that this port is enabled in its menu");
	advise(report, "a standby mode that saves power may switch its network off");
	if (section) {
		address_format(&section->link.address, address);
		advise(report, "for the cause: avdispctl -d %s doctor", address);
	}
}

static void blame_password(struct display *display, const struct config_display *section)
{
	struct report *report = &display->report;

	find_problem(report, STATUS_PASSWORD, "password", "it answers, but refuses the password");
	if (section && section->password_file)
		advise(report, "mend %s, then: systemctl reload avdispd", section->password_file);
	else if (display_is_kernel(display) || !address_is_meant(report->name))
		advise(report, "check password_file in its section, then: systemctl reload avdispd");
	else
		advise(report, "give the right one with --password-file or AVDISP_PASSWORD");
}

/* Returns false if the link knows no remedy for its failure. */
static bool blame_known_cause(struct display *display, const struct display_state *state,
			      const char *check)
{
	char cause[VALUE_SIZE], remedy[VALUE_SIZE];
	bool denied = state->link == AVDISP_LINK_AUTH_FAILED;

	if (!display_state_is_lost(state) || !*display_attribute(display, "link_remedy", remedy))
		return false;
	find_problem(&display->report, denied ? STATUS_PASSWORD : STATUS_UNREACHABLE,
		     denied ? "password" : check, "%s",
		     display_attribute(display, "link_failure", cause));
	advise(&display->report, "%s", remedy);
	return true;
}

static void examine_health(struct display *display, const struct display_state *state)
{
	const struct avdisp_control *fault = avdisp_control_find(display->model, "fault");
	struct report *report = &display->report;
	char value[VALUE_SIZE];

	if (fault && !display->ops->read(display, fault, value) && strcmp(value, "none") != 0) {
		find_warning(report, "fault", "it reports a fault: %s", value);
		advise(report, "look that up in its manual");
	}
	if (state->error[0]) {
		find_warning(report, "error", "the last error was %s", state->error);
		advise(report, "write that control again");
	}
}

static void examine_link(struct display *display, bool serial, const struct config_display *section)
{
	const char *check = serial ? "cable" : "network";
	struct report *report = &display->report;
	struct display_state state;

	display_reach(display);
	display_state(display, &state);
	if (blame_known_cause(display, &state, check))
		return;

	switch (state.link) {
	case AVDISP_LINK_UP:
		find_ok(report, check, "it answers; power_state is %s",
			avdisp_power_name(state.power));
		examine_health(display, &state);
		break;
	case AVDISP_LINK_WRITE_ONLY:
		find_warning(report, check, "this model never answers, so the cable is unchecked");
		advise(report, "set power_state=on, and watch the screen");
		break;
	case AVDISP_LINK_AUTH_FAILED:
		blame_password(display, section);
		break;
	default:
		blame_link(display, serial, section);
	}
}

void examine_display(struct display *display, const struct config_display *section)
{
	char value[VALUE_SIZE];
	const char *transport = display_attribute(display, "transport", value);
	bool tty = !strcmp(transport, "serial"), usable = true;

	if (display_is_kernel(display)) {
		examine_permissions(display);
		if (tty && section)
			usable = examine_port(&display->report, section->link.address.name,
					      "avdispd");
	} else if (tty) {
		usable = examine_port(&display->report, display->location, NULL);
	}
	/* Not even a query goes to a port that is somebody else's. */
	if (usable)
		examine_link(display, tty || !strcmp(transport, "serdev"), section);
}
