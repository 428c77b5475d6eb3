// SPDX-License-Identifier: GPL-2.0-only
/* on_start, on_shutdown, on_suspend and on_resume */
#include <ctype.h>
#include <dirent.h>
#include <fcntl.h>
#include <linux/kernel.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "common/clock.h"
#include "policy.h"

#define STARTED_DIRECTORY	STATE_DIRECTORY "/started"
#define ASLEEP_MARK		STATE_DIRECTORY "/asleep"
#define SUSPEND_LOCK		STATE_DIRECTORY "/suspend.lock"

/* A suspend that was called off sends no resume. The clock stands still in sleep. */
#define ASLEEP_LIMIT		(120 * AVDISP_SEC)

/* The mark has the section's name, so it outlives a device that is made anew. */
void hook_start(const struct display *display)
{
	char path[PATH_MAX], name[2 * AVDISP_LABEL_MAX + 1];
	size_t length = 0;
	int fd;

	if (!display->section)
		return;
	/* In hexadecimal, so that no two names share a mark. */
	name[0] = '\0';
	for (const char *c = display->section->name; *c; c++)
		length += scnprintf(name + length, sizeof(name) - length, "%02x",
				    tolower((unsigned char)*c));

	make_run_directory(path, STATE_DIRECTORY);
	make_run_directory(path, STARTED_DIRECTORY);
	fd = open(rooted(path, STARTED_DIRECTORY "/%s", name), O_CREAT | O_EXCL | O_CLOEXEC, 0644);
	if (fd < 0 && errno == EEXIST)
		return;
	if (fd >= 0)
		close(fd);
	else
		say(LOG_ERR, "cannot make %s: %m; on_start may run again", path);
	hook_request_all(display, 1, CONFIG_ON_START);
}

/* /run survives a soft reboot. */
static void forget_starts(void)
{
	char path[PATH_MAX];
	DIR *directory = opendir(rooted(path, STARTED_DIRECTORY));

	if (!directory)
		return;
	for (struct dirent *entry; (entry = readdir(directory));)
		unlinkat(dirfd(directory), entry->d_name, 0);
	closedir(directory);
}

int hook_shutdown(const struct config *config)
{
	depart(config, CONFIG_ON_SHUTDOWN);
	forget_starts();
	return 0;
}

/* The mark is a link whose text is the time when it expires. */
bool hook_is_asleep(void)
{
	char path[PATH_MAX], time[32] = "";

	return readlink(rooted(path, ASLEEP_MARK), time, sizeof(time) - 1) > 0 &&
	       clock_now() < strtoull(time, NULL, 10);
}

static void mark_asleep(u64 duration)
{
	char path[PATH_MAX], fresh[PATH_MAX], time[32];

	scnprintf(time, sizeof(time), "%llu", (unsigned long long)clock_now() + duration);
	unlink(rooted(fresh, ASLEEP_MARK ".new"));
	if (symlink(time, fresh) || rename(fresh, rooted(path, ASLEEP_MARK)))
		say(LOG_ERR, "cannot make %s: %m", ASLEEP_MARK);
}

/*
 * NetworkManager calls for each interface, and then systemd does. logind gives
 * NetworkManager only five seconds, so a later caller waits for the first.
 */
int hook_suspend(const struct config *config)
{
	char path[PATH_MAX];
	int lock;

	make_run_directory(path, STATE_DIRECTORY);
	lock = open(rooted(path, SUSPEND_LOCK), O_RDWR | O_CREAT | O_CLOEXEC, 0600);
	if (lock < 0 || flock(lock, LOCK_EX))
		say(LOG_ERR, "cannot lock %s: %m", path);

	if (!hook_is_asleep()) {
		mark_asleep(DEPARTURE_MAX + ASLEEP_LIMIT);
		depart(config, CONFIG_ON_SUSPEND);
		mark_asleep(ASLEEP_LIMIT);
	}
	if (lock >= 0)
		close(lock);
	return 0;
}

int hook_resume(const struct config *config)
{
	struct display *displays;
	size_t count = display_open_all(&displays, config);
	char path[PATH_MAX];

	hook_request_all(displays, count, CONFIG_ON_RESUME);
	free(displays);
	unlink(rooted(path, ASLEEP_MARK));
	return 0;
}
