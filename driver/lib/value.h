/* SPDX-License-Identifier: GPL-2.0-only */
/* The values of controls, as users write and read them. */
#ifndef AVDISP_VALUE_H
#define AVDISP_VALUE_H

#include "control.h"

/* The N of "up N". It bounds how long one write can keep the line. */
#define AVDISP_STEPS_MAX	1000

enum avdisp_value_form {
	AVDISP_ABSOLUTE,
	AVDISP_STEPS,		/* the number is negative for "down" */
	AVDISP_TOGGLE,
	AVDISP_FRACTION,	/* of a level's range */
	AVDISP_PERCENT_STEPS,	/* likewise, and negative for "down" */
};

/**
 * struct avdisp_value - what a write asks for
 * @form: how to take @number
 * @number: &enum avdisp_kind says what an absolute one means
 * @whole: for a fraction, the @number at the top of the range
 * @from_slider: for a fraction, it was written to the backlight device
 */
struct avdisp_value {
	enum avdisp_value_form form;
	s32 number;
	u16 whole;
	bool from_slider;
};

static inline bool avdisp_value_is_step(struct avdisp_value value)
{
	return value.form == AVDISP_STEPS || value.form == AVDISP_PERCENT_STEPS;
}

/* Whether it is worked out from the present value. */
static inline bool avdisp_value_is_relative(struct avdisp_value value)
{
	return avdisp_value_is_step(value) || value.form == AVDISP_TOGGLE;
}

static inline bool avdisp_value_needs_range(struct avdisp_value value)
{
	return value.form == AVDISP_FRACTION || value.form == AVDISP_PERCENT_STEPS;
}

/* The level that an absolute value or a fraction stands for. */
static inline s32 avdisp_value_level(struct avdisp_value value, struct avdisp_range range)
{
	u32 span = range.max - range.min;

	if (value.form != AVDISP_FRACTION)
		return value.number;
	return range.min + (s32)(((u32)value.number * span + value.whole / 2) / value.whole);
}

/* parse.c */

/* Returns 0, -EINVAL or -ERANGE. A level's own range is the engine's to check. */
int avdisp_value_parse(const struct avdisp_control *control, const char *text,
		       struct avdisp_value *value);

#define AVDISP_WORD_SIZE	32

/* Moves *@text past its next word, and copies that in lower case. Returns its length, or -EINVAL. */
int avdisp_next_word(const char **text, char word[AVDISP_WORD_SIZE]);
/* Parses 16 bits, in decimal or after 0x. Returns 0, -EINVAL or -ERANGE. */
int avdisp_code_parse(const char *word, s32 *code);

/* format.c: these write no newline, and return the length written */

int avdisp_value_format(const struct avdisp_control *control, s32 number, char *buf, size_t size);
int avdisp_choices_format(const struct avdisp_control *control, char *buf, size_t size);
/* The names of @codes, for a control of the kind AVDISP_KIND_CHOICE_LIST. */
int avdisp_code_set_format(const struct avdisp_control *control,
			   const struct avdisp_code_set *codes, char *buf, size_t size);
/* Adds @word to the @length bytes in @buf, after a space if there are any. */
int avdisp_append_word(char *buf, size_t size, int length, const char *word);

#endif /* AVDISP_VALUE_H */
