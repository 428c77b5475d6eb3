// SPDX-License-Identifier: GPL-2.0-only
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "display.h"

/* Chances are kept in parts per million. */
#define CERTAIN		1000000
#define PER_CENT	10000.0

#define PJLINK_NAME_LEN	4

/* SplitMix64, which is well mixed even for small neighbouring seeds. */
uint64_t sim_next_random(uint64_t *state)
{
	uint64_t mix = *state += 0x9e3779b97f4a7c15;

	mix = (mix ^ (mix >> 30)) * 0xbf58476d1ce4e5b9;
	mix = (mix ^ (mix >> 27)) * 0x94d049bb133111eb;
	return mix ^ (mix >> 31);
}

uint64_t sim_random(struct sim_display *display, uint64_t limit)
{
	return limit ? sim_next_random(&display->state.random) % limit : 0;
}

static bool aimed_at(const struct sim_injection *entry, const struct sim_frame *frame)
{
	static const char *const classes[] = {
		[SIM_OP_UNDEFINED] = "any", [SIM_OP_GET] = "get", [SIM_OP_SET] = "set",
		[SIM_OP_INCREMENT] = "step", [SIM_OP_DECREMENT] = "step",
		[SIM_OP_EXECUTE] = "action",
	};

	return !frame || !strcmp(entry->target, "any") || !strcmp(entry->target, frame->control) ||
	       !strcmp(entry->target, classes[frame->operation]);
}

static bool is_injected(struct sim_injections *injections, enum sim_fault fault,
			const struct sim_frame *frame)
{
	for (int i = 0; i < injections->count; i++) {
		struct sim_injection *entry = &injections->list[i];

		if (entry->fault != fault || !aimed_at(entry, frame))
			continue;
		if (entry->after) {
			entry->after--;
			continue;
		}
		if (!--entry->count)
			memmove(entry, entry + 1, (--injections->count - i) * sizeof(*entry));
		return true;
	}
	return false;
}

static bool by_chance(struct sim_display *display, enum sim_fault fault)
{
	uint32_t chance = display->state.chance[fault];
	int *storm_left = &display->injections.storm_left[fault];

	if (*storm_left) {
		--*storm_left;
		return true;
	}
	if (!chance || sim_random(display, CERTAIN) >= chance)
		return false;
	if (fault == SIM_FAULT_NAK || fault == SIM_FAULT_BUSY)
		*storm_left = (int)sim_random(display, display->state.settings.storm);
	return true;
}

enum sim_fault_cause sim_fault_due(struct sim_display *display, enum sim_fault fault,
				   const struct sim_frame *frame)
{
	enum sim_fault_cause cause;

	if (is_injected(&display->injections, fault, frame))
		cause = SIM_BY_INJECTION;
	else if (by_chance(display, fault))
		cause = SIM_BY_CHANCE;
	else
		return SIM_NO_FAULT;
	display->counters.injected++;
	return cause;
}

static int find_fault(const char *name, struct sim_text *error)
{
	int fault = sim_list_index(SIM_FAULTS, name);

	if (fault < 0)
		sim_fail(error, "the faults are: %s", SIM_FAULTS);
	return fault;
}

static bool is_target(const struct sim_display *display, const char *name)
{
	return sim_list_index("any get set step action", name) >= 0 ||
	       sim_named(display, name) != SIM_NO_CONTROL ||
	       (strlen(name) == PJLINK_NAME_LEN && *name >= 'A' && *name <= 'Z');
}

bool sim_inject(struct sim_display *display, char **words)
{
	struct sim_injection entry = { .count = 1, .target = "any" };
	struct sim_text *error = &display->answer;
	int fault = find_fault(*words ? *words : "", error);

	if (fault < 0)
		return false;
	entry.fault = fault;

	while (*++words) {
		const char *target = sim_after(*words, "on=");
		const char *after = sim_after(*words, "after=");
		const char *count = sim_after(*words, "count=");

		if (target && is_target(display, target))
			snprintf(entry.target, sizeof(entry.target), "%s", target);
		else if (target)
			return sim_fail(error, "%s is no kind of command and no control", target);
		else if (!(after && sim_parse_int(after, 0, INT_MAX, &entry.after)) &&
			 !(count && sim_parse_int(count, 1, INT_MAX, &entry.count)))
			return sim_fail(error, "%s is not on=WHAT, after=N or count=N", *words);
	}

	if (display->injections.count == SIM_MAX_INJECTIONS)
		return sim_fail(error, "%d faults are waiting already", SIM_MAX_INJECTIONS);
	display->injections.list[display->injections.count++] = entry;
	return true;
}

bool sim_calm(struct sim_display *display, char **words)
{
	memset(&display->injections, 0, sizeof(display->injections));
	memset(display->state.chance, 0, sizeof(display->state.chance));
	return true;
}

bool sim_set_chance(struct sim_display *display, const char *fault, const char *percent)
{
	int first = 0, last = SIM_FAULT_COUNT - 1;
	char *end;
	double chance = strtod(percent, &end) * PER_CENT;

	if (strcmp(fault, "all") != 0) {
		first = find_fault(fault, &display->answer);
		last = first;
	}
	if (first < 0)
		return false;
	if (end == percent || *end || !(chance >= 0 && chance <= CERTAIN))
		return sim_fail(&display->answer, "a chance is a percentage, 0..100");
	for (; first <= last; first++)
		display->state.chance[first] = (uint32_t)chance;
	return true;
}

bool sim_print_chance(struct sim_display *display, const char *fault, struct sim_text *out)
{
	int index = find_fault(fault, out);

	if (index >= 0)
		sim_print(out, "%g", display->state.chance[index] / PER_CENT);
	return index >= 0;
}
