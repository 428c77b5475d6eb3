// SPDX-License-Identifier: GPL-2.0-only
/* The displays, and when each next needs attention. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "program.h"

/*
 * An unanswered frame is timed from when the line was last seen empty, so a lone
 * display polls its lines, and does so quickly while a write-only one is in use.
 */
#define POLL_PERIOD		(100 * SIM_MS)
#define FAST_POLL_PERIOD	(4 * SIM_MS)
#define FAST_POLL_FOR		(300 * SIM_MS)

struct fleet fleet;

static void announce(void *context, const char *name, const char *value)
{
	double seconds = (double)(loop_now() - fleet.started_at) / SIM_SECOND;
	const struct unit *unit = context;
	struct sim_text line = { 0 };

	sim_print(&line, "%.3f ", seconds);
	if (fleet.count > 1)
		sim_print(&line, "@%d ", unit->index);
	sim_print(&line, "%s=%s\n", name, value);
	if (fleet.print_changes)
		fputs(sim_string(&line), stdout);
	console_announce(sim_string(&line));
	sim_text_free(&line);
}

static void add_unit(struct sim_display *display)
{
	struct unit *unit = &fleet.units[fleet.count];

	*unit = (struct unit){ .index = fleet.count++, .display = display, .deadline = SIM_NEVER };
	sim_set_hooks(display, &(struct sim_hooks){ .change = announce, .context = unit });
}

bool fleet_create(const char *model, int count)
{
	fleet.started_at = loop_now();
	/* There is room for any chain, so that units never move. */
	fleet.units = sim_alloc(NULL, FLEET_MAX * sizeof(*fleet.units));
	while (fleet.count < count) {
		struct sim_display *display = sim_create(model, loop_now());

		if (!display)
			return false;
		sim_do(display, 0, "set jitter=17ms log_size=65536");
		add_unit(display);
	}
	return true;
}

static bool chain_id(int id, struct sim_text *error)
{
	struct sim_display *first = fleet.units[0].display, *display;
	const struct sim_family *family = sim_family(first);

	if (!family->audience)
		return sim_fail(error, "a %s cannot be chained", first->state.model->name);
	if (!sim_has_id(family, id))
		return sim_fail(error, "a %s has the IDs %d to %d", first->state.model->name,
				family->min_id, family->max_id);
	if (!fleet.chained) {
		fleet.chained = true;
		return sim_do(first, 0, "set id=%d", id) && sim_do(first, 0, "save");
	}
	display = sim_chain_add(first, id, loop_now());
	if (display)
		add_unit(display);
	return display || sim_fail(error, "the chain has ID %d twice", id);
}

/* Makes the one display the first of a chain, with @ids such as "1-4,7". */
bool fleet_chain(const char *ids, struct sim_text *error)
{
	char copy[SIM_LINE_MAX], *rest = copy;

	snprintf(copy, sizeof(copy), "%s", ids);
	while (rest) {
		char *to = strsep(&rest, ","), *from = strsep(&to, "-");
		int id, last;

		if (!sim_parse_int(from, 0, UINT16_MAX, &id) ||
		    !sim_parse_int(to ?: from, id, UINT16_MAX, &last))
			return sim_fail(error, "--chain takes IDs such as 1-16 or 1,2,5-8");
		for (; id <= last; id++)
			if (!chain_id(id, error))
				return false;
	}
	return true;
}

static void free_endpoints(struct unit *unit)
{
	while (unit->endpoints) {
		struct endpoint *endpoint = unit->endpoints;

		unit->endpoints = endpoint->next;
		endpoint_free(endpoint);
	}
}

void fleet_destroy(void)
{
	for (int i = 0; i < (fleet.chained ? 1 : fleet.count); i++) {
		free_endpoints(&fleet.units[i]);
		sim_destroy(fleet.units[i].display);
	}
	free(fleet.units);
	fleet = (struct fleet){ 0 };
}

static void add_counters(struct sim_counters *total, const struct sim_counters *more)
{
	uint64_t sums[sizeof(*total) / sizeof(uint64_t)], terms[ARRAY_SIZE(sums)];
	uint64_t min_gap = sim_earlier(total->min_gap, more->min_gap);

	memcpy(sums, total, sizeof(sums));
	memcpy(terms, more, sizeof(terms));
	for (size_t i = 0; i < ARRAY_SIZE(sums); i++)
		sums[i] += terms[i];
	memcpy(total, sums, sizeof(sums));
	total->min_gap = min_gap;
}

/* Ends the connections, so that last frames count too, and prints the totals. */
void fleet_finish(void)
{
	struct sim_display *first = fleet.units[0].display;
	const char *answer;

	for (int i = 0; i < fleet.count; i++) {
		free_endpoints(&fleet.units[i]);
		if (i)
			add_counters(&first->counters, sim_counters(fleet.units[i].display));
	}
	answer = sim_command(first, loop_now(), "counters");
	fwrite(answer, 1, strlen(answer) - strlen("ok\n"), stdout);
}

static uint64_t next_poll(const struct unit *unit, uint64_t now)
{
	if (fleet.count > 1 && !fleet.chained)
		return SIM_NEVER;
	if (sim_family(unit->display)->write_only && now - unit->heard_at < FAST_POLL_FOR)
		return now + FAST_POLL_PERIOD;
	for (struct endpoint *endpoint = unit->endpoints; endpoint; endpoint = endpoint->next)
		if (endpoint->kind < KIND_PJLINK)
			return now + POLL_PERIOD;
	return SIM_NEVER;
}

/* Call after anything that may change a display: sends its output, and sets its deadline. */
void unit_update(struct unit *unit)
{
	bool notified = false;

	if (fleet.chained)
		unit = &fleet.units[0];
	sim_advance(unit->display, loop_now());
	for (struct endpoint *endpoint = unit->endpoints; endpoint; endpoint = endpoint->next) {
		endpoint_update(endpoint);
		if (endpoint->kind == KIND_PJLINK && !notified) {
			datagram_notify(endpoint);
			notified = true;
		}
	}
	unit->deadline = sim_earlier(sim_deadline(unit->display), next_poll(unit, loop_now()));
}

/* Reads before a timeout is served, since input may have come while the simulator was held up. */
static void read_all(struct unit *unit)
{
	for (struct endpoint *endpoint = unit->endpoints; endpoint; endpoint = endpoint->next)
		for (struct connection *each = endpoint->connections; each; each = each->next)
			connection_read(each);
}

/* Serves the displays whose time has come. */
void fleet_run(void)
{
	uint64_t now = loop_now();

	for (int i = 0; i < fleet.count; i++) {
		if (fleet.units[i].deadline <= now) {
			read_all(&fleet.units[i]);
			unit_update(&fleet.units[i]);
		}
	}
}

uint64_t fleet_deadline(void)
{
	uint64_t next = SIM_NEVER;

	for (int i = 0; i < fleet.count; i++)
		next = sim_earlier(next, fleet.units[i].deadline);
	return next;
}
