// SPDX-License-Identifier: GPL-2.0-only
/*
 * Settings that were written and are not yet in force.
 *
 * A control has at most one wish, so the newest value wins and there is never
 * a backlog. A wish is sent, read back, and sent again until the two agree or
 * its setbacks reach the limit. ramp.c does the sending for stepped levels.
 */
#include "internal.h"

/* It grows with each setback. A projector that is changing input refuses for seconds. */
#define RETRY_PAUSE		(500 * AVDISP_MSEC)
/* Assumed. One that has just got its mains back may refuse to start for longer. */
#define POWER_RETRY_PAUSE	(3 * AVDISP_SEC)
/* A writer that is waiting gets its error at the second refusal. */
#define WAITING_REFUSAL_WEIGHT	(AVDISP_SETBACK_LIMIT / 2)

/* Steps stop at the end of the range, but never lead back into it. */
static s32 resolve(const struct avdisp_engine *engine, const struct avdisp_control *control,
		   s32 from, struct avdisp_value change)
{
	struct avdisp_range range = avdisp_engine_range(engine, control);

	if (change.form == AVDISP_TOGGLE)
		return !from;
	if (!avdisp_range_is_known(range))
		range = (struct avdisp_range){ S16_MIN, S16_MAX };
	return clamp(from + change.number, min_t(s32, from, range.min), max_t(s32, from, range.max));
}

/* The writer of the older value has nothing left to wait for. */
void avdisp_wish_supersede(struct avdisp_engine *engine, const struct avdisp_control *control)
{
	if (engine->job.control == control)
		engine->job.superseded = true;
	avdisp_answer_writers(engine, control, 0);
	avdisp_clear_report(engine, control);
}

void avdisp_wish_make(struct avdisp_engine *engine, const struct avdisp_control *control,
		      struct avdisp_value value)
{
	struct avdisp_setting *setting = avdisp_setting_of(engine, control);
	struct avdisp_wish *wish = &setting->wish;
	bool fleeting = value.form == AVDISP_STEPS && (!wish->stage || wish->fleeting);

	if (value.form == AVDISP_ABSOLUTE) {
		/* Nothing to work out. */
	} else if (!wish->stage) {
		if (avdisp_is_write_only(engine))
			value = (struct avdisp_value){
				.number = resolve(engine, control, setting->value, value) };
	} else if (wish->value.form == AVDISP_ABSOLUTE) {
		value = (struct avdisp_value){
			.number = resolve(engine, control, wish->value.number, value) };
	} else if (value.form == AVDISP_STEPS) {
		value.number = clamp(value.number + wish->value.number, -U16_MAX, U16_MAX);
	} else {
		/* Two toggles cancel out. */
		avdisp_wish_end(engine, control, 0);
		return;
	}

	avdisp_wish_supersede(engine, control);
	if (wish->stage)
		list_del(&wish->node);
	else
		*wish = (struct avdisp_wish){ .stage = AVDISP_WISH_READ };

	/* A ramp carries on from where it is. */
	if (value.form == AVDISP_ABSOLUTE && !avdisp_is_stepped(engine, control))
		wish->stage = AVDISP_WISH_SEND;
	wish->value = value;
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
	if (!wish->fleeting && (obstacle == AVDISP_DONE || avdisp_is_unclear(obstacle)))
		avdisp_answer_writers(engine, control, 0);

	wish->obstacle = obstacle;
	if (obstacle == AVDISP_UNSUPPORTED || obstacle == AVDISP_INVALID)
		wish->setbacks = AVDISP_SETBACK_LIMIT;
	else if (refused && avdisp_has_writer(engine, control))
		wish->setbacks += WAITING_REFUSAL_WEIGHT;
	else if (++wish->setbacks < AVDISP_SETBACK_LIMIT && (refused || obstacle == AVDISP_DONE))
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
	int error = -EIO;

	if (setting->wish.setbacks < AVDISP_SETBACK_LIMIT)
		return false;

	if (avdisp_is_stepped(engine, control) && setting->known &&
	    (obstacle == AVDISP_DONE || obstacle == AVDISP_REFUSED))
		avdisp_report(engine, control, "stops at %d", setting->value);
	else
		error = avdisp_report_obstacle(engine, control, obstacle);
	avdisp_wish_end(engine, control, error);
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

static bool runs_in_background(const struct avdisp_engine *engine, const struct avdisp_wish *wish)
{
	return !wish->fleeting && avdisp_is_stepped(engine, avdisp_wish_control(engine, wish));
}

static bool start(struct avdisp_engine *engine, const struct avdisp_control *control)
{
	const struct avdisp_wish *wish = avdisp_wish_of(engine, control);

	if (wish->stage == AVDISP_WISH_READ)
		return avdisp_reading_next(engine, control);
	if (avdisp_is_stepped(engine, control))
		return avdisp_ramp_next(engine, control);

	avdisp_start_job(engine, AVDISP_JOB_SET, control,
			 avdisp_op_for(control, wish->value.number));
	engine->job.number = wish->value.number;
	return true;
}

static bool start_first(struct avdisp_engine *engine, bool with_ramps)
{
	struct avdisp_wish *wish, *next;

	if (!avdisp_is_ready(engine))
		return false;

	list_for_each_entry_safe(wish, next, &engine->wishes, node) {
		const struct avdisp_control *control = avdisp_wish_control(engine, wish);

		/* What follows a mode may depend on it. Other pauses hold nobody up. */
		if (wish->due > engine->now && control->flags & AVDISP_MODE)
			return false;
		if (wish->due > engine->now || avdisp_wish_give_up(engine, control))
			continue;
		if (with_ramps || !runs_in_background(engine, wish))
			return start(engine, control);
	}
	return false;
}

/* A user's command overtakes ramps, and takes the settings written before it along. */
bool avdisp_wish_next_urgent(struct avdisp_engine *engine)
{
	const struct avdisp_wish *wish;

	if (avdisp_request_first(engine, AVDISP_REQUEST_COMMAND))
		return start_first(engine, false);

	list_for_each_entry(wish, &engine->wishes, node)
		if (wish->live && !runs_in_background(engine, wish))
			return start_first(engine, false);
	return false;
}

bool avdisp_wish_next_in_order(struct avdisp_engine *engine)
{
	return start_first(engine, true);
}

static s32 as_read_back(const struct avdisp_control *control, s32 number)
{
	return control->kind == AVDISP_KIND_TERMINAL ? number & ~AVDISP_TERMINAL_MAXELL_ONLY : number;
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
		avdisp_believe(setting, as_read_back(control, job->number));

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
	if (refused || reading == as_read_back(control, wish->value.number)) {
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
	bool stepped = avdisp_is_stepped(engine, control);

	if (!wish->stage)
		return;

	if (!relative && !stepped) {
		if (wish->stage == AVDISP_WISH_READ)
			read_back(engine, control, reading);
		return;
	}

	if (reading <= AVDISP_READ_FAILED) {
		wish->stage = AVDISP_WISH_READ;
		avdisp_wish_setback(engine, control,
				    reading == AVDISP_READ_REFUSED ? AVDISP_REFUSED : AVDISP_SILENT);
		return;
	}

	if (relative)
		wish->value = (struct avdisp_value){
			.number = resolve(engine, control, reading, wish->value) };
	wish->stage = AVDISP_WISH_SEND;
	if (stepped)
		avdisp_ramp_heard(engine, control, reading);
}
