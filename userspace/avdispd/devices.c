// SPDX-License-Identifier: GPL-2.0-only
/*
 * Makes the kernel's devices match the configuration. Making or removing a device
 * takes the kernel a while, so a pass does one at a time, between the loop's other
 * work: find the orphans (devices without an owner), remove those that are no
 * longer configured, and register the rest.
 */
#include <search.h>
#include <string.h>
#include <sys/resource.h>

#include "daemon.h"
#include "service/notify.h"

#define RETRY_FIRST		(250 * AVDISP_MSEC)
#define RETRY_MAX		(30 * AVDISP_SEC)
/* The loop, its sockets, and a file being read. */
#define OWN_DESCRIPTORS		20

static int compare_ids(const void *a, const void *b)
{
	const struct display *left = a, *right = b;

	return (left->id > right->id) - (left->id < right->id);
}

struct display *devices_find(const struct daemon *daemon, u32 id)
{
	const struct display key = { .id = id };
	struct display **found = tfind(&key, &daemon->devices.by_id, compare_ids);

	return found ? *found : NULL;
}

struct display *devices_next(const struct daemon *daemon, unsigned int *at)
{
	while (*at < daemon->config.count) {
		struct display *display = daemon->devices.displays[(*at)++];

		if (display && display->link)
			return display;
	}
	return NULL;
}

static void schedule_pass(struct devices *devices, u64 delay)
{
	devices->must_list = true;
	devices->next = 0;
	devices->failure[0] = '\0';
	loop_start_timer(devices->step, delay);
}

static void begin_pass(struct devices *devices)
{
	devices->retry_delay = RETRY_FIRST;
	schedule_pass(devices, 0);
}

/* A failed pass is repeated, so its failure is logged only if it @is_new. */
__printf(3, 4) static void fail_pass(struct devices *devices, bool is_new, const char *format, ...)
{
	char failure[RELOAD_FAILURE_SIZE];
	va_list args;

	va_start(args, format);
	vscnprintf(failure, sizeof(failure), format, args);
	va_end(args);
	if (is_new)
		log_say(LOG_ERR, "%s", failure);
	if (!*devices->failure)
		memcpy(devices->failure, failure, sizeof(failure));
}

static void mark_stale(struct devices *devices, u32 id)
{
	u32 *stale = reallocarray(devices->stale, devices->stale_count + 1, sizeof(*stale));

	if (!stale) {
		fail_pass(devices, true, "out of memory: avdisp%u stays", id);
		return;
	}
	devices->stale = stale;
	stale[devices->stale_count++] = id;
}

static void forget(struct display *display)
{
	tdelete(display, &display->daemon->devices.by_id, compare_ids);
	display_disconnect(display);
}

void devices_restart(struct daemon *daemon)
{
	struct display *display;

	for_each_registered(display, daemon)
		forget(display);
	daemon->devices.stale_count = 0;
	begin_pass(&daemon->devices);
}

/* After an error in the configuration, an orphan may be a display that is still wanted. */
static void check_orphan(struct daemon *daemon, u32 id, const char *label)
{
	const struct config_display *section = config_find(&daemon->config, label);

	if (section ? section->bad || (!section->path && !strcmp(section->name, label)) :
		      daemon->config.errors)
		return;
	log_say(LOG_INFO, "%s: no longer configured; removing avdisp%u", label, id);
	mark_stale(&daemon->devices, id);
}

static const char *explain_error(int error)
{
	switch (error) {
	case -EBUSY:
		return "another program has it; is avdispd running twice?";
	case -EEXIST:
		return "a display that the kernel has bound has this name; its section takes path =";
	case -ENOSPC:
		return "the kernel has reached its limit of displays";
	default:
		return strerror(-error);
	}
}

static int register_and_connect(struct display *display)
{
	struct daemon *daemon = display->daemon;
	u32 id;
	int error = kernel_register(daemon, display->section, &id);

	if (error)
		return error;
	display->is_outdated = false;
	/* Registering again makes the kernel assume that the port is up, so repeat the link's state. */
	if (display->link && id == display->id) {
		link_announce(display->link);
		return 0;
	}
	if (display->link)
		forget(display);
	display->id = id;
	if (display_connect(display) || !tsearch(display, &daemon->devices.by_id, compare_ids)) {
		display_disconnect(display);
		mark_stale(&daemon->devices, display->id);
		return -ENOMEM;
	}
	return 0;
}

