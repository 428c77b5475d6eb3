// SPDX-License-Identifier: GPL-2.0-only
/* From -d, --from and --all to a list of displays. */
#include <dirent.h>
#include <search.h>
#include <string.h>
#include <sys/stat.h>

#include "avdispctl/cli/suggest.h"
#include "common/sysfs.h"
#include "common/textfile.h"
#include "display.h"

#define DISPLAYS_MAX	65536
#define NAMES_DIRECTORY	"/run/avdisp"

struct kernel_entry {
	char name[NAME_MAX + 1];
	char label[AVDISP_LABEL_MAX + 2];
};

/**
 * struct chooser - the list in the making
 * @command: gets the displays
 * @locations: a search tree of the kernel's that it has
 * @addresses: the others
 * @origin: "FILE:LINE: " while a file is read, otherwise empty
 * @kernel: the kernel's displays, once @scanned
 * @kernel_count: their number
 * @scanned: sysfs has been read
 */
struct chooser {
	struct command *command;
	void *locations;
	struct address_list addresses;
	char origin[TEXTFILE_ERROR_SIZE];
	struct kernel_entry *kernel;
	unsigned int kernel_count;
	bool scanned;
};

static int is_display(const struct dirent *entry)
{
	return !strncmp(entry->d_name, "avdisp", strlen("avdisp"));
}

static void scan_kernel(struct chooser *chooser)
{
	struct dirent **entries;
	int count;

	if (chooser->scanned)
		return;
	chooser->scanned = true;
	count = scandir(SYSFS_CLASS, &entries, is_display, versionsort);
	if (count < 0)
		return;

	chooser->kernel = or_die(calloc(count + 1, sizeof(*chooser->kernel)));
	chooser->kernel_count = count;
	for (int i = 0; i < count; i++) {
		struct kernel_entry *entry = &chooser->kernel[i];
		char directory[PATH_MAX];

		snprintf(entry->name, sizeof(entry->name), "%s", entries[i]->d_name);
		snprintf(directory, sizeof(directory), SYSFS_CLASS "/%s", entry->name);
		sysfs_read(directory, "label", entry->label, sizeof(entry->label));
		free(entries[i]);
	}
	free(entries);
}

struct display *displays_add(struct command *command, const char *name)
{
	struct display *display = or_die(calloc(1, sizeof(*display)));

	display->command = command;
	display->output.name = or_die(strdup(name));
	command->displays = or_die(reallocarray(command->displays, command->display_count + 1,
						sizeof(struct display *)));
	command->displays[command->display_count++] = display;
	return display;
}

/* Adds a display that cannot be used, and returns the output for saying why. */
static struct output *add_unusable(struct chooser *chooser, const char *name)
{
	return &displays_add(chooser->command, name)->output;
}

static int compare_locations(const void *a, const void *b)
{
	return strcmp(a, b);
}

static void add_kernel(struct chooser *chooser, const char *name, const struct kernel_entry *entry)
{
	char directory[PATH_MAX], model[NAME_MAX];
	struct display *display;

	snprintf(directory, sizeof(directory), SYSFS_CLASS "/%s", entry->name);
	/* A display that is named twice is listed once: a toggle or a step must not happen twice. */
	if (tfind(directory, &chooser->locations, compare_locations))
		return;
	display = displays_add(chooser->command, name);
	display->ops = &kernel_ops;
	display->location = or_die(strdup(directory));
	or_die(tsearch(or_die(strdup(directory)), &chooser->locations, compare_locations));
	sysfs_read(directory, "model", model, sizeof(model));
	display->model = avdisp_model_find(model);
	if (!display->model)
		output_error(&display->output, STATUS_REFUSED, NULL,
			     "its model, '%s', is newer than this avdispctl", model);
}

/* Gives the first of the displays that have @label, and how many do. */
static unsigned int find_label(const struct chooser *chooser, const char *label,
			       const struct kernel_entry **found)
{
	unsigned int count = 0;

	for (unsigned int i = 0; *label && i < chooser->kernel_count; i++)
		if (!strcasecmp(chooser->kernel[i].label, label) && !count++)
			*found = &chooser->kernel[i];
	return count;
}

