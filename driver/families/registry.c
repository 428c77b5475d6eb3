// SPDX-License-Identifier: GPL-2.0-only
#include <linux/string.h>

#include "registry.h"

const struct avdisp_model *const avdisp_models[] = {
	&avdisp_maxell_mp_tw4011,
	&avdisp_maxell_mp_tw3011,
	&avdisp_planar_pt3285pw,
	&avdisp_pjlink,
	&avdisp_hitachi_projector,
	&avdisp_samsung_mdc,
	&avdisp_lg_signage,
	&avdisp_nec_display,
	&avdisp_philips_sicp,
};

const struct avdisp_model *avdisp_model_find(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(avdisp_models); i++)
		if (!strcasecmp(avdisp_models[i]->name, name))
			return avdisp_models[i];
	return NULL;
}
