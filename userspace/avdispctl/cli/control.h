/* SPDX-License-Identifier: GPL-2.0-only */
/* Finding a control by what was typed, and saying what it takes. */
#ifndef AVDISPCTL_CONTROL_H
#define AVDISPCTL_CONTROL_H

#include "avdispctl/output/output.h"
#include "families/registry.h"
#include "lib/options.h"
#include "lib/value.h"

#define VALUE_SIZE	(AVDISP_TEXT_MAX + 1)

typedef bool control_filter_fn(const struct avdisp_control *control);

static inline bool control_is_action(const struct avdisp_control *control)
{
	return control->kind == AVDISP_KIND_ACTION;
}

static inline bool control_is_setting(const struct avdisp_control *control)
{
	return avdisp_control_is_writable(control) && !control_is_action(control);
}

static inline bool control_is_everyday_value(const struct avdisp_control *control)
{
	return control->flags & AVDISP_EVERYDAY && avdisp_control_is_readable(control);
}

static inline const struct avdisp_control *control_power(const struct avdisp_model *model)
{
	return &model->controls[AVDISP_POWER_INDEX];
}

static inline const struct avdisp_control *control_input(const struct avdisp_model *model)
{
	return &model->controls[AVDISP_INPUT_INDEX];
}

/* A level that takes a value in one command, and is read back. */
static inline bool control_is_direct_level(const struct avdisp_control *control)
{
	return avdisp_control_takes_range(control) &&
	       (control->flags & (AVDISP_CAN_GET | AVDISP_CAN_STEP)) == AVDISP_CAN_GET;
}

/* A level that can have a range, or NULL. */
static inline const struct avdisp_control *control_find_level(const struct avdisp_model *model,
							      const char *name)
{
	const struct avdisp_control *control = avdisp_control_find(model, name);

	return control && avdisp_control_takes_range(control) ? control : NULL;
}

/* What dump saves and restore applies. */
static inline bool control_is_saved(const struct avdisp_model *model,
				    const struct avdisp_control *control)
{
	return control_is_setting(control) && avdisp_control_is_readable(control) &&
	       control != control_power(model);
}

/* The files beside the controls that tell about the display itself, ended by NULL. */
extern const char *const attribute_names[];
bool attribute_applies(const struct avdisp_model *model, const char *name);
/* Ignores letter case. Returns the element of attribute_names, or NULL if @model lacks it. */
const char *attribute_find(const struct avdisp_model *model, const char *name);
/* Like json_value(), for an attribute. */
struct json_object *attribute_json(const char *name, const char *text);

/*
 * The next two report a mistake with what would be valid, nearest first. Each
 * message starts with @origin, which is "FILE:LINE: " or empty.
 */

/* Returns NULL unless @model has such a control and @suits, which may be NULL, accepts it. */
const struct avdisp_control *control_choose(struct output *output, const char *origin,
					    const struct avdisp_model *model, const char *name,
					    control_filter_fn *suits);
bool control_parse(struct output *output, const char *origin, const struct avdisp_control *control,
		   struct avdisp_range range, const char *text, struct avdisp_value *value);

/* The words that @control takes, between spaces. None for a level or an open choice. */
void control_words(const struct avdisp_control *control, char words[VALUE_SIZE]);

#endif /* AVDISPCTL_CONTROL_H */
