// SPDX-License-Identifier: GPL-2.0-only
/*
 * The search for the first display, likeliest settings first:
 *
 * 1. each family at its factory speed and ID
 * 2. the same again, for a parser that was busy with noise, and then a wait for slow replies
 * 3. each family at the other speeds
 * 4. the other IDs, at the factory speed
 */
#include <string.h>

#include "probe.h"

/* How long the last query before a change of speed is listened for */
#define LAST_REPLY_TIME	(500 * AVDISP_MSEC)
/* A family gets this many IDs at a time, so that LG's thousand do not hold up the rest. */
#define IDS_PER_TURN	8
#define REPLY_MARGIN	(500 * AVDISP_MSEC)
#define CONFIRM_TRIES	2

static const u32 speeds[SPEEDS_MAX] = { 9600, 19200, 38400, 115200, 57600, 4800, 2400, 1200 };

enum round { ROUND_FACTORY, ROUND_PATIENT, ROUND_OTHER_SPEEDS, ROUND_OTHER_IDS };

const struct avdisp_model *probe_model_of(const struct probe *probe, const struct avdisp_family *family)
{
	const struct avdisp_model *model = probe->given.model;

	if (model && model->family == family)
		return model;
	for (int i = 0; i < AVDISP_MODEL_COUNT; i++)
		if (avdisp_models[i]->family == family)
			return avdisp_models[i];
	return NULL;
}

/* The ID at @index among those to try for @family, or -ENOENT. A family without IDs has one. */
static int id_at(const struct probe *probe, const struct avdisp_family *family, unsigned int index)
{
	if (!avdisp_family_has_ids(family))
		return index ? -ENOENT : 0;
	for (int id = family->ids.min; id <= family->ids.max; id++)
		if ((probe->has_ids ? probe->ids.has[id] : id <= 1 + CHAIN_HOLE_MAX) && !index--)
			return id;
	return -ENOENT;
}

bool probe_wants(const struct probe *probe, const struct avdisp_model *model)
{
	const struct link_settings *given = &probe->given;
	const struct avdisp_family *family = model->family;

	if (model != (given->model ?: probe_model_of(probe, family)) ||
	    avdisp_model_is_write_only(model) || id_at(probe, family, 0) < 0)
		return false;
	if (given->has_id && !avdisp_family_has_ids(family))
		return false;
	return !given->frame_format || avdisp_frame_format_find(family, given->frame_format) >= 0;
}

struct search *search_create(const struct probe *probe, const struct address *address,
			     const struct avdisp_model *only)
{
	struct search *search = or_die(calloc(1, sizeof(*search)));

	search->probe = probe;
	search->wire.settings = probe->given;
	search->wire.settings.address = *address;
	search->wire.trace = probe->verbose ? probe->output : NULL;
	search->wire.deadline = probe->deadline;
	search->wire.fd = -1;
	for (int i = 0; i < AVDISP_MODEL_COUNT; i++) {
		const struct avdisp_model *model = avdisp_models[i];

		if (only ? model == only : probe_wants(probe, model) && avdisp_model_has_frames(model))
			search->models[search->model_count++] = model;
	}
	return search;
}

void search_destroy(struct search *search)
{
	wire_close(&search->wire);
	free(search->finding.displays);
	free(search);
}

static bool is_format_wanted(const struct probe *probe, const struct avdisp_model *model,
			     struct avdisp_unit unit)
{
	struct query query = query_make(model, unit, control_power(model)), usual;

	if (probe->given.frame_format)
		return !strcmp(unit.family->frame_formats[unit.frame_format], probe->given.frame_format);
	if (!unit.frame_format)
		return true;

	/* Some formats differ from the default only in a set. */
	unit.frame_format = 0;
	usual = query_make(model, unit, control_power(model));
	return query.length != usual.length || memcmp(query.frame, usual.frame, query.length) != 0;
}

/* Moves @unit on to a frame format that is wanted. Returns false if there is none left. */
static bool find_format(const struct probe *probe, const struct avdisp_model *model,
			struct avdisp_unit *unit)
{
	const char *const *names = unit->family->frame_formats;

	if (!names)
		return !unit->frame_format;
	while (names[unit->frame_format] && !is_format_wanted(probe, model, *unit))
		unit->frame_format++;
	return names[unit->frame_format];
}

static struct query *ask_for_power(struct search *search, const struct avdisp_model *model,
				   struct avdisp_unit unit)
{
	return ask(search, query_make(model, unit, control_power(model)));
}

static bool is_over(const struct search *search)
{
	return search->finding.model || !wire_is_usable(&search->wire);
}

/*
 * Asks again what has been answered, and returns the query that proves the display,
 * or NULL. A late reply does not show which frame format it is to, so the formats
 * are tried one at a time, the default first.
 */
static const struct query *confirm(struct search *search, const struct query *answered)
{
	u64 limit = probe_reply_limit(search->probe, answered->model);
	u64 patience = answered->reply_time + REPLY_MARGIN;
	struct avdisp_unit unit = answered->unit;

	for (int i = 0; i < CONFIRM_TRIES; i++, patience = max(patience, limit)) {
		unit.frame_format = 0;
		for (; find_format(search->probe, answered->model, &unit); unit.frame_format++) {
			const struct query *query = ask_for_power(search, answered->model, unit);

			await_reply(search, query, query->sent_at + patience);
			if (query->is_answered && (query_has_distinct_reply(query) ||
						   query->reply.status == answered->reply.status))
				return query;
		}
	}
	return query_has_distinct_reply(answered) ? answered : NULL;
}

