// SPDX-License-Identifier: GPL-2.0-only
/* Reading many values, for the verbs that describe a display. */
#include "display.h"

int values_read(struct display *display, struct collection *collection,
		const struct avdisp_control *control, char *value)
{
	int error = collection->error ?: display_read(display, control, value);
	struct display_state state;

	if (!error || error == -EINPROGRESS || collection->error)
		return error;
	if (display_is_beyond_use(display, error))
		collection->error = error;
	/* In standby, silence is normal. */
	else if (display_is_unanswered(display, control) && !display_state(display, &state) &&
		 display_state_is_on(&state))
		output_note(&display->output, "warning: %s: no answer", control->name);
	return error;
}

void values_add_attribute(struct display *display, const char *name, const char *text)
{
	json_object_object_add(output_member(&display->output, "values", json_type_object), name,
			       attribute_json(name, text));
}

static void add_attributes(struct display *display)
{
	char value[VALUE_SIZE];

	for (const char *const *name = attribute_names; *name; name++) {
		int error;

		if (!attribute_applies(display->model, *name))
			continue;
		error = display->ops->attribute(display, *name, value, VALUE_SIZE);
		values_add_attribute(display, *name, error ? NULL : value);
	}
}

static int begin(struct display *display, struct collection *collection)
{
	collection->error = display_reach(display);
	if (collection->error == -EINPROGRESS)
		return -EINPROGRESS;
	/* This puts the attributes first in the list. They are read again at the end. */
	add_attributes(display);
	return 0;
}

int values_collect(struct display *display, struct collection *collection,
		   control_filter_fn *wanted)
{
	const struct avdisp_control *control;
	struct display_state state;
	char value[VALUE_SIZE];
	int error;

	if (ONCE(collection->begun, begin(display, collection)))
		return -EINPROGRESS;
	for_each_remaining_control(control, display->model, collection->next) {
		if (!wanted(control))
			continue;
		error = values_read(display, collection, control, value);
		if (error == -EINPROGRESS)
			return error;
		output_value(&display->output, control->name, control, error ? NULL : value);
	}
	/* What a display said before it was lost may no longer hold. */
	if (collection->error && !display_state(display, &state) && display_state_is_lost(&state))
		avdisp_for_each_control(control, display->model)
			if (wanted(control))
				output_value(&display->output, control->name, control, NULL);
	/* Power is told as it stands now: a refused reading may have shown a warm-up. */
	if (collection->error || display_state(display, &state))
		state.power = AVDISP_POWER_UNKNOWN;
	output_value(&display->output, control_power(display->model)->name, NULL,
		     avdisp_power_name(state.power));
	add_attributes(display);
	return collection->error;
}
