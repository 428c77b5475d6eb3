// SPDX-License-Identifier: GPL-2.0-only
#include <string.h>
#include <sys/socket.h>

#include <linux/kernel.h>
#include <linux/netlink.h>

#include "common/fd.h"
#include "uevent.h"

#define KERNEL_GROUP	1

int uevent_open(void)
{
	const struct sockaddr_nl address = { .nl_family = AF_NETLINK, .nl_groups = KERNEL_GROUP };
	int fd = socket(AF_NETLINK, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK,
			NETLINK_KOBJECT_UEVENT);

	if (fd < 0)
		return -errno;
	if (bind(fd, (const struct sockaddr *)&address, sizeof(address)))
		return close_with_errno(fd);
	return fd;
}

/* An event is a row of strings, all but the first being KEY=VALUE. @key ends in its "=". */
static const char *find_value(const char *text, size_t length, const char *key)
{
	for (const char *field = text; field < text + length; field += strlen(field) + 1) {
		if (!strncmp(field, key, strlen(key)))
			return field + strlen(key);
	}
	return "";
}

int uevent_receive(int fd, struct uevent *event)
{
	struct sockaddr_nl sender = { };
	socklen_t size = sizeof(sender);
	ssize_t length;

	/* Only the kernel sends from port 0. */
	do {
		length = recvfrom(fd, event->text, sizeof(event->text) - 1, 0,
				  (struct sockaddr *)&sender, &size);
		if (length < 0)
			return -errno;
	} while (sender.nl_pid);

	event->text[length] = '\0';
	event->action = find_value(event->text, length, "ACTION=");
	event->subsystem = find_value(event->text, length, "SUBSYSTEM=");
	event->devpath = find_value(event->text, length, "DEVPATH=");
	event->is_synthetic = *find_value(event->text, length, "SYNTH_UUID=");
	return 0;
}
