// SPDX-License-Identifier: GPL-2.0-only
/* Finds the files, and keeps the list of their sections. */
#include <dirent.h>
#include <search.h>
#include <string.h>
#include <sys/stat.h>

#include "lib/text.h"
#include "internal.h"

#define DROP_IN_SUFFIX	".conf"

static int compare_names(const void *a, const void *b)
{
	const struct config_display *left = a, *right = b;

	return strcasecmp(left->name, right->name);
}

static int compare_places(const void *a, const void *b)
{
	const struct config_display *left = a, *right = b;

	return strcmp(left->place, right->place);
}

struct config_display *config_find(const struct config *config, const char *name)
{
	const struct config_display key = { .name = (char *)name };
	struct config_display **found = tfind(&key, &config->by_name, compare_names);

	return found ? *found : NULL;
}

struct config_display *config_find_path(const struct config *config, const char *path)
{
	const struct config_display key = { .place = (char *)path };
	struct config_display **found = tfind(&key, &config->by_place, compare_places);

	return found ? *found : NULL;
}

void config_describe_errors(const struct config *config, char *buf, size_t size)
{
	scnprintf(buf, size, "%s%s", config->first_error,
		  config->errors > 1 ? " (and more errors)" : "");
}

static void report_error(struct loader *loader, const char *message)
{
	unsigned int errors = ++loader->config->errors;

	if (errors == 1)
		scnprintf(loader->config->first_error, TEXTFILE_ERROR_SIZE, "%s", message);
	if (loader->display)
		loader->display->bad = true;
	if (loader->report && errors <= CONFIG_REPORTS_MAX + 1)
		loader->report(loader->user, errors <= CONFIG_REPORTS_MAX ? message :
			       "there are more errors, which are not shown");
}

bool loader_is_done_with_section(const struct loader *loader)
{
	return loader->display && loader->display->bad && loader->config->errors > CONFIG_REPORTS_MAX;
}

bool loader_is_done(const struct loader *loader)
{
	return loader->is_full || loader->config->errors >= CONFIG_ERRORS_MAX;
}

void loader_fail(struct loader *loader, unsigned int line, const char *format, ...)
{
	struct textfile where = { .name = loader->file.name, .line = line };
	char cause[TEXTFILE_ERROR_SIZE];
	va_list args;

	va_start(args, format);
	vscnprintf(cause, sizeof(cause), format, args);
	va_end(args);
	if (loader->is_address)
		avdisp_text_clean(where.error, sizeof(where.error), cause, strlen(cause));
	else if (loader->display)
		textfile_fail(&where, "[%s] %s", loader->display->name, cause);
	else
		textfile_fail(&where, "%s", cause);
	report_error(loader, where.error);
}

char *loader_copy(struct loader *loader, const char *text)
{
	char *copy = strdup(text);

	if (!copy)
		loader_fail(loader, loader->file.line, "out of memory");
	return copy;
}

void config_free_display(struct config_display *display)
{
	if (!display)
		return;
	for (int kind = 0; kind < CONFIG_HOOK_COUNT; kind++) {
		for (unsigned int i = 0; i < display->hooks[kind].count; i++)
			free(display->hooks[kind].settings[i].value);
		free(display->hooks[kind].settings);
	}
	if (display->link.password)
		explicit_bzero(display->link.password, strlen(display->link.password));
	free(display->link.password);
	free(display->name);
	free(display->file);
	free(display->path);
	free(display->place);
	free(display->ranges);
	free(display->password_file);
	free(display->connector);
	free(display->output);
	free(display);
}

void *loader_grow(struct loader *loader, void *array, unsigned int count, size_t size)
{
	/* The room doubles whenever the count reaches a power of two. */
	if (count & (count - 1))
		return array;
	array = reallocarray(array, (size_t)count * 2 + 1, size);
	if (!array)
		loader_fail(loader, loader->file.line, "out of memory");
	return array;
}

struct config_display *loader_add_display(struct loader *loader, const char *name)
{
	struct config *config = loader->config;
	struct config_display *display, **displays;

