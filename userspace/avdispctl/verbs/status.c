// SPDX-License-Identifier: GPL-2.0-only
#include "avdispctl/display/display.h"

static bool is_state(const struct avdisp_control *control)
{
	return control_is_everyday_value(control) && control->kind != AVDISP_KIND_CHOICE_LIST;
}

static int status_each(struct display *display, void *collection)
{
	struct output *output = &display->output;
	int error = values_collect(display, collection, is_state);

	if (error == -EINPROGRESS)
		return error;
	json_object_object_foreach(output_member(output, "values", json_type_object), name, value) {
		if (value && *json_object_get_string(value))
			output_line(output, "%s=%s", name, json_object_get_string(value));
	}
	return error;
}

const struct verb verb_status = {
	.name = "status",
	.summary = "show the everyday state",
	.timeout = VERB_USUAL_TIMEOUT,
	.state_size = sizeof(struct collection),
	.each = status_each,
};
