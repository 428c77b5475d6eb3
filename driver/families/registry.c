// SPDX-License-Identifier: GPL-2.0-only
/* Finding models and controls by name. */
#include <linux/string.h>

#include "table.h"

const struct avdisp_choice avdisp_off_on[] = { { "off", 0 }, { "on", 1 }, { } };
const struct avdisp_choice avdisp_one_slot[] = { { "1", 0 }, { } };

const struct avdisp_model *const avdisp_models[AVDISP_MODEL_COUNT] = {
	&avdisp_maxell_mp_tw4011,
	&avdisp_maxell_mp_tw3011,
	&avdisp_planar_pt3285pw,
	&avdisp_pjlink,
};

const struct avdisp_model *avdisp_model_find(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(avdisp_models); i++)
		if (!strcasecmp(avdisp_models[i]->name, name))
			return avdisp_models[i];
	return NULL;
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
