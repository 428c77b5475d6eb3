/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * One exchange at a time on a line of bare frames: a UART, or TCP to one.
 *
 * The line owns the 40 ms gap, timeouts, and which reply is whose. Its user
 * moves the bytes: it calls avdisp_line_poll() after every other call here and
 * at avdisp_line_deadline(), and does what that returns.
 */
#ifndef AVDISP_LINE_H
#define AVDISP_LINE_H

#include "pace.h"
#include "received.h"

/* The manual's least time from a reply to the next command. */
#define AVDISP_GAP		(40 * AVDISP_MSEC)
/* Assumed. How long to wait for more, after bytes that may have been noise. */
#define AVDISP_SETTLING_TIME	(250 * AVDISP_MSEC)
#define AVDISP_DEFAULT_BAUD	19200
/* No exchange lasts longer than this many times the limit of a reply. */
#define AVDISP_EXCHANGE_LIMITS	4
/* More than the brief gets that can queue up behind a slow power-on. */
#define AVDISP_UNANSWERED_MAX	24

enum avdisp_line_action {
	AVDISP_LINE_WAIT,	/* nothing to do yet */
	AVDISP_LINE_SEND,	/* write line->frame, then call avdisp_line_sent() */
	AVDISP_LINE_DONE,	/* line->reply is final, and the gap has passed */
};

enum avdisp_line_state {
	AVDISP_LINE_IDLE,
	AVDISP_LINE_EXPECT_QUIET,
	AVDISP_LINE_EXPECT_REPLY,
};

/**
 * struct avdisp_unanswered - a command whose reply may still come
 * @op: the command
 * @since: when it left the wire
 * @abandoned: its connection has ended, so the reply is not expected
 */
struct avdisp_unanswered {
	struct avdisp_op op;
	u64 since;
	bool abandoned;
};

/**
 * struct avdisp_line - the exchange in progress
 * @format: how operations are encoded
 * @byte_time: how long one byte is on the wire
 * @network: 1F replies are real here; set it after avdisp_line_init()
 * @pace: the timeouts; set its reply_ms after avdisp_line_init()
 * @state: what the line is waiting for
 * @op: the current or last operation
 * @frame: its bytes
 * @frame_length: their number
 * @reply: its outcome
 * @received: what has arrived since it was sent, or since it ended
 * @since: when @state was entered; for a reply, when the frame left the wire
 * @active_at: when a byte was last on the wire, in either direction
 * @answered_at: when the display last sent a reply, or what may have been one
 * @unanswered: oldest first; during an exchange, the last is @op
 * @unanswered_count: their number
 * @began_promptly: @received began as soon as a prompt reply would
 * @was_behind: the last reply may have been that of an earlier command
 */
struct avdisp_line {
	enum avdisp_frame_format format;
	u32 byte_time;
	bool network;
	struct avdisp_pace pace;

	enum avdisp_line_state state;
	struct avdisp_op op;
	u8 frame[AVDISP_FRAME_MAX];
	size_t frame_length;
	struct avdisp_reply reply;
	struct avdisp_received received;
	u64 since;
	u64 active_at;
	u64 answered_at;
	struct avdisp_unanswered unanswered[AVDISP_UNANSWERED_MAX];
	unsigned int unanswered_count;
	bool began_promptly;
	bool was_behind;
};

/* The first frame goes out no sooner than one gap after @now. */
void avdisp_line_init(struct avdisp_line *line, enum avdisp_frame_format format,
		      u32 baud, bool parity, u64 now);
void avdisp_line_begin(struct avdisp_line *line, const struct avdisp_op *op, u64 now);
enum avdisp_line_action avdisp_line_poll(struct avdisp_line *line, u64 now);
/* @now must be read after the write has returned. A write-only frame may be dated again. */
void avdisp_line_sent(struct avdisp_line *line, u64 now);
/* Returns true for bytes that nothing asked for: an AVDISP_EVENT_CUE. */
bool avdisp_line_receive(struct avdisp_line *line, const u8 *bytes, size_t length, u64 now);
/* These two take its place where an ID tells whether a reply is to the current command. */
void avdisp_line_receive_own(struct avdisp_line *line, const u8 *reply, size_t length, u64 now);
void avdisp_line_receive_late(struct avdisp_line *line, u64 now);
/* What the exchange would give if nothing more arrived. */
enum avdisp_status avdisp_line_status(const struct avdisp_line *line);
/* Ends the exchange without a reply, as when the port has gone. */
void avdisp_line_abort(struct avdisp_line *line);
u64 avdisp_line_deadline(const struct avdisp_line *line);

#endif /* AVDISP_LINE_H */
