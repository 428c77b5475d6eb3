// SPDX-License-Identifier: GPL-2.0-only
/* A display that the kernel has: everything goes through sysfs. */
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/file.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "common/clock.h"
#include "common/sysfs.h"
#include "display.h"

#define WATCHED_MAX	(KERNEL_DESCRIPTORS - 1)
/* The alarm repeats, in case it first goes off just before the call that it should end. */
#define ALARM_INTERVAL	(20 * AVDISP_MSEC)
/* The removal of a file does not wake those who poll it. */
#define WAIT_MAX	(5 * AVDISP_SEC)

/**
 * struct kernel_display - an open display
 * @alarm: interrupts this thread's system calls from the deadline on
 * @watched: the files that wake a wait; opened by the first one
 * @watched_count: their number
 * @removed: the files have gone; whatever has the name now is another display
 */
struct kernel_display {
	timer_t alarm;
	struct pollfd watched[WATCHED_MAX];
	unsigned int watched_count;
	bool removed;
};

static void on_alarm(int signal)
{
}

static int kernel_open(struct display *display)
{
	struct sigevent event = { .sigev_notify = SIGEV_THREAD_ID, .sigev_signo = SIGALRM };
	struct kernel_display *kernel = or_die(calloc(1, sizeof(*kernel)));
	struct sigaction action = { .sa_handler = on_alarm };
	sigset_t alarm;

	sigaction(SIGALRM, &action, NULL);
	sigemptyset(&alarm);
	sigaddset(&alarm, SIGALRM);
	pthread_sigmask(SIG_UNBLOCK, &alarm, NULL);

#ifdef sigev_notify_thread_id
	event.sigev_notify_thread_id = gettid();
#else
	event._sigev_un._tid = gettid();
#endif
	if (timer_create(CLOCK_MONOTONIC, &event, &kernel->alarm)) {
		free(kernel);
		return -errno;
	}
	display->priv = kernel;
	return 0;
}

static void kernel_close(struct display *display)
{
	struct kernel_display *kernel = display->priv;

	for (unsigned int i = 0; i < kernel->watched_count; i++)
		close(kernel->watched[i].fd);
	timer_delete(kernel->alarm);
	free(kernel);
}

static void set_alarm(struct display *display, u64 time)
{
	const struct kernel_display *kernel = display->priv;
	struct itimerspec setting = {
		.it_interval = clock_timespec(ALARM_INTERVAL),
		.it_value = clock_timespec(time == AVDISP_NEVER ? 0 : time),
	};

	timer_settime(kernel->alarm, TIMER_ABSTIME, &setting, NULL);
}

/* begin_waiting() and end_waiting() surround a sysfs call, and interrupt it at the deadline. */
static void begin_waiting(struct display *display)
{
	/* A default timeout needs no alarm: the driver ends the call if the display stalls. */
	if (!display->renewal.timeout)
		set_alarm(display, display->deadline);
}

static int end_waiting(struct display *display, int result)
{
	set_alarm(display, AVDISP_NEVER);
	return result == -EINTR ? -ETIME : min(result, 0);
}

static int kernel_attribute(struct display *display, const char *name, char *buf, size_t size)
{
	const struct kernel_display *kernel = display->priv;

	if (kernel->removed)
		return -ENODEV;
	return min(sysfs_read(display->location, name, buf, size), 0);
}

static int kernel_read(struct display *display, const struct avdisp_control *control, char *value)
{
	if (control->flags & AVDISP_EVERYDAY)
		return kernel_attribute(display, control->name, value, VALUE_SIZE);
	begin_waiting(display);
	return end_waiting(display, kernel_attribute(display, control->name, value, VALUE_SIZE));
}

