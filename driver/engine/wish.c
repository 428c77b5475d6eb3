// SPDX-License-Identifier: GPL-2.0-only
/*
 * Settings that were written and are not yet in force.
 *
 * A control has at most one wish, so the newest value wins and there is never
 * a backlog. A wish is sent, read back, and sent again until the two agree or
 * its setbacks reach the limit. For a level, level.c works out the value, and
 * ramp.c does the sending if it must be stepped.
 */
#include "internal.h"

/* It grows with each setback. A projector that is changing input refuses for seconds. */
#define RETRY_PAUSE		(500 * AVDISP_MSEC)
/* Assumed. One that has just got its mains back may refuse to start for longer. */
#define POWER_RETRY_PAUSE	(3 * AVDISP_SEC)
/* A writer that is waiting gets its error at the second refusal. */
#define WAITING_REFUSAL_WEIGHT	(AVDISP_SETBACK_LIMIT / 2)

static void note_newer_write(struct avdisp_engine *engine, const struct avdisp_control *control)
{
	if (engine->job.control == control)
		engine->job.superseded = true;
	avdisp_clear_report(engine, control);
}

/* The writer of the older value has nothing left to wait for. */
void avdisp_wish_supersede(struct avdisp_engine *engine, const struct avdisp_control *control)
{
	note_newer_write(engine, control);
	avdisp_answer_writers(engine, control, 0);
}

/* Whether a level must be read before anything can be worked out or checked. */
static bool needs_reading(const struct avdisp_engine *engine, const struct avdisp_control *control,
			  const struct avdisp_goal *goal)
{
	return goal->needs_reading || (avdisp_scale_is_guessed(engine, control) &&
				       !avdisp_setting_of(engine, control)->known);
}

static void set_goal(struct avdisp_engine *engine, const struct avdisp_control *control,
		     struct avdisp_goal goal)
{
	struct avdisp_setting *setting = avdisp_setting_of(engine, control);
	struct avdisp_wish *wish = &setting->wish;
	bool is_plain = goal.base.form == AVDISP_ABSOLUTE || goal.base.from_slider;

	wish->goal = goal;
	wish->stop_check = AVDISP_STOP_UNCHECKED;
	wish->stop_checks = 0;
	if (needs_reading(engine, control, &goal)) {
		wish->value.form = AVDISP_STEPS;
		wish->stage = AVDISP_WISH_READ;
		return;
	}

	wish->value = (struct avdisp_value){ .number = avdisp_goal_target(engine, control) };
	/* A ramp carries on from where it is, but a percentage may need a detour first. */
	if (!avdisp_is_stepped(engine, control))
		wish->stage = AVDISP_WISH_SEND;
	else if (!is_plain)
		wish->stage = AVDISP_WISH_READ;
}

static void set_value(struct avdisp_engine *engine, const struct avdisp_control *control,
		      struct avdisp_value value)
{
	struct avdisp_wish *wish = avdisp_wish_of(engine, control);

	wish->value = value;
	if (value.form == AVDISP_ABSOLUTE)
		wish->stage = AVDISP_WISH_SEND;
}

void avdisp_wish_make(struct avdisp_engine *engine, const struct avdisp_control *control,
		      struct avdisp_value value)
{
	struct avdisp_goal goal = avdisp_goal_for(engine, control, value);
	struct avdisp_setting *setting = avdisp_setting_of(engine, control);
	struct avdisp_wish *wish = &setting->wish;
	bool fleeting = avdisp_value_is_step(value) && (!wish->stage || wish->fleeting);

	if (value.form != AVDISP_TOGGLE) {
		/* Nothing to work out. */
	} else if (!wish->stage) {
		if (avdisp_is_write_only(engine))
			value = (struct avdisp_value){ .number = !setting->value };
	} else if (wish->value.form == AVDISP_ABSOLUTE) {
		value = (struct avdisp_value){ .number = !wish->value.number };
	} else {
		/* Two toggles cancel out. */
		avdisp_wish_end(engine, control, 0);
		return;
	}

	/* Steps add to what was written before, so its writers go on waiting. */
	if (avdisp_value_is_step(value))
		note_newer_write(engine, control);
	else
		avdisp_wish_supersede(engine, control);

	if (wish->stage)
		list_del(&wish->node);
	else
		*wish = (struct avdisp_wish){ .stage = AVDISP_WISH_READ };

	if (control->kind == AVDISP_KIND_LEVEL)
		set_goal(engine, control, goal);
	else
		set_value(engine, control, value);
	wish->serial = engine->next_serial++;
	wish->due = 0;
	wish->setbacks = 0;
	wish->nearest = U32_MAX;
	wish->fleeting = fleeting;
	wish->asked_again = false;
	wish->live = avdisp_is_ready(engine);

