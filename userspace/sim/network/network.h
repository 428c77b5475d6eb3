/* SPDX-License-Identifier: GPL-2.0-only */
/* What the files of the network protocols share. */
#ifndef SIM_NETWORK_H
#define SIM_NETWORK_H

#include "sim/line/port.h"

/* "%1POWR 1" */
#define SIM_PJLINK_CLASS_AT	1
#define SIM_PJLINK_NAME_AT	2
#define SIM_PJLINK_NAME_LEN	4
#define SIM_PJLINK_PARAMETER_AT	7

#define SIM_RANDOM_DIGITS	32
#define SIM_SHA256_DIGITS	64

/* digest.c */
void sim_new_challenge(struct sim_port *port);
bool sim_md5_matches(const struct sim_port *port, const char *digits);
/* @digits are the client's random number, and then its digest. */
bool sim_sha256_matches(const struct sim_port *port, const char *digits);

/* pjlink-commands.c. The first two take a line whose shape has been checked. */
void sim_pjlink_decode(struct sim_exchange *exchange);
/* Leaves the parameter of the reply in exchange->text, unless it is ERR3. */
enum sim_outcome sim_pjlink_execute(struct sim_exchange *exchange);

/* The present value of POWR, INPT or ERST, as a notification has it. */
void sim_pjlink_status(struct sim_display *display, const char *name, char text[SIM_TEXT_MAX]);

#endif
