// SPDX-License-Identifier: GPL-2.0-only
/* The one loop that serves every display at an address. resume.h says how a verb waits in it. */
#include <unistd.h>

#include "common/clock.h"
#include "display.h"

/**
 * struct sleeper - an open display in the loop
 * @display: NULL if this place is free
 * @state: the verb's
 * @port: what it waits for; points into the array that the loop polls
 * @until: when it goes on in any case
 * @has_slept: the wait is over, and display_sleep() has yet to return that
 */
struct sleeper {
	struct display *display;
	void *state;
	struct pollfd *port;
	u64 until;
	bool has_slept;
};

int poll_until(struct pollfd *fds, unsigned int count, u64 until)
{
	u64 now = clock_now();
	struct timespec timeout = clock_timespec(max(until, now) - now);

	return ppoll(fds, count, until == AVDISP_NEVER ? NULL : &timeout, NULL);
}

int display_sleep(struct display *display, const struct link *link, u64 until)
{
	struct sleeper *sleeper = display->sleeper;
	struct pollfd port = { .fd = -1 };

	if (link) {
		port = (struct pollfd){ link_fd(link), link_events(link), 0 };
		until = min(until, link_deadline(link));
	}
	if (!sleeper) {
		poll_until(&port, 1, until);
		return 0;
	}
	if (sleeper->has_slept || until <= clock_now()) {
		sleeper->has_slept = false;
		return 0;
	}
	*sleeper->port = port;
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
	int result = address_finish_request(display) ?: verb->each(display, sleeper->state);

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
	*sleeper = (struct sleeper){ display, or_die(calloc(1, verb->state_size ?: 1)), port };
	display->sleeper = verb->flags & VERB_ONE_DISPLAY ? NULL : sleeper;
	resume(verb, sleeper);
}

void loop_run(struct command *command, const struct verb *verb, unsigned int room)
{
	struct sleeper *sleepers = or_die(calloc(room, sizeof(*sleepers)));
	/* Standard output comes first, and is polled while it has a backlog. */
	struct pollfd *fds = or_die(calloc(1 + room, sizeof(*fds))), *ports = fds + 1;
	unsigned int next = 0, used = room;

	while (used) {
		u64 now = clock_now(), until = AVDISP_NEVER;
		unsigned int count = used;

		used = 0;
		for (unsigned int i = 0; i < count; i++) {
			struct sleeper *sleeper = &sleepers[i];

			if (sleeper->display && (ports[i].revents || sleeper->until <= now)) {
				sleeper->has_slept = true;
				resume(verb, sleeper);
			}
			while (!sleeper->display && next < command->display_count)
				begin(verb, command->displays[next++], sleeper, &ports[i]);
			if (sleeper->display) {
				until = min(until, sleeper->until);
				used = i + 1;
			}
		}
		fds[0] = (struct pollfd){ output_print_backlog() ? STDOUT_FILENO : -1, POLLOUT, 0 };
		if (used)
			poll_until(fds, 1 + used, until);
	}
	output_flush(&command->output);
	free(sleepers);
	free(fds);
}
