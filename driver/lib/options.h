/* SPDX-License-Identifier: GPL-2.0-only */
/* Options that firmware, the configuration and overlays all give as words. */
#ifndef AVDISP_OPTIONS_H
#define AVDISP_OPTIONS_H

#include "control.h"

#define AVDISP_STARTUP_MS_DEFAULT	5000
#define AVDISP_STARTUP_MS_MAX		600000

/**
 * struct avdisp_options - what the owner of a display can say about it
 * @backlight: the level behind the backlight device
 * @range: overrides the range of that level, or of brightness without one
 * @absolute_levels: set levels in one command, which the manual does not define
 * @startup_ms: how long a write-only display is left alone after power-on
 */
struct avdisp_options {
	enum avdisp_backlight_source backlight;
	struct avdisp_range range;
	bool absolute_levels;
	u32 startup_ms;
};

static inline bool avdisp_options_equal(const struct avdisp_options *a,
					const struct avdisp_options *b)
{
	return a->backlight == b->backlight && avdisp_range_equal(a->range, b->range) &&
	       a->absolute_levels == b->absolute_levels && a->startup_ms == b->startup_ms;
}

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
