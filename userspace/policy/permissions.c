// SPDX-License-Identifier: GPL-2.0-only
/* Lets a group write a display's settings. */
#include <fcntl.h>
#include <grp.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/sysfs.h"
#include "policy.h"

#define DEFAULT_GROUP	"video"

static const struct group *find_group(void)
{
	const char *name = variable("AVDISP_GROUP", DEFAULT_GROUP);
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
void share_display(const struct display *display)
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

void share_backlight(const char *directory)
{
	const struct group *group = find_group();

	if (!group)
		return;
	share_file(directory, "brightness", group);
	share_file(directory, "bl_power", group);
}
