// SPDX-License-Identifier: GPL-2.0-only
#include "avdispctl/apply/apply.h"

static struct settings settings;
static struct textfile file;

static void restore_start(struct command *command)
{
	if (textfile_open(&file, command->args[0])) {
		output_error(&command->output, STATUS_USAGE, NULL, "%s", file.error);
		return;
	}
	settings_from_file(&settings, &command->output, &file);
	apply_start(command, &settings);
}

const struct verb verb_restore = {
	.name = "restore",
	.synopsis = "FILE",
	.summary = "apply the settings that dump saved",
	.min_args = 1,
	.max_args = 1,
	/* A Maxell has some 70 levels, and steps through 21 units a second. */
	.timeout = 600 * AVDISP_SEC,
	.state_size = sizeof(struct run),
	.start = restore_start,
	.each = apply_each,
};
