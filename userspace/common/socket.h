/* SPDX-License-Identifier: GPL-2.0-only */
/* The sockets by which the services, ours and udevd, are reached. */
#ifndef AVDISP_SOCKET_H
#define AVDISP_SOCKET_H

#include <stdbool.h>

#define UDEVD_SOCKET	"/run/udev/control"

/* These return a socket or a negative errno. */
int unix_connect(const char *path, int type);
/* Replaces a dead service's file, but not a running one's. Only this user and root can connect. */
int unix_listen(const char *path, int type);

/* Whether systemd's or eudev's udevd has the socket @path. A dead one leaves the file. */
bool udevd_is_running(const char *path);

#endif /* AVDISP_SOCKET_H */
