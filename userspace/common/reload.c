// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "fd.h"
#include "reload.h"
#include "socket.h"

int reload_listen(const char *path)
{
	return unix_listen(path, SOCK_SEQPACKET | SOCK_NONBLOCK);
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
	int fd = unix_connect(path, SOCK_SEQPACKET);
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
