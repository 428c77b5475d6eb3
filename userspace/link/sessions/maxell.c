// SPDX-License-Identifier: GPL-2.0-only
/*
 * A session on a Maxell's network ports: the greeting, the digest, and port
 * 9715's wrapping. maxell-net.h draws the bytes.
 *
 * A projector without authentication does not greet, so a new connection can
 * only wait a moment to see. If a greeting turns up after the first frame has
 * gone, the projector has rejected that frame for its missing digest: it is
 * sent again on a connection that waits longer.
 *
 * A serial server would pass a digest on to the display, as 32 undefined bytes.
 * So a greeting that may be its banner gets a bare frame first, and counts as a
 * challenge only once that frame has been rejected.
 */
#include <string.h>

#include "digest.h"
#include "maxell-net.h"
#include "sessions.h"

/* The gap has to pass anyway, so this wait for a greeting is free. */
#define GREETING_UNLIKELY	AVDISP_MAXELL_GAP
/* Port 9715 leaves the factory with authentication on. */
#define GREETING_LIKELY		(100 * AVDISP_MSEC)
/* A write-only display would never tell that its frame was rejected. */
#define GREETING_UNCHECKED	(200 * AVDISP_MSEC)
/* Assumed. A network bridge answers a frame only if the password is wrong. */
#define DENIAL_TIME		AVDISP_SEC

/* Whether a challenge will come, going by the last connection. */
enum challenge_odds {
	CHALLENGE_UNKNOWN,
	CHALLENGE_UNLIKELY,
	CHALLENGE_EXPECTED,
};

/**
 * struct maxell - what is known of the port, and of its connection
 * @framed: must be first
 * @is_wrapped: it is port 9715, which is no serial server and has no banner
 * @challenge_odds: whether the next connection will open with a challenge
 * @challenge_time: how long the last challenge took that came after the first frame
 * @trusts_greeting: a frame without a digest was rejected after an ambiguous greeting
 * @repeats_digest: every command gets the digest, and not only a connection's first
 * @repeat_is_settled: a connection's second command has been accepted that way
 * @has_worked: the last digest was accepted
 * @greeting: of this connection
 * @has_sent: a frame has gone out on this connection
 * @answers: how many commands this connection has accepted
 * @unwrapper: for port 9715
 * @id: of the last wrapped frame
 */
struct maxell {
	struct framed framed;
	bool is_wrapped;
	enum challenge_odds challenge_odds;
	u64 challenge_time;
	bool trusts_greeting;
	bool repeats_digest;
	bool repeat_is_settled;
	bool has_worked;

	struct greeting greeting;
	bool has_sent;
	unsigned int answers;
	struct unwrapper unwrapper;
	u8 id;
};

static bool is_challenged(const struct maxell *maxell)
{
	if (maxell->greeting.kind == GREETING_AMBIGUOUS)
		return maxell->is_wrapped || maxell->trusts_greeting;
	return maxell->greeting.kind == GREETING_CHALLENGE;
}

/* Only a connection's second command shows whether the digest must be repeated. */
static bool tests_repeat(const struct maxell *maxell)
{
	return is_challenged(maxell) && maxell->answers == 1 && !maxell->repeat_is_settled;
}

/* Whether the port's answer to this command will show if the login is right. */
static bool tests_login(const struct maxell *maxell)
{
	return (maxell->greeting.kind != GREETING_NONE && !maxell->answers) || tests_repeat(maxell);
}

static void maxell_opened(struct link *link)
{
	struct maxell *maxell = link->line->priv;

	maxell->is_wrapped = link->settings.address.transport == ADDRESS_TCP9715;
	/* Port 9715 has no serial line behind it. */
	if (maxell->is_wrapped)
		maxell->framed.port.byte_time = 0;
	/* Some projectors want the digest every time, but a bridge might pass a second one on. */
	if (maxell->challenge_odds == CHALLENGE_UNKNOWN)
		maxell->repeats_digest = !line_is_write_only(link->line);
	maxell->greeting = (struct greeting){ };
	maxell->has_sent = false;
	maxell->answers = 0;
	maxell->unwrapper = (struct unwrapper){ };
}

