// SPDX-License-Identifier: GPL-2.0-only
#include "avdispctl/display/display.h"

static char text[128];
static struct avdisp_op op;

static void raw_start(struct command *command)
{
	char **args = command->args;

	if (snprintf(text, sizeof(text), "%s %s %s", args[0], args[1], args[2] ?: "") >=
	    (int)sizeof(text) || avdisp_op_parse(avdisp_models[0]->family, text, &op))
		output_error(&command->output, STATUS_USAGE, NULL,
			     "raw takes get, increment, decrement or execute and a TYPE, or %s",
			     "set TYPE VALUE; numbers have 16 bits, as in 'raw get 0x2003'");
}

static int raw_each(struct display *display, void *state)
{
	struct output *output = &display->output;
	bool asks = op.verb == AVDISP_GET;
	char answer[VALUE_SIZE];
	int error;

	if (!avdisp_model_has_frames(display->model)) {
		output_error(output, STATUS_USAGE, "raw", "%s has no numbered commands",
			     display->model->family->name);
		return 0;
	}
	if (avdisp_model_is_write_only(display->model) && op.verb != AVDISP_SET) {
		output_error(output, STATUS_USAGE, "raw", "this model takes only 'set TYPE VALUE'");
		return 0;
	}

	error = display_reach(display) ?: display->ops->raw(display, text, asks ? answer : NULL);
	if (!error && asks) {
		output_line(output, "%s", answer);
		json_object_object_add(output_json(output), "answer",
				       json_object_new_int64(strtoll(answer, NULL, 10)));
	}
	return display_fail(display, "raw", error);
}

const struct verb verb_raw = {
	.name = "raw",
	.synopsis = "OPERATION TYPE [VALUE]",
	.summary = "send a command that no table has",
	.min_args = 2,
	.max_args = 3,
	.timeout = VERB_USUAL_TIMEOUT,
	.start = raw_start,
	.each = raw_each,
};
