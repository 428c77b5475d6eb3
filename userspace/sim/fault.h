/* SPDX-License-Identifier: GPL-2.0-only */
/* Decides when a fault occurs. The caller carries out its effect. */
#ifndef SIM_FAULT_H
#define SIM_FAULT_H

#include "sim.h"
#include "text.h"

#define SIM_FAULTS \
	"lose_command lose_reply late_reply double_reply split_reply corrupt_reply " \
	"nak busy refuse noise ignore remote mains_loss close reset close_mid_reply " \
	"half_open refuse_connection silent_connection"

enum sim_fault {
	SIM_FAULT_LOSE_COMMAND,
	SIM_FAULT_LOSE_REPLY,
	SIM_FAULT_LATE_REPLY,
	SIM_FAULT_DOUBLE_REPLY,
	SIM_FAULT_SPLIT_REPLY,
	SIM_FAULT_CORRUPT_REPLY,
	SIM_FAULT_NAK,
	SIM_FAULT_BUSY,
	SIM_FAULT_REFUSE,
	SIM_FAULT_NOISE,
	SIM_FAULT_IGNORE,
	SIM_FAULT_REMOTE,
	SIM_FAULT_MAINS_LOSS,
	SIM_FAULT_CLOSE,
	SIM_FAULT_RESET,
	SIM_FAULT_CLOSE_MID_REPLY,
	SIM_FAULT_HALF_OPEN,
	SIM_FAULT_REFUSE_CONNECTION,
	SIM_FAULT_SILENT_CONNECTION,
	SIM_FAULT_COUNT,
};

enum sim_fault_cause {
	SIM_NO_FAULT,
	SIM_BY_INJECTION,
	SIM_BY_CHANCE,
};

#define SIM_MAX_INJECTIONS	16

/* What "inject" asked for. */
struct sim_injection {
	enum sim_fault fault;
	int after, count;
	char target[40];
};

struct sim_injections {
	struct sim_injection list[SIM_MAX_INJECTIONS];
	int count;
	int storm_left[SIM_FAULT_COUNT];
};

uint64_t sim_next_random(uint64_t *state);
/* A seeded number from 0 to @limit - 1. */
uint64_t sim_random(struct sim_display *display, uint64_t limit);
/* Whether @fault occurs now, for @frame or, if that is NULL, for a new connection. */
enum sim_fault_cause sim_fault_due(struct sim_display *display, enum sim_fault fault,
				   const struct sim_frame *frame);

bool sim_inject(struct sim_display *display, char **words);
bool sim_calm(struct sim_display *display, char **words);
bool sim_set_chance(struct sim_display *display, const char *fault, const char *percent);
bool sim_print_chance(struct sim_display *display, const char *fault, struct sim_text *out);

#endif
