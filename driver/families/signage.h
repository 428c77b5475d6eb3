/* SPDX-License-Identifier: GPL-2.0-only */
/* What the tables and decoders of the signage families share. */
#ifndef AVDISP_SIGNAGE_H
#define AVDISP_SIGNAGE_H

#include "hex.h"
#include "table.h"

/* Their replies carry an ID. None has a reading for warm-up, and each may say "not now". */
#define SIGNAGE_TRAITS	(AVDISP_INFERRED_WARM_UP | AVDISP_DISTINCT_REPLIES | AVDISP_REFUSES_WHILE_ON)
#define SIGNAGE_BAUD	9600
/* A little over the longest gap that any driver for these displays is known to keep */
#define SIGNAGE_GAP_MAX	(600 * AVDISP_MSEC)

/* Other settings follow an input or a picture mode. */
#define MODE		(AVDISP_MODE | AVDISP_SIDE_EFFECTS)

#define SET_LEVEL(name, type, low, high, flags, ...) \
	CONTROL(name, LEVEL, type, GET_SET | (flags), .range = { low, high }, __VA_ARGS__)
#define CODED_SWITCH(name, type, list, flags, ...) \
	CONTROL(name, SWITCH, type, GET_SET | (flags), .choices = list, __VA_ARGS__)
#define BYTE_CHOICE(name, type, list, flags, ...) \
	CONTROL(name, CHOICE, type, GET_SET | AVDISP_BYTE_CODES | (flags), .choices = list, __VA_ARGS__)
#define TEXT(name, type, ...)	CONTROL(name, TEXT, type, AVDISP_CAN_GET, __VA_ARGS__)
#define RESTART(type, list, ...) \
	CONTROL("restart", ACTION, type, AVDISP_CAN_SET | AVDISP_DESTRUCTIVE, .choices = list, \
		__VA_ARGS__)

/* These are read only while the display is on. Old models report false faults in standby. */
#define FAULT(type, ...) \
	CONTROL("fault", FLAGS, type, AVDISP_CAN_GET | AVDISP_EVERYDAY, .syntax = &avdisp_faults, \
		__VA_ARGS__)
#define SIGNAL(type, ...) \
	CONTROL("signal", CHOICE, type, MEASURED, .choices = avdisp_absent_present, __VA_ARGS__)
#define TEMPERATURE(type, ...)	CONTROL("temperature", LEVEL, type, MEASURED, __VA_ARGS__)
#define LIGHT_HOURS(type, ...) \
	CONTROL("light_hours", HOURS, type, AVDISP_CAN_GET | AVDISP_EVERYDAY | AVDISP_SLOW, \
		__VA_ARGS__)

/* The codes of avdisp_absent_present */
enum { SIGNAL_ABSENT, SIGNAL_PRESENT };

/* A stated range may be wider than a byte, and a level must not wrap round. 0xff is special. */
static inline u8 avdisp_level_byte(const struct avdisp_op *op)
{
	return clamp_t(int, (s16)op->value, 0, 0xfe);
}

static inline void avdisp_decoded_value(struct avdisp_decoded *reply, u32 value)
{
	reply->status = AVDISP_DONE;
	reply->value = value;
}

/* The operation goes on with its next frame. */
static inline void avdisp_decoded_continue(struct avdisp_decoded *reply)
{
	reply->status = AVDISP_DONE;
	reply->continues = true;
}

#endif /* AVDISP_SIGNAGE_H */
