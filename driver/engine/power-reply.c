// SPDX-License-Identifier: GPL-2.0-only
/* What the reply to a power command says about the state of the display. */
#include "internal.h"

/* Assumed, by analogy with AVDISP_START_GRACE. */
#define STOP_GRACE	(10 * AVDISP_SEC)

static void sent_write_only(struct avdisp_engine *engine, const struct avdisp_job *job)
{
	engine->presence.starting = job->number == AVDISP_POWER_ON;
	engine->presence.grace_until = engine->now + engine->options.startup_ms * AVDISP_MSEC;
	avdisp_presence_set_power(engine, job->number);
	if (!job->superseded)
		avdisp_wish_end(engine, job->control, 0);
}

static void accepted(struct avdisp_engine *engine, const struct avdisp_job *job)
{
	struct avdisp_presence *presence = &engine->presence;
	bool on = job->number == AVDISP_POWER_ON;

	presence->starting = on;
	presence->stopping = !on;
	presence->grace_until = engine->now + (on ? AVDISP_START_GRACE : STOP_GRACE);
	presence->asked_at = engine->now;
	if (!job->superseded) {
		avdisp_power_wish(engine)->sent = true;
		avdisp_power_set_stage(engine, AVDISP_WISH_READ);
	}

	if (on && presence->power != AVDISP_POWER_ON && avdisp_is_reachable(engine))
		avdisp_presence_set_power(engine, AVDISP_POWER_WARMING);
	else
		avdisp_check_power_first(engine);
}

static bool may_hide_acknowledgement(const struct avdisp_engine *engine, enum avdisp_status status)
{
	/* The noise of the light coming on may have drowned it. */
	if (status == AVDISP_GARBLED)
		return !avdisp_is_write_only(engine);
	return status == AVDISP_SILENT && engine->presence.power == AVDISP_POWER_OFF &&
	       avdisp_model_has(engine->model, AVDISP_LATE_POWER_ACK);
}

void avdisp_power_reply(struct avdisp_engine *engine, const struct avdisp_job *job,
			enum avdisp_status status)
{
	if (avdisp_may_be_done(status) && job->number == AVDISP_POWER_OFF &&
	    engine->presence.power == AVDISP_POWER_ON)
		avdisp_power_stopped(engine);

	if (status == AVDISP_DONE && avdisp_is_write_only(engine)) {
		sent_write_only(engine, job);
		return;
	}
	if (status == AVDISP_DONE) {
		accepted(engine, job);
		return;
	}

	if (job->number == AVDISP_POWER_ON && may_hide_acknowledgement(engine, status)) {
		engine->presence.starting = true;
		engine->presence.grace_until = 0;
	}
	if (avdisp_is_unclear(status) && engine->presence.woken_at <= engine->presence.wished_at)
		engine->presence.woken_at = engine->now;
	if (!job->superseded)
		avdisp_wish_retry(engine, job->control, status);
}

/* The reply to a power-on that was sent while the link was down. */
void avdisp_wake_reply(struct avdisp_engine *engine, const struct avdisp_job *job,
		       enum avdisp_status status)
{
	if (avdisp_is_unsent(status))
		return;

	engine->presence.woken_at = engine->now;
	engine->presence.wake_tries++;
	if (status == AVDISP_DONE) {
		accepted(engine, job);
		avdisp_presence_set_link(engine, AVDISP_LINK_UP);
		avdisp_check_power_first(engine);
	}
}
