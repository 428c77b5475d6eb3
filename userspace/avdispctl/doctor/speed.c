// SPDX-License-Identifier: GPL-2.0-only
/*
 * Looking for the speed of a display whose answers are garbage. The only frame
 * sent is the question for power.
 */
#include "avdispctl/display/question.h"
#include "doctor.h"

/* What was sent at the speed before may spoil the first frame, and garbage can look right once. */
#define MISSES_MAX	3
#define PROOFS		2

/* The likeliest first. */
static const u32 speeds[] = { 19200, 9600, 38400, 115200, 4800, 57600, 2400, 1200 };

static bool is_power_reading(const struct avdisp_reply *reply)
{
	return reply->status == AVDISP_DONE && reply->value <= AVDISP_POWER_COOLING;
}

static bool answers_at(struct display *display, u32 baud)
{
	u16 power = control_power(display->model)->type;
	struct questioner questioner;
	unsigned int proofs = 0, misses = 0;

	output_progress(&display->output, "trying %u baud", baud);
	questioner_open(&questioner, display, baud);
	while (proofs < PROOFS && misses < MISSES_MAX) {
		if (questioner_ask(&questioner, power, display->deadline) ||
		    !questioner.last.received.length)
			break;
		if (is_power_reading(&questioner.last.reply))
			proofs++;
		else
			misses++;
	}
	questioner_close(&questioner);
	return proofs == PROOFS;
}

int find_speed(struct display *display)
{
	u32 tried = questioner_baud(display);

	for (size_t i = 0; i < ARRAY_SIZE(speeds); i++) {
		if (speeds[i] != tried && answers_at(display, speeds[i]))
			return (int)speeds[i];
		if (clock_now() >= display->deadline)
			return -ETIME;
	}
	return 0;
}
