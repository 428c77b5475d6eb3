/* SPDX-License-Identifier: GPL-2.0-only */
/* Tells whatever started a service how it is doing: systemd, or a reader of --ready-fd. */
#ifndef AVDISP_NOTIFY_H
#define AVDISP_NOTIFY_H

#include <linux/kernel.h>

/* Takes the argument of --ready-fd. Returns NULL, or what is wrong with it. */
const char *notify_set_ready_fd(const char *text);
/* For a child, so that the reader sees the end of the file if the service dies. */
void notify_close_ready_fd(void);

/* May be repeated. */
void notify_ready(void);
__printf(1, 2) void notify_status(const char *format, ...);
void notify_stopping(void);

/* How often notify_alive() is due, in nanoseconds; 0 if there is no watchdog. */
u64 notify_alive_period(void);
void notify_alive(void);

#endif /* AVDISP_NOTIFY_H */
