/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What passes between the engine and a link: one operation, then its reply.
 */
#ifndef AVDISP_OP_H
#define AVDISP_OP_H

#include <linux/types.h>

#include "uapi/avdisp.h"

#define AVDISP_MSEC	1000000ULL
#define AVDISP_SEC	1000000000ULL
#define AVDISP_NEVER	(~0ULL)

/* A reply within this time is prompt. A display that has needed longer is slow. */
#define AVDISP_PROMPT	(300 * AVDISP_MSEC)

/**
 * struct avdisp_op - one command for a display
 * @verb: what to do
 * @type: the family's number for the command
 * @value: its argument, or 0
 * @slow: it switches power or input, and its reply may take twice as long
 * @brief: silence is expected, so wait only as long as this display usually takes.
 *	The engine allows for a reply that is really an earlier command's.
 * @subtype: the family's number for a sub-command, or for a field of a longer frame
 * @step: for an operation of several frames, how many the display has answered
 * @priority: an &enum avdisp_priority
 * @is_raw: the user has given @data in place of @value, and wants the answer as text
 * @length: of @data
 * @data: the bytes that follow @type
 */
struct avdisp_op {
	enum avdisp_verb verb;
	u16 type;
	u16 value;
	bool slow;
	bool brief;
	u16 subtype;
	u8 step;
	u8 priority;
	bool is_raw;
	u8 length;
	u8 data[AVDISP_DATA_MAX];
};

static inline bool avdisp_op_has_command_of(const struct avdisp_op *op,
					    const struct avdisp_op *other)
{
	return op->verb == other->verb && op->type == other->type &&
	       op->subtype == other->subtype && !op->is_raw && !other->is_raw;
}

/**
 * struct avdisp_reply - how an operation ended
 * @status: the outcome
 * @certain: the protocol ties this reply to its command, so it is not noise
 * @value: the answer to a get
 * @text: the answer to a get of text, otherwise NULL
 * @maximum: the top of the level's range, if the display has given it; otherwise 0
 */
struct avdisp_reply {
	enum avdisp_status status;
	bool certain;
	u32 value;
	const char *text;
	u16 maximum;
};

/* The display took the command in and said no. */
static inline bool avdisp_is_refusal(enum avdisp_status status)
{
	return status == AVDISP_REFUSED || status == AVDISP_UNSUPPORTED ||
	       status == AVDISP_INVALID || status == AVDISP_BROKEN;
}

static inline bool avdisp_is_answer(enum avdisp_status status)
{
	return status == AVDISP_DONE || avdisp_is_refusal(status);
}

/* Nobody knows whether the command was carried out. */
static inline bool avdisp_is_unclear(enum avdisp_status status)
{
	return status == AVDISP_SILENT || status == AVDISP_GARBLED;
}

static inline bool avdisp_may_be_done(enum avdisp_status status)
{
	return status == AVDISP_DONE || avdisp_is_unclear(status);
}

/* The command never reached the display. */
static inline bool avdisp_is_unsent(enum avdisp_status status)
{
	return status == AVDISP_UNREACHABLE || status == AVDISP_AUTH_FAILED;
}

#endif /* AVDISP_OP_H */
