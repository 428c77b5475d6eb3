// SPDX-License-Identifier: GPL-2.0-only
#include <fcntl.h>
#include <linux/netlink.h>
#include <poll.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "notice.h"
#include "rig.h"

static int listener = -1;
static char uevent[4096];
static ssize_t uevent_length;

static bool is_ready(int fd, short events, long deadline)
{
	struct pollfd request = { .fd = fd, .events = events };
	long left = deadline - now_ms();

	return poll(&request, 1, left > 0 ? left : 0) > 0 && request.revents & events;
}

static bool reads_as(int fd, const char *value)
{
	char content[NAME_MAX] = "";

	if (pread(fd, content, sizeof(content) - 1, 0) < 0)
		return !strcmp(strerrorname_np(errno), value);
	content[strcspn(content, "\n")] = '\0';
	return !strcmp(content, value);
}

int watch(const char *file)
{
	int fd = open(path_of(file), O_RDONLY | O_CLOEXEC);

	if (fd < 0)
		die("%s: %m", file);
	reads_as(fd, "");
	return fd;
}

bool is_woken(int fd)
{
	return is_ready(fd, POLLPRI, 0);
}

bool wakes_with(int fd, const char *value)
{
	long deadline = now_ms() + PATIENCE;

	while (now_ms() < deadline && is_ready(fd, POLLPRI, deadline))
		if (reads_as(fd, value))
			return true;
	return false;
}

void uevents_listen(void)
{
	struct sockaddr_nl kernel = { .nl_family = AF_NETLINK, .nl_groups = 1 };
	int room = 16 << 20;

	if (listener >= 0)
		close(listener);
	listener = socket(AF_NETLINK, SOCK_DGRAM | SOCK_CLOEXEC, NETLINK_KOBJECT_UEVENT);
	if (setsockopt(listener, SOL_SOCKET, SO_RCVBUFFORCE, &room, sizeof(room)) ||
	    bind(listener, (struct sockaddr *)&kernel, sizeof(kernel)))
		die("uevent socket: %m");
}

static const char *find_line(const char *pattern)
{
	size_t length = strcspn(pattern, "*");

	for (const char *line = uevent; line < uevent + uevent_length; line += strlen(line) + 1)
		if (!strncmp(line, pattern, length) && (pattern[length] || !line[length]))
			return line;
	return NULL;
}

bool uevent_within(long ms, const char *first, const char *second)
{
	long deadline = now_ms() + ms;

	while (is_ready(listener, POLLIN, deadline)) {
		uevent_length = recv(listener, uevent, sizeof(uevent), 0);
		if (find_line(first) && find_line(second))
			return true;
	}
	return false;
}

const char *devpath_of(const char *directory)
{
	const char *path = real_path(directory);

	if (!*path)
		die("%s does not exist", directory);
	return text("DEVPATH=%s", path + strlen("/sys"));
}

bool display_announces(const char *line)
{
	return uevent_within(PATIENCE, devpath_of(rig.directory), line);
}

bool backlight_announces(const char *line)
{
	return uevent_within(PATIENCE, devpath_of(path_of("backlight:")), line);
}

const char *uevent_value(const char *key)
{
	const char *line = find_line(text("%s=*", key));

	return line ? text("%s", line + strlen(key) + 1) : "(absent)";
}
