/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A link is one display's operations. Below it is a line: the tty or connection,
 * which the links of a chain share.
 *
 *	link.c		the operation, and when to give it up
 *	wol.c		Wake-on-LAN, for a power-on that finds no connection
 *	chain.c		which links are on which line
 *	line.c		when to open, close and retry the descriptor
 *	tty.c, tcp.c	open it
 *	framed.c	carries any family's frames on it, with telnet.c for a serial server
 *	sessions/	what one family needs besides on a network, such as a login
 */
#ifndef AVDISP_LINK_INTERNAL_H
#define AVDISP_LINK_INTERNAL_H

#include <linux/kernel.h>
#include <linux/list.h>

#include "link.h"

#define LINK_FAILURE_SIZE	128
#define LINK_READ_SIZE		512

struct line;

enum line_state {
	LINE_CLOSED,
	LINE_RESOLVING,
	LINE_CONNECTING,
	LINE_GREETING,	/* open; the protocol has yet to call line_ready() */
	LINE_READY,
};

/**
 * struct line_protocol - what is spoken on the descriptor
 * @attach: takes a new link on, and makes line->priv for the first; false when out of memory
 * @detach: frees what @attach made for the link, but not line->priv itself
 * @begin: there is a new operation
 * @has_reply: the operation needs no descriptor until this exchange has ended
 * @interrupt: the exchange, if any, is cut off; the operation may yet go on
 * @withdraw: the operation has been ended from above; may be NULL
 * @opened: the state has become LINE_GREETING
 * @receive: up to LINK_READ_SIZE bytes have arrived; commands are left to @run
 * @run: does what is due, in any state
 * @deadline: when @run is next due
 */
struct line_protocol {
	bool (*attach)(struct link *link);
	void (*detach)(struct link *link);
	void (*begin)(struct link *link);
	bool (*has_reply)(const struct link *link);
	void (*interrupt)(struct link *link);
	void (*withdraw)(struct link *link);
	void (*opened)(struct line *line);
	void (*receive)(struct line *line, const u8 *bytes, size_t length);
	void (*run)(struct line *line);
	u64 (*deadline)(const struct line *line);
};

/**
 * struct tcp - finding a host that answers
 * @peers: its addresses
 * @lookup: in LINE_RESOLVING; it owns the line's descriptor
 * @current: the address in use, or to be tried first
 * @untried: how many are left after that one
 * @fresh_until: when @peers must be looked up again
 * @deadline: of the look-up or of this attempt
 * @round_trip: how long the last connection took to make
 * @started_at: when this attempt began
 */
struct tcp {
	struct peers peers;
	struct lookup *lookup;
	unsigned int current;
	unsigned int untried;
	u64 fresh_until;
	u64 deadline;
	u64 round_trip;
	u64 started_at;
};

/**
 * struct line - a tty or a connection; it lasts as long as it has a link
 * @node: among the lines that another link may join
 * @links: the oldest first, whose settings and watch callback serve the line
 * @protocol: what is spoken
 * @priv: the state of @protocol
 * @now: the time as told, moved on after reading and writing
 * @state: of the descriptor
 * @fd: or -1
 * @has_heard: a byte has arrived on @fd
 * @is_unreachable: the last attempt to connect has failed, although there is a network
 * @used_at: when the descriptor was opened or last written
 * @retry_at: after a failure, the descriptor is not opened before then
 * @settled_at: until then the last frame's reply may be on its way, so none is opened either
 * @renew_at: a connection made before then is closed at that time; or AVDISP_NEVER
 * @failures: attempts and connections in a row that have come to nothing
 * @silences: how often in a row the whole line was found silent
 * @silent_since: on a chain, the first silence since any display answered; or 0
 * @denied_until: no connection is made before then, and operations end with @denial
 * @denial: see @denied_until
 * @denials: how often in a row the display has not let us in
 * @tcp: for a network address
 */
struct line {
	struct list_head node;
	struct list_head links;
	const struct line_protocol *protocol;
	void *priv;
	u64 now;

