// SPDX-License-Identifier: GPL-2.0-only
/*
 * Maxell and Planar frames, on a tty or on TCP. port/line.c paces them and
 * judges the replies; this adds the greeting, the digest, port 9715's wrapping
 * and a serial server's Telnet.
 *
 * A projector without authentication does not greet, so a new connection can
 * only wait a moment to see. If a greeting turns up after the first frame has
 * gone, the projector has rejected that frame for its missing digest: it is
 * sent again on a connection that waits longer.
 */
#include <string.h>
#include <sys/ioctl.h>

#include "internal.h"

/* The gap has to pass anyway, so this wait is free. */
#define GREETING_UNLIKELY	AVDISP_GAP
/* Port 9715 leaves the factory with authentication on. */
#define GREETING_LIKELY		(100 * AVDISP_MSEC)
/* A write-only display would never tell that its frame was rejected. */
#define GREETING_UNCHECKED	(200 * AVDISP_MSEC)
#define GREETING_EXPECTED	(3 * AVDISP_SEC)

/* Assumed. A bridge speaks only if the password is wrong. */
#define DENIAL_WAIT		AVDISP_SEC
#define DRAIN_TIMEOUT		(5 * AVDISP_SEC)
#define DRAIN_INTERVAL		(2 * AVDISP_MSEC)
/* Port 9715 has no serial line behind it. */
#define WRAPPED_BAUD		10000000

static bool is_wrapped(const struct link *link)
{
	return link->settings.address.transport == ADDRESS_TCP9715;
}

static bool is_authenticated(const struct link *link)
{
	return maxell_login_is_challenged(&link->framed.login);
}

bool link_speaks_telnet(const struct link *link)
{
	return link->protocol == &framed_protocol && link->framed.telnet.mode == TELNET_ON;
}

static void framed_init(struct link *link)
{
	const struct link_settings *settings = &link->settings;
	enum avdisp_frame_format format = AVDISP_FRAME_MAXELL;

	if (link_is_write_only(link))
		format = settings->planar_format ?: AVDISP_FRAME_PLANAR_PADDED;
	avdisp_line_init(&link->framed.line, format,
			 is_wrapped(link) ? WRAPPED_BAUD : settings->baud, settings->parity, 0);
	link->framed.line.network = !link_is_serial(link);
	link->framed.line.pace.reply_ms = settings->reply_ms;
	maxell_login_init(&link->framed.login, is_wrapped(link), link_is_write_only(link));
}

/* The line is told of the operation once there is something to send it on. */
static void framed_begin(struct link *link)
{
	if (link->state == LINK_READY)
		avdisp_line_begin(&link->framed.line, &link->op, link->now);
}

static void become_ready(struct link *link)
{
	link_ready(link);
	if (link->stage == LINK_WORKING)
		framed_begin(link);
}

/* Starts the gap anew, for bytes that the line is not shown. */
static void mark_active(struct link *link)
{
	link->framed.line.active_at = max(link->framed.line.active_at, link->now);
}

static u64 greeting_wait(const struct link *link)
{
	const struct framed *framed = &link->framed;

	if (framed->challenge_odds == CHALLENGE_EXPECTED)
		return max(GREETING_EXPECTED, 2 * framed->challenge_time);
	if (framed->was_telnet && !link_speaks_telnet(link))
		return GREETING_EXPECTED;
	if (link_is_write_only(link))
		return GREETING_UNCHECKED;
	if (is_wrapped(link) && framed->challenge_odds == CHALLENGE_UNKNOWN)
		return GREETING_LIKELY;
	return GREETING_UNLIKELY;
}

static void framed_opened(struct link *link)
{
	struct framed *framed = &link->framed;

	/* Another program may have had a reply a moment ago. */
	mark_active(link);
	framed->has_spoken = false;
	framed->unwrapper = (struct unwrapper){ };
	framed->was_telnet = link_speaks_telnet(link);
	framed->telnet = (struct telnet){
		.mode = link->settings.address.transport == ADDRESS_TCP ? TELNET_UNDECIDED : TELNET_OFF,
	};
	maxell_login_opened(&framed->login, !link_is_serial(link));
	framed->opened_at = link->now;
	framed->greeting_deadline = link->now + greeting_wait(link) +
				    min(link->tcp.round_trip, GREETING_UNCHECKED);
	if (link_is_serial(link))
		become_ready(link);
}

/* The projector has not carried the frame out, so any operation can be sent again. */
static void start_again(struct link *link)
{
	link->framed.challenge_odds = CHALLENGE_EXPECTED;
	link->sent = false;
	link_hang_up(link);
}