	if (control == avdisp_input_control(engine))
		list_add(&wish->node, &engine->wishes);
	else
		list_add_tail(&wish->node, &engine->wishes);
	engine->changes |= AVDISP_CHANGED_PENDING;
}

void avdisp_wish_end(struct avdisp_engine *engine, const struct avdisp_control *control, int result)
{
	struct avdisp_setting *setting = avdisp_setting_of(engine, control);
	struct avdisp_request *request;

	if (!setting->wish.stage)
		return;

	if (control != avdisp_power_control(engine))
		list_del(&setting->wish.node);
	if (engine->job.control == control)
		engine->job.superseded = true;
	/* A ramp that ends early leaves the level somewhere that nobody has read. */
	if (setting->wish.sent)
		setting->stale = true;
	setting->wish.stage = AVDISP_WISH_NONE;
	engine->changes |= AVDISP_CHANGED_PENDING;

	if (!result && control->flags & AVDISP_SIDE_EFFECTS)
		list_for_each_entry(request, &engine->requests, node)
			if (request->kind == AVDISP_REQUEST_WISH && request->control == control)
				request->kind = AVDISP_REQUEST_SETTLE;
	avdisp_answer_writers(engine, control, result);
}

/* An @obstacle of AVDISP_DONE is a display that acknowledged and did not obey. */
void avdisp_wish_setback(struct avdisp_engine *engine, const struct avdisp_control *control,
			 enum avdisp_status obstacle)
{
	struct avdisp_wish *wish = avdisp_wish_of(engine, control);
	u64 pause = control == avdisp_power_control(engine) ? POWER_RETRY_PAUSE : RETRY_PAUSE;
	bool refused = avdisp_is_refusal(obstacle);

	if (avdisp_is_unsent(obstacle))
		return;
	if (refused)
		avdisp_presence_doubt(engine);
	if (avdisp_is_answer(obstacle) && avdisp_level_fall_back(engine, control))
		return;
	if (!wish->fleeting && (obstacle == AVDISP_DONE || avdisp_is_unclear(obstacle)))
		avdisp_answer_writers(engine, control, 0);

	wish->obstacle = obstacle;
	if (obstacle == AVDISP_UNSUPPORTED || obstacle == AVDISP_INVALID)
		wish->setbacks = AVDISP_SETBACK_LIMIT;
	else if (refused && avdisp_has_writer(engine, control))
		wish->setbacks += WAITING_REFUSAL_WEIGHT;
	else if (++wish->setbacks < AVDISP_SETBACK_LIMIT && avdisp_is_answer(obstacle))
		wish->due = engine->now + wish->setbacks * pause;
}

/*
 * This is decided only when the wish could be sent again. By then power has
 * been checked, and a display that refused because it is off holds the wish.
 */
bool avdisp_wish_give_up(struct avdisp_engine *engine, const struct avdisp_control *control)
{
	const struct avdisp_setting *setting = avdisp_setting_of(engine, control);
	enum avdisp_status obstacle = setting->wish.obstacle;
	int result;

	if (setting->wish.setbacks < AVDISP_SETBACK_LIMIT)
		return false;
	if (!avdisp_can_report(engine))
		return true;

	if (avdisp_is_stepped(engine, control) && setting->known &&
	    setting->wish.value.form == AVDISP_ABSOLUTE &&
	    (obstacle == AVDISP_DONE || obstacle == AVDISP_REFUSED)) {
		result = avdisp_level_stopped(engine, control, setting->value);
		if (result == -EINPROGRESS)
			return false;
		if (result)
			avdisp_report(engine, control, "stops at %d", setting->value);
	} else {
		result = avdisp_report_obstacle(engine, control, obstacle);
	}
	avdisp_wish_end(engine, control, result);
	return true;
}

/* The display is not on. What went wrong so far is explained by that, if it said so. */
void avdisp_wishes_hold(struct avdisp_engine *engine)
{
	struct avdisp_wish *wish;

	avdisp_ramps_reread(engine, NULL);
	list_for_each_entry(wish, &engine->wishes, node) {
		wish->live = false;
		wish->nearest = U32_MAX;
		wish->stop_check = AVDISP_STOP_UNCHECKED;
		if (avdisp_is_reachable(engine)) {
			wish->setbacks = 0;
			wish->due = 0;
		}
	}
}

u64 avdisp_wishes_deadline(const struct avdisp_engine *engine)
{
	const struct avdisp_wish *wish;
	u64 deadline = AVDISP_NEVER;

	list_for_each_entry(wish, &engine->wishes, node)
		if (wish->due > engine->now)
			deadline = min(deadline, wish->due);
	return deadline;
}

