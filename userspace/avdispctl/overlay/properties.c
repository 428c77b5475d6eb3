// SPDX-License-Identifier: GPL-2.0-only
/* Checks properties against the binding now: the driver could only do so after a reboot. */
#include <string.h>

#include "avdispctl/cli/suggest.h"
#include "lib/options.h"
#include "lib/text.h"
#include "overlay.h"

enum {
	LABEL, SPEED, BACKLIGHT, RANGE, CONNECTOR, POWER_ON, ABSOLUTE_LEVELS, FRAME_FORMAT,
	STARTUP_DELAY, LG_FRAME_FORMAT, PHILIPS_FRAME_FORMAT, ID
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
	[LG_FRAME_FORMAT] = "lg,frame-format",
	[PHILIPS_FRAME_FORMAT] = "philips,frame-format",
	/* This is no property: it makes a child for each ID, and those get the properties after it. */
	[ID] = "id",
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
	case LG_FRAME_FORMAT:
	case PHILIPS_FRAME_FORMAT:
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

	if (name == known[ID])
		return avdisp_family_has_ids(model->family);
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

static const char *add_child(struct overlay *overlay, int id)
{
	for (unsigned int i = 1; i < overlay->node_count; i++)
		if (overlay_id_of(&overlay->nodes[i]) == id)
			return "an ID is given twice";

	overlay->nodes[overlay->node_count++] = (struct overlay_node){
		.properties = { { .name = "reg", .cells = { id }, .cell_count = 1 } },
		.property_count = 1,
	};
	return NULL;
}

/* @list is as "1-4,7". */
static const char *add_children(struct overlay *overlay, char *list)
{
	const char *problem = NULL;

	do {
		char *end = strsep(&list, ","), *start = strsep(&end, "-");
		u16 first = 0, last = 0;

		problem = link_parse_id(start ?: "", overlay->model, &first) ?:
			  link_parse_id(end ?: start ?: "", overlay->model, &last);
		if (!problem && first > last)
			problem = "expected the lower ID first, as in 1-4,7";
		for (int id = first; !problem && id <= last; id++)
			problem = add_child(overlay, id);
	} while (list && !problem);
	return problem;
}

static const struct property *find_property(const struct overlay_node *node, const char *name)
{
	for (unsigned int i = 0; i < node->property_count; i++)
		if (node->properties[i].name == name)
			return &node->properties[i];
	return NULL;
}

/* With @is_shared, other children get the same property, so a label ends in the node's ID. */
static const char *add_to_node(struct overlay_node *node, struct property property, bool is_shared)
{
	if (find_property(node, property.name))
		return "it is given twice";

	if (property.name == known[LABEL] && is_shared) {
		if (snprintf(node->label, sizeof(node->label), "%s-%d", property.text,
			     overlay_id_of(node)) > AVDISP_LABEL_MAX)
			return "with the ID after it, it is over 63 bytes long";
		property.text = node->label;
	}
	node->properties[node->property_count++] = property;
	return NULL;
}

/* Gives the property to the nodes from @first on. The speed is the whole line's. */
static const char *add_property(struct overlay *overlay, unsigned int first, int index,
				const char *text)
{
	struct property property = { .name = known[index] };
	const char *problem = take_value(&property, index, overlay->model, text);

	if (index == SPEED)
		return problem ?: add_to_node(&overlay->nodes[0], property, false);
	for (unsigned int i = first; !problem && i < overlay->node_count; i++)
		problem = add_to_node(&overlay->nodes[i], property, overlay->node_count - first > 1);
	return problem;
}

/* The driver adds the ID to a label that the children of a chain inherit. */
static void check_inherited_label(const struct overlay *overlay, struct output *output)
{
	const struct property *label = find_property(overlay->nodes, known[LABEL]);
	const char *problem = NULL;

	for (unsigned int i = 1; label && !problem && i < overlay->node_count; i++) {
		struct overlay_node child = overlay->nodes[i];

		if (!find_property(&child, known[LABEL]))
			problem = add_to_node(&child, *label, overlay->node_count > 2);
	}
	if (problem)
		output_error(output, STATUS_USAGE, known[LABEL], "%s", problem);
}

static void add_words(struct overlay *overlay, struct output *output, char **words)
{
	unsigned int first = 0;

	for (; *words; words++) {
		char *text = *words;
		int index = find_known(overlay->model, output, strsep(&text, "="));
		const char *problem;

		if (index < 0)
			continue;
		if (index == ID)
			first = overlay->node_count;
		problem = index == ID ? add_children(overlay, text) :
					add_property(overlay, first, index, text ?: "");
		if (problem)
			output_error(output, STATUS_USAGE, known[index], "%s", problem);
	}
	check_inherited_label(overlay, output);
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
	if (output->status || !model->compatible)
		return false;

	overlay->model = model;
	/* There is room for every ID, and for their parent. */
	overlay->nodes = or_die(calloc(model->family->ids.max + 2, sizeof(*overlay->nodes)));
	overlay->node_count = 1;
	add_to_node(overlay->nodes, (struct property){ "compatible", model->compatible }, false);
	add_words(overlay, output, word);
	return !output->status;
}
