// SPDX-License-Identifier: GPL-2.0-only
/* The format is in avdispctl(1), and tests/ctl/dump-1.txt pins it. */
#include "avdispctl/apply/settings.h"
#include "avdispctl/output/outfile.h"
#include "common/clock.h"

/* How often a control that is not heard is asked for; the engine repeats the first by itself. */
#define ASKS_MAX	4
/* For the kernel's polling to hear an everyday control. It tries at least once a minute. */
#define POLLING_TIME	(75 * AVDISP_SEC)

static struct outfile file;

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
static int read_or_refusal(struct display *display, const struct avdisp_control *control,
			   char *value)
{
	bool is_cached = display_is_kernel(display) && control->flags & AVDISP_EVERYDAY;
	u64 polling_ends = clock_now() + POLLING_TIME;
	unsigned int refusals = 0, silences = 0;
	int error;

	while ((error = display_read(display, control, value)) == -ENODATA || error == -EOPNOTSUPP) {
		error = check_display(display);
		if (error)
			return error;

		if (!display_is_unanswered(display, control)) {
			if (refusals++)
				return 0;
		} else if (is_cached ? clock_now() >= polling_ends : ++silences == ASKS_MAX) {
			return -ENODATA;
		} else if (is_cached && display_wait(display)) {
			return -ETIME;
		}
	}
	return error ?: 1;
}

/* Returns 1 if it was saved, 0 if it was passed over, or an error. */
static int dump_one(struct display *display, const struct avdisp_control *control)
{
	struct output *output = &display->output;
	char value[VALUE_SIZE];
	int result;

	output_progress(output, "reading %s", control->name);
	result = read_or_refusal(display, control, value);
	if (!result)
		output_line(output, "# %s: not told", control->name);
	if (result <= 0)
		return result;
	if (!can_be_restored(display, control, value)) {
		output_line(output, "# %s: %s cannot be set", control->name, value);
		return 0;
	}
	output_line(output, "%s=%s", control->name, value);
	output_value(output, control->name, control, value);
	return 1;
}

/* The modes come first, so that the lines can also be applied one by one. */
static int dump_all(struct display *display, const char **failed)
{
	static const u16 passes[] = { AVDISP_MODE, 0 };
	const struct avdisp_control *control;
	int saved = 0, result;

	for (size_t i = 0; i < ARRAY_SIZE(passes); i++) {
		avdisp_for_each_control(control, display->model) {
			if (!control_is_saved(display->model, control) ||
			    (control->flags & AVDISP_MODE) != passes[i])
				continue;
			result = dump_one(display, control);
			if (result < 0) {
				*failed = control->name;
				return result;
			}
			saved += result;
		}
	}
	return saved ? 0 : -ENODATA;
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

static void dump_each(const struct command *command, struct display *display)
{
	struct output *output = &display->output;
	const char *failed = NULL;
	int error;

	output_line(output, "# " DUMP_MARKER " %d %s", DUMP_VERSION, display->model->name);
	json_add_text(output_json(output), "model", display->model->name);
	error = display_reach(display) ?: check_display(display) ?: dump_all(display, &failed);
	if (!error)
		return;

	/* Half a dump would pass for a whole one. */
	output_drop_lines(output);
	json_object_object_del(output_json(output), "values");
	display_fail(display, failed, error);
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
	.start = dump_start,
	.each = dump_each,
	.finish = dump_finish,
};
