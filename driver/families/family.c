// SPDX-License-Identifier: GPL-2.0-only
/* What the families' tables share. */
#include <linux/string.h>

#include "table.h"

const struct avdisp_choice avdisp_off_on[] = { { "off", 0 }, { "on", 1 }, { } };
const struct avdisp_choice avdisp_one_slot[] = { { "1", 0 }, { } };
const struct avdisp_choice avdisp_cooling_warming[] = { { "cooling", 2 }, { "warming", 3 }, { } };

int avdisp_frame_format_find(const struct avdisp_family *family, const char *name)
{
	for (int i = 0; family->frame_formats && family->frame_formats[i]; i++)
		if (!strcasecmp(family->frame_formats[i], name))
			return i;
	return -EINVAL;
}