static void add_all(struct chooser *chooser)
{
	scan_kernel(chooser);
	for (unsigned int i = 0; i < chooser->kernel_count; i++) {
		const struct kernel_entry *entry = &chooser->kernel[i], *first;
		bool labelled = find_label(chooser, entry->label, &first) == 1;

		add_kernel(chooser, labelled ? entry->label : entry->name, entry);
	}
}

static const struct kernel_entry *find_name(const struct chooser *chooser, const char *name)
{
	for (unsigned int i = 0; i < chooser->kernel_count; i++)
		if (!strcasecmp(chooser->kernel[i].name, name))
			return &chooser->kernel[i];
	return NULL;
}

/* @name is a path to a display's directory, or one of udev's links. */
static const struct kernel_entry *find_link(const struct chooser *chooser, const char *name)
{
	static const char *const places[] = {
		NAMES_DIRECTORY "/by-name/", NAMES_DIRECTORY "/by-path/", NAMES_DIRECTORY "/by-id/",
		NAMES_DIRECTORY "/",
	};
	char path[PATH_MAX], target[PATH_MAX];
	const struct kernel_entry *entry = NULL;

	for (size_t i = 0; !entry && i < ARRAY_SIZE(places); i++) {
		scnprintf(path, sizeof(path), "%s%s", name[0] == '/' ? "" : places[i], name);
		if (realpath(path, target))
			entry = find_name(chooser, kbasename(target));
	}
	return entry;
}

/* Finds a display by its "path" file, which also works where udev has made no links. */
static const struct kernel_entry *find_path(const struct chooser *chooser, const char *wanted)
{
	char directory[PATH_MAX], path[AVDISP_PATH_MAX + 2];

	for (unsigned int i = 0; i < chooser->kernel_count; i++) {
		snprintf(directory, sizeof(directory), SYSFS_CLASS "/%s", chooser->kernel[i].name);
		if (sysfs_read(directory, "path", path, sizeof(path)) > 0 && !strcmp(path, wanted))
			return &chooser->kernel[i];
	}
	return NULL;
}

static const char *list_kernel(const struct chooser *chooser, const char *typed,
			       struct suggestions *names)
{
	for (unsigned int i = 0; i < chooser->kernel_count; i++) {
		const struct kernel_entry *entry = &chooser->kernel[i];

		suggest_add(names, entry->label[0] ? entry->label : entry->name);
	}
	return suggest_finish(names, typed);
}

/* The options are not repeated, as one could be a password. */
static void refuse_name(struct chooser *chooser, const char *typed)
{
	const char *options = config_find_option(typed);
	char *name = or_die(strndup(typed, options - typed));
	struct suggestions known = { };

	output_error(add_unusable(chooser, name), STATUS_USAGE, NULL,
		     "%s%s (the kernel has: %s); %s", chooser->origin,
		     *options ? "only an address takes options" : "no such display",
		     list_kernel(chooser, name, &known),
		     "an address is a tty's path, or starts with pjlink://, tcp:// or tcp9715://");
	free(name);
}

static void add_named(struct chooser *chooser, const char *name)
{
	const struct kernel_entry *entry;

	scan_kernel(chooser);
	entry = find_name(chooser, name);
	if (!entry && find_label(chooser, name, &entry) > 1) {
		output_error(add_unusable(chooser, name), STATUS_USAGE, NULL,
			     "%sseveral displays have this label; 'avdispctl list' has their names",
			     chooser->origin);
		return;
	}

	entry = entry ?: find_link(chooser, name) ?: find_path(chooser, name);
	if (entry)
		add_kernel(chooser, name, entry);
	else
		refuse_name(chooser, name);
}

