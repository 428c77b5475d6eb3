/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A reload that tells how it went, which a signal cannot. Connecting to the
 * service's socket asks for it, and the one answer comes when the work is done.
 * Only the service's own user and root can connect.
 */
#ifndef AVDISP_RELOAD_H
#define AVDISP_RELOAD_H

#define RELOAD_FAILURE_SIZE	1200

/* Returns a non-blocking socket or a negative errno: -EADDRINUSE if a running service has @path. */
int reload_listen(const char *path);
/* Returns the next caller's connection, or a negative errno. */
int reload_accept(int listener);
/* An empty @failure is success. Closes @caller. */
void reload_answer(int caller, const char *failure);

/* Returns 0 with the service's answer in @failure, or a negative errno if none came. */
int reload_request(const char *path, char failure[RELOAD_FAILURE_SIZE]);

#endif /* AVDISP_RELOAD_H */
