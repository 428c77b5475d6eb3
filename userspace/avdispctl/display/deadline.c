// SPDX-License-Identifier: GPL-2.0-only
/*
 * When to stop waiting for a display.
 *
 * A --timeout that was given is kept to the letter. A verb's default suits a
 * fast display, and one that takes 5 s a reply needs a hundred times as long.
 * So the default starts again while the display is working, until that has been
 * sent as many commands as a fast one would have taken.
 */
#include "common/clock.h"
#include "display.h"

/* A command, its reply and the gap behind it, on a fast display. */
#define FAST_COMMAND_TIME	(50 * AVDISP_MSEC)
#define CHECK_INTERVAL		AVDISP_SEC
/* Finding a display and reading a value twice takes about this many. */
#define CHAIN_TURNS		4

static u64 reply_ms(struct display *display)
{
	if (display_is_kernel(display))
		return display_count(display, "reply_seconds") * AVDISP_SEC / AVDISP_MSEC;
	return display_link(display)->reply_ms;
}

/* How long the display may wait for the others on its line, for a few turns. */
static u64 time_for_chain(const struct display *display)
{
	u64 others = max(display->chain_length, 1U) - 1;

	return CHAIN_TURNS * others * (display->model->family->gap + AVDISP_PROMPT);
}

void deadline_start(struct display *display)
{
	const struct command *command = display->command;
	struct renewal *renewal = &display->renewal;
	u64 timeout = command->timeout, now = clock_now();

	if (timeout && !command->has_timeout) {
		renewal->checked_at = now;
		renewal->commands = display_count(display, "statistics/commands");
		renewal->command_limit = renewal->commands + timeout / FAST_COMMAND_TIME;
		/* A long reply time stretches the timeout: even finding a display takes a few. */
		timeout = max(timeout, timeout / AVDISP_REPLY_MS_DEFAULT * reply_ms(display));
		timeout += time_for_chain(display);
		renewal->timeout = timeout;
	}
	display->deadline = timeout ? now + timeout : AVDISP_NEVER;
}

/* Whether the display has taken commands lately. Warming and cooling do not count as work. */
static bool is_working(struct display *display)
{
	u64 commands = display_count(display, "statistics/commands");
	struct renewal *renewal = &display->renewal;
	struct display_state state;

	if (commands == renewal->commands || commands >= renewal->command_limit)
		return false;
	renewal->commands = commands;
	return !display_state(display, &state) && state.link == AVDISP_LINK_UP &&
	       (state.power == AVDISP_POWER_ON || state.power == AVDISP_POWER_OFF);
}

bool display_is_late(struct display *display)
{
	struct renewal *renewal = &display->renewal;
	u64 now = clock_now();

	if (renewal->timeout && now >= renewal->checked_at + CHECK_INTERVAL) {
		renewal->checked_at = now;
		if (is_working(display))
			display->deadline = max(display->deadline, now + renewal->timeout);
	}
	return now >= display->deadline;
}
