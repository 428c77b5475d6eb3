// SPDX-License-Identifier: GPL-2.0-only
/* Checks properties against the binding now: the driver could only do so after a reboot. */
#include <string.h>

#include "avdispctl/cli/suggest.h"
#include "lib/options.h"
#include "lib/text.h"
#include "overlay.h"

enum {
	LABEL, SPEED, BACKLIGHT, RANGE, CONNECTOR, POWER_ON, ABSOLUTE_LEVELS, FRAME_FORMAT,
	STARTUP_DELAY
};

static const char *const known[OVERLAY_PROPERTIES_MAX - 1] = {
	[LABEL] = "label",
	[SPEED] = "current-speed",
	[BACKLIGHT] = "backlight-control",
	[RANGE] = "backlight-range",
	[CONNECTOR] = "backlight-connector",
	[POWER_ON] = "power-on-at-boot",
	[ABSOLUTE_LEVELS] = "maxell,absolute-levels",
	[FRAME_FORMAT] = "planar,frame-format",
	[STARTUP_DELAY] = "planar,startup-delay-ms",
};

/* Fills in the value of @property, which is known[@index]. Returns NULL, or what is wrong. */
static const char *take_value(struct property *property, int index,
			      const struct avdisp_model *model, const char *text)
{
	struct avdisp_range range = { };
	const char *problem;
	int source;

	switch (index) {
	case LABEL:
		property->text = text;
		if (!*text || strlen(text) > AVDISP_LABEL_MAX || !avdisp_text_is_clean(text))
			return "expected 1 to 63 bytes of UTF-8, without control characters";
		return NULL;
	case SPEED:
		property->cell_count = 1;
		return link_parse_baud(text, (u32 *)property->cells);
	case BACKLIGHT:
		source = avdisp_backlight_source_find(text);
		if (source < 0)
			return "expected " AVDISP_BACKLIGHT_SOURCES;
		property->text = avdisp_backlight_source_name(source);
		if (source != AVDISP_BACKLIGHT_NONE && !avdisp_backlight_control(model, source))
			return "this model lacks that control";
		return NULL;
	case RANGE:
		problem = link_parse_range(text, &range);
		*property = (struct property){ property->name, NULL, { range.min, range.max }, 2 };
		return problem;
	case CONNECTOR:
		property->text = text;
		if (!*text || !avdisp_connector_name_is_valid(text))
			return "expected a name from /sys/class/drm, as HDMI-A-1";
		return NULL;
	case FRAME_FORMAT:
		return link_parse_frame(text, model, &property->text);
	case STARTUP_DELAY:
		property->cell_count = 1;
		if (kstrtoint(text, 10, property->cells) || property->cells[0] < 0 ||
		    property->cells[0] > AVDISP_STARTUP_MS_MAX)
			return "expected milliseconds, from 0 to 600000";
		return NULL;
	default:
		return *text ? "it takes no value" : NULL;
	}
}

/* A property with a vendor's prefix is for the models whose compatible has the same prefix. */
static bool suits(const struct avdisp_model *model, const char *name)
{
	const char *comma = strchr(name, ',');

	return !comma || !strncmp(name, model->compatible, comma + 1 - name);
}

/* Returns the index in known[], or -1 after reporting that there is none. */
static int find_known(const struct avdisp_model *model, struct output *output, const char *name)
{
	struct suggestions names = { };

	for (size_t i = 0; i < ARRAY_SIZE(known); i++)
		if (!strcasecmp(known[i], name) && suits(model, known[i]))
			return (int)i;

	for (size_t i = 0; i < ARRAY_SIZE(known); i++)
		if (suits(model, known[i]))
			suggest_add(&names, known[i]);
	output_error(output, STATUS_USAGE, NULL, "%s has no property '%s'; try: %s", model->name,
		     name, suggest_finish(&names, name));
	return -1;
}

static void add_property(struct overlay *overlay, struct output *output, char *word)
{
	int index = find_known(overlay->model, output, strsep(&word, "="));
	struct property property = { };
	const char *problem;

	if (index < 0)
		return;
	property.name = known[index];
	problem = take_value(&property, index, overlay->model, word ?: "");
	for (unsigned int i = 0; i < overlay->property_count; i++)
		if (overlay->properties[i].name == property.name)
			problem = "it is given twice";

	if (problem)
		output_error(output, STATUS_USAGE, property.name, "%s", problem);
	else
		overlay->properties[overlay->property_count++] = property;
}

/* MODEL may be left out, and a flag without a vendor's prefix looks like one. */
static bool is_property(const char *word)
{
	return strpbrk(word, "=,") || !strcasecmp(word, known[POWER_ON]);
}

bool overlay_parse_properties(struct overlay *overlay, struct command *command)
{
	const struct avdisp_model *model = command->link.model ?: DEFAULT_MODEL;
	struct output *output = &command->output;
	char **word = command->args + 1;
	const char *problem = NULL;

	if (*word && !is_property(*word))
		problem = options_parse_model(*word++, &model);
	if (!problem && command->link.model && model != command->link.model)
		problem = "--model and MODEL differ; give only one";
	if (problem)
		output_error(output, STATUS_USAGE, NULL, "%s", problem);
	else if (!model->compatible)
		output_error(output, STATUS_USAGE, NULL, "%s runs on a network, not on a UART",
			     model->family->name);
	if (output->status)
		return false;

	overlay->model = model;
	overlay->properties[overlay->property_count++] =
		(struct property){ .name = "compatible", .text = model->compatible };
	for (; *word; word++)
		add_property(overlay, output, *word);
	return !output->status;
}
