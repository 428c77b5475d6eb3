// SPDX-License-Identifier: GPL-2.0-only
/* Which operations may be sent twice. The verb does not tell: some actions are sets. */
#include "internal.h"

static bool uses_type(const struct avdisp_control *control, u16 type)
{
	for (const struct avdisp_choice *choice = control->choices; choice && choice->name; choice++)
		if (choice->type && choice->type == type)
			return true;
	return control->type == type;
}

static bool is_op_of(const struct avdisp_control *control, s32 value, const struct avdisp_op *op)
{
	struct avdisp_op own = avdisp_control_encode(control, value);

	return avdisp_op_has_command_of(op, &own) && op->value == own.value;
}

bool op_sets_power(const struct avdisp_model *model, const struct avdisp_op *op,
		   enum avdisp_power power)
{
	return is_op_of(&model->controls[AVDISP_POWER_INDEX], power, op);
}

/* An operation of several frames starts again with its first, which only asks or selects. */
bool op_is_repeatable(const struct avdisp_model *model, const struct avdisp_op *op)
{
	const struct avdisp_control *control;
	bool is_setting = false;

	/* On the wire, a raw get with data may be a set. */
	if (op->is_raw)
		return op->verb == AVDISP_GET && !op->length;
	if (op->verb != AVDISP_SET)
		return op->verb == AVDISP_GET;
	/* A restart may be one more value of the power command. */
	if (op_sets_power(model, op, AVDISP_POWER_ON) || op_sets_power(model, op, AVDISP_POWER_OFF))
		return true;

	avdisp_for_each_control(control, model) {
		if (!uses_type(control, op->type) || control->subtype != op->subtype)
			continue;
		if (control->kind == AVDISP_KIND_ACTION)
			return false;
		is_setting = true;
	}
	return is_setting;
}
