/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Seeded runs on the rig. A failure prints its seed. RIG_SEED=N RIG_VERBOSE=1
 * replays it, and RIG_RUNS=N makes each test longer.
 */
#ifndef SEEDED_H
#define SEEDED_H

#include "rig.h"

/* In seconds, for the harness */
#define SEEDED_TIMEOUT	3000

#define ONE_OF(...) ({ static const char *const all[] = { __VA_ARGS__ }; \
		       all[between(0, ARRAY_SIZE(all) - 1)]; })

int between(int low, int high);
/* One of the scales that brightness is listed with. */
struct avdisp_range any_listed_scale(void);
/* Up to three kinds of fault, each striking up to one exchange in eight. */
void spoil_line(void);

/* Counts a write, and whether it was seen to be in force. */
void count_write(bool in_force);
/* Fails if less than @floor percent of the writes counted were in force. */
void run_seeds(void (*run)(unsigned int seed), unsigned int runs, unsigned int floor);

#endif /* SEEDED_H */