static int kernel_state(struct display *display, struct display_state *state)
{
	const struct avdisp_control *power = control_power(display->model);
	char value[VALUE_SIZE];
	int error;

	*state = (struct display_state){ AVDISP_LINK_UNKNOWN, AVDISP_POWER_UNKNOWN, "" };
	error = kernel_attribute(display, "link", value, VALUE_SIZE);
	if (error)
		return error;
	for (int link = 0; link <= AVDISP_LINK_WRITE_ONLY; link++)
		if (!strcmp(value, avdisp_link_state_name(link)))
			state->link = link;

	error = kernel_read(display, power, value);
	if (error)
		return error;
	for (int reading = 0; reading < AVDISP_POWER_UNKNOWN; reading++)
		if (!strcmp(value, avdisp_power_name(reading)))
			state->power = reading;

	error = kernel_attribute(display, "last_error", value, VALUE_SIZE);
	if (!error)
		scnprintf(state->error, sizeof(state->error), "%s", value);
	return error;
}

static int kernel_write(struct display *display, const struct avdisp_control *control,
			const char *text)
{
	if (display->command->verbose)
		output_note(&display->output, "%s to %s in %s", text, control->name,
			    display->location);
	begin_waiting(display);
	return end_waiting(display, sysfs_write(display->location, control->name, text));
}

int kernel_cancel(struct display *display, const char *names)
{
	if (display->command->verbose)
		output_note(&display->output, "%s to cancel in %s", names, display->location);
	return sysfs_write(display->location, "cancel", names);
}

bool kernel_is_read_only(const struct display *display)
{
	struct statvfs mount;

	return !statvfs(display->location, &mount) && mount.f_flag & ST_RDONLY;
}

static int kernel_raw(struct display *display, const char *text, char *value)
{
	int fd = sysfs_open(display->location, "raw", O_RDWR);
	int result;

	if (fd < 0)
		return fd == -ENOENT ? -EOPNOTSUPP : fd;

	/* Another program may keep the lock for ever. */
	set_alarm(display, display_is_late(display) ? clock_now() : display->deadline);
	result = end_waiting(display, flock(fd, LOCK_EX) ? -errno : 0);

	begin_waiting(display);
	if (!result && write(fd, text, strlen(text)) < 0)
		result = -errno;
	if (!result && value)
		result = sysfs_reread(fd, value, VALUE_SIZE);
	close(fd);
	return end_waiting(display, result);
}

static int kernel_position(struct display *display, const struct avdisp_control *control,
			   char *value)
{
	return control->flags & AVDISP_EVERYDAY ? kernel_read(display, control, value) : -ENODATA;
}

static void add_watched(struct display *display, const char *name)
{
	struct kernel_display *kernel = display->priv;
	int fd;

	if (kernel->watched_count == WATCHED_MAX)
		return;
	fd = sysfs_open(display->location, name, O_RDONLY);
	if (fd >= 0)
		kernel->watched[kernel->watched_count++] = (struct pollfd){ fd, POLLPRI, 0 };
}

/* A file that has never been read counts as changed, so the first wait misses nothing. */
static int kernel_wait(struct display *display, u64 until)
{
	struct kernel_display *kernel = display->priv;
	const struct avdisp_control *control;
	char value[VALUE_SIZE];

	if (!kernel->watched_count) {
		add_watched(display, "link");
		add_watched(display, "pending");
		add_watched(display, "last_error");
		avdisp_for_each_control(control, display->model)
			if (control_is_everyday_value(control))
				add_watched(display, control->name);
	}

	until = min(until, clock_now() + WAIT_MAX);
	if (poll_until(kernel->watched, kernel->watched_count, until) <= 0)
		return 0;
	for (unsigned int i = 0; i < kernel->watched_count; i++)
		if (kernel->watched[i].revents &&
		    sysfs_reread(kernel->watched[i].fd, value, sizeof(value)) == -ENODEV)
			kernel->removed = true;
	return 0;
}

const struct display_ops kernel_ops = {
	.open = kernel_open,
	.close = kernel_close,
	.attribute = kernel_attribute,
	.state = kernel_state,
	.read = kernel_read,
	.write = kernel_write,
	.raw = kernel_raw,
	.position = kernel_position,
	.wait = kernel_wait,
};
