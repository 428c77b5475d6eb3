// SPDX-License-Identifier: GPL-2.0-only
/* The list of settings that were written and are not yet in force. */
#include "internal.h"

/* @control has been written again, so the operation in flight no longer decides its wish. */
void avdisp_wish_supersede(struct avdisp_engine *engine, const struct avdisp_control *control,
			   struct avdisp_value value)
{
	if (engine->job.control == control)
		engine->job.superseded = true;
	avdisp_clear_error(engine, control);
	/* Steps add to what was written before, so its writers go on waiting. */
	if (!avdisp_value_is_step(value))
		avdisp_answer_writers(engine, control, 0);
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

/* Something may have moved the levels, so each ramp reads its level before it steps again. */
void avdisp_ramps_reread(struct avdisp_engine *engine, const struct avdisp_control *except)
{
	struct avdisp_wish *wish;

	list_for_each_entry(wish, &engine->wishes, node) {
		const struct avdisp_control *control = avdisp_wish_control(engine, wish);

		if (control != except && avdisp_is_stepped(engine, control))
			wish->stage = AVDISP_WISH_READ;
	}
}

/* Keeps the wishes until the display is on. Failures that its being off explains do not count. */
void avdisp_wishes_hold(struct avdisp_engine *engine)
{
	struct avdisp_wish *wish;

	avdisp_ramps_reread(engine, NULL);
	list_for_each_entry(wish, &engine->wishes, node) {
		wish->is_urgent = false;
		wish->nearest = U32_MAX;
		wish->stop_check = AVDISP_STOP_UNCHECKED;
		if (avdisp_is_reachable(engine)) {
			wish->failures = 0;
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
