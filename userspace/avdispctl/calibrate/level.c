// SPDX-License-Identifier: GPL-2.0-only
/*
 * The driver's "up N" is quick, but it keeps within a stated range. So it is
 * used only inside the range in force. At its ends and beyond them, single
 * steps go out as raw commands, and only those count as proof of a limit.
 */
#include "common/clock.h"
#include "level.h"

/* One or two steps may be ignored by a display that is busy. */
#define STALLS_AT_LIMIT	3
/* Lets a display that is only slow catch up before the next step. */
#define STALL_PAUSE	(100 * AVDISP_MSEC)
/* For a raw command that got no clear answer, or answers that disagree. */
#define TRIES		6
/* Long enough for a cable to be plugged in again, or a connection to be made anew. */
#define OUTAGE_MAX	(30 * AVDISP_SEC)

static int send_raw(struct level *level, const char *operation, char *answer)
{
	char text[32];

	snprintf(text, sizeof(text), "%s 0x%04x", operation, level->control->type);
	return level->display->ops->raw(level->display, text, answer);
}

/* A reply has no checksum, so a raw answer counts once it has come twice in a row. */
static int read_raw(struct level *level, s32 *number)
{
	char answer[VALUE_SIZE];

	for (int i = 0; i < TRIES; i++) {
		int error = send_raw(level, "get", answer);

		if (error)
			return error == -EIO ? -ENODATA : error;
		*number = (s16)strtol(answer, NULL, 10);
		if (i && *number == level->value)
			return 0;
		level->value = *number;
	}
	return -ETIMEDOUT;
}

int read_number(struct display *display, const struct avdisp_control *control, s32 *number)
{
	struct avdisp_value value;
	char text[VALUE_SIZE];
	int error;

	if (display_is_kernel(display))
		return read_raw(&(struct level){ display, control }, number);
	error = display_read(display, control, text) ?: avdisp_value_parse(control, text, &value);
	if (!error)
		*number = value.number;
	return error;
}

static int await(struct display *display, const struct avdisp_control *control)
{
	u64 heard_at = clock_now();
	struct display_state state;
	int error;

	do {
		/* Pending comes first: a setting that is given up has its error by then. */
		bool pending = display_is_pending(display, control);

		error = display_state(display, &state);
		if (error || !pending)
			return error ?: display_error_for(&state, control->name) ? -EIO : 0;
		if (state.link == AVDISP_LINK_UP && state.power != AVDISP_POWER_ON &&
		    state.power != AVDISP_POWER_WARMING)
			return -EAGAIN;
		if (state.link == AVDISP_LINK_UP)
			heard_at = clock_now();
		else if (clock_now() >= heard_at + OUTAGE_MAX)
			return -ENOLINK;
	} while (!(error = display_wait(display)));
	return error;
}

int write_number(struct display *display, const struct avdisp_control *control, s32 number)
{
	char text[VALUE_SIZE];

	avdisp_value_format(control, number, text, sizeof(text));
	return display->ops->write(display, control, text) ?: await(display, control);
}

static int step_raw(struct level *level, int direction)
{
	int error = -ETIMEDOUT;

	/* A step that was carried out twice shows in the reading. */
	for (int i = 0; i < TRIES && error == -ETIMEDOUT; i++)
		error = send_raw(level, direction < 0 ? "decrement" : "increment", NULL);
	return error;
}

static int step_in_range(struct level *level, int steps)
{
	struct display *display = level->display;
	char text[32];

	snprintf(text, sizeof(text), "%s %d", steps < 0 ? "down" : "up", abs(steps));
	return display->ops->write(display, level->control, text) ?: await(display, level->control);
}

/* As many of @steps as the range in force has room for. */
static int steps_in_range(struct level *level, int steps)
{
	struct avdisp_range range = display_range(level->display, level->control);

	if (!avdisp_range_is_known(range))
		return steps;
	if (!avdisp_range_contains(range, level->value))
		return 0;
	return clamp(steps, range.min - level->value, range.max - level->value);
}

int level_move(struct level *level, int steps)
{
	int allowed = level->stalls ? 0 : steps_in_range(level, steps);
	int error = allowed ? step_in_range(level, allowed) : step_raw(level, steps);
	struct timespec pause = clock_timespec(STALL_PAUSE);
	s32 before = level->value;

	if (level->stalls)
		nanosleep(&pause, NULL);
	/* Some displays refuse a step at their limit. */
	if (!error || error == -EIO)
		error = read_number(level->display, level->control, &level->value);
	if (!error)
		level->stalls = level->value == before ? level->stalls + 1 : 0;
	return error;
}

bool level_has_stopped(const struct level *level)
{
	return level->stalls >= STALLS_AT_LIMIT;
}

int level_set(struct level *level, s32 target)
{
	struct avdisp_range range = display_range(level->display, level->control);
	int error;

	/* The driver holds such a write, so this way survives a loss of the link. */
	if (!avdisp_range_excludes(range, target))
		return write_number(level->display, level->control, target);

	level->stalls = 0;
	error = read_number(level->display, level->control, &level->value);
	for (int moves = abs(target - level->value) + TRIES; !error && level->value != target; moves--)
		error = !moves || level_has_stopped(level) ? -EIO :
			level_move(level, clamp(target - level->value, -AVDISP_STEPS_MAX,
						AVDISP_STEPS_MAX));
	return error;
}