static u64 maxell_greeting_time(const struct link *link)
{
	const struct maxell *maxell = link->line->priv;

	if (maxell->challenge_odds == CHALLENGE_EXPECTED)
		return max(FRAMED_GREETING_TIMEOUT, 2 * maxell->challenge_time);
	if (line_is_write_only(link->line))
		return GREETING_UNCHECKED;
	if (maxell->is_wrapped && maxell->challenge_odds == CHALLENGE_UNKNOWN)
		return GREETING_LIKELY;
	return GREETING_UNLIKELY;
}

/* The projector has not carried the frame out, so any operation can be sent again. */
static void start_again(struct link *link)
{
	struct maxell *maxell = link->line->priv;

	maxell->challenge_odds = CHALLENGE_EXPECTED;
	link->sent = false;
	line_hang_up(link->line);
}

/* Returns how many of @bytes belong to the greeting. */
static size_t receive_greeting(struct link *link, const u8 *bytes, size_t length)
{
	struct maxell *maxell = link->line->priv;
	struct framed *framed = &maxell->framed;
	bool was_challenged = is_challenged(maxell);
	size_t taken = greeting_feed(&maxell->greeting, bytes, length);

	/* Waiting for the gap shows whether these are only the first characters of a banner. */
	if (taken)
		avdisp_port_mark_active(&framed->port, link->line->now);
	if (was_challenged || !is_challenged(maxell))
		return taken;

	link_trace(link, "< challenge%s", maxell->has_sent ? ", late: starting again" : "");
	if (maxell->has_sent) {
		maxell->challenge_time = min(link->line->now - framed->opened_at,
					     avdisp_pace_limit(&framed_channel(link)->pace, &link->op) / 2);
		start_again(link);
		return length;
	}
	if (link->line->state == LINE_GREETING)
		framed_ready(link->line);
	return taken;
}

/* Only the first reply with the command's ID reaches the channel. */
static void receive_wrapped(struct link *link, const u8 *bytes, size_t length)
{
	struct maxell *maxell = link->line->priv;
	struct unwrapper *unwrapper = &maxell->unwrapper;
	struct avdisp_channel *channel = framed_channel(link);

	avdisp_port_mark_active(&maxell->framed.port, link->line->now);
	for (size_t i = 0; i < length; i++) {
		size_t reply_length = unwrap_feed(unwrapper, bytes[i], maxell->id);

		if (reply_length)
			avdisp_channel_receive_own(channel, unwrapper->bytes, reply_length, link->line->now);
		else if (!unwrapper->length && !unwrapper->saw_junk)
			avdisp_channel_receive_late(channel, link->line->now);
	}
}

static void maxell_receive(struct link *link, const u8 *bytes, size_t length)
{
	size_t taken = receive_greeting(link, bytes, length);
	struct maxell *maxell = link->line->priv;

	bytes += taken;
	length -= taken;
	if (!length)
		return;

	/* A port that echoes would give the digest away. */
	if (is_challenged(maxell) && length >= DIGEST_MD5_LENGTH) {
		link_trace(link, "< %zu bytes", length);
	} else {
		link_trace_bytes(link, "<", bytes, length);
		link_traffic(link, false, bytes, length);
	}

	if (maxell->is_wrapped)
		receive_wrapped(link, bytes, length);
	else if (avdisp_port_receive(&maxell->framed.port, bytes, length, link->line->now))
		link_cue(link);
}