	enum line_state state;
	int fd;
	bool has_heard;
	bool is_unreachable;
	u64 used_at;
	u64 retry_at;
	u64 settled_at;
	u64 renew_at;
	unsigned int failures;
	unsigned int silences;
	u64 silent_since;
	u64 denied_until;
	enum avdisp_status denial;
	unsigned int denials;

	struct tcp tcp;
};

/**
 * struct wol - the state of Wake-on-LAN
 * @is_wanted: the operation is a power-on that has yet to send the packet
 * @next_at: no power-on sends one before then
 * @lookup: of the wake address, while the packet waits for that; or NULL
 * @lookup_due: when @lookup is next looked at
 * @remedy: what to try if the last packet wakes nothing
 */
struct wol {
	bool is_wanted;
	u64 next_at;
	struct lookup *lookup;
	u64 lookup_due;
	const char *remedy;
};

/**
 * struct failure - why a link last failed
 * @text: for link_failure()
 * @remedy: for link_remedy(), or NULL
 */
struct failure {
	char text[LINK_FAILURE_SIZE];
	const char *remedy;
};

enum link_stage {
	LINK_IDLE,
	LINK_WORKING,
	LINK_FINISHED,	/* link_run() has yet to return the reply */
};

enum link_port {
	LINK_PORT_UNKNOWN,
	LINK_PORT_UP,
	LINK_PORT_DOWN,
};

/**
 * struct link - one display's link
 * @line: what it goes over
 * @node: in &line.links
 * @settings: with its own copy of the password, which is never NULL
 * @callbacks: as given
 * @user: for them
 * @priv: the protocol's state for this display, apart from the line's
 * @is_due: link_run() is due at once
 * @is_silent: it has been silent since &line.silent_since
 * @port: as last reported
 * @cue_at: no AVDISP_EVENT_CUE is given before then
 * @failure: its own or the line's
 * @authentication: for link_authentication(); NULL is none
 * @wol: for a display with a MAC address
 * @stage: of the operation
 * @op: the operation
 * @begun_at: when it began
 * @op_deadline: when it is given up, unless it has to take turns
 * @sent: it may have reached the display
 * @repeatable: sending it twice does no harm
 * @reply: its outcome, and afterwards that of the last operation
 */
struct link {
	struct line *line;
	struct list_head node;
	struct link_settings settings;
	const struct link_callbacks *callbacks;
	void *user;
	void *priv;
	bool is_due;
	bool is_silent;
	enum link_port port;
	u64 cue_at;
	struct failure failure;
	const char *authentication;
	struct wol wol;

	enum link_stage stage;
	struct avdisp_op op;
	u64 begun_at;
	u64 op_deadline;
	bool sent;
	bool repeatable;
	struct avdisp_reply reply;
};

#define line_for_each_link(link, line)	list_for_each_entry(link, &(line)->links, node)

static inline struct link *line_first(const struct line *line)
{
	return list_first_entry(&line->links, struct link, node);
}

static inline const struct link_settings *line_settings(const struct line *line)
{
	return &line_first(line)->settings;
}

static inline bool line_is_shared(const struct line *line)
{
	return line->links.next != line->links.prev;
}

static inline bool line_is_serial(const struct line *line)
{
	return line_settings(line)->address.transport == ADDRESS_SERIAL;
}

static inline bool line_is_write_only(const struct line *line)
{
	return avdisp_model_is_write_only(line_settings(line)->model);
}

static inline bool line_stays_open(const struct line *line)
{
	return line_is_serial(line) || line_is_write_only(line);
}

static inline bool line_is_open(const struct line *line)
{
	return line->state >= LINE_GREETING;
}

/* link.c */

/* Gives PORT_UP or PORT_DOWN, if that is news. */
void link_set_port(struct link *link, enum link_port port);
/* Gives AVDISP_EVENT_CUE, which makes the engine poll; at a limited rate. */
void link_cue(struct link *link);
/* These end the operation, if there is one. All but the first follow link_blame(). */
void link_finish(struct link *link, struct avdisp_reply reply);
void link_finish_denied(struct link *link);
void link_give_up(struct link *link);
void link_silent(struct link *link);

