// SPDX-License-Identifier: GPL-2.0-only
/* The engine as a link sees it: one operation at a time, and who gets each reply. */
#include <linux/string.h>

#include "internal.h"

/* A link that asks for longer is asked again. */
#define DEFERRAL_MS_MAX	60000U
/* How often avdisp_engine_wind_down() wants to be asked while a command is owed */
#define WIND_DOWN_STEP	(50 * AVDISP_MSEC)

void avdisp_engine_init(struct avdisp_engine *engine, const struct avdisp_model *model,
			const struct avdisp_options *options, struct avdisp_setting *settings)
{
	memset(engine, 0, sizeof(*engine));
	engine->model = model;
	engine->options = *options;
	engine->settings = settings;
	engine->hold_seconds = AVDISP_HOLD_SECONDS_DEFAULT;
	engine->cache.poll_at = AVDISP_NEVER;
	INIT_LIST_HEAD(&engine->wishes);
	INIT_LIST_HEAD(&engine->requests);

	engine->backlight = avdisp_backlight_control(model, options->backlight);
	avdisp_save_init(engine);

	engine->presence.power = AVDISP_POWER_UNKNOWN;
	engine->presence.warming_since = AVDISP_NEVER;
	engine->presence.check_at = AVDISP_NEVER;
	avdisp_check_power_first(engine);
}

/* Readers who give up have had their turn too, or a stream of them would starve the rest. */
static void reading_reply(struct avdisp_engine *engine, const struct avdisp_job *job,
			  struct avdisp_reply *reply)
{
	const struct avdisp_request *reader;

	avdisp_reading_reply(engine, job, reply);
	reader = avdisp_request_first(engine, AVDISP_REQUEST_READ);
	if (job->for_reader && (!reader || reader->control != job->control))
		engine->readers_yield = true;
}

static bool sets(const struct avdisp_op *op, const struct avdisp_control *control)
{
	return op->verb == AVDISP_SET && !op->is_raw && op->type == control->type &&
	       op->subtype == control->subtype;
}

/* Such an operation is counted at its reply, as the counters must never run backwards. */
static bool may_be_deferred(const struct avdisp_engine *engine, const struct avdisp_op *op)
{
	return op->priority == AVDISP_PRIORITY_POLLING && avdisp_family_has_ids(engine->model->family);
}

static void count_command(struct avdisp_engine *engine)
{
	engine->statistics.commands++;
	if (engine->presence.failures)
		engine->statistics.retries++;
}

bool avdisp_engine_next(struct avdisp_engine *engine, u64 now, struct avdisp_op *op)
{
	engine->now = now;
	if (engine->job.kind)
		return false;

	avdisp_power_tick(engine);
	avdisp_presence_tick(engine);
	avdisp_cache_tick(engine);
	avdisp_requests_review(engine);
	if (!avdisp_turn_next(engine))
		return false;

	/* Any other command may change the answer, so an unfinished reading starts over. */
	if (engine->job.kind != AVDISP_JOB_READING) {
		engine->reading.control = NULL;
		engine->readers_yield = false;
	}

	if (!may_be_deferred(engine, &engine->job.op))
		count_command(engine);
	engine->sent_at = now;
	if (sets(&engine->job.op, avdisp_power_control(engine)))
		engine->job.op.priority = AVDISP_PRIORITY_POWER;
	engine->job.op.slow = sets(&engine->job.op, avdisp_power_control(engine)) ||
			      sets(&engine->job.op, avdisp_input_control(engine));
	*op = engine->job.op;
	return true;
}

/* Nothing was sent, so whatever was due stays due. */
static void defer_polling(struct avdisp_engine *engine, u32 milliseconds)
{
	engine->turns.polling_at = engine->now + clamp(milliseconds, 1U, DEFERRAL_MS_MAX) * AVDISP_MSEC;
	engine->job = (struct avdisp_job){ .kind = AVDISP_JOB_NONE };
}

