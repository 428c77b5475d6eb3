/* SPDX-License-Identifier: GPL-2.0-only */
/* The simulator's control protocol: see Documentation/simulator.md. */
#ifndef KSELFTEST_SIM_H
#define KSELFTEST_SIM_H

#include "base.h"

/* One line of the frame log. */
struct frame {
	long long time;
	const char *control, *operation, *value, *bytes, *outcome;
	long level;
};

/* Also after the simulator has been restarted. */
void sim_use(const char *path);
/* Puts @prefix before each command that names no display, as "@id2 " for one of a chain. */
void sim_choose(const char *prefix);
/* Runs a command, which must succeed. The answer lasts until the next one. */
PRINTF(1) char *sim(const char *format, ...);
const char *sim_get(const char *name);
long sim_number(const char *name);
/* @condition is NAME=VALUE or NAME>=NUMBER. */
bool sim_reaches(const char *condition);
/* Returns the number of frames, which last until the next command. */
int sim_log(const struct frame **frames);
/* All but the questions that were carried out, as "input=hdmi1 brightness+ auto_adjust!". */
const char *sim_commands(void);
void sim_report(void);

#endif /* KSELFTEST_SIM_H */
