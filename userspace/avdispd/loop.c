// SPDX-License-Identifier: GPL-2.0-only
/* The event loop, as this daemon needs libevent to run it. */
#include <unistd.h>

#include "common/fd.h"
#include "daemon.h"

static void log_libevent(int severity, const char *message)
{
	log_say(severity >= EVENT_LOG_WARN ? LOG_WARNING : LOG_DEBUG, "libevent: %s", message);
}

int loop_open(struct daemon *daemon)
{
	struct event_config *config;

	event_set_log_callback(log_libevent);
	config = event_config_new();
	if (!config)
		return -ENOMEM;
	/*
	 * Lateness adds to every gap between two commands. By default libevent rounds to the
	 * millisecond, on a clock that it reads only once for all the callbacks of a turn.
	 */
	event_config_set_flag(config, EVENT_BASE_FLAG_PRECISE_TIMER | EVENT_BASE_FLAG_NO_CACHE_TIME |
				      EVENT_BASE_FLAG_IGNORE_ENV);
	errno = 0;
	daemon->loop = event_base_new_with_config(config);
	event_config_free(config);
	if (!daemon->loop || event_base_priority_init(daemon->loop, PRIORITY_COUNT))
		return -(errno ?: ENOMEM);
	return 0;
}

struct event *loop_watch(struct daemon *daemon, int fd, event_callback_fn handler)
{
	struct event *event = event_new(daemon->loop, fd, EV_READ | EV_PERSIST, handler, daemon);

	if (event && event_add(event, NULL))
		loop_drop(&event);
	return event;
}

void loop_drop(struct event **event)
{
	if (*event)
		event_free(*event);
	*event = NULL;
}

int loop_adopt(struct daemon *daemon, struct event **event, int fd, event_callback_fn handler)
{
	if (fd < 0)
		return fd;
	*event = loop_watch(daemon, fd, handler);
	if (*event)
		return 0;
	return close_with_errno(fd);
}

void loop_close_adopted(struct event **event)
{
	int fd = *event ? event_get_fd(*event) : -1;

	loop_drop(event);
	if (fd >= 0)
		close(fd);
}

void loop_start_timer(struct event *timer, u64 delay)
{
	/* libevent counts whole microseconds, and the timer must not run out early. */
	const struct timeval timeout = clock_timeval(delay ? delay + 2000 : 0);

	if (event_add(timer, &timeout))
		log_say(LOG_ERR, "out of memory: a timer is lost");
}
