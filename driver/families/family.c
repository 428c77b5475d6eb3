// SPDX-License-Identifier: GPL-2.0-only
/* What the families' tables share. */
#include <linux/string.h>

#include "lib/value.h"
#include "table.h"

const struct avdisp_choice avdisp_off_on[] = { { "off", 0 }, { "on", 1 }, { } };
const struct avdisp_choice avdisp_one_slot[] = { { "1", 0 }, { } };
const struct avdisp_choice avdisp_cooling_warming[] = { { "cooling", 2 }, { "warming", 3 }, { } };
const struct avdisp_choice avdisp_absent_present[] = { { "absent", 0 }, { "present", 1 }, { } };

static int format_faults(u32 digits, char *buf, size_t size)
{
	static const char *const parts[] = {
		"fan", "light", "temperature", "cover", "filter", "other",
	};
	int length = 0;

	for (size_t i = 0; i < ARRAY_SIZE(parts); i++, digits >>= 2) {
		if (digits & 3)
			length = avdisp_append_word(buf, size, length, parts[i]);
		if ((digits & 3) == 1)
			length += scnprintf(buf + length, size - length, "-warning");
	}
	return length ?: scnprintf(buf, size, "none");
}

const struct avdisp_syntax avdisp_faults = { .format = format_faults };

int avdisp_frame_format_find(const struct avdisp_family *family, const char *name)
{
	for (int i = 0; family->frame_formats && family->frame_formats[i]; i++)
		if (!strcasecmp(family->frame_formats[i], name))
			return i;
	return -EINVAL;
}
