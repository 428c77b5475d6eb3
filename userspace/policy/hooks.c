// SPDX-License-Identifier: GPL-2.0-only
/* on_start, on_shutdown, on_suspend and on_resume */
#include <ctype.h>
#include <dirent.h>
#include <fcntl.h>
#include <linux/kernel.h>
#include <string.h>
#include <unistd.h>

#include "common/clock.h"
#include "policy.h"

#define STARTED_DIRECTORY	STATE_DIRECTORY "/started"
#define ASLEEP_MARK		STATE_DIRECTORY "/asleep"

/* All the writes of one run together wait no longer than this for answers. */
#define REQUEST_BUDGET		AVDISP_SEC
#define LEAST_PATIENCE		(AVDISP_SEC / 10000)
/* How long shutdown and suspend are held up at most, and how often we look. */
#define DEPARTURE_LIMIT		(4 * AVDISP_SEC)
#define DEPARTURE_TICK		(AVDISP_SEC / 20)
/* A suspend that was called off sends no resume. The clock stands still in sleep. */
#define ASLEEP_LIMIT		(120 * AVDISP_SEC)

/* A display takes settings only while it is on, so a hook is run in this order. */
enum stage { STAGE_POWER_ON, STAGE_SETTINGS, STAGE_POWER_OFF };

static const struct config_hook *hook_of(const struct display *display, enum config_hook_kind kind)
{
	static const struct config_hook none;

	return display->section ? &display->section->hooks[kind] : &none;
}

static enum stage stage_of(const struct config_setting *setting)
{
	const struct avdisp_control *power = &avdisp_pjlink.controls[AVDISP_POWER_INDEX];
	struct avdisp_value value;

	if (strcmp(setting->control, power->name) != 0 ||
	    avdisp_value_parse(power, setting->value, &value))
		return STAGE_SETTINGS;
	return value.form == AVDISP_ABSOLUTE && !value.number ? STAGE_POWER_OFF : STAGE_POWER_ON;
}

static void request_stage(const struct display *display, enum config_hook_kind kind,
			  enum stage stage, size_t display_count)
{
	const struct config_hook *hook = hook_of(display, kind);

	for (unsigned int i = 0; i < hook->count; i++) {
		u64 patience = max_t(u64, REQUEST_BUDGET / display_count / hook->count,
				     LEAST_PATIENCE);

		if (stage_of(&hook->settings[i]) == stage)
			display_request(display, config_hook_name(kind), &hook->settings[i],
					patience);
	}
}

static void request_all(const struct display *displays, size_t count, enum config_hook_kind kind,
			enum stage first, enum stage last)
{
	for (enum stage stage = first; stage <= last; stage++) {
		for (size_t i = 0; i < count; i++)
			request_stage(&displays[i], kind, stage, count);
	}
}

void hook_request(const struct display *display, enum config_hook_kind kind)
{
	request_all(display, 1, kind, STAGE_POWER_ON, STAGE_POWER_OFF);
}

/* Returns one of the hook's controls that the display has yet to take, or NULL. */
static const char *find_pending(const struct display *display, enum config_hook_kind kind)
{
	const struct config_hook *hook = hook_of(display, kind);

	for (unsigned int i = 0; i < hook->count; i++) {
		if (display_is_pending(display, hook->settings[i].control))
			return hook->settings[i].control;
	}
	return NULL;
}

static void wait_for_all(const struct display *displays, size_t count, enum config_hook_kind kind,
			 u64 deadline)
{
	const struct timespec tick = clock_timespec(DEPARTURE_TICK);

	for (size_t i = 0; i < count; i++) {
		while (clock_now() < deadline && find_pending(&displays[i], kind))
			nanosleep(&tick, NULL);
	}
}

/* Gets a hook out to every display, as the machine is about to leave them. */
static void depart(const struct config *config, enum config_hook_kind kind)
{
	struct display *displays;
	size_t count = display_open_all(&displays, config);
	u64 start = clock_now();

	request_all(displays, count, kind, STAGE_POWER_ON, STAGE_SETTINGS);
	wait_for_all(displays, count, kind, start + DEPARTURE_LIMIT / 3);
	request_all(displays, count, kind, STAGE_POWER_OFF, STAGE_POWER_OFF);
	wait_for_all(displays, count, kind, start + DEPARTURE_LIMIT);

	for (size_t i = 0; i < count; i++) {
		const char *control = find_pending(&displays[i], kind);

		if (control)
			say(LOG_WARNING, "%s: %s: the display did not take %s in time",
			    displays[i].section->name, config_hook_name(kind), control);
	}
	free(displays);
}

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
	hook_request(display, CONFIG_ON_START);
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

/* The mark is a link whose text is the time when it was made. */
bool hook_is_asleep(void)
{
	char path[PATH_MAX], time[32] = "";

	return readlink(rooted(path, ASLEEP_MARK), time, sizeof(time) - 1) > 0 &&
	       clock_now() - strtoull(time, NULL, 10) < ASLEEP_LIMIT;
}

int hook_suspend(const struct config *config)
{
	char path[PATH_MAX], time[32];

	/* NetworkManager calls for each interface, and then systemd does. */
	if (hook_is_asleep())
		return 0;

	make_run_directory(path, STATE_DIRECTORY);
	unlink(rooted(path, ASLEEP_MARK));
	scnprintf(time, sizeof(time), "%llu", (unsigned long long)clock_now());
	if (symlink(time, path))
		say(LOG_ERR, "cannot make %s: %m", path);

	depart(config, CONFIG_ON_SUSPEND);
	return 0;
}

int hook_resume(const struct config *config)
{
	struct display *displays;
	size_t count = display_open_all(&displays, config);
	char path[PATH_MAX];

	request_all(displays, count, CONFIG_ON_RESUME, STAGE_POWER_ON, STAGE_POWER_OFF);
	free(displays);
	unlink(rooted(path, ASLEEP_MARK));
	return 0;
}
