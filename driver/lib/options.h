/* SPDX-License-Identifier: GPL-2.0-only */
/* Options that firmware, the configuration and overlays all give as words. */
#ifndef AVDISP_OPTIONS_H
#define AVDISP_OPTIONS_H

#include "control.h"

/* For messages */
#define AVDISP_BACKLIGHT_SOURCES	"brightness, light_output_level or none"

/* Whether @name could be a DRM connector's, as HDMI-A-1. An empty name is valid: no connector. */
bool avdisp_connector_name_is_valid(const char *name);

/* Ignores letter case. Returns an &enum avdisp_backlight_source, or -EINVAL. */
int avdisp_backlight_source_find(const char *name);
const char *avdisp_backlight_source_name(enum avdisp_backlight_source source);

/* The level behind the backlight device, or NULL if @model gets no such device from @source. */
const struct avdisp_control *avdisp_backlight_control(const struct avdisp_model *model,
						      enum avdisp_backlight_source source);

#endif /* AVDISP_OPTIONS_H */
