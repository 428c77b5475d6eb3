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

/**
 * struct member - a link's place on the port
 * @channel: must be first
 * @link: its owner
 */
struct member {
	struct avdisp_channel channel;
	struct link *link;
};

static struct link *link_of(const struct avdisp_channel *channel)
{
	return ((const struct member *)channel)->link;
}

static bool speaks_telnet(const struct framed *framed)
{
	return framed->telnet.mode == TELNET_ON;
}

bool link_speaks_telnet(const struct link *link)
{
	return link->line->protocol == &framed_protocol && speaks_telnet(link->line->priv);
}

int link_chain_id(const struct link *link)
{
	return link->line->protocol == &framed_protocol ? avdisp_channel_id(framed_channel(link)) :
							  AVDISP_NO_ID;
}

static struct framed *new_framed(const struct link_settings *settings)
{
	const struct framed_session *session = framed_session_for(settings);
	struct framed *framed = calloc(1, session ? session->size : sizeof(*framed));

	if (!framed)
		return NULL;
	avdisp_port_init(&framed->port, settings->baud, settings->parity);
	framed->session = session;
	return framed;
}

static void attach_channel(struct link *link, u64 active_at)
{
	const struct link_settings *settings = &link->settings;
	const struct avdisp_family *family = settings->model->family;
	struct avdisp_unit unit = avdisp_unit_at(family, settings->has_id ? settings->id : AVDISP_NO_ID);
	struct framed *framed = link->line->priv;

	unit.on_network = settings->address.transport != ADDRESS_SERIAL;
	if (settings->frame_format)
		unit.frame_format = max(avdisp_frame_format_find(family, settings->frame_format), 0);
	avdisp_port_attach(&framed->port, framed_channel(link), &unit, active_at);
	framed_channel(link)->pace.reply_ms = settings->reply_ms;
}

static bool framed_attach(struct link *link)
{
	struct line *line = link->line;
	struct member *member;

	line->priv = line->priv ?: new_framed(&link->settings);
	member = line->priv ? malloc(sizeof(*member)) : NULL;
	if (!member)
		return false;
	member->link = link;
	link->priv = member;
	attach_channel(link, 0);
	return true;
}

/* A link that has only replaced another was never on a chain, and may still seek its ID. */
static void restart_if_unused(struct link *link)
{
	struct avdisp_channel *channel = framed_channel(link);
	struct framed *framed = link->line->priv;

	if (channel->frame_length)
		return;
	avdisp_port_detach(&framed->port, channel, link->line->now);
	attach_channel(link, channel->active_at);
}

static void framed_detach(struct link *link)
{
	struct line *line = link->line;
	struct framed *framed = line->priv;

	/* The display answers even though its link has gone. */
	if (framed_channel(link)->state == AVDISP_CHANNEL_SENT)
		avdisp_port_mark_active(&framed->port, line->settled_at);
	avdisp_port_detach(&framed->port, framed_channel(link), line->now);
	free(link->priv);
	if (framed->port.owner && !line_is_shared(line))
		restart_if_unused(line_first(line));
}

/* The port is told of the operation once there is a descriptor, unless there is a queue to join. */
static void framed_begin(struct link *link)
{
	struct line *line = link->line;
	struct framed *framed = line->priv;

	if (line->state == LINE_READY || line_is_shared(line))
		avdisp_port_begin(&framed->port, framed_channel(link), &link->op, line->now);
}

void framed_ready(struct line *line)
{
	struct link *link;

	line_ready(line);
	line_for_each_link(link, line)
		if (link->stage == LINK_WORKING && framed_channel(link)->state == AVDISP_CHANNEL_IDLE)
			framed_begin(link);
}

/* A server that spoke Telnet last time will again, and then needs each FF doubled. */
static u64 greeting_time(const struct line *line)
{
	const struct framed *framed = line->priv;
	const struct framed_session *session = framed->session;
	u64 time = session && session->greeting_time ? session->greeting_time(line_first(line)) : 0;

	if (framed->was_telnet && !speaks_telnet(framed))
		return max(time, FRAMED_GREETING_TIMEOUT);
	return time;
}

