// SPDX-License-Identifier: GPL-2.0-only
/*
 * Looking for the speed of a display whose answers are garbage. The only frame
 * sent is the question for power.
 */
#include "doctor.h"

/* What was sent at the speed before may spoil the first frame, and garbage can look right once. */
#define MISSES_MAX	3
#define READINGS_NEEDED		2

/* Baud rates to try, the likeliest first. */
static const u32 speeds[] = { 19200, 9600, 38400, 115200, 4800, 57600, 2400, 1200 };

static bool is_power_reading(const struct avdisp_model *model, const struct avdisp_reply *reply)
{
	u32 power = avdisp_control_decode(control_power(model), reply->value);

	if (power == AVDISP_POWER_WARMING && avdisp_model_has(model, AVDISP_INFERRED_WARM_UP))
		return false;
	return reply->status == AVDISP_DONE && power < AVDISP_POWER_UNKNOWN;
}

/* Returns 1 if the display answers at @baud, 0 if it does not, or -EINPROGRESS. */
static int answers_at(struct display *display, struct speed_search *search, u32 baud)
{
	const struct avdisp_control *power = control_power(display->model);
	struct direct_link *direct = &search->direct;

	if (!direct->link) {
		output_progress(&display->output, "trying %u baud", baud);
		/* The display's own link has locked the port. A new one leaves it closed. */
		display->ops->close(display);
		display->ops->open(display);
		direct_open(direct, display, baud);
		search->readings = 0;
		search->misses = 0;
	}
	while (search->readings < READINGS_NEEDED && search->misses < MISSES_MAX) {
		int error = direct_ask(direct, power, power->type);

		if (error == -EINPROGRESS)
			return error;
		if (error || !direct->last.received.length)
			break;
		if (is_power_reading(display->model, &direct->last.reply))
			search->readings++;
		else
			search->misses++;
	}
	direct_close(direct);
	return search->readings == READINGS_NEEDED;
}

int examine_speeds(struct display *display, struct examination *exam)
{
	struct speed_search *search = &exam->speed;
	struct output *output = &display->output;

	for (; search->next < ARRAY_SIZE(speeds); search->next++) {
		u32 baud = speeds[search->next];
		int answers = baud == direct_baud(display) ? 0 : answers_at(display, search, baud);

		if (answers == -EINPROGRESS)
			return answers;
		if (answers) {
			find_problem(output, STATUS_UNREACHABLE, "speed", "it answers at %u baud",
				     baud);
			advise(output, "use --baud %u, and 'baud = %u' in its section", baud, baud);
			return 0;
		}
		if (clock_now() >= display->deadline) {
			find_skipped(output, "speed", "some of the other speeds: the time ran out");
			advise(output, "try a longer --timeout");
			return 0;
		}
	}
	find_warning(output, "speed", "no other speed gives a sensible answer");
	advise(output, "try --parity even, or odd; check the ground wire and --model");
	advise(output, "a 3.3 V UART needs an RS-232 level shifter");
	return 0;
}
