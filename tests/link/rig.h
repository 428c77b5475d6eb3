/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A link, and a peer that the test plays by hand on loopback or a pty.
 *
 * The link runs on a virtual clock, which jumps to its next deadline whenever
 * nothing is on its way. So timeouts take no time, and their length is exact.
 */
#ifndef AVDISP_TEST_RIG_H
#define AVDISP_TEST_RIG_H

#include "families/maxell/maxell.h"
#include "link/link.h"

/**
 * struct rig - both ends
 * @settings: change these between rig_listen() or rig_pty() and rig_start()
 * @link: under test
 * @now: the virtual time
 * @listener: the peer's socket, or -1
 * @peer: its connection or its end of the pty, or -1
 * @connections: how many it has accepted
 * @in_flight: the link has sent something that the peer has not read
 * @has_reply: @reply is that of the last operation
 * @reply: see @has_reply
 * @events: how often each &enum avdisp_event came
 * @watched: the descriptor as last told to the event loop
 * @trace: every line traced
 * @traffic: the bytes that the link has reported, in either direction
 * @traffic_length: their number
 */
struct rig {
	struct link_settings settings;
	struct link *link;
	u64 now;
	int listener;
	int peer;
	unsigned int connections;
	bool in_flight;
	bool has_reply;
	struct avdisp_reply reply;
	unsigned int events[AVDISP_EVENT_CUE + 1];
	int watched;
	char trace[8192];
	char traffic[256];
	size_t traffic_length;
};

/* Whatever goes wrong in these ends the test, with the trace. */

/* @host is that of a loopback address; the peer listens on 127.0.0.1 unless it is "[::1]". */
void rig_listen(struct rig *rig, enum address_transport transport, const char *host);
void rig_pty(struct rig *rig);
void rig_start(struct rig *rig);
void rig_free(struct rig *rig);

void rig_begin(struct rig *rig, enum avdisp_verb verb, u16 type, u16 value);
void rig_begin_op(struct rig *rig, const struct avdisp_op *op);
/* Runs the link until the operation ends. */
enum avdisp_status rig_finish(struct rig *rig);
void rig_wait(struct rig *rig, u64 duration);

/* Runs the link until it connects, which ends the last connection. */
void peer_accept(struct rig *rig);
/* Makes a new link, begins the operation and accepts its connection. */
void connect_for(struct rig *rig, enum avdisp_verb verb, u16 type, u16 value);
/* Runs the link until it has sent @length bytes. */
void peer_read(struct rig *rig, void *bytes, size_t length);
/* The same for one line, which loses its CR and lasts until the next. */
const char *peer_read_line(struct rig *rig);
/* These return once the link has noticed. */
void peer_write(struct rig *rig, const void *bytes, size_t length);
void peer_close(struct rig *rig);
void peer_reset(struct rig *rig);
/* Connections are refused from now on, until peer_listen(). */
void peer_refuse(struct rig *rig);
void peer_listen(struct rig *rig);
/* Whether the link has neither sent nor connected since the peer last looked. */
bool peer_is_left_alone(struct rig *rig);

/* For a string literal, which may have NULs in it. */
#define peer_say(rig, literal)	peer_write(rig, literal, sizeof(literal) - 1)

#endif /* AVDISP_TEST_RIG_H */
