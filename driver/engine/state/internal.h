/* SPDX-License-Identifier: GPL-2.0-only */
/* What the engine's decisions may do with its state. A file calls only those listed before it. */
#ifndef AVDISP_STATE_INTERNAL_H
#define AVDISP_STATE_INTERNAL_H

#include "state.h"

/* Readings that are not values. No control's values come near these. */
#define AVDISP_READ_REFUSED	S32_MIN		/* the display will not say */
#define AVDISP_READ_FAILED	(S32_MIN + 1)	/* asking has led nowhere */

/* After this many failed readings in a row, polling seldom asks for a control. */
#define AVDISP_MISS_LIMIT	3

/* The weight of failures at which a wish or a command is given up. */
#define AVDISP_RETRY_LIMIT	6

/* The least time between two checks of power, unless an exchange has failed */
#define AVDISP_CHECK_INTERVAL	AVDISP_SEC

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

static inline struct avdisp_wish *avdisp_power_wish(const struct avdisp_engine *engine)
{
	return &engine->settings[AVDISP_POWER_INDEX].wish;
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

/* Whether an absolute value of @control is reached by a ramp. */
static inline bool avdisp_is_stepped(const struct avdisp_engine *engine,
				     const struct avdisp_control *control)
{
	return control->flags & AVDISP_CAN_STEP && !engine->options.absolute_levels;
}

/* Compares the places of two writes among all writes. */
static inline bool avdisp_is_older(u32 serial, u32 than)
{
	return (s32)(serial - than) < 0;
}

/* last_error holds one error, and each must be announced before the next replaces it. */
static inline bool avdisp_can_set_error(const struct avdisp_engine *engine)
{
	return engine->now >= engine->pause_until;
}

static inline bool avdisp_start_job(struct avdisp_engine *engine, enum avdisp_job_kind kind,
				    const struct avdisp_control *control, struct avdisp_op op)
{
	engine->job = (struct avdisp_job){ .kind = kind, .control = control, .op = op };
	return true;
}

/* values.c */
void avdisp_mark_changed(struct avdisp_engine *engine, const struct avdisp_control *control);
void avdisp_store(struct avdisp_engine *engine, const struct avdisp_control *control, s32 value);
void avdisp_forget(struct avdisp_engine *engine, const struct avdisp_control *control);
void avdisp_expect(struct avdisp_setting *setting, s32 value);
void avdisp_note_noise(struct avdisp_engine *engine);
bool avdisp_start_reading(struct avdisp_engine *engine, const struct avdisp_control *control);

/* errors.c */
__printf(3, 4)
void avdisp_set_error(struct avdisp_engine *engine, const struct avdisp_control *control,
		      const char *reason, ...);
void avdisp_clear_error(struct avdisp_engine *engine, const struct avdisp_control *control);
int avdisp_set_status_error(struct avdisp_engine *engine, const struct avdisp_control *control,
			    enum avdisp_status status);

/* readiness.c */
bool avdisp_is_reachable(const struct avdisp_engine *engine);
bool avdisp_is_ready(const struct avdisp_engine *engine);
bool avdisp_is_resting(const struct avdisp_engine *engine);
bool avdisp_can_ask(const struct avdisp_engine *engine, const struct avdisp_control *control);
void avdisp_retry_in_standby(struct avdisp_engine *engine);
void avdisp_check_power_soon(struct avdisp_engine *engine);
void avdisp_check_power_first(struct avdisp_engine *engine);

/* requests.c */
void avdisp_request_finish(struct avdisp_engine *engine, struct avdisp_request *request,
			   int result);
struct avdisp_request *avdisp_request_first(const struct avdisp_engine *engine,
					    enum avdisp_request_kind kind);
bool avdisp_has_writer(const struct avdisp_engine *engine, const struct avdisp_control *control);
void avdisp_answer_writers(struct avdisp_engine *engine, const struct avdisp_control *control,
			   int result);

/* wishes.c */
void avdisp_wish_supersede(struct avdisp_engine *engine, const struct avdisp_control *control,
			   struct avdisp_value value);
void avdisp_wish_end(struct avdisp_engine *engine, const struct avdisp_control *control,
		     int result);
void avdisp_ramps_reread(struct avdisp_engine *engine, const struct avdisp_control *except);
void avdisp_wishes_hold(struct avdisp_engine *engine);
u64 avdisp_wishes_deadline(const struct avdisp_engine *engine);

/* cache.c */
void avdisp_cache_expire(struct avdisp_engine *engine, bool slow_too);
void avdisp_cache_side_effects(struct avdisp_engine *engine, const struct avdisp_control *cause);
int avdisp_cache_next_stale(const struct avdisp_engine *engine, bool for_writer);
const struct avdisp_control *avdisp_cache_stale(const struct avdisp_engine *engine,
						bool for_writer);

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
void avdisp_scale_note_maximum(struct avdisp_engine *engine, const struct avdisp_control *control,
			       u16 maximum);
void avdisp_scale_note_stop(struct avdisp_engine *engine, const struct avdisp_control *control,
			    s16 level, bool upwards);
void avdisp_scales_forget_odd_stops(struct avdisp_engine *engine);
bool avdisp_scale_state(struct avdisp_engine *engine, const struct avdisp_control *control,
			struct avdisp_range range);

/* goal.c */
bool avdisp_goal_is_relative(const struct avdisp_goal *goal);
s32 avdisp_goal_target(const struct avdisp_engine *engine, const struct avdisp_control *control);
struct avdisp_goal avdisp_goal_from_reading(const struct avdisp_engine *engine,
					    const struct avdisp_control *control);
struct avdisp_goal avdisp_goal_for(const struct avdisp_engine *engine,
				   const struct avdisp_control *control, struct avdisp_value value,
				   bool follows_reset);

#endif /* AVDISP_STATE_INTERNAL_H */
