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

bool op_is_repeatable(const struct avdisp_model *model, const struct avdisp_op *op)
{
	const struct avdisp_control *control;
	bool is_setting = false;

	if (op->verb != AVDISP_SET)
		return op->verb == AVDISP_GET;

	avdisp_for_each_control(control, model) {
		if (!uses_type(control, op->type) || control->subtype != op->subtype)
			continue;
		if (control->kind == AVDISP_KIND_ACTION)
			return false;
		is_setting = true;
	}
	return is_setting;
}