static int register_display(struct display *display)
{
	const struct config_display *section = display->section;
	char address[ADDRESS_TEXT_SIZE];
	int error = register_and_connect(display);

	if (!error) {
		address_format(&section->link.address, address);
		log_say(LOG_INFO, "%s: avdisp%u is the %s at %s", section->name, display->id,
			section->link.model->name, address);
	} else if (error != -EPERM) {
		fail_pass(&display->daemon->devices, error != display->register_error,
			  "%s: cannot register it: %s", section->name, explain_error(error));
	}
	display->register_error = error;
	return error;
}

static struct display *next_unregistered(struct daemon *daemon)
{
	struct devices *devices = &daemon->devices;

	while (devices->next < daemon->config.count) {
		struct display *display = devices->displays[devices->next++];

		if (display && (!display->link || display->is_outdated))
			return display;
	}
	return NULL;
}

static void end_pass(struct daemon *daemon)
{
	struct devices *devices = &daemon->devices;
	unsigned int count = 0, at = 0;

	while (devices_next(daemon, &at))
		count++;
	if (daemon->kernel.family) {
		notify_status("Displays: %u", count);
	} else {
		log_say(LOG_NOTICE, "waiting for the avdisp module to be loaded");
		notify_status("Waiting for the avdisp module");
	}
	notify_ready();
	reload_finish(daemon, devices->failure);

	if (*devices->failure) {
		schedule_pass(devices, devices->retry_delay);
		devices->retry_delay = min_t(u64, devices->retry_delay * 2, RETRY_MAX);
	}
}

static int find_orphans(struct daemon *daemon)
{
	int error;

	daemon->devices.must_list = false;
	error = kernel_list_orphans(daemon, check_orphan);
	if (error && error != -EPERM)
		fail_pass(&daemon->devices, true, "cannot list the kernel's displays: %s",
			  strerror(-error));
	return error;
}

/* A failure ends the pass, so that no new display gets an ID that is still to be removed. */
static bool remove_stale(struct daemon *daemon)
{
	struct devices *devices = &daemon->devices;
	u32 id = devices->stale[--devices->stale_count];
	int error = kernel_unregister(daemon, id);

	/* The display has gone, or has found an owner, or the module has gone. */
	if (!error || error == -ENODEV || error == -EPERM || error == -ENOENT)
		return true;
	fail_pass(devices, true, "cannot remove avdisp%u: %s", id, strerror(-error));
	mark_stale(devices, id);
	return false;
}

/* Returns 1 at the end of the pass. */
static int take_step(struct daemon *daemon)
{
	struct devices *devices = &daemon->devices;
	struct display *display;

	if (!daemon->kernel.family)
		return 1;
	if (devices->must_list)
		return find_orphans(daemon);
	if (devices->stale_count)
		return !remove_stale(daemon);
	display = next_unregistered(daemon);
	return display ? register_display(display) : 1;
}

static void on_step(int fd, short events, void *user)
{
	struct daemon *daemon = user;
	int result = take_step(daemon);

	displays_run_queued(daemon);
	if (result == -EPERM) {
		log_say(LOG_ERR, "registering displays needs CAP_NET_ADMIN; run avdispd as root");
		daemon->has_failed = true;
		event_base_loopbreak(daemon->loop);
	} else if (result > 0) {
		end_pass(daemon);
	} else {
		loop_start_timer(daemon->devices.step, 0);
	}
}

/* Whether one kernel device can serve both sections. */
static bool is_same_device(const struct config_display *a, const struct config_display *b)
{
	return !strcmp(a->name, b->name) && !strcmp(a->place, b->place) &&
	       a->link.model == b->link.model && !strcmp(a->connector ?: "", b->connector ?: "") &&
	       avdisp_options_equal(&a->options, &b->options);
}

/* Whether the section's device must be registered again; it keeps its pending settings. */
static bool has_new_settings(const struct config_display *old, const struct config_display *new)
{
	char old_ranges[CONFIG_RANGES_SIZE], new_ranges[CONFIG_RANGES_SIZE];

	config_format_ranges(old, old->link.model, old_ranges);
	config_format_ranges(new, new->link.model, new_ranges);
	return old->link.reply_ms != new->link.reply_ms || strcmp(old_ranges, new_ranges) != 0;
}

