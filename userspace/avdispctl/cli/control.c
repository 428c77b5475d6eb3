// SPDX-License-Identifier: GPL-2.0-only
#include <string.h>

#include "control.h"
#include "suggest.h"

const char *const attribute_names[] = {
	"model", "label", "transport", "path", "id", "link", "pending", "last_error", NULL
};

bool attribute_applies(const struct avdisp_model *model, const char *name)
{
	return strcmp(name, "id") != 0 || avdisp_family_has_ids(model->family);
}

struct json_object *attribute_json(const char *name, const char *text)
{
	static const struct avdisp_control number = { .kind = AVDISP_KIND_LEVEL };

	return json_value(strcmp(name, "id") ? NULL : &number, text);
}

const char *attribute_find(const struct avdisp_model *model, const char *name)
{
	const char *const *attribute = attribute_names;

	while (*attribute && strcasecmp(*attribute, name) != 0)
		attribute++;
	return *attribute && attribute_applies(model, *attribute) ? *attribute : NULL;
}

/* For a control that exists, and was given to the wrong verb. */
static void refuse_verb(struct output *output, const char *origin,
			const struct avdisp_control *control)
{
	const char *name = control->name;

	if (control_is_action(control))
		output_error(output, STATUS_USAGE, NULL, "%s%s is an action; try 'do %s'", origin,
			     name, name);
	else if (!avdisp_control_is_writable(control))
		output_error(output, STATUS_USAGE, NULL, "%s%s can only be read; try 'get %s'",
			     origin, name, name);
	else if (!avdisp_control_is_readable(control))
		output_error(output, STATUS_USAGE, NULL, "%s%s can only be stepped; try 'set %s=up'",
			     origin, name, name);
	else
		output_error(output, STATUS_USAGE, NULL, "%s%s is a setting; try 'set %s=VALUE'",
			     origin, name, name);
}

const struct avdisp_control *control_choose(struct output *output, const char *origin,
					    const struct avdisp_model *model, const char *name,
					    control_filter_fn *suits)
{
	const struct avdisp_control *control = avdisp_control_find(model, name);
	struct suggestions names = { };

	if (control && (!suits || suits(control)))
		return control;
	if (control) {
		refuse_verb(output, origin, control);
		return NULL;
	}

	avdisp_for_each_control(control, model)
		if (!suits || suits(control))
			suggest_add(&names, control->name);
	if (names.count)
		output_error(output, STATUS_USAGE, NULL, "%smodel %s has no '%.80s'; try: %s",
			     origin, model->name, name, suggest_finish(&names, name));
	else
		output_error(output, STATUS_USAGE, NULL, "%smodel %s has no actions", origin,
			     model->name);
	return NULL;
}

void control_words(const struct avdisp_control *control, char words[VALUE_SIZE])
{
	int length = 0;

	words[0] = '\0';
	if (!avdisp_control_is_writable(control))
		return;
	for (const struct avdisp_choice *choice = control->choices; choice && choice->name; choice++)
		length = avdisp_append_word(words, VALUE_SIZE, length, choice->name);
	if (control->kind == AVDISP_KIND_SWITCH)
		scnprintf(words + length, VALUE_SIZE - length, " toggle");
}

static const char *describe_level(const struct avdisp_control *control, struct avdisp_range range,
				  char buf[SUGGEST_SIZE])
{
	bool has_range = avdisp_range_is_known(range);
	int length = 0;

	if (!has_range)
		range = (struct avdisp_range){ S16_MIN, S16_MAX };
	if (avdisp_control_is_readable(control))
		length = scnprintf(buf, SUGGEST_SIZE, "a number from %d to %d, %s", range.min,
				   range.max, has_range ? "0% to 100%, 'up 5%', " : "");
	scnprintf(buf + length, SUGGEST_SIZE - length, "up, down, 'up N' or 'down N' (N up to %d)",
		  AVDISP_STEPS_MAX);
	return buf;
}

static const char *describe_valid(const struct avdisp_control *control, struct avdisp_range range,
				  const char *typed, char buf[SUGGEST_SIZE])
{
	struct suggestions names = { };
	char words[VALUE_SIZE];
	const char *more = "";

	if (control->kind == AVDISP_KIND_LEVEL)
		return describe_level(control, range, buf);

	if (!strcmp(control->name, "tile_layout"))
		more = "; a wall that is not square is written as its byte, as 0x23 (see the make's page)";
	control_words(control, words);
	suggest_add_words(&names, words);
	if (control->kind == AVDISP_KIND_OPEN_CHOICE) {
		suggest_add_words(&names, control->syntax->examples);
		more = "; 'get input_available' lists those of the display";
	}
	scnprintf(buf, SUGGEST_SIZE, "%s%s", suggest_finish(&names, typed), more);
	return buf;
}

bool control_parse(struct output *output, const char *origin, const struct avdisp_control *control,
		   struct avdisp_range range, const char *text, struct avdisp_value *value)
{
	int error = avdisp_value_parse(control, text, value);
	char valid[SUGGEST_SIZE];

	if (!error && value->form == AVDISP_ABSOLUTE && avdisp_range_excludes(range, value->number))
		error = -ERANGE;
	if (error)
		output_error(output, STATUS_USAGE, NULL, "%s%s: '%.80s' is %s; try: %s", origin,
			     control->name, text, error == -ERANGE ? "out of range" : "not valid",
			     describe_valid(control, range, text, valid));
	return !error;
}
