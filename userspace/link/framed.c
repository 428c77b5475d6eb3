// SPDX-License-Identifier: GPL-2.0-only
/*
 * Carries any family's frames over a tty or TCP. driver/port/ paces them and
 * judges the replies. On the network they may pass through the family's session,
 * and then through a serial server's Telnet.
 */
#include <assert.h>
#include <string.h>
#include <sys/ioctl.h>

#include "framed.h"

/* A greeting comes a round trip after the connection, but a lost SYN makes that look long. */
#define ROUND_TRIP_MAX	(200 * AVDISP_MSEC)
#define DRAIN_TIMEOUT	(5 * AVDISP_SEC)
#define DRAIN_INTERVAL	(2 * AVDISP_MSEC)

static_assert(LINK_READ_SIZE <= TELNET_DECODE_MAX, "Telnet decodes a whole read at once");

bool link_speaks_telnet(const struct link *link)
{
	const struct framed *framed = link->priv;

	return link->protocol == &framed_protocol && framed->telnet.mode == TELNET_ON;
}

int link_chain_id(const struct link *link)
{
	const struct framed *framed = link->priv;

	return link->protocol == &framed_protocol ? avdisp_channel_id(&framed->channel) : AVDISP_NO_ID;
}

static bool framed_create(struct link *link)
{
	const struct link_settings *settings = &link->settings;
	const struct framed_session *session = framed_session_for(settings);
	struct framed *framed = calloc(1, session ? session->size : sizeof(*framed));
	const struct avdisp_family *family = settings->model->family;
	struct avdisp_unit unit = avdisp_unit_at(family, settings->has_id ? settings->id : AVDISP_NO_ID);

	if (!framed)
		return false;
	unit.on_network = !link_is_serial(link);
	if (settings->frame_format)
		unit.frame_format = max(avdisp_frame_format_find(family, settings->frame_format), 0);
	avdisp_port_init(&framed->port, settings->baud, settings->parity);
	avdisp_port_attach(&framed->port, &framed->channel, &unit, 0);
	framed->channel.pace.reply_ms = settings->reply_ms;
	framed->session = session;
	link->priv = framed;
	return true;
}

/* The port is told of the operation once there is a descriptor to send it on. */
static void framed_begin(struct link *link)
{
	struct framed *framed = link->priv;

	if (link->state == LINK_READY)
		avdisp_port_begin(&framed->port, &framed->channel, &link->op, link->now);
}

void framed_ready(struct link *link)
{
	link_ready(link);
	if (link->stage == LINK_WORKING)
		framed_begin(link);
}

/* A server that spoke Telnet last time will again, and then needs each FF doubled. */
static u64 greeting_time(const struct link *link)
{
	const struct framed *framed = link->priv;
	u64 time = framed->session ? framed->session->greeting_time(link) : 0;

	if (framed->was_telnet && !link_speaks_telnet(link))
		return max(time, FRAMED_GREETING_TIMEOUT);
	return time;
}

static void framed_opened(struct link *link)
{
	bool may_be_telnet = link->settings.address.transport == ADDRESS_TCP;
	struct framed *framed = link->priv;

	/* Another program may have had a reply a moment ago. */
	avdisp_port_mark_active(&framed->port, link->now);
	framed->was_telnet = link_speaks_telnet(link);
	framed->telnet = (struct telnet){ .mode = may_be_telnet ? TELNET_UNDECIDED : TELNET_OFF };
	if (framed->session)
		framed->session->opened(link);
	framed->opened_at = link->now;
	framed->greeting_deadline = link->now + greeting_time(link) +
				    min(link->tcp.round_trip, ROUND_TRIP_MAX);
	if (link_is_serial(link))
		framed_ready(link);
}

/* Answers the server's negotiation. Returns false if that has lost the connection. */
static bool receive_telnet(struct link *link, const u8 *bytes, size_t length,
			   struct telnet_decoded *decoded)
{
	bool spoke_telnet = link_speaks_telnet(link);
	struct framed *framed = link->priv;

	telnet_decode(&framed->telnet, bytes, length, decoded);
	if (!spoke_telnet && link_speaks_telnet(link)) {
		link_trace(link, "the server speaks Telnet");
		framed->greeting_deadline = min(framed->greeting_deadline,
						link->now + greeting_time(link));
	}
	if (!decoded->answers_length)
		return true;
	link_trace_bytes(link, "> (Telnet)", decoded->answers, decoded->answers_length);
	return link_send(link, decoded->answers, decoded->answers_length, false);
}

static void framed_receive(struct link *link, const u8 *bytes, size_t length)
{
	struct framed *framed = link->priv;
	struct telnet_decoded decoded;

	if (!receive_telnet(link, bytes, length, &decoded) || !decoded.data_length)
		return;
	if (framed->session) {
		framed->session->receive(link, decoded.data, decoded.data_length);
		return;
	}
	link_trace_bytes(link, "<", decoded.data, decoded.data_length);
	link_traffic(link, false, decoded.data, decoded.data_length);
	if (avdisp_port_receive(&framed->port, decoded.data, decoded.data_length, link->now))
		link_cue(link);
}

