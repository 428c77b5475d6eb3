/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The engine's decisions, from the lowest to the highest. A file calls only
 * those listed before it, and state/. lists.c and engine.c come last.
 *
 * A function named *_next() starts an operation if its part has one due, and
 * says whether it did. The matching *_reply() takes the outcome.
 */
#ifndef AVDISP_INTERNAL_H
#define AVDISP_INTERNAL_H

#include "engine.h"
#include "state/internal.h"

/* It grows with each failure. A projector that is changing input refuses for seconds. */
#define AVDISP_RETRY_PAUSE	(500 * AVDISP_MSEC)
/* Some projectors acknowledge power-on and go on reading "off", at worst for a whole warm-up. */
#define AVDISP_START_GRACE	(60 * AVDISP_SEC)

/* level.c */
void avdisp_level_rebase(struct avdisp_engine *engine, const struct avdisp_control *control);
bool avdisp_level_aim(struct avdisp_engine *engine, const struct avdisp_control *control,
		      s32 level);
bool avdisp_level_is_at_known_stop(const struct avdisp_engine *engine,
				   const struct avdisp_control *control, s32 level);
bool avdisp_level_is_on_detour(const struct avdisp_engine *engine,
			       const struct avdisp_control *control);
bool avdisp_level_fall_back(struct avdisp_engine *engine, const struct avdisp_control *control);
void avdisp_level_restart(struct avdisp_wish *wish);
int avdisp_level_stopped(struct avdisp_engine *engine, const struct avdisp_control *control,
			 s32 level);

/* ramp.c */
bool avdisp_ramp_next(struct avdisp_engine *engine, const struct avdisp_control *control);
void avdisp_ramp_reply(struct avdisp_engine *engine, const struct avdisp_job *job,
		       enum avdisp_status status);
void avdisp_ramp_on_reading(struct avdisp_engine *engine, const struct avdisp_control *control,
			    s32 level);

/* trial.c */
bool avdisp_trial_failed(struct avdisp_engine *engine, const struct avdisp_control *control);
bool avdisp_trial_passed(struct avdisp_wish *wish);

/* retry.c */
void avdisp_wish_retry(struct avdisp_engine *engine, const struct avdisp_control *control,
		       enum avdisp_status status);
bool avdisp_wish_give_up(struct avdisp_engine *engine, const struct avdisp_control *control);

/* order.c */
bool avdisp_reset_follows_wish(const struct avdisp_engine *engine,
			       const struct avdisp_control *level);
void avdisp_drop_wish_undone_by(struct avdisp_engine *engine, const struct avdisp_job *job);
bool avdisp_command_must_wait(const struct avdisp_engine *engine,
			      const struct avdisp_request *command);
bool avdisp_wish_must_wait(const struct avdisp_engine *engine, const struct avdisp_wish *wish);

/* save.c */
void avdisp_save_init(struct avdisp_engine *engine);
void avdisp_save_later(struct avdisp_engine *engine, const struct avdisp_control *control);
u64 avdisp_save_deadline(const struct avdisp_engine *engine);
bool avdisp_save_next(struct avdisp_engine *engine);
void avdisp_save_reply(struct avdisp_engine *engine, const struct avdisp_job *job,
		       enum avdisp_status status);

/* wish.c */
void avdisp_wish_make(struct avdisp_engine *engine, const struct avdisp_control *control,
		      struct avdisp_value value);
bool avdisp_wish_start(struct avdisp_engine *engine, const struct avdisp_control *control);
void avdisp_set_reply(struct avdisp_engine *engine, const struct avdisp_job *job,
		      enum avdisp_status status);
void avdisp_wish_on_reading(struct avdisp_engine *engine, const struct avdisp_control *control,
			    s32 reading);

/* command.c */
bool avdisp_command_next(struct avdisp_engine *engine);
void avdisp_command_reply(struct avdisp_engine *engine, const struct avdisp_job *job,
			  const struct avdisp_reply *reply);

/* power.c */
void avdisp_power_set_stage(struct avdisp_engine *engine, enum avdisp_wish_stage stage);
int avdisp_power_write(struct avdisp_engine *engine, struct avdisp_value value);
u64 avdisp_power_deadline(const struct avdisp_engine *engine);
void avdisp_power_tick(struct avdisp_engine *engine);
bool avdisp_power_skips_check(const struct avdisp_engine *engine);
bool avdisp_power_next(struct avdisp_engine *engine);
void avdisp_power_checked(struct avdisp_engine *engine);
void avdisp_power_stopped(struct avdisp_engine *engine);
void avdisp_power_link_lost(struct avdisp_engine *engine);

/* presence.c */
void avdisp_presence_set_link(struct avdisp_engine *engine, enum avdisp_link_state link);
void avdisp_presence_set_power(struct avdisp_engine *engine, enum avdisp_power power);
void avdisp_presence_lose(struct avdisp_engine *engine, enum avdisp_link_state link);
void avdisp_presence_port_up(struct avdisp_engine *engine);
void avdisp_presence_tick(struct avdisp_engine *engine);
void avdisp_presence_observe(struct avdisp_engine *engine, const struct avdisp_job *job,
			     enum avdisp_status status);
bool avdisp_presence_check(struct avdisp_engine *engine);
bool avdisp_warm_up_explains(const struct avdisp_engine *engine, s32 reading);
void avdisp_presence_on_reading(struct avdisp_engine *engine, s32 reading);
void avdisp_ready_check_reply(struct avdisp_engine *engine, const struct avdisp_job *job,
			      const struct avdisp_reply *reply);

/* power-reply.c */
void avdisp_power_reply(struct avdisp_engine *engine, const struct avdisp_job *job,
			enum avdisp_status status);
void avdisp_wake_reply(struct avdisp_engine *engine, const struct avdisp_job *job,
		       enum avdisp_status status);

/* reading.c */
void avdisp_reading_reply(struct avdisp_engine *engine, const struct avdisp_job *job,
			  struct avdisp_reply *reply);

/* poll.c */
void avdisp_cache_cue(struct avdisp_engine *engine);
void avdisp_cache_tick(struct avdisp_engine *engine);

/* turns.c */
bool avdisp_turn_next(struct avdisp_engine *engine);

/* request.c */
void avdisp_requests_review(struct avdisp_engine *engine);
void avdisp_withdraw(struct avdisp_engine *engine, const struct avdisp_control *control);

#endif /* AVDISP_INTERNAL_H */
