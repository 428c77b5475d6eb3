/* SPDX-License-Identifier: GPL-2.0-only */
/* Bringing settings into force, for set and restore. */
#ifndef AVDISPCTL_APPLY_H
#define AVDISPCTL_APPLY_H

#include "settings.h"

/* What a control read as. */
struct sample {
	bool known;
	s32 number;
};

/**
 * struct attempt - the step in progress; zeroed for each step
 * @began: when the step began, or 0
 * @reads_first: whether to make the reading of @checked
 * @checked: the reading that shows whether it is in force already
 * @carried_out: run_carry_out()
 * @outcome: the result of the whole step
 * @beyond: the stages of run_step_beyond_range(), and where the level stood before
 */
struct attempt {
	u64 began;
	struct once reads_first, checked, carried_out, outcome;
	struct {
		struct once read, stepped, stopped, ended;
		struct sample start;
	} beyond;
};

/**
 * struct run - a plan under way; starts as zeroes
 * @display: where it is applied
 * @plan: what to do
 * @next: the first of its steps that has not been begun
 * @state: the display's, as last read
 * @prepared: the display has been reached
 * @first_half: power or the other steps, whichever goes first
 * @attempt: the step in progress
 * @write: the stages of run_carry_out(). With was_away, the link was down already
 *	when power was last seen pending.
 */
struct run {
	struct display *display;
	struct plan plan;
	unsigned int next;
	struct display_state state;
	struct once prepared, first_half;
	struct attempt attempt;
	struct run_write {
		struct once ready, written;
		bool was_away;
	} write;
};

/* Whether settings can wait for a display that is away, as they do in the kernel. */
static inline bool run_can_hold(const struct run *run)
{
	return display_is_kernel(run->display);
}

static inline bool run_leaves_it_to_the_kernel(const struct run *run)
{
	return run_can_hold(run) && run->display->command->no_wait;
}

/* apply.c: the start() and each() of set and restore */
void apply_start(struct command *command, const struct settings *settings);
int apply_each(struct display *display, void *state);

/* step.c: each int from here on is 0, -EINPROGRESS or an error for display_fail() */

/* Refreshes &run.state, and fails when waiting longer cannot help. */
int run_look(struct run *run);
/* Whether the display is off or cooling, and no power-on is pending. */
bool run_stays_off(struct run *run);
void run_show_progress(struct run *run, const struct step *step);
/* Writes @step, and waits until it is in force. */
int run_carry_out(struct run *run, const struct step *step);

/* verify.c */

/* Leaves @sample unknown if the display does not tell it. */
int sample_take(struct sample *sample, struct display *display,
		const struct avdisp_control *control);
/* For a step that is no longer pending; -ECANCELED if it is not in force. @before is for changes. */
int run_verify(struct run *run, const struct step *step, struct sample before);

/* scale.c: for a level of a dump that lies outside the range in force */
int run_step_beyond_range(struct run *run, const struct step *step);

#endif /* AVDISPCTL_APPLY_H */
