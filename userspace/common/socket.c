// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include "fd.h"
#include "socket.h"

/* Returns a socket that is bound to @path if @is_server, and otherwise connected to it. */
static int unix_open(const char *path, int type, bool is_server)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	const struct sockaddr *generic = (struct sockaddr *)&address;
	int fd;

	if (strlen(path) >= sizeof(address.sun_path))
		return -ENAMETOOLONG;
	memcpy(address.sun_path, path, strlen(path));

	fd = socket(AF_UNIX, type | SOCK_CLOEXEC, 0);
	if (fd < 0)
		return -errno;
	if (!is_server)
		return connect(fd, generic, sizeof(address)) ? close_with_errno(fd) : fd;
	/* The file is made with the socket's mode. */
	if (fchmod(fd, 0600) || bind(fd, generic, sizeof(address)) || listen(fd, SOMAXCONN))
		return close_with_errno(fd);
	return fd;
}

int unix_connect(const char *path, int type)
{
	return unix_open(path, type, false);
}

/*
 * Returns 0 if a service has @path, and -ECONNREFUSED if it has died. A socket of
 * the wrong type tells the two apart, and asks nothing of the service.
 */
static int unix_probe(const char *path)
{
	int probe = unix_connect(path, SOCK_DGRAM);

	if (probe >= 0)
		close(probe);
	return probe >= 0 || probe == -EPROTOTYPE ? 0 : probe;
}

int unix_listen(const char *path, int type)
{
	if (unix_probe(path) == -ECONNREFUSED)
		unlink(path);
	return unix_open(path, type, true);
}

bool udevd_is_running(const char *path)
{
	int error = unix_probe(path);

	/* Only root may try the socket, and others have to trust its file. */
	return !error || error == -EACCES;
}
