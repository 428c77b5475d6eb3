// SPDX-License-Identifier: GPL-2.0-only
/*
 * Whether the display is there, and whether it is on.
 *
 * A display with AVDISP_INFERRED_WARM_UP has no reading for warm-up. Meanwhile it
 * may be silent, refuse everything, go on reading "off", or read "on" and refuse
 * the rest. All of these count as warming, which ends when power reads "on" and
 * the ready check, a get of the input, is answered.
 * Asking too often can wedge a starting projector, so there is one question a
 * second. Those are brief, so that silence holds none of them up.
 * With AVDISP_REFUSES_WHILE_ON, a refused ready check means warming only after a
 * start that the engine has seen, and only for the usual time.
 *
 * Any failed exchange may mean that somebody has used the remote control or
 * pulled a plug, so nothing else is sent until power has been checked.
 */
#include "internal.h"

/* How often an absent or sleeping display is asked while something is held for it. */
#define HELD_POWER_INTERVAL	(2 * AVDISP_SEC)
#define HELD_INTERVAL		(AVDISP_POLL_SECONDS_DEFAULT * AVDISP_SEC)
/* Lamp models take about 45 s. After this, checks of power and ready checks take turns. */
#define WARM_UP_USUAL		(60 * AVDISP_SEC)
/* After this, silence means that the display is gone. */
#define WARM_UP_LIMIT		(120 * AVDISP_SEC)
#define BUSY_PAUSE_MS		100

/* The link is down after three silences in a row, or nine useless answers. */
#define FAILURE_LIMIT		9
#define SILENCE_WEIGHT		3
/* One unanswered ready check may be the line's fault. */
#define READY_MISS_LIMIT	2

static bool has_warmed_for(const struct avdisp_engine *engine, u64 time)
{
	u64 since = engine->presence.warming_since;

	return since != AVDISP_NEVER && engine->now - since >= time;
}

/* Ends a check, and says when the next is due if polling does not come first. */
static void schedule_check(struct avdisp_engine *engine)
{
	const struct avdisp_wish *power = avdisp_power_wish(engine);
	struct avdisp_presence *presence = &engine->presence;
	bool polled_often = engine->poll_seconds &&
			    engine->poll_seconds <= AVDISP_POLL_SECONDS_DEFAULT;

	presence->must_check = false;
	if (presence->power == AVDISP_POWER_WARMING || presence->power == AVDISP_POWER_COOLING ||
	    presence->stopping)
		presence->check_at = presence->asked_at + AVDISP_CHECK_INTERVAL;
	else if (power->stage)
		presence->check_at = presence->asked_at + HELD_POWER_INTERVAL;
	else if (!list_empty(&engine->wishes) && !avdisp_is_ready(engine) && !polled_often)
		presence->check_at = presence->asked_at + HELD_INTERVAL;
	else
		presence->check_at = AVDISP_NEVER;
}

void avdisp_presence_set_link(struct avdisp_engine *engine, enum avdisp_link_state link)
{
	if (engine->presence.link != link)
		engine->changes |= AVDISP_CHANGED_LINK;
	engine->presence.link = link;
}

static void enter(struct avdisp_engine *engine, enum avdisp_power power)
{
	struct avdisp_presence *presence = &engine->presence;
	const struct avdisp_control *control;

	if (presence->power == AVDISP_POWER_ON && power == AVDISP_POWER_OFF && !presence->stopping)
		avdisp_power_stopped(engine);
	presence->power = power;

	/* Readings that failed in the old power state do not count against the new one. */
	avdisp_for_each_control(control, engine->model) {
		avdisp_setting_of(engine, control)->questions = 0;
		avdisp_setting_of(engine, control)->read_in_this_state = false;
		if (control->flags & AVDISP_LIVE)
			avdisp_forget(engine, control);
	}
	if (power == AVDISP_POWER_OFF)
		avdisp_retry_in_standby(engine);
	if (power == AVDISP_POWER_ON)
		avdisp_scales_forget_odd_stops(engine);
	avdisp_mark_changed(engine, avdisp_power_control(engine));
	avdisp_cache_expire(engine, true);
}

