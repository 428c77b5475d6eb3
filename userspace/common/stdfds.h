/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef AVDISP_STDFDS_H
#define AVDISP_STDFDS_H

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/*
 * Call this first in main(). If standard output were closed, the next tty or
 * socket would get its number, and the program's text would go to a display.
 *
 * A closed one is filled with a descriptor that is only a path: reading and
 * writing still fail with EBADF, and /dev/stdin does not become an empty file,
 * as it would with /dev/null. Exits if that cannot be done.
 */
static inline void stdfds_reserve(void)
{
	for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++) {
		if (fcntl(fd, F_GETFD) < 0 && open("/", O_PATH) != fd) {
			perror("cannot reserve a closed standard descriptor");
			exit(EXIT_FAILURE);
		}
	}
}

#endif /* AVDISP_STDFDS_H */
