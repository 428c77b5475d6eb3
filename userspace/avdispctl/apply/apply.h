/* SPDX-License-Identifier: GPL-2.0-only */
/* What the files that apply a plan share. */
#ifndef AVDISPCTL_APPLY_H
#define AVDISPCTL_APPLY_H

#include "settings.h"

/**
 * struct run - a plan under way
 * @display: for this one
 * @plan: what to do
 * @next: the first of its steps that has not been begun
 * @began: when the present step was
 * @state: as last seen
 */
struct run {
	struct display *display;
	struct plan plan;
	unsigned int next;
	u64 began;
	struct display_state state;
};

/* The kernel keeps what is written, so it can wait for a display that is away. */
static inline bool run_can_hold(const struct run *run)
{
	return display_is_kernel(run->display);
}

static inline bool run_leaves_it_to_the_kernel(const struct run *run)
{
	return run_can_hold(run) && run->display->command->no_wait;
}

/* apply-step.c: each int is 0 or an error for display_fail() */

/* Refreshes &run.state, and fails when waiting longer cannot help. */
int run_look(struct run *run);
bool run_stays_off(struct run *run);
void run_show_progress(struct run *run, const struct step *step);
/* Writes @step, and waits until it is in force. */
int run_carry_out(struct run *run, const struct step *step);

/* apply-verify.c */

/* What a control read as. */
struct sample {
	bool known;
	s32 number;
};

/* Leaves @sample unknown if the display does not tell it. */
int sample_take(struct sample *sample, struct display *display,
		const struct avdisp_control *control);
/* For a step that is no longer pending; -ECANCELED if it is not in force. @before is for changes. */
int run_verify(struct run *run, const struct step *step, struct sample before);

/* apply-scale.c: for a level of a dump that lies outside the range in force */
int run_step_beyond_range(struct run *run, const struct step *step);

#endif /* AVDISPCTL_APPLY_H */
