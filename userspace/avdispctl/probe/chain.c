// SPDX-License-Identifier: GPL-2.0-only
/* Once a family has answered, only its frames are sent: to the other IDs, and for the products. */
#include <string.h>

#include "probe.h"

/* Added to twice the time that the first display has needed */
#define REPLY_MARGIN	AVDISP_SEC

static int compare_ids(const void *a, const void *b)
{
	return ((const struct found_display *)a)->id - ((const struct found_display *)b)->id;
}

struct found_display *finding_add(struct finding *finding, int id)
{
	finding->displays = or_die(reallocarray(finding->displays, finding->count + 1,
						sizeof(*finding->displays)));
	finding->displays[finding->count] = (struct found_display){ id, AVDISP_POWER_UNKNOWN };
	return &finding->displays[finding->count++];
}

void found_display_set_power(struct found_display *display, const struct avdisp_model *model,
			     enum avdisp_status status, u32 value)
{
	if (status == AVDISP_DONE)
		display->power = min_t(u32, avdisp_control_decode(control_power(model), value),
				       AVDISP_POWER_UNKNOWN);
}

static void add_sender(struct finding *finding, const struct query *query)
{
	int id = avdisp_family_has_ids(query->unit.family) ? query->unit.id : AVDISP_NO_ID;

	for (unsigned int i = 0; i < finding->count; i++)
		if (finding->displays[i].id == id)
			return;
	found_display_set_power(finding_add(finding, id), query->model, query->reply.status,
				query->reply.value);
	qsort(finding->displays, finding->count, sizeof(*finding->displays), compare_ids);
}

static void add_recent_senders(struct search *search)
{
	for (unsigned int i = 0; i < min_t(unsigned int, search->sent, RECENT_QUERIES); i++)
		if (search->recent[i].is_answered)
			add_sender(&search->finding, &search->recent[i]);
}

static struct query *ask_id(struct search *search, int id, const struct avdisp_control *control)
{
	struct avdisp_unit unit = search->finding.unit;

	if (id != AVDISP_NO_ID)
		unit.id = id;
	return ask(search, query_make(search->finding.model, unit, control));
}

static u64 patience(const struct finding *finding)
{
	return 2 * finding->reply_time + REPLY_MARGIN;
}

static bool is_past_the_end(const struct search *search, int id)
{
	const struct finding *finding = &search->finding;

	return !search->probe->has_ids && id > finding->displays[finding->count - 1].id + CHAIN_HOLE_MAX;
}

/* Asks the IDs from @id on, to the end of the chain as far as it is known. Returns the next ID. */
static int ask_onwards(struct search *search, int id)
{
	const struct probe *probe = search->probe;
	struct finding *finding = &search->finding;
	u64 last_reply_by = 0;

	for (; id <= finding->model->family->ids.max && !is_past_the_end(search, id); id++) {
		const struct query *query;

		if (search->asked.has[id] || (probe->has_ids && !probe->ids.has[id]))
			continue;
		query = ask_id(search, id, control_power(finding->model));
		await_reply(search, query, query->sent_at + AVDISP_PROMPT);
		add_recent_senders(search);
		last_reply_by = query->sent_at + patience(finding);
	}
	await_reply(search, NULL, last_reply_by);
	add_recent_senders(search);
	return id;
}

static void find_other_ids(struct search *search)
{
	const struct avdisp_unit *first = &search->finding.unit;
	int id = first->family->ids.min;

	search->asked = (struct id_set){ };
	search->asked.has[first->id] = true;
	/* A late reply moves the end of the chain. */
	while (id <= first->family->ids.max && !is_past_the_end(search, id))
		id = ask_onwards(search, id);
}

static void ask_for_products(struct search *search)
{
	struct finding *finding = &search->finding;
	const struct avdisp_control *product = avdisp_control_find(finding->model, "product");

	for (unsigned int i = 0; product && i < finding->count; i++) {
		struct found_display *display = &finding->displays[i];
		const struct query *query = ask_id(search, display->id, product);

		await_reply(search, query, query->sent_at + patience(finding));
		if (query->is_answered && query->reply.status == AVDISP_DONE)
			memcpy(display->product, query->reply.text, sizeof(query->reply.text));
	}
}

void search_chain(struct search *search, const struct query *proof)
{
	struct finding *finding = &search->finding;

	*finding = (struct finding){ proof->model, proof->unit, proof->reply_time };
	search->wire.is_identified = true;
	if (proof->reply.status == AVDISP_AUTH_FAILED)
		finding->need = NEED_PASSWORD;
	add_sender(finding, proof);
	if (avdisp_family_has_ids(proof->unit.family))
		find_other_ids(search);
	ask_for_products(search);
	finding->is_cut_short = !wire_is_usable(&search->wire);
}
