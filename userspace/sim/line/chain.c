// SPDX-License-Identifier: GPL-2.0-only
/*
 * Several displays on one line, and which of them a frame is for. The line runs
 * through a display that has no mains. The first display has the ports, so its
 * settings decide all that belongs to the line: speed, adapter and connections.
 */
#include "port.h"

struct sim_display *sim_chain_find(const struct sim_display *display, int id)
{
	sim_for_each_on_line(each, display)
		if (each->state.settings.id == id)
			return each;
	return NULL;
}

struct sim_display *sim_chain_add(struct sim_display *first, int id, uint64_t now)
{
	struct sim_display *display, **link = &first->next;

	if (!sim_has_id(sim_family(first), id) || sim_chain_find(first, id))
		return NULL;
	sim_advance(first, now);
	display = sim_create(first->state.model->name, first->now);
	if (!display)
		return NULL;

	display->first = first->first;
	display->state = first->state;
	display->state.settings.id = id;
	/* Or else faults that come by chance would strike all displays alike. */
	display->state.random += id;
	display->saved = display->state;
	while (*link)
		link = &(*link)->next;
	*link = display;
	return display;
}

static bool has_readable_id(const struct sim_request *request)
{
	return !request->malformed && !request->garbled && !request->unframed;
}

/* What has no ID that can be read is left to the first display. */
enum sim_audience sim_audience(const struct sim_display *display,
			       const struct sim_request *request)
{
	if (!sim_family(display)->audience || !has_readable_id(request))
		return display == display->first ? SIM_FOR_IT : SIM_FOR_ANOTHER;
	if (sim_family(display) != sim_family(display->first))
		return SIM_FOR_ANOTHER;
	return sim_family(display)->audience(display, request);
}

/* Whether the protocol has @display reply to @request, whatever state it is in. */
bool sim_would_answer(const struct sim_display *display, const struct sim_request *request)
{
	const struct sim_signage_settings *settings = &display->state.settings.signage;
	enum sim_audience audience;

	if (!sim_family(display)->audience || request->unframed)
		return true;
	if (!has_readable_id(request) || (request->damaged && !settings->bad_checksum))
		return false;
	audience = sim_audience(display, request);
	return audience == SIM_FOR_IT || (audience == SIM_FOR_ALL && settings->broadcast_replies);
}
