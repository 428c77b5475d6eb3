// SPDX-License-Identifier: GPL-2.0-only
/* The control commands that need no I/O. Each appends to display->answer. */
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "sim/line/port.h"

#define COUNTER(member)	{ #member, offsetof(struct sim_counters, member) }

static const struct {
	const char *name;
	size_t offset;
} counters[] = {
	COUNTER(gaps), COUNTER(undefined), COUNTER(frames), COUNTER(gets), COUNTER(sets),
	COUNTER(steps), COUNTER(actions), COUNTER(refusals), COUNTER(warmup_questions),
	COUNTER(connections), COUNTER(turned_away), COUNTER(auth_failures), COUNTER(injected),
	COUNTER(other_ids), COUNTER(too_soon), COUNTER(wakes), COUNTER(line_time), COUNTER(min_gap),
};

static bool unknown_name(struct sim_display *display, const char *name)
{
	return sim_fail(&display->answer, "this display has no control or setting %s", name);
}

/* Finds the level of "range.LEVEL" or "landing.LEVEL". Reports the error if it returns NULL. */
static struct sim_level *find_level(struct sim_display *display, const char *name, int *control)
{
	const char *level = sim_after(name, "range.") ?: sim_after(name, "landing.");

	if (!level) {
		unknown_name(display, name);
		return NULL;
	}
	*control = sim_named(display, level);
	if (*control != SIM_NO_CONTROL && sim_control(display, *control)->kind == SIM_LEVEL)
		return sim_level(display, *control);
	sim_fail(&display->answer, "this display has no level %s", level);
	return NULL;
}

/* Finds the control of "reports.CONTROL". Reports the error if it returns NULL. */
static struct sim_shadow *find_shadow(struct sim_display *display, const char *name)
{
	int control = sim_named(display, name);

	if (control == SIM_NO_CONTROL)
		sim_fail(&display->answer, "this display has no control %s", name);
	else if (!sim_family(display)->audience)
		sim_fail(&display->answer, "only signage displays have reports.%s", name);
	else
		return &display->state.shadow[control];
	return NULL;
}

static bool print_override(struct sim_display *display, const char *name)
{
	const struct sim_shadow *shadow = find_shadow(display, name);

	if (shadow)
		sim_print(&display->answer, shadow->overridden ? "0x%02x" : "none", shadow->override);
	return shadow;
}

static bool set_override(struct sim_display *display, const char *name, const char *word)
{
	struct sim_shadow *shadow = find_shadow(display, name);

	if (!shadow)
		return false;
	shadow->overridden = strcmp(word, "none") != 0;
	return !shadow->overridden || sim_parse_int(word, 0, INT32_MAX, &shadow->override) ||
	       sim_fail(&display->answer, "reports.%s takes a number, or none", name);
}

static bool print_named(struct sim_display *display, const char *name)
{
	const struct sim_setting *setting = sim_find_setting(name);
	const char *fault = sim_after(name, "chance.");
	struct sim_text *out = &display->answer;
	int control = sim_named(display, name);
	const struct sim_level *level;

	if (control != SIM_NO_CONTROL) {
		sim_print_value(display, control, out);
		return true;
	}
	if (setting) {
		sim_print_setting(&display->state.settings, setting, out);
		return true;
	}
	for (size_t i = 0; i < ARRAY_SIZE(counters); i++) {
		const uint64_t *count = (void *)((char *)&display->counters + counters[i].offset);

		if (!strcmp(counters[i].name, name)) {
			sim_print(out, *count == SIM_NEVER ? "-" : "%" PRIu64, *count);
			return true;
		}
	}
	if (fault)
		return sim_print_chance(display, fault, out);
	if (sim_after(name, "reports."))
		return print_override(display, sim_after(name, "reports."));

	level = find_level(display, name, &control);
	if (level && sim_after(name, "range."))
		sim_print(out, "%d..%d", level->min, level->max);
	else if (level)
		sim_print(out, "%d", level->landing);
	return level;
}

static bool get(struct sim_display *display, char **words)
{
	if (!*words)
		return sim_fail(&display->answer, "a name must follow");
	for (; *words; words++) {
		if (!print_named(display, *words))
			return false;
		sim_print(&display->answer, "\n");
	}
	return true;
}

static bool set_control(struct sim_display *display, int control, const char *word)
{
	int value;

	if (!sim_parse_value(display, control, word, &value))
		return false;
	if (sim_control(display, control)->kind != SIM_POWER) {
		sim_level(display, control)->value = value;
		return true;
	}
	if (!display->state.settings.mains && value != SIM_OFF)
		return sim_fail(&display->answer, "the display has no mains");
	display->state.history = (struct sim_history){ 0 };
	sim_enter(display, value);
	return true;
}

