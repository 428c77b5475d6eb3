/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The parts of a link:
 *
 *	link.c		the operation, and when to open, retry and give up
 *	tty.c, tcp.c	open the descriptor
 *	framed.c	Maxell and Planar frames on it, or
 *	pjlink.c	PJLink
 */
#ifndef AVDISP_LINK_INTERNAL_H
#define AVDISP_LINK_INTERNAL_H

#include <linux/kernel.h>

#include "port/line.h"
#include "link.h"
#include "sessions/maxell-login.h"
#include "sessions/pjlink-dialogue.h"
#include "sessions/pjlink-login.h"
#include "resolver.h"
#include "telnet.h"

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
 * @init: the link has been made
 * @begin: there is a new operation
 * @opened: the state has become LINK_GREETING
 * @receive: up to LINK_READ_SIZE bytes have arrived; commands are left to @run
 * @run: does what is due, in any state
 * @deadline: when @run is next due
 * @has_reply: the operation will finish even if the descriptor closes now
 * @interrupt: the exchange, if any, is cut off; the operation may yet go on
 * @release: the link is being freed; may be NULL
 */
struct link_protocol {
	void (*init)(struct link *link);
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

/* By what the last connection did. */
enum challenge_odds {
	CHALLENGE_UNKNOWN,
	CHALLENGE_UNLIKELY,
	CHALLENGE_EXPECTED,
};

/**
 * struct framed - Maxell and Planar frames
 * @line: pacing, timeouts and the reply
 * @telnet: of this connection, on a port that may be a serial server's
 * @was_telnet: the last connection spoke it
 * @login: the greeting and the password
 * @challenge_odds: whether the next connection will open with a challenge
 * @challenge_time: how long the last one took that came late
 * @opened_at: when this connection was made
 * @greeting_deadline: in LINK_GREETING
 * @has_spoken: a frame has gone out on this connection
 * @drain_deadline: while a Planar frame is still queued, otherwise 0
 * @unwrapper: for port 9715
 * @id: of the last wrapped frame
 */
struct framed {
	struct avdisp_line line;
	struct telnet telnet;
	bool was_telnet;
	struct maxell_login login;
	enum challenge_odds challenge_odds;
	u64 challenge_time;
	u64 opened_at;
	u64 greeting_deadline;
	bool has_spoken;
	u64 drain_deadline;
	struct unwrapper unwrapper;
	u8 id;
};

enum pjlink_phase {
	PJLINK_IDLE,
	PJLINK_EXPECT_GREETING,
	PJLINK_EXPECT_RANDOM,
	PJLINK_EXPECT_ANSWER,
};

/**
 * struct pjlink - a PJLink session
 * @dialogue: the operation
 * @login: how the password is proved
 * @splitter: the line that is arriving
 * @phase: what is awaited
 * @pace: the timeouts
 * @asked_at: when @phase began
 * @deadline: for that; it may outlast a brief operation
 * @brief_deadline: when the operation ends unanswered, if it is brief; or AVDISP_NEVER
 * @pause_at: when the projector will have said no more for a while, or AVDISP_NEVER
 * @omits_line_ends: its last line came without a CR
 * @has_odd_greeting: a line on this connection was meant as the greeting, and is none
 * @proof: goes before a command
 * @proof_length: 0 if this connection needs none
 * @answers: how many commands this connection has answered
 * @hangs_up: the projector takes one command a connection
 */
struct pjlink {
	struct pjlink_dialogue dialogue;
	struct pjlink_login login;
	struct pjlink_splitter splitter;
	enum pjlink_phase phase;
	struct avdisp_pace pace;
	u64 asked_at;
	u64 deadline;
	u64 brief_deadline;
	u64 pause_at;
	bool omits_line_ends;
	bool has_odd_greeting;
	char proof[DIGEST_SHA256_LENGTH];
	size_t proof_length;
	unsigned int answers;
	bool hangs_up;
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
 * @now: the time as told, moved on after reading and writing
 * @is_due: link_run() has news to act on
 * @state: of the descriptor
 * @fd: or -1
 * @has_heard: a byte has arrived on it
 * @port: as last reported
 * @used_at: when the descriptor was opened or last written
 * @retry_at: it is not opened before then
 * @settled_at: nor before then, as the reply to the last frame may be on its way
 * @failures: attempts and connections in a row that have come to nothing
 * @silences: operations in a row that got no answer
 * @denied_until: the password is not tried before then
 * @denials: how often in a row it was wrong
 * @cue_at: no cue is given before then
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
 * @framed: the state of framed_protocol
 * @pjlink: the state of pjlink_protocol
 */
struct link {
	struct link_settings settings;
	const struct link_callbacks *callbacks;
	void *user;
	const struct link_protocol *protocol;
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
	union {
		struct framed framed;
		struct pjlink pjlink;
	};
};

extern const struct link_protocol framed_protocol;
extern const struct link_protocol pjlink_protocol;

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
/* The display has said something sensible. */
void link_progress(struct link *link);
void link_finish(struct link *link, struct avdisp_reply reply);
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
void link_blame_rival(struct link *link);

/* tty.c */

bool tty_has_baud(int baud);
void tty_open(struct link *link);
void tty_close(int fd);

/* tcp.c */

void tcp_open(struct link *link);
/* In LINK_RESOLVING and LINK_CONNECTING. */
void tcp_run(struct link *link);

/* repeat.c */

bool op_is_repeatable(const struct avdisp_model *model, const struct avdisp_op *op);

#endif /* AVDISP_LINK_INTERNAL_H */
