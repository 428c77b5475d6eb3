// SPDX-License-Identifier: GPL-2.0-only
#include <string.h>

#include "avdispctl/display/display.h"

static const char *const watched_attributes[] = { "link", "pending", "last_error" };

/* The texts are those last printed. They start as NULL, which is a value that is not known. */
struct seen {
	struct once reached;
	bool lost;
	char *id;
	char *attributes[ARRAY_SIZE(watched_attributes)];
	char *controls[AVDISP_CACHED_MAX + 1];
};

static void print_change(struct display *display, const char *name,
			 const struct avdisp_control *control, const char *text)
{
	struct json_object *change;

	if (!display->command->json) {
		output_line(&display->output, "%s=%s", name, text ?: "");
		return;
	}
	change = or_die(json_object_new_object());
	json_add_text(change, "display", display->output.name);
	json_add_text(change, "control", name);
	json_object_object_add(change, "value",
			       control ? json_value(control, text) : attribute_json(name, text));
	json_print(change);
	json_object_put(change);
}

static void compare(struct display *display, char **seen, const char *name,
		    const struct avdisp_control *control, const char *text)
{
	if (!strcmp(*seen ?: "", text ?: ""))
		return;
	free(*seen);
	*seen = text ? or_die(strdup(text)) : NULL;
	print_change(display, name, control, text);
}

static void explain_outage(struct display *display, struct seen *seen)
{
	struct display_state state;
	char text[VALUE_SIZE];
	bool was_lost = seen->lost;

	seen->lost = !display_state(display, &state) && display_state_is_lost(&state);
	if (seen->lost && !was_lost)
		output_note(&display->output, "%s", display_explain_link(display, &state, text));
}

static int look(struct display *display, struct seen *seen)
{
	const struct avdisp_control *control;
	char value[VALUE_SIZE];
	size_t count = 0;

	if (attribute_applies(display->model, "id"))
		compare(display, &seen->id, "id", NULL, display_attribute(display, "id", value));
	for (size_t i = 0; i < ARRAY_SIZE(watched_attributes); i++) {
		if (display->ops->attribute(display, watched_attributes[i], value, VALUE_SIZE))
			return -ENODEV;
		compare(display, &seen->attributes[i], watched_attributes[i], NULL, value);
	}
	avdisp_for_each_control(control, display->model)
		if (control_is_everyday_value(control) && count < ARRAY_SIZE(seen->controls))
			compare(display, &seen->controls[count++], control->name, control,
				display->ops->read(display, control, value) ? NULL : value);
	output_flush(&display->output);
	explain_outage(display, seen);
	return 0;
}

/* A link that goes down is printed as a change, and does not end the watch. */
static int watch_each(struct display *display, void *state)
{
	struct seen *seen = state;
	int error;

	if (ONCE(seen->reached, display_reach(display)) == -EINPROGRESS)
		return -EINPROGRESS;
	while (!(error = look(display, seen)) && !ferror(stdout) && !display_is_late(display))
		if (display->ops->wait(display, display->deadline))
			return -EINPROGRESS;

	for (size_t i = 0; i < ARRAY_SIZE(seen->attributes); i++)
		free(seen->attributes[i]);
	for (size_t i = 0; i < ARRAY_SIZE(seen->controls); i++)
		free(seen->controls[i]);
	free(seen->id);
	return error;
}

const struct verb verb_watch = {
	.name = "watch",
	.summary = "print the state, then a line for each change",
	.flags = VERB_WATCHES,
	.state_size = sizeof(struct seen),
	.each = watch_each,
};
