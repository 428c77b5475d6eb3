/* SPDX-License-Identifier: GPL-2.0-only */
/* A model is data: a table of controls, and the family whose protocol carries them. */
#ifndef AVDISP_CONTROL_H
#define AVDISP_CONTROL_H

#include <linux/bits.h>
#include <linux/kernel.h>

#include "op.h"

/* The longest name of a control */
#define AVDISP_NAME_MAX		37
/* The most controls that a model has */
#define AVDISP_CONTROLS_MAX	256

/* What a control's value is. */
enum avdisp_kind {
	AVDISP_KIND_SWITCH,		/* 0 for off and 1 for on, whatever their codes */
	AVDISP_KIND_CHOICE,		/* the code of one of its choices */
	AVDISP_KIND_LEVEL,		/* a signed 16-bit number */
	AVDISP_KIND_ACTION,		/* an index into its choices, the slots */
	AVDISP_KIND_HOURS,
	AVDISP_KIND_TEXT,
	AVDISP_KIND_OPEN_CHOICE,	/* a code that its syntax names */
	AVDISP_KIND_CHOICE_LIST,	/* the codes that the display has for the row above */
	AVDISP_KIND_FLAGS,		/* bits that its syntax names */
};

/* The values of power_state, a switch that may read as more than off and on. */
enum avdisp_power {
	AVDISP_POWER_OFF,
	AVDISP_POWER_ON,
	AVDISP_POWER_COOLING,
	AVDISP_POWER_WARMING,
	AVDISP_POWER_UNKNOWN,
};

/* In the value of a switch, beside a code that its table lacks */
#define AVDISP_UNLISTED_CODE	BIT(30)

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
#define AVDISP_LIVE		BIT(12)	/* a measurement, which has no value unless power is on */
#define AVDISP_KEEPS_LEVELS	BIT(13)	/* an action that the engine runs once levels have settled */
#define AVDISP_BYTE_CODES	BIT(14)	/* a choice whose unlisted codes are below 0xff */

/**
 * struct avdisp_choice - one named value of a control
 * @name: what users write; NULL ends a list
 * @code: the value on the wire
 * @type: for a switch or an action, the command that carries it, if not the control's own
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

/* The codes of an open choice are below this. */
#define AVDISP_CODE_LIMIT	2048

struct avdisp_code_set {
	u64 bits[AVDISP_CODE_LIMIT / 64];
};

/**
 * struct avdisp_syntax - a family's names for values that are too many for a table
 * @parse: returns the code for a word in lower case, or -EINVAL
 * @format: writes the name of a value, and returns its length
 * @parse_list: adds the codes in a display's own list to @codes
 * @set_only_bits: bits that @parse may add to a code, and that no reading has
 * @examples: some names, between spaces, for messages
 */
struct avdisp_syntax {
	int (*parse)(const char *word);
	int (*format)(u32 code, char *buf, size_t size);
	void (*parse_list)(const char *text, struct avdisp_code_set *codes);
	u16 set_only_bits;
	const char *examples;
};

/**
 * struct avdisp_parts - the state of a value that takes several gets
 * @so_far: what the answers of this reading have given
 * @step: how far this reading has come; 0 at its start
 * @least_matches: how often in a row the engine must read the whole value to accept it
 * @learnt: what earlier readings have shown about this display
 */
struct avdisp_parts {
	u16 so_far;
	u8 step;
	u8 least_matches;
	u8 learnt;
};

struct avdisp_control;
struct avdisp_family;

/**
 * struct avdisp_parts_ops - how a family reads such a value
 * @next_type: the command to ask with
 * @take: takes the outcome of that. Returns false if another get is needed, and
 *	otherwise turns @reply into the outcome for the whole value.
 * @accepted: the engine has accepted the last whole value
 * @link_lost: another display may be the next to answer
 */
struct avdisp_parts_ops {
	u16 (*next_type)(const struct avdisp_control *control, const struct avdisp_parts *parts);
	bool (*take)(struct avdisp_parts *parts, struct avdisp_reply *reply);
	void (*accepted)(struct avdisp_parts *parts);
	void (*link_lost)(struct avdisp_parts *parts);
};

