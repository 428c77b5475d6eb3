// SPDX-License-Identifier: GPL-2.0-only
/*
 * Looking for the speed of a display whose answers are garbage. The only frame
 * sent is the question for power.
 */
#include "doctor.h"

/* What was sent at the speed before may spoil the first frame, and garbage can look right once. */
#define MISSES_MAX	3
#define PROOFS		2

/* The likeliest first. */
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
	struct questioner *questioner = &search->questioner;

	if (!questioner->link) {
		output_progress(&display->output, "trying %u baud", baud);
		/* A link locks its port. The display's own is replaced by one that is not open yet. */
		display->ops->close(display);
		display->ops->open(display);
		questioner_open(questioner, display, baud);
		search->proofs = 0;
		search->misses = 0;
	}
	while (search->proofs < PROOFS && search->misses < MISSES_MAX) {
		int error = questioner_ask(questioner, power, power->type);

		if (error == -EINPROGRESS)
			return error;
		if (error || !questioner->last.received.length)
			break;
		if (is_power_reading(display->model, &questioner->last.reply))
			search->proofs++;
		else
			search->misses++;
	}
	questioner_close(questioner);
	return search->proofs == PROOFS;
}

int examine_speeds(struct display *display, struct examination *exam)
{
	struct speed_search *search = &exam->speed;
	struct output *output = &display->output;

	for (; search->next < ARRAY_SIZE(speeds); search->next++) {
		u32 baud = speeds[search->next];
		int answers = baud == questioner_baud(display) ? 0 : answers_at(display, search, baud);

		if (answers == -EINPROGRESS)
			return answers;
		if (answers) {
			find_problem(output, STATUS_UNREACHABLE, "speed", "it answers at %u baud", baud);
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
