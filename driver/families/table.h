/* SPDX-License-Identifier: GPL-2.0-only */
/* The shorthand of the model tables. Most macros take a name and a command. */
#ifndef AVDISP_TABLE_H
#define AVDISP_TABLE_H

#include "registry.h"

#define CONTROL(_name, _kind, _type, _flags, ...) \
	{ .name = _name, .kind = AVDISP_KIND_##_kind, .type = _type, .flags = _flags, __VA_ARGS__ }

#define GET_SET		(AVDISP_CAN_GET | AVDISP_CAN_SET)
#define GET_STEP	(AVDISP_CAN_GET | AVDISP_CAN_STEP)

#define SWITCH(name, type, flags) \
	CONTROL(name, SWITCH, type, GET_SET | (flags), .choices = avdisp_off_on)
#define POWER(type) \
	CONTROL("power_state", SWITCH, type, GET_SET | AVDISP_EVERYDAY, .choices = avdisp_off_on, \
		.also_reads = avdisp_cooling_warming)
#define CHOICE(name, type, list, flags) \
	CONTROL(name, CHOICE, type, GET_SET | (flags), .choices = list)
#define LEVEL(name, type, flags, ...) \
	CONTROL(name, LEVEL, type, GET_STEP | (flags), __VA_ARGS__)
#define STEPS(name, type, flags) \
	CONTROL(name, LEVEL, type, AVDISP_CAN_STEP | (flags))
#define SLOTS(name, type, list, flags) \
	CONTROL(name, ACTION, type, AVDISP_SIDE_EFFECTS | (flags), .choices = list)
#define ACTION(name, type, flags)	SLOTS(name, type, avdisp_one_slot, flags)

#define MODEL(_name, _product, _compatible, _family, _controls, ...) \
	{ .name = _name, .product = _product, .compatible = _compatible, .family = _family, \
	  .controls = _controls, .control_count = ARRAY_SIZE(_controls), __VA_ARGS__ }

/* A reading at the top of the display's directory. */
#define HEALTH		(AVDISP_CAN_GET | AVDISP_EVERYDAY | AVDISP_IN_STANDBY)

/* A reading there that means nothing in standby. */
#define MEASURED	(AVDISP_CAN_GET | AVDISP_EVERYDAY | AVDISP_LIVE)

/* The value of a control with the syntax avdisp_faults has two bits for each part. */
enum avdisp_part {
	AVDISP_PART_FAN,
	AVDISP_PART_LIGHT,
	AVDISP_PART_TEMPERATURE,
	AVDISP_PART_COVER,
	AVDISP_PART_FILTER,
	AVDISP_PART_OTHER,
};

#define AVDISP_WARNING_OF(part)	(1U << 2 * (part))
#define AVDISP_FAULT_OF(part)	(2U << 2 * (part))

extern const struct avdisp_syntax avdisp_faults;
extern const struct avdisp_choice avdisp_absent_present[];
extern const struct avdisp_choice avdisp_off_on[];
extern const struct avdisp_choice avdisp_one_slot[];
extern const struct avdisp_choice avdisp_cooling_warming[];

#endif /* AVDISP_TABLE_H */
