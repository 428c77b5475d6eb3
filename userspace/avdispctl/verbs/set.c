// SPDX-License-Identifier: GPL-2.0-only
#include "avdispctl/apply/apply.h"

static struct settings settings;

static void set_start(struct command *command)
{
	settings_from_arguments(&settings, &command->output, command->args);
	apply_start(command, &settings);
}

const struct verb verb_set = {
	.name = "set",
	.synopsis = "CONTROL=VALUE...",
	.summary = "change settings, and wait until they are in force",
	.min_args = 1,
	.max_args = VERB_ANY_COUNT,
	.timeout = VERB_USUAL_TIMEOUT,
	.state_size = sizeof(struct run),
	.start = set_start,
	.each = apply_each,
};
