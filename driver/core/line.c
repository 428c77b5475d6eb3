// SPDX-License-Identifier: GPL-2.0-only
/*
 * Replies carry no checksum and no ID, and the projector sends unspecified
 * test data when it is plugged in and when its light comes on. So bytes count
 * as a reply only if they are all that arrives from the command until the line
 * has been quiet again for the gap. Waiting for that costs nothing, since the
 * next command could not go out sooner, and it lets the engine choose that
 * command at the last moment.
 */
#include <linux/kernel.h>
#include <linux/string.h>

#include "line.h"

/* Assumed. A get must time out within the second between two warm-up questions. */
#define GET_TIMEOUT	(600 * AVDISP_MSEC)
/* Assumed. Sending a command again costs more than waiting for it. */
#define COMMAND_TIMEOUT	(1500 * AVDISP_MSEC)
/* A line that is never quiet must not stop the clock. */
#define NOISE_LIMIT	(3 * AVDISP_SEC)
/* Nothing tells when a frame has reached a write-only display, so allow for FIFOs. */
#define UNSEEN_DELAY	(4 * AVDISP_MSEC)

void avdisp_line_init(struct avdisp_line *line, enum avdisp_frame_format format,
		      u32 baud, bool parity, u64 now)
{
	memset(line, 0, sizeof(*line));
	line->format = format;
	line->byte_time = ((u32)AVDISP_SEC / baud + 1) * (parity ? 11 : 10);
	line->active_at = now;
}

static bool is_write_only(const struct avdisp_line *line)
{
	return line->format != AVDISP_FRAME_MAXELL;
}

void avdisp_line_begin(struct avdisp_line *line, const struct avdisp_op *op, u64 now)
{
	bool same_question = op->verb == AVDISP_GET && line->op.verb == AVDISP_GET &&
			     op->type == line->op.type;

	/* A display that ignores one question again and again is deaf, not slow. */
	if (same_question && line->timeouts >= 2)
		line->reply_owed = false;

	line->op = *op;
	line->frame_length = avdisp_frame_encode(line->format, op, line->frame);
	line->state = AVDISP_LINE_EXPECT_QUIET;
	line->since = now;
}

void avdisp_line_sent(struct avdisp_line *line, u64 now)
{
	line->state = AVDISP_LINE_EXPECT_REPLY;
	line->heard_length = 0;
	line->since = now + (u64)line->byte_time * line->frame_length;
	line->active_at = line->since + (is_write_only(line) ? UNSEEN_DELAY : 0);
}

bool avdisp_line_receive(struct avdisp_line *line, const u8 *bytes, size_t length, u64 now)
{
	if (!length)
		return false;

	line->active_at = max(line->active_at, now);
	if (line->state != AVDISP_LINE_EXPECT_REPLY)
		return !is_write_only(line);

	while (length-- && line->heard_length < sizeof(line->heard))
		line->heard[line->heard_length++] = *bytes++;
	return false;
}

void avdisp_line_abort(struct avdisp_line *line)
{
	line->state = AVDISP_LINE_IDLE;
}

static struct avdisp_reply judge(const struct avdisp_line *line)
{
	struct avdisp_reply reply;

	if (is_write_only(line))
		return (struct avdisp_reply){ .status = AVDISP_DONE };
	if (!line->heard_length)
		return (struct avdisp_reply){ .status = AVDISP_SILENT };

	reply = avdisp_reply_decode(line->op.verb, line->heard, line->heard_length);
	if (!line->network && (reply.status == AVDISP_BUSY || reply.status == AVDISP_AUTH_FAILED))
		reply.status = AVDISP_GARBLED;
	return reply;
}

static u64 end_of_exchange(const struct avdisp_line *line)
{
	u64 timeout = line->since + (line->op.verb == AVDISP_GET ? GET_TIMEOUT : COMMAND_TIMEOUT);
	enum avdisp_status status = judge(line).status;

	if (is_write_only(line))
		return line->active_at + AVDISP_GAP;
	if (!line->heard_length)
		return timeout;
	if (line->heard_length < avdisp_reply_length(line->heard[0]))
		return max(timeout, line->active_at + AVDISP_GAP);
	/* A NAK gets an action sent again, so it must not be noise ahead of an ACK. */
	if (line->reply_owed || status == AVDISP_GARBLED || status == AVDISP_NAK)
		return line->active_at + AVDISP_SETTLING_TIME;
	return line->active_at + AVDISP_GAP;
}

u64 avdisp_line_deadline(const struct avdisp_line *line)
{
	switch (line->state) {
	case AVDISP_LINE_EXPECT_QUIET:
		return min(line->active_at + AVDISP_GAP, line->since + NOISE_LIMIT);
	case AVDISP_LINE_EXPECT_REPLY:
		return min(end_of_exchange(line), line->since + NOISE_LIMIT);
	default:
		return AVDISP_NEVER;
	}
}

enum avdisp_line_action avdisp_line_poll(struct avdisp_line *line, u64 now)
{
	if (line->state == AVDISP_LINE_IDLE || now < avdisp_line_deadline(line))
		return AVDISP_LINE_WAIT;
	if (line->state == AVDISP_LINE_EXPECT_QUIET)
		return AVDISP_LINE_SEND;

	line->reply = judge(line);
	line->reply_owed = line->reply.status == AVDISP_SILENT;
	line->timeouts = line->reply_owed ? line->timeouts + 1 : 0;
	line->state = AVDISP_LINE_IDLE;
	return AVDISP_LINE_DONE;
}
