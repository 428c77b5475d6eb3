// SPDX-License-Identifier: GPL-2.0-only
/* What the display can be sent in its present state, and when that state is checked next. */
#include "internal.h"

/* After this many unanswered gets, a display in standby is asked only about power. */
#define STANDBY_SILENCE_LIMIT	2
/* A writer sits out a pause of up to this length. */
#define WAITED_PAUSE_MAX	(3 * AVDISP_SEC)

bool avdisp_is_reachable(const struct avdisp_engine *engine)
{
	if (avdisp_is_write_only(engine))
		return engine->presence.link == AVDISP_LINK_WRITE_ONLY ||
		       engine->presence.link == AVDISP_LINK_UNKNOWN ||
		       engine->presence.may_try_port;
	return engine->presence.link == AVDISP_LINK_UP;
}

/* Whether the display can take a setting other than power. */
bool avdisp_is_ready(const struct avdisp_engine *engine)
{
	const struct avdisp_wish *power = avdisp_power_wish(engine);

	if (!avdisp_is_reachable(engine))
		return false;
	if (avdisp_is_write_only(engine))
		return !engine->presence.starting;
	return engine->presence.power == AVDISP_POWER_ON && !engine->presence.stopping &&
	       (!power->stage || power->value.number == AVDISP_POWER_ON);
}

/* Whether the display must be left alone for so long that a write counts as held. */
bool avdisp_is_resting(const struct avdisp_engine *engine)
{
	return engine->busy_until > engine->now + WAITED_PAUSE_MAX;
}

/* Whether to send a get or a command. @control is NULL for a raw one, which may suit standby. */
bool avdisp_can_ask(const struct avdisp_engine *engine, const struct avdisp_control *control)
{
	if (avdisp_is_ready(engine))
		return true;
	return engine->presence.link == AVDISP_LINK_UP &&
	       engine->presence.power != AVDISP_POWER_WARMING &&
	       (!control || (control->flags & AVDISP_IN_STANDBY &&
			     engine->presence.standby_silences < STANDBY_SILENCE_LIMIT));
}

/* Gives a display that ignores questions in standby one more question. */
void avdisp_retry_in_standby(struct avdisp_engine *engine)
{
	if (engine->presence.standby_silences == STANDBY_SILENCE_LIMIT)
		engine->presence.standby_silences--;
}

/* Checks power soon, but no more than once a second. */
void avdisp_check_power_soon(struct avdisp_engine *engine)
{
	struct avdisp_presence *presence = &engine->presence;

	presence->check_at = min(presence->check_at, presence->asked_at + AVDISP_CHECK_INTERVAL);
}

/* Sends nothing else until power has been checked. A warm-up has checks of its own. */
void avdisp_check_power_first(struct avdisp_engine *engine)
{
	struct avdisp_presence *presence = &engine->presence;

	if (avdisp_is_write_only(engine) || presence->power == AVDISP_POWER_WARMING)
		return;
	presence->must_check = true;
	presence->check_at = engine->now;
}
