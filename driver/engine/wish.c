// SPDX-License-Identifier: GPL-2.0-only
/*
 * Bringing a setting into force.
 *
 * A control has at most one wish, so the newest value wins and there is never
 * a backlog. A wish is sent, read back, and sent again until the two agree or
 * retry.c gives it up. For a level, level.c works out the value, and ramp.c
 * does the sending if it must be stepped.
 */
#include "internal.h"

#define SCALE_READING_RETRIES	3
/* With the set's own failure, two such rounds end a wish. */
#define UNHEARD_WEIGHT		(AVDISP_RETRY_LIMIT / 2 - 1)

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
	wish->refused_readings = 0;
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
	struct avdisp_goal goal = avdisp_goal_for(engine, control, value,
						  avdisp_reset_follows_wish(engine, control));
	struct avdisp_setting *setting = avdisp_setting_of(engine, control);
	struct avdisp_wish *wish = &setting->wish;
	bool steps_only = avdisp_value_is_step(value) && (!wish->stage || wish->steps_only);

	/* Two toggles cancel out. */
	if (value.form == AVDISP_TOGGLE && wish->stage && wish->value.form == AVDISP_TOGGLE) {
		avdisp_wish_end(engine, control, 0);
		return;
	}
	/* Otherwise a toggle waits for a reading, unless the value to turn round is known. */
	if (value.form == AVDISP_TOGGLE && (wish->stage || avdisp_is_write_only(engine)))
		value = (struct avdisp_value){
			.number = !(wish->stage ? wish->value.number : setting->value)
		};

	avdisp_wish_supersede(engine, control, value);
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
	wish->failures = 0;
	wish->nearest = U32_MAX;
	wish->steps_only = steps_only;
	wish->asked_again = false;
	wish->is_urgent = avdisp_is_ready(engine);

	if (control == avdisp_input_control(engine))
		list_add(&wish->node, &engine->wishes);
	else
		list_add_tail(&wish->node, &engine->wishes);
	engine->changes |= AVDISP_CHANGED_PENDING;
}

bool avdisp_wish_start(struct avdisp_engine *engine, const struct avdisp_control *control)
{
	const struct avdisp_setting *setting = avdisp_setting_of(engine, control);
	const struct avdisp_wish *wish = &setting->wish;

	if (wish->stage == AVDISP_WISH_READ)
		return avdisp_start_reading(engine, control);
	if (avdisp_is_stepped(engine, control))
		return avdisp_ramp_next(engine, control);

	/* The range may have changed while the wish was held. */
	if (control->kind == AVDISP_KIND_LEVEL &&
	    (!avdisp_can_set_error(engine) || !avdisp_level_aim(engine, control, setting->value)))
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

	if (avdisp_may_be_done(status)) {
		setting->has_expected = false;
		setting->stale = true;
		avdisp_save_later(engine, control);
		if (control->flags & AVDISP_SIDE_EFFECTS)
			avdisp_cache_side_effects(engine, control);
	}
	if (status == AVDISP_DONE)
		avdisp_expect(setting, avdisp_control_read_back(control, job->number));

	if (job->superseded)
		return;
	if (status != AVDISP_DONE)
		avdisp_wish_retry(engine, control, status);
	/* Some displays obey without a usable reply, so a reading comes before the next try. */
	if (avdisp_may_be_done(status) && !avdisp_is_write_only(engine))
		setting->wish.stage = AVDISP_WISH_READ;
	setting->wish.unacknowledged = avdisp_is_unclear(status);
}

static void read_back(struct avdisp_engine *engine, const struct avdisp_control *control,
		      s32 reading)
{
	struct avdisp_setting *setting = avdisp_setting_of(engine, control);
	struct avdisp_wish *wish = &setting->wish;
	bool in_force = reading == avdisp_control_read_back(control, wish->value.number);
	/* The search for a scale must not end on an acknowledgement alone. */
	bool refused = reading == AVDISP_READ_REFUSED && !wish->is_testing_scale && !wish->stop_check;

	if (wish->unacknowledged && !in_force) {
		/* Power answers and this control does not, so further tries would only cost time. */
		if (reading == AVDISP_READ_FAILED)
			wish->failures += UNHEARD_WEIGHT;
		wish->stage = AVDISP_WISH_SEND;
		return;
	}
	if (in_force && avdisp_trial_passed(wish))
		return;

	/* A display that refuses the read-back may only be busy, so ask once more. */
	if (refused && !wish->asked_again && !setting->unsupported) {
		wish->asked_again = true;
		wish->due = engine->now + AVDISP_RETRY_PAUSE;
		avdisp_answer_writers(engine, control, 0);
		return;
	}

	/* If the display will not give the value, its acknowledgement counts as success. */
	if (refused || in_force) {
		avdisp_wish_end(engine, control, 0);
		return;
	}

	/* The display may only be slow to obey, so every other retry is a reading. */
	avdisp_wish_retry(engine, control,
			  reading <= AVDISP_READ_FAILED ? AVDISP_SILENT : AVDISP_DONE);
	if (wish->failures % 2 == 0)
		wish->stage = AVDISP_WISH_SEND;
}

/* Why @reading is no value, for last_error. */
static enum avdisp_status status_of_miss(const struct avdisp_engine *engine,
					 const struct avdisp_control *control, s32 reading)
{
	if (reading == AVDISP_READ_REFUSED)
		return AVDISP_REFUSED;
	return avdisp_setting_of(engine, control)->unanswered ? AVDISP_SILENT : AVDISP_NAK;
}

/* Every reading of a control passes through here, whoever asked for it. */
void avdisp_wish_on_reading(struct avdisp_engine *engine, const struct avdisp_control *control,
			    s32 reading)
{
	struct avdisp_wish *wish = avdisp_wish_of(engine, control);
	bool relative = wish->value.form != AVDISP_ABSOLUTE;
	bool is_level = control->kind == AVDISP_KIND_LEVEL;
	bool stepped = avdisp_is_stepped(engine, control);
	s32 sent = wish->value.number;

	if (!wish->stage)
		return;

	if (is_level && reading > AVDISP_READ_FAILED && !avdisp_level_aim(engine, control, reading))
		return;

	if (!relative && !stepped) {
		/* The reading has shown another scale, on which the goal is elsewhere. */
		if (wish->value.number != sent)
			wish->stage = AVDISP_WISH_SEND;
		if (wish->stage == AVDISP_WISH_READ)
			read_back(engine, control, reading);
		return;
	}

	/* A level that is set in one command need not be readable. */
	if (reading == AVDISP_READ_REFUSED && is_level && !stepped && !wish->goal.needs_reading) {
		/* But only a reading shows the scale of a percentage, so the refusal may have to pass. */
		if (wish->stage == AVDISP_WISH_READ && wish->goal.base.form == AVDISP_FRACTION &&
		    wish->refused_readings++ < SCALE_READING_RETRIES)
			wish->due = engine->now + AVDISP_RETRY_PAUSE;
		else
			wish->stage = AVDISP_WISH_SEND;
		return;
	}

	if (reading <= AVDISP_READ_FAILED) {
		wish->stage = AVDISP_WISH_READ;
		avdisp_wish_retry(engine, control, status_of_miss(engine, control, reading));
		return;
	}

	if (relative && !is_level)
		wish->value = (struct avdisp_value){ .number = !reading };
	wish->stage = AVDISP_WISH_SEND;
	if (stepped)
		avdisp_ramp_on_reading(engine, control, reading);
}
