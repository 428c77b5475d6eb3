// SPDX-License-Identifier: GPL-2.0-only
/*
 * Whose turn it is on a line. Operations go out in the order begun, except that
 * power goes first. A channel has only one, so no display can starve another.
 * An operation of several frames keeps the turn until its last.
 *
 * A display that is silent gives up the line long before its timeout, and goes on
 * waiting. Every channel is shown every byte, so its reply may still arrive during
 * the turn of another.
 */
#include <linux/math64.h>

#include "port.h"

/* Nothing tells when a frame has reached a write-only display, so allow for FIFOs. */
#define UNSEEN_DELAY	(4 * AVDISP_MSEC)
/*
 * How long a frame without a reply keeps the line, besides twice the slowest reply on it.
 * If that is too short, two replies may collide, which costs a retry.
 */
#define HOLD		(2 * AVDISP_PROMPT)
/* The same, for a display that has ignored its last frame too */
#define ABSENT_HOLD	(100 * AVDISP_MSEC)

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

static bool is_shared(const struct avdisp_port *port)
{
	return port->channels.next != port->channels.prev;
}

void avdisp_port_attach(struct avdisp_port *port, struct avdisp_channel *channel,
			const struct avdisp_unit *unit, u64 now)
{
	struct avdisp_channel *each;

	avdisp_channel_init(channel, unit, now);
	if (port->sender)
		channel->active_at = max(now, port->sender->active_at);
	list_add_tail(&channel->node, &port->channels);
	port->owner = port->owner ?: channel;
	port->sender = port->sender ?: channel;

	if (is_shared(port))
		list_for_each_entry(each, &port->channels, node)
			avdisp_channel_fix_id(each);
}

void avdisp_port_detach(struct avdisp_port *port, struct avdisp_channel *channel, u64 now)
{
	struct avdisp_channel *first;

	avdisp_port_abort(port, channel, now);
	list_del(&channel->node);
	first = list_first_entry_or_null(&port->channels, struct avdisp_channel, node);
	if (port->owner == channel)
		port->owner = first;
	if (port->sender == channel)
		port->sender = first;
}

static struct avdisp_channel *first_in_state(const struct avdisp_port *port,
					     enum avdisp_channel_state state)
{
	struct avdisp_channel *channel;

	list_for_each_entry(channel, &port->channels, node)
		if (channel->state == state)
			return channel;
	return NULL;
}

/* The channel whose frame goes next, or NULL. */
static struct avdisp_channel *next_to_send(const struct avdisp_port *port)
{
	struct avdisp_channel *channel;

	if (port->sender && port->sender->state == AVDISP_CHANNEL_QUEUED && port->sender->op.step)
		return port->sender;

	list_for_each_entry(channel, &port->channels, node)
		if (channel->state == AVDISP_CHANNEL_QUEUED &&
		    channel->op.priority == AVDISP_PRIORITY_POWER)
			return channel;
	return first_in_state(port, AVDISP_CHANNEL_QUEUED);
}

static void give_up_line(struct avdisp_port *port, u64 now)
{
	if (port->taken_at)
		port->sender->share.line_time += now - min(now, port->taken_at);
	port->taken_at = 0;
}

static void defer(struct avdisp_channel *channel, u64 delay)
{
	channel->reply = (struct avdisp_reply){
		.status = AVDISP_DEFERRED, .value = div64_u64(delay, AVDISP_MSEC) + 1,
	};
	channel->state = AVDISP_CHANNEL_SPARED;
}

void avdisp_port_begin(struct avdisp_port *port, struct avdisp_channel *channel,
		       const struct avdisp_op *op, u64 now)
{
	u64 delay = 0;

	if (!next_to_send(port))
		port->turn_since = now;
	avdisp_channel_begin(channel, op, now);
	list_del(&channel->node);
	list_add_tail(&channel->node, &port->channels);
	if (channel->state == AVDISP_CHANNEL_SPARED)
		return;

	if (op->priority == AVDISP_PRIORITY_POLLING && is_shared(port))
		delay = avdisp_share_admit(&channel->share, &port->next_slot, now);
	if (delay)
		defer(channel, delay);
	else
		channel->share.line_time = 0;
}

