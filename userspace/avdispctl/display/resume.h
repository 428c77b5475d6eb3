/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Work that waits without blocking, so that one loop can serve every address.
 *
 * A function that has to wait for a display returns -EINPROGRESS, and so do its
 * callers, up to the verb's each(). When there is news, loop.c calls each()
 * again, which must come back to the same call with the same arguments. So what
 * must outlast a wait is kept in the verb's state: a loop keeps its index there,
 * and a call that must not be repeated keeps its result there, with ONCE().
 *
 * A kernel display has a thread, and its calls block. They never return
 * -EINPROGRESS, so code that is only for kernel displays needs none of this.
 */
#ifndef AVDISPCTL_RESUME_H
#define AVDISPCTL_RESUME_H

#include <linux/kernel.h>

/* The result of a call that may wait; starts as zeroes. */
struct once {
	bool has_ended;
	int result;
};

static inline int once_record(struct once *once, int result)
{
	*once = (struct once){ result != -EINPROGRESS, result };
	return result;
}

/* Makes @call until that has ended, and from then on gives its result without making it. */
#define ONCE(once, call)	((once).has_ended ? (once).result : once_record(&(once), call))

/* Like avdisp_for_each_control(), but goes on from the index in @next, and advances that. */
#define for_each_remaining_control(control, model, next) \
	for (; (next) < (model)->control_count && (control = &(model)->controls[next]); (next)++)

#endif /* AVDISPCTL_RESUME_H */
