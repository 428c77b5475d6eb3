// SPDX-License-Identifier: GPL-2.0-only
/* Checking settings against a model, and putting them in order. Nothing is sent. */
#include <string.h>

#include "settings.h"

struct planner {
	struct plan *plan;
	struct output *output;
	const struct avdisp_model *model;
	struct display *display;
	char origin[TEXTFILE_ERROR_SIZE];
};

static bool is_left_out(const struct planner *planner, const char *name)
{
	const struct avdisp_control *control = avdisp_control_find(planner->model, name);

	if (control ? control_is_saved(planner->model, control) : !attribute_find(planner->model, name))
		return false;
	/* The plan is made again for each display, so the note is given only then. */
	if (planner->display)
		output_note(planner->output, "%s%s is left out: restore applies only what dump saves",
			    planner->origin, name);
	return true;
}

/* As in sysfs, the newest value of a control wins. */
static void add_step(struct plan *plan, struct step step)
{
	unsigned int kept = 0;

	for (unsigned int i = 0; i < plan->count; i++)
		if (plan->steps[i].control != step.control)
			plan->steps[kept++] = plan->steps[i];
	plan->steps[kept] = step;
	plan->count = kept + 1;
}

/* Only the kernel remembers what it has sent to a display that cannot be asked. */
static bool has_no_values(const struct display *display)
{
	return display && !display_is_kernel(display) && avdisp_model_is_write_only(display->model);
}

/*
 * A level that has not been read may be on any listed scale; the engine checks it again later.
 * A value in a dump is itself evidence against every guess; scale.c goes by the display.
 */
static struct avdisp_range accepted_range(const struct planner *planner,
					  const struct avdisp_control *control)
{
	struct display *display = planner->display;
	struct avdisp_range range = display_range(display, control);
	char value[VALUE_SIZE];

	if (!display_range_is_guessed(display, control))
		return range;
	if (planner->plan->is_dump)
		return (struct avdisp_range){ S16_MIN, S16_MAX };
	if (!display->ops->position(display, control, value))
		return range;
	range = avdisp_range_with_scales(range, control);
	if (avdisp_model_has(display->model, AVDISP_REPORTS_RANGES))
		range.max = S16_MAX;
	return range;
}

static void refuse_percentage(const struct planner *planner, const char *name)
{
	const char *place = display_is_kernel(planner->display) ? "the configuration" : "--range";

	output_error(planner->output, STATUS_USAGE, NULL,
		     "%s%s: a percentage needs a range; give one in %s, as 'calibrate %s' prints it",
		     planner->origin, name, place, name);
}

static void take(struct planner *planner, const struct setting *setting)
{
	struct step step = { .text = setting->text };
	struct plan *plan = planner->plan;
	struct avdisp_range range = { };

	if (plan->restoring && is_left_out(planner, setting->name))
		return;
	step.control = control_choose(planner->output, planner->origin, planner->model,
				      setting->name, control_is_setting);
	if (!step.control)
		return;
	if (planner->display)
		range = accepted_range(planner, step.control);
	if (!control_parse(planner->output, planner->origin, step.control, range, step.text,
			   &step.value))
		return;

	if (plan->restoring && step_is_change(&step))
		output_error(planner->output, STATUS_USAGE, NULL,
			     "%s%s: '%s' is a change, and restore needs the value itself",
			     planner->origin, step.control->name, step.text);
	else if (has_no_values(planner->display) && step_is_change(&step))
		output_error(planner->output, STATUS_USAGE, NULL,
			     "%s: '%s' is a change, and this display cannot be asked for its value",
			     step.control->name, step.text);
	else if (planner->display && avdisp_value_needs_range(step.value) &&
		 !avdisp_range_is_known(range))
		refuse_percentage(planner, step.control->name);
	else if (step.control == control_power(planner->model))
		plan->power = step;
	else
		add_step(plan, step);
}

/* The table has each mode before those that it changes: input, picture_mode, gamma. */
static bool goes_before(const struct avdisp_control *a, const struct avdisp_control *b)
{
	return a->flags & AVDISP_MODE && (!(b->flags & AVDISP_MODE) || a < b);
}

/* Moves the modes to the front. An insertion sort leaves the other steps as written. */
static void put_in_order(struct plan *plan)
{
	for (unsigned int i = 1; i < plan->count; i++) {
		struct step step = plan->steps[i];
		unsigned int place = i;

		for (; place && goes_before(step.control, plan->steps[place - 1].control); place--)
			plan->steps[place] = plan->steps[place - 1];
		plan->steps[place] = step;
	}
}

bool plan_make(struct plan *plan, const struct settings *settings, struct output *output,
	       const struct avdisp_model *model, struct display *display)
{
	struct planner planner = { plan, output, model, display, "" };

	*plan = (struct plan){ .restoring = settings->file, .is_dump = settings->is_dump };
	plan->steps = or_die(calloc(min(settings->count, model->control_count) + 1,
				    sizeof(*plan->steps)));
	for (unsigned int i = 0; i < settings->count && !output_has_said_enough(output); i++) {
		if (settings->file)
			scnprintf(planner.origin, sizeof(planner.origin), "%s:%u: ", settings->file,
				  settings->list[i].line);
		take(&planner, &settings->list[i]);
	}
	put_in_order(plan);
	return !output->status;
}
