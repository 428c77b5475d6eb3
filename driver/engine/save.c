// SPDX-License-Identifier: GPL-2.0-only
/*
 * Storing levels, on a display that may otherwise lose them with the mains.
 *
 * Nobody knows how much that wears the display's memory, so one command follows
 * a whole run of writes.
 */
#include "internal.h"

/* Assumed: longer than the pauses of somebody who is moving a slider */
#define SAVE_DELAY	(5 * AVDISP_SEC)
#define SAVE_TRIES	3

void avdisp_save_init(struct avdisp_engine *engine)
{
	const struct avdisp_control *control;

	avdisp_for_each_control(control, engine->model)
		if (control->flags & AVDISP_KEEPS_LEVELS)
			engine->save.action = control;
}

/* The display may have taken a new value for @control. */
void avdisp_save_later(struct avdisp_engine *engine, const struct avdisp_control *control)
{
	if (!engine->save.action || control->kind != AVDISP_KIND_LEVEL)
		return;
	engine->save.due = engine->now + SAVE_DELAY;
	engine->save.tries_left = SAVE_TRIES;
}

u64 avdisp_save_deadline(const struct avdisp_engine *engine)
{
	const struct avdisp_save *save = &engine->save;

	return save->tries_left && save->due > engine->now ? save->due : AVDISP_NEVER;
}

/* The mains may be cut once the display is off. */
static bool is_about_to_stop(const struct avdisp_engine *engine)
{
	const struct avdisp_wish *power = avdisp_power_wish(engine);

	return power->stage == AVDISP_WISH_SEND && power->value.number == AVDISP_POWER_OFF &&
	       engine->presence.power == AVDISP_POWER_ON;
}

bool avdisp_save_next(struct avdisp_engine *engine)
{
	struct avdisp_save *save = &engine->save;

	if (!save->tries_left)
		return false;
	if (is_about_to_stop(engine))
		save->tries_left = 1;
	else if (engine->now < save->due || !avdisp_is_ready(engine))
		return false;

	save->tries_left--;
	save->due = engine->now + SAVE_DELAY;
	return avdisp_start_job(engine, AVDISP_JOB_COMMAND, save->action,
				avdisp_control_encode(save->action, 0));
}

/* Every command's outcome passes through here, so a user's own save counts too. */
void avdisp_save_reply(struct avdisp_engine *engine, const struct avdisp_job *job,
		       enum avdisp_status status)
{
	if (job->control == engine->save.action && status == AVDISP_DONE)
		engine->save.tries_left = 0;
}
