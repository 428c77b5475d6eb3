// SPDX-License-Identifier: GPL-2.0-only
/* Polling, which keeps the everyday controls fresh and notices the remote control. */
#include <linux/math64.h>

#include "internal.h"

#define SLOW_INTERVAL	(600 * AVDISP_SEC)
/* A get that is never answered keeps the line from everybody else for seconds. */
#define RETRY_INTERVAL	(60 * AVDISP_SEC)
/* However many AVDISP_EVENT_CUEs come, rounds are at least this far apart. */
#define CUE_INTERVAL	AVDISP_SEC

/* Rounds keep to a grid, so that displays that were spread out stay so. */
static void schedule_round(struct avdisp_engine *engine)
{
	u64 interval = engine->poll_seconds * AVDISP_SEC;
	u64 offset = (interval >> 16) * engine->cache.phase;

	if (!interval || !engine->cache.enabled)
		engine->cache.poll_at = AVDISP_NEVER;
	else
		engine->cache.poll_at =
			div64_u64(engine->now + interval - offset, interval) * interval + offset;
}

void avdisp_engine_set_poll_seconds(struct avdisp_engine *engine, u64 now, u32 seconds)
{
	engine->now = now;
	engine->poll_seconds = seconds;
	schedule_round(engine);
	/* Held settings have relied on polling to notice that the display is on. */
	if (!list_empty(&engine->wishes))
		avdisp_check_power_soon(engine);
}

void avdisp_engine_start_polling(struct avdisp_engine *engine, u64 now, u16 phase)
{
	struct avdisp_cache *cache = &engine->cache;
	const struct avdisp_control *control;

	cache->count = 0;
	avdisp_for_each_control(control, engine->model)
		if (control->flags & AVDISP_CAN_GET && control != avdisp_power_control(engine) &&
		    (control->flags & AVDISP_EVERYDAY || control == engine->backlight) &&
		    cache->count < AVDISP_CACHED_MAX)
			cache->controls[cache->count++] = control;

	cache->enabled = !avdisp_is_write_only(engine);
	cache->phase = phase;
	cache->slow_at = now + SLOW_INTERVAL;
	avdisp_cache_expire(engine, true);
	avdisp_engine_set_poll_seconds(engine, now, AVDISP_POLL_SECONDS_DEFAULT);
}

void avdisp_cache_cue(struct avdisp_engine *engine)
{
	struct avdisp_cache *cache = &engine->cache;

	if (cache->enabled)
		cache->poll_at = min(cache->poll_at, cache->polled_at + CUE_INTERVAL);
}

void avdisp_cache_tick(struct avdisp_engine *engine)
{
	struct avdisp_cache *cache = &engine->cache;
	bool slow_too = engine->now >= cache->slow_at;
	int unread;

	if (engine->now < cache->poll_at)
		return;

	/* On a slow link rounds overrun. Starting over would never reach the last controls. */
	unread = avdisp_cache_next_stale(engine, false);
	cache->first = unread < 0 ? 0 : unread;

	if (slow_too) {
		cache->slow_at = engine->now + SLOW_INTERVAL;
		avdisp_retry_in_standby(engine);
	}
	cache->polled_at = engine->now;
	avdisp_cache_expire(engine, slow_too);
	if (engine->now >= cache->retry_at)
		cache->retry_at = engine->now + RETRY_INTERVAL;
	schedule_round(engine);

	/* A round starts with power, unless that is being watched anyway. */
	if (engine->presence.power != AVDISP_POWER_WARMING)
		engine->presence.check_at = min(engine->presence.check_at, engine->now);
}
