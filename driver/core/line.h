/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * One exchange at a time on a line of bare frames: a UART, or TCP to one.
 *
 * The line owns the 40 ms gap, timeouts and resynchronisation. Its user moves
 * the bytes: it calls avdisp_line_poll() after every other call here and at
 * avdisp_line_deadline(), and does what that returns.
 */
#ifndef AVDISP_LINE_H
#define AVDISP_LINE_H

#include "frame.h"

/* The manual's least time from a reply to the next command. */
#define AVDISP_GAP		(40 * AVDISP_MSEC)
/* Assumed. How long to wait for a reply that may still be on its way. */
#define AVDISP_SETTLING_TIME	(250 * AVDISP_MSEC)
#define AVDISP_DEFAULT_BAUD	19200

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
 * struct avdisp_line - the exchange in progress
 * @format: how operations are encoded
 * @byte_time: how long one byte is on the wire
 * @network: 1F replies are real here; set it after avdisp_line_init()
 * @state: what the line is waiting for
 * @op: the current or last operation
 * @frame: its bytes
 * @frame_length: their number
 * @reply: its outcome
 * @heard: the first bytes that have arrived since it was sent
 * @heard_length: how many arrived; it stops one above the longest reply
 * @since: when @state was entered; for a reply, when the frame left the wire
 * @active_at: when a byte was last on the wire, in either direction
 * @timeouts: how many exchanges in a row have ended without a byte
 * @reply_owed: a reply to an earlier command may still arrive
 */
struct avdisp_line {
	enum avdisp_frame_format format;
	u32 byte_time;
	bool network;

	enum avdisp_line_state state;
	struct avdisp_op op;
	u8 frame[AVDISP_FRAME_MAX];
	size_t frame_length;
	struct avdisp_reply reply;
	u8 heard[AVDISP_REPLY_MAX + 1];
	size_t heard_length;
	u64 since;
	u64 active_at;
	unsigned int timeouts;
	bool reply_owed;
};

/* The first frame goes out no sooner than one gap after @now. */
void avdisp_line_init(struct avdisp_line *line, enum avdisp_frame_format format,
		      u32 baud, bool parity, u64 now);
void avdisp_line_begin(struct avdisp_line *line, const struct avdisp_op *op, u64 now);
enum avdisp_line_action avdisp_line_poll(struct avdisp_line *line, u64 now);
/* @now must be read after the write has returned. */
void avdisp_line_sent(struct avdisp_line *line, u64 now);
/* Returns true for bytes that nothing asked for: an AVDISP_EVENT_CUE. */
bool avdisp_line_receive(struct avdisp_line *line, const u8 *bytes, size_t length, u64 now);
/* Ends the exchange without a reply, as when the port has gone. */
void avdisp_line_abort(struct avdisp_line *line);
u64 avdisp_line_deadline(const struct avdisp_line *line);

#endif /* AVDISP_LINE_H */
