// SPDX-License-Identifier: GPL-2.0-only
/*
 * Writes that undo each other, as a level and its reset do. The one that was
 * written later is sent later, however urgent it is.
 */
#include <linux/string.h>

#include "internal.h"

#define RESET_SUFFIX	"_reset"

static bool is_reset_of(const struct avdisp_control *action, const struct avdisp_control *level)
{
	size_t length = strlen(level->name);

	return !strncmp(action->name, level->name, length) &&
	       !strcmp(action->name + length, RESET_SUFFIX);
}

static bool may_undo(const struct avdisp_control *action, const struct avdisp_control *setting)
{
	if (action->flags & AVDISP_SETS_MANY)
		return setting->kind == AVDISP_KIND_LEVEL || !(setting->flags & AVDISP_EVERYDAY);
	return is_reset_of(action, setting);
}

static bool is_later_reset(const struct avdisp_engine *engine, const struct avdisp_control *action,
			   u32 serial, const struct avdisp_control *level)
{
	return action && is_reset_of(action, level) &&
	       avdisp_is_older(avdisp_wish_of(engine, level)->serial, serial);
}

/* Whether NAME_reset was written after the wish for NAME, and is still to be acknowledged. */
bool avdisp_reset_follows_wish(const struct avdisp_engine *engine,
			       const struct avdisp_control *level)
{
	const struct avdisp_request *request;

	list_for_each_entry(request, &engine->requests, node)
		if (request->kind == AVDISP_REQUEST_COMMAND &&
		    is_later_reset(engine, request->control, request->serial, level))
			return true;
	return engine->job.kind == AVDISP_JOB_COMMAND &&
	       is_later_reset(engine, engine->job.control, engine->job.serial, level);
}

/* The display has acknowledged @job. If that was NAME_reset, it ends an older wish for NAME. */
void avdisp_drop_wish_undone_by(struct avdisp_engine *engine, const struct avdisp_job *job)
{
	struct avdisp_wish *wish, *next;

	list_for_each_entry_safe(wish, next, &engine->wishes, node) {
		const struct avdisp_control *level = avdisp_wish_control(engine, wish);

		if (is_later_reset(engine, job->control, job->serial, level))
			avdisp_wish_end(engine, level, 0);
		else if (wish->goal.follows_reset && is_reset_of(job->control, level))
			avdisp_level_rebase(engine, level);
	}
}

bool avdisp_command_must_wait(const struct avdisp_engine *engine,
			      const struct avdisp_request *command)
{
	u16 flags = command->control ? command->control->flags : 0;
	const struct avdisp_wish *wish;

	list_for_each_entry(wish, &engine->wishes, node) {
		if (flags & (AVDISP_SETS_MANY | AVDISP_SAVES) &&
		    avdisp_is_older(wish->serial, command->serial))
			return true;
		/* Nobody wants a level saved in the middle of its ramp. */
		if (flags & AVDISP_SAVES && wish->has_moved)
			return true;
	}
	return false;
}

bool avdisp_wish_must_wait(const struct avdisp_engine *engine, const struct avdisp_wish *wish)
{
	const struct avdisp_control *control = avdisp_wish_control(engine, wish);
	const struct avdisp_request *request;
	const struct avdisp_wish *other;

	list_for_each_entry(request, &engine->requests, node)
		if (request->kind == AVDISP_REQUEST_COMMAND && request->control &&
		    avdisp_is_older(request->serial, wish->serial) && may_undo(request->control, control))
			return true;

	/*
	 * A display may store its levels with each input or mode, so a change of those
	 * waits for a level to return from a detour, unless that would take minutes.
	 */
	if (control->flags & AVDISP_MODE && engine->reply_time <= AVDISP_PROMPT)
		list_for_each_entry(other, &engine->wishes, node)
			if (avdisp_level_is_on_detour(engine, avdisp_wish_control(engine, other)))
				return true;
	return false;
}