/* A slow display may owe replies to the queries after @answered, and send them one by one. */
static void await_owed_replies(struct search *search, const struct query *answered)
{
	struct wire *wire = &search->wire;

	for (unsigned int i = 0; i < min_t(unsigned int, search->sent, RECENT_QUERIES); i++) {
		const struct query *query = &search->recent[i];

		if (query->model == answered->model && query->unit.id == answered->unit.id &&
		    query->sent_at > answered->sent_at)
			await_reply(search, NULL, wire->active_at + answered->reply_time + REPLY_MARGIN);
	}
}

/* Listens until @until at most, and follows up a reply. */
static void listen_until(struct search *search, u64 until)
{
	struct query answered, proof;
	const struct query *confirmed;

	await_any_reply(search, until);
	if (search->finding.model || !first_answered(search))
		return;

	answered = *first_answered(search);
	await_owed_replies(search, &answered);
	forget_queries(search);
	confirmed = confirm(search, &answered);
	if (confirmed) {
		proof = *confirmed;
		search_chain(search, &proof);
	}
	forget_queries(search);
}

/* A serial server sets its own speed, so on a network every family is asked at the same one. */
static u32 usual_speed(const struct search *search, const struct avdisp_model *model)
{
	return search->probe->given.baud ?: probe_is_on_tty(search->probe) ? model->family->baud : speeds[0];
}

static void use_speed(struct search *search, u32 baud)
{
	if (baud == search->wire.settings.baud && search->speed_count)
		return;
	listen_until(search, search->wire.active_at + LAST_REPLY_TIME);
	if (is_over(search))
		return;

	forget_queries(search);
	wire_open(&search->wire, baud);
	for (unsigned int i = 0; i < search->speed_count; i++)
		if (search->speeds[i] == baud)
			return;
	search->speeds[search->speed_count++] = baud;
}

/* Asks one display in each frame format. Returns the time at which a reply is overdue. */
static u64 try_unit(struct search *search, const struct avdisp_model *model, int id, enum round round)
{
	struct avdisp_unit unit = avdisp_unit_at(model->family, id);
	u64 overdue_at = 0;

	unit.on_network = !probe_is_on_tty(search->probe);
	for (; !is_over(search) && find_format(search->probe, model, &unit); unit.frame_format++) {
		const struct query *query = ask_for_power(search, model, unit);

		overdue_at = query->sent_at + probe_reply_limit(search->probe, model);
		listen_until(search, round == ROUND_PATIENT && !query_has_distinct_reply(query) ?
			     overdue_at : query->sent_at + AVDISP_PROMPT);
	}
	return overdue_at;
}

static unsigned int factory_id_count(const struct avdisp_model *model)
{
	return avdisp_model_has(model, AVDISP_TWO_FACTORY_IDS) ? 2 : 1;
}

/* Tries the IDs at @count places from @first on. Returns as try_unit(), or 0 if there is none. */
static u64 try_ids(struct search *search, const struct avdisp_model *model, u32 baud,
		   unsigned int first, unsigned int count, enum round round)
{
	u64 overdue_at = 0;

	for (unsigned int i = first; i < first + count && !is_over(search); i++) {
		int id = id_at(search->probe, model->family, i);

		if (id < 0)
			break;
		use_speed(search, baud);
		overdue_at = try_unit(search, model, id, round);
	}
	return overdue_at;
}

/*
 * The model to try at @turn. Philips, the last, leads the models with IDs: its frames have no
 * start byte, so it takes another make's bytes for the length of a frame. NEC must not come
 * right after it, since the ID 1 in a Philips frame is NEC's start byte.
 */
static const struct avdisp_model *model_at(const struct search *search, unsigned int turn)
{
	unsigned int first = 0, last = search->model_count - 1;

	while (first < last && !avdisp_family_has_ids(search->models[first]->family))
		first++;
	if (turn < first || search->models[last] != &avdisp_philips_sicp)
		return search->models[turn];
	return search->models[turn == first ? last : turn - 1];
}

/* Returns as try_ids(). */
static u64 try_factory_ids(struct search *search, u32 baud, enum round round)
{
	u64 overdue_at = 0;

	for (unsigned int i = 0; i < search->model_count; i++) {
		const struct avdisp_model *model = model_at(search, i);

		if ((baud == usual_speed(search, model)) != (round == ROUND_OTHER_SPEEDS))
			overdue_at = max(overdue_at,
					 try_ids(search, model, baud, 0, factory_id_count(model), round));
	}
	return overdue_at;
}

static void try_factory_settings(struct search *search)
{
	u64 overdue_at[SPEEDS_MAX];

	/* There and back, so that the speed of most families is kept for both of its rounds. */
	for (int i = SPEEDS_MAX - 1; i >= 0; i--)
		overdue_at[i] = try_factory_ids(search, speeds[i], ROUND_FACTORY);
	for (int i = 0; i < SPEEDS_MAX; i++)
		if (try_factory_ids(search, speeds[i], ROUND_PATIENT))
			listen_until(search, overdue_at[i]);
}

static void try_other_ids(struct search *search)
{
	bool has_more = true;

	for (unsigned int turn = 0; has_more; turn++) {
		has_more = false;
		for (unsigned int i = 0; i < search->model_count; i++) {
			const struct avdisp_model *model = search->models[i];

			if (try_ids(search, model, usual_speed(search, model),
				    factory_id_count(model) + turn * IDS_PER_TURN, IDS_PER_TURN,
				    ROUND_OTHER_IDS))
				has_more = true;
		}
	}
}

void search_frames(struct search *search)
{
	try_factory_settings(search);
	if (probe_is_on_tty(search->probe) && !search->probe->given.baud)
		for (int i = 0; i < SPEEDS_MAX; i++)
			try_factory_ids(search, speeds[i], ROUND_OTHER_SPEEDS);
	try_other_ids(search);
	listen_until(search, search->wire.active_at + 2 * LAST_REPLY_TIME);
}
