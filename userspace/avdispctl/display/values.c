// SPDX-License-Identifier: GPL-2.0-only
/* Reading many values at once, for the verbs that describe a display. */
#include "display.h"

static void survey_attributes(struct display *display)
{
	char value[VALUE_SIZE];

	for (const char *const *name = attribute_names; *name; name++)
		output_value(&display->output, *name, NULL,
			     display->ops->attribute(display, *name, value) ? NULL : value);
}

int survey(struct display *display)
{
	const struct avdisp_control *control;
	int error = display_reach(display);
	char value[VALUE_SIZE];

	/* Once to come first in the list, and again for how things stand at the end. */
	survey_attributes(display);
	avdisp_for_each_control(control, display->model) {
		int result = error;

		if (!display->command->reads(display->command, control))
			continue;
		if (!error)
			result = display_read(display, control, value);
		if (result && display_is_beyond_use(display, result))
			error = result;
		if (result && !error)
			display_note_unanswered(display, control);
		output_value(&display->output, control->name, control, result ? NULL : value);
	}
	if (error)
		output_value(&display->output, control_power(display->model)->name, NULL,
			     avdisp_power_name(AVDISP_POWER_UNKNOWN));
	survey_attributes(display);
	return error;
}

const char *survey_text(struct display *display, const char *name)
{
	struct json_object *values = output_member(&display->output, "values", json_type_object);

	return json_object_get_string(json_object_object_get(values, name));
}
