/* SPDX-License-Identifier: GPL-2.0-only */
/* One display's share of a port: its timeouts, and which reply is to which command. */
#ifndef AVDISP_CHANNEL_H
#define AVDISP_CHANNEL_H

#include <linux/list.h>

#include "fields.h"
#include "gap.h"
#include "pace.h"
#include "share.h"

/* Assumed. How long to wait for more, after bytes that may have been noise. */
#define AVDISP_SETTLING_TIME	(250 * AVDISP_MSEC)
/* A line that is never quiet must not stop the clock. */
#define AVDISP_NOISE_LIMIT	(3 * AVDISP_SEC)
/* More than the brief gets that can queue up behind a slow power-on. */
#define AVDISP_UNANSWERED_MAX	24

enum avdisp_channel_state {
	AVDISP_CHANNEL_IDLE,
	AVDISP_CHANNEL_QUEUED,	/* its frame waits for its turn, and for a quiet line */
	AVDISP_CHANNEL_SENT,
	AVDISP_CHANNEL_SPARED,	/* the operation has its outcome without a frame */
};

/**
 * struct avdisp_unanswered - a command whose reply may still come
 * @op: the command
 * @abandoned: its connection has ended, so the reply is not expected
 * @sent_at: when it left the wire
 */
struct avdisp_unanswered {
	struct avdisp_op op;
	bool abandoned;
	u64 sent_at;
};

/**
 * struct avdisp_channel - the exchanges with one display
 * @node: in &avdisp_port.channels
 * @unit: the display
 * @pace: the timeouts
 * @gap: the pause before its frames
 * @share: its use of the line, if others are on that too
 * @fields: the last reply, for the other controls in it
 * @state: what the channel is waiting for
 * @op: the current or last operation
 * @frame: the bytes of its current step
 * @frame_length: their number
 * @reply: its outcome
 * @text: what @reply's text points to
 * @received: what has arrived since the last frame on the port, or since @op ended
 * @pause: how long the line was quiet before @frame
 * @sent_at: when @frame left the wire
 * @active_at: when a byte was last on the wire, in either direction
 * @answered_at: when the display last sent a reply, or what may have been one
 * @unanswered: oldest first; during an exchange, the last is @op
 * @unanswered_count: their number
 * @resends: how often the current step has been sent again
 * @seeks_id: the user has given no ID, and the display may have either of two
 * @began_promptly: @received began as soon as a prompt reply would
 * @was_behind: the last reply may have been that of an earlier command
 */
struct avdisp_channel {
	struct list_head node;
	struct avdisp_unit unit;
	struct avdisp_pace pace;
	struct avdisp_gap gap;
	struct avdisp_share share;
	struct avdisp_fields fields;

	enum avdisp_channel_state state;
	struct avdisp_op op;
	u8 frame[AVDISP_FRAME_MAX];
	size_t frame_length;
	struct avdisp_reply reply;
	char text[2 * AVDISP_DECODED_TEXT_MAX + 1];
	struct avdisp_received received;
	u64 pause;
	u64 sent_at;
	u64 active_at;
	u64 answered_at;
	struct avdisp_unanswered unanswered[AVDISP_UNANSWERED_MAX];
	unsigned int unanswered_count;
	u8 resends;
	bool seeks_id;
	bool began_promptly;
	bool was_behind;
};

static inline bool avdisp_channel_is_write_only(const struct avdisp_channel *channel)
{
	return channel->unit.family->traits & AVDISP_WRITE_ONLY;
}

static inline int avdisp_channel_id(const struct avdisp_channel *channel)
{
	return avdisp_unit_id(&channel->unit);
}

static inline u64 avdisp_channel_gap(const struct avdisp_channel *channel)
{
	return avdisp_gap_time(&channel->gap, channel->unit.family);
}

/* What the operation would give if nothing more arrived. */
enum avdisp_status avdisp_channel_status(const struct avdisp_channel *channel);
/* These replace avdisp_port_receive() where a session tells which command a reply is to. */
void avdisp_channel_receive_own(struct avdisp_channel *channel, const u8 *reply, size_t length,
				u64 now);
void avdisp_channel_receive_late(struct avdisp_channel *channel, u64 now);

/* The rest is for port.c. */

void avdisp_channel_init(struct avdisp_channel *channel, const struct avdisp_unit *unit, u64 now);
/* Stops the search for its ID, since the other one may be a neighbour's. */
void avdisp_channel_fix_id(struct avdisp_channel *channel);
void avdisp_channel_begin(struct avdisp_channel *channel, const struct avdisp_op *op, u64 now);
/* Call this just before any frame goes out on the port. */
void avdisp_channel_take_late_replies(struct avdisp_channel *channel, u64 now);
void avdisp_channel_sent(struct avdisp_channel *channel, u64 sent_at);
/* @sender's frame was the last on the port. Returns true if the channel holds more than padding. */
bool avdisp_channel_receive(struct avdisp_channel *channel, const struct avdisp_channel *sender,
			    const u8 *bytes, size_t length, u64 now);
/* Whether a frame that has been sent has had no reply of any kind so far. */
bool avdisp_channel_is_silent(const struct avdisp_channel *channel);
/* When the exchange of a frame that has been sent is over. */
u64 avdisp_channel_deadline(const struct avdisp_channel *channel);
/* Ends that exchange. Returns false if the operation has queued its next frame. */
bool avdisp_channel_conclude(struct avdisp_channel *channel, u64 now);
void avdisp_channel_abort(struct avdisp_channel *channel);

#endif /* AVDISP_CHANNEL_H */