static bool set_setting(struct sim_display *display, const char *name, const char *word)
{
	const struct sim_setting *setting = sim_find_setting(name);
	struct sim_state *state = &display->state;
	int model = state->settings.model, id = state->settings.id;
	bool had_mains = state->settings.mains;

	if (!setting)
		return unknown_name(display, name);
	if (!sim_parse_setting(&state->settings, setting, word, &display->answer))
		return false;

	if (state->settings.model != model) {
		sim_enter(display, SIM_OFF);
		sim_start_controls(display);
		sim_apply_ranges(display);
		sim_change_defaults(&state->settings, model);
		if (sim_is_chained(display))
			state->settings.id = id;
	} else if (!strcmp(name, "ranges")) {
		sim_apply_ranges(display);
	} else if (!strcmp(name, "scale")) {
		state->settings.ranges = SIM_RANGES_SCALE;
		sim_apply_ranges(display);
	} else if (!strcmp(name, "seed")) {
		state->random = state->settings.seed;
	} else if (!strcmp(name, "mains")) {
		state->mains_back_at = SIM_NEVER;
		if (had_mains && !state->settings.mains)
			sim_lose_mains(display, SIM_NEVER);
	}
	return true;
}

static bool assign(struct sim_display *display, char *value)
{
	const char *name = strsep(&value, "=");
	const char *member = strchr(name, '.');
	int control = sim_named(display, name);
	struct sim_level *level;
	struct sim_range range;

	if (!value)
		return sim_fail(&display->answer, "%s is not NAME=VALUE", name);
	if (control != SIM_NO_CONTROL && sim_control(display, control)->kind != SIM_TEXT)
		return set_control(display, control, value);
	if (!member)
		return set_setting(display, name, value);
	if (sim_after(name, "chance."))
		return sim_set_chance(display, member + 1, value);
	if (sim_after(name, "reports."))
		return set_override(display, member + 1, value);

	level = find_level(display, name, &control);
	if (!level)
		return false;
	if (sim_after(name, "landing."))
		return sim_parse_value(display, control, value, &level->landing);
	if (!sim_parse_range(value, &range, &display->answer))
		return false;
	sim_set_range(display, control, &range);
	return true;
}

static bool check_id(struct sim_display *display)
{
	const struct sim_family *family = sim_family(display);

	if (!family->audience)
		return !sim_is_chained(display) ||
		       sim_fail(&display->answer, "a %s cannot be chained", display->state.model->name);
	return sim_has_id(family, display->state.settings.id) ||
	       sim_fail(&display->answer, "id takes %d..%d", family->min_id, family->max_id);
}

static bool assign_all(struct sim_display *display, char **words, const struct sim_state *undo)
{
	while (*words && assign(display, *words))
		words++;
	if (!*words && check_id(display) && sim_check_subset(display))
		return true;
	display->state = *undo;
	return false;
}

static bool set(struct sim_display *display, char **words)
{
	struct sim_state before = display->state;

	if (!assign_all(display, words, &before))
		return false;
	if (display->state.settings.mains && !before.settings.mains)
		sim_regain_mains(display);
	return true;
}

static bool clear(struct sim_display *display, char **words)
{
	display->counters = (struct sim_counters){
		.gaps = display->counters.gaps,
		.undefined = display->counters.undefined,
		.min_gap = SIM_NEVER,
	};
	sim_clear_log(&display->log);
	return true;
}

static bool reset(struct sim_display *display, char **words)
{
	struct sim_state before = display->state;

	sim_restore(display);
	if (!assign_all(display, words, &before))
		return false;
	memset(&display->injections, 0, sizeof(display->injections));
	return clear(display, NULL);
}

static bool save(struct sim_display *display, char **words)
{
	display->saved = display->state;
	return true;
}

static bool press_action(struct sim_display *display, int control, const char *slot)
{
	const struct sim_control *action = sim_control(display, control);
	const struct sim_row *row = sim_row_by_label(action, slot);

	if (!row && !strcmp(slot, "1"))
		row = sim_row_by_label(action, "-");
	if (!row)
		return sim_fail(&display->answer, "%s has no slot %s", action->name, slot);
	sim_act(display, row);
	return true;
}

static bool press(struct sim_display *display, char *word)
{
	const char *name = strsep(&word, "=");
	struct sim_text *error = &display->answer;
	int control = sim_named(display, name);
	enum sim_kind kind;
	int value;

	if (!word || control == SIM_NO_CONTROL)
		return sim_fail(error, "%s is not CONTROL=VALUE", name);
	if (!display->state.settings.mains)
		return sim_fail(error, "the display has no mains");

	kind = sim_control(display, control)->kind;
	if (kind == SIM_POWER) {
		value = sim_list_index("off on", word);
		if (value < 0)
			return sim_fail(error, "the power button takes on or off");
		return sim_switch(display, value) != SIM_REFUSED ||
		       sim_fail(error, "the display is %s", sim_choice(display, name));
	}
	if (display->state.power != SIM_ON)
		return sim_fail(error, "the display is %s", sim_choice(display, "power_state"));
	if (kind == SIM_ACTION)
		return press_action(display, control, word);

	if (kind == SIM_LEVEL && sim_list_index("down up", word) >= 0)
		sim_step(display, control, *word == 'u' ? 1 : -1);
	else if (sim_parse_value(display, control, word, &value))
		sim_choose(display, control, value);
	else
		return false;
	return true;
}

