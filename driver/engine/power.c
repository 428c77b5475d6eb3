// SPDX-License-Identifier: GPL-2.0-only
/*
 * The wish for power. Unlike the others it goes first, is sent in standby,
 * expires, and is read back by the checks of presence.c. power-reply.c takes the
 * replies to it.
 *
 * Some displays hear nothing but power-on in standby. So that is sent a few
 * times even while the link is down.
 */
#include "internal.h"

/* Assumed. A display that was woken answers within this time; a lamp takes about 45 s. */
#define WAKING_TIME	(60 * AVDISP_SEC)

/* Seconds before each power-on to a silent display. It may be cooling, or have no mains yet. */
static const u8 wake_pauses[] = { 0, 5, 10, 30, 60, 120 };

static bool wants_on(const struct avdisp_engine *engine)
{
	return avdisp_power_wish(engine)->value.number == AVDISP_POWER_ON;
}

void avdisp_power_set_stage(struct avdisp_engine *engine, enum avdisp_wish_stage stage)
{
	if (avdisp_power_wish(engine)->stage != stage)
		engine->changes |= AVDISP_CHANGED_PENDING;
	avdisp_power_wish(engine)->stage = stage;
}

static bool can_send(const struct avdisp_engine *engine)
{
	const struct avdisp_presence *presence = &engine->presence;

	if (!avdisp_is_reachable(engine))
		return false;
	if (avdisp_is_write_only(engine))
		return !presence->starting || wants_on(engine);
	if (wants_on(engine) && engine->now < presence->restart_at)
		return false;
	return presence->power != AVDISP_POWER_WARMING &&
	       presence->power != AVDISP_POWER_COOLING && !presence->stopping;
}

static int opposite(const struct avdisp_engine *engine)
{
	enum avdisp_power power = engine->presence.power;

	if (avdisp_power_wish(engine)->stage)
		return !wants_on(engine);
	if (power == AVDISP_POWER_UNKNOWN)
		return -ENODATA;
	return power == AVDISP_POWER_OFF || power == AVDISP_POWER_COOLING;
}

/* Returns -EINPROGRESS if the display's answer is worth waiting for. */
int avdisp_power_write(struct avdisp_engine *engine, struct avdisp_value value)
{
	const struct avdisp_control *control = avdisp_power_control(engine);
	int on = value.form == AVDISP_TOGGLE ? opposite(engine) : value.number;

	if (on < 0)
		return on;

	avdisp_wish_supersede(engine, control, value);
	*avdisp_power_wish(engine) = (struct avdisp_wish){ .value.number = on };
	engine->presence.wished_at = engine->now;
	engine->presence.wake_tries = 0;
	engine->turns.polling_at = 0;
	avdisp_power_set_stage(engine, AVDISP_WISH_SEND);
	if (can_send(engine) && !engine->presence.failures)
		return -EINPROGRESS;

	/* A display that is warming or cooling may already be on its way to that state. */
	if (!avdisp_is_write_only(engine) && avdisp_is_reachable(engine) &&
	    !engine->presence.must_check && !engine->presence.failures)
		avdisp_power_checked(engine);
	avdisp_check_power_soon(engine);
	return 0;
}

/*
 * A check of power takes ten seconds if the display is deaf in standby. Power-on
 * is assumed to do no harm to one that is on or cooling, and the check follows it.
 */
void avdisp_engine_power_on_first(struct avdisp_engine *engine, u64 now)
{
	engine->now = now;
	avdisp_power_write(engine, (struct avdisp_value){ .number = AVDISP_POWER_ON });
	avdisp_power_wish(engine)->skips_check = true;
}

bool avdisp_power_skips_check(const struct avdisp_engine *engine)
{
	const struct avdisp_wish *wish = avdisp_power_wish(engine);

	return wish->stage == AVDISP_WISH_SEND && wish->skips_check;
}

static u64 expiry(const struct avdisp_engine *engine)
{
	if (avdisp_power_wish(engine)->stage != AVDISP_WISH_SEND || !engine->hold_seconds)
		return AVDISP_NEVER;
	return engine->presence.wished_at + engine->hold_seconds * AVDISP_SEC;
}

/* Whether the port works but nothing of use comes back, as from a display in deep standby. */
static bool may_be_asleep(const struct avdisp_engine *engine)
{
	enum avdisp_status status = engine->presence.last_status;

	return engine->presence.link == AVDISP_LINK_DOWN && !avdisp_is_write_only(engine) &&
	       !avdisp_is_unsent(status);
}

bool avdisp_engine_is_waking(const struct avdisp_engine *engine)
{
	const struct avdisp_presence *presence = &engine->presence;

	/* A slow display answers the gets that have queued up before its state is known. */
	return avdisp_power_wish(engine)->stage && wants_on(engine) && may_be_asleep(engine) &&
	       engine->now < max(presence->wished_at, presence->answered_at) + WAKING_TIME;
}

static u64 wake_time(const struct avdisp_engine *engine)
{
	const struct avdisp_presence *presence = &engine->presence;

	if (avdisp_power_wish(engine)->stage != AVDISP_WISH_SEND || !wants_on(engine) ||
	    !may_be_asleep(engine) || presence->wake_tries == ARRAY_SIZE(wake_pauses))
		return AVDISP_NEVER;
	/* An answer shows that the display is back, and the next check will find its state. */
	if (avdisp_is_answer(presence->last_status))
		return AVDISP_NEVER;
	return max(presence->woken_at + wake_pauses[presence->wake_tries] * AVDISP_SEC,
		   presence->restart_at);
}