static void framed_opened(struct line *line)
{
	bool may_be_telnet = line_settings(line)->address.transport == ADDRESS_TCP;
	struct framed *framed = line->priv;

	/* Another program may have had a reply a moment ago. */
	avdisp_port_mark_active(&framed->port, line->now);
	framed->was_telnet = speaks_telnet(framed);
	framed->telnet = (struct telnet){ .mode = may_be_telnet ? TELNET_UNDECIDED : TELNET_OFF };
	if (framed->session)
		framed->session->opened(line_first(line));
	framed->opened_at = line->now;
	framed->greeting_deadline = line->now + greeting_time(line) +
				    min(line->tcp.round_trip, ROUND_TRIP_MAX);
	if (line_is_serial(line))
		framed_ready(line);
}

/* Answers the server's negotiation. Returns false if that has lost the connection. */
static bool receive_telnet(struct line *line, const u8 *bytes, size_t length,
			   struct telnet_decoded *decoded)
{
	struct framed *framed = line->priv;
	bool spoke_telnet = speaks_telnet(framed);
	struct link *link = line_first(line);

	telnet_decode(&framed->telnet, bytes, length, decoded);
	if (!spoke_telnet && speaks_telnet(framed)) {
		link_trace(link, "the server speaks Telnet");
		framed->greeting_deadline = min(framed->greeting_deadline,
						line->now + greeting_time(line));
	}
	if (!decoded->answers_length)
		return true;
	link_trace_bytes(link, "> (Telnet)", decoded->answers, decoded->answers_length);
	return link_send(link, decoded->answers, decoded->answers_length, false);
}

void framed_receive_plain(struct line *line, const u8 *bytes, size_t length)
{
	struct framed *framed = line->priv;
	struct link *link = link_of(framed->port.sender);

	link_trace_bytes(link, "<", bytes, length);
	link_traffic(link, false, bytes, length);
	if (avdisp_port_receive(&framed->port, bytes, length, line->now))
		line_for_each_link(link, line)
			link_cue(link);
}

static void framed_receive(struct line *line, const u8 *bytes, size_t length)
{
	struct framed *framed = line->priv;
	struct telnet_decoded decoded;

	if (!receive_telnet(line, bytes, length, &decoded) || !decoded.data_length)
		return;
	if (framed->session)
		framed->session->receive(line_first(line), decoded.data, decoded.data_length);
	else
		framed_receive_plain(line, decoded.data, decoded.data_length);
}

static void send_frame(struct link *link)
{
	u8 packet[FRAMED_PACKET_MAX], encoded[2 * sizeof(packet)];
	const struct avdisp_channel *channel = framed_channel(link);
	size_t secret = 0, length = channel->frame_length;
	struct line *line = link->line;
	struct framed *framed = line->priv;

	if (framed->session && framed->session->wrap)
		length = framed->session->wrap(link, packet, &secret);
	else
		memcpy(packet, channel->frame, length);
	if (!link_send(link, encoded, telnet_encode(&framed->telnet, packet, length, encoded), true))
		return;

	avdisp_port_sent(&framed->port, line->now);
	if (line_is_write_only(line))
		framed->drain_deadline = line->now + DRAIN_TIMEOUT;
	else
		line->settled_at = line->now + AVDISP_SETTLING_TIME;
	link_trace_bytes(link, secret ? "> (digest)" : ">", packet + secret, length - secret);
	link_traffic(link, true, packet + secret, length - secret);
}

/*
 * No reply tells when a frame has reached a write-only display, and an adapter or
 * a lost packet can hold it up. Its time on the wire starts when the kernel's
 * queue is empty, which on TCP means that the far end has acknowledged it.
 */
static void drain(struct line *line)
{
	struct framed *framed = line->priv;
	struct link *link = line_first(line);
	int queued = 0;

	ioctl(line->fd, TIOCOUTQ, &queued);
	avdisp_port_sent(&framed->port, line->now);

	if (!queued) {
		framed->drain_deadline = 0;
		if (framed->session)
			avdisp_port_mark_active(&framed->port, framed_channel(link)->active_at +
						framed->session->denial_time(link));
	} else if (line->now >= framed->drain_deadline) {
		line_blame(line, "the frame does not get out");
		line_lose(line);
	}
}

