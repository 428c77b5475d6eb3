// SPDX-License-Identifier: GPL-2.0-only
#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "options.h"

/* Each but "none" is the name of a control. */
static const char *const backlight_sources[] = {
	[AVDISP_BACKLIGHT_BRIGHTNESS] = "brightness",
	[AVDISP_BACKLIGHT_LIGHT_OUTPUT_LEVEL] = "light_output_level",
	[AVDISP_BACKLIGHT_NONE] = "none",
};

bool avdisp_connector_name_is_valid(const char *name)
{
	for (const char *at = name; *at; at++)
		if (!isascii(*at) || !(isalnum(*at) || *at == '-'))
			return false;
	return strlen(name) <= AVDISP_CONNECTOR_MAX;
}

int avdisp_backlight_source_find(const char *name)
{
	for (int source = 0; source <= AVDISP_BACKLIGHT_NONE; source++)
		if (!strcasecmp(name, backlight_sources[source]))
			return source;
	return -EINVAL;
}

const char *avdisp_backlight_source_name(enum avdisp_backlight_source source)
{
	return backlight_sources[source];
}

const struct avdisp_control *avdisp_backlight_control(const struct avdisp_model *model,
						      enum avdisp_backlight_source source)
{
	const struct avdisp_control *control = avdisp_control_find(model, backlight_sources[source]);

	/* A slider sets a position, which a level cannot take if it only steps or has no scale. */
	if (!control || !avdisp_control_takes_range(control) ||
	    !(control->scales || avdisp_range_is_known(control->range)))
		return NULL;
	return control;
}
