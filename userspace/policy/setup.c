// SPDX-License-Identifier: GPL-2.0-only
/*
 * What is done when a display comes, changes or goes, whoever brings the news.
 * STATE_DIRECTORY/avdispN.device says which device has had that number: it is a
 * link whose text is the inode of the device's directory.
 */
#include <glob.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/sysfs.h"
#include "policy.h"

#define DEVICE_RECORD	"device"

bool setup_note_arrival(const struct display *display)
{
	char record[PATH_MAX], old[PATH_MAX], inode[24];
	struct stat status;

	if (stat(display->directory, &status))
		return false;
	scnprintf(inode, sizeof(inode), "%llu", (unsigned long long)status.st_ino);
	if (!strcmp(read_link(record_path(record, display, DEVICE_RECORD), old), inode))
		return false;
	if (*old)
		setup_forget(display->name);
	if (symlink(inode, record))
		say(LOG_ERR, "%s: cannot make %s: %m", display->name, record);
	return true;
}

void setup_name(const struct display *display, const char *name)
{
	char text[VALUE_SIZE];

	sysfs_read(display->directory, "label", text, sizeof(text));
	names_set(display, BY_NAME, name ?: display->section ? display->section->name : text);
	sysfs_read(display->directory, "path", text, sizeof(text));
	names_set(display, BY_PATH, text);
	/* An adapter that is plugged in later brings the link up, and that uevent leads here. */
	name_after_adapter(display);
}

void setup_display(const struct display *display, const struct config *config, const char *name)
{
	share_display(display);
	tuning_apply(display, config);
	setup_name(display, name);
}

static int trigger_device(const char *directory)
{
	int error = sysfs_write(directory, "uevent", "change");

	/* A display may go at any time. */
	if (!error || error == -ENOENT || error == -ENODEV)
		return 0;
	say(LOG_ERR, "%s: cannot have it set up: %s", kbasename(directory), strerror(-error));
	return error;
}

/* Without the module there is no class. Returns 0 so that glob() goes on. */
static int log_unlisted(const char *directory, int error)
{
	if (error != ENOENT)
		say(LOG_ERR, "cannot list the displays: %s: %s", directory, strerror(error));
	return 0;
}

int setup_trigger(const char *pattern, void (*after_each)(void *context), void *context)
{
	char path[PATH_MAX];
	glob_t devices;
	int failure, error = 0;

	failure = glob(rooted(path, "%s", pattern), 0, log_unlisted, &devices);
	if (failure == GLOB_NOSPACE)
		log_unlisted(path, ENOMEM);
	if (failure)
		return 0;
	for (char **device = devices.gl_pathv; *device; device++) {
		error = trigger_device(*device) ?: error;
		if (after_each)
			after_each(context);
	}
	globfree(&devices);
	return error;
}

void setup_forget(const char *name)
{
	struct display gone = {};
	char record[PATH_MAX];

	scnprintf(gone.name, sizeof(gone.name), "%s", name);
	for (enum name_kind kind = 0; kind < NAME_KINDS; kind++)
		names_set(&gone, kind, "");
	tuning_forget(&gone);
	unlink(record_path(record, &gone, DEVICE_RECORD));
}

void setup_forget_absent(void)
{
	char path[PATH_MAX];
	glob_t records;

	if (glob(rooted(path, STATE_DIRECTORY "/*." DEVICE_RECORD), GLOB_NOSORT, NULL, &records))
		return;
	for (char **record = records.gl_pathv; *record; record++) {
		*strrchr(*record, '.') = '\0';
		if (access(rooted(path, SYSFS_CLASS "/%s", kbasename(*record)), F_OK))
			setup_forget(kbasename(*record));
	}
	globfree(&records);
}
