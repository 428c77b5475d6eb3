// SPDX-License-Identifier: GPL-2.0-only
/* The verb `report`: which controls to ask for, and how the result is laid out. */
#include <string.h>
#include <sys/utsname.h>

#include "avdispctl/machine.h"
#include "avdispctl/output/outfile.h"
#include "common/sysfs.h"
#include "common/version.h"
#include "report.h"

#define REPORT_MARKER	"avdisp-report 1"
/* A slow display would take a quarter of an hour over all its settings. */
#define SETTINGS_TIME	(45 * AVDISP_SEC)

static struct outfile file;

static enum round round_of(const struct avdisp_model *model, const struct avdisp_control *control)
{
	if (!(control->flags & AVDISP_CAN_GET) || report_is_private(control))
		return ROUND_NEVER;
	if (control == control_power(model))
		return ROUND_POWER;
	if (control == control_input(model))
		return ROUND_INPUT;
	if (control->flags & (AVDISP_EVERYDAY | AVDISP_IN_STANDBY) ||
	    !strcmp(control->name, "standby_mode"))
		return ROUND_EVERYDAY;
	return ROUND_SETTING;
}

int report_ask(struct display *display, enum round first, enum round last,
	       report_ask_fn ask, void *user)
{
	const struct avdisp_control *control;
	unsigned int left_out = 0;
	int result = 0;

	for (enum round round = first; round <= last; round++) {
		u64 until = round == ROUND_SETTING ? clock_now() + SETTINGS_TIME : AVDISP_NEVER;

		avdisp_for_each_control(control, display->model) {
			if (round_of(display->model, control) != round)
				continue;
			if (result || clock_now() >= until) {
				left_out++;
				continue;
			}
			output_progress(&display->output, "asking for %s", control->name);
			result = ask(control, user);
			if (result < 0)
				return result;
		}
	}
	if (left_out)
		report_add_missing(display, "%u more readings: the display %s", left_out,
				   result ? "gave no usable answer to several in a row" : "is slow");
	return result;
}

void report_add_ranges(struct display *display)
{
	const struct avdisp_control *control;
	char name[NAME_MAX], value[VALUE_SIZE];

	avdisp_for_each_control(control, display->model) {
		struct avdisp_range range;

		if (!avdisp_control_takes_range(control) || !control_is_everyday_value(control))
			continue;
		if (display_reach(display) || display_read(display, control, value)) {
			report_add_missing(display, "the range of %s: it was not read",
					   control->name);
			continue;
		}
		range = display_range(display, control);
		snprintf(name, sizeof(name), "%s_range%s", control->name,
			 display_range_is_guessed(display, control) ? "_guess" : "");
		report_add_fact(display, name, "%d..%d", range.min, range.max);
	}
}

static void add_versions(struct display *display)
{
	char text[VALUE_SIZE];
	struct utsname kernel;

	uname(&kernel);
	report_add_fact(display, "avdispctl", AVDISP_VERSION);
	machine_read(text, sizeof(text), "/sys/module/avdisp/version");
	report_add_fact(display, "module", "%s",
			*text ? text : machine_has(SYSFS_CLASS) ? "loaded" : "none");
	report_add_fact(display, "kernel", "%s %s", kernel.release, kernel.machine);
	report_add_fact(display, "model", "%s", display->model->name);
	report_add_fact(display, "transport", "%s", display_attribute(display, "transport", text));
}

static void add_lines(struct output *output)
{
	static const char *const columns[] = {
		"control", "outcome", "value", "ms", "sent", "received", NULL
	};
	struct json_object *readings = output_member(output, "readings", json_type_array);

	output_line(output, "# " REPORT_MARKER);
	json_object_object_foreach(output_member(output, "values", json_type_object), name, value)
		output_line(output, "%s=%s", name, json_object_get_string(value));
	output_list(output, "missing", "# missing: ");
	if (json_object_array_length(readings)) {
		output_line(output, "%s", "");
		output_table(output, readings, columns);
	}
}

static void report_start(struct command *command)
{
	struct display *display = command->displays[0];

	if (command->display_count > 1) {
		output_error(&command->output, STATUS_USAGE, NULL, "a report is of one display");
		return;
	}
	if (!outfile_is_stdout(command->args[0]))
		display->output.to_file = outfile_prepare(&file, &command->output, command->args[0]);

	/* The model stands in for the display's name or address, which the JSON would show. */
	free((char *)display->output.name);
	display->output.name = or_die(strdup(display->model ? display->model->name : "?"));
	json_add_text(output_json(&display->output), "display", display->output.name);
}

static int report_each(struct display *display, void *state)
{
	bool has_formats = display->model->family->frame_formats;
	struct output *output = &display->output;

	add_versions(display);
	if (avdisp_model_is_write_only(display->model))
		report_add_missing(display,
				   "every reading: this model cannot be asked anything; %s%s",
				   "say which settings worked",
				   has_formats ? ", and with which --frame" : "");

	if (display_is_kernel(display) ? report_from_kernel(display) : report_from_address(display)) {
		/* Half a report would pass for a whole one. */
		json_object_object_del(output_json(output), "values");
		json_object_object_del(output_json(output), "readings");
		json_object_object_del(output_json(output), "missing");
		return 0;
	}
	add_lines(output);
	if (output->to_file)
		outfile_write(&file, output, output->text, output->length);
	return 0;
}

const struct verb verb_report = {
	.name = "report",
	.synopsis = "[FILE]",
	.summary = "describe a display for avdisp's maintainers",
	.max_args = 1,
	.flags = VERB_ONE_DISPLAY,
	.timeout = 300 * AVDISP_SEC,
	.start = report_start,
	.each = report_each,
};