static void send_frame(struct link *link)
{
	u8 packet[FRAMED_PACKET_MAX], encoded[2 * sizeof(packet)];
	struct framed *framed = link->priv;
	struct avdisp_channel *channel = &framed->channel;
	size_t secret = 0, length = channel->frame_length;

	if (framed->session)
		length = framed->session->wrap(link, packet, &secret);
	else
		memcpy(packet, channel->frame, length);
	if (!link_send(link, encoded, telnet_encode(&framed->telnet, packet, length, encoded), true))
		return;

	avdisp_port_sent(&framed->port, link->now);
	if (link_is_write_only(link))
		framed->drain_deadline = link->now + DRAIN_TIMEOUT;
	else
		link->settled_at = link->now + AVDISP_SETTLING_TIME;
	link_trace_bytes(link, secret ? "> (digest)" : ">", packet + secret, length - secret);
	link_traffic(link, true, packet + secret, length - secret);
}

/*
 * No reply tells when a frame has reached a write-only display, and an adapter or
 * a lost packet can hold it up. Its time on the wire starts when the kernel's
 * queue is empty, which on TCP means that the far end has acknowledged it.
 */
static void drain(struct link *link)
{
	struct framed *framed = link->priv;
	int queued = 0;

	ioctl(link->fd, TIOCOUTQ, &queued);
	avdisp_port_sent(&framed->port, link->now);

	if (!queued) {
		framed->drain_deadline = 0;
		if (framed->session)
			avdisp_port_mark_active(&framed->port, framed->channel.active_at +
						framed->session->denial_time(link));
	} else if (link->now >= framed->drain_deadline) {
		link_blame(link, "the frame does not get out");
		link_lose(link);
	}
}

/* Hanging up after a brief operation's timeout would keep a slow display from being heard. */
static bool may_yet_answer(const struct link *link)
{
	const struct framed *framed = link->priv;
	const struct avdisp_channel *channel = &framed->channel;
	u64 since = max(channel->answered_at, framed->opened_at);

	if (channel->unanswered_count)
		since = max(since, channel->unanswered[0].sent_at);
	return link->op.brief && !link_is_serial(link) &&
	       link->now < since + avdisp_pace_limit(&channel->pace, &link->op);
}

static void conclude(struct link *link)
{
	struct framed *framed = link->priv;
	struct avdisp_reply reply = framed->channel.reply;

	link->settled_at = 0;
	if (reply.status == AVDISP_SILENT) {
		link_blame(link, "the display does not answer");
		if (may_yet_answer(link))
			link_finish(link, reply);
		else
			link_silent(link);
		return;
	}

	if (framed->session && !framed->session->accept(link, &reply))
		return;
	if (reply.status == AVDISP_GARBLED)
		link_blame(link, "the display's answer makes no sense");
	link_progress(link);
	link_finish(link, reply);
}

static void framed_run(struct link *link)
{
	struct framed *framed = link->priv;

	if (link->state == LINK_GREETING && link->now >= framed->greeting_deadline)
		framed_ready(link);
	if (framed->drain_deadline) {
		drain(link);
		return;
	}

	switch (avdisp_port_poll(&framed->port, link->now)) {
	case AVDISP_PORT_SEND:
		send_frame(link);
		if (framed->drain_deadline)
			drain(link);
		break;
	case AVDISP_PORT_DONE:
		conclude(link);
		break;
	case AVDISP_PORT_WAIT:
		break;
	}
}

static u64 framed_deadline(const struct link *link)
{
	const struct framed *framed = link->priv;

	if (link->state == LINK_GREETING)
		return framed->greeting_deadline;
	if (framed->drain_deadline)
		return link->now + DRAIN_INTERVAL;
	return avdisp_port_deadline(&framed->port);
}

static bool framed_has_reply(const struct link *link)
{
	const struct framed *framed = link->priv;
	enum avdisp_status status;

	if (framed->channel.state != AVDISP_CHANNEL_SENT)
		return false;
	status = avdisp_channel_status(&framed->channel);
	if (link_is_write_only(link))
		return framed->session && framed->session->is_denial(link, status);
	return status != AVDISP_SILENT && status != AVDISP_GARBLED;
}

static void framed_interrupt(struct link *link)
{
	struct framed *framed = link->priv;

	avdisp_port_abort(&framed->port, &framed->channel, link->now);
	framed->drain_deadline = 0;
}

const struct link_protocol framed_protocol = {
	.create = framed_create,
	.begin = framed_begin,
	.opened = framed_opened,
	.receive = framed_receive,
	.run = framed_run,
	.deadline = framed_deadline,
	.has_reply = framed_has_reply,
	.interrupt = framed_interrupt,
};
