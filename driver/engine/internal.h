/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the engine's files ask of each other.
 *
 * A function named *_next() starts an operation if its part has one due, and
 * says whether it did. The matching *_reply() takes the outcome.
 */
#ifndef AVDISP_INTERNAL_H
#define AVDISP_INTERNAL_H

#include <linux/kernel.h>

#include "engine.h"

/* Readings that are not values. No control's values come near these. */
#define AVDISP_READ_REFUSED	S32_MIN		/* the display will not say */
#define AVDISP_READ_FAILED	(S32_MIN + 1)	/* asking has led nowhere */

/* After this many failed readings in a row, polling seldom asks for a control. */
#define AVDISP_MISS_LIMIT	3

/* The weight of setbacks at which a wish or a command is given up. */
#define AVDISP_SETBACK_LIMIT	6

static inline const struct avdisp_control *avdisp_power_control(const struct avdisp_engine *engine)
{
	return &engine->model->controls[AVDISP_POWER_INDEX];
}

static inline const struct avdisp_control *avdisp_input_control(const struct avdisp_engine *engine)
{
	return &engine->model->controls[AVDISP_INPUT_INDEX];
}

static inline struct avdisp_wish *avdisp_wish_of(const struct avdisp_engine *engine,
						 const struct avdisp_control *control)
{
	return &avdisp_setting_of(engine, control)->wish;
}

static inline const struct avdisp_control *avdisp_wish_control(const struct avdisp_engine *engine,
							       const struct avdisp_wish *wish)
{
	return &engine->model->controls[container_of(wish, struct avdisp_setting, wish) -
					engine->settings];
}

static inline bool avdisp_is_write_only(const struct avdisp_engine *engine)
{
	return avdisp_model_is_write_only(engine->model);
}

static inline bool avdisp_infers_warm_up(const struct avdisp_engine *engine)
{
	return avdisp_model_has(engine->model, AVDISP_INFERRED_WARM_UP);
}

/* last_error holds one report, and each must be announced before the next replaces it. */
static inline bool avdisp_can_report(const struct avdisp_engine *engine)
{
	return engine->now >= engine->pause_until;
}

static inline bool avdisp_start_job(struct avdisp_engine *engine, enum avdisp_job_kind kind,
				    const struct avdisp_control *control, struct avdisp_op op)
{
	engine->job = (struct avdisp_job){ .kind = kind, .control = control, .op = op };
	return true;
}

/* state.c */
void avdisp_store(struct avdisp_engine *engine, const struct avdisp_control *control, s32 value);
void avdisp_forget(struct avdisp_engine *engine, const struct avdisp_control *control);
void avdisp_believe(struct avdisp_setting *setting, s32 value);
void avdisp_mark_changed(struct avdisp_engine *engine, const struct avdisp_control *control);
__printf(3, 4)
void avdisp_report(struct avdisp_engine *engine, const struct avdisp_control *control,
		   const char *reason, ...);
void avdisp_clear_report(struct avdisp_engine *engine, const struct avdisp_control *control);
int avdisp_report_obstacle(struct avdisp_engine *engine, const struct avdisp_control *control,
			   enum avdisp_status obstacle);

/* scale.c */
bool avdisp_scale_is_guessed(const struct avdisp_engine *engine,
			     const struct avdisp_control *control);
bool avdisp_scale_is_listed(const struct avdisp_engine *engine,
			    const struct avdisp_control *control);
bool avdisp_scale_is_possible(const struct avdisp_engine *engine,
			      const struct avdisp_control *control, struct avdisp_range scale);
bool avdisp_scale_stops_at(const struct avdisp_engine *engine, const struct avdisp_control *control,
			   s32 level, bool upwards);
void avdisp_scale_note_reading(struct avdisp_engine *engine, const struct avdisp_control *control,
			       s16 level);
