// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the display is sent next.
 *
 * Work is taken in order of urgency. Settings go in the order written, with input
 * in front, and what is written while the display is ready overtakes ramps. So
 * that no stream of writes can starve the rest, each kind of work counts how often
 * it has been passed over, and goes first when that reaches its limit.
 */
#include "internal.h"

/* Two writes, each with its read-back, and a little more */
#define PASS_LIMIT		6
/* More operations than the longest ramp on a listed scale takes, so polling never slows one. */
#define POLLING_PASS_LIMIT	112
/* Once polling is overdue, it gets a turn after this many operations. */
#define POLLING_STRIDE		4
/* While controls are stale, checks of power are this many reply times, or deferred polls, apart. */
#define CHECK_SPACING		4

static bool runs_in_background(const struct avdisp_engine *engine, const struct avdisp_wish *wish)
{
	return !wish->steps_only && avdisp_is_stepped(engine, avdisp_wish_control(engine, wish));
}

/* Starts the first wish that is due, among those written before @before. */
static bool start_first(struct avdisp_engine *engine, bool with_ramps, u32 before)
{
	struct avdisp_wish *wish, *next;

	if (!avdisp_is_ready(engine))
		return false;

	list_for_each_entry_safe(wish, next, &engine->wishes, node) {
		const struct avdisp_control *control = avdisp_wish_control(engine, wish);

		if (!avdisp_is_older(wish->serial, before))
			continue;
		/* What follows a mode may depend on it. Other pauses hold nobody up. */
		if (wish->due > engine->now && control->flags & AVDISP_MODE)
			return false;
		if (wish->due > engine->now || avdisp_wish_give_up(engine, control))
			continue;
		if ((with_ramps || !runs_in_background(engine, wish)) &&
		    !avdisp_wish_must_wait(engine, wish) && avdisp_wish_start(engine, control))
			return true;
	}
	return false;
}

/* A user's command overtakes ramps, and takes the settings written before it along. */
static bool wish_next_urgent(struct avdisp_engine *engine)
{
	const struct avdisp_wish *wish;

	if (avdisp_request_first(engine, AVDISP_REQUEST_COMMAND))
		return start_first(engine, false, engine->next_serial);

	list_for_each_entry(wish, &engine->wishes, node)
		if (wish->is_urgent && !runs_in_background(engine, wish))
			return start_first(engine, false, engine->next_serial);
	return false;
}

static bool wish_next_before_command(struct avdisp_engine *engine)
{
	const struct avdisp_request *command = avdisp_request_first(engine, AVDISP_REQUEST_COMMAND);

	return command && start_first(engine, false, command->serial);
}

static bool wish_next_in_order(struct avdisp_engine *engine)
{
	return start_first(engine, true, engine->next_serial);
}

/* An input that is written again and again stays in front, so older wishes pass it here. */
static bool wish_next_overdue(struct avdisp_engine *engine)
{
	const struct avdisp_wish *input = avdisp_wish_of(engine, avdisp_input_control(engine));

	return (input->stage && input->is_urgent && start_first(engine, true, input->serial)) ||
	       wish_next_in_order(engine);
}

static bool reader_next(struct avdisp_engine *engine)
{
	struct avdisp_request *reader = avdisp_request_first(engine, AVDISP_REQUEST_READ);

	if (!reader || !avdisp_start_reading(engine, reader->control))
		return false;
	engine->job.for_reader = true;
	return true;
}

static bool stale_next(struct avdisp_engine *engine, bool for_writer)
{
	const struct avdisp_control *control = avdisp_cache_stale(engine, for_writer);

	return control && avdisp_start_reading(engine, control);
}

static bool command_next(struct avdisp_engine *engine)
{
	return wish_next_before_command(engine) || avdisp_command_next(engine) ||
	       (avdisp_request_first(engine, AVDISP_REQUEST_SETTLE) && stale_next(engine, true));
}

