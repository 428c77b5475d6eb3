/* SPDX-License-Identifier: GPL-2.0-only */
/* avdisp-sim as a child process, with one transport. Whatever goes wrong ends the test. */
#ifndef AVDISP_TEST_SIMULATOR_H
#define AVDISP_TEST_SIMULATOR_H

#include <stdio.h>
#include <sys/types.h>

#include "link/address.h"

struct simulator {
	char directory[64];
	char address[ADDRESS_TEXT_SIZE];
	pid_t pid;
	FILE *output;
	FILE *control;
};

/* @arguments are for a shell that runs in @directory. */
void simulator_start(struct simulator *simulator, const char *arguments);
void simulator_stop(struct simulator *simulator);
/* Returns the number that the command prints, if any. */
long simulator_ask(struct simulator *simulator, const char *command);

#endif /* AVDISP_TEST_SIMULATOR_H */
