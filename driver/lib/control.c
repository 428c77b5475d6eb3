// SPDX-License-Identifier: GPL-2.0-only
/* Looking things up in a table. Codes on the wire become values, and back, only here. */
#include <linux/string.h>

#include "control.h"

const char *avdisp_power_name(enum avdisp_power power)
{
	static const char *const names[] = {
		[AVDISP_POWER_OFF] = "off",
		[AVDISP_POWER_ON] = "on",
		[AVDISP_POWER_COOLING] = "cooling",
		[AVDISP_POWER_WARMING] = "warming",
		[AVDISP_POWER_UNKNOWN] = "unknown",
	};

	return names[power];
}

const struct avdisp_control *avdisp_control_find(const struct avdisp_model *model,
						 const char *name)
{
	const struct avdisp_control *control;

	avdisp_for_each_control(control, model)
		if (!strcasecmp(control->name, name))
			return control;
	return NULL;
}

const struct avdisp_choice *avdisp_choice_find(const struct avdisp_choice *choices,
					       const char *name)
{
	for (; choices->name; choices++)
		if (!strcmp(choices->name, name))
			return choices;
	return NULL;
}

struct avdisp_op avdisp_control_op(const struct avdisp_control *control, enum avdisp_verb verb)
{
	return (struct avdisp_op){ verb, control->type, .subtype = control->subtype };
}

struct avdisp_op avdisp_control_encode(const struct avdisp_control *control, s32 value)
{
	struct avdisp_op op = avdisp_control_op(control, AVDISP_SET);

	op.value = value;
	if (control->kind == AVDISP_KIND_SWITCH || control->kind == AVDISP_KIND_ACTION) {
		op.type = control->choices[value].type ?: control->type;
		op.value = control->choices[value].code;
	}
	if (control->kind == AVDISP_KIND_ACTION && !(control->flags & AVDISP_CAN_SET))
		op.verb = AVDISP_EXECUTE;
	return op;
}

static const char *name_of(const struct avdisp_choice *choices, u32 code)
{
	for (; choices && choices->name; choices++)
		if (choices->code == code)
			return choices->name;
	return NULL;
}

static s32 decode_switch(const struct avdisp_control *control, u32 code)
{
	const char *name = name_of(control->choices, code) ?: name_of(control->also_reads, code);

	for (s32 value = AVDISP_POWER_OFF; name && value < AVDISP_POWER_UNKNOWN; value++)
		if (!strcmp(name, avdisp_power_name(value)))
			return value;
	return (s32)((code | AVDISP_UNLISTED_CODE) & S32_MAX);
}

s32 avdisp_control_decode(const struct avdisp_control *control, u32 code)
{
	const char *name = name_of(control->also_reads, code);

	if (control->kind == AVDISP_KIND_SWITCH)
		return decode_switch(control, code);
	if (control->kind == AVDISP_KIND_LEVEL)
		return (s16)code;
	return name ? avdisp_choice_find(control->choices, name)->code : (s32)(code & S32_MAX);
}

s32 avdisp_control_read_back(const struct avdisp_control *control, s32 value)
{
	if (control->kind == AVDISP_KIND_CHOICE)
		return avdisp_control_decode(control, value);
	return control->syntax ? value & ~control->syntax->set_only_bits : value;
}

struct avdisp_range avdisp_range_with_scales(struct avdisp_range range,
					     const struct avdisp_control *control)
{
	const struct avdisp_range *scale;

	avdisp_for_each_scale(scale, control)
		range = avdisp_range_span(range, *scale);
	return range;
}

int avdisp_code_set_next(const struct avdisp_code_set *codes, int code)
{
	for (; code < AVDISP_CODE_LIMIT; code++)
		if (avdisp_code_set_has(codes, code))
			return code;
	return -ENOENT;
}
