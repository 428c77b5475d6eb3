/* SPDX-License-Identifier: GPL-2.0-only */
/* The guest's one avdispd, which tests that run side by side share. */
#ifndef KSELFTEST_DAEMON_H
#define KSELFTEST_DAEMON_H

#include "base.h"

#define DAEMON_LOG	"/run/avdispd.log"

/* Starts it, unless it was started and not ended. A daemon that has died fails the test. */
pid_t daemon_start(void);
void daemon_end(int signal);
/* Replaces a section, or removes it if @lines is NULL, and sends SIGHUP. */
void daemon_configure(const char *label, const char *lines);

#endif /* KSELFTEST_DAEMON_H */
