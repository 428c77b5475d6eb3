/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef AVDISP_FD_H
#define AVDISP_FD_H

#include <errno.h>
#include <unistd.h>

/* Closes @fd after a call that failed, and returns that call's negative errno. */
static inline int close_with_errno(int fd)
{
	int error = errno;

	close(fd);
	return -error;
}

#endif /* AVDISP_FD_H */
