// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include "reload.h"

static int close_with_errno(int fd)
{
	int error = errno;

	close(fd);
	return -error;
}

/* Returns a socket that is bound to @path if @is_server, and otherwise connected to it. */
static int open_socket(const char *path, int type, bool is_server)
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

/* A socket of the wrong type tells a live service from a dead one's file, and asks nothing. */
int socket_probe(const char *path)
{
	int probe = open_socket(path, SOCK_DGRAM, false);

	if (probe >= 0)
		close(probe);
	return probe >= 0 || probe == -EPROTOTYPE ? 0 : probe;
}

int reload_listen(const char *path)
{
	if (socket_probe(path) == -ECONNREFUSED)
		unlink(path);
	return open_socket(path, SOCK_SEQPACKET | SOCK_NONBLOCK, true);
}

int reload_accept(int listener)
{
	int fd = accept4(listener, NULL, NULL, SOCK_CLOEXEC | SOCK_NONBLOCK);

	return fd < 0 ? -errno : fd;
}

void reload_answer(int caller, const char *failure)
{
	/* The terminator is sent too, as an empty packet reads like a service that has gone. */
	send(caller, failure, strlen(failure) + 1, MSG_NOSIGNAL);
	close(caller);
}

int reload_request(const char *path, char failure[RELOAD_FAILURE_SIZE])
{
	int fd = open_socket(path, SOCK_SEQPACKET, false);
	ssize_t length;

	if (fd < 0)
		return fd;
	do
		length = recv(fd, failure, RELOAD_FAILURE_SIZE - 1, 0);
	while (length < 0 && errno == EINTR);
	if (length < 0)
		return close_with_errno(fd);
	close(fd);
	failure[length] = '\0';
	return length ? 0 : -ECONNRESET;
}
