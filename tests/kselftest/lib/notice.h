/* SPDX-License-Identifier: GPL-2.0-only */
/* The two ways in which userspace hears of a change: poll(2) and uevents. */
#ifndef KSELFTEST_NOTICE_H
#define KSELFTEST_NOTICE_H

#include "base.h"

/* Opens and reads a file of the display, so that only a later change wakes poll(2). */
int watch(const char *file);
bool is_woken(int fd);
/* Reads the file only when woken, and returns whether that comes to give @value. */
bool wakes_with(int fd, const char *value);

/* Forgets earlier uevents. */
void uevents_listen(void);
/*
 * Skips to the next uevent that has both of these KEY=VALUE lines, or
 * beginnings of lines if they end in "*". Returns whether it came in @ms.
 */
bool uevent_within(long ms, const char *first, const char *second);
/* The same for a uevent of the display, or of its backlight device. */
bool display_announces(const char *line);
bool backlight_announces(const char *line);
/* A value of the uevent that was found, or "(absent)". */
const char *uevent_value(const char *key);
/* "DEVPATH=..." for a directory in sysfs. */
const char *devpath_of(const char *directory);

#endif /* KSELFTEST_NOTICE_H */