void avdisp_presence_set_power(struct avdisp_engine *engine, enum avdisp_power power)
{
	struct avdisp_presence *presence = &engine->presence;

	if (presence->power != power)
		enter(engine, power);
	if (avdisp_is_write_only(engine))
		return;

	if (power == AVDISP_POWER_WARMING) {
		presence->warming_since = min(presence->warming_since, engine->now);
	} else {
		/* A display that never stops refusing must not start a new warm-up. */
		if (power != AVDISP_POWER_UNKNOWN)
			presence->warming_since = AVDISP_NEVER;
		presence->starting = false;
		presence->ready_check_due = false;
		presence->ready_check_sent = false;
		presence->was_deaf = false;
	}
	presence->ready_check_misses = 0;
	if (power != AVDISP_POWER_ON || engine->now >= presence->grace_until)
		presence->stopping = false;

	if (power != AVDISP_POWER_ON)
		avdisp_wishes_hold(engine);
	if (avdisp_is_reachable(engine))
		avdisp_power_checked(engine);
	schedule_check(engine);
}

static void conclude(struct avdisp_engine *engine, enum avdisp_power power)
{
	avdisp_presence_set_link(engine, AVDISP_LINK_UP);
	avdisp_presence_set_power(engine, power);
}

void avdisp_presence_lose(struct avdisp_engine *engine, enum avdisp_link_state link)
{
	const struct avdisp_control *control;

	avdisp_presence_set_link(engine, link);
	engine->presence.failures = 0;
	avdisp_power_link_lost(engine);

	if (avdisp_is_write_only(engine)) {
		engine->presence.may_try_port = false;
		engine->presence.asked_at = engine->now;
		engine->presence.check_at = engine->now + HELD_POWER_INTERVAL;
		return;
	}

	/* What comes back may have lost its mains, or be another display, so forget all values. */
	avdisp_for_each_control(control, engine->model) {
		struct avdisp_setting *setting = avdisp_setting_of(engine, control);

		avdisp_forget(engine, control);
		setting->has_expected = false;
		setting->unsupported = false;
		setting->misses = 0;
		if (control->parts)
			control->parts->link_lost(&setting->parts);
	}
	engine->reading.control = NULL;
	engine->presence.standby_silences = 0;
	engine->presence.warming_since = AVDISP_NEVER;
	engine->presence.grace_until = 0;
	avdisp_presence_set_power(engine, AVDISP_POWER_UNKNOWN);
}

void avdisp_presence_port_up(struct avdisp_engine *engine)
{
	if (avdisp_is_write_only(engine))
		avdisp_presence_set_link(engine, AVDISP_LINK_WRITE_ONLY);
	else if (!avdisp_is_reachable(engine))
		avdisp_check_power_first(engine);
}

/* A write-only display cannot be checked, except by sending what is held for it. */
void avdisp_presence_tick(struct avdisp_engine *engine)
{
	struct avdisp_presence *presence = &engine->presence;

	if (!avdisp_is_write_only(engine))
		return;

	if (engine->now >= presence->grace_until)
		presence->starting = false;
	if (engine->now >= presence->check_at) {
		presence->check_at = AVDISP_NEVER;
		presence->may_try_port = !list_empty(&engine->wishes) ||
					 avdisp_power_wish(engine)->stage;
	}
}

static void observe_write_only(struct avdisp_engine *engine, enum avdisp_status status)
{
	engine->presence.may_try_port = false;
	if (status == AVDISP_DONE)
		avdisp_presence_set_link(engine, AVDISP_LINK_WRITE_ONLY);
	else if (status == AVDISP_AUTH_FAILED)
		avdisp_presence_lose(engine, AVDISP_LINK_AUTH_FAILED);
	else
		avdisp_presence_lose(engine, AVDISP_LINK_DOWN);
}

