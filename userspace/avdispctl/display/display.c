// SPDX-License-Identifier: GPL-2.0-only
/* What both back ends share: reading the state, and waiting. */
#include <string.h>

#include "avdispctl/cli/suggest.h"
#include "common/clock.h"
#include "display.h"

/* On a fast display, the round of polling that follows a change of power is over by then. */
#define FIRST_READING_TIME	(3 * AVDISP_SEC)

bool display_open(struct display *display)
{
	int error = display->ops->open(display);

	if (error)
		output_error(&display->output, STATUS_REFUSED, NULL, "%s", strerror(-error));
	else
		deadline_start(display);
	return !error;
}

void display_conclude(struct display *display, int result)
{
	/* A slow reader of standard output must not stop the loop. */
	if (display->sleeper)
		output_post(&display->output);
	else
		output_flush(&display->output);
	display_fail(display, NULL, result);
}

void display_close(struct display *display, int result)
{
	display_conclude(display, result);
	display->ops->close(display);
	display->priv = NULL;
}

int display_wait(struct display *display)
{
	if (display_is_late(display))
		return -ETIME;
	return display->ops->wait(display, min(display->deadline, clock_now() + AVDISP_SEC));
}

int display_reach(struct display *display)
{
	while (!display->is_reached) {
		struct display_state state;
		int error = display_state(display, &state);

		if (!error && state.link == AVDISP_LINK_UNKNOWN)
			error = display_wait(display);
		if (error || display_state_is_lost(&state))
			return error ?: -ENOLINK;
		display->is_reached = state.link != AVDISP_LINK_UNKNOWN;
	}
	return 0;
}

/* Returns 1 if the file @list names @control, 0 if it does not, or an error. */
static int is_listed(struct display *display, const char *list, const struct avdisp_control *control)
{
	char names[LIST_SIZE];

	return display->ops->attribute(display, list, names, LIST_SIZE) ?:
	       words_contain(names, control->name);
}

/* For a module without the "unread" file: guesses whether a first reading is still to come. */
static bool may_be_unread(struct display *display, const struct avdisp_control *control)
{
	struct display_state state;
	char value[VALUE_SIZE];

	if (display->ops->read(display, control, value) != -ENODATA ||
	    display_state(display, &state) || state.link != AVDISP_LINK_UP ||
	    (state.power != AVDISP_POWER_ON && !(control->flags & AVDISP_IN_STANDBY)))
		return false;
	if (!display->first_readings_by)
		display->first_readings_by = clock_now() + FIRST_READING_TIME;
	return clock_now() < display->first_readings_by;
}

static bool is_unread(struct display *display, const struct avdisp_control *control)
{
	int result = is_listed(display, "unread", control);

	return result == -ENOENT ? may_be_unread(display, control) : result > 0;
}

int display_read(struct display *display, const struct avdisp_control *control, char *value)
{
	int late = 0, error;

	if (display_is_kernel(display) && control->flags & AVDISP_EVERYDAY)
		while (!late && is_unread(display, control))
			late = display_wait(display);

	error = display->ops->read(display, control, value);
	return error == -ENODATA && late ? late : error;
}

int display_send_raw(struct display *display, const char *operation, u16 type, char *answer)
{
	char text[32];

	snprintf(text, sizeof(text), "%s 0x%04x", operation, type);
	return display->ops->raw(display, text, answer);
}

int display_inputs(struct display *display, char *value)
{
	const struct avdisp_control *list = avdisp_control_find(display->model, INPUTS_NAME);

	if (list)
		return display_reach(display) ?: display_read(display, list, value);
	control_words(control_input(display->model), value);
	return 0;
}

const char *display_attribute(struct display *display, const char *name, char *value)
{
	return display->ops->attribute(display, name, value, VALUE_SIZE) ? "" : value;
}

u64 display_count(struct display *display, const char *name)
{
	char value[VALUE_SIZE];

	return strtoull(display_attribute(display, name, value), NULL, 10);
}

bool display_is_pending(struct display *display, const struct avdisp_control *control)
{
	return is_listed(display, "pending", control) > 0;
}

bool display_is_unanswered(struct display *display, const struct avdisp_control *control)
{
	return is_listed(display, "unanswered", control) > 0;
}

struct avdisp_range display_range(struct display *display, const struct avdisp_control *control)
{
	char name[NAME_MAX], value[VALUE_SIZE], *second;
	struct avdisp_range range;

	snprintf(name, sizeof(name), "%s_range", control->name);
	if (control->kind != AVDISP_KIND_LEVEL ||
	    display->ops->attribute(display, name, value, VALUE_SIZE))
		return control->range;
	range.min = (s16)strtol(value, &second, 10);
	range.max = (s16)strtol(second, NULL, 10);
	return range;
}

bool display_range_is_guessed(struct display *display, const struct avdisp_control *control)
{
	char ranges[LIST_SIZE], *rest = ranges, *entry;

	if (!control->scales || display->ops->attribute(display, "ranges", ranges, LIST_SIZE))
		return false;
	while ((entry = strsep(&rest, " ")))
		if (!strcmp(strsep(&entry, "="), control->name))
			return false;
	return avdisp_range_is_known(display_range(display, control));
}

const char *display_error_for(const struct display_state *state, const char *name)
{
	size_t length = name ? strlen(name) : 0;

	if (!name || strncmp(state->error, name, length) != 0 ||
	    strncmp(state->error + length, ": ", 2) != 0)
		return NULL;
	return state->error + length + 2;
}

bool display_is_beyond_use(struct display *display, int error)
{
	struct display_state state;

	return error == -ETIME || display_state(display, &state) ||
	       display_state_is_lost(&state);
}
