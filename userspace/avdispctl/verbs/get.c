// SPDX-License-Identifier: GPL-2.0-only
#include <string.h>

#include "avdispctl/display/display.h"

static void check_names(const struct command *command, struct output *output,
			const struct avdisp_model *model)
{
	for (char **name = command->args; *name && !output_has_said_enough(output); name++)
		if (!attribute_find(*name) && strcasecmp(*name, INPUTS_NAME) != 0)
			control_choose(output, "", model, *name, avdisp_control_is_readable);
}

static bool is_named(const struct command *command, const struct avdisp_control *control)
{
	for (char **name = command->args; *name; name++)
		if (!strcasecmp(*name, control->name))
			return true;
	return false;
}

static void get_start(struct command *command)
{
	const struct avdisp_model *model = displays_shared_model(command);

	if (!model)
		return;
	check_names(command, &command->output, model);
	/* Without a control, the displays may not have to be reached. */
	for (char **name = command->args; *name; name++)
		if (avdisp_control_find(model, *name))
			command->reads = is_named;
}

/* That the link is down is an answer to "link". The other attributes need no display. */
static int read_attribute(struct display *display, const char *name, char *value)
{
	if (!strcmp(name, "link"))
		display_reach(display);
	return display->ops->attribute(display, name, value);
}

/* Returns false if the other names are not worth trying. */
static bool get_one(const struct command *command, struct display *display, const char *typed)
{
	const struct avdisp_control *control = avdisp_control_find(display->model, typed);
	const char *name = control ? control->name : attribute_find(typed);
	char value[VALUE_SIZE];
	int error;

	if (control) {
		error = display_reach(display) ?: display_read(display, control, value);
	} else if (name) {
		error = read_attribute(display, name, value);
	} else {
		name = INPUTS_NAME;
		error = display_inputs(display, value);
	}

	if (command->json)
		output_value(&display->output, name, control, error ? NULL : value);
	if (error)
		display_fail(display, name, error);
	else if (command->arg_count == 1 && !output_names_lines())
		output_line(&display->output, "%s", value);
	else
		output_line(&display->output, "%s=%s", name, value);
	return !error || !display_is_beyond_use(display, error);
}

static void get_each(const struct command *command, struct display *display)
{
	check_names(command, &display->output, display->model);
	if (display->output.status)
		return;
	for (char **name = command->args; *name && get_one(command, display, *name); name++)
		;
}

const struct verb verb_get = {
	.name = "get",
	.synopsis = "CONTROL...",
	.summary = "print values",
	.min_args = 1,
	.max_args = VERB_ANY_COUNT,
	.timeout = VERB_USUAL_TIMEOUT,
	.start = get_start,
	.each = get_each,
};
