// SPDX-License-Identifier: GPL-2.0-only
#include "avdispctl/display/display.h"

static char text[128];
static bool is_too_long;

/* Reports a command that @family cannot send. */
static bool parse(struct output *output, const struct avdisp_family *family, struct avdisp_op *op)
{
	if (!is_too_long && !avdisp_op_parse(family, text, op))
		return true;
	if (family->raw)
		output_error(output, STATUS_USAGE, NULL,
			     "for %s, raw takes get or set, a command, and up to %d bytes in hex, as %s",
			     family->name, AVDISP_DATA_MAX, family->raw->examples);
	else
		output_error(output, STATUS_USAGE, NULL,
			     "raw takes get, increment, decrement or execute and a TYPE, or %s",
			     "set TYPE VALUE; numbers have 16 bits, as in 'raw get 0x2003'");
	return false;
}

/* A family whose syntax all the displays have, to report a mistake once; or NULL. */
static const struct avdisp_family *shared_syntax(const struct command *command)
{
	const struct avdisp_family *shared = NULL;

	for (unsigned int i = 0; i < command->display_count; i++) {
		const struct avdisp_model *model = command->displays[i]->model;

		if (model && shared && model->family->raw != shared->raw)
			return NULL;
		shared = model ? model->family : shared;
	}
	return shared;
}

static void raw_start(struct command *command)
{
	const struct avdisp_family *shared = shared_syntax(command);
	struct avdisp_op op;
	int length = 0;

	for (char **word = command->args; *word; word++)
		length += scnprintf(text + length, sizeof(text) - length, "%s%s", length ? " " : "",
				    *word);
	is_too_long = length == sizeof(text) - 1;
	if (shared)
		parse(&command->output, shared, &op);
}

static int raw_each(struct display *display, void *state)
{
	struct output *output = &display->output;
	char answer[VALUE_SIZE];
	struct avdisp_op op;
	bool asks;
	int error;

	if (!avdisp_model_has_frames(display->model)) {
		output_error(output, STATUS_USAGE, "raw", "%s has no numbered commands",
			     display->model->family->name);
		return 0;
	}
	if (!parse(output, display->model->family, &op))
		return 0;
	if (avdisp_model_is_write_only(display->model) && op.verb != AVDISP_SET) {
		output_error(output, STATUS_USAGE, "raw", "this model takes only 'set TYPE VALUE'");
		return 0;
	}

	asks = op.verb == AVDISP_GET;
	error = display_reach(display) ?: display->ops->raw(display, text, asks ? answer : NULL);
	if (!error && asks) {
		output_line(output, "%s", answer);
		json_object_object_add(output_json(output), "answer",
				       op.is_raw ? json_value(NULL, answer) :
						   json_object_new_int64(strtoll(answer, NULL, 10)));
	}
	return display_fail(display, "raw", error);
}

const struct verb verb_raw = {
	.name = "raw",
	.synopsis = "OPERATION TYPE [VALUE]...",
	.summary = "send a command that no table has",
	.min_args = 2,
	.max_args = VERB_ANY_COUNT,
	.timeout = VERB_USUAL_TIMEOUT,
	.start = raw_start,
	.each = raw_each,
};