/* Hanging up after a brief operation's timeout would keep a slow display from being heard. */
static bool may_yet_answer(const struct link *link)
{
	const struct avdisp_channel *channel = framed_channel(link);
	const struct line *line = link->line;
	const struct framed *framed = line->priv;
	u64 since = max(channel->answered_at, framed->opened_at);

	if (channel->unanswered_count)
		since = max(since, channel->unanswered[0].sent_at);
	return link->op.brief && !line_is_serial(line) && !line_is_shared(line) &&
	       line->now < since + avdisp_pace_limit(&channel->pace, &link->op);
}

static void conclude(struct link *link)
{
	struct avdisp_reply reply = framed_channel(link)->reply;
	struct line *line = link->line;
	struct framed *framed = line->priv;

	if (reply.status == AVDISP_DEFERRED) {
		link_finish(link, reply);
		return;
	}

	if (framed->port.sender == framed_channel(link))
		line->settled_at = 0;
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
	else if (!line_is_write_only(line))
		telnet_rule_out(&framed->telnet);
	line_progress(line);
	link_finish(link, reply);
}

/* Without a descriptor, the port has work only while an operation is about to end. */
static bool port_has_work(const struct line *line)
{
	const struct link *link;

	if (line->state == LINE_READY)
		return true;
	line_for_each_link(link, line)
		if (framed_channel(link)->state == AVDISP_CHANNEL_SENT ||
		    framed_channel(link)->state == AVDISP_CHANNEL_SPARED)
			return true;
	return false;
}

static void framed_run(struct line *line)
{
	struct framed *framed = line->priv;

	if (line->state == LINE_GREETING && line->now >= framed->greeting_deadline)
		framed_ready(line);

	while (!framed->drain_deadline && port_has_work(line)) {
		enum avdisp_port_action action = avdisp_port_poll(&framed->port, line->now);

		if (action == AVDISP_PORT_DONE)
			conclude(link_of(framed->port.owner));
		else if (action == AVDISP_PORT_SEND && line->state == LINE_READY)
			send_frame(link_of(framed->port.owner));
		else
			break;
	}
	if (framed->drain_deadline)
		drain(line);
}

static u64 framed_deadline(const struct line *line)
{
	const struct framed *framed = line->priv;

	if (line->state == LINE_GREETING)
		return framed->greeting_deadline;
	if (framed->drain_deadline)
		return line->now + DRAIN_INTERVAL;
	return port_has_work(line) ? avdisp_port_deadline(&framed->port) : AVDISP_NEVER;
}

static bool framed_has_reply(const struct link *link)
{
	const struct avdisp_channel *channel = framed_channel(link);
	const struct framed *framed = link->line->priv;
	enum avdisp_status status;

	if (channel->state != AVDISP_CHANNEL_SENT)
		return false;
	status = avdisp_channel_status(channel);
	if (line_is_write_only(link->line))
		return framed->session && framed->session->is_denial(link, status);
	/* The reply to the first of several frames gives the operation no status yet. */
	if (status == AVDISP_SILENT && avdisp_model_has(link->settings.model, AVDISP_DISTINCT_REPLIES))
		return !avdisp_channel_is_silent(channel);
	return !avdisp_is_unclear(status);
}

static void framed_withdraw(struct link *link)
{
	struct framed *framed = link->line->priv;

	avdisp_port_abort(&framed->port, framed_channel(link), link->line->now);
	framed->drain_deadline = 0;
}

/* Some displays hang up after each reply, so a frame keeps its step and its place in the queue. */
static void framed_interrupt(struct link *link)
{
	const struct avdisp_channel *channel = framed_channel(link);

	if (channel->state == AVDISP_CHANNEL_SENT || !(channel->op.step || line_is_shared(link->line)))
		framed_withdraw(link);
}

const struct line_protocol framed_protocol = {
	.attach = framed_attach,
	.detach = framed_detach,
	.begin = framed_begin,
	.has_reply = framed_has_reply,
	.interrupt = framed_interrupt,
	.withdraw = framed_withdraw,
	.opened = framed_opened,
	.receive = framed_receive,
	.run = framed_run,
	.deadline = framed_deadline,
};
