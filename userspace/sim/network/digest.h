/* SPDX-License-Identifier: GPL-2.0-only */
/* The challenges and digests of the network protocols. */
#ifndef SIM_DIGEST_H
#define SIM_DIGEST_H

#include "sim/line/port.h"

#define SIM_RANDOM_DIGITS	32
#define SIM_SHA256_DIGITS	64

/* Writes 2 * @len lower-case digits and a NUL. */
void sim_hex_digits(char *digits, const uint8_t *bytes, size_t len);
void sim_new_challenge(struct sim_port *port);
bool sim_md5_matches(const struct sim_port *port, const char *digits);
/* @digits are the client's random number, and then its digest. */
bool sim_sha256_matches(const struct sim_port *port, const char *digits);

#endif
