// SPDX-License-Identifier: GPL-2.0-only
/* The format is in avdispctl(1), and tests/ctl/dump-1.txt pins it. */
#include <string.h>

#include "avdispctl/apply/settings.h"
#include "avdispctl/output/outfile.h"
#include "common/clock.h"

/* How often a control that is not heard is asked for; the engine repeats the first by itself. */
#define ASKS_MAX	4
/* For the kernel's polling to hear an everyday control. It tries at least once a minute. */
#define POLLING_TIME	(75 * AVDISP_SEC)

/**
 * struct dump - the dump of one display, under way
 * @begun: the display has been found ready, and the first line written
 * @pass: 0 for the modes, 1 for the other settings
 * @next: the index of the control that is being read
 * @refusals: how often the display has refused to tell that control
 * @silences: how often it has not answered for it
 * @saved: how many controls have a line
 */
struct dump {
	struct once begun;
	unsigned int pass;
	unsigned int next;
	unsigned int refusals;
	unsigned int silences;
	unsigned int saved;
};

static struct outfile file;

/*
 * A display that is in no wall may refuse a position, so that needs a wall in the same dump.
 * The layout is a mode, and so read first.
 */
static bool is_position_without_wall(struct display *display, const struct avdisp_control *control)
{
	struct json_object *values = output_member(&display->output, "values", json_type_object);
	const char *layout = json_object_get_string(json_object_object_get(values, "tile_layout"));

	return !strcmp(control->name, "tile_position") && (!layout || !strcmp(layout, "off"));
}

/* A display may report what it would not take back. */
static bool can_be_restored(struct display *display, const struct avdisp_control *control,
			    const char *text)
{
	struct avdisp_range range = display_range(display, control);
	struct avdisp_value value;

	return !avdisp_value_parse(control, text, &value) && !avdisp_range_excludes(range, value.number);
}

/* Whether a value is missing for a reason of its own, or because the display has gone. */
static int check_display(struct display *display)
{
	struct display_state state;
	int error = display_state(display, &state);

	if (error || display_state_is_lost(&state))
		return error ?: -ENOLINK;
	return state.power == AVDISP_POWER_ON || state.link != AVDISP_LINK_UP ? 0 : -EAGAIN;
}

/*
 * Returns 1 with @value, 0 if the display refuses to tell it, or an error; -ENODATA is one that
 * was not heard. A refusal counts the second time, since another reader may have been answered
 * between a read and the look at "unanswered".
 */
static int read_or_refusal(struct display *display, struct dump *dump,
			   const struct avdisp_control *control, char *value)
{
	bool is_cached = display_is_kernel(display) && control->flags & AVDISP_EVERYDAY;
	/* A unit may lack dozens of a generic model's controls, so the engine's repeats must do. */
	bool asks_once = display->model->is_generic;
	u64 polling_ends = clock_now() + POLLING_TIME;
	int error;

	while ((error = display_read(display, control, value)) == -ENODATA || error == -EOPNOTSUPP) {
		error = check_display(display);
		if (error)
			return error;

		if (!display_is_unanswered(display, control)) {
			if (dump->refusals++ || (asks_once && !display_is_kernel(display)))
				return 0;
		} else if (is_cached ? clock_now() >= polling_ends :
				       ++dump->silences == ASKS_MAX || asks_once) {
			return -ENODATA;
		} else if (is_cached && display_wait(display)) {
			return -ETIME;
		}
	}
	return error ?: 1;
}

/* Returns 1 if it was saved, 0 if it was passed over, or an error. */
static int dump_one(struct display *display, struct dump *dump,
		    const struct avdisp_control *control)
{
	struct output *output = &display->output;
	char value[VALUE_SIZE];
	int result;

	output_progress(output, "reading %s", control->name);
	result = read_or_refusal(display, dump, control, value);
	if (result == -ENODATA && display->model->is_generic) {
		output_note(output, "warning: %s is left out: no answer, so this unit may lack it",
			    control->name);
		output_line(output, "# %s: no answer", control->name);
		return 0;
	}
	if (!result)
		output_line(output, "# %s: not told", control->name);
	if (result <= 0)
		return result;
	if (is_position_without_wall(display, control)) {
		output_line(output, "# %s: %s needs the tile_layout of a wall", control->name, value);
		return 0;
	}
	if (!can_be_restored(display, control, value)) {
		output_line(output, "# %s: %s cannot be set", control->name, value);
		return 0;
	}
	output_line(output, "%s=%s", control->name, value);
	output_value(output, control->name, control, value);
	return 1;
}

/* The modes come first, so that the lines can also be applied one by one. */
static int dump_all(struct display *display, struct dump *dump, const char **failed)
{
	static const u16 passes[] = { AVDISP_MODE, 0 };
	const struct avdisp_control *control;
	int result;

	for (; dump->pass < ARRAY_SIZE(passes); dump->pass++, dump->next = 0) {
		for_each_remaining_control(control, display->model, dump->next) {
			if (!control_is_saved(display->model, control) ||
			    (control->flags & AVDISP_MODE) != passes[dump->pass])
				continue;
			result = dump_one(display, dump, control);
			if (result < 0) {
				*failed = control->name;
				return result;
			}
			dump->saved += result;
			dump->refusals = 0;
			dump->silences = 0;
		}
	}
	return dump->saved ? 0 : -ENODATA;
}

static int begin(struct display *display)
{
	int error = display_reach(display) ?: check_display(display);

	json_add_text(output_json(&display->output), "model", display->model->name);
	if (!error)
		output_line(&display->output, "# " DUMP_MARKER " %d %s", DUMP_VERSION,
			    display->model->name);
	return error;
}

static void dump_start(struct command *command)
{
	const char *name = command->args[0];

	if (outfile_is_stdout(name))
		return;
	if (command->display_count > 1)
		output_error(&command->output, STATUS_USAGE, NULL,
			     "a file takes the dump of one display; run dump once for each");
	else if (outfile_prepare(&file, &command->output, name))
		command->displays[0]->output.to_file = true;
}

static int dump_each(struct display *display, void *state)
{
	struct dump *dump = state;
	const char *failed = NULL;
	int error = ONCE(dump->begun, begin(display)) ?: dump_all(display, dump, &failed);

	/* Half a dump would pass for a whole one. */
	if (error && error != -EINPROGRESS) {
		output_drop_lines(&display->output);
		json_object_object_del(output_json(&display->output), "values");
	}
	return display_fail(display, failed, error);
}

static void dump_finish(struct command *command)
{
	struct output *output = &command->displays[0]->output;

	if (output->to_file && !output->status)
		outfile_write(&file, output, output->text, output->length);
}

const struct verb verb_dump = {
	.name = "dump",
	.synopsis = "[FILE]",
	.summary = "print the settings for restore, or put them in FILE",
	.max_args = 1,
	.timeout = VERB_USUAL_TIMEOUT,
	.state_size = sizeof(struct dump),
	.start = dump_start,
	.each = dump_each,
	.finish = dump_finish,
};
