/* SPDX-License-Identifier: GPL-2.0-only */
/* How long a display takes to answer: "300ms", "300ms,300ms,1s" or "0..5s". */
#ifndef SIM_DELAY_H
#define SIM_DELAY_H

#include "sim.h"
#include "text.h"

#define SIM_DELAYS_MAX	16

/* A list of spans, played in turn. A plain time is a span of no length. */
struct sim_delays {
	int count, turn;
	struct sim_span {
		uint64_t shortest, longest;
	} span[SIM_DELAYS_MAX];
};

/* "none" is the empty list. */
bool sim_parse_delays(const char *word, struct sim_delays *delays);
void sim_print_delays(const struct sim_delays *delays, struct sim_text *out);
uint64_t sim_next_delay(struct sim_display *display, struct sim_delays *delays);

#endif
