// SPDX-License-Identifier: GPL-2.0-only
/* avdispctl: see avdispctl(1). Each verb is a file, and command.h says how it is run. */
#include <string.h>

#include "avdispctl/display/display.h"
#include "common/stdfds.h"
#include "common/textfile.h"

static char password[LINK_PASSWORD_MAX + 1];

static void load_password(struct command *command)
{
	const char *variable = getenv("AVDISP_PASSWORD");
	struct textfile file;

	if (command->password_file) {
		if (textfile_read_password(&file, command->password_file, password,
					   sizeof(password)))
			output_error(&command->output, STATUS_USAGE, NULL, "%s", file.error);
	} else if (!variable) {
		return;
	} else if (snprintf(password, sizeof(password), "%s", variable) > LINK_PASSWORD_MAX) {
		output_error(&command->output, STATUS_USAGE, NULL,
			     "AVDISP_PASSWORD is longer than the limit of %d bytes",
			     LINK_PASSWORD_MAX);
	}
	command->link.password = password;
}

/* The shape of the JSON follows from the command line alone, so a script can rely on it. */
static bool yields_a_list(const struct command *command)
{
	return command->all || command->source_count > 1 ||
	       (command->source_count && command->sources[0].is_file) ||
	       command->verb->flags & VERB_DEFAULTS_TO_ALL;
}

static void run(struct command *command)
{
	const struct verb *verb = command->verb;

	load_password(command);
	if (!command->output.status && verb->each)
		displays_choose(command);
	output_set_style(command->json, command->display_count > 1);
	if (command->output.status)
		return;

	/* A verb without each() chooses its displays, if it has any, in start(). */
	if (verb->each)
		options_warn_of_unused(command);
	if (verb->start)
		verb->start(command);
	if (!verb->each && command->output.status != STATUS_USAGE)
		options_warn_of_unused(command);
	if (command->output.status)
		return;

	if (verb->each)
		displays_run(command, verb);
	output_progress_end();
	if (verb->finish)
		verb->finish(command);
}

static void print_json(struct command *command)
{
	struct json_object *list;

	if (command->output.status || !command->verb->each) {
		json_print(output_conclude(&command->output));
		return;
	}
	if (command->verb->flags & VERB_WATCHES) {
		for (unsigned int i = 0; i < command->display_count; i++)
			if (command->displays[i]->output.status)
				json_print(output_conclude(&command->displays[i]->output));
		return;
	}

	list = or_die(json_object_new_array());
	for (unsigned int i = 0; i < command->display_count; i++) {
		struct output *output = &command->displays[i]->output;

		json_object_array_add(list, json_object_get(output_conclude(output)));
	}
	json_print(yields_a_list(command) ? list : json_object_array_get_idx(list, 0));
	json_object_put(list);
}

int main(int argc, char **argv)
{
	/* Static, so that what lasts until the end need not be freed piece by piece. */
	static struct command command;
	enum status status;

	stdfds_reserve();
	options_parse(&command, argc, argv);
	if (!command.output.status)
		run(&command);
	explicit_bzero(password, sizeof(password));

	output_flush(&command.output);
	if (command.json)
		print_json(&command);
	if (fflush(stdout) || ferror(stdout))
		output_error(&command.output, STATUS_REFUSED, NULL,
			     "cannot write to standard output");

	status = command.output.status;
	for (unsigned int i = 0; i < command.display_count; i++)
		status = max(status, command.displays[i]->output.status);
	return status;
}
