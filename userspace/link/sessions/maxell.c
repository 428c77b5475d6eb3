// SPDX-License-Identifier: GPL-2.0-only
/*
 * A session on a Maxell's network ports: the greeting, the digest, and port
 * 9715's wrapping. maxell-net.h draws the bytes.
 *
 * A projector without authentication does not greet, so a new connection can
 * only wait a moment to see. If a greeting turns up after the first frame has
 * gone, the projector has rejected that frame for its missing digest: it is
 * sent again on a connection that waits longer.
 */
#include <string.h>

#include "digest.h"
#include "maxell-login.h"
#include "sessions.h"

/* The gap has to pass anyway, so this wait for a greeting is free. */
#define GREETING_UNLIKELY	AVDISP_GAP
/* Port 9715 leaves the factory with authentication on. */
#define GREETING_LIKELY		(100 * AVDISP_MSEC)
/* A write-only display would never tell that its frame was rejected. */
#define GREETING_UNCHECKED	(200 * AVDISP_MSEC)
/* Assumed. A network bridge answers a frame only if the password is wrong. */
#define DENIAL_TIME		AVDISP_SEC

/* By what the last connection did. */
enum challenge_odds {
	CHALLENGE_UNKNOWN,
	CHALLENGE_UNLIKELY,
	CHALLENGE_EXPECTED,
};

/**
 * struct maxell - a session
 * @framed: must be first
 * @login: the greeting and the password
 * @challenge_odds: whether the next connection will open with a challenge
 * @challenge_time: how long the last one took that came late
 * @has_sent: a frame has gone out on this connection
 * @unwrapper: for port 9715
 * @id: of the last wrapped frame
 */
struct maxell {
	struct framed framed;
	struct maxell_login login;
	enum challenge_odds challenge_odds;
	u64 challenge_time;
	bool has_sent;
	struct unwrapper unwrapper;
	u8 id;
};

static void maxell_init(struct link *link)
{
	bool is_wrapped = link->settings.address.transport == ADDRESS_TCP9715;
	struct maxell *maxell = link->priv;

	maxell_login_init(&maxell->login, is_wrapped, link_is_write_only(link));
	maxell->framed.line.network = true;
	/* Port 9715 has no serial line behind it. */
	if (is_wrapped)
		maxell->framed.line.byte_time = 0;
}

static void maxell_opened(struct link *link)
{
	struct maxell *maxell = link->priv;

	maxell->has_sent = false;
	maxell->unwrapper = (struct unwrapper){ };
	maxell_login_opened(&maxell->login);
}

static u64 maxell_greeting_time(const struct link *link)
{
	const struct maxell *maxell = link->priv;

	if (maxell->challenge_odds == CHALLENGE_EXPECTED)
		return max(FRAMED_GREETING_TIMEOUT, 2 * maxell->challenge_time);
	if (link_is_write_only(link))
		return GREETING_UNCHECKED;
	if (maxell->login.is_wrapped && maxell->challenge_odds == CHALLENGE_UNKNOWN)
		return GREETING_LIKELY;
	return GREETING_UNLIKELY;
}

/* The projector has not carried the frame out, so any operation can be sent again. */
static void start_again(struct link *link)
{
	struct maxell *maxell = link->priv;

	maxell->challenge_odds = CHALLENGE_EXPECTED;
	link->sent = false;
	link_hang_up(link);
}

/* Returns how many of @bytes belong to the greeting. */
static size_t receive_greeting(struct link *link, const u8 *bytes, size_t length)
{
	struct maxell *maxell = link->priv;
	struct framed *framed = &maxell->framed;
	bool was_challenged = maxell_login_is_challenged(&maxell->login);
	size_t taken = greeting_feed(&maxell->login.greeting, bytes, length);

	/* Waiting for the gap shows whether these are only the first characters of a banner. */
	if (taken)
		framed_mark_active(link);
	if (was_challenged || !maxell_login_is_challenged(&maxell->login))
		return taken;

	link_trace(link, "< challenge%s", maxell->has_sent ? ", late: starting again" : "");
	if (maxell->has_sent) {
		maxell->challenge_time = min(link->now - framed->opened_at,
					     avdisp_pace_limit(&framed->line.pace, &link->op) / 2);
		start_again(link);
		return length;
	}
	if (link->state == LINK_GREETING)
		framed_ready(link);
	return taken;
}