static void observe_failure(struct avdisp_engine *engine, enum avdisp_status status)
{
	struct avdisp_presence *presence = &engine->presence;
	bool absent = status == AVDISP_SILENT || status == AVDISP_UNREACHABLE;

	if (presence->power == AVDISP_POWER_WARMING && !has_warmed_for(engine, WARM_UP_LIMIT)) {
		presence->was_deaf = true;
		schedule_check(engine);
		return;
	}

	presence->failures += absent ? SILENCE_WEIGHT : 1;
	if (status == AVDISP_BUSY)
		engine->pause_until = engine->now + presence->failures * AVDISP_MSEC *
				      (engine->model->family->busy_pause_ms ?: BUSY_PAUSE_MS);

	if (presence->link == AVDISP_LINK_AUTH_FAILED && !absent)
		schedule_check(engine);
	else if (presence->link == AVDISP_LINK_DOWN || presence->power == AVDISP_POWER_WARMING)
		avdisp_presence_lose(engine, AVDISP_LINK_DOWN);
	else if (presence->failures < FAILURE_LIMIT && status != AVDISP_UNREACHABLE)
		avdisp_check_power_first(engine);
	else if (presence->starting)
		avdisp_presence_set_power(engine, AVDISP_POWER_WARMING);
	else
		avdisp_presence_lose(engine, AVDISP_LINK_DOWN);
}

static void note_silence(struct avdisp_engine *engine, const struct avdisp_job *job,
			 enum avdisp_status status)
{
	struct avdisp_presence *presence = &engine->presence;
	bool is_power = job->control == avdisp_power_control(engine);

	presence->last_status = status;
	if (avdisp_is_answer(status))
		presence->answered_at = engine->now;
	if (avdisp_is_unclear(status))
		presence->replies_owed = true;
	else if (status == AVDISP_DONE && !is_power && !job->op.brief)
		presence->replies_owed = false;

	if (job->kind == AVDISP_JOB_READING && !is_power && presence->power != AVDISP_POWER_ON)
		presence->standby_silences = status == AVDISP_SILENT ?
					     presence->standby_silences + 1 : 0;
}

/* Every outcome passes through here, after the part that asked has seen it. */
void avdisp_presence_observe(struct avdisp_engine *engine, const struct avdisp_job *job,
			     enum avdisp_status status)
{
	if (avdisp_is_write_only(engine)) {
		observe_write_only(engine, status);
		return;
	}

	note_silence(engine, job, status);
	if (status == AVDISP_DONE && job->control == avdisp_input_control(engine))
		engine->presence.patient_until = 0;

	if (status == AVDISP_AUTH_FAILED)
		avdisp_presence_lose(engine, AVDISP_LINK_AUTH_FAILED);
	else if (avdisp_is_answer(status))
		engine->presence.failures = 0;
	else
		observe_failure(engine, status);
}

static bool start_ready_check(struct avdisp_engine *engine)
{
	const struct avdisp_control *input = avdisp_input_control(engine);
	struct avdisp_presence *presence = &engine->presence;
	struct avdisp_op op = avdisp_control_op(input, AVDISP_GET);

	op.brief = !presence->ready_check_in_full &&
		   (presence->power == AVDISP_POWER_WARMING ||
		    (presence->link == AVDISP_LINK_DOWN && presence->replies_owed));
	return avdisp_start_job(engine, AVDISP_JOB_READY_CHECK, input, op);
}

bool avdisp_presence_check(struct avdisp_engine *engine)
{
	struct avdisp_presence *presence = &engine->presence;

	presence->asked_at = engine->now;
	if (presence->ready_check_due)
		return start_ready_check(engine);

	/* Not brief after a ready check or in a repeat, as a late answer would pass for this. */
	avdisp_start_reading(engine, avdisp_power_control(engine));
	engine->job.op.brief = !engine->reading.matches &&
			       (presence->power == AVDISP_POWER_WARMING ?
				!presence->ready_check_sent :
				presence->last_status == AVDISP_SILENT);
	return true;
}

static bool may_still_read_off(const struct avdisp_engine *engine)
{
	return engine->presence.starting && engine->now < engine->presence.grace_until;
}

/* Whether a reading of power during warm-up needs no repeat. The ready check confirms "on". */
bool avdisp_warm_up_explains(const struct avdisp_engine *engine, s32 reading)
{
	return reading == AVDISP_POWER_ON || reading == AVDISP_READ_REFUSED ||
	       (reading == AVDISP_POWER_OFF && may_still_read_off(engine));
}

static void power_reads_on(struct avdisp_engine *engine)
{
	struct avdisp_presence *presence = &engine->presence;
	bool proven = presence->power == AVDISP_POWER_ON && !presence->starting;

	if (proven || !avdisp_infers_warm_up(engine) || has_warmed_for(engine, WARM_UP_LIMIT)) {
		conclude(engine, AVDISP_POWER_ON);
		return;
	}

	presence->ready_check_due = true;
	if (presence->power != AVDISP_POWER_WARMING)
		avdisp_check_power_first(engine);
	else if (presence->was_deaf)
		presence->check_at = engine->now;
	else
		schedule_check(engine);
	presence->was_deaf = false;
}

