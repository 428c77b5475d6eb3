/* SPDX-License-Identifier: GPL-2.0-only */
/* The files of a kernel display. @directory is as SYSFS_CLASS "/avdisp0". */
#ifndef AVDISP_SYSFS_H
#define AVDISP_SYSFS_H

#include <stddef.h>

#define SYSFS_CLASS	"/sys/class/avdisp"

/*
 * All return a negative errno on failure. A file that is not at the top is
 * looked for in controls/. Those, and every write, may wait for the display.
 */

/* Returns a descriptor. */
int sysfs_open(const char *directory, const char *name, int flags);
/* These return the length of the text, which loses its newline. */
int sysfs_read(const char *directory, const char *name, char *buf, size_t size);
int sysfs_reread(int fd, char *buf, size_t size);
/* Returns 0. */
int sysfs_write(const char *directory, const char *name, const char *text);

#endif /* AVDISP_SYSFS_H */