void avdisp_scale_note_stop(struct avdisp_engine *engine, const struct avdisp_control *control,
			    s16 level, bool upwards);
void avdisp_scales_forget_odd_stops(struct avdisp_engine *engine);
bool avdisp_scale_state(struct avdisp_engine *engine, const struct avdisp_control *control,
			struct avdisp_range range);

/* presence.c */
bool avdisp_is_reachable(const struct avdisp_engine *engine);
bool avdisp_is_ready(const struct avdisp_engine *engine);
bool avdisp_can_ask(const struct avdisp_engine *engine, const struct avdisp_control *control);
void avdisp_presence_doubt(struct avdisp_engine *engine);
void avdisp_presence_nudge(struct avdisp_engine *engine);
void avdisp_presence_set_power(struct avdisp_engine *engine, enum avdisp_power power);
void avdisp_presence_lose(struct avdisp_engine *engine, enum avdisp_link_state link);
void avdisp_presence_port_up(struct avdisp_engine *engine);
void avdisp_presence_woke(struct avdisp_engine *engine);
void avdisp_presence_observe(struct avdisp_engine *engine, const struct avdisp_job *job,
			     enum avdisp_status status);
void avdisp_presence_retry_standby(struct avdisp_engine *engine);
void avdisp_presence_tick(struct avdisp_engine *engine);
bool avdisp_presence_check(struct avdisp_engine *engine);
bool avdisp_warm_up_explains(const struct avdisp_engine *engine, s32 reading);
void avdisp_presence_heard(struct avdisp_engine *engine, s32 reading);
void avdisp_probe_reply(struct avdisp_engine *engine, const struct avdisp_job *job,
			const struct avdisp_reply *reply);

/* power.c */
int avdisp_power_write(struct avdisp_engine *engine, struct avdisp_value value);
bool avdisp_power_is_under_way(const struct avdisp_engine *engine);
u64 avdisp_power_deadline(const struct avdisp_engine *engine);
void avdisp_power_tick(struct avdisp_engine *engine);
bool avdisp_power_next(struct avdisp_engine *engine);
void avdisp_power_reply(struct avdisp_engine *engine, const struct avdisp_job *job,
			enum avdisp_status status);
void avdisp_wake_reply(struct avdisp_engine *engine, const struct avdisp_job *job,
		       enum avdisp_status status);
void avdisp_power_checked(struct avdisp_engine *engine);
void avdisp_power_link_lost(struct avdisp_engine *engine);

/* reading.c */
void avdisp_reading_beware(struct avdisp_engine *engine);
bool avdisp_reading_next(struct avdisp_engine *engine, const struct avdisp_control *control);
void avdisp_reading_reply(struct avdisp_engine *engine, const struct avdisp_job *job,
			  struct avdisp_reply *reply);

/* wish.c */
void avdisp_wish_make(struct avdisp_engine *engine, const struct avdisp_control *control,
		      struct avdisp_value value);
void avdisp_wish_supersede(struct avdisp_engine *engine, const struct avdisp_control *control);
void avdisp_wish_end(struct avdisp_engine *engine, const struct avdisp_control *control,
		     int result);
void avdisp_wish_setback(struct avdisp_engine *engine, const struct avdisp_control *control,
			 enum avdisp_status obstacle);
bool avdisp_wish_give_up(struct avdisp_engine *engine, const struct avdisp_control *control);
void avdisp_wishes_hold(struct avdisp_engine *engine);
u64 avdisp_wishes_deadline(const struct avdisp_engine *engine);
bool avdisp_wish_start(struct avdisp_engine *engine, const struct avdisp_control *control);
void avdisp_set_reply(struct avdisp_engine *engine, const struct avdisp_job *job,
		      enum avdisp_status status);
void avdisp_wish_heard(struct avdisp_engine *engine, const struct avdisp_control *control,
		       s32 reading);

/* goal.c */
struct avdisp_goal avdisp_goal_for(const struct avdisp_engine *engine,
				   const struct avdisp_control *control, struct avdisp_value value);
