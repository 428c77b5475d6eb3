// SPDX-License-Identifier: GPL-2.0-only
/* The verb `cancel`: takes back what the driver holds for a display. */
#include <string.h>

#include "avdispctl/display/display.h"

/* Puts what the driver's file takes into @names. Returns false after reporting a mistake. */
static bool collect_names(const struct command *command, struct display *display, char *names)
{
	bool all = !command->arg_count;
	const struct avdisp_control *control;
	int length = 0;

	for (unsigned int i = 0; i < command->arg_count; i++) {
		if (!strcasecmp(command->args[i], "all")) {
			all = true;
			continue;
		}
		control = control_choose(&display->output, "", display->model, command->args[i],
					 NULL);
		if (!control)
			return false;
		if (length + strlen(control->name) + 1 >= VALUE_SIZE) {
			output_error(&display->output, STATUS_USAGE, NULL,
				     "the names are longer than the limit of %d bytes", VALUE_SIZE - 1);
			return false;
		}
		length = avdisp_append_word(names, VALUE_SIZE, length, control->name);
	}
	if (all)
		scnprintf(names, VALUE_SIZE, "all");
	return true;
}

static int cancel_each(struct display *display, void *state)
{
	char names[VALUE_SIZE];
	int error;

	if (!collect_names(display->command, display, names))
		return 0;
	if (!display_is_kernel(display)) {
		output_note(&display->output, "nothing is held for an address; %s",
			    "for a display that the kernel has, give its name");
		return 0;
	}
	error = kernel_cancel(display, names);
	if (error != -ENOENT)
		return error;
	output_error(&display->output, STATUS_REFUSED, NULL,
		     "the loaded module is too old to cancel; load the new one");
	return 0;
}

const struct verb verb_cancel = {
	.name = "cancel",
	.synopsis = "[CONTROL]...",
	.summary = "take back settings that are pending",
	.max_args = VERB_ANY_COUNT,
	.timeout = VERB_USUAL_TIMEOUT,
	.each = cancel_each,
};
