// SPDX-License-Identifier: GPL-2.0-only
#include <string.h>

#include "avdispctl/display/display.h"

static void check_names(const struct command *command, struct output *output,
			const struct avdisp_model *model)
{
	for (char **name = command->args; *name && !output_has_said_enough(output); name++)
		if (!attribute_find(model, *name) && strcasecmp(*name, INPUTS_NAME) != 0)
			control_choose(output, "", model, *name, avdisp_control_is_readable);
}

static void get_start(struct command *command)
{
	displays_check(command, check_names);
}

/* "link" waits for the display, and "down" is then a value. So does an "id" that is not known. */
static int read_attribute(struct display *display, const char *name, char *value)
{
	int error;

	if (!strcmp(name, "link") && display_reach(display) == -EINPROGRESS)
		return -EINPROGRESS;
	error = display->ops->attribute(display, name, value, VALUE_SIZE);
	if (error == -ENODATA && !strcmp(name, "id"))
		error = display_reach(display) ?:
			display->ops->attribute(display, name, value, VALUE_SIZE);
	return error;
}

/* Returns 0, -EINPROGRESS, or an error that it has reported. */
static int get_one(struct display *display, const char *typed)
{
	const struct command *command = display->command;
	const struct avdisp_control *control = avdisp_control_find(display->model, typed);
	const char *name = control ? control->name : attribute_find(display->model, typed);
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
	if (error == -EINPROGRESS)
		return error;

	if (command->json && control)
		output_value(&display->output, name, control, error ? NULL : value);
	else if (command->json)
		values_add_attribute(display, name, error ? NULL : value);
	if (error)
		display_fail(display, name, error);
	else if (command->arg_count == 1 && command->display_count == 1)
		output_line(&display->output, "%s", value);
	else
		output_line(&display->output, "%s=%s", name, value);
	return error;
}

static int get_each(struct display *display, void *state)
{
	for (unsigned int *next = state; *next < display->command->arg_count; ++*next) {
		int error = get_one(display, display->command->args[*next]);

		if (error == -EINPROGRESS)
			return error;
		if (error && display_is_beyond_use(display, error))
			break;
	}
	return 0;
}

const struct verb verb_get = {
	.name = "get",
	.synopsis = "CONTROL...",
	.summary = "print values",
	.min_args = 1,
	.max_args = VERB_ANY_COUNT,
	.timeout = VERB_USUAL_TIMEOUT,
	.state_size = sizeof(unsigned int),
	.start = get_start,
	.each = get_each,
};