struct avdisp_goal avdisp_goal_from_reading(const struct avdisp_engine *engine,
					    const struct avdisp_control *control);
bool avdisp_goal_is_relative(const struct avdisp_goal *goal);
s32 avdisp_goal_target(const struct avdisp_engine *engine, const struct avdisp_control *control);

/* level.c */
void avdisp_level_rebase(struct avdisp_engine *engine, const struct avdisp_control *control);
bool avdisp_level_aim(struct avdisp_engine *engine, const struct avdisp_control *control, s32 level);
bool avdisp_level_is_at_known_stop(const struct avdisp_engine *engine,
				   const struct avdisp_control *control, s32 level);
bool avdisp_level_is_astray(const struct avdisp_engine *engine, const struct avdisp_control *control);
bool avdisp_level_fall_back(struct avdisp_engine *engine, const struct avdisp_control *control);
void avdisp_level_restart(struct avdisp_wish *wish);
int avdisp_level_stopped(struct avdisp_engine *engine, const struct avdisp_control *control,
			 s32 level);

/* ramp.c */
bool avdisp_is_stepped(const struct avdisp_engine *engine, const struct avdisp_control *control);
void avdisp_ramps_reread(struct avdisp_engine *engine, const struct avdisp_control *except);
bool avdisp_ramp_next(struct avdisp_engine *engine, const struct avdisp_control *control);
void avdisp_ramp_reply(struct avdisp_engine *engine, const struct avdisp_job *job,
		       enum avdisp_status status);
void avdisp_ramp_heard(struct avdisp_engine *engine, const struct avdisp_control *control,
		       s32 level);

/* command.c */
bool avdisp_command_next(struct avdisp_engine *engine);
void avdisp_command_reply(struct avdisp_engine *engine, const struct avdisp_job *job,
			  const struct avdisp_reply *reply);

/* order.c */
bool avdisp_reset_follows_wish(const struct avdisp_engine *engine, const struct avdisp_control *level);
void avdisp_drop_wish_undone_by(struct avdisp_engine *engine, const struct avdisp_job *job);
bool avdisp_command_must_wait(const struct avdisp_engine *engine,
			      const struct avdisp_request *command);
bool avdisp_wish_next_urgent(struct avdisp_engine *engine);
bool avdisp_wish_next_before_command(struct avdisp_engine *engine);
bool avdisp_wish_next_in_order(struct avdisp_engine *engine);
bool avdisp_wish_next_overdue(struct avdisp_engine *engine);

/* turns.c */
bool avdisp_turn_next(struct avdisp_engine *engine);

/* request.c */
void avdisp_request_finish(struct avdisp_engine *engine, struct avdisp_request *request,
			   int result);
struct avdisp_request *avdisp_request_first(const struct avdisp_engine *engine,
					    enum avdisp_request_kind kind);
bool avdisp_has_writer(const struct avdisp_engine *engine, const struct avdisp_control *control);
void avdisp_answer_writers(struct avdisp_engine *engine, const struct avdisp_control *control,
			   int result);
void avdisp_answer_readers(struct avdisp_engine *engine, const struct avdisp_control *control,
			   const char *text);
void avdisp_withdraw(struct avdisp_engine *engine, const struct avdisp_control *control);
void avdisp_requests_review(struct avdisp_engine *engine);

/* cache.c */
void avdisp_cache_expire(struct avdisp_engine *engine, bool slow_too);
void avdisp_cache_side_effects(struct avdisp_engine *engine, const struct avdisp_control *cause);
void avdisp_cache_cue(struct avdisp_engine *engine);
void avdisp_cache_tick(struct avdisp_engine *engine);
const struct avdisp_control *avdisp_cache_stale(const struct avdisp_engine *engine,
						bool for_writer);

#endif /* AVDISP_INTERNAL_H */
