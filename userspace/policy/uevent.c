// SPDX-License-Identifier: GPL-2.0-only
/* What udev runs for each event of a display or its backlight device. */
#include <fcntl.h>
#include <grp.h>
#include <libudev.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/sysfs.h"
#include "policy.h"

#define DEFAULT_GROUP	"video"
#define SERIAL_BY_ID	"/dev/serial/by-id/"

static const char *property(const char *name, const char *fallback)
{
	const char *value = getenv(name);

	return value && *value ? value : fallback;
}

static const struct group *find_group(void)
{
	const char *name = property("AVDISP_GROUP", DEFAULT_GROUP);
	const struct group *group = getgrnam(name);

	if (!group)
		say(LOG_WARNING, "there is no group %s, so only root may write settings", name);
	return group;
}

static void share_file(const char *directory, const char *name, const struct group *group)
{
	int fd = sysfs_open(directory, name, O_PATH);
	char path[32];
	struct stat status;

	if (fd < 0)
		return;
	/* A descriptor that is only a path cannot be given to fchmod(). */
	scnprintf(path, sizeof(path), "/proc/self/fd/%d", fd);
	if (fstat(fd, &status) || chown(path, -1, group->gr_gid) ||
	    chmod(path, (status.st_mode & 0777) | S_IWGRP))
		say(LOG_ERR, "cannot give %s/%s to group %s: %m", directory, name, group->gr_name);
	close(fd);
}

/* Only listed files are shared, so that a file of a newer module stays with root. */
static void share_display(const struct display *display)
{
	static const char *const files[] = {
		"cancel", "hold_seconds", "poll_seconds", "ranges", "reply_seconds",
	};
	const struct group *group = find_group();
	const struct avdisp_control *control;

	if (!group || !display->model)
		return;
	for (size_t i = 0; i < ARRAY_SIZE(files); i++)
		share_file(display->directory, files[i], group);
	avdisp_for_each_control(control, display->model) {
		if (avdisp_control_is_writable(control) && !(control->flags & AVDISP_DESTRUCTIVE))
			share_file(display->directory, control->name, group);
	}
}

static void share_backlight(const char *directory)
{
	const struct group *group = find_group();

	if (!group)
		return;
	share_file(directory, "brightness", group);
	share_file(directory, "bl_power", group);
}

static void name_from_device(const struct display *display, struct udev_device *tty)
{
	struct udev_list_entry *entry;

	/* Without a serial number, udev's name is only the make of the adapter. */
	if (!udev_device_get_property_value(tty, "ID_SERIAL_SHORT"))
		return;
	udev_list_entry_foreach(entry, udev_device_get_devlinks_list_entry(tty)) {
		const char *link = udev_list_entry_get_name(entry);

		if (!strncmp(link, SERIAL_BY_ID, strlen(SERIAL_BY_ID)))
			names_set(display, BY_ID, link + strlen(SERIAL_BY_ID));
	}
}

/* An adapter that is plugged in later brings the link up, and that uevent runs this again. */
static void name_after_adapter(const struct display *display)
{
	struct udev_device *tty;
	struct stat status;
	struct udev *udev;

	if (!display->section || display->section->path ||
	    display->section->link.address.transport != ADDRESS_SERIAL ||
	    stat(display->section->link.address.name, &status) || !S_ISCHR(status.st_mode))
		return;

	udev = udev_new();
	tty = udev_device_new_from_devnum(udev, 'c', status.st_rdev);
	if (tty)
		name_from_device(display, tty);
	udev_device_unref(tty);
	udev_unref(udev);
}

static void name_display(const struct display *display)
{
	char text[VALUE_SIZE];

	sysfs_read(display->directory, "label", text, sizeof(text));
	names_set(display, BY_NAME,
		  property("AVDISP_NAME", display->section ? display->section->name : text));
	sysfs_read(display->directory, "path", text, sizeof(text));
	names_set(display, BY_PATH, text);
	name_after_adapter(display);
}

static void forget_display(const char *name)
{
	struct display gone = {};

	scnprintf(gone.name, sizeof(gone.name), "%s", name);
	for (enum name_kind kind = 0; kind < NAME_KINDS; kind++)
		names_set(&gone, kind, "");
	tuning_forget(&gone);
}

int handle_uevent(const struct config *config)
{
	const char *action = property("ACTION", ""), *devpath = property("DEVPATH", "");
	bool added = !strcmp(action, "add");
	/* `udevadm trigger` and a reload send such events; the driver's own have no UUID. */
	bool set_up = added || getenv("SYNTH_UUID");
	struct display display;
	char path[PATH_MAX];

	if (!*action || !*devpath) {
		fputs("avdisp-policy: ACTION and DEVPATH are not set; udev runs this verb\n",
		      stderr);
		return 2;
	}

	if (!strcmp(property("SUBSYSTEM", ""), "backlight")) {
		if (set_up)
			share_backlight(rooted(path, "/sys%s", devpath));
	} else if (!strcmp(action, "remove")) {
		forget_display(kbasename(devpath));
	} else if (display_open(&display, kbasename(devpath), config)) {
		if (set_up) {
			share_display(&display);
			tuning_apply(&display, config);
		}
		name_display(&display);
		if (added)
			hook_start(&display);
	}
	return 0;
}
