// SPDX-License-Identifier: GPL-2.0-only
/*
 * Which wish or command goes first.
 *
 * Settings go in the order written, with input in front. What a user writes
 * while the display is ready overtakes ramps. Where two writes undo each other,
 * as a level and its reset do, the later one is sent later.
 */
#include <linux/string.h>

#include "internal.h"
#include "port/pace.h"

#define RESET_SUFFIX	"_reset"

static bool is_older(u32 serial, u32 than)
{
	return (s32)(serial - than) < 0;
}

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
	       is_older(avdisp_wish_of(engine, level)->serial, serial);
}

/* Whether NAME_reset was written after the wish for NAME, and is still to be acknowledged. */
bool avdisp_reset_follows_wish(const struct avdisp_engine *engine, const struct avdisp_control *level)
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
		    is_older(wish->serial, command->serial))
			return true;
		/* A level that is on its way is one that nobody wants saved. */
		if (flags & AVDISP_SAVES && wish->has_moved)
			return true;
	}
	return false;
}

static bool wish_must_wait(const struct avdisp_engine *engine, const struct avdisp_wish *wish)
{
	const struct avdisp_control *control = avdisp_wish_control(engine, wish);
	const struct avdisp_request *request;
	const struct avdisp_wish *other;

	list_for_each_entry(request, &engine->requests, node)
		if (request->kind == AVDISP_REQUEST_COMMAND && request->control &&
		    is_older(request->serial, wish->serial) && may_undo(request->control, control))
			return true;

	/* An input or a mode may keep a detour as its level. On a slow display one takes minutes. */
	if (control->flags & AVDISP_MODE && engine->reply_time <= AVDISP_PROMPT)
		list_for_each_entry(other, &engine->wishes, node)
			if (avdisp_level_is_astray(engine, avdisp_wish_control(engine, other)))
				return true;
	return false;
}

static bool runs_in_background(const struct avdisp_engine *engine, const struct avdisp_wish *wish)
{
	return !wish->fleeting && avdisp_is_stepped(engine, avdisp_wish_control(engine, wish));
}

/* Starts the first wish that is due, among those written before @before. */
static bool start_first(struct avdisp_engine *engine, bool with_ramps, u32 before)
{
	struct avdisp_wish *wish, *next;

	if (!avdisp_is_ready(engine))
		return false;

	list_for_each_entry_safe(wish, next, &engine->wishes, node) {
		const struct avdisp_control *control = avdisp_wish_control(engine, wish);

		if (!is_older(wish->serial, before))
			continue;
		/* What follows a mode may depend on it. Other pauses hold nobody up. */
		if (wish->due > engine->now && control->flags & AVDISP_MODE)
			return false;
		if (wish->due > engine->now || avdisp_wish_give_up(engine, control))
			continue;
		if ((with_ramps || !runs_in_background(engine, wish)) &&
		    !wish_must_wait(engine, wish) && avdisp_wish_start(engine, control))
			return true;
	}
	return false;
}

/* A user's command overtakes ramps, and takes the settings written before it along. */
bool avdisp_wish_next_urgent(struct avdisp_engine *engine)
{
	const struct avdisp_wish *wish;

	if (avdisp_request_first(engine, AVDISP_REQUEST_COMMAND))
		return start_first(engine, false, engine->next_serial);

	list_for_each_entry(wish, &engine->wishes, node)
		if (wish->live && !runs_in_background(engine, wish))
			return start_first(engine, false, engine->next_serial);
	return false;
}

bool avdisp_wish_next_before_command(struct avdisp_engine *engine)
{
	const struct avdisp_request *command = avdisp_request_first(engine, AVDISP_REQUEST_COMMAND);

	return command && start_first(engine, false, command->serial);
}

bool avdisp_wish_next_in_order(struct avdisp_engine *engine)
{
	return start_first(engine, true, engine->next_serial);
}

/* An input that is written again and again stays in front, so older wishes pass it here. */
bool avdisp_wish_next_overdue(struct avdisp_engine *engine)
{
	const struct avdisp_wish *input = avdisp_wish_of(engine, avdisp_input_control(engine));

	return (input->stage && input->live && start_first(engine, true, input->serial)) ||
	       avdisp_wish_next_in_order(engine);
}
