// SPDX-License-Identifier: GPL-2.0-only
#include "avdispctl/display/display.h"

static bool is_state(const struct command *command, const struct avdisp_control *control)
{
	return control_is_everyday_value(control) && control->kind != AVDISP_KIND_CHOICE_LIST;
}

static void status_start(struct command *command)
{
	command->reads = is_state;
}

static void status_each(const struct command *command, struct display *display)
{
	struct output *output = &display->output;
	int error = survey(display);

	json_object_object_foreach(output_member(output, "values", json_type_object), name, value) {
		if (value && *json_object_get_string(value))
			output_line(output, "%s=%s", name, json_object_get_string(value));
	}
	output_flush(output);
	if (error)
		display_fail(display, NULL, error);
}

const struct verb verb_status = {
	.name = "status",
	.summary = "show the everyday state",
	.timeout = VERB_USUAL_TIMEOUT,
	.start = status_start,
	.each = status_each,
};
