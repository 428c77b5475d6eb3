// SPDX-License-Identifier: GPL-2.0-only
/*
 * The links in /run/avdisp. udev makes links only for device nodes, and a display
 * has none. Each link has a record, STATE_DIRECTORY/avdispN.KIND, which is itself
 * a link whose text is the name, so that removal need not search.
 */
#include <ctype.h>
#include <linux/kernel.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/text.h"
#include "policy.h"

static const char *const kinds[NAME_KINDS] = {
	[BY_NAME] = "by-name",
	[BY_PATH] = "by-path",
	[BY_ID] = "by-id",
};

void file_name_from(const char *text, char name[NAME_MAX + 1])
{
	avdisp_text_clean(name, NAME_MAX + 1, text, strlen(text));
	for (unsigned char *c = (unsigned char *)name; *c; c++) {
		if (*c < 0x80 && !isalnum(*c) && !strchr("+-.:=@", *c))
			*c = '_';
	}
	/* Neither "..", nor a hidden file, nor an option */
	if (name[0] == '.' || name[0] == '-')
		name[0] = '_';
}

char *make_run_directory(char path[PATH_MAX], const char *directory)
{
	mkdir(rooted(path, RUN_DIRECTORY), 0755);
	mkdir(rooted(path, "%s", directory), 0755);
	return path;
}

static char *read_link(const char *path, char text[PATH_MAX])
{
	ssize_t length = readlink(path, text, PATH_MAX - 1);

	text[length < 0 ? 0 : length] = '\0';
	return text;
}

static bool link_is_own(const struct display *display, const char *link)
{
	char target[PATH_MAX];

	return !strcmp(basename(read_link(link, target)), display->name);
}

static bool add_link(const struct display *display, enum name_kind kind, const char *name)
{
	char directory[32], link[PATH_MAX], target[PATH_MAX];

	scnprintf(directory, sizeof(directory), RUN_DIRECTORY "/%s", kinds[kind]);
	make_run_directory(link, directory);
	rooted(link, "%s/%s", directory, name);

	/* The holder may be gone, with its uevent still in the queue. */
	if (*read_link(link, target) && access(link, F_OK))
		unlink(link);
	if (!symlink(display->directory, link) || (errno == EEXIST && link_is_own(display, link)))
		return true;

	if (*read_link(link, target))
		say(LOG_WARNING, "%s: %s already belongs to %s", display->name, link,
		    basename(target));
	else
		say(LOG_ERR, "%s: cannot make the link %s", display->name, link);
	return false;
}

void names_set(const struct display *display, enum name_kind kind, const char *text)
{
	char record[PATH_MAX], link[PATH_MAX], old[PATH_MAX], name[NAME_MAX + 1];

	file_name_from(text, name);
	make_run_directory(record, STATE_DIRECTORY);
	rooted(record, STATE_DIRECTORY "/%s.%s", display->name, kinds[kind]);

	if (*read_link(record, old) && strcmp(old, name) != 0) {
		if (link_is_own(display, rooted(link, RUN_DIRECTORY "/%s/%s", kinds[kind], old)))
			unlink(link);
		unlink(record);
	}
	if (*name && add_link(display, kind, name) && symlink(name, record) && errno != EEXIST)
		say(LOG_ERR, "%s: cannot make %s: %m", display->name, record);
}
