// SPDX-License-Identifier: GPL-2.0-only
/*
 * Whose turn it is on a line. Operations go out in the order begun, and a
 * channel has only one, so each waits for at most one operation of every other.
 * An operation of several frames keeps the turn until its last.
 *
 * Every channel is shown every byte, since a late reply from one display may
 * arrive during the turn of another.
 */
#include "port.h"

/* Nothing tells when a frame has reached a write-only display, so allow for FIFOs. */
#define UNSEEN_DELAY	(4 * AVDISP_MSEC)

void avdisp_port_set_speed(struct avdisp_port *port, u32 baud, bool parity)
{
	port->byte_time = ((u32)AVDISP_SEC / baud + 1) * (parity ? 11 : 10);
}

void avdisp_port_init(struct avdisp_port *port, u32 baud, bool parity)
{
	*port = (struct avdisp_port){ };
	INIT_LIST_HEAD(&port->channels);
	avdisp_port_set_speed(port, baud, parity);
}

void avdisp_port_attach(struct avdisp_port *port, struct avdisp_channel *channel,
			const struct avdisp_unit *unit, u64 now)
{
	avdisp_channel_init(channel, unit, now);
	list_add_tail(&channel->node, &port->channels);
	port->owner = port->owner ?: channel;
}

void avdisp_port_detach(struct avdisp_port *port, struct avdisp_channel *channel, u64 now)
{
	avdisp_port_abort(port, channel, now);
	list_del(&channel->node);
	if (port->owner == channel)
		port->owner = list_first_entry_or_null(&port->channels, struct avdisp_channel,
						       node);
}

/* The channel whose operation is under way or goes next, or NULL. */
static struct avdisp_channel *first_busy(const struct avdisp_port *port)
{
	struct avdisp_channel *channel;

	list_for_each_entry(channel, &port->channels, node)
		if (channel->state != AVDISP_CHANNEL_IDLE)
			return channel;
	return NULL;
}

void avdisp_port_begin(struct avdisp_port *port, struct avdisp_channel *channel,
		       const struct avdisp_op *op, u64 now)
{
	avdisp_channel_begin(channel, op);
	list_del(&channel->node);
	list_add_tail(&channel->node, &port->channels);
	if (first_busy(port) == channel)
		port->turn_since = now;
}

void avdisp_port_abort(struct avdisp_port *port, struct avdisp_channel *channel, u64 now)
{
	if (first_busy(port) == channel)
		port->turn_since = now;
	avdisp_channel_abort(channel);
}

u64 avdisp_port_deadline(const struct avdisp_port *port)
{
	const struct avdisp_channel *channel = first_busy(port);

	if (!channel)
		return AVDISP_NEVER;
	if (channel->state == AVDISP_CHANNEL_SENT)
		return avdisp_channel_deadline(channel);
	return min(channel->active_at + channel->unit.family->gap,
		   port->turn_since + AVDISP_NOISE_LIMIT);
}

enum avdisp_port_action avdisp_port_poll(struct avdisp_port *port, u64 now)
{
	struct avdisp_channel *channel;

	while (now >= avdisp_port_deadline(port)) {
		port->owner = first_busy(port);
		if (port->owner->state == AVDISP_CHANNEL_QUEUED) {
			list_for_each_entry(channel, &port->channels, node)
				avdisp_channel_take_late_replies(channel, now);
			return AVDISP_PORT_SEND;
		}

		port->turn_since = now;
		if (avdisp_channel_conclude(port->owner, now))
			return AVDISP_PORT_DONE;
	}
	return AVDISP_PORT_WAIT;
}

void avdisp_port_mark_active(struct avdisp_port *port, u64 time)
{
	struct avdisp_channel *channel;

	list_for_each_entry(channel, &port->channels, node)
		channel->active_at = max(channel->active_at, time);
}

void avdisp_port_sent(struct avdisp_port *port, u64 now)
{
	struct avdisp_channel *owner = port->owner;
	u64 left_at = now + (u64)port->byte_time * owner->frame_length;

	avdisp_channel_sent(owner, left_at);
	if (avdisp_channel_is_write_only(owner))
		left_at += UNSEEN_DELAY;
	avdisp_port_mark_active(port, left_at);
}

bool avdisp_port_receive(struct avdisp_port *port, const u8 *bytes, size_t length, u64 now)
{
	struct avdisp_channel *channel;
	bool unasked = false;

	if (!length)
		return false;

	list_for_each_entry(channel, &port->channels, node)
		unasked |= avdisp_channel_receive(channel, port->owner, bytes, length, now);
	return unasked && port->owner->state != AVDISP_CHANNEL_SENT;
}
