/* SPDX-License-Identifier: GPL-2.0-only */
/* One display with one port, on a virtual clock. Strings last until the next call. */
#ifndef SIM_TEST_RIG_H
#define SIM_TEST_RIG_H

#include "sim/sim.h"
#include "sim/text.h"

/* Frames as the Maxell manual prints them. */
#define POWER_OFF	"BE EF 03 06 00 2A D3 01 00 00 60 00 00"
#define POWER_ON	"BE EF 03 06 00 BA D2 01 00 00 60 01 00"
#define GET_POWER	"BE EF 03 06 00 19 D3 02 00 00 60 00 00"
#define HDMI1		"BE EF 03 06 00 0E D2 01 00 00 20 03 00"
#define GET_BRIGHTNESS	"BE EF 03 06 00 89 D2 02 00 03 20 00 00"
#define BRIGHTER	"BE EF 03 06 00 EF D2 04 00 03 20 00 00"
#define DARKER		"BE EF 03 06 00 3E D3 05 00 03 20 00 00"
#define RESET_BRIGHTNESS "BE EF 03 06 00 58 D3 06 00 00 70 00 00"

#define PLANAR_ON	"BE EF 03 19 00 00 00 01 00 02 01 00 00 00 00 00 00 00 00 00" \
			"CC CC CC CC CC CC CC CC CC CC CC CC"

struct rig {
	struct sim_display *display;
	struct sim_port *port;
	uint64_t now;
	uint64_t replied_at;	/* when the last output fell due */
};

extern struct rig rig;

/* Starts afresh, with the words of a "set" command. Ends the test if they are wrong. */
void start(const struct sim_protocol *protocol, const char *settings);
void command(const char *line);
/* The first line of the answer to "get @name". */
const char *value(const char *name);

void feed(const char *hex);
/* Lets @time pass, and returns what came meanwhile: in hex, or as text. */
const char *hear(uint64_t time);
const char *hear_text(uint64_t time);
/* Each sends, and returns what comes in the next 60 ms. */
const char *ask(const char *hex);
const char *ask_text(const char *text);

#endif