	if (config->count == AVDISP_DISPLAYS_MAX) {
		loader_fail(loader, loader->file.line, "there are more than the limit of %d displays",
			    AVDISP_DISPLAYS_MAX);
		loader->is_full = true;
		return NULL;
	}

	displays = loader_grow(loader, config->displays, config->count, sizeof(*displays));
	if (!displays)
		return NULL;
	config->displays = displays;

	display = calloc(1, sizeof(*display));
	if (display) {
		display->name = strdup(name);
		display->file = strdup(loader->file.name);
		display->line = loader->file.line;
		display->index = config->count;
		if (display->name && display->file &&
		    tsearch(display, &config->by_name, compare_names)) {
			config->displays[config->count++] = display;
			return display;
		}
		config_free_display(display);
	}
	loader_fail(loader, loader->file.line, "out of memory");
	return NULL;
}

void loader_claim_place(struct loader *loader, unsigned int line, const char *place)
{
	struct config_display *display = loader->display, **owner;

	display->place = loader_copy(loader, place);
	if (!display->place)
		return;
	owner = tsearch(display, &loader->config->by_place, compare_places);
	if (!owner)
		loader_fail(loader, line, "out of memory");
	else if (*owner != display)
		loader_fail(loader, line, "this is the same display as [%s] at %s:%u",
			    (*owner)->name, (*owner)->file, (*owner)->line);
}

/* @error is that of opening the loader's file. */
static void read_file(struct loader *loader, int error)
{
	if (error)
		report_error(loader, loader->file.error);
	else
		syntax_read(loader);
	textfile_close(&loader->file);
}

static int is_drop_in(const struct dirent *entry)
{
	const char *suffix = strrchr(entry->d_name, '.');

	return entry->d_name[0] != '.' && suffix && !strcasecmp(suffix, DROP_IN_SUFFIX);
}

/* Unlike alphasort(), this gives every program the same order, whatever its locale. */
static int compare_entries(const struct dirent **a, const struct dirent **b)
{
	return strcmp((*a)->d_name, (*b)->d_name);
}

static void read_drop_in(struct loader *loader, const char *directory, const char *name)
{
	char path[PATH_MAX + NAME_MAX + 2];
	struct stat status;

	scnprintf(path, sizeof(path), "%s/%s", directory, name);
	loader->file.name = path;
	/* Opening a pipe would wait for ever. A link to /dev/null masks a file. */
	if (!stat(path, &status) && S_ISFIFO(status.st_mode))
		loader_fail(loader, 0, "a pipe, not a file");
	else
		read_file(loader, textfile_open(&loader->file, path));
	loader->file.name = NULL;
}

static void read_drop_ins(struct loader *loader, const char *path)
{
	char directory[PATH_MAX];
	struct dirent **entries;
	int count;

	scnprintf(directory, sizeof(directory), "%s.d", path);
	count = scandir(directory, &entries, is_drop_in, compare_entries);
	if (count < 0) {
		loader->file.name = directory;
		if (errno != ENOENT)
			loader_fail(loader, 0, "%s", strerror(errno));
		loader->file.name = NULL;
		return;
	}
	for (int i = 0; i < count; i++) {
		if (!loader_is_done(loader))
			read_drop_in(loader, directory, entries[i]->d_name);
		free(entries[i]);
	}
	free(entries);
}

static void keep_display(void *display)
{
}

void config_load(struct config *config, const char *path, unsigned int flags,
		 config_report_fn *report, void *user)
{
	struct loader loader = { config, flags, report, user };
	int error = textfile_open(&loader.file, path ?: CONFIG_DEFAULT_PATH);

	*config = (struct config){ };
	if (path || error != -ENOENT)
		read_file(&loader, error);
	read_drop_ins(&loader, path ?: CONFIG_DEFAULT_PATH);
	tdestroy(loader.by_address, keep_display);
	tdestroy(loader.by_unit, keep_display);
}

void config_free(struct config *config)
{
	tdestroy(config->by_place, keep_display);
	tdestroy(config->by_name, keep_display);
	for (unsigned int i = 0; i < config->count; i++)
		config_free_display(config->displays[i]);
	free(config->displays);
	*config = (struct config){ };
}