static void add_one(struct chooser *chooser, const char *text)
{
	struct stat status;

	if (!address_is_meant(text) || (!strncmp(text, "by-", strlen("by-")) && !strstr(text, "://")) ||
	    (text[0] == '/' && !stat(text, &status) && S_ISDIR(status.st_mode)))
		add_named(chooser, text);
	else
		addresses_add(&chooser->addresses, chooser->command, chooser->origin, text);
}

static void add_from_file(struct chooser *chooser, const char *path)
{
	struct command *command = chooser->command;
	struct textfile file;
	bool empty = true;
	char *entry;
	int result;

	if (textfile_open(&file, path)) {
		output_error(&command->output, STATUS_USAGE, NULL, "%s", file.error);
		return;
	}

	/* A bad line is one display that fails; it does not stop the others. */
	while ((result = textfile_next_entry(&file, &entry))) {
		/* A spreadsheet's empty row */
		if (result > 0 && !entry[strspn(entry, ",")])
			continue;
		empty = false;
		scnprintf(chooser->origin, sizeof(chooser->origin), "%s:%u: ", file.name, file.line);
		if (command->display_count >= DISPLAYS_MAX) {
			output_error(&command->output, STATUS_USAGE, NULL,
				     "%smore than the limit of %d displays", chooser->origin,
				     DISPLAYS_MAX);
			break;
		}
		if (result < 0)
			output_error(add_unusable(chooser, "?"), STATUS_USAGE, NULL, "%s",
				     file.error);
		else
			add_one(chooser, textfile_unquote(entry));
	}
	if (empty)
		output_error(&command->output, STATUS_USAGE, NULL, "%s: names no display", file.name);
	chooser->origin[0] = '\0';
	textfile_close(&file);
}

static void add_default(struct chooser *chooser)
{
	struct command *command = chooser->command;
	const struct avdisp_model *model = command->link.model;
	struct suggestions known = { };

	scan_kernel(chooser);
	if (command->verb->flags & VERB_SUITS_A_MODEL && (model || !chooser->kernel_count)) {
		struct display *display;

		model = model ?: DEFAULT_MODEL;
		display = displays_add(chooser->command, model->name);
		display->ops = &address_ops;
		display->model = model;
	} else if (command->verb->flags & VERB_DEFAULTS_TO_ALL || chooser->kernel_count == 1) {
		add_all(chooser);
	} else if (chooser->kernel_count) {
		output_error(&command->output, STATUS_USAGE, NULL,
			     "there are several displays; use --all, or -d with one of: %s",
			     list_kernel(chooser, "", &known));
	}
}

void displays_choose(struct command *command)
{
	struct chooser chooser = { .command = command };

	for (unsigned int i = 0; i < command->source_count; i++) {
		if (command->sources[i].is_file)
			add_from_file(&chooser, command->sources[i].text);
		else
			add_one(&chooser, command->sources[i].text);
	}
	if (command->all)
		add_all(&chooser);
	else if (!command->source_count)
		add_default(&chooser);

	if (!command->display_count && !command->output.status &&
	    !(command->verb->flags & VERB_DEFAULTS_TO_ALL))
		output_error(&command->output, STATUS_USAGE, NULL,
			     "the kernel has no display; give an address, as in -d pjlink://HOST");
	addresses_finish(&chooser.addresses);
	tdestroy(chooser.locations, free);
	free(chooser.kernel);
}

const struct avdisp_model *displays_shared_model(const struct command *command)
{
	const struct avdisp_model *shared = NULL;

	for (unsigned int i = 0; i < command->display_count; i++) {
		const struct avdisp_model *model = command->displays[i]->model;

		if (model && shared && model != shared)
			return NULL;
		shared = model ?: shared;
	}
	return command->display_count > 1 ? shared : NULL;
}

void displays_check(struct command *command,
		    void (*check)(const struct command *command, struct output *output,
				  const struct avdisp_model *model))
{
	const struct avdisp_model *shared = displays_shared_model(command);

	if (shared)
		check(command, &command->output, shared);
	for (unsigned int i = 0; !shared && i < command->display_count; i++)
		if (command->displays[i]->model)
			check(command, &command->displays[i]->output, command->displays[i]->model);
}
