// SPDX-License-Identifier: GPL-2.0-only
/* Formatting the values that users read. */
#include "value.h"

int avdisp_append_word(char *buf, size_t size, int length, const char *word)
{
	return length + scnprintf(buf + length, size - length, "%s%s", length ? " " : "", word);
}

int avdisp_value_format(const struct avdisp_control *control, s32 number, char *buf, size_t size)
{
	if (control->syntax)
		return control->syntax->format(number, buf, size);
	if (!control->choices)
		return scnprintf(buf, size, "%d", number);

	if (control->kind == AVDISP_KIND_SWITCH) {
		if (number >= 0 && number < AVDISP_POWER_UNKNOWN)
			return scnprintf(buf, size, "%s", avdisp_power_name(number));
		return scnprintf(buf, size, "0x%02lx", number & (AVDISP_UNLISTED_CODE - 1));
	}

	for (const struct avdisp_choice *choice = control->choices; choice->name; choice++)
		if (number == (control->kind == AVDISP_KIND_CHOICE ? choice->code :
								     choice - control->choices))
			return scnprintf(buf, size, "%s", choice->name);
	return scnprintf(buf, size, "0x%02x", number);
}

int avdisp_choices_format(const struct avdisp_control *control, char *buf, size_t size)
{
	int length = avdisp_append_word(buf, size, 0, "");

	for (const struct avdisp_choice *at = control->choices; at && at->name; at++)
		length = avdisp_append_word(buf, size, length, at->name);
	return length;
}

int avdisp_code_set_format(const struct avdisp_control *control,
			   const struct avdisp_code_set *codes, char *buf, size_t size)
{
	int length = avdisp_append_word(buf, size, 0, "");

	for (int code = 0; (code = avdisp_code_set_next(codes, code)) >= 0; code++) {
		length = avdisp_append_word(buf, size, length, "");
		length += control->syntax->format(code, buf + length, size - length);
	}
	return length;
}
