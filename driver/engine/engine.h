/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The engine: what is wanted of a display, what it has reported, and what to
 * send next. See Documentation/architecture.md.
 *
 * Its user calls avdisp_engine_next() after every other call here and at
 * avdisp_engine_deadline(), gives the operation to a link, and returns the
 * outcome with avdisp_engine_reply(). Any call may finish requests and add to
 * &avdisp_engine.changes.
 */
#ifndef AVDISP_ENGINE_H
#define AVDISP_ENGINE_H

#include "state/state.h"

/* engine.c: the link's side */

/* @settings is zeroed memory for model->control_count elements. */
void avdisp_engine_init(struct avdisp_engine *engine, const struct avdisp_model *model,
			const struct avdisp_options *options, struct avdisp_setting *settings);
/* Returns true with an operation; then no other comes until its reply. */
bool avdisp_engine_next(struct avdisp_engine *engine, u64 now, struct avdisp_op *op);
void avdisp_engine_reply(struct avdisp_engine *engine, u64 now, const struct avdisp_reply *reply);
void avdisp_engine_event(struct avdisp_engine *engine, u64 now, enum avdisp_event event);
/* Valid after avdisp_engine_next(). AVDISP_NEVER when only a call can bring work. */
u64 avdisp_engine_deadline(const struct avdisp_engine *engine);
/*
 * For a user that is about to end, since its successor cannot know what the display
 * is still owed: a pause, or the command that stores its levels. Returns 0 if nothing
 * is, and otherwise until when at most to run the engine before asking again.
 */
u64 avdisp_engine_wind_down(struct avdisp_engine *engine, u64 now);

/* poll.c: without polling, the engine asks for power and what it is told to */

void avdisp_engine_start_polling(struct avdisp_engine *engine, u64 now, u16 phase);
void avdisp_engine_set_poll_seconds(struct avdisp_engine *engine, u64 now, u32 seconds);

/*
 * request.c: the user's side
 *
 * These return 0, an error, or -EINPROGRESS: then the engine holds @request
 * until its result changes or it is cancelled. A write of a setting that has
 * returned 0 may still be pending. For a setting, @request may be NULL.
 */

int avdisp_engine_write(struct avdisp_engine *engine, u64 now, struct avdisp_request *request,
			const struct avdisp_control *control, struct avdisp_value value);
/* Asks the display, unless it is write-only or the control is power_state. */
int avdisp_engine_read(struct avdisp_engine *engine, u64 now, struct avdisp_request *request,
		       const struct avdisp_control *control, char *buf, size_t size);
/* The answer goes into @buf as text. @buf may be NULL. */
int avdisp_engine_raw(struct avdisp_engine *engine, u64 now, struct avdisp_request *request,
		      const struct avdisp_op *op, char *buf, size_t size);
/* A setting stays pending. Steps and actions that have not gone out are dropped. */
void avdisp_engine_cancel(struct avdisp_engine *engine, struct avdisp_request *request);
void avdisp_engine_fail_requests(struct avdisp_engine *engine, int error);

/* lists.c: the items stand between spaces or commas, and -EINVAL changes nothing */

/* @text has "NAME=MIN..MAX" for each level whose range the user states. */
int avdisp_ranges_check(const struct avdisp_model *model, const char *text);
int avdisp_engine_set_ranges(struct avdisp_engine *engine, u64 now, const char *text);
/* Forgets what is held for these controls, or for "all". Their writers get -ECANCELED. */
int avdisp_engine_withdraw(struct avdisp_engine *engine, u64 now, const char *names);

/* power.c */

/* Like a write of "on" to power_state, but power-on is the next operation, ahead of any check. */
void avdisp_engine_power_on_first(struct avdisp_engine *engine, u64 now);
/* Power-on is being sent to a display that answers nothing, and it may be starting. */
bool avdisp_engine_is_waking(const struct avdisp_engine *engine);

#endif /* AVDISP_ENGINE_H */
