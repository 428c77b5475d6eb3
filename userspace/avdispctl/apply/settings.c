// SPDX-License-Identifier: GPL-2.0-only
/* Reading CONTROL=VALUE. What they mean depends on the model, and is left to plan.c. */
#include <string.h>

#include "settings.h"

/* Returns false, with @entry unchanged, if it is no CONTROL=VALUE. */
static bool add(struct settings *settings, char *entry, unsigned int line)
{
	char *equals = strchr(entry, '=');

	if (!equals || equals == entry)
		return false;
	*equals = '\0';
	settings->list = or_die(reallocarray(settings->list, settings->count + 1,
					     sizeof(*settings->list)));
	settings->list[settings->count++] = (struct setting){
		textfile_unquote(entry), textfile_unquote(equals + 1), line
	};
	return true;
}

void settings_from_arguments(struct settings *settings, struct output *output, char **args)
{
	for (; *args && !output->status; args++) {
		if (settings->count == SETTINGS_MAX)
			output_error(output, STATUS_USAGE, NULL, "more than the limit of %d settings",
				     SETTINGS_MAX);
		else if (!add(settings, *args, 0))
			output_error(output, STATUS_USAGE, NULL,
				     "'%.80s' is not CONTROL=VALUE, as input=hdmi1 or 'volume=up 3'",
				     *args);
	}
}

/* A file without the marker is version 1, so that one can be written by hand. */
static bool check_version(struct output *output, const struct textfile *file, const char *marker)
{
	unsigned long version = marker ? strtoul(marker + strlen(DUMP_MARKER), NULL, 10) : 1;

	if (version > DUMP_VERSION)
		output_error(output, STATUS_USAGE, NULL,
			     "%s: a dump of version %lu, and this avdispctl reads up to %d; upgrade it",
			     file->name, version, DUMP_VERSION);
	return version <= DUMP_VERSION;
}

/* Quotes may surround the whole entry, or its name and its value. */
static char *unquote_entry(char *entry)
{
	const char *equals = strchr(entry, '=');
	size_t name_length = equals ? equals - entry : 0;

	if (name_length > 1 && memchr(entry + 1, entry[0], name_length - 1) && strchr("\"'", *entry))
		return entry;
	return textfile_unquote(entry);
}

void settings_from_file(struct settings *settings, struct output *output, struct textfile *file)
{
	const char *marker = strcasestr(file->text, DUMP_MARKER " ");
	char *entry;
	int result;

	settings->file = file->name;
	settings->is_dump = marker;
	if (!check_version(output, file, marker))
		return;

	while (!output_has_said_enough(output) && (result = textfile_next_entry(file, &entry))) {
		if (settings->count == SETTINGS_MAX) {
			output_error(output, STATUS_USAGE, NULL,
				     "%s:%u: more than the limit of %d settings", file->name,
				     file->line, SETTINGS_MAX);
			return;
		}
		if (result > 0) {
			entry = unquote_entry(entry);
			if (add(settings, entry, file->line))
				continue;
			textfile_fail(file, "'%.80s' is not CONTROL=VALUE", entry);
		}
		output_error(output, STATUS_USAGE, NULL, "%s", file->error);
	}
	if (!settings->count && !output->status)
		output_error(output, STATUS_USAGE, NULL, "%s: has no settings", file->name);
}
