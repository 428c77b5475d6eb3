/* SPDX-License-Identifier: GPL-2.0-only */
/* The values of controls, as users write and read them. */
#ifndef AVDISP_VALUE_H
#define AVDISP_VALUE_H

#include "control.h"

/* The N of "up N". It bounds how long one write can keep the line. */
#define AVDISP_STEPS_MAX	1000

#define AVDISP_TERMINAL_KINDS	6
#define AVDISP_TERMINAL_NUMBERS	35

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
s32 avdisp_value_level(struct avdisp_value value, struct avdisp_range range);

/* The inputs of a PJLink display: for each kind, one bit a number. */
struct avdisp_terminals {
	u64 numbers[AVDISP_TERMINAL_KINDS];
};

/* Returns 0, -EINVAL or -ERANGE. A level's own range is the engine's to check. */
int avdisp_value_parse(const struct avdisp_control *control, const char *text,
		       struct avdisp_value *value);

/* Parses "OPERATION TYPE [VALUE]", as "get 0x2003". Returns 0, -EINVAL or -ERANGE. */
int avdisp_op_parse(const char *text, struct avdisp_op *op);

/* These write no newline, and return the length written. */
int avdisp_value_format(const struct avdisp_control *control, s32 number, char *buf, size_t size);
int avdisp_choices_format(const struct avdisp_control *control, char *buf, size_t size);
int avdisp_terminal_format(u32 terminal, char *buf, size_t size);
int avdisp_terminals_format(const struct avdisp_terminals *terminals, char *buf, size_t size);

/* Returns the AVDISP_TERMINAL() for the two characters on the wire, or -EINVAL. */
int avdisp_terminal_from_code(const char *code);
void avdisp_terminals_parse(const char *codes, struct avdisp_terminals *terminals);
bool avdisp_terminals_contain(const struct avdisp_terminals *terminals, u32 terminal);

#endif /* AVDISP_VALUE_H */
