/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A port: one line of bare frames, on a UART or on TCP to one, and the displays
 * that share it. Each has a channel, and they take turns.
 *
 * The port's user moves the bytes. It calls avdisp_port_poll() after every
 * other call here and at avdisp_port_deadline(), and does what that returns,
 * until it is AVDISP_PORT_WAIT.
 */
#ifndef AVDISP_PORT_H
#define AVDISP_PORT_H

#include "channel.h"

enum avdisp_port_action {
	AVDISP_PORT_WAIT,	/* nothing to do yet */
	AVDISP_PORT_SEND,	/* write the owner's frame, then call avdisp_port_sent() */
	AVDISP_PORT_DONE,	/* the owner's reply is final, and the gap has passed */
};

/**
 * struct avdisp_port - whose turn it is
 * @channels: in the order in which they last began an operation
 * @owner: the channel that avdisp_port_poll() has last had an action for
 * @sender: the channel whose frame was the last on the line
 * @taken_at: when @sender took the line; 0 once it has given it up
 * @next_slot: see share.c
 * @turn_since: when the next frame began to wait for a quiet line
 * @byte_time: how long one byte is on the wire
 */
struct avdisp_port {
	struct list_head channels;
	struct avdisp_channel *owner;
	struct avdisp_channel *sender;
	u64 taken_at;
	u64 next_slot;
	u64 turn_since;
	u32 byte_time;
};

void avdisp_port_init(struct avdisp_port *port, u32 baud, bool parity);
void avdisp_port_set_speed(struct avdisp_port *port, u32 baud, bool parity);
/* Before the first byte arrives. The channel's first frame waits one gap from @now. */
void avdisp_port_attach(struct avdisp_port *port, struct avdisp_channel *channel,
			const struct avdisp_unit *unit, u64 now);
void avdisp_port_detach(struct avdisp_port *port, struct avdisp_channel *channel, u64 now);

/* A channel has one operation at a time. On a shared line, polling may be AVDISP_DEFERRED. */
void avdisp_port_begin(struct avdisp_port *port, struct avdisp_channel *channel,
		       const struct avdisp_op *op, u64 now);
/* Ends that operation without a reply, as when the port has gone. */
void avdisp_port_abort(struct avdisp_port *port, struct avdisp_channel *channel, u64 now);

enum avdisp_port_action avdisp_port_poll(struct avdisp_port *port, u64 now);
u64 avdisp_port_deadline(const struct avdisp_port *port);
/* @now must be read after the write has returned. A write-only frame may be dated again. */
void avdisp_port_sent(struct avdisp_port *port, u64 now);
/* Returns true for bytes that nothing asked for: an AVDISP_EVENT_CUE for each display. */
bool avdisp_port_receive(struct avdisp_port *port, const u8 *bytes, size_t length, u64 now);
/* Counts the gap from @time at the earliest, for traffic that the port is not shown. */
void avdisp_port_mark_active(struct avdisp_port *port, u64 time);

#endif /* AVDISP_PORT_H */