static bool remote(struct sim_display *display, char **words)
{
	for (; *words; words++)
		if (!press(display, *words))
			return false;
	return true;
}

static void print_pair(struct sim_display *display, const char *name, const char *end)
{
	sim_print(&display->answer, "%s=", name);
	print_named(display, name);
	sim_print(&display->answer, "%s", end);
}

static bool list_counters(struct sim_display *display, char **words)
{
	for (size_t i = 0; i < ARRAY_SIZE(counters); i++)
		print_pair(display, counters[i].name, "\n");
	return true;
}

static bool list_controls(struct sim_display *display, char **words)
{
	const struct sim_table *table = display->state.table;

	for (int i = 0; i < table->control_count; i++)
		if (table->controls[i].kind != SIM_ACTION)
			print_pair(display, table->controls[i].name, "\n");
	return true;
}

static bool list_settings(struct sim_display *display, char **words)
{
	sim_print_settings(&display->state.settings, &display->answer);
	return true;
}

static bool show(struct sim_display *display, char **words)
{
	static const char *const everyday[] = {
		"power_state", "input", "brightness", "volume", "mute", "blank", "fault",
	};

	for (size_t i = 0; i < ARRAY_SIZE(everyday); i++)
		if (sim_named(display, everyday[i]) != SIM_NO_CONTROL)
			print_pair(display, everyday[i], " ");
	print_pair(display, "mains", "\n");
	return true;
}

static bool frame_log(struct sim_display *display, char **words)
{
	const struct sim_log *log = &display->log;

	if (!*words)
		sim_append(&display->answer, sim_string(&log->text) + log->start,
			   log->text.len - log->start);
	else if (!strcmp(*words, "clear"))
		sim_clear_log(&display->log);
	else
		return sim_fail(&display->answer, "log takes nothing, or clear");
	return true;
}

static bool noise(struct sim_display *display, char **words)
{
	uint8_t bytes[SIM_OUTPUT_MAX];
	size_t total = 0;

	for (; *words; words++) {
		int len = sim_parse_hex(*words, bytes + total, sizeof(bytes) - total);

		if (len < 0)
			return sim_fail(&display->answer, "give up to %zu bytes in hex",
					sizeof(bytes));
		total += len;
	}
	sim_broadcast(display, bytes, total);
	return true;
}

static bool echo(struct sim_display *display, char **words)
{
	for (; *words; words++) {
		sim_print_escaped(&display->answer, *words, strlen(*words));
		sim_print(&display->answer, words[1] ? " " : "\n");
	}
	return true;
}

static const struct {
	const char *name;
	bool (*run)(struct sim_display *display, char **words);
	bool takes_words;
} commands[] = {
	{ "set", set, true },
	{ "get", get, true },
	{ "remote", remote, true },
	{ "inject", sim_inject, true },
	{ "calm", sim_calm, false },
	{ "reset", reset, true },
	{ "save", save, false },
	{ "clear", clear, false },
	{ "counters", list_counters, false },
	{ "controls", list_controls, false },
	{ "settings", list_settings, false },
	{ "show", show, false },
	{ "log", frame_log, true },
	{ "noise", noise, true },
	{ "echo", echo, true },
	{ "wake", sim_wake_command, true },
};

static bool dispatch(struct sim_display *display, const char *line)
{
	struct sim_words words;
	const char *problem = sim_split(line, &words);

	if (problem)
		return sim_fail(&display->answer, "%s", problem);
	if (!words.word[0])
		return true;
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		if (strcmp(commands[i].name, words.word[0]) != 0)
			continue;
		if (words.word[1] && !commands[i].takes_words)
			return sim_fail(&display->answer, "%s takes no words", words.word[0]);
		return commands[i].run(display, words.word + 1);
	}
	return sim_fail(&display->answer, "there is no command %s", words.word[0]);
}

bool sim_do(struct sim_display *display, uint64_t now, const char *format, ...)
{
	char line[SIM_LINE_MAX + 1];	/* one more, so that a cut line is still too long */
	va_list arguments;
	bool ok;

	va_start(arguments, format);
	vsnprintf(line, sizeof(line), format, arguments);
	va_end(arguments);

	sim_advance(display, now);
	sim_truncate(&display->answer, 0);
	ok = dispatch(display, line);
	if (ok)
		sim_append(&display->answer, "ok\n", 3);
	sim_after_change(display);
	sim_advance(display, now);
	return ok;
}

const char *sim_command(struct sim_display *display, uint64_t now, const char *line)
{
	sim_do(display, now, "%s", line);
	return sim_answer(display);
}

const char *sim_answer(const struct sim_display *display)
{
	return sim_string(&display->answer);
}
