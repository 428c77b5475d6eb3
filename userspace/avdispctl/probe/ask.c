// SPDX-License-Identifier: GPL-2.0-only
/*
 * Most queries get no reply, so the next one goes as soon as a prompt reply would
 * have come. A slow reply is not lost by that: it names its family and its ID, and
 * is matched with all recent queries. A Maxell's names neither, so it counts only
 * until the next query.
 *
 * A display takes the other families' frames for noise, and its parser may be left
 * inside what it thinks is a frame. No protocol has a way to reset a parser, so a
 * change of family waits for a silence in which it can time out.
 */
#include "probe.h"

#define QUERY_PAUSE	(350 * AVDISP_MSEC)
/* Longer than NEC's gap, and than the 500 ms after which Philips has a sender try again */
#define FAMILY_PAUSE	(650 * AVDISP_MSEC)
/* A line that is never quiet delays each query by no more than this. */
#define NOISE_LIMIT	AVDISP_SEC

static struct query *last_query(struct search *search)
{
	return search->sent ? &search->recent[(search->sent - 1) % RECENT_QUERIES] : NULL;
}

static unsigned int oldest(const struct search *search)
{
	return search->sent - min_t(unsigned int, search->sent, RECENT_QUERIES);
}

/* Returns false at @until. */
static bool take_replies(struct search *search, u64 until)
{
	if (!wire_receive(&search->wire, until))
		return false;
	for (unsigned int i = oldest(search); i < search->sent; i++) {
		struct query *query = &search->recent[i % RECENT_QUERIES];

		if (query_has_distinct_reply(query) || query == last_query(search))
			query_match(query, &search->wire);
	}
	return true;
}

void await_reply(struct search *search, const struct query *awaited, u64 until)
{
	while (!(awaited && awaited->is_answered) && take_replies(search, until))
		;
}

void await_any_reply(struct search *search, u64 until)
{
	while (!first_answered(search) && take_replies(search, until))
		;
}

const struct query *first_answered(const struct search *search)
{
	for (unsigned int i = oldest(search); i < search->sent; i++)
		if (search->recent[i % RECENT_QUERIES].is_answered)
			return &search->recent[i % RECENT_QUERIES];
	return NULL;
}

void forget_queries(struct search *search)
{
	search->sent = 0;
}

static u64 pause_before(struct search *search, const struct avdisp_family *family)
{
	const struct query *last = last_query(search);

	/* A display that ignored a frame for coming too soon would be missing from its chain. */
	if (search->finding.model)
		return max(family->gap, family->gap_max);
	return last && last->model->family == family ? max(family->gap, QUERY_PAUSE) : FAMILY_PAUSE;
}

static void show_progress(const struct search *search, const struct query *query)
{
	const struct wire *wire = &search->wire;
	char id[sizeof(" ID 65535")] = "";

	if (avdisp_family_has_ids(query->unit.family))
		scnprintf(id, sizeof(id), " ID %u", query->unit.id);
	if (query->unit.on_network)
		output_progress(search->probe->output, "trying %s%s on port %u", query->unit.family->name,
				id, wire->settings.address.port);
	else
		output_progress(search->probe->output, "trying %s%s at %u baud", query->unit.family->name,
				id, wire->settings.baud);
}

struct query *ask(struct search *search, struct query query)
{
	u64 pause = pause_before(search, query.model->family);
	u64 latest = clock_now() + pause + NOISE_LIMIT;
	struct wire *wire = &search->wire;

	while (take_replies(search, min(wire->active_at + pause, latest)))
		;

	query.from = wire->received;
	if (wire_send(wire, query.frame, query.length)) {
		show_progress(search, &query);
		if (avdisp_family_has_ids(query.unit.family))
			search->asked.has[query.unit.id] = true;
	}
	query.sent_at = clock_now();
	search->sent++;
	*last_query(search) = query;
	return last_query(search);
}
