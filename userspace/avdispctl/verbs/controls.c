// SPDX-License-Identifier: GPL-2.0-only
#include <string.h>

#include "avdispctl/display/display.h"

/* @row is that of the control at &collection.next, once its value has been read. */
struct listing {
	struct collection collection;
	struct json_object *row;
};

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

static bool check_words(const struct command *command, struct display *display)
{
	const struct avdisp_control *control;

	avdisp_for_each_control(control, display->model)
		if (is_wanted(command, control))
			return true;
	return control_choose(&display->output, "", display->model, command->args[0], NULL);
}

static const char *access_of(const struct avdisp_control *control)
{
	if (!avdisp_control_is_readable(control))
		return "w";
	return avdisp_control_is_writable(control) ? "rw" : "r";
}

/* "takes" has the words and the range in one list, as the table shows them. */
static int add_takes(struct json_object *row, struct display *display,
		     const struct avdisp_control *control, bool may_ask)
{
	struct avdisp_range range = display_range(display, control);
	char words[VALUE_SIZE], *rest = words, *word;
	struct json_object *takes;
	int error = 0;

	control_words(control, words);
	if (control->kind == AVDISP_KIND_OPEN_CHOICE)
		error = may_ask ? display_inputs(display, words) : -ENODATA;
	if (error == -EINPROGRESS)
		return error;
	if (error)
		words[0] = '\0';
	if (control->kind == AVDISP_KIND_LEVEL && !avdisp_control_is_writable(control)) {
		words[0] = '\0';
	} else if (avdisp_range_is_known(range)) {
		json_object_object_add(row, "min", json_object_new_int(range.min));
		json_object_object_add(row, "max", json_object_new_int(range.max));
		snprintf(words, sizeof(words), "%d..%d up down 0%%..100%%", range.min, range.max);
	} else if (control->kind == AVDISP_KIND_LEVEL) {
		snprintf(words, sizeof(words), "%sup down",
			 avdisp_control_is_readable(control) ? "NUMBER " : "");
	}

	takes = or_die(json_object_new_array());
	while ((word = strsep(&rest, " ")))
		if (*word)
			json_object_array_add(takes, json_value(NULL, word));
	json_object_object_add(row, "takes", takes);
	return 0;
}

static int begin_row(struct display *display, struct listing *listing,
		     const struct avdisp_control *control, bool may_ask)
{
	char value[VALUE_SIZE];
	int error = -ENODATA;

	if (may_ask && !listing->collection.error && avdisp_control_is_readable(control)) {
		output_progress(&display->output, "reading %s", control->name);
		error = values_read(display, &listing->collection, control, value);
	}
	if (error == -EINPROGRESS)
		return error;

	listing->row = or_die(json_object_new_object());
	json_add_text(listing->row, "name", control->name);
	json_add_text(listing->row, "kind", kind_names[control->kind]);
	json_add_text(listing->row, "access", access_of(control));
	json_object_object_add(listing->row, "value", json_value(control, error ? NULL : value));
	return 0;
}

static int controls_each(struct display *display, void *state)
{
	static const char *const columns[] = { "name", "kind", "access", "value", "takes", NULL };
	const struct command *command = display->command;
	bool may_ask = display->location && !command->no_wait;
	struct listing *listing = state;
	struct collection *collection = &listing->collection;
	const struct avdisp_control *control;
	struct json_object *rows;

	if (!check_words(command, display))
		return 0;
	rows = output_member(&display->output, "controls", json_type_array);
	if (may_ask && !collection->begun.has_ended)
		collection->error = ONCE(collection->begun, display_reach(display));
	if (collection->error == -EINPROGRESS)
		return -EINPROGRESS;

	for_each_remaining_control(control, display->model, collection->next) {
		if (!is_wanted(command, control))
			continue;
		if ((!listing->row && begin_row(display, listing, control, may_ask)) ||
		    add_takes(listing->row, display, control, may_ask && !collection->error))
			return -EINPROGRESS;
		if (control_is_action(control))
			json_object_object_add(listing->row, "destructive", json_object_new_boolean(
					       !!(control->flags & AVDISP_DESTRUCTIVE)));
		json_object_array_add(rows, listing->row);
		listing->row = NULL;
	}
	output_table(&display->output, rows, columns);
	return collection->error;
}

const struct verb verb_controls = {
	.name = "controls",
	.synopsis = "[WORD]...",
	.summary = "list controls, their values and what they take",
	.max_args = VERB_ANY_COUNT,
	.flags = VERB_SUITS_A_MODEL,
	.timeout = VERB_USUAL_TIMEOUT,
	.state_size = sizeof(struct listing),
	.each = controls_each,
};