/* Where the running display is that can serve @section, or NULL. */
static struct display **find_running(struct daemon *daemon, const struct config_display *section)
{
	const struct config_display *old = config_find(&daemon->config, section->name);

	if (!old || !daemon->devices.displays[old->index] || !is_same_device(old, section))
		return NULL;
	return &daemon->devices.displays[old->index];
}

static bool needs_link(const struct config_display *section)
{
	return !section->bad && !section->path;
}

static void free_displays(struct display **displays, unsigned int count)
{
	for (unsigned int i = 0; i < count; i++)
		display_free(displays[i]);
	free(displays);
}

/* Makes the displays that @config adds, and changes nothing. NULL when out of memory. */
static struct display **make_new_displays(struct daemon *daemon, const struct config *config)
{
	struct display **displays = calloc(config->count + 1, sizeof(*displays));

	for (unsigned int i = 0; displays && i < config->count; i++) {
		if (!needs_link(config->displays[i]) || find_running(daemon, config->displays[i]))
			continue;
		displays[i] = display_new(daemon, config->displays[i]);
		if (!displays[i]) {
			free_displays(displays, i);
			return NULL;
		}
	}
	return displays;
}

/* A new password or baud rate needs a new link, but the device keeps its pending settings. */
static struct display *carry_over(struct display **running, const struct config_display *section)
{
	struct display *display = *running;
	bool has_changed = !link_settings_equal(&display->section->link, &section->link);

	*running = NULL;
	display->is_outdated |= has_new_settings(display->section, section);
	display->section = section;
	if (has_changed && display->link && display_connect(display))
		log_say(LOG_ERR, "%s: out of memory; its link stays as it was", section->name);
	return display;
}

/* The usual limit of 1,024 is too low, and is only there for the sake of select(). */
static void raise_descriptor_limit(unsigned int links)
{
	unsigned int needed = links + LINK_SHARED_DESCRIPTORS + OWN_DESCRIPTORS;
	struct rlimit limit;

	if (getrlimit(RLIMIT_NOFILE, &limit))
		return;
	limit.rlim_cur = limit.rlim_max;
	setrlimit(RLIMIT_NOFILE, &limit);
	if (limit.rlim_max < needed)
		log_say(LOG_WARNING, "%u displays need up to %u open files, but the limit is %u",
			links, needed, (unsigned int)limit.rlim_max);
}

int devices_apply(struct daemon *daemon, struct config *config)
{
	struct display **displays = make_new_displays(daemon, config);
	struct display *display;
	bool has_pjlink = false;
	unsigned int links = 0;

	if (!displays) {
		config_free(config);
		return -ENOMEM;
	}
	for (unsigned int i = 0; i < config->count; i++) {
		const struct config_display *section = config->displays[i];

		if (!needs_link(section))
			continue;
		displays[i] = displays[i] ?: carry_over(find_running(daemon, section), section);
		has_pjlink |= section->link.address.transport == ADDRESS_PJLINK;
		links++;
	}

	/* The displays that were not carried over */
	for_each_registered(display, daemon) {
		log_say(LOG_INFO, "%s: removing avdisp%u", display->section->name, display->id);
		mark_stale(&daemon->devices, display->id);
		forget(display);
	}
	free_displays(daemon->devices.displays, daemon->config.count);
	config_free(&daemon->config);
	daemon->devices.displays = displays;
	daemon->config = *config;
	*config = (struct config){ };

	raise_descriptor_limit(links);
	notifications_listen(daemon, has_pjlink);
	begin_pass(&daemon->devices);
	return 0;
}

int devices_open(struct daemon *daemon)
{
	daemon->devices.step = evtimer_new(daemon->loop, on_step, daemon);
	return daemon->devices.step ? 0 : -ENOMEM;
}

void devices_close(struct daemon *daemon)
{
	struct display *display;

	notifications_listen(daemon, false);
	for_each_registered(display, daemon)
		forget(display);
	free_displays(daemon->devices.displays, daemon->config.count);
	config_free(&daemon->config);
	free(daemon->devices.stale);
	loop_drop(&daemon->devices.step);
}