u64 avdisp_power_deadline(const struct avdisp_engine *engine)
{
	const struct avdisp_wish *wish = avdisp_power_wish(engine);
	u64 deadline = expiry(engine);

	if (wish->stage && wish->due > engine->now)
		deadline = min(deadline, wish->due);
	if (wish->stage && engine->presence.restart_at > engine->now)
		deadline = min(deadline, engine->presence.restart_at);
	if (wake_time(engine) > engine->now)
		deadline = min(deadline, wake_time(engine));
	if (avdisp_is_write_only(engine) && engine->presence.starting)
		deadline = min(deadline, engine->presence.grace_until);
	return deadline;
}

void avdisp_power_tick(struct avdisp_engine *engine)
{
	const struct avdisp_control *control = avdisp_power_control(engine);

	if (engine->now < expiry(engine) || !avdisp_can_set_error(engine))
		return;
	avdisp_set_error(engine, control, "not applied within %u seconds", engine->hold_seconds);
	avdisp_wish_end(engine, control, -ETIMEDOUT);
}

bool avdisp_power_next(struct avdisp_engine *engine)
{
	const struct avdisp_control *control = avdisp_power_control(engine);
	struct avdisp_wish *wish = avdisp_power_wish(engine);
	bool wake = engine->now >= wake_time(engine);

	if (!wake && !avdisp_power_skips_check(engine) &&
	    (wish->stage != AVDISP_WISH_SEND || engine->now < wish->due || !can_send(engine) ||
	     avdisp_wish_give_up(engine, control)))
		return false;

	wish->skips_check = false;
	avdisp_start_job(engine, wake ? AVDISP_JOB_WAKE : AVDISP_JOB_POWER, control,
			 avdisp_control_encode(control, wish->value.number));
	engine->job.op.brief = wake;
	engine->job.number = wish->value.number;
	return true;
}

/* A projector in standby acknowledges "off". One that does not may be warming up unseen. */
static bool off_is_suspect(const struct avdisp_engine *engine)
{
	const struct avdisp_wish *wish = avdisp_power_wish(engine);

	return !wants_on(engine) && engine->presence.power == AVDISP_POWER_OFF &&
	       wish->stage == AVDISP_WISH_SEND && wish->last_status != AVDISP_DONE &&
	       avdisp_infers_warm_up(engine) &&
	       engine->now < engine->presence.wished_at + AVDISP_START_GRACE;
}

/* A power-on that got no answer may have begun a warm-up that reads "off" and refuses. */
static bool refusal_is_explained(const struct avdisp_engine *engine)
{
	const struct avdisp_presence *presence = &engine->presence;

	return wants_on(engine) && avdisp_power_wish(engine)->last_status == AVDISP_REFUSED &&
	       presence->woken_at > presence->wished_at &&
	       engine->now < presence->woken_at + WAKING_TIME;
}

/* Compares the wish with a power state that has just been established. */
void avdisp_power_checked(struct avdisp_engine *engine)
{
	const struct avdisp_control *control = avdisp_power_control(engine);
	enum avdisp_power power = engine->presence.power;
	struct avdisp_wish *wish = avdisp_power_wish(engine);

	if (!wish->stage)
		return;

	if (refusal_is_explained(engine))
		wish->failures = 0;
	if (off_is_suspect(engine)) {
		wish->failures = 0;
		wish->due = max(wish->due, engine->now + AVDISP_SEC);
		avdisp_answer_writers(engine, control, 0);
		return;
	}

	if (wants_on(engine) ? power == AVDISP_POWER_ON && !engine->presence.stopping :
			       power == AVDISP_POWER_OFF || power == AVDISP_POWER_COOLING) {
		avdisp_wish_end(engine, control, 0);
		return;
	}

	if (wants_on(engine) && power == AVDISP_POWER_WARMING) {
		avdisp_power_set_stage(engine, AVDISP_WISH_READ);
	} else if (wish->stage == AVDISP_WISH_READ && !engine->presence.stopping) {
		/* A command acknowledged in vain has taken a grace period, so count it twice. */
		if (wish->sent) {
			wish->failures++;
			avdisp_wish_retry(engine, control, AVDISP_DONE);
		}
		wish->sent = false;
		avdisp_power_set_stage(engine, AVDISP_WISH_SEND);
	}
	if (!can_send(engine))
		avdisp_answer_writers(engine, control, 0);
}

/* The display was on, and has been told to switch off or found to be off. */
void avdisp_power_stopped(struct avdisp_engine *engine)
{
	engine->presence.restart_at = engine->now + engine->model->family->restart_ms * AVDISP_MSEC;
}

void avdisp_power_link_lost(struct avdisp_engine *engine)
{
	const struct avdisp_control *control = avdisp_power_control(engine);

	avdisp_answer_writers(engine, control, 0);
	if (avdisp_power_wish(engine)->stage != AVDISP_WISH_READ)
		return;

	/* Deep standby takes the network port away, so after "off" this is success. */
	if (wants_on(engine))
		avdisp_power_set_stage(engine, AVDISP_WISH_SEND);
	else
		avdisp_wish_end(engine, control, 0);
}
