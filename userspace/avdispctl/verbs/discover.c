// SPDX-License-Identifier: GPL-2.0-only
#include <string.h>

#include "avdispctl/command.h"
#include "link/sessions/search.h"

/* The lines suit --from. */
static void found(void *user, const struct address *address, const char *mac)
{
	struct json_object *projector = or_die(json_object_new_object());
	char text[ADDRESS_TEXT_SIZE];
	struct output *output = user;

	address_format(address, text);
	json_add_text(projector, "address", text);
	json_add_text(projector, "mac", mac);
	json_object_array_add(output_member(output, "found", json_type_array), projector);
	output_line(output, "%s # %s", text, mac);
	output_flush(output);
}

static void run_search(struct command *command, struct search *search)
{
	struct output *output = &command->output;
	int count;

	output_member(output, "found", json_type_array);
	output_progress(output, "searching");
	count = search_run(search, command->timeout ?: SEARCH_DURATION, found, output);
	output_progress_end();
	if (count < 0)
		output_error(output, STATUS_UNREACHABLE, NULL, "cannot search: %s", strerror(-count));
	else if (!count)
		output_error(output, STATUS_UNREACHABLE, NULL, "no projector answered; %s",
			     "those of PJLink class 1 never do, and UDP port 4352 must be open");
}

static void discover_start(struct command *command)
{
	struct search *search = or_die(search_new());

	for (char **target = command->args; *target; target++) {
		const char *problem = search_add(search, *target);
		/* What stands before an '@' may be a password. */
		const char *at = strrchr(*target, '@');

		if (problem) {
			output_error(&command->output, STATUS_USAGE, NULL, "%s: %s",
				     at ? at + 1 : *target, problem);
			break;
		}
	}
	if (!command->output.status)
		run_search(command, search);
	free(search);
}

const struct verb verb_discover = {
	.name = "discover",
	.synopsis = "INTERFACE|HOST...",
	.summary = "search for PJLink projectors",
	.min_args = 1,
	.max_args = VERB_ANY_COUNT,
	.timeout = SEARCH_DURATION,
	.start = discover_start,
};
