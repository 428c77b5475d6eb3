/* SPDX-License-Identifier: GPL-2.0-only */
/* Finds out why a display does not work. Nothing here writes to one. */
#ifndef AVDISPCTL_DOCTOR_H
#define AVDISPCTL_DOCTOR_H

#include "avdispctl/display/display.h"
#include "avdispctl/machine.h"
#include "config/config.h"

/* doctor.c: findings, about the display that @output names or else about the machine */

__printf(3, 4) void find_ok(struct output *output, const char *check, const char *format, ...);
__printf(3, 4) void find_warning(struct output *output, const char *check, const char *format, ...);
/* A check that could not be made. */
__printf(3, 4) void find_skipped(struct output *output, const char *check, const char *format, ...);
__printf(4, 5) void find_problem(struct output *output, enum status status, const char *check,
				 const char *format, ...);
/* Says what to do about the last finding. */
__printf(2, 3) void advise(struct output *output, const char *format, ...);

/* doctor-machine.c */

void examine_module(struct output *output);
void examine_binding(struct output *output);
void examine_services(struct output *output, const struct config *config);

/* doctor-port.c: returns whether it is there and free for @owner, or for us if that is NULL */
bool examine_port(struct output *output, const char *path, const char *owner);
/* For a file that this user may not use. */
void advise_joining(struct output *output, gid_t id);

/* doctor-speed.c: for a closed Maxell on a tty. Returns the baud rate, 0 for none, or -ETIME. */
int find_speed(struct display *display);

/* doctor-health.c: for a display that answers */
void examine_health(struct display *display, const struct display_state *state);

/* doctor-display.c: @section may be NULL */
void examine_display(struct display *display, const struct config_display *section);

#endif /* AVDISPCTL_DOCTOR_H */