/* wol.c: each does nothing for a link without a MAC address */

void wol_begin(struct link *link);
void wol_cancel(struct link *link);
void wol_run(struct link *link);
u64 wol_deadline(const struct link *link);
/* The status of the finished operation, as the engine is to be told it. */
enum avdisp_status wol_status(const struct link *link);

/* chain.c */

/* Puts a new link on a line; false when out of memory. */
bool chain_add_link(struct link *link);
/* The last link to leave closes and frees the line. */
void chain_remove_link(struct link *link);
/* Tells the links other than @caller of deadlines that have changed. */
void chain_reschedule(const struct line *line, const struct link *caller);
/* An operation got no answer. Returns whether the line itself is suspect. */
bool chain_note_silence(struct link *link);
void chain_forget_silence(struct line *line);
/* The chain in this program that has @line's tty open, or NULL. */
const struct line *chain_find_holder(const struct line *line);

/* line.c, for the links */

/* Comes first in a call, and closes a connection whose time is up. */
void line_set_time(struct line *line, u64 now);
void line_run(struct line *line);
u64 line_deadline(const struct line *line);
short line_events(const struct line *line);
void line_watch(const struct line *line, int fd);
/* Nothing answers on it, so it may be opened anew. */
void line_silent(struct line *line);

/* line.c, for those who open the descriptor */

/* Closes the last descriptor, and takes over @fd. */
void line_enter(struct line *line, enum line_state state, int fd);
void line_opened(struct line *line, int fd);
/* After line_blame(). @no_port: the adapter or the network itself is missing. */
void line_open_failed(struct line *line, bool no_port);

/* line.c, for the protocols */

void line_ready(struct line *line);
/* Returns false after line_lose(). @acts: these bytes are the operation itself. */
bool link_send(struct link *link, const void *bytes, size_t length, bool acts);
/* A display has given a valid reply: resets the counts of failures. */
void line_progress(struct line *line);
/* Closes a connection on purpose. An unfinished operation gets a new one. */
void line_hang_up(struct line *line);
/* After line_blame(): the descriptor is useless. */
void line_lose(struct line *line);
/* Likewise: the display does not let us in, so for a while operations end with @status. */
void line_deny(struct line *line, enum avdisp_status status);

/* report.c */

/* Sets the text of link_failure(), traces it, and clears the remedy. */
__printf(2, 3) void link_blame(struct link *link, const char *format, ...);
void link_blame_password(struct link *link);
/* The same for every link on the line. */
__printf(2, 3) void line_blame(struct line *line, const char *format, ...);
void line_blame_busy(struct line *line);
/* After line_blame(). @remedy is constant. */
void line_advise(struct line *line, const char *remedy);
__printf(2, 3) void link_trace(const struct link *link, const char *format, ...);
void link_trace_bytes(const struct link *link, const char *prefix, const u8 *bytes, size_t length);
void link_traffic(const struct link *link, bool sent, const void *bytes, size_t length);

/* tty.c */

bool tty_has_baud(int baud);
void tty_open(struct line *line);
void tty_close(int fd);

/* tcp.c */

void tcp_open(struct line *line);
/* In LINE_RESOLVING and LINE_CONNECTING. */
void tcp_run(struct line *line);

/* sessions/sessions.c */

const struct line_protocol *line_protocol_for(const struct link_settings *settings);

/* settings.c */

bool settings_have_same_speed(const struct link_settings *a, const struct link_settings *b);

/* repeat.c */

bool op_sets_power(const struct avdisp_model *model, const struct avdisp_op *op,
		   enum avdisp_power power);
bool op_is_repeatable(const struct avdisp_model *model, const struct avdisp_op *op);

#endif /* AVDISP_LINK_INTERNAL_H */
