// SPDX-License-Identifier: GPL-2.0-only
#include <string.h>
#include <unistd.h>

#include "avdispctl/display/display.h"

/* Returns the action, or NULL. */
static const struct avdisp_control *choose(const struct command *command, struct output *output,
					   const struct avdisp_model *model, const char **slot)
{
	const struct avdisp_control *action;
	struct avdisp_value value;
	char slots[VALUE_SIZE];

	action = control_choose(output, "", model, command->args[0], control_is_action);
	if (!action)
		return NULL;
	if (!command->args[1] && action->choices[1].name) {
		control_words(action, slots);
		output_error(output, STATUS_USAGE, action->name, "it needs a slot: %s", slots);
		return NULL;
	}
	*slot = command->args[1] ?: action->choices[0].name;
	return control_parse(output, "", action, action->range, *slot, &value) ? action : NULL;
}

static const char *harm_of(const char *action)
{
	return strcmp(action, "restart") ? "destroys what is stored in" : "interrupts the picture of";
}

/* Mistakes come before the question, which is asked once for all displays. */
static void do_start(struct command *command)
{
	const struct avdisp_model *shared = displays_shared_model(command);
	const char *slot, *destructive = NULL;
	unsigned int affected = 0;

	if (shared && !choose(command, &command->output, shared, &slot))
		return;
	for (unsigned int i = 0; i < command->display_count; i++) {
		struct display *display = command->displays[i];
		const struct avdisp_control *action;

		action = display->model ? choose(command, &display->output, display->model, &slot) :
					  NULL;
		if (action && action->flags & AVDISP_DESTRUCTIVE) {
			destructive = action->name;
			affected++;
		}
	}

	if (!destructive || command->yes)
		return;
	if (!isatty(STDIN_FILENO))
		output_error(&command->output, STATUS_USAGE, destructive,
			     "it %s the display; add --yes to go on", harm_of(destructive));
	else if (!user_agrees("%s %s %u display%s.", destructive, harm_of(destructive), affected,
			      affected == 1 ? "" : "s"))
		output_error(&command->output, STATUS_REFUSED, destructive, "nothing was sent");
}

static int do_each(struct display *display, void *state)
{
	const struct avdisp_control *action;
	const char *slot;

	action = choose(display->command, &display->output, display->model, &slot);
	if (!action)
		return 0;
	return display_fail(display, action->name,
			    display_reach(display) ?: display->ops->write(display, action, slot));
}

const struct verb verb_do = {
	.name = "do",
	.synopsis = "ACTION [SLOT]",
	.summary = "run an action",
	.min_args = 1,
	.max_args = 2,
	.timeout = VERB_USUAL_TIMEOUT,
	.start = do_start,
	.each = do_each,
};
