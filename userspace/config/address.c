// SPDX-License-Identifier: GPL-2.0-only
/* An address that carries its options, which is a section on one line: ADDRESS,KEY=VALUE... */
#include <ctype.h>
#include <string.h>
#include <sys/stat.h>

#include "internal.h"

static bool starts_option(const char *comma)
{
	const char *key = comma + 1 + strspn(comma + 1, " \t"), *end = key;

	while (isalnum((u8)*end) || (*end && strchr("_-.", *end)))
		end++;
	return end != key && end[strspn(end, " \t")] == '=';
}

/* Any other comma belongs to a path or a value. */
const char *config_find_option(const char *text)
{
	text = strchrnul(text, ',');
	while (*text && !starts_option(text))
		text = strchrnul(text + 1, ',');
	return text;
}

static bool exists(const char *path, size_t length)
{
	char copy[ADDRESS_TEXT_SIZE];
	struct stat status;

	scnprintf(copy, sizeof(copy), "%.*s", (int)length, path);
	return !lstat(copy, &status);
}

size_t config_address_length(const char *text)
{
	const char *end = config_find_option(text), *comma = text;

	if (*text != '/' && *text != '.')
		return strcspn(text, ",");
	if (!*end)
		return end - text;

	/* The name of a tty may have ",KEY=" in it, so the longest path that exists counts. */
	while (*comma) {
		comma = strchrnul(comma + 1, ',');
		if (comma - text <= ADDRESS_PATH_MAX && exists(text, comma - text))
			end = comma;
	}
	return end - text;
}

/* A spreadsheet writes a comma for each empty cell. */
static void trim_separators(char *text)
{
	for (char *end = strchr(text, '\0'); end > text && strchr(", \t", end[-1]);)
		*--end = '\0';
}

static void gather_options(struct loader *loader, char *options)
{
	while (options && !loader->config->errors) {
		char *value = options + strspn(options, ", \t"), *key;
		char *next = value + (config_find_option(value) - value);

		options = *next ? next + 1 : NULL;
		*next = '\0';
		trim_separators(value);
		key = strsep(&value, "=");
		/* The message does not quote the word, which could be a password. */
		if (value && !strchr(key, ','))
			section_take(loader, textfile_trim(key), value);
		else if (*key)
			section_refuse_word(loader);
	}
}

static void take_address(struct loader *loader, char *text)
{
	struct link_settings *link = &loader->display->link;
	size_t length = config_address_length(text);
	char *options = text[length] ? text + length + 1 : NULL;
	const char *error;

	text[length] = '\0';
	error = address_parse(options ? textfile_trim(text) : text, &link->address);
	if (error) {
		loader_fail(loader, 0, "%s", error);
		return;
	}
	gather_options(loader, options);
	if (!loader->config->errors)
		section_apply_options(loader);
	ranges_check(loader);
}

struct config_display *config_parse_address(const char *text, const struct config_display *defaults,
					    unsigned int flags, char error[TEXTFILE_ERROR_SIZE])
{
	struct config_display *display = calloc(1, sizeof(*display));
	struct config config = { };
	struct loader loader = { &config, flags, .is_address = true, .display = display };
	char *copy = strdup(text);

	if (display && copy) {
		display->link = defaults->link;
		display->link.password = NULL;
		display->options = defaults->options;
		take_address(&loader, copy);
		ranges_inherit(&loader, defaults);
	} else {
		loader_fail(&loader, 0, "out of memory");
	}
	free(copy);
	if (!config.errors)
		return display;

	scnprintf(error, TEXTFILE_ERROR_SIZE, "%s", config.first_error);
	config_free_display(display);
	return NULL;
}
