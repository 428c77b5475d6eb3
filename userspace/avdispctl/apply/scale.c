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

/* Two results beside 0 and the errors. */
enum { TARGET_IS_IN_RANGE = 1, STOPPED_SHORT };

static bool are_on_a_listed_scale(const struct avdisp_control *control, s32 a, s32 b)
{
	const struct avdisp_range *scale;

	avdisp_for_each_scale(scale, control)
		if (avdisp_range_contains(*scale, a) && avdisp_range_contains(*scale, b))
			return true;
	return false;
}

/* False if both values are on listed scales, but on different ones. */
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

/* Reads where the level stands. Returns 0 if steps from there are worth trying. */
static int read_start(struct run *run, const struct avdisp_control *control, s32 target)
{
	struct sample *start = &run->attempt.beyond.start;
	struct display *display = run->display;
	int error;

	if (run_leaves_it_to_the_kernel(run) || avdisp_model_has(display->model, AVDISP_REPORTS_RANGES) ||
	    !display_range_is_guessed(display, control))
		return -ERANGE;
	error = sample_take(start, display, control);
	if (error || !start->known || !may_share_a_scale(control, start->number, target))
		return error ?: -ERANGE;
	/* This reading may have been the level's first, and have widened its range. */
	if (avdisp_range_contains(display_range(display, control), target))
		return TARGET_IS_IN_RANGE;
	return abs(target - start->number) > AVDISP_STEPS_MAX ? -ERANGE : 0;
}

/* Returns 0 if the steps have brought the level to @target. */
static int step_to(struct run *run, const struct avdisp_control *control, s32 target)
{
	struct attempt *attempt = &run->attempt;
	s32 steps = target - attempt->beyond.start.number;
	struct sample end;
	char text[32];
	int error;

	snprintf(text, sizeof(text), "%s %d", steps > 0 ? "up" : "down", abs(steps));
	error = ONCE(attempt->beyond.stepped, carry_out_text(run, control, text)) ?:
		sample_take(&end, run->display, control);
	if (error || (end.known && end.number == target))
		return error;
	/* The kernel's value may have been old, and the steps have widened the range by now. */
	if (avdisp_range_contains(display_range(run->display, control), target))
		return TARGET_IS_IN_RANGE;
	return STOPPED_SHORT;
}

int run_step_beyond_range(struct run *run, const struct step *step)
{
	const struct avdisp_control *control = step->control;
	struct attempt *attempt = &run->attempt;
	char text[32];
	int result;

	result = ONCE(attempt->beyond.read, read_start(run, control, step->value.number)) ?:
		 ONCE(attempt->beyond.stopped, step_to(run, control, step->value.number));
	if (result != STOPPED_SHORT)
		return result == TARGET_IS_IN_RANGE ? run_carry_out(run, step) : result;

	snprintf(text, sizeof(text), "%d", attempt->beyond.start.number);
	return carry_out_text(run, control, text) ?: -ERANGE;
}
