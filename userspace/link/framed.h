/* SPDX-License-Identifier: GPL-2.0-only */
/* What framed.c shares with a family's session. */
#ifndef AVDISP_LINK_FRAMED_H
#define AVDISP_LINK_FRAMED_H

#include "port/port.h"
#include "internal.h"
#include "telnet.h"

/* How long a greeting is waited for, if the last connection had one. */
#define FRAMED_GREETING_TIMEOUT	(3 * AVDISP_SEC)
/* Room for a frame with all that a session adds to it. */
#define FRAMED_PACKET_MAX	(AVDISP_FRAME_MAX + 64)

/**
 * struct framed_session - what a family's network port adds to its frames
 * @size: of line->priv, which begins with a struct framed and is otherwise zeroed
 * @opened: there is a new connection
 * @greeting_time: how long after connecting the first frame waits for a greeting
 * @receive: takes the bytes that have arrived, and gives the replies to the channel
 * @wrap: makes the packet for the channel's frame, and returns its length. The first
 *	@secret bytes are kept out of traces.
 * @is_denial: whether the channel's @status says that the login has failed
 * @denial_time: how long after this frame a write-only display's port may reject it
 * @accept: may amend @reply; false if it has dealt with a denial instead
 *
 * @greeting_time and @wrap may be NULL; so may the two for denials, if the display answers.
 */
struct framed_session {
	size_t size;
	void (*opened)(struct link *link);
	u64 (*greeting_time)(const struct link *link);
	void (*receive)(struct link *link, const u8 *bytes, size_t length);
	size_t (*wrap)(struct link *link, u8 packet[FRAMED_PACKET_MAX], size_t *secret);
	bool (*is_denial)(const struct link *link, enum avdisp_status status);
	u64 (*denial_time)(const struct link *link);
	bool (*accept)(struct link *link, struct avdisp_reply *reply);
};

/**
 * struct framed - a line that carries frames; each link->priv is a channel
 * @session: NULL where the frames go as they are
 * @port: pacing and turns
 * @telnet: of this connection, on a port that may be a serial server's
 * @was_telnet: the last connection spoke Telnet
 * @opened_at: when this connection was made
 * @greeting_deadline: when LINE_GREETING ends
 * @drain_deadline: while a write-only display's frame is still queued, otherwise 0
 */
struct framed {
	const struct framed_session *session;
	struct avdisp_port port;
	struct telnet telnet;
	bool was_telnet;
	u64 opened_at;
	u64 greeting_deadline;
	u64 drain_deadline;
};

extern const struct line_protocol framed_protocol;

/* Ends LINE_GREETING. */
void framed_ready(struct line *line);
/* Gives the port bytes that need no unwrapping. */
void framed_receive_plain(struct line *line, const u8 *bytes, size_t length);

/* The display's timeouts and its reply. */
static inline struct avdisp_channel *framed_channel(const struct link *link)
{
	return link->priv;
}

/* sessions/sessions.c; NULL for none. */
const struct framed_session *framed_session_for(const struct link_settings *settings);

#endif /* AVDISP_LINK_FRAMED_H */