/* On a slow display a check of power is always due, and would leave no room for the rest. */
static bool check_is_due(const struct avdisp_engine *engine)
{
	const struct avdisp_control *stale = avdisp_cache_stale(engine, false);
	const struct avdisp_control *unfinished = engine->reading.control;
	const struct avdisp_presence *presence = &engine->presence;

	if (engine->now < presence->check_at)
		return false;
	if (!stale || presence->ready_check_due || unfinished == avdisp_power_control(engine))
		return true;
	if (engine->turns.polling_at > presence->asked_at && engine->turns.polls < CHECK_SPACING)
		return false;
	return unfinished != stale &&
	       engine->now >= presence->asked_at + CHECK_SPACING * engine->reply_time;
}

static bool polling_next(struct avdisp_engine *engine)
{
	if (engine->now < engine->turns.polling_at)
		return false;
	if (!(check_is_due(engine) && avdisp_presence_check(engine)) && !stale_next(engine, false))
		return false;
	engine->job.op.priority = AVDISP_PRIORITY_POLLING;
	return true;
}

static bool start(struct avdisp_engine *engine, enum avdisp_work work, bool overdue)
{
	switch (work) {
	case AVDISP_WORK_COMMANDS:
		return command_next(engine);
	case AVDISP_WORK_READERS:
		return reader_next(engine);
	case AVDISP_WORK_WISHES:
		return overdue ? wish_next_overdue(engine) : wish_next_in_order(engine);
	default:
		return polling_next(engine);
	}
}

static bool offer(struct avdisp_engine *engine, enum avdisp_work work)
{
	engine->turns.passed_over[work] = 0;
	return start(engine, work, false);
}

/* An interrupted reading starts over, so a turn lasts until its reading ends. */
static bool overdue_turn_goes_on(const struct avdisp_engine *engine)
{
	return engine->turns.is_overdue_turn && engine->reading.control;
}

static bool overdue_next(struct avdisp_engine *engine)
{
	struct avdisp_turns *turns = &engine->turns;

	if (overdue_turn_goes_on(engine) && start(engine, turns->work, true))
		return true;

	for (enum avdisp_work work = 0; work < AVDISP_WORK_COUNT; work++) {
		bool polling = work == AVDISP_WORK_POLLING;

		if (turns->passed_over[work] < (polling ? POLLING_PASS_LIMIT : PASS_LIMIT))
			continue;

		turns->passed_over[work] = 0;
		if (!start(engine, work, true))
			continue;
		if (polling)
			turns->passed_over[work] = POLLING_PASS_LIMIT - POLLING_STRIDE;
		turns->work = work;
		return true;
	}
	return false;
}

static bool most_urgent_next(struct avdisp_engine *engine)
{
	return avdisp_power_next(engine) || wish_next_urgent(engine) ||
	       offer(engine, AVDISP_WORK_COMMANDS) ||
	       (!engine->readers_yield && offer(engine, AVDISP_WORK_READERS)) ||
	       offer(engine, AVDISP_WORK_WISHES) || offer(engine, AVDISP_WORK_POLLING) ||
	       offer(engine, AVDISP_WORK_READERS);
}

/* Starts the operation whose turn it is, if there is one. */
bool avdisp_turn_next(struct avdisp_engine *engine)
{
	struct avdisp_turns *turns = &engine->turns;
	bool for_power;

	if (engine->now < engine->pause_until)
		return false;
	if (engine->presence.must_check && !avdisp_power_skips_check(engine))
		return engine->now >= engine->presence.check_at && avdisp_presence_check(engine);

	if (avdisp_save_next(engine))
		return true;

	/* Power goes ahead of overdue work, but not twice in a row, nor during a reading. */
	for_power = !turns->was_for_power && !overdue_turn_goes_on(engine) && avdisp_power_next(engine);
	turns->is_overdue_turn = !for_power && overdue_next(engine);
	if (!engine->job.kind && !most_urgent_next(engine))
		return false;

	turns->was_for_power = engine->job.kind == AVDISP_JOB_POWER;
	for (enum avdisp_work work = 0; work < AVDISP_WORK_COUNT; work++)
		if (!turns->is_overdue_turn && turns->passed_over[work] < POLLING_PASS_LIMIT)
			turns->passed_over[work]++;
	return true;
}
