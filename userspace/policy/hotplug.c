// SPDX-License-Identifier: GPL-2.0-only
/*
 * Does udev's part on a machine without udevd. It runs in a child of the service,
 * so that a slow display under `keep` delays no newcomer, and a newcomer interrupts
 * no correction. Like udev's helper, it reads the configuration anew for each event.
 *
 * The service sends a byte to have every display set up, and gets an error number
 * back when that is done. Each ends when the other has closed the socket.
 */
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "common/socket.h"
#include "common/sysfs.h"
#include "policy.h"
#include "service/notify.h"
#include "service/uevent.h"

#define BACKLIGHT_CLASS		"/sys/class/backlight"
#define BACKLIGHT_PREFIX	"avdisp"

/**
 * struct batch - the events that are dealt with together
 * @uevents: the socket that they come from
 * @config: read when an event first needs it
 * @has_config: it has been
 * @must_scan: events were lost, or the service has asked
 * @is_soft_reboot: on_start is due on the known displays too
 * @arrivals: the new displays that have a section, which share one wait for on_start
 * @arrival_count: their number
 */
struct batch {
	int uevents;
	struct config config;
	bool has_config;
	bool must_scan;
	bool is_soft_reboot;
	struct display *arrivals;
	size_t arrival_count;
};

static const struct config *config_of(struct batch *batch)
{
	if (!batch->has_config)
		load_configuration(&batch->config);
	batch->has_config = true;
	return &batch->config;
}

static void add_arrival(struct batch *batch, struct display *display)
{
	struct display *arrivals = reallocarray(batch->arrivals, batch->arrival_count + 1,
						sizeof(*arrivals));

	if (!arrivals) {
		hook_start(display, 1);
		return;
	}
	batch->arrivals = arrivals;
	arrivals[batch->arrival_count++] = *display;
}

/* A display that is seen for the first time is set up in any case. */
static void update(struct batch *batch, struct display *display, bool set_up)
{
	bool is_new = setup_note_arrival(display);

	if (is_new || set_up)
		setup_display(display, config_of(batch), NULL);
	else
		setup_name(display, NULL);
	if ((is_new || batch->is_soft_reboot) && display->section)
		add_arrival(batch, display);
}

/* An event may be stale, so sysfs and not its action says whether the display is there. */
static void take_display_event(struct batch *batch, const char *name, const struct uevent *event)
{
	struct display display;
	char path[PATH_MAX];

	/* Of the driver's own changes only a serial display's matter: its adapter may have come. */
	if (!strcmp(event->action, "change") && !event->is_synthetic) {
		rooted(display.directory, SYSFS_CLASS "/%s", name);
		if (!display_says(&display, "transport", "serial"))
			return;
	}
	if (access(rooted(path, SYSFS_CLASS "/%s", name), F_OK))
		setup_forget(name);
	else if (strcmp(event->action, "remove") != 0 && display_open(&display, name, config_of(batch)))
		update(batch, &display, event->is_synthetic || !strcmp(event->action, "add"));
}

static void take_event(struct batch *batch, const struct uevent *event)
{
	const char *name = kbasename(event->devpath);
	char path[PATH_MAX];

	if (!strcmp(event->subsystem, "avdisp"))
		take_display_event(batch, name, event);
	else if (!strcmp(event->subsystem, "backlight") &&
		 !strncmp(name, BACKLIGHT_PREFIX, strlen(BACKLIGHT_PREFIX)) &&
		 (event->is_synthetic || !strcmp(event->action, "add")))
		share_backlight(rooted(path, BACKLIGHT_CLASS "/%s", name));
}

static void take_events(void *context)
{
	struct batch *batch = context;
	bool is_needed = !has_udevd();
	struct uevent event;
	int error;

	while (!(error = uevent_receive(batch->uevents, &event)) || error == -ENOBUFS) {
		if (is_needed && error)
			batch->must_scan = true;
		else if (is_needed)
			take_event(batch, &event);
	}
}

/* Each event is taken before the next is caused, as many would overflow the socket. */
static int scan(struct batch *batch)
{
	int error;

	batch->must_scan = false;
	setup_forget_absent();
	error = setup_trigger(SYSFS_CLASS "/*", take_events, batch);
	return setup_trigger(BACKLIGHT_CLASS "/" BACKLIGHT_PREFIX "*", take_events, batch) ?: error;
}

/* on_start waits for the answers to steps and actions, so it gets a process of its own. */
static void finish(struct batch *batch, int service)
{
	pid_t worker = batch->arrival_count ? fork() : -1;

	if (!worker) {
		close(service);
		close(batch->uevents);
	}
	if (worker <= 0)
		hook_start(batch->arrivals, batch->arrival_count);
	if (!worker)
		_exit(EXIT_SUCCESS);
	free(batch->arrivals);
	if (batch->has_config)
		config_free(&batch->config);
}

static void serve(int service, int uevents)
{
	struct pollfd fds[] = { { service, POLLIN }, { uevents, POLLIN } };
	bool is_soft_reboot = hook_clear_shutdown();
	char byte;

	/* The workers need no reaping. The signals that stop the service stay blocked. */
	signal(SIGCHLD, SIG_IGN);
	while (poll(fds, ARRAY_SIZE(fds), -1) >= 0 || errno == EINTR) {
		bool is_asked = fds[0].revents;
		struct batch batch = {
			.uevents = uevents,
			.must_scan = is_asked,
			.is_soft_reboot = is_soft_reboot,
		};
		int error = 0;

		if (is_asked && recv(service, &byte, 1, 0) != 1)
			return;
		take_events(&batch);
		while (batch.must_scan)
			error = scan(&batch);
		if (is_asked)
			send(service, &error, sizeof(error), MSG_NOSIGNAL);
		finish(&batch, service);
		/* The service's first request is that of its start. */
		is_soft_reboot &= !is_asked;
	}
}

bool has_udevd(void)
{
	char path[PATH_MAX];

	return udevd_is_running(rooted(path, UDEVD_SOCKET));
}

static int fork_listener(int uevents)
{
	int ends[2], result;
	pid_t child;

	if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends))
		return -errno;
	child = fork();
	if (!child) {
		close(ends[0]);
		notify_close_ready_fd();
		serve(ends[1], uevents);
		_exit(EXIT_SUCCESS);
	}
	result = child < 0 ? -errno : ends[0];
	close(ends[1]);
	if (child < 0)
		close(ends[0]);
	return result;
}

int hotplug_start(void)
{
	int uevents = uevent_open();
	int result = uevents < 0 ? uevents : fork_listener(uevents);

	if (uevents >= 0)
		close(uevents);
	if (result < 0)
		say(LOG_ERR, "udevd is not running, and new displays cannot be watched for: %s",
		    strerror(-result));
	return result;
}

int hotplug_set_up_all(int hotplug)
{
	int error;

	if (send(hotplug, "", 1, MSG_NOSIGNAL) != 1 ||
	    recv(hotplug, &error, sizeof(error), 0) != sizeof(error))
		return -EPIPE;
	return error;
}
