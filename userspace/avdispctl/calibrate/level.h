/* SPDX-License-Identifier: GPL-2.0-only */
/* Moving a level that only steps, whatever range the driver has for it. */
#ifndef AVDISPCTL_LEVEL_H
#define AVDISPCTL_LEVEL_H

#include "avdispctl/display/display.h"

/**
 * struct level - a level of an open display; starts as zeroes, but for the first two
 * @display: must be on
 * @control: can be read and stepped
 * @value: as last read
 * @stalls: how many moves in a row have left it where it was
 * @written: the write in progress has been made
 * @heard_at: when the link was last up since then
 * @move: the stages of level_move()
 * @set: the stages of level_set()
 */
struct level {
	struct display *display;
	const struct avdisp_control *control;
	s32 value;
	unsigned int stalls;
	struct once written;
	u64 heard_at;
	struct level_move {
		struct once allowed, sent, paused;
		unsigned int timeouts;
	} move;
	struct {
		struct once is_outside, read;
		unsigned int moves_left;
	} set;
};

/* These return 0, -EINPROGRESS or an error for display_fail(). A kernel display needs root. */

/* Asks the display for the number behind @control, and never takes it from the kernel's cache. */
int read_number(struct display *display, const struct avdisp_control *control, s32 *number);
/* Writes to any control, and waits until that is in force, also through a short outage. */
int write_number(struct level *level, const struct avdisp_control *control, s32 number);
/* Takes up to @steps steps, down if that is negative, and reads the level. */
int level_move(struct level *level, int steps);
/* Brings the level to @target; once for each &struct level. Gives -EIO if it stops before. */
int level_set(struct level *level, s32 target);

/* Whether the display itself has ignored or refused enough steps to be at a limit. */
bool level_has_stopped(const struct level *level);

#endif /* AVDISPCTL_LEVEL_H */
