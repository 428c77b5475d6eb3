// SPDX-License-Identifier: GPL-2.0-only
/* The one loop that serves every display at an address. resume.h says how a verb waits in it. */
#include <unistd.h>

#include "common/clock.h"
#include "display.h"

/**
 * struct sleeper - an open display in the loop
 * @display: NULL if this place is free
 * @state: the verb's
 * @link: what it waits for, or NULL
 * @port: the link's descriptor; points into the array that the loop polls
 * @until: when it goes on in any case
 * @wake_at: @until, or the link's deadline if that is sooner
 * @has_slept: the wait is over, and display_sleep() has yet to return that
 */
struct sleeper {
	struct display *display;
	void *state;
	const struct link *link;
	struct pollfd *port;
	u64 until;
	u64 wake_at;
	bool has_slept;
};

int poll_until(struct pollfd *fds, unsigned int count, u64 until)
{
	u64 now = clock_now();
	struct timespec timeout = clock_timespec(max(until, now) - now);

	return ppoll(fds, count, until == AVDISP_NEVER ? NULL : &timeout, NULL);
}

/* Fills in @port for @link, which may be NULL. Returns when a sleep ends at the latest. */
static u64 watch_link(const struct link *link, struct pollfd *port, u64 until)
{
	*port = (struct pollfd){ .fd = -1 };
	if (!link)
		return until;
	*port = (struct pollfd){ link_fd(link), link_events(link), 0 };
	return min(until, link_deadline(link));
}

int display_sleep(struct display *display, const struct link *link, u64 until)
{
	struct sleeper *sleeper = display->sleeper;
	struct pollfd port;
	u64 wake_at = watch_link(link, &port, until);

	if (!sleeper) {
		poll_until(&port, 1, wake_at);
		return 0;
	}
	if (sleeper->has_slept || wake_at <= clock_now()) {
		sleeper->has_slept = false;
		return 0;
	}
	sleeper->link = link;
	sleeper->until = until;
	return -EINPROGRESS;
}

int display_pause(struct display *display, u64 duration)
{
	display->pause_ends = display->pause_ends ?: clock_now() + duration;
	while (clock_now() < display->pause_ends)
		if (display_sleep(display, NULL, display->pause_ends))
			return -EINPROGRESS;
	display->pause_ends = 0;
	return 0;
}

/* Lets the verb go on until it has to wait again. If it ends instead, the place becomes free. */
static void resume(const struct verb *verb, struct sleeper *sleeper)
{
	struct display *display = sleeper->display;
	int result = address_resume(display, verb, sleeper->state);

	if (result == -EINPROGRESS)
		return;
	display_close(display, result);
	display->sleeper = NULL;
	free(sleeper->state);
	sleeper->display = NULL;
	sleeper->port->fd = -1;
}

static void begin(const struct verb *verb, struct display *display, struct sleeper *sleeper,
		  struct pollfd *port)
{
	if (display->ops != &address_ops || display->output.status || !display_open(display))
		return;
	*sleeper = (struct sleeper){ display, or_die(calloc(1, verb->state_size ?: 1)),
				     .port = port };
	display->sleeper = verb->flags & VERB_ONE_DISPLAY ? NULL : sleeper;
	resume(verb, sleeper);
}

/* The links of a chain change each other's descriptors and deadlines, so these are taken last. */
static u64 prepare_poll(struct sleeper *sleepers, unsigned int count)
{
	u64 until = AVDISP_NEVER;

	for (struct sleeper *sleeper = sleepers; sleeper < sleepers + count; sleeper++) {
		if (!sleeper->display)
			continue;
		sleeper->wake_at = watch_link(sleeper->link, sleeper->port, sleeper->until);
		until = min(until, sleeper->wake_at);
	}
	return until;
}

void loop_run(struct command *command, const struct verb *verb, unsigned int room)
{
	struct sleeper *sleepers = or_die(calloc(room, sizeof(*sleepers)));
	/* Standard output comes first, and is polled while it has a backlog. */
	struct pollfd *fds = or_die(calloc(1 + room, sizeof(*fds))), *ports = fds + 1;
	unsigned int next = 0, used = room;

	while (used) {
		u64 now = clock_now(), until;
		unsigned int count = used;

		used = 0;
		for (unsigned int i = 0; i < count; i++) {
			struct sleeper *sleeper = &sleepers[i];

			if (sleeper->display && (ports[i].revents || sleeper->wake_at <= now)) {
				sleeper->has_slept = true;
				resume(verb, sleeper);
			}
			while (!sleeper->display && next < command->display_count)
				begin(verb, command->displays[next++], sleeper, &ports[i]);
			if (sleeper->display)
				used = i + 1;
		}
		until = prepare_poll(sleepers, used);
		fds[0] = (struct pollfd){ output_print_backlog() ? STDOUT_FILENO : -1, POLLOUT, 0 };
		if (used)
			poll_until(fds, 1 + used, until);
	}
	output_flush(&command->output);
	free(sleepers);
	free(fds);
}
