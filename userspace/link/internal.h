/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The parts of a link:
 *
 *	link.c		the operation, and when to open, retry and give up
 *	tty.c, tcp.c	open the descriptor
 *	framed.c	carries any family's frames on it, with telnet.c for a serial server
 *	sessions/	what one family needs besides on a network, such as a login
 */
#ifndef AVDISP_LINK_INTERNAL_H
#define AVDISP_LINK_INTERNAL_H

#include <linux/kernel.h>

#include "link.h"

#define LINK_FAILURE_SIZE	128
#define LINK_READ_SIZE		512

enum link_state {
	LINK_CLOSED,
	LINK_RESOLVING,
	LINK_CONNECTING,
	LINK_GREETING,	/* open; the protocol has yet to call link_ready() */
	LINK_READY,
};

/**
 * struct link_protocol - what is spoken on the descriptor
 * @create: allocates link->priv and fills it in; false when out of memory
 * @begin: there is a new operation
 * @opened: the state has become LINK_GREETING
 * @receive: up to LINK_READ_SIZE bytes have arrived; commands are left to @run
 * @run: does what is due, in any state
 * @deadline: when @run is next due
 * @has_reply: the operation will finish even if the descriptor closes now
 * @interrupt: the exchange, if any, is cut off; the operation may yet go on
 * @release: frees what link->priv points to, but not link->priv itself; may be NULL
 */
struct link_protocol {
	bool (*create)(struct link *link);
	void (*begin)(struct link *link);
	void (*opened)(struct link *link);
	void (*receive)(struct link *link, const u8 *bytes, size_t length);
	void (*run)(struct link *link);
	u64 (*deadline)(const struct link *link);
	bool (*has_reply)(const struct link *link);
	void (*interrupt)(struct link *link);
	void (*release)(struct link *link);
};

/**
 * struct tcp - finding a host that answers
 * @peers: its addresses
 * @lookup: in LINK_RESOLVING; it owns the link's descriptor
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
 * @settings: with its own copy of the password, which is never NULL
 * @callbacks: as given
 * @user: for them
 * @protocol: what is spoken
 * @priv: the state of @protocol
 * @now: the time as told, moved on after reading and writing
 * @is_due: link_run() is due at once
 * @state: of the descriptor
 * @fd: or -1
 * @has_heard: a byte has arrived on @fd
 * @port: as last reported
 * @used_at: when the descriptor was opened or last written
 * @retry_at: after a failure, the descriptor is not opened before then
 * @settled_at: until then the last frame's reply may be on its way, so none is opened either
 * @failures: attempts and connections in a row that have come to nothing
 * @silences: operations in a row that got no answer
 * @denied_until: the password is not tried before then
 * @denials: how often in a row it was wrong
 * @cue_at: no AVDISP_EVENT_CUE is given before then
 * @failure: for link_failure()
 * @remedy: for link_remedy()
 * @authentication: for link_authentication(); NULL is none
 * @stage: of the operation
 * @op: the operation
 * @begun_at: when it began
 * @op_deadline: when it is given up
 * @sent: it may have reached the display
 * @repeatable: sending it twice does no harm
 * @reply: its outcome, and afterwards that of the last operation
 * @tcp: for a network address
 */
struct link {
	struct link_settings settings;
	const struct link_callbacks *callbacks;
	void *user;
	const struct link_protocol *protocol;
	void *priv;
	u64 now;
	bool is_due;

	enum link_state state;
	int fd;
	bool has_heard;
	enum link_port port;
	u64 used_at;
	u64 retry_at;
	u64 settled_at;
	unsigned int failures;
	unsigned int silences;
	u64 denied_until;
	unsigned int denials;
	u64 cue_at;
	char failure[LINK_FAILURE_SIZE];
	const char *remedy;
	const char *authentication;

	enum link_stage stage;
	struct avdisp_op op;
	u64 begun_at;
	u64 op_deadline;
	bool sent;
	bool repeatable;
	struct avdisp_reply reply;

	struct tcp tcp;
};

static inline bool link_is_serial(const struct link *link)
{
	return link->settings.address.transport == ADDRESS_SERIAL;
}

static inline bool link_is_write_only(const struct link *link)
{
	return avdisp_model_is_write_only(link->settings.model);
}

/* link.c, for those who open the descriptor */

/* Closes the last descriptor, and takes over @fd. */
void link_enter(struct link *link, enum link_state state, int fd);
void link_opened(struct link *link, int fd);
/* After link_blame(). @no_port: the adapter or the network itself is missing. */
void link_open_failed(struct link *link, bool no_port);

/* link.c, for the protocols */

void link_ready(struct link *link);
/* Returns false after link_lose(). @acts: these bytes are the operation itself. */
bool link_send(struct link *link, const void *bytes, size_t length, bool acts);
/* The display has given a valid reply: resets the counts of failures. */
void link_progress(struct link *link);
void link_finish(struct link *link, struct avdisp_reply reply);
/* Gives AVDISP_EVENT_CUE, which makes the engine poll; at a limited rate. */
void link_cue(struct link *link);
/* Closes a connection on purpose. An unfinished operation gets a new one. */
void link_hang_up(struct link *link);
/* These follow link_blame(): the descriptor is useless; no answer; a wrong password. */
void link_lose(struct link *link);
void link_silent(struct link *link);
void link_denied(struct link *link);

/* report.c */

/* Sets the text of link_failure(), traces it, and clears the remedy. */
__printf(2, 3) void link_blame(struct link *link, const char *format, ...);
__printf(2, 3) void link_trace(const struct link *link, const char *format, ...);
void link_trace_bytes(const struct link *link, const char *prefix, const u8 *bytes, size_t length);
void link_traffic(const struct link *link, bool sent, const void *bytes, size_t length);
void link_blame_password(struct link *link);
void link_blame_busy(struct link *link);

/* tty.c */

bool tty_has_baud(int baud);
void tty_open(struct link *link);
void tty_close(int fd);

/* tcp.c */

void tcp_open(struct link *link);
/* In LINK_RESOLVING and LINK_CONNECTING. */
void tcp_run(struct link *link);

/* sessions/sessions.c */

const struct link_protocol *link_protocol_for(const struct link_settings *settings);

/* settings.c */

bool settings_have_same_speed(const struct link_settings *a, const struct link_settings *b);

/* repeat.c */

bool op_is_repeatable(const struct avdisp_model *model, const struct avdisp_op *op);

#endif /* AVDISP_LINK_INTERNAL_H */
