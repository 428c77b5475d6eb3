// SPDX-License-Identifier: GPL-2.0-only
/* Finds kernel displays, and talks to them without being held up. */
#include <dirent.h>
#include <signal.h>
#include <string.h>
#include <sys/time.h>

#include "common/clock.h"
#include "common/sysfs.h"
#include "policy.h"

/* A timeout in reply times: the command in flight, a switch that takes two, two gets, a margin. */
#define TIMEOUT_REPLIES	6
#define CAUSE_SIZE		80

static const struct config_display *find_section(const struct display *display,
						 const struct config *config)
{
	const struct config_display *section;
	char text[VALUE_SIZE];

	if (display_says(display, "transport", "serdev")) {
		sysfs_read(display->directory, "path", text, sizeof(text));
		section = config_find_path(config, text);
	} else {
		sysfs_read(display->directory, "label", text, sizeof(text));
		section = config_find(config, text);
	}
	return section && !section->bad ? section : NULL;
}

static u64 find_timeout(const struct display *display)
{
	u64 reply_ms = display->section ? display->section->link.reply_ms : 0;
	char text[16];
	int seconds;

	if (!reply_ms && display->model)
		reply_ms = display->model->family->reply_ms;
	if (sysfs_read(display->directory, "reply_seconds", text, sizeof(text)) > 0 &&
	    !kstrtoint(text, 10, &seconds))
		reply_ms = seconds * 1000ULL;
	reply_ms = max_t(u64, reply_ms, AVDISP_REPLY_MS_DEFAULT);
	return min(TIMEOUT_REPLIES * reply_ms * AVDISP_MSEC, TIMEOUT_MAX);
}

bool display_open(struct display *display, const char *name, const struct config *config)
{
	char path[PATH_MAX], model[VALUE_SIZE];

	if (!realpath(rooted(path, SYSFS_CLASS "/%s", name), display->directory) ||
	    sysfs_read(display->directory, "model", model, sizeof(model)) < 0)
		return false;

	scnprintf(display->name, sizeof(display->name), "%s", name);
	display->model = avdisp_model_find(model);
	display->section = find_section(display, config);
	display->timeout = find_timeout(display);
	return true;
}

size_t display_open_all(struct display **displays, const struct config *config)
{
	struct dirent **entries = NULL;
	char path[PATH_MAX];
	size_t count = 0;
	int found = scandir(rooted(path, SYSFS_CLASS), &entries, NULL, versionsort);

	*displays = found > 0 ? calloc(found, sizeof(**displays)) : NULL;
	/* Without the module there is no class. */
	if (found > 0 ? !*displays : found < 0 && errno != ENOENT)
		say(LOG_ERR, "cannot list the displays: %m");
	/* "." and ".." have no model file, so display_open() skips them. */
	for (int i = 0; i < found; i++) {
		if (*displays && display_open(&(*displays)[count], entries[i]->d_name, config))
			count++;
		free(entries[i]);
	}
	free(entries);
	return count;
}

bool display_says(const struct display *display, const char *file, const char *text)
{
	char value[VALUE_SIZE];

	return sysfs_read(display->directory, file, value, sizeof(value)) >= 0 &&
	       !strcmp(value, text);
}

bool display_is_pending(const struct display *display, const char *control)
{
	char pending[4096], *rest = pending;

	sysfs_read(display->directory, "pending", pending, sizeof(pending));
	while (rest) {
		if (!strcmp(strsep(&rest, " "), control))
			return true;
	}
	return false;
}

struct avdisp_range display_range(const struct display *display, const char *control)
{
	char file[AVDISP_NAME_MAX + sizeof("_range")], text[32];
	struct avdisp_range range = { };

	scnprintf(file, sizeof(file), "%s_range", control);
	if (sysfs_read(display->directory, file, text, sizeof(text)) > 0)
		link_parse_range(text, &range);
	return range;
}

static void interrupt(int signal)
{
}

/* SIGALRM ends any wait after @timeout; 0 is off. It repeats, in case it came before the wait. */
static void limit_waits(u64 timeout)
{
	const struct sigaction action = { .sa_handler = interrupt };
	const struct timeval time = clock_timeval(timeout);

	sigaction(SIGALRM, &action, NULL);
	setitimer(ITIMER_REAL, &(struct itimerval){ time, time }, NULL);
}

int display_ask(const struct display *display, const char *file, char value[VALUE_SIZE])
{
	int length;

	limit_waits(display->timeout);
	length = sysfs_read(display->directory, file, value, VALUE_SIZE);
	limit_waits(0);
	return length;
}

bool display_holds(const struct display *display, const struct config_setting *setting)
{
	const struct avdisp_control *control =
		display->model ? avdisp_control_find(display->model, setting->control) : NULL;
	struct avdisp_value value;

	return !control || avdisp_value_parse(control, setting->value, &value) ||
	       (control->kind != AVDISP_KIND_ACTION && !avdisp_value_is_step(value));
}

static void explain(const struct display *display, const char *control, int error,
		    char cause[CAUSE_SIZE])
{
	struct avdisp_range range = display_range(display, control);

	if (error == -ERANGE && avdisp_range_is_known(range))
		scnprintf(cause, CAUSE_SIZE, "its range is %d..%d", range.min, range.max);
	else if (error == -EINTR)
		scnprintf(cause, CAUSE_SIZE, "no answer in time; it may not have been carried out");
	else if (error == -ENOENT)
		scnprintf(cause, CAUSE_SIZE, "this display lacks that control");
	else
		scnprintf(cause, CAUSE_SIZE, "%s", strerror(-error));
}

void display_request(const struct display *display, const char *reason,
		     const struct config_setting *setting, u64 timeout)
{
	char cause[CAUSE_SIZE];
	int error;

	limit_waits(timeout);
	error = sysfs_write(display->directory, setting->control, setting->value);
	limit_waits(0);

	if (!error || (error == -EINTR && display_holds(display, setting))) {
		say(LOG_INFO, "%s: %s: %s=%s%s", display->section->name, reason,
		    setting->control, setting->value, error ? " (no answer yet)" : "");
		return;
	}
	explain(display, setting->control, error, cause);
	say(LOG_WARNING, "%s: %s: %s=%s: %s", display->section->name, reason, setting->control,
	    setting->value, cause);
}
