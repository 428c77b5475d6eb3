// SPDX-License-Identifier: GPL-2.0-only
/* Whether a serial port is there, free and permitted. */
#include <grp.h>
#include <string.h>
#include <unistd.h>

#include "doctor.h"

void advise_joining(struct output *output, gid_t id)
{
	struct group entry, *group = NULL;
	char memory[16384];

	getgrgid_r(id, &entry, memory, sizeof(memory), &group);
	if (id && group)
		advise(output, "usermod -aG %s \"$USER\", and log in again", group->gr_name);
	else
		advise(output, "run it as root");
}

static void explain_user(struct output *output, const struct port *port, const struct process *user)
{
	bool getty = strstr(user->name, "getty") || !strcmp(user->name, "login");

	find_problem(output, STATUS_REFUSED, "port", "%s is in use by %s (process %d)", port->node,
		     user->name, user->id);
	if (getty && machine_has_systemd())
		advise(output, "systemctl mask --now serial-getty@%s", kbasename(port->node));
	else if (getty)
		advise(output, "take its getty out of /etc/inittab, and reboot");
	else if (!strcmp(user->name, "ModemManager") && machine_has_udev())
		advise(output, "set ID_MM_DEVICE_IGNORE=1 for it in a udev rule");
	else if (!strcmp(user->name, "avdispd"))
		advise(output, "it has a section; give that name to -d");
	else
		advise(output, "stop that program");
}

bool examine_port(struct output *output, const char *path, const char *owner)
{
	struct process user;
	struct port port;
	int error = port_find(&port, path);
	bool usable = true;

	if (error) {
		find_problem(output, STATUS_UNREACHABLE, "port", "%s: %s", path,
			     error == -ENOTTY ? "not a serial port" : strerror(-error));
		advise(output, "plug the adapter in; 'ls /dev/serial/by-id' lists those present");
		advise(output, "a UART that the driver is bound to has no file; see 'avdispctl list'");
		return false;
	}

	if (port_is_console(&port)) {
		find_problem(output, STATUS_REFUSED, "port", "%s is the kernel's console", port.node);
		advise(output, "take console=%s off the kernel's command line", port.name);
		usable = false;
	}
	if (port_find_user(&port, owner, &user)) {
		explain_user(output, &port, &user);
		usable = false;
	}
	if (!owner && access(port.node, R_OK | W_OK)) {
		find_problem(output, STATUS_REFUSED, "permissions", "you may not use %s", port.node);
		advise_joining(output, port.group);
		usable = false;
	}
	if (usable)
		find_ok(output, "port", "no other program %s %s",
			geteuid() ? "of yours, and no getty, uses" : "uses", port.node);
	if (usable && geteuid())
		find_skipped(output, "port", "other users' programs on the port: only root sees them");
	return usable;
}
