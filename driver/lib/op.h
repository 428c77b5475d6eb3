/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What passes between the engine and a link: one operation, then its reply.
 *
 * Everything in this directory does no I/O, takes no lock, allocates nothing
 * and is told the time, in nanoseconds. The module and the tools compile it.
 */
#ifndef AVDISP_OP_H
#define AVDISP_OP_H

#include <linux/types.h>

#include "uapi/avdisp.h"

#define AVDISP_MSEC	1000000ULL
#define AVDISP_SEC	1000000000ULL
#define AVDISP_NEVER	(~0ULL)

/**
 * struct avdisp_op - one command for a display
 * @verb: what to do
 * @type: the command's number on the wire, or an &enum avdisp_pjlink_type
 * @value: its argument, or 0
 * @slow: it switches power or input, and its reply may take twice as long
 * @brief: silence is expected, so wait only as long as this display usually takes.
 *	The engine allows for a reply that is really an earlier command's.
 */
struct avdisp_op {
	enum avdisp_verb verb;
	u16 type;
	u16 value;
	bool slow;
	bool brief;
};

/**
 * struct avdisp_reply - how an operation ended
 * @status: the outcome
 * @certain: the protocol ties this reply to its command, so it is not noise
 * @value: the answer to a get
 * @text: the answer to a get of text, otherwise NULL
 */
struct avdisp_reply {
	enum avdisp_status status;
	bool certain;
	u32 value;
	const char *text;
};

#endif /* AVDISP_OP_H */
