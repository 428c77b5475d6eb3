// SPDX-License-Identifier: GPL-2.0-only
/*
 * A family's frames over TCP. The login and the wrapping on port 9715 are the
 * Maxell's: the projector opens with a challenge, and a command follows 32
 * digits of MD5. With tcp_auth=off, the default, bare frames suit any family.
 *
 *   port 23:    [digest] frame                      ->  reply
 *   port 9715:  [digest] 02 0D frame checksum ID    ->  reply ID
 */
#include <ctype.h>
#include <string.h>

#include "network.h"

#define WRAPPER_START	0x02
#define FRAME_LEN	13
#define WRAPPED_AT	2
#define WRAPPED_LEN	(WRAPPED_AT + FRAME_LEN + 2)

static const uint8_t denial[] = { 0x1f, 0x04, 0x00 };

static void challenge(struct sim_port *port)
{
	struct sim_output greeting = { 0 };

	sim_new_challenge(port);
	sim_put(&greeting, port->session.challenge, SIM_CHALLENGE_LEN);
	if (!port->display->state.settings.silent)
		sim_send(port, &greeting, 0);
}

/* Telnet and a banner are a serial server's, and come even if the display is silent. */
static void open_bare(struct sim_port *port)
{
	const struct sim_settings *settings = &port->display->state.settings;
	struct sim_output banner = { 0 };

	if (settings->telnet)
		sim_telnet_open(port);
	sim_put(&banner, settings->banner, strlen(settings->banner));
	if (banner.len)
		sim_send(port, &banner, 0);
	else if (settings->tcp_auth)
		challenge(port);
	else if (sim_family(port->display)->greet && !settings->bridge && !settings->silent)
		sim_family(port->display)->greet(port);
}

static void open_wrapped(struct sim_port *port)
{
	if (port->display->state.settings.tcp9715_auth)
		challenge(port);
}

/* Returns whether @byte was part of a digest. No command starts with a hex digit. */
static bool take_digest(struct sim_port *port, uint8_t byte)
{
	struct sim_session *session = &port->session;

	if (!session->required || port->incoming.len)
		return false;
	if (isxdigit(byte) && session->digest_len < SIM_MD5_DIGITS) {
		session->digest[session->digest_len++] = (char)byte;
		return true;
	}

	if (session->digest_len || port->display->state.settings.digest_every_command)
		session->authenticated = session->digest_len == SIM_MD5_DIGITS &&
					 sim_md5_matches(port, session->digest);
	session->digest_len = 0;
	port->incoming.denied = !session->authenticated;
	return false;
}

static void receive_bare(struct sim_port *port, uint8_t byte)
{
	if (!take_digest(port, byte))
		sim_family(port->display)->receive(port, byte);
}

static void receive_wrapped(struct sim_port *port, uint8_t byte)
{
	struct sim_request *request = &port->incoming;
	uint8_t sum = 0;

	if (take_digest(port, byte))
		return;
	if (!request->len && byte != WRAPPER_START) {
		sim_stray(port, byte);
		return;
	}
	sim_collect(port, byte);
	request->malformed = true;
	if (request->len < WRAPPED_LEN)
		return;

	for (int i = 0; i < WRAPPED_LEN - 1; i++)
		sum += request->bytes[i];
	request->id = byte;
	if (!sum && request->bytes[1] == FRAME_LEN && !sim_family(port->display)->scan) {
		request->malformed = false;
		request->len = FRAME_LEN;
		memmove(request->bytes, request->bytes + WRAPPED_AT, request->len);
	}
	sim_submit(port);
}

static void encode_bare(struct sim_exchange *exchange)
{
	if (exchange->frame.outcome != SIM_DENIED) {
		sim_family(exchange->display)->encode(exchange);
		return;
	}
	sim_put(&exchange->reply, denial, sizeof(denial));
	if (exchange->display->state.settings.close_on_denial)
		exchange->reply.then = SIM_PORT_CLOSED;
}

static void encode_wrapped(struct sim_exchange *exchange)
{
	encode_bare(exchange);
	if (exchange->reply.len)
		sim_put(&exchange->reply, &exchange->request->id, 1);
}

const struct sim_protocol sim_tcp = {
	.name = "tcp",
	.network = true,
	.wired = true,
	.open = open_bare,
	.receive = receive_bare,
	.encode = encode_bare,
};

const struct sim_protocol sim_tcp9715 = {
	.name = "tcp9715",
	.network = true,
	.open = open_wrapped,
	.receive = receive_wrapped,
	.encode = encode_wrapped,
};
