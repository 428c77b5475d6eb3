// SPDX-License-Identifier: GPL-2.0-only
/* One display: its permissions, its cable or network, and its password. */
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "doctor.h"

/* The engine finds a display within this many answers, unless they are garbage. */
#define ANSWERS_NEEDED	4

static void examine_permissions(struct display *display)
{
	struct output *output = &display->output;
	char path[PATH_MAX];
	struct stat status;

	scnprintf(path, sizeof(path), "%s/power_state", display->location);
	if (stat(path, &status)) {
		find_skipped(output, "permissions", "its permissions: %s", strerror(errno));
	} else if (kernel_is_read_only(display)) {
		find_problem(output, STATUS_REFUSED, "permissions",
			     "/sys is mounted read-only here, so nobody can change its settings");
		advise(output, "in a container, mount /sys read-write, or run this on the host");
		advise(output, "in a service, ProtectKernelTunables=yes does that; switch it off");
	} else if (!(status.st_mode & S_IWGRP)) {
		find_problem(output, STATUS_REFUSED, "permissions",
			     "%s has not set it up: no names, no group, no on_start",
			     machine_has_udev() ? "udev" : "avdisp-policy");
		advise_on_policy(output);
	} else if (access(path, W_OK)) {
		find_problem(output, STATUS_REFUSED, "permissions", "you may not change its settings");
		advise_joining(output, status.st_gid);
	} else {
		find_ok(output, "permissions", "you may change its settings");
	}
}

static void explain_garbage(struct display *display, struct examination *exam)
{
	struct output *output = &display->output;

	find_problem(output, STATUS_UNREACHABLE, exam->serial ? "cable" : "network",
		     "something answers, but it makes no sense");
	advise_probing(display, exam);
	if (exam->serial && (display_is_kernel(display) || display->chain_length > 1)) {
		skip_speeds(display, exam);
	} else if (exam->serial) {
		exam->follow_up = examine_speeds;
	} else {
		advise(output, "check that this port speaks the protocol of the address");
		if (!avdisp_model_has_frames(display->model))
			return;
		find_skipped(output, "speed", "other speeds: a serial server sets its own");
		advise(output, "set the server's line to the display's speed, usually %u 8N1",
		       display->model->family->baud);
	}
}

static void explain_link(struct display *display, struct examination *exam)
{
	char cause[VALUE_SIZE];
	struct output *output = &display->output;
	const char *failure = display_attribute(display, "link_failure", cause);
	bool is_silent = !*failure || strstr(failure, "does not answer");

	if (strstr(failure, "makes no sense")) {
		explain_garbage(display, exam);
		return;
	}
	find_problem(output, STATUS_UNREACHABLE, exam->serial ? "cable" : "network", "%s",
		     *failure ? failure : "no answer");
	if (exam->serial)
		advise_on_cable(display, exam);
	else
		advise_on_network(display, exam);
	if (is_silent)
		advise_on_silence(display, exam);
	advise_probing(display, exam);
	if (is_silent && exam->serial && !avdisp_model_is_write_only(display->model))
		skip_speeds(display, exam);
}

static void explain_password(struct display *display, const struct config_display *section)
{
	struct output *output = &display->output;

	find_problem(output, STATUS_PASSWORD, "password", "it answers, but refuses the password");
	if (section && section->password_file)
		advise(output, "mend %s, then: %s", section->password_file, reload_command());
	else if (display_is_kernel(display) || !address_is_meant(output->name))
		advise(output, "check password_file in its section, then: %s", reload_command());
	else
		advise(output, "give the right one with --password-file or AVDISP_PASSWORD");
}

/* Returns false if the link knows no remedy for its failure. */
static bool explain_known_cause(struct display *display, const struct display_state *state,
				const char *check)
{
	char cause[VALUE_SIZE], remedy[VALUE_SIZE];
	bool denied = state->link == AVDISP_LINK_AUTH_FAILED;

	if (!display_state_is_lost(state) || !*display_attribute(display, "link_remedy", remedy))
		return false;
	find_problem(&display->output, denied ? STATUS_PASSWORD : STATUS_UNREACHABLE,
		     denied ? "password" : check, "%s",
		     display_attribute(display, "link_failure", cause));
	advise(&display->output, "%s", remedy);
	return true;
}

static int examine_link(struct display *display, struct examination *exam)
{
	const char *check = exam->serial ? "cable" : "network";
	struct display_state *state = &exam->state;
	struct output *output = &display->output;

	if (display_reach(display) == -EINPROGRESS)
		return -EINPROGRESS;
	display_state(display, state);
	if (explain_known_cause(display, state, check))
		return 0;

	switch (state->link) {
	case AVDISP_LINK_UP:
		if (state->power == AVDISP_POWER_UNKNOWN) {
			find_warning(output, check, "it answers, but does not tell its power state");
			advise(output, "check its model; 'report' shows the bytes");
			break;
		}
		find_ok(output, check, "it answers; power_state is %s",
			avdisp_power_name(state->power));
		exam->follow_up = examine_health;
		break;
	case AVDISP_LINK_WRITE_ONLY:
		find_warning(output, check, "this model never answers, so the cable is unchecked");
		advise(output, "set power_state=on, and watch the screen");
		break;
	case AVDISP_LINK_AUTH_FAILED:
		explain_password(display, exam->section);
		break;
	case AVDISP_LINK_UNKNOWN:
		if (display_count(display, "statistics/commands") >
		    display_count(display, "statistics/timeouts") + ANSWERS_NEEDED) {
			explain_garbage(display, exam);
			break;
		}
		find_problem(output, STATUS_UNREACHABLE, check, "no answer before the time ran out");
		advise(output, "it may only be slow; try a longer --timeout");
		advise_probing(display, exam);
		break;
	default:
		explain_link(display, exam);
	}
	return 0;
}

/* Returns whether the display may be asked: not even a query goes to somebody else's port. */
static bool examine_access(struct display *display, struct examination *exam)
{
	char value[VALUE_SIZE];
	const char *transport = display_attribute(display, "transport", value);
	bool tty = !strcmp(transport, "serial"), usable = true;

	exam->serial = tty || !strcmp(transport, "serdev");
	if (display_is_kernel(display)) {
		examine_permissions(display);
		examine_desktop(display, exam->section);
		if (tty && exam->section)
			usable = examine_port(&display->output, exam->section->link.address.name,
					      "avdispd");
	} else if (tty) {
		usable = examine_port(&display->output, display->location, NULL);
	}
	if (!usable)
		find_skipped(&display->output, "cable", "whether it answers: the port cannot be used");
	return usable;
}

int examine_display(struct display *display, struct examination *exam)
{
	if (!ONCE(exam->access, examine_access(display, exam)))
		return 0;
	if (ONCE(exam->link, examine_link(display, exam)))
		return -EINPROGRESS;
	return exam->follow_up ? exam->follow_up(display, exam) : 0;
}
