/* SPDX-License-Identifier: GPL-2.0-only */
/* A model is data: a table of controls, and the protocol that carries them. */
#ifndef AVDISP_MODEL_H
#define AVDISP_MODEL_H

#include <linux/bits.h>
#include <linux/types.h>

#include "op.h"

enum avdisp_protocol {
	AVDISP_PROTOCOL_MAXELL,
	AVDISP_PROTOCOL_PLANAR,
	AVDISP_PROTOCOL_PJLINK,
};

/* The longest name of a control */
#define AVDISP_NAME_MAX		37
/* The most controls that a model has */
#define AVDISP_CONTROLS_MAX	256

/* What a control's value is. */
enum avdisp_kind {
	AVDISP_KIND_SWITCH,		/* 0 or 1, an index into its choices */
	AVDISP_KIND_CHOICE,		/* a code on the wire */
	AVDISP_KIND_LEVEL,		/* a signed 16-bit number */
	AVDISP_KIND_ACTION,		/* an index into its choices, the slots */
	AVDISP_KIND_HOURS,
	AVDISP_KIND_TEXT,
	AVDISP_KIND_TERMINAL,		/* a PJLink input */
	AVDISP_KIND_TERMINAL_LIST,	/* the inputs that a PJLink display has */
	AVDISP_KIND_FAULT_SET,		/* PJLink's six fault digits */
};

#define AVDISP_CAN_GET		BIT(0)
#define AVDISP_CAN_SET		BIT(1)	/* for an action: sent as a set */
#define AVDISP_CAN_STEP		BIT(2)
#define AVDISP_EVERYDAY		BIT(3)	/* a top-level file, kept fresh by polling */
#define AVDISP_SLOW		BIT(4)	/* polled only every few minutes */
#define AVDISP_IN_STANDBY	BIT(5)	/* worth asking for while the display is off */
#define AVDISP_SIDE_EFFECTS	BIT(6)	/* may change everyday controls */
#define AVDISP_MODE		BIT(7)	/* other settings depend on it: restore it first */
#define AVDISP_DESTRUCTIVE	BIT(8)	/* an action that loses something stored */
#define AVDISP_SETS_MANY	BIT(9)	/* an action on many settings: it keeps its place */
#define AVDISP_SAVES		BIT(10)	/* an action that stores the settings before it */
#define AVDISP_LOUD		BIT(11)	/* a level that is never raised to find its scale */

/**
 * struct avdisp_choice - one named value of a control
 * @name: what users write; NULL ends a list
 * @code: the value on the wire
 * @type: the command that carries it, where that is not the control's own
 */
struct avdisp_choice {
	const char *name;
	u16 code;
	u16 type;
};

/* The limits of a level. They are equal when nobody knows them. */
struct avdisp_range {
	s16 min;
	s16 max;
};

/**
 * struct avdisp_control - one thing that a display can be told or asked
 * @name: its file in sysfs
 * @choices: the values of a switch or a choice, or the slots of an action
 * @kind: what its value is
 * @flags: AVDISP_CAN_GET and the flags after it
 * @type: its command
 * @high_type: for hours, the command that reads the high byte, if any
 * @zero_type: for a level, a command that is assumed to put it at 0, if any
 * @range: for a level; the first guess, if it has @scales
 * @scales: the ranges that it may have, likeliest first, up to an empty one. They
 *	apply if it has a @range, or is behind the backlight device.
 */
struct avdisp_control {
	const char *name;
	const struct avdisp_choice *choices;
	enum avdisp_kind kind;
	u16 flags;
	u16 type;
	u16 high_type;
	u16 zero_type;
	struct avdisp_range range;
	const struct avdisp_range *scales;
};

/**
 * struct avdisp_model - one kind of display
 * @name: as in sysfs and the configuration
 * @protocol: how operations reach it
 * @controls: starts with power_state and input
 * @control_count: the length of @controls
 */
struct avdisp_model {
	const char *name;
	enum avdisp_protocol protocol;
	const struct avdisp_control *controls;
	unsigned int control_count;
};

enum { AVDISP_POWER_INDEX, AVDISP_INPUT_INDEX };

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

extern const struct avdisp_model avdisp_maxell_mp_tw4011;
extern const struct avdisp_model avdisp_maxell_mp_tw3011;
extern const struct avdisp_model avdisp_planar_pt3285pw;
extern const struct avdisp_model avdisp_pjlink;

#define AVDISP_MODEL_COUNT	4
extern const struct avdisp_model *const avdisp_models[AVDISP_MODEL_COUNT];

#define avdisp_for_each_control(control, model) \
	for (control = (model)->controls; \
	     control < (model)->controls + (model)->control_count; control++)

/* Both ignore letter case, and return NULL for an unknown name. */
const struct avdisp_model *avdisp_model_find(const char *name);
const struct avdisp_control *avdisp_control_find(const struct avdisp_model *model,
						 const char *name);

static inline bool avdisp_model_is_write_only(const struct avdisp_model *model)
{
	return model->protocol == AVDISP_PROTOCOL_PLANAR;
}

/* A setting of a write-only display counts: it reads as the last value sent. */
static inline bool avdisp_control_is_readable(const struct avdisp_control *control)
{
	return control->kind != AVDISP_KIND_ACTION &&
	       control->flags & (AVDISP_CAN_GET | AVDISP_CAN_SET);
}

static inline bool avdisp_control_is_writable(const struct avdisp_control *control)
{
	return control->kind == AVDISP_KIND_ACTION ||
	       control->flags & (AVDISP_CAN_SET | AVDISP_CAN_STEP);
}

static inline bool avdisp_control_takes_range(const struct avdisp_control *control)
{
	return control->kind == AVDISP_KIND_LEVEL && avdisp_control_is_readable(control);
}

static inline bool avdisp_range_is_known(struct avdisp_range range)
{
	return range.min < range.max;
}

static inline bool avdisp_range_contains(struct avdisp_range range, s32 level)
{
	return level >= range.min && level <= range.max;
}

/* An unknown range excludes nothing. */
static inline bool avdisp_range_excludes(struct avdisp_range range, s32 level)
{
	return avdisp_range_is_known(range) && !avdisp_range_contains(range, level);
}

static inline bool avdisp_range_equal(struct avdisp_range a, struct avdisp_range b)
{
	return a.min == b.min && a.max == b.max;
}

static inline bool avdisp_options_equal(const struct avdisp_options *a,
					const struct avdisp_options *b)
{
	return a->backlight == b->backlight && avdisp_range_equal(a->range, b->range) &&
	       a->absolute_levels == b->absolute_levels && a->startup_ms == b->startup_ms;
}

#define avdisp_for_each_scale(scale, control) \
	for (scale = (control)->scales; scale && avdisp_range_is_known(*scale); scale++)

/* @range, widened to every scale that @control may have. */
struct avdisp_range avdisp_range_with_scales(struct avdisp_range range,
					     const struct avdisp_control *control);

#endif /* AVDISP_MODEL_H */
