// SPDX-License-Identifier: GPL-2.0-only
/* The control commands that need the program; all others go to the library. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "program.h"

#define DEFAULT_WAIT	(60 * SIM_SECOND)

enum { LISTEN, ADDRESS, UNPLUG, PLUG, DROP };
#define ENDPOINT_VERBS	"listen address unplug plug drop"

static bool find_id(const char *word, int *index)
{
	int id;

	if (!word || !sim_parse_int(word, 0, UINT16_MAX, &id))
		return false;
	for (*index = 0; *index < fleet.count; ++*index)
		if (fleet.units[*index].display->state.settings.id == id)
			return true;
	return false;
}

/* Takes "@N", "@idN" or "@all" off the line; NULL if that is no display. */
static const char *choose_units(const char *line, const char *word, struct condition *chosen)
{
	chosen->first = 0;
	chosen->last = 0;
	if (*word != '@')
		return line;
	if (!strcmp(word, "@all"))
		chosen->last = fleet.count - 1;
	else if (sim_parse_int(word + 1, 0, fleet.count - 1, &chosen->first) ||
		 find_id(sim_after(word, "@id"), &chosen->first))
		chosen->last = chosen->first;
	else
		return NULL;
	line += strspn(line, " \t");
	return line + strcspn(line, " \t");
}

static bool ask_library(struct unit *unit, const char *line, const char *verb,
			struct sim_text *out)
{
	bool ok = sim_do(unit->display, loop_now(), "%s", line);
	const char *answer = sim_answer(unit->display);

	sim_append(out, answer, strlen(answer) - (ok ? strlen("ok\n") : 0));
	if (ok && !strcmp(verb, "reset"))
		for (struct endpoint *each = unit->endpoints; each; each = each->next)
			each->unplugged = false;
	return ok;
}

static bool handle_endpoints(struct unit *unit, int verb, char **words, int port_offset,
			     struct sim_text *out)
{
	int kind = *words ? sim_list_index(KINDS, *words) : KIND_ANY;

	if (kind < 0)
		return sim_fail(out, "the kinds are: " KINDS);
	if (verb == LISTEN) {
		if (!*words || !words[1] || words[2])
			return sim_fail(out, "listen takes a kind and an address");
		return endpoint_add(unit, kind, words[1], port_offset, out);
	}
	if (*words && words[1])
		return sim_fail(out, "%s is one word too many", words[1]);

	for (struct endpoint *endpoint = unit->endpoints; endpoint; endpoint = endpoint->next) {
		if (kind != KIND_ANY && kind != (int)endpoint->kind)
			continue;
		if (verb == ADDRESS)
			endpoint_describe(endpoint, out);
		else if (verb != DROP)
			endpoint->unplugged = verb == UNPLUG;
		else if (endpoint->kind > KIND_TTY)
			endpoint_drop(endpoint, false);
	}
	return true;
}

static bool parse_wait(char **words, struct condition *condition, struct sim_text *out)
{
	char *value = *words, *name = strsep(&value, "=");
	size_t len = value ? strlen(name) : 0;
	uint64_t limit = DEFAULT_WAIT;
	int number;

	if (!len || (words[1] && (words[2] || !sim_parse_time(words[1], &limit))))
		return sim_fail(out, "wait takes NAME=VALUE or NAME>=NUMBER, and a time like 5s");
	condition->at_least = name[len - 1] == '>';
	if (condition->at_least && !sim_parse_int(value, INT32_MIN, INT32_MAX, &number))
		return sim_fail(out, "%s is not a number", value);
	snprintf(condition->name, sizeof(condition->name), "%.*s", (int)len - condition->at_least,
		 name);
	snprintf(condition->value, sizeof(condition->value), "%s", value);
	condition->deadline = loop_now() + limit;
	return true;
}

static bool holds(const struct condition *condition, const char *answer)
{
	struct sim_text wanted = { 0 };
	bool equal;

	if (condition->at_least)
		return strtoll(answer, NULL, 10) >= strtoll(condition->value, NULL, 10);
	sim_print_escaped(&wanted, condition->value, strlen(condition->value));
	sim_print(&wanted, "\n");
	equal = sim_after(answer, sim_string(&wanted));
	sim_text_free(&wanted);
	return equal;
}

/* Returns whether the wait is over, and if so appends its answer. */
bool verb_wait_ended(const struct condition *condition, struct sim_text *out)
{
	for (int i = condition->first; i <= condition->last; i++) {
		struct sim_display *display = fleet.units[i].display;
		/* Time 0 does not advance the display, whose output would then go unsent. */
		bool known = sim_do(display, 0, "get %s", condition->name);
		const char *answer = sim_answer(display);

		if (known && holds(condition, answer))
			continue;
		if (!known)
			sim_print(out, "%s", answer);
		else if (loop_now() >= condition->deadline)
			sim_fail(out, "%s is still %.*s", condition->name,
				 (int)strcspn(answer, "\n"), answer);
		else
			return false;
		return true;
	}
	sim_print(out, "ok\n");
	return true;
}

static bool run_on_units(const char *line, char **words, const struct condition *chosen,
			 struct sim_text *out)
{
	int verb = sim_list_index(ENDPOINT_VERBS, *words);
	bool ok = true;

	if (verb >= 0 && fleet.chained) {
		ok = handle_endpoints(&fleet.units[0], verb, words + 1, 0, out);
		unit_update(&fleet.units[0]);
		return ok;
	}
	for (int i = chosen->first; ok && i <= chosen->last; i++) {
		struct unit *unit = &fleet.units[i];

		if (verb < 0)
			ok = ask_library(unit, line, *words, out);
		else
			ok = handle_endpoints(unit, verb, words + 1, i - chosen->first, out);
		unit_update(unit);
	}
	return ok;
}

enum verb_result verb_run(const char *line, struct condition *condition, struct sim_text *out)
{
	struct sim_words split;
	const char *problem = sim_split(line, &split);
	char **words = split.word;

	if (problem) {
		sim_fail(out, "%s", problem);
		return VERB_ANSWERED;
	}
	if (!*words)
		return VERB_ANSWERED;
	line = choose_units(line, *words, condition);
	words += **words == '@';

	if (!line) {
		sim_fail(out, "the displays are @0 to @%d, %sor @all", fleet.count - 1,
			 fleet.chained ? "@idN for the one with ID N, " : "");
	} else if (!*words) {
		sim_fail(out, "a command must follow %s", split.word[0]);
	} else if (!strcmp(*words, "wait")) {
		return parse_wait(words + 1, condition, out) ? VERB_WAITS : VERB_ANSWERED;
	} else if (!strcmp(*words, "watch")) {
		return VERB_WATCHES;
	} else if (!strcmp(*words, "quit")) {
		fleet.quitting = true;
		sim_print(out, "ok\n");
	} else if (run_on_units(line, words, condition, out)) {
		sim_print(out, "ok\n");
	}
	return VERB_ANSWERED;
}
