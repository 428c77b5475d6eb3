// SPDX-License-Identifier: GPL-2.0-only
#include <string.h>

#include "avdispctl/display/display.h"

static bool is_listed(const struct avdisp_control *control)
{
	return !strcmp(control->name, "power_state") || !strcmp(control->name, "input");
}

/* A display that is away is no failure of the list: its link says so. */
static int list_each(struct display *display, void *collection)
{
	const struct link_settings *link = display_link(display);
	char device[ADDRESS_TEXT_SIZE + sizeof(",id=65535")];

	if (values_collect(display, collection, is_listed) == -EINPROGRESS)
		return -EINPROGRESS;
	if (display_is_kernel(display))
		scnprintf(device, sizeof(device), "%s", kbasename(display->location));
	else if (link->has_id)
		scnprintf(device, sizeof(device), "%s,id=%u", display->location, link->id);
	else
		scnprintf(device, sizeof(device), "%s", display->location);
	output_value(&display->output, "device", NULL, device);
	return 0;
}

static void list_finish(struct command *command)
{
	/* The label may have spaces, so it is last. */
	static const char *const columns[] = {
		"device", "model", "transport", "path", "link", "power_state", "input", "label", NULL
	};
	struct json_object *rows = or_die(json_object_new_array());

	for (unsigned int i = 0; i < command->display_count; i++) {
		struct output *output = &command->displays[i]->output;

		if (!output->status)
			json_object_array_add(rows, json_object_get(output_member(output, "values",
										  json_type_object)));
	}
	if (json_object_array_length(rows))
		output_table(&command->output, rows, columns);
	else if (!command->display_count && !command->json)
		output_note(&command->output,
			    "the kernel has no display; 'avdispctl doctor' looks for the reason");
	json_object_put(rows);
}

const struct verb verb_list = {
	.name = "list",
	.summary = "list the displays",
	.flags = VERB_DEFAULTS_TO_ALL,
	.timeout = VERB_USUAL_TIMEOUT,
	.state_size = sizeof(struct collection),
	.each = list_each,
	.finish = list_finish,
};
