// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "sysfs.h"

static int open_below(const char *directory, const char *below, const char *name, int flags)
{
	char path[PATH_MAX];
	int fd;

	if (snprintf(path, sizeof(path), "%s/%s%s", directory, below, name) >= (int)sizeof(path))
		return -ENAMETOOLONG;
	fd = open(path, flags | O_CLOEXEC);
	return fd < 0 ? -errno : fd;
}

int sysfs_open(const char *directory, const char *name, int flags)
{
	int fd = open_below(directory, "", name, flags);

	return fd == -ENOENT ? open_below(directory, "controls/", name, flags) : fd;
}

int sysfs_reread(int fd, char *buf, size_t size)
{
	ssize_t length = pread(fd, buf, size - 1, 0);

	buf[length < 0 ? 0 : length] = '\0';
	if (length < 0)
		return -errno;
	if (length && buf[length - 1] == '\n')
		buf[--length] = '\0';
	return (int)length;
}

int sysfs_read(const char *directory, const char *name, char *buf, size_t size)
{
	int fd = sysfs_open(directory, name, O_RDONLY);
	int length;

	buf[0] = '\0';
	if (fd < 0)
		return fd;
	length = sysfs_reread(fd, buf, size);
	close(fd);
	return length;
}

int sysfs_write(const char *directory, const char *name, const char *text)
{
	int fd = sysfs_open(directory, name, O_WRONLY);
	int error;

	if (fd < 0)
		return fd;
	error = write(fd, text, strlen(text)) < 0 ? -errno : 0;
	close(fd);
	return error;
}