/* Returns how many bytes it has used up. */
static size_t receive_greeting(struct link *link, const u8 *bytes, size_t length)
{
	struct framed *framed = &link->framed;
	bool was_authenticated = is_authenticated(link);
	size_t taken = greeting_feed(&framed->login.greeting, bytes, length);

	/* The gap shows whether these are only the first characters of a banner. */
	if (taken)
		mark_active(link);
	if (was_authenticated || !is_authenticated(link))
		return taken;

	link_trace(link, "< challenge%s", framed->has_spoken ? ", late: starting again" : "");
	if (framed->has_spoken) {
		framed->challenge_time = min(link->now - framed->opened_at,
					     avdisp_pace_limit(&framed->line.pace, &link->op) / 2);
		start_again(link);
		return length;
	}
	if (link->state == LINK_GREETING)
		become_ready(link);
	return taken;
}

/* Only the first reply with the command's ID reaches the line. */
static void receive_wrapped(struct link *link, const u8 *bytes, size_t length)
{
	struct framed *framed = &link->framed;
	struct avdisp_line *line = &framed->line;

	mark_active(link);
	for (size_t i = 0; i < length; i++) {
		size_t reply_length = unwrap_feed(&framed->unwrapper, bytes[i], framed->id);

		if (reply_length)
			avdisp_line_receive_own(line, framed->unwrapper.bytes, reply_length, link->now);
		else if (!framed->unwrapper.length && !framed->unwrapper.saw_junk)
			avdisp_line_receive_late(line, link->now);
	}
}

static void receive_data(struct link *link, const u8 *bytes, size_t length)
{
	size_t taken = receive_greeting(link, bytes, length);

	bytes += taken;
	length -= taken;
	if (!length)
		return;

	/* A port that echoes would give the digest away. */
	if (is_authenticated(link) && length >= DIGEST_MD5_LENGTH) {
		link_trace(link, "< %zu bytes", length);
	} else {
		link_trace_bytes(link, "<", bytes, length);
		link_traffic(link, false, bytes, length);
	}

	if (is_wrapped(link))
		receive_wrapped(link, bytes, length);
	else if (avdisp_line_receive(&link->framed.line, bytes, length, link->now))
		link_cue(link);
}

static void begin_telnet(struct link *link)
{
	struct framed *framed = &link->framed;

	link_trace(link, "the server speaks Telnet");
	framed->greeting_deadline = min(framed->greeting_deadline, link->now + greeting_wait(link));
}

static void framed_receive(struct link *link, const u8 *bytes, size_t length)
{
	u8 data[LINK_READ_SIZE + 1], answers[LINK_READ_SIZE + TELNET_COMMAND_SIZE];
	size_t data_length = 0, answers_length = 0;
	bool spoke_telnet = link_speaks_telnet(link);

	for (size_t i = 0; i < length; i++) {
		struct telnet_yield yield = telnet_decode(&link->framed.telnet, bytes[i]);

		memcpy(data + data_length, yield.data, yield.data_length);
		data_length += yield.data_length;
		memcpy(answers + answers_length, yield.answer, yield.answer_length);
		answers_length += yield.answer_length;
	}

	if (!spoke_telnet && link_speaks_telnet(link))
		begin_telnet(link);
	if (answers_length) {
		link_trace_bytes(link, "> (Telnet)", answers, answers_length);
		if (!link_send(link, answers, answers_length, false))
			return;
	}
	if (data_length)
		receive_data(link, data, data_length);
}

/* A challenge that has yet to come will make the link start again. */
static void end_greeting(struct link *link)
{
	struct framed *framed = &link->framed;

	framed->login.greeting.is_over |= is_authenticated(link);
	framed->challenge_odds = is_authenticated(link) ? CHALLENGE_EXPECTED : CHALLENGE_UNLIKELY;
	link->authentication = is_authenticated(link) ? "md5" : NULL;
}

static void send_frame(struct link *link)
{
	u8 packet[DIGEST_MD5_LENGTH + AVDISP_FRAME_MAX], encoded[2 * sizeof(packet)];
	struct framed *framed = &link->framed;
	struct avdisp_line *line = &framed->line;
	size_t start = 0, length = line->frame_length;

	if (!framed->has_spoken)
		end_greeting(link);
	if (maxell_login_needs_digest(&framed->login)) {
		digest_md5(framed->login.greeting.challenge, link->settings.password, (char *)packet);
		start = DIGEST_MD5_LENGTH;
	}
	if (is_wrapped(link)) {
		framed->id = wrap_next_id(framed->id);
		framed->unwrapper = (struct unwrapper){ };
		wrap_frame(line->frame, framed->id, packet + start);
		length = WRAPPED_FRAME_SIZE;
	} else {
		memcpy(packet + start, line->frame, length);
	}

	framed->has_spoken = true;
	if (!link_send(link, encoded, telnet_encode(&framed->telnet, packet, start + length, encoded),
		       true))
		return;
	avdisp_line_sent(line, link->now);
	if (link_is_write_only(link))
		framed->drain_deadline = link->now + DRAIN_TIMEOUT;
	else
		link->settled_at = link->now + AVDISP_SETTLING_TIME;
	link_trace_bytes(link, start ? "> (digest)" : ">", packet + start, length);
	link_traffic(link, true, packet + start, length);
}