/* Only the first reply with the command's ID reaches the line. */
static void receive_wrapped(struct link *link, const u8 *bytes, size_t length)
{
	struct maxell *maxell = link->priv;
	struct unwrapper *unwrapper = &maxell->unwrapper;
	struct avdisp_line *line = &maxell->framed.line;

	framed_mark_active(link);
	for (size_t i = 0; i < length; i++) {
		size_t reply_length = unwrap_feed(unwrapper, bytes[i], maxell->id);

		if (reply_length)
			avdisp_line_receive_own(line, unwrapper->bytes, reply_length, link->now);
		else if (!unwrapper->length && !unwrapper->saw_junk)
			avdisp_line_receive_late(line, link->now);
	}
}

static void maxell_receive(struct link *link, const u8 *bytes, size_t length)
{
	size_t taken = receive_greeting(link, bytes, length);
	struct maxell *maxell = link->priv;

	bytes += taken;
	length -= taken;
	if (!length)
		return;

	/* A port that echoes would give the digest away. */
	if (maxell_login_is_challenged(&maxell->login) && length >= DIGEST_MD5_LENGTH) {
		link_trace(link, "< %zu bytes", length);
	} else {
		link_trace_bytes(link, "<", bytes, length);
		link_traffic(link, false, bytes, length);
	}

	if (maxell->login.is_wrapped)
		receive_wrapped(link, bytes, length);
	else if (avdisp_line_receive(&maxell->framed.line, bytes, length, link->now))
		link_cue(link);
}

/* At a connection's first frame. A challenge that has yet to come makes the link start again. */
static void end_greeting(struct link *link)
{
	struct maxell *maxell = link->priv;
	bool is_challenged = maxell_login_is_challenged(&maxell->login);

	maxell->has_sent = true;
	maxell->login.greeting.is_over |= is_challenged;
	maxell->challenge_odds = is_challenged ? CHALLENGE_EXPECTED : CHALLENGE_UNLIKELY;
	link->authentication = is_challenged ? "md5" : NULL;
}

static size_t maxell_wrap(struct link *link, u8 packet[FRAMED_PACKET_MAX], size_t *secret)
{
	struct maxell *maxell = link->priv;
	const struct avdisp_line *line = &maxell->framed.line;

	if (!maxell->has_sent)
		end_greeting(link);
	if (maxell_login_needs_digest(&maxell->login)) {
		digest_md5(maxell->login.greeting.challenge, link->settings.password, (char *)packet);
		*secret = DIGEST_MD5_LENGTH;
	}
	if (!maxell->login.is_wrapped) {
		memcpy(packet + *secret, line->frame, line->frame_length);
		return *secret + line->frame_length;
	}

	maxell->id = wrap_next_id(maxell->id);
	maxell->unwrapper = (struct unwrapper){ };
	wrap_frame(line->frame, maxell->id, packet + *secret);
	return *secret + WRAPPED_FRAME_SIZE;
}

static bool maxell_is_denial(const struct link *link, enum avdisp_status status)
{
	const struct maxell *maxell = link->priv;

	return status == AVDISP_AUTH_FAILED && maxell_login_can_reject(&maxell->login);
}

static u64 maxell_denial_time(const struct link *link)
{
	const struct maxell *maxell = link->priv;

	return maxell_login_is_on_trial(&maxell->login) ? DENIAL_TIME : 0;
}

static bool maxell_accept(struct link *link, struct avdisp_reply *reply)
{
	struct maxell *maxell = link->priv;

	if (maxell_is_denial(link, reply->status)) {
		if (maxell_login_rejected(&maxell->login)) {
			link_trace(link, "rejected: logging in again");
			start_again(link);
		} else {
			link_blame_password(link);
			link_denied(link);
		}
		return false;
	}

	/* This port has no login to fail, so the bytes were noise from behind a serial server. */
	if (reply->status == AVDISP_AUTH_FAILED)
		reply->status = link_is_write_only(link) ? AVDISP_DONE : AVDISP_GARBLED;
	if (reply->status != AVDISP_GARBLED)
		reply->certain = maxell->login.is_wrapped && !maxell->unwrapper.saw_junk;
	maxell_login_answered(&maxell->login, reply->status);
	return true;
}

const struct framed_session maxell_session = {
	.size = sizeof(struct maxell),
	.init = maxell_init,
	.opened = maxell_opened,
	.greeting_time = maxell_greeting_time,
	.receive = maxell_receive,
	.wrap = maxell_wrap,
	.is_denial = maxell_is_denial,
	.denial_time = maxell_denial_time,
	.accept = maxell_accept,
};