static enum avdisp_power power_when_refused(const struct avdisp_engine *engine)
{
	const struct avdisp_presence *presence = &engine->presence;

	if (presence->power == AVDISP_POWER_COOLING || presence->stopping)
		return AVDISP_POWER_COOLING;
	/* Where warm-up has a reading of its own, a refusal alone is no sign of it. */
	if (!avdisp_infers_warm_up(engine) && !presence->starting &&
	    presence->power != AVDISP_POWER_WARMING)
		return AVDISP_POWER_UNKNOWN;
	return has_warmed_for(engine, WARM_UP_LIMIT) ? AVDISP_POWER_UNKNOWN : AVDISP_POWER_WARMING;
}

void avdisp_presence_on_reading(struct avdisp_engine *engine, s32 reading)
{
	struct avdisp_presence *presence = &engine->presence;
	enum avdisp_power power = AVDISP_POWER_UNKNOWN;

	/* A display whose readings of power never agree counts as gone. */
	if (reading == AVDISP_READ_FAILED) {
		avdisp_presence_lose(engine, AVDISP_LINK_DOWN);
		return;
	}

	if (reading == AVDISP_POWER_ON) {
		power_reads_on(engine);
		return;
	}

	if (reading == AVDISP_READ_REFUSED)
		power = power_when_refused(engine);
	else if (reading == AVDISP_POWER_OFF && may_still_read_off(engine))
		power = AVDISP_POWER_WARMING;
	else if (reading >= 0 && reading < AVDISP_POWER_UNKNOWN)
		power = reading;

	presence->was_deaf = true;
	conclude(engine, power);
}

/* The answer to a brief ready check may be a late "on", unless its value says otherwise. */
static bool may_be_late_power(const struct avdisp_engine *engine, const struct avdisp_job *job,
			      const struct avdisp_reply *reply)
{
	return job->op.brief && engine->presence.replies_owed && !reply->certain &&
	       avdisp_control_decode(avdisp_power_control(engine), reply->value) == AVDISP_POWER_ON;
}

/* Whether a display that reads "on" and refuses the ready check is taken at its word. */
static bool refusal_counts_as_on(const struct avdisp_engine *engine)
{
	const struct avdisp_presence *presence = &engine->presence;

	if (!avdisp_model_has(engine->model, AVDISP_REFUSES_WHILE_ON))
		return false;
	if (presence->power == AVDISP_POWER_WARMING)
		return has_warmed_for(engine, WARM_UP_USUAL);
	return presence->power == AVDISP_POWER_ON ||
	       (presence->power == AVDISP_POWER_UNKNOWN && !presence->starting);
}

void avdisp_ready_check_reply(struct avdisp_engine *engine, const struct avdisp_job *job,
			      const struct avdisp_reply *reply)
{
	struct avdisp_presence *presence = &engine->presence;

	/* The link was lost while the ready check was out. */
	if (!presence->ready_check_due)
		return;

	presence->ready_check_in_full = false;
	presence->ready_check_sent = true;
	if (reply->status == AVDISP_DONE && may_be_late_power(engine, job, reply)) {
		presence->ready_check_in_full = true;
		presence->check_at = engine->now;
	} else if (reply->status == AVDISP_DONE) {
		conclude(engine, AVDISP_POWER_ON);
	} else if (avdisp_is_refusal(reply->status) && refusal_counts_as_on(engine)) {
		if (presence->power == AVDISP_POWER_UNKNOWN)
			presence->patient_until = engine->now + WARM_UP_USUAL;
		conclude(engine, AVDISP_POWER_ON);
	} else if (presence->power == AVDISP_POWER_WARMING) {
		presence->ready_check_due = !has_warmed_for(engine, WARM_UP_USUAL);
		schedule_check(engine);
	} else if (++presence->ready_check_misses >= READY_MISS_LIMIT) {
		conclude(engine, AVDISP_POWER_WARMING);
	} else {
		presence->ready_check_due = false;
	}
}
