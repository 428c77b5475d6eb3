// SPDX-License-Identifier: GPL-2.0-only
/*
 * Restoring a level that lies outside a guessed range.
 *
 * A unit with the scale 0..100 that stands at 50 is taken for one with 0..64,
 * and the engine would refuse its own dump of 80. Steps are never cut short by
 * a guess, so they go there. If the level stops on the way, the dump is from a
 * unit with another scale, and the level is put back.
 */
#include "apply.h"

static bool are_on_a_listed_scale(const struct avdisp_control *control, s32 a, s32 b)
{
	const struct avdisp_range *scale;

	avdisp_for_each_scale(scale, control)
		if (avdisp_range_contains(*scale, a) && avdisp_range_contains(*scale, b))
			return true;
	return false;
}

/* A level that is on no listed scale says nothing about the other. */
static bool may_share_a_scale(const struct avdisp_control *control, s32 a, s32 b)
{
	return are_on_a_listed_scale(control, a, b) || !are_on_a_listed_scale(control, a, a) ||
	       !are_on_a_listed_scale(control, b, b);
}

static int carry_out_text(struct run *run, const struct avdisp_control *control, const char *text)
{
	struct step step = { control, text };

	return avdisp_value_parse(control, text, &step.value) ?: run_carry_out(run, &step);
}

int run_step_beyond_range(struct run *run, const struct step *step)
{
	const struct avdisp_control *control = step->control;
	struct display *display = run->display;
	s32 target = step->value.number;
	struct sample start, end;
	char text[32];
	int error;

	if (run_leaves_it_to_the_kernel(run) || !display_range_is_guessed(display, control))
		return -ERANGE;
	error = sample_take(&start, display, control);
	if (error || !start.known || !may_share_a_scale(control, start.number, target))
		return error ?: -ERANGE;
	/* That may have been the first reading, and have widened the range. */
	if (avdisp_range_contains(display_range(display, control), target))
		return run_carry_out(run, step);
	if (abs(target - start.number) > AVDISP_STEPS_MAX)
		return -ERANGE;

	snprintf(text, sizeof(text), "%s %d", target > start.number ? "up" : "down",
		 abs(target - start.number));
	error = carry_out_text(run, control, text) ?: sample_take(&end, display, control);
	if (error || (end.known && end.number == target))
		return error;
	/* The kernel's value may have been old, and the steps have widened the range by now. */
	if (avdisp_range_contains(display_range(display, control), target))
		return run_carry_out(run, step);

	snprintf(text, sizeof(text), "%d", start.number);
	return carry_out_text(run, control, text) ?: -ERANGE;
}
