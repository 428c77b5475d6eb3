/* SPDX-License-Identifier: GPL-2.0-only */
/* Every model. Help, messages, the configuration and overlays list them from here. */
#ifndef AVDISP_REGISTRY_H
#define AVDISP_REGISTRY_H

#include "family.h"

extern const struct avdisp_model avdisp_maxell_mp_tw4011;
extern const struct avdisp_model avdisp_maxell_mp_tw3011;
extern const struct avdisp_model avdisp_planar_pt3285pw;
extern const struct avdisp_model avdisp_pjlink;
extern const struct avdisp_model avdisp_hitachi_projector;
extern const struct avdisp_model avdisp_samsung_mdc;
extern const struct avdisp_model avdisp_lg_signage;
extern const struct avdisp_model avdisp_nec_display;
extern const struct avdisp_model avdisp_philips_sicp;

#define AVDISP_MODEL_COUNT	9
extern const struct avdisp_model *const avdisp_models[AVDISP_MODEL_COUNT];

/* Ignores letter case, and returns NULL for an unknown name. */
const struct avdisp_model *avdisp_model_find(const char *name);

#endif /* AVDISP_REGISTRY_H */
