/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The display under test and its simulator. run.sh describes each in /run/rig/NAME:
 *
 *   sim         links to the simulator's control socket or line
 *   model       as sysfs should show it
 *   transport   the same
 *   device      links to the serdev device, or else
 *   section     is the display's part of avdispd's configuration
 *   id          is there if the display is one of a chain; its label is then NAME
 */
#ifndef KSELFTEST_RIG_H
#define KSELFTEST_RIG_H

#include <limits.h>

#include "base.h"

#define SERDEV_DRIVER	"/sys/bus/serial/drivers/avdisp"

struct rig {
	const char *name;
	const char *directory;	/* as /sys/class/avdisp/avdisp0 */
	bool serdev;
	bool pjlink;
	bool on_chain;
};

extern struct rig rig;

/* Chooses the display that everything here is about; NULL for the one in $RIG. */
void rig_use(const char *name);
/* The content of one of the files above. */
const char *rig_fact(const char *name);
/* Whether the display's device exists. If so, rig.directory is set. */
bool rig_find(void);
/* By binding the driver, or by configuring avdispd with these additional lines. */
void rig_attach(const char *configuration);
void rig_detach(void);
/* Detaches, and resets the simulator to these settings. */
void rig_reset(const char *settings);
/* The same, and attaches: the driver knows nothing of earlier tests. */
void rig_start(const char *settings);
/* Turns polling off, waits until the driver has nothing to ask, and clears the frame log. */
void rig_quieten(void);
/* rig_start() with the power on, and rig_quieten(). */
void rig_start_lit(const char *settings);
/* On a UART: a lost reply holds the line, which gives a test time for its next move. */
void rig_wait_for_replies(void);
/* Ends that wait. */
void rig_time_out(void);
/* Notes the state of both sides, after a failure. */
void rig_report(void);

/* @file is relative to the display's directory, or "backlight:FILE" or "hwmon:FILE". */
const char *path_of(const char *file);
const char *get(const char *file);
long get_number(const char *file);
int put(const char *file, const char *value);
int put_number(const char *file, long value);
bool becomes(const char *file, const char *value);
/* As put(), with a signal soon after the write has begun. */
int put_interrupted(const char *file, const char *value);
/* Returns a child that is waiting in a write. */
pid_t start_waiter(const char *file, const char *value);

#endif /* KSELFTEST_RIG_H */