bool avdisp_wish_start(struct avdisp_engine *engine, const struct avdisp_control *control)
{
	const struct avdisp_setting *setting = avdisp_setting_of(engine, control);
	const struct avdisp_wish *wish = &setting->wish;

	if (wish->stage == AVDISP_WISH_READ)
		return avdisp_reading_next(engine, control);
	if (avdisp_is_stepped(engine, control))
		return avdisp_ramp_next(engine, control);

	/* The range may have changed while the wish was held. */
	if (control->kind == AVDISP_KIND_LEVEL &&
	    (!avdisp_can_report(engine) || !avdisp_level_aim(engine, control, setting->value)))
		return false;

	avdisp_start_job(engine, AVDISP_JOB_SET, control,
			 avdisp_control_encode(control, wish->value.number));
	engine->job.number = wish->value.number;
	return true;
}

void avdisp_set_reply(struct avdisp_engine *engine, const struct avdisp_job *job,
		      enum avdisp_status status)
{
	const struct avdisp_control *control = job->control;
	struct avdisp_setting *setting = avdisp_setting_of(engine, control);

	if (status == AVDISP_DONE && avdisp_is_write_only(engine)) {
		avdisp_store(engine, control, job->number);
		if (!job->superseded)
			avdisp_wish_end(engine, control, 0);
		return;
	}

	if (status == AVDISP_DONE || avdisp_is_unclear(status)) {
		setting->has_belief = false;
		setting->stale = true;
		if (control->flags & AVDISP_SIDE_EFFECTS)
			avdisp_cache_side_effects(engine, control);
	}
	if (status == AVDISP_DONE)
		avdisp_believe(setting, avdisp_control_read_back(control, job->number));

	if (job->superseded)
		return;
	if (status == AVDISP_DONE)
		setting->wish.stage = AVDISP_WISH_READ;
	else
		avdisp_wish_setback(engine, control, status);
}

static void read_back(struct avdisp_engine *engine, const struct avdisp_control *control,
		      s32 reading)
{
	struct avdisp_setting *setting = avdisp_setting_of(engine, control);
	struct avdisp_wish *wish = &setting->wish;
	bool refused = reading == AVDISP_READ_REFUSED;

	/* It may only be busy. */
	if (refused && !wish->asked_again && !setting->unsupported) {
		wish->asked_again = true;
		wish->due = engine->now + RETRY_PAUSE;
		avdisp_answer_writers(engine, control, 0);
		return;
	}

	/* Where the display will not say, its acknowledgement has to do. */
	if (refused || reading == avdisp_control_read_back(control, wish->value.number)) {
		avdisp_wish_end(engine, control, 0);
		return;
	}

	/* It may only be slow, so every other time look again before sending again. */
	avdisp_wish_setback(engine, control,
			    reading == AVDISP_READ_FAILED ? AVDISP_SILENT : AVDISP_DONE);
	if (wish->setbacks % 2 == 0)
		wish->stage = AVDISP_WISH_SEND;
}

/* Every reading of a control passes through here, whoever asked for it. */
void avdisp_wish_heard(struct avdisp_engine *engine, const struct avdisp_control *control,
		       s32 reading)
{
	struct avdisp_wish *wish = avdisp_wish_of(engine, control);
	bool relative = wish->value.form != AVDISP_ABSOLUTE;
	bool is_level = control->kind == AVDISP_KIND_LEVEL;
	bool stepped = avdisp_is_stepped(engine, control);

	if (!wish->stage)
		return;

	if (is_level && reading > AVDISP_READ_FAILED && !avdisp_level_aim(engine, control, reading))
		return;

	if (!relative && !stepped) {
		if (wish->stage == AVDISP_WISH_READ)
			read_back(engine, control, reading);
		return;
	}

	/* A level that is set in one command need not be readable. */
	if (reading == AVDISP_READ_REFUSED && is_level && !stepped && !wish->goal.needs_reading) {
		wish->stage = AVDISP_WISH_SEND;
		return;
	}

	if (reading <= AVDISP_READ_FAILED) {
		wish->stage = AVDISP_WISH_READ;
		avdisp_wish_setback(engine, control,
				    reading == AVDISP_READ_REFUSED ? AVDISP_REFUSED : AVDISP_SILENT);
		return;
	}

	if (relative && !is_level)
		wish->value = (struct avdisp_value){ .number = !reading };
	wish->stage = AVDISP_WISH_SEND;
	if (stepped)
		avdisp_ramp_heard(engine, control, reading);
}
