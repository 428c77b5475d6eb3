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

/* A reply may have no checksum, so a raw answer counts once it has come twice in a row. */
static int read_raw(struct display *display, const struct avdisp_control *control, s32 *number)
{
	char answer[VALUE_SIZE];
	s32 previous = 0;

	for (int i = 0; i < TRIES; i++) {
		int error = display_send_raw(display, "get", control->type, answer);

		if (error)
			return error == -EIO ? -ENODATA : error;
		*number = avdisp_control_decode(control, strtoul(answer, NULL, 10));
		if (i && *number == previous)
			return 0;
		previous = *number;
	}
	return -ETIMEDOUT;
}

int read_number(struct display *display, const struct avdisp_control *control, s32 *number)
{
	struct avdisp_value value;
	char text[VALUE_SIZE];
	int error;

	if (display_is_kernel(display) && !control->subtype)
		return read_raw(display, control, number);
	error = display_read(display, control, text) ?: avdisp_value_parse(control, text, &value);
	if (!error)
		*number = value.number;
	return error;
}

/* Returns when @control has left the pending list. Unlike `set`, it outlasts a short outage. */
static int await_write(struct level *level, const struct avdisp_control *control)
{
	struct display *display = level->display;
	struct display_state state;
	int error;

	do {
		/* Read "pending" before last_error: a setting has its error before it leaves. */
		bool pending = display_is_pending(display, control);

		error = display_state(display, &state);
		if (error || !pending)
			return error ?: display_error_for(&state, control->name) ? -EIO : 0;
		if (state.link == AVDISP_LINK_UP && state.power != AVDISP_POWER_ON &&
		    state.power != AVDISP_POWER_WARMING)
			return -EAGAIN;
		if (state.link == AVDISP_LINK_UP || !level->heard_at)
			level->heard_at = clock_now();
		else if (clock_now() >= level->heard_at + OUTAGE_MAX)
			return -ENOLINK;
	} while (!(error = display_wait(display)));
	return error;
}

static int write_text(struct level *level, const struct avdisp_control *control, const char *text)
{
	struct display *display = level->display;
	int error = ONCE(level->written, display->ops->write(display, control, text)) ?:
		    await_write(level, control);

	if (error != -EINPROGRESS) {
		level->written = (struct once){ };
		level->heard_at = 0;
	}
	return error;
}

int write_number(struct level *level, const struct avdisp_control *control, s32 number)
{
	char text[VALUE_SIZE];

	avdisp_value_format(control, number, text, sizeof(text));
	return write_text(level, control, text);
}

static int step_raw(struct level *level, int direction)
{
	int error;

	/* A step that was carried out twice shows in the reading. */
	do {
		error = display_send_raw(level->display, direction < 0 ? "decrement" : "increment",
					 level->control->type, NULL);
	} while (error == -ETIMEDOUT && ++level->move.timeouts < TRIES);
	return error;
}

static int step_in_range(struct level *level, int steps)
{
	char text[32];

	snprintf(text, sizeof(text), "%s %d", steps < 0 ? "down" : "up", abs(steps));
	return write_text(level, level->control, text);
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
	struct level_move *move = &level->move;
	int direction = steps < 0 ? -1 : 1;
	int allowed = ONCE(move->allowed, level->stalls ? 0 : abs(steps_in_range(level, steps)));
	int error = ONCE(move->sent, allowed ? step_in_range(level, allowed * direction) :
					       step_raw(level, steps));
	s32 before = level->value;

	if (error == -EINPROGRESS ||
	    (level->stalls && ONCE(move->paused, display_pause(level->display, STALL_PAUSE))))
		return -EINPROGRESS;
	/* Some displays refuse a step at their limit. */
	if (!error || error == -EIO)
		error = read_number(level->display, level->control, &level->value);
	if (!error)
		level->stalls = level->value == before ? level->stalls + 1 : 0;
	if (error != -EINPROGRESS)
		*move = (struct level_move){ };
	return error;
}

bool level_has_stopped(const struct level *level)
{
	return level->stalls >= STALLS_AT_LIMIT;
}

static int begin_stepping_to(struct level *level, s32 target)
{
	int error = read_number(level->display, level->control, &level->value);

	level->stalls = 0;
	level->set.moves_left = abs(target - level->value) + TRIES;
	return error;
}

int level_set(struct level *level, s32 target)
{
	struct avdisp_range range = display_range(level->display, level->control);
	int error;

	/* The driver holds a write within the range, so that way survives a loss of the link. */
	if (!ONCE(level->set.is_outside, avdisp_range_excludes(range, target)))
		return write_number(level, level->control, target);

	error = ONCE(level->set.read, begin_stepping_to(level, target));
	while (!error && level->value != target) {
		if (!level->set.moves_left || level_has_stopped(level))
			return -EIO;
		error = level_move(level, clamp(target - level->value, -AVDISP_STEPS_MAX,
						AVDISP_STEPS_MAX));
		level->set.moves_left -= !error;
	}
	return error;
}
