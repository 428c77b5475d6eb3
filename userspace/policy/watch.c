// SPDX-License-Identifier: GPL-2.0-only
/* The service: what takes too long for udev, or has no uevent. */
#include <linux/kernel.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <systemd/sd-daemon.h>

#include "common/clock.h"
#include "common/sysfs.h"
#include "policy.h"

#define ROUND_PERIOD	(5 * AVDISP_SEC)
/* A display may withhold its serial number in standby. */
#define IDENTIFY_RETRY	(60 * AVDISP_SEC)

/**
 * struct watched - what is remembered about one section
 * @keep: its rate limits
 * @inode: of its directory, which tells a device that was made anew
 * @next_identify: when to ask for its serial number
 * @was_on: it was on when last asked
 */
struct watched {
	struct keep keep;
	ino_t inode;
	u64 next_identify;
	bool was_on;
};

static bool is_pjlink(const struct config_display *section)
{
	return !section->path && section->link.address.transport == ADDRESS_PJLINK;
}

static bool needs_rounds(const struct config *config)
{
	for (unsigned int i = 0; i < config->count; i++) {
		const struct config_display *section = config->displays[i];

		if (!section->bad && (section->hooks[CONFIG_KEEP].count || is_pjlink(section)))
			return true;
	}
	return false;
}

/* Asks anew after the link was down: it may be another projector now. */
static void identify(struct watched *watched, const struct display *display, u64 now)
{
	char serial[VALUE_SIZE], id[sizeof("pjlink-") + VALUE_SIZE];
	bool on = display_says(display, "power_state", "on");
	struct stat status;
	int length;

	if (stat(display->directory, &status) || !display_says(display, "link", "up")) {
		watched->inode = 0;
		return;
	}
	if (status.st_ino == watched->inode && now < watched->next_identify &&
	    (watched->was_on || !on))
		return;

	length = display_ask(display, "serial_number", serial);
	watched->inode = status.st_ino;
	watched->next_identify = now + IDENTIFY_RETRY;
	watched->was_on = on;
	if (length < 0 && length != -EOPNOTSUPP)
		return;

	watched->next_identify = AVDISP_NEVER;
	watched->was_on = true;
	scnprintf(id, sizeof(id), "pjlink-%s", serial);
	names_set(display, BY_ID, length > 0 ? id : "");
}

static bool is_told_to_stop(void)
{
	sigset_t pending;

	sigpending(&pending);
	return sigismember(&pending, SIGTERM) || sigismember(&pending, SIGINT);
}

static void make_round(const struct config *config, struct watched *watched)
{
	struct display *displays;
	size_t count = display_open_all(&displays, config);

	for (size_t i = 0; i < count && !is_told_to_stop() && !hook_is_asleep(); i++) {
		const struct display *display = &displays[i];
		unsigned int index = 0;

		if (!display->section)
			continue;
		while (config->displays[index] != display->section)
			index++;
		keep_check(&watched[index].keep, display, clock_now());
		if (is_pjlink(display->section))
			identify(&watched[index], display, clock_now());
	}
	free(displays);
}

/* Returns the signal that ended it, or 0 for want of memory. */
static int watch_until_signal(const struct config *config, const sigset_t *signals)
{
	struct watched *watched = calloc(config->count + 1, sizeof(*watched));
	const struct timespec period = clock_timespec(ROUND_PERIOD);
	bool rounds = needs_rounds(config);
	int signal;

	if (!watched)
		return 0;
	do {
		if (rounds)
			make_round(config, watched);
		signal = sigtimedwait(signals, NULL, rounds ? &period : NULL);
	} while (signal < 0);
	free(watched);
	return signal;
}

/* Has udev set every display up again, with the administrator's own rules. */
static void retrigger(const struct config *config)
{
	struct display *displays;
	size_t count = display_open_all(&displays, config);

	for (size_t i = 0; i < count; i++)
		sysfs_write(displays[i].directory, "uevent", "change");
	free(displays);
}

/* A mistake in the files changes nothing, as in avdispd. */
static const struct config *reload(const struct config *config, struct config *reloaded)
{
	struct config fresh;

	load_configuration(&fresh);
	if (fresh.errors) {
		say(LOG_WARNING, "the configuration has errors; keeping the old one");
		config_free(&fresh);
		return config;
	}
	config_free(reloaded);
	*reloaded = fresh;
	retrigger(reloaded);
	return reloaded;
}

int watch(const struct config *config)
{
	struct config reloaded = {};
	sigset_t signals;
	int signal;

	sigemptyset(&signals);
	sigaddset(&signals, SIGHUP);
	sigaddset(&signals, SIGINT);
	sigaddset(&signals, SIGTERM);
	sigprocmask(SIG_BLOCK, &signals, NULL);
	/* A restart may follow an edit. */
	retrigger(config);
	sd_notify(0, "READY=1");

	while ((signal = watch_until_signal(config, &signals)) == SIGHUP)
		config = reload(config, &reloaded);

	/* An upgrade or a restart of this service switches nothing off. */
	if (signal == SIGTERM && machine_is_stopping())
		hook_shutdown(config);
	if (!signal)
		say(LOG_ERR, "out of memory");
	config_free(&reloaded);
	return !signal;
}