void avdisp_engine_reply(struct avdisp_engine *engine, u64 now, const struct avdisp_reply *reply)
{
	struct avdisp_job job = engine->job;
	/* The family may amend the reply to one part of a value. */
	struct avdisp_reply amended = *reply;

	engine->now = now;
	if (reply->status == AVDISP_DEFERRED && job.op.priority == AVDISP_PRIORITY_POLLING) {
		defer_polling(engine, reply->value);
		return;
	}
	/* Only polling may be deferred. A link that defers anything else is merely busy. */
	if (reply->status == AVDISP_DEFERRED) {
		amended.status = AVDISP_BUSY;
		reply = &amended;
	}

	engine->job = (struct avdisp_job){ .kind = AVDISP_JOB_NONE };
	if (may_be_deferred(engine, &job.op))
		count_command(engine);
	if (job.control == avdisp_power_control(engine))
		engine->turns.polls = 0;
	else if (job.op.priority == AVDISP_PRIORITY_POLLING)
		engine->turns.polls++;
	if (reply->status == AVDISP_SILENT)
		engine->statistics.timeouts++;
	if (avdisp_is_unclear(reply->status))
		avdisp_note_noise(engine);
	else if (!job.op.slow && !avdisp_is_unsent(reply->status))
		engine->reply_time = max(now - engine->sent_at,
					 engine->reply_time - engine->reply_time / 8);
	if (avdisp_may_be_done(reply->status) && job.op.verb != AVDISP_GET && job.control) {
		engine->busy_until = now + job.control->busy_ms * AVDISP_MSEC;
		engine->pause_until = max(engine->pause_until, engine->busy_until);
	}

	switch (job.kind) {
	case AVDISP_JOB_NONE:
		return;
	case AVDISP_JOB_READING:
		reading_reply(engine, &job, &amended);
		break;
	case AVDISP_JOB_READY_CHECK:
		avdisp_ready_check_reply(engine, &job, reply);
		break;
	case AVDISP_JOB_POWER:
		avdisp_power_reply(engine, &job, reply->status);
		break;
	case AVDISP_JOB_WAKE:
		avdisp_wake_reply(engine, &job, reply->status);
		break;
	case AVDISP_JOB_SET:
		avdisp_set_reply(engine, &job, reply->status);
		break;
	case AVDISP_JOB_RAMP:
		avdisp_ramp_reply(engine, &job, reply->status);
		break;
	case AVDISP_JOB_COMMAND:
		avdisp_command_reply(engine, &job, reply);
		break;
	}
	avdisp_presence_observe(engine, &job, amended.status);
	avdisp_requests_review(engine);
}

void avdisp_engine_event(struct avdisp_engine *engine, u64 now, enum avdisp_event event)
{
	engine->now = now;
	switch (event) {
	case AVDISP_EVENT_PORT_UP:
		avdisp_presence_port_up(engine);
		break;
	case AVDISP_EVENT_PORT_DOWN:
		avdisp_presence_lose(engine, AVDISP_LINK_DOWN);
		break;
	case AVDISP_EVENT_CUE:
		avdisp_note_noise(engine);
		avdisp_check_power_soon(engine);
		avdisp_cache_cue(engine);
		break;
	}
	avdisp_requests_review(engine);
}

u64 avdisp_engine_deadline(const struct avdisp_engine *engine)
{
	u64 deadline;

	if (engine->job.kind)
		return AVDISP_NEVER;
	if (engine->now < engine->pause_until)
		return engine->pause_until;

	if (engine->now < engine->turns.polling_at && !engine->presence.must_check)
		deadline = min(engine->turns.polling_at, engine->cache.poll_at);
	else
		deadline = min(engine->presence.check_at, engine->cache.poll_at);
	deadline = min(deadline, avdisp_power_deadline(engine));
	deadline = min(deadline, avdisp_save_deadline(engine));
	return min(deadline, avdisp_wishes_deadline(engine));
}

u64 avdisp_engine_wind_down(struct avdisp_engine *engine, u64 now)
{
	u64 quiet_until = max(engine->presence.restart_at, engine->busy_until);

	engine->now = now;
	engine->save.due = 0;
	if ((engine->save.tries_left && avdisp_is_ready(engine)) ||
	    (engine->save.action && engine->job.control == engine->save.action))
		return now + WIND_DOWN_STEP;
	return quiet_until > now ? quiet_until : 0;
}
