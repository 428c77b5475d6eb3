// SPDX-License-Identifier: GPL-2.0-only
/* Addresses, and the sockets that are bound to them. */
#include <arpa/inet.h>
#include <errno.h>
#include <netdb.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "program.h"

#define SOCKET_FLAGS	(SOCK_NONBLOCK | SOCK_CLOEXEC)

/* Takes [HOST:]PORT. Port 0 stays 0, whatever the offset. */
bool address_parse(const char *text, int port_offset, union address *address)
{
	const char *colon = strrchr(text, ':');
	char host[INET6_ADDRSTRLEN + 3] = "127.0.0.1";
	size_t len = colon ? (size_t)(colon - text) : 0;
	int port;

	if (len >= sizeof(host) ||
	    !sim_parse_int(colon ? colon + 1 : text, 0, UINT16_MAX - port_offset, &port))
		return false;
	if (port)
		port += port_offset;
	if (colon)
		snprintf(host, sizeof(host), "%.*s", (int)len, text);

	memset(address, 0, sizeof(*address));
	if (*host == '[' && host[len - 1] == ']') {
		host[len - 1] = '\0';
		address->v6.sin6_family = AF_INET6;
		address->v6.sin6_port = htons(port);
		return inet_pton(AF_INET6, host + 1, &address->v6.sin6_addr) == 1;
	}
	address->v4.sin_family = AF_INET;
	address->v4.sin_port = htons(port);
	return inet_pton(AF_INET, host, &address->v4.sin_addr) == 1;
}

void address_print(const union address *address, struct sim_text *out)
{
	char host[INET6_ADDRSTRLEN], port[sizeof("65535")];

	getnameinfo(&address->any, sizeof(*address), host, sizeof(host), port, sizeof(port),
		    NI_NUMERICHOST | NI_NUMERICSERV);
	sim_print(out, address->any.sa_family == AF_INET6 ? "[%s]:%s" : "%s:%s", host, port);
}

static int close_keeping_errno(int fd)
{
	int error = errno;

	close(fd);
	errno = error;
	return -1;
}

int socket_bind(const union address *address, int type)
{
	int fd = socket(address->any.sa_family, type | SOCKET_FLAGS, 0);

	if (fd < 0)
		return -1;
	/* For UDP too: the daemon hears notifications on the same port. */
	setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &(int){ 1 }, sizeof(int));
	return bind(fd, &address->any, sizeof(*address)) ? close_keeping_errno(fd) : fd;
}

/*
 * Fills in a free port. A socket keeps its port while it is not listening only
 * if it asked for it by number, so a second socket takes over from the first.
 */
int socket_bind_tcp(union address *address)
{
	int finder = socket_bind(address, SOCK_STREAM);
	int fd;

	if (finder < 0)
		return -1;
	if (getsockname(finder, &address->any, &(socklen_t){ sizeof(*address) }))
		return close_keeping_errno(finder);
	fd = socket_bind(address, SOCK_STREAM);
	close_keeping_errno(finder);
	return fd;
}

static int unix_socket(const char *path, int flags, struct sockaddr_un *address)
{
	*address = (struct sockaddr_un){ .sun_family = AF_UNIX };
	if (!*path || strlen(path) >= sizeof(address->sun_path)) {
		errno = *path ? ENAMETOOLONG : ENOENT;
		return -1;
	}
	memcpy(address->sun_path, path, strlen(path));
	return socket(AF_UNIX, SOCK_STREAM | flags, 0);
}

/* Unlike the other sockets made here, this one blocks. */
int socket_connect_unix(const char *path)
{
	struct sockaddr_un address;
	int fd = unix_socket(path, SOCK_CLOEXEC, &address);

	if (fd >= 0 && connect(fd, (struct sockaddr *)&address, sizeof(address)))
		return close_keeping_errno(fd);
	return fd;
}

/* Removes @path only if it is a socket that a killed program left behind. */
static void remove_if_stale(const char *path)
{
	struct stat status;
	int fd;

	if (lstat(path, &status) || !S_ISSOCK(status.st_mode))
		return;
	fd = socket_connect_unix(path);
	if (fd >= 0)
		close(fd);
	else if (errno == ECONNREFUSED)
		unlink(path);
}

int socket_listen_unix(const char *path)
{
	struct sockaddr_un address;
	int fd = unix_socket(path, SOCKET_FLAGS, &address);

	if (fd < 0)
		return -1;
	remove_if_stale(path);
	if (bind(fd, (struct sockaddr *)&address, sizeof(address)) || listen(fd, SOMAXCONN))
		return close_keeping_errno(fd);
	return fd;
}

int socket_accept(int listener)
{
	int fd;

	do
		fd = accept4(listener, NULL, NULL, SOCKET_FLAGS);
	while (fd < 0 && errno == ECONNABORTED);
	return fd;
}
