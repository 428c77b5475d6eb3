// SPDX-License-Identifier: GPL-2.0-only
/* The list of models, which help, messages and the settings are made from. */
#include "sim/text.h"
#include "family.h"

static const struct sim_model *const lists[] = {
	sim_maxell_models,
	sim_planar_models,
	sim_pjlink_models,
	sim_samsung_models,
	sim_lg_models,
	sim_nec_models,
	sim_philips_models,
};

const struct sim_model *sim_model_at(int index)
{
	for (size_t i = 0; i < ARRAY_SIZE(lists); i++)
		for (const struct sim_model *model = lists[i]; model->name; model++)
			if (!index--)
				return model;
	return NULL;
}

const char *sim_model_names(void)
{
	static struct sim_text names;

	if (!names.len)
		for (int i = 0; sim_model_at(i); i++)
			sim_print(&names, "%s%s", i ? " " : "", sim_model_at(i)->name);
	return sim_string(&names);
}