static size_t maxell_wrap(struct link *link, u8 packet[FRAMED_PACKET_MAX], size_t *secret)
{
	struct maxell *maxell = link->line->priv;
	const struct avdisp_channel *channel = framed_channel(link);

	/* If a challenge has yet to come, receive_greeting() will start again. */
	if (!maxell->has_sent) {
		maxell->has_sent = true;
		maxell->greeting.is_over |= is_challenged(maxell);
		maxell->challenge_odds = is_challenged(maxell) ? CHALLENGE_EXPECTED : CHALLENGE_UNLIKELY;
		link->authentication = is_challenged(maxell) ? "md5" : NULL;
	}
	if (is_challenged(maxell) && (!maxell->answers || maxell->repeats_digest)) {
		digest_md5(maxell->greeting.challenge, link->settings.password, (char *)packet);
		*secret = DIGEST_MD5_LENGTH;
	}
	if (!maxell->is_wrapped) {
		memcpy(packet + *secret, channel->frame, channel->frame_length);
		return *secret + channel->frame_length;
	}

	maxell->id = wrap_next_id(maxell->id);
	maxell->unwrapper = (struct unwrapper){ };
	wrap_frame(channel->frame, maxell->id, packet + *secret);
	return *secret + WRAPPED_FRAME_SIZE;
}

/* On a port without a login, 1F 04 00 is noise from behind a serial server. */
static bool maxell_is_denial(const struct link *link, enum avdisp_status status)
{
	const struct maxell *maxell = link->line->priv;

	return status == AVDISP_AUTH_FAILED &&
	       (maxell->is_wrapped || is_challenged(maxell) || tests_login(maxell));
}

static u64 maxell_denial_time(const struct link *link)
{
	const struct maxell *maxell = link->line->priv;

	return tests_login(maxell) ? DENIAL_TIME : 0;
}

/*
 * A rejection has more causes than a wrong password: a later command without the
 * digest or with it, and a session that has expired. Returns true if one of those
 * is left for a new connection to try.
 */
static bool may_log_in_again(struct maxell *maxell, bool is_write_only)
{
	bool had_worked = maxell->has_worked;

	if (maxell->greeting.kind == GREETING_AMBIGUOUS && !is_challenged(maxell)) {
		maxell->trusts_greeting = true;
		return true;
	}
	if (!maxell->answers) {
		maxell->has_worked = false;
		return had_worked;
	}
	if (maxell->answers > 1)
		return true;

	maxell->repeat_is_settled = false;
	maxell->repeats_digest = !maxell->repeats_digest;
	/* A bridge's silence proves no password, so when both ways have failed, it is wrong. */
	maxell->has_worked = !is_write_only;
	return !is_write_only || maxell->repeats_digest;
}

static bool maxell_accept(struct link *link, struct avdisp_reply *reply)
{
	struct maxell *maxell = link->line->priv;

	if (maxell_is_denial(link, reply->status)) {
		if (may_log_in_again(maxell, line_is_write_only(link->line))) {
			link_trace(link, "rejected: logging in again");
			start_again(link);
		} else {
			link_blame_password(link);
			line_deny(link->line, AVDISP_AUTH_FAILED);
		}
		return false;
	}

	if (reply->status == AVDISP_AUTH_FAILED)
		reply->status = line_is_write_only(link->line) ? AVDISP_DONE : AVDISP_GARBLED;
	if (reply->status != AVDISP_GARBLED)
		reply->certain = maxell->is_wrapped && !maxell->unwrapper.saw_junk;

	if (reply->status != AVDISP_GARBLED && reply->status != AVDISP_NAK) {
		maxell->repeat_is_settled |= tests_repeat(maxell);
		maxell->has_worked = true;
		maxell->answers++;
	} else if (!maxell->answers) {
		/* A display answers with a NAK or junk to a digest that it has not asked for. */
		maxell->trusts_greeting = false;
	}
	return true;
}

const struct framed_session maxell_session = {
	.size = sizeof(struct maxell),
	.opened = maxell_opened,
	.greeting_time = maxell_greeting_time,
	.receive = maxell_receive,
	.wrap = maxell_wrap,
	.is_denial = maxell_is_denial,
	.denial_time = maxell_denial_time,
	.accept = maxell_accept,
};
