// SPDX-License-Identifier: GPL-2.0-only
/* The settings "lacks" and "inputs", with which a unit has only a part of its model's table. */
#include <stdio.h>
#include <string.h>

#include "display.h"

/* Takes the next of the words between commas. */
static bool next_entry(const char **list, char entry[SIM_LIST_MAX])
{
	size_t len = strcspn(*list, ",");

	if (!**list)
		return false;
	snprintf(entry, SIM_LIST_MAX, "%.*s", (int)len, *list);
	*list += len + ((*list)[len] == ',');
	return true;
}

static bool in_list(const char *list, const char *name)
{
	char entry[SIM_LIST_MAX];

	while (next_entry(&list, entry))
		if (!strcmp(entry, name))
			return true;
	return false;
}

/* Splits CONTROL or CONTROL.PART, where a part is get, set or a value's name. */
static int parse_lack(const struct sim_display *display, char *entry, const char **part)
{
	int control = sim_named(display, strsep(&entry, "."));

	*part = entry;
	if (control == SIM_NO_CONTROL || !entry || sim_list_index("get set", entry) >= 0)
		return control;
	return sim_row_by_label(sim_control(display, control), entry) ? control : SIM_NO_CONTROL;
}

/* Reports the first name in the two lists that the model does not have. */
bool sim_check_subset(struct sim_display *display)
{
	const struct sim_control *input = sim_control(display, sim_named(display, "input"));
	const char *list = display->state.settings.lacks, *part;
	char entry[SIM_LIST_MAX];

	while (next_entry(&list, entry))
		if (parse_lack(display, entry, &part) == SIM_NO_CONTROL)
			return sim_fail(&display->answer, "lacks: this display has no %s%s%s", entry,
					part ? "." : "", part ?: "");
	for (list = display->state.settings.inputs; next_entry(&list, entry);)
		if (!sim_row_by_label(input, entry))
			return sim_fail(&display->answer, "inputs: input has no value %s", entry);
	return true;
}

/* Controls that one frame reads come and go together. */
static bool share_frame(const struct sim_control *a, const struct sim_control *b)
{
	return a == b || (a->row_count && b->row_count && a->rows->frame.len == b->rows->frame.len &&
			  !memcmp(a->rows->frame.bytes, b->rows->frame.bytes, a->rows->frame.len));
}

static bool is_part(const char *part, const struct sim_frame *frame)
{
	if (!part)
		return true;
	if (frame->operation == SIM_OP_GET)
		return !strcmp(part, "get");
	return !strcmp(part, "set") || (frame->label && !strcmp(part, frame->label));
}

bool sim_lacks(const struct sim_display *display, int control, const struct sim_frame *frame)
{
	const struct sim_settings *settings = &display->state.settings;
	const char *list = settings->lacks, *part;
	char entry[SIM_LIST_MAX];

	if (control == SIM_NO_CONTROL)
		return false;
	while (next_entry(&list, entry))
		if (share_frame(sim_control(display, parse_lack(display, entry, &part)),
				sim_control(display, control)) && is_part(part, frame))
			return true;
	return *settings->inputs && frame->operation == SIM_OP_SET &&
	       control == sim_named(display, "input") && !in_list(settings->inputs, frame->label ?: "");
}
