// SPDX-License-Identifier: GPL-2.0-only
/* The keys range.CONTROL. */
#include <string.h>

#include "internal.h"

static bool takes_range(const struct avdisp_control *control)
{
	return control && avdisp_control_takes_range(control);
}

const struct config_range *config_find_range(const struct config_display *display,
					     const char *control)
{
	for (unsigned int i = 0; i < display->range_count; i++) {
		if (!strcmp(display->ranges[i].control, control))
			return &display->ranges[i];
	}
	return NULL;
}

bool config_range_suits(const struct config_range *range, const struct avdisp_model *model)
{
	return takes_range(avdisp_control_find(model, range->control));
}

void config_format_ranges(const struct config_display *display, const struct avdisp_model *model,
			  char text[CONFIG_RANGES_SIZE])
{
	const struct avdisp_control *control;
	int length = 0;

	text[0] = '\0';
	avdisp_for_each_control(control, model) {
		const struct config_range *stated = config_find_range(display, control->name);

		if (stated && takes_range(control))
			length += scnprintf(text + length, CONFIG_RANGES_SIZE - length, "%s%s=%d..%d",
					    length ? " " : "", control->name, stated->range.min,
					    stated->range.max);
	}
}

static void add(struct loader *loader, struct config_range range)
{
	struct config_display *display = loader->display;
	struct config_range *ranges;

	ranges = loader_grow(loader, display->ranges, display->range_count, sizeof(*ranges));
	if (!ranges)
		return;
	display->ranges = ranges;
	ranges[display->range_count++] = range;
}

void range_take(struct loader *loader, const char *name, const char *value)
{
	const struct named_control *named = controls_find(name);
	struct config_range range = { .line = loader->file.line };
	struct config_display *display = loader->display;
	const struct config_range *twin;
	const char *error;

	if (!named) {
		loader_fail(loader, range.line,
			    "range.%s: there is no control \"%s\"; see avdispctl controls", name, name);
		return;
	}
	range.control = named->name;
	twin = config_find_range(display, range.control);
	if (twin && loader->is_address) {
		loader_fail(loader, range.line, "range.%s is given twice", name);
		return;
	}
	if (twin) {
		loader_fail(loader, range.line, "range.%s is already given on line %u", name,
			    twin->line);
		return;
	}
	error = link_parse_range(value, &range.range);
	if (error)
		loader_fail(loader, range.line, "range.%s: %s", name, error);
	else
		add(loader, range);
}

/* Whether the key "range" is given, and stands for @control. */
static bool has_backlight_range(const struct config_display *display, const char *control)
{
	bool is_light = display->options.backlight == AVDISP_BACKLIGHT_LIGHT_OUTPUT_LEVEL;

	return avdisp_range_is_known(display->options.range) &&
	       !strcmp(control, is_light ? "light_output_level" : "brightness");
}

void ranges_inherit(struct loader *loader, const struct config_display *defaults)
{
	for (unsigned int i = 0; i < defaults->range_count; i++) {
		const char *control = defaults->ranges[i].control;

		if (!config_find_range(loader->display, control) &&
		    !has_backlight_range(loader->display, control))
			add(loader, defaults->ranges[i]);
	}
}

static void check(struct loader *loader, const struct config_range *range)
{
	const struct named_control *named = controls_find(range->control);
	const struct avdisp_model *model = loader->display->link.model;
	bool exists = false;

	for (int i = 0; i < AVDISP_MODEL_COUNT; i++) {
		if (model && model != avdisp_models[i])
			continue;
		if (takes_range(named->of_model[i]))
			return;
		exists |= !!named->of_model[i];
	}
	if (model && !exists)
		loader_fail(loader, range->line, "range.%s: the model %s has no such control",
			    range->control, model->name);
	else
		loader_fail(loader, range->line, "range.%s: only a level that can be read and set has a range",
			    range->control);
}

void ranges_check(struct loader *loader)
{
	const struct config_display *display = loader->display;

	for (unsigned int i = 0; i < display->range_count && !loader_is_done_with_section(loader); i++)
		check(loader, &display->ranges[i]);
}
