// SPDX-License-Identifier: GPL-2.0-only
/* Which of the polled controls need to be read again. */
#include "internal.h"

/* Marks what a round of polling reads. @slow_too includes what it seldom does. */
void avdisp_cache_expire(struct avdisp_engine *engine, bool slow_too)
{
	for (unsigned int i = 0; i < engine->cache.count; i++) {
		const struct avdisp_control *control = engine->cache.controls[i];
		struct avdisp_setting *setting = avdisp_setting_of(engine, control);
		bool is_due = setting->misses == AVDISP_MISS_LIMIT ?
			      engine->now >= engine->cache.retry_at :
			      setting->misses || !(control->flags & AVDISP_SLOW);

		if (slow_too || is_due)
			setting->stale = true;
	}
}

static bool may_be_changed_by(const struct avdisp_control *control,
			      const struct avdisp_control *cause)
{
	if (control == cause)
		return false;
	if (control->kind == AVDISP_KIND_HOURS)
		return cause && cause->flags & AVDISP_DESTRUCTIVE;
	return avdisp_control_is_writable(control) || control->flags & AVDISP_LIVE;
}

/* Marks what a change of @cause may have changed too. @cause is NULL for a raw command. */
void avdisp_cache_side_effects(struct avdisp_engine *engine, const struct avdisp_control *cause)
{
	const struct avdisp_control *control;

	if (avdisp_is_write_only(engine) && cause)
		avdisp_for_each_control(control, engine->model)
			avdisp_forget(engine, control);

	for (unsigned int i = 0; i < engine->cache.count; i++) {
		control = engine->cache.controls[i];
		if (may_be_changed_by(control, cause)) {
			avdisp_setting_of(engine, control)->stale = true;
			avdisp_setting_of(engine, control)->stale_after_write = true;
		}
	}
	avdisp_ramps_reread(engine, cause);
}

/* The index in the cache of the next control to read, or -ENOENT. */
int avdisp_cache_next_stale(const struct avdisp_engine *engine, bool for_writer)
{
	const struct avdisp_cache *cache = &engine->cache;

	for (unsigned int i = 0; i < cache->count; i++) {
		unsigned int index = (cache->first + i) % cache->count;
		const struct avdisp_control *control = cache->controls[index];
		const struct avdisp_setting *setting = avdisp_setting_of(engine, control);

		if (for_writer && !setting->stale_after_write)
			continue;
		if (setting->stale && !setting->unsupported && avdisp_can_ask(engine, control))
			return (int)index;
	}
	return -ENOENT;
}

/* The next control to read. @for_writer leaves out what no write has changed. */
const struct avdisp_control *avdisp_cache_stale(const struct avdisp_engine *engine, bool for_writer)
{
	int index = avdisp_cache_next_stale(engine, for_writer);

	return index < 0 ? NULL : engine->cache.controls[index];
}
