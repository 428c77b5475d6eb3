// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reading many addresses in one loop. A thread for each would cost several
 * times as much as its connection and its questions.
 */
#include "common/clock.h"
#include "display.h"

/* A display that is open. Its port has the same index in &sweep.ports. */
struct visit {
	struct display *display;
	u64 due;
};

struct sweep {
	struct visit *visits;
	struct pollfd *ports;
	unsigned int count;
};

/* Gives a turn to those that are due, serves those that are done, and returns when to go on. */
static u64 take_turns(const struct command *command, struct sweep *sweep)
{
	u64 now = clock_now(), next = AVDISP_NEVER;
	unsigned int kept = 0;

	for (unsigned int i = 0; i < sweep->count; i++) {
		struct visit visit = sweep->visits[i];
		struct pollfd port = sweep->ports[i];

		if (port.revents || visit.due <= now)
			visit.due = address_read_ahead(visit.display, &port);
		next = min(next, visit.due);
		if (!visit.due) {
			display_serve(command, visit.display);
			continue;
		}
		sweep->visits[kept] = visit;
		sweep->ports[kept++] = port;
	}
	sweep->count = kept;
	return next;
}

void sweep_run(struct command *command, unsigned int room)
{
	struct sweep sweep = {
		.visits = or_die(calloc(room, sizeof(*sweep.visits))),
		.ports = or_die(calloc(room, sizeof(*sweep.ports))),
	};
	unsigned int opened = 0;

	while (sweep.count || opened < command->display_count) {
		struct timespec timeout;
		u64 until, now;

		while (sweep.count < room && opened < command->display_count) {
			struct display *display = command->displays[opened++];

			if (!display->output.status && display_open(display))
				sweep.visits[sweep.count++] = (struct visit){ display, 0 };
		}

		until = take_turns(command, &sweep);
		now = clock_now();
		timeout = clock_timespec(min(max(until, now) - now, AVDISP_SEC));
		if (sweep.count)
			ppoll(sweep.ports, sweep.count, &timeout, NULL);
	}
	free(sweep.visits);
	free(sweep.ports);
}
