// SPDX-License-Identifier: GPL-2.0-only
/* Checks properties against the binding now: the driver could only do so after a reboot. */
#include <string.h>

#include "avdispctl/cli/suggest.h"
#include "lib/options.h"
#include "lib/text.h"
#include "overlay.h"

/* The parsers return NULL, or what they expected. */

static const char *take_label(struct property *property, const char *text)
{
	property->text = text;
	if (!*text || strlen(text) > AVDISP_LABEL_MAX || !avdisp_text_is_clean(text))
		return "expected 1 to 63 bytes of UTF-8, without control characters";
	return NULL;
}

static const char *take_speed(struct property *property, const char *text)
{
	property->cell_count = 1;
	return link_parse_baud(text, (u32 *)property->cells);
}

static bool take_choice(struct property *property, const char *text, const char *const *choices)
{
	while (*choices && strcasecmp(*choices, text) != 0)
		choices++;
	property->text = *choices;
	return *choices;
}

static const char *take_control(struct property *property, const char *text)
{
	int source = avdisp_backlight_source_find(text);

	if (source < 0)
		return "expected " AVDISP_BACKLIGHT_SOURCES;
	property->text = avdisp_backlight_source_name(source);
	return NULL;
}

static const char *take_format(struct property *property, const char *text)
{
	static const char *const choices[] = { "padded", "as-printed", "crc", NULL };

	return take_choice(property, text, choices) ? NULL : "expected padded, as-printed or crc";
}

static const char *take_range(struct property *property, const char *text)
{
	struct avdisp_range range = { };
	const char *problem = link_parse_range(text, &range);

	property->cells[0] = range.min;
	property->cells[1] = range.max;
	property->cell_count = 2;
	return problem;
}

static const char *take_connector(struct property *property, const char *text)
{
	property->text = text;
	if (!*text || !avdisp_connector_name_is_valid(text))
		return "expected a name from /sys/class/drm, as HDMI-A-1";
	return NULL;
}

static const char *take_flag(struct property *property, const char *text)
{
	return *text ? "it takes no value" : NULL;
}

static const char *take_delay(struct property *property, const char *text)
{
	property->cell_count = 1;
	if (kstrtoint(text, 10, property->cells) || property->cells[0] < 0 ||
	    property->cells[0] > AVDISP_STARTUP_MS_MAX)
		return "expected milliseconds, from 0 to 600000";
	return NULL;
}

static const struct known_property {
	const char *name;
	const char *(*take)(struct property *property, const char *text);
} known[OVERLAY_PROPERTIES_MAX - 1] = {
	{ "label", take_label },
	{ "current-speed", take_speed },
	{ "backlight-control", take_control },
	{ "backlight-range", take_range },
	{ "backlight-connector", take_connector },
	{ "maxell,absolute-levels", take_flag },
	{ "planar,frame-format", take_format },
	{ "planar,startup-delay-ms", take_delay },
};

/* Both the model's name and a property of one maker's start with that maker. */
static bool suits(const struct avdisp_model *model, const char *name)
{
	const char *comma = strchr(name, ',');

	return !comma || !strncmp(name, model->name, comma - name);
}

static const struct known_property *find_known(const struct avdisp_model *model,
					       struct output *output, const char *name)
{
	struct suggestions names = { };

	for (size_t i = 0; i < ARRAY_SIZE(known); i++)
		if (!strcasecmp(known[i].name, name) && suits(model, known[i].name))
			return &known[i];

	for (size_t i = 0; i < ARRAY_SIZE(known); i++)
		if (suits(model, known[i].name))
			suggest_add(&names, known[i].name);
	output_error(output, STATUS_USAGE, NULL, "%s has no property '%s'; try: %s", model->name,
		     name, suggest_finish(&names, name));
	return NULL;
}

static void add_property(struct overlay *overlay, const struct avdisp_model *model,
			 struct output *output, char *word)
{
	const struct known_property *entry = find_known(model, output, strsep(&word, "="));
	struct property property = { };
	const char *problem;

	if (!entry)
		return;
	property.name = entry->name;
	problem = entry->take(&property, word ?: "");
	if (!problem && entry->take == take_control && strcmp(property.text, "none") != 0 &&
	    !avdisp_control_find(model, property.text))
		problem = "this model lacks that control";
	for (unsigned int i = 0; i < overlay->property_count; i++)
		if (overlay->properties[i].name == entry->name)
			problem = "it is given twice";

	if (problem)
		output_error(output, STATUS_USAGE, entry->name, "%s", problem);
	else
		overlay->properties[overlay->property_count++] = property;
}

bool overlay_parse_properties(struct overlay *overlay, struct command *command)
{
	const struct avdisp_model *model = command->link.model ?: &avdisp_maxell_mp_tw4011;
	struct output *output = &command->output;
	char **word = command->args + 1;
	const char *problem = NULL;

	if (*word && !strpbrk(*word, "=,"))
		problem = options_parse_model(*word++, &model);
	if (!problem && command->link.model && model != command->link.model)
		problem = "--model and MODEL differ; give only one";
	if (!problem && !model->compatible)
		problem = "PJLink runs on a network, not on a UART";
	if (problem) {
		output_error(output, STATUS_USAGE, NULL, "%s", problem);
		return false;
	}

	scnprintf(overlay->compatible, sizeof(overlay->compatible), "%s", model->name);
	*strchr(overlay->compatible, '-') = ',';
	overlay->properties[overlay->property_count++] =
		(struct property){ .name = "compatible", .text = overlay->compatible };
	for (; *word; word++)
		add_property(overlay, model, output, *word);
	return !output->status;
}
