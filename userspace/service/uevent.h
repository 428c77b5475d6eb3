/* SPDX-License-Identifier: GPL-2.0-only */
/* The kernel's own uevents, for a machine that has no udevd and perhaps no libudev. */
#ifndef AVDISP_UEVENT_H
#define AVDISP_UEVENT_H

#include <stdbool.h>

/**
 * struct uevent - an event of a device; a key that it lacks is an empty string
 * @action: as "add"
 * @subsystem: as "tty"
 * @devpath: the device's directory, below /sys
 * @is_synthetic: somebody wrote to the device's uevent file
 * @text: holds the strings; the kernel allows 2 KiB for the keys, after a summary
 */
struct uevent {
	const char *action;
	const char *subsystem;
	const char *devpath;
	bool is_synthetic;
	char text[4096];
};

/* Returns a non-blocking socket, or a negative errno. */
int uevent_open(void);
/* Returns 0 with an event, -EAGAIN if there is none, or -ENOBUFS if some were lost. */
int uevent_receive(int fd, struct uevent *event);

#endif /* AVDISP_UEVENT_H */
