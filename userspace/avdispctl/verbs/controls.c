// SPDX-License-Identifier: GPL-2.0-only
#include <string.h>

#include "avdispctl/display/display.h"

static const char *const kind_names[] = {
	[AVDISP_KIND_SWITCH] = "switch",
	[AVDISP_KIND_CHOICE] = "choice",
	[AVDISP_KIND_LEVEL] = "level",
	[AVDISP_KIND_ACTION] = "action",
	[AVDISP_KIND_HOURS] = "hours",
	[AVDISP_KIND_TEXT] = "text",
	[AVDISP_KIND_OPEN_CHOICE] = "choice",
	[AVDISP_KIND_CHOICE_LIST] = "text",
	[AVDISP_KIND_FLAGS] = "text",
};

static bool is_wanted(const struct command *command, const struct avdisp_control *control)
{
	for (char **word = command->args; *word; word++)
		if (strcasestr(control->name, *word))
			return true;
	return !command->arg_count;
}

static bool any_control(const struct avdisp_control *control)
{
	return true;
}

static bool check_words(const struct command *command, struct display *display)
{
	const struct avdisp_control *control;

	avdisp_for_each_control(control, display->model)
		if (is_wanted(command, control))
			return true;
	return control_choose(&display->output, "", display->model, command->args[0], any_control);
}

static const char *access_of(const struct avdisp_control *control)
{
	if (!avdisp_control_is_readable(control))
		return "w";
	return avdisp_control_is_writable(control) ? "rw" : "r";
}

/* "takes" has the words and the range in one list, as the table shows them. */
static void add_takes(struct json_object *row, struct display *display,
		      const struct avdisp_control *control, bool may_ask)
{
	struct json_object *takes = or_die(json_object_new_array());
	struct avdisp_range range = display_range(display, control);
	char words[VALUE_SIZE], *rest = words, *word;

	control_words(control, words);
	if (control->kind == AVDISP_KIND_OPEN_CHOICE && (!may_ask || display_inputs(display, words)))
		words[0] = '\0';
	if (avdisp_range_is_known(range)) {
		json_object_object_add(row, "min", json_object_new_int(range.min));
		json_object_object_add(row, "max", json_object_new_int(range.max));
		snprintf(words, sizeof(words), "%d..%d up down 0%%..100%%", range.min, range.max);
	} else if (control->kind == AVDISP_KIND_LEVEL) {
		snprintf(words, sizeof(words), "%sup down",
			 avdisp_control_is_readable(control) ? "NUMBER " : "");
	}

	while ((word = strsep(&rest, " ")))
		if (*word)
			json_object_array_add(takes, json_value(NULL, word));
	json_object_object_add(row, "takes", takes);
}

static void controls_each(const struct command *command, struct display *display)
{
	static const char *const columns[] = { "name", "kind", "access", "value", "takes", NULL };
	bool may_ask = display->location && !command->no_wait;
	const struct avdisp_control *control;
	struct json_object *rows;
	int error;

	if (!check_words(command, display))
		return;
	rows = output_member(&display->output, "controls", json_type_array);
	error = may_ask ? display_reach(display) : 0;

	avdisp_for_each_control(control, display->model) {
		struct json_object *row;
		char value[VALUE_SIZE];
		int result = -ENODATA;

		if (!is_wanted(command, control))
			continue;
		if (may_ask && !error && avdisp_control_is_readable(control)) {
			output_progress(&display->output, "reading %s", control->name);
			result = display_read(display, control, value);
			if (result && display_is_beyond_use(display, result))
				error = result;
			else if (result)
				display_note_unanswered(display, control);
		}

		row = or_die(json_object_new_object());
		json_add_text(row, "name", control->name);
		json_add_text(row, "kind", kind_names[control->kind]);
		json_add_text(row, "access", access_of(control));
		json_object_object_add(row, "value", json_value(control, result ? NULL : value));
		add_takes(row, display, control, may_ask && !error);
		if (control_is_action(control))
			json_object_object_add(row, "destructive", json_object_new_boolean(
					       !!(control->flags & AVDISP_DESTRUCTIVE)));
		json_object_array_add(rows, row);
	}

	output_table(&display->output, rows, columns);
	output_flush(&display->output);
	if (error)
		display_fail(display, NULL, error);
}

const struct verb verb_controls = {
	.name = "controls",
	.synopsis = "[WORD]...",
	.summary = "list controls, their values and what they take",
	.max_args = VERB_ANY_COUNT,
	.flags = VERB_SUITS_A_MODEL,
	.timeout = VERB_USUAL_TIMEOUT,
	.each = controls_each,
};
