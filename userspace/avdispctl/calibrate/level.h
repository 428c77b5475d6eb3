/* SPDX-License-Identifier: GPL-2.0-only */
/* Moving a level that only steps, whatever range the driver has for it. */
#ifndef AVDISPCTL_LEVEL_H
#define AVDISPCTL_LEVEL_H

#include "avdispctl/display/display.h"

/**
 * struct level - a level of an open display
 * @display: must be on
 * @control: can be read and stepped
 * @value: as last read
 * @stalls: how many moves in a row have left it where it was
 */
struct level {
	struct display *display;
	const struct avdisp_control *control;
	s32 value;
	unsigned int stalls;
};

/* These return 0 or an error for display_fail(). Through the kernel they need root. */

/* Asks a Maxell for the number behind @control, and never takes it from the kernel's cache. */
int read_number(struct display *display, const struct avdisp_control *control, s32 *number);
/* Writes @number, and waits until it is in force, also through a short loss of the link. */
int write_number(struct display *display, const struct avdisp_control *control, s32 number);
/* Takes up to @steps steps, down if that is negative, and reads the level. */
int level_move(struct level *level, int steps);
/* Brings it to @target. Gives -EIO if it stops before. */
int level_set(struct level *level, s32 target);

/* Whether the display itself has ignored or refused enough steps to be at a limit. */
bool level_has_stopped(const struct level *level);

#endif /* AVDISPCTL_LEVEL_H */
