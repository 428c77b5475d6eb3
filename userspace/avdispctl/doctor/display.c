// SPDX-License-Identifier: GPL-2.0-only
/* One display: its permissions, its cable or network, and its password. */
#include <string.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "doctor.h"

/* So many answers that agree are enough for the engine to find a display. */
#define ANSWERS_NEEDED	4

static void examine_permissions(struct display *display)
{
	struct report *report = &display->report;
	char path[PATH_MAX];
	struct statvfs mount;
	struct stat status;

	scnprintf(path, sizeof(path), "%s/power_state", display->location);
	if (stat(path, &status)) {
		find_skipped(report, "permissions", "its permissions: %s", strerror(errno));
	} else if (!statvfs(path, &mount) && mount.f_flag & ST_RDONLY) {
		find_problem(report, STATUS_REFUSED, "permissions",
			     "/sys is mounted read-only here, so nobody can change its settings");
		advise(report, "in a container, mount /sys read-write, or run this on the host");
		advise(report, "in a service, ProtectKernelTunables=yes does that; switch it off");
	} else if (!(status.st_mode & S_IWGRP)) {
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

static void advise_on_network(struct display *display, const struct config_display *section)
{
	struct report *report = &display->report;
	char address[ADDRESS_TEXT_SIZE];

	advise(report, "check its mains, its address, and that this port is enabled in its menu");
	advise(report, "a standby mode that saves power may switch its network off");
	if (section) {
		address_format(&section->link.address, address);
		advise(report, "for the cause: avdispctl -d %s doctor", address);
	}
}

/* A display that answers nothing may still be well. */
static void advise_on_silence(struct display *display)
{
	struct report *report = &display->report;

	if (avdisp_model_is_write_only(display->model))
		return;
	if (display->model->protocol == AVDISP_PROTOCOL_MAXELL)
		advise(report, "it may be deaf in standby to all but power-on: try 'set power_state=on'");
	advise(report, "if it is very slow to answer, raise %s",
	       display_is_kernel(display) ? "reply_seconds" : "--reply-seconds");
}

static void skip_speeds(struct display *display, const struct config_display *section)
{
	struct report *report = &display->report;

	if (!display_is_kernel(display)) {
		find_skipped(report, "speed", "other speeds: they are tried only after garbage");
		advise(report, "if its menu shows another speed, give that with --baud");
		return;
	}
	find_skipped(report, "speed", "other speeds: the driver has the port");
	if (section && !section->path)
		advise(report, "stop avdispd, then: avdispctl -d %s doctor", section->link.address.name);
	else
		advise(report, "compare the speed in its menu with current-speed in the overlay");
}

static void try_speeds(struct display *display)
{
	struct report *report = &display->report;
	int baud;

	/* The display's own link has locked the port. */
	display_close(display);
	baud = find_speed(display);
	display->ops->open(display);

	if (baud > 0) {
		find_problem(report, STATUS_UNREACHABLE, "speed", "it answers at %d baud", baud);
		advise(report, "use --baud %d, and 'baud = %d' in its section", baud, baud);
	} else if (baud) {
		find_skipped(report, "speed", "some of the other speeds: the time ran out");
		advise(report, "try a longer --timeout");
	} else {
		find_warning(report, "speed", "no other speed gives a sensible answer");
		advise(report, "try --parity even, or odd; check the ground wire and --model");
		advise(report, "a 3.3 V UART needs an RS-232 level shifter");
	}
}

static void blame_garbage(struct display *display, bool serial, const struct config_display *section)
{
	struct report *report = &display->report;

	find_problem(report, STATUS_UNREACHABLE, serial ? "cable" : "network",
		     "something answers, but it makes no sense");
	if (serial && display_is_kernel(display)) {
		skip_speeds(display, section);
	} else if (serial) {
		try_speeds(display);
	} else {
		advise(report, "check that this port speaks the protocol of the address");
		if (display->model->protocol != AVDISP_PROTOCOL_MAXELL)
			return;
		find_skipped(report, "speed", "other speeds: a serial server sets its own");
		advise(report, "set the server's line to the display's speed, usually 19200 8N1");
	}
}

static void blame_link(struct display *display, bool serial, const struct config_display *section)
{
	char cause[VALUE_SIZE];
	struct report *report = &display->report;
	const char *failure = display_attribute(display, "link_failure", cause);
	bool is_silent = !*failure || strstr(failure, "does not answer");

	if (strstr(failure, "makes no sense")) {
		blame_garbage(display, serial, section);
		return;
	}
	find_problem(report, STATUS_UNREACHABLE, serial ? "cable" : "network", "%s",
		     *failure ? failure : "no answer");
	if (serial)
		advise_on_cable(display);
	else
		advise_on_network(display, section);
	if (is_silent)
		advise_on_silence(display);
	if (is_silent && serial && !avdisp_model_is_write_only(display->model))
		skip_speeds(display, section);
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
		if (state.power == AVDISP_POWER_UNKNOWN) {
			find_warning(report, check, "it answers, but does not tell its power state");
			advise(report, "check its model; 'report' shows the bytes");
			break;
		}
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
	case AVDISP_LINK_UNKNOWN:
		if (display_count(display, "statistics/commands") >
		    display_count(display, "statistics/timeouts") + ANSWERS_NEEDED) {
			blame_garbage(display, serial, section);
			break;
		}
		find_problem(report, STATUS_UNREACHABLE, check, "no answer before the time ran out");
		advise(report, "it may only be slow; try a longer --timeout");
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
	else
		find_skipped(&display->report, "cable", "whether it answers: the port cannot be used");
}