/**
 * struct avdisp_control - one thing that a display can be told or asked
 * @name: its file in sysfs
 * @choices: the values of a choice, a switch's off and on, or the slots of an action
 * @also_reads: further codes that a get may give, each with the name that it reads as.
 *	That is one of @choices, or for power_state also "cooling" or "warming".
 * @syntax: for an open choice, its list, and flags
 * @parts: for a value that takes several gets
 * @kind: what its value is
 * @flags: AVDISP_CAN_GET and the flags after it
 * @type: its command
 * @subtype: its sub-command, or its field in a frame that it shares
 * @high_type: for @parts, the command that reads the high part
 * @zero_type: for a level, a command that is assumed to put it at 0, if any
 * @busy_ms: how long the display must be left alone after it has taken a write
 * @range: for a level; the first guess, if it has @scales
 * @scales: the ranges that it may have, likeliest first, up to an empty one. They
 *	apply if it has a @range, or is behind the backlight device.
 */
struct avdisp_control {
	const char *name;
	const struct avdisp_choice *choices;
	const struct avdisp_choice *also_reads;
	const struct avdisp_syntax *syntax;
	const struct avdisp_parts_ops *parts;
	enum avdisp_kind kind;
	u16 flags;
	u16 type;
	u16 subtype;
	u16 high_type;
	u16 zero_type;
	u16 busy_ms;
	struct avdisp_range range;
	const struct avdisp_range *scales;
};

/**
 * struct avdisp_model - one kind of display
 * @name: as in sysfs and the configuration
 * @product: as its maker writes it
 * @compatible: as in firmware; NULL if it cannot be on a UART
 * @family: how operations reach it
 * @controls: starts with power_state and input
 * @control_count: the length of @controls
 * @is_generic: it stands for many products, so a unit may well lack some of its controls
 */
struct avdisp_model {
	const char *name;
	const char *product;
	const char *compatible;
	const struct avdisp_family *family;
	const struct avdisp_control *controls;
	unsigned int control_count;
	bool is_generic;
};

enum { AVDISP_POWER_INDEX, AVDISP_INPUT_INDEX };

#define avdisp_for_each_control(control, model) \
	for (control = (model)->controls; \
	     control < (model)->controls + (model)->control_count; control++)

/* Ignores letter case, and returns NULL for an unknown name. */
const struct avdisp_control *avdisp_control_find(const struct avdisp_model *model,
						 const char *name);

/* The get, step or other operation of @control that carries no value. */
struct avdisp_op avdisp_control_op(const struct avdisp_control *control, enum avdisp_verb verb);
/* The operation that sets @control to @value, or runs that slot of an action. */
struct avdisp_op avdisp_control_encode(const struct avdisp_control *control, s32 value);
/* The value that the answer @code stands for. */
s32 avdisp_control_decode(const struct avdisp_control *control, u32 code);
/* What @control reads as once it has been set to @value. */
s32 avdisp_control_read_back(const struct avdisp_control *control, s32 value);

/* NULL if @choices lacks it. */
const struct avdisp_choice *avdisp_choice_find(const struct avdisp_choice *choices,
					       const char *name);
const char *avdisp_power_name(enum avdisp_power power);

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
	return control->kind == AVDISP_KIND_LEVEL && avdisp_control_is_readable(control) &&
	       avdisp_control_is_writable(control);
}

/* Whether the driver reaches the value of some level by steps. */
static inline bool avdisp_model_has_ramps(const struct avdisp_model *model)
{
	const struct avdisp_control *control;

	avdisp_for_each_control(control, model)
		if (control->flags & AVDISP_CAN_STEP && avdisp_control_takes_range(control))
			return true;
	return false;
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

static inline struct avdisp_range avdisp_range_span(struct avdisp_range a, struct avdisp_range b)
{
	return (struct avdisp_range){ min(a.min, b.min), max(a.max, b.max) };
}

#define avdisp_for_each_scale(scale, control) \
	for (scale = (control)->scales; scale && avdisp_range_is_known(*scale); scale++)

/* @range, widened to every scale that @control may have. */
struct avdisp_range avdisp_range_with_scales(struct avdisp_range range,
					     const struct avdisp_control *control);

static inline bool avdisp_code_set_has(const struct avdisp_code_set *codes, u32 code)
{
	return code < AVDISP_CODE_LIMIT && codes->bits[code / 64] & BIT_ULL(code % 64);
}

static inline void avdisp_code_set_add(struct avdisp_code_set *codes, u32 code)
{
	codes->bits[code / 64] |= BIT_ULL(code % 64);
}

/* The lowest code that is not below @code, or -ENOENT. */
int avdisp_code_set_next(const struct avdisp_code_set *codes, int code);

#endif /* AVDISP_CONTROL_H */