/*
 * No reply tells when a Planar frame arrived, and an adapter or a lost packet
 * can hold it up. Its time on the wire starts when the kernel's queue is empty,
 * which on TCP means that the far end has acknowledged it.
 */
static void drain(struct link *link)
{
	struct framed *framed = &link->framed;
	int queued = 0;

	ioctl(link->fd, TIOCOUTQ, &queued);
	avdisp_line_sent(&framed->line, link->now);

	if (!queued) {
		framed->drain_deadline = 0;
		if (maxell_login_is_on_trial(&framed->login))
			framed->line.active_at += DENIAL_WAIT;
	} else if (link->now >= framed->drain_deadline) {
		link_blame(link, "the frame does not get out");
		link_lose(link);
	}
}

static bool is_denial(const struct link *link, enum avdisp_status status)
{
	return status == AVDISP_AUTH_FAILED && maxell_login_can_reject(&link->framed.login);
}

static void hear_denial(struct link *link)
{
	if (maxell_login_rejected(&link->framed.login)) {
		link_trace(link, "rejected: logging in again");
		start_again(link);
		return;
	}
	link_blame_password(link);
	link_denied(link);
}

/* Hanging up after a brief wait would keep a slow display from ever being heard. */
static bool may_yet_answer(const struct link *link)
{
	const struct avdisp_line *line = &link->framed.line;
	u64 since = max(line->answered_at, link->framed.opened_at);

	if (line->unanswered_count)
		since = max(since, line->unanswered[0].since);
	return link->op.brief && !link_is_serial(link) &&
	       link->now < since + avdisp_pace_limit(&line->pace, &link->op);
}

static void conclude(struct link *link)
{
	struct avdisp_reply reply = link->framed.line.reply;

	link->settled_at = 0;
	if (is_denial(link, reply.status)) {
		hear_denial(link);
		return;
	}
	if (reply.status == AVDISP_SILENT) {
		link_blame(link, "the display does not answer");
		if (may_yet_answer(link))
			link_finish(link, reply);
		else
			link_silent(link);
		return;
	}

	if (reply.status == AVDISP_AUTH_FAILED)
		reply.status = link_is_write_only(link) ? AVDISP_DONE : AVDISP_GARBLED;
	if (reply.status == AVDISP_GARBLED)
		link_blame(link, "the display's answer makes no sense");
	else
		reply.certain = is_wrapped(link) && !link->framed.unwrapper.saw_junk;
	maxell_login_answered(&link->framed.login, reply.status);
	link_progress(link);
	link_finish(link, reply);
}

static void framed_run(struct link *link)
{
	struct framed *framed = &link->framed;

	if (link->state == LINK_GREETING && link->now >= framed->greeting_deadline)
		become_ready(link);
	if (framed->drain_deadline) {
		drain(link);
		return;
	}

	switch (avdisp_line_poll(&framed->line, link->now)) {
	case AVDISP_LINE_SEND:
		send_frame(link);
		if (framed->drain_deadline)
			drain(link);
		break;
	case AVDISP_LINE_DONE:
		conclude(link);
		break;
	case AVDISP_LINE_WAIT:
		break;
	}
}

static u64 framed_deadline(const struct link *link)
{
	if (link->state == LINK_GREETING)
		return link->framed.greeting_deadline;
	if (link->framed.drain_deadline)
		return link->now + DRAIN_INTERVAL;
	return avdisp_line_deadline(&link->framed.line);
}

static bool framed_has_reply(const struct link *link)
{
	const struct avdisp_line *line = &link->framed.line;
	enum avdisp_status status;

	if (line->state != AVDISP_LINE_EXPECT_REPLY)
		return false;
	status = avdisp_line_status(line);
	if (link_is_write_only(link))
		return is_denial(link, status);
	return status != AVDISP_SILENT && status != AVDISP_GARBLED;
}

static void framed_interrupt(struct link *link)
{
	avdisp_line_abort(&link->framed.line);
	link->framed.drain_deadline = 0;
}

const struct link_protocol framed_protocol = {
	.init = framed_init,
	.begin = framed_begin,
	.opened = framed_opened,
	.receive = framed_receive,
	.run = framed_run,
	.deadline = framed_deadline,
	.has_reply = framed_has_reply,
	.interrupt = framed_interrupt,
};