void avdisp_port_abort(struct avdisp_port *port, struct avdisp_channel *channel, u64 now)
{
	if (channel->state == AVDISP_CHANNEL_SENT || next_to_send(port) == channel)
		port->turn_since = now;
	if (port->sender == channel)
		give_up_line(port, now);
	avdisp_channel_abort(channel);
}

/* When other frames may go out, although @channel's has not been answered. */
static u64 release_time(const struct avdisp_port *port, const struct avdisp_channel *channel)
{
	const struct avdisp_channel *other;
	u64 slowest = 0;

	if (!avdisp_channel_is_silent(channel))
		return AVDISP_NEVER;

	list_for_each_entry(other, &port->channels, node)
		slowest = max(slowest, other->pace.slowest);
	return channel->sent_at + 2 * slowest +
	       (slowest && channel->pace.silences && !channel->op.slow ? ABSENT_HOLD : HOLD);
}

/* The next thing to happen: an operation ends, or a frame goes out. Returns whose, or NULL. */
static struct avdisp_channel *next_event(const struct avdisp_port *port, u64 *time)
{
	struct avdisp_channel *channel, *next = next_to_send(port);
	struct avdisp_channel *first = first_in_state(port, AVDISP_CHANNEL_SPARED);
	u64 free_at = 0, send_at;

	*time = first ? 0 : AVDISP_NEVER;
	list_for_each_entry(channel, &port->channels, node) {
		u64 end;

		if (channel->state != AVDISP_CHANNEL_SENT)
			continue;
		end = avdisp_channel_deadline(channel);
		if (end < *time) {
			*time = end;
			first = channel;
		}
		if (next)
			free_at = max(free_at, release_time(port, channel));
	}
	if (!next || free_at >= *time)
		return first;

	send_at = min(next->active_at + avdisp_channel_gap(next),
		      max(port->turn_since, free_at) + AVDISP_NOISE_LIMIT);
	send_at = max(send_at, free_at);
	if (send_at >= *time)
		return first;
	*time = send_at;
	return next;
}

u64 avdisp_port_deadline(const struct avdisp_port *port)
{
	u64 time;

	next_event(port, &time);
	return time;
}

static void take_line(struct avdisp_port *port, struct avdisp_channel *sender, u64 now)
{
	struct avdisp_channel *channel;

	list_for_each_entry(channel, &port->channels, node)
		avdisp_channel_take_late_replies(channel, now);
	give_up_line(port, now);
	sender->pause = now - min(now, sender->active_at);
	port->sender = sender;
	port->taken_at = now;
}

/* Returns false if the operation goes on with another frame. */
static bool conclude(struct avdisp_port *port, struct avdisp_channel *channel, u64 now)
{
	if (channel->state == AVDISP_CHANNEL_SPARED) {
		channel->state = AVDISP_CHANNEL_IDLE;
		return true;
	}

	port->turn_since = now;
	if (port->sender == channel)
		give_up_line(port, now);
	if (!avdisp_channel_conclude(channel, now))
		return false;
	avdisp_share_note(&channel->share, &channel->op, channel->reply.status, now);
	return true;
}

enum avdisp_port_action avdisp_port_poll(struct avdisp_port *port, u64 now)
{
	struct avdisp_channel *channel;
	u64 time;

	while ((channel = next_event(port, &time)) && now >= time) {
		port->owner = channel;
		if (channel->state == AVDISP_CHANNEL_QUEUED) {
			take_line(port, channel, now);
			return AVDISP_PORT_SEND;
		}
		if (conclude(port, channel, now))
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
	struct avdisp_channel *sender = port->sender;
	u64 left_at = now + (u64)port->byte_time * sender->frame_length;

	avdisp_channel_sent(sender, left_at);
	if (avdisp_channel_is_write_only(sender))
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
		unasked |= avdisp_channel_receive(channel, port->sender, bytes, length, now);
	return unasked && !first_in_state(port, AVDISP_CHANNEL_SENT);
}
