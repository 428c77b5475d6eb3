// SPDX-License-Identifier: GPL-2.0-only
/* PJLink's greeting, authentication and lines, and the quirks of real units. */
#include <ctype.h>
#include <nettle/base16.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "network.h"

#define LONGEST_LINE	135	/* without its CR */

static const struct sim_pjlink_settings *settings_of(const struct sim_port *port)
{
	return &port->display->state.settings.pjlink;
}

/* Letter case applies to @head, and not to the data in @tail. */
static void put_line(struct sim_port *port, struct sim_output *output, const char *head,
		     const char *tail)
{
	const struct sim_pjlink_settings *settings = settings_of(port);

	if (settings->ending == SIM_ENDING_NUL && *head == '%')
		sim_put(output, (uint8_t []){ 0, 0 }, 2);
	for (; *head; head++) {
		uint8_t letter = *head;

		letter = settings->lower_case ? tolower(letter) : toupper(letter);
		sim_put(output, &letter, 1);
	}
	sim_put(output, tail, strlen(tail));
	sim_put(output, settings->ending == SIM_ENDING_CRLF ? "\r\n" : "\r",
		settings->ending == SIM_ENDING_CR ? 1 : 2);
}

static void send_line(struct sim_port *port, const char *head, const char *tail)
{
	struct sim_output line = { 0 };

	put_line(port, &line, head, tail);
	if (!port->mute && !port->display->state.settings.silent)
		sim_send(port, &line, 0);
}

static void greet(struct sim_port *port)
{
	int auth = settings_of(port)->auth;

	if (auth == SIM_AUTH_NONE ||
	    (auth == SIM_AUTH_AUTO && !*port->display->state.settings.password)) {
		send_line(port, "PJLINK 0", "");
	} else {
		sim_new_challenge(port);
		send_line(port, "PJLINK 1 ", port->session.challenge);
	}
}

/* Answers "PJLINK 2". A unit without SHA-256 refuses, which is not counted in auth_failures. */
static void offer_sha256(struct sim_port *port)
{
	struct sim_output refusal = { .then = SIM_PORT_CLOSED };
	char digits[SIM_RANDOM_DIGITS + 1] = "";

	if (settings_of(port)->auth >= SIM_AUTH_SHA256) {
		port->session.sha256 = true;
		base16_encode_update(digits, SIM_RANDOM_LEN, port->session.random);
		send_line(port, "PJLINK 2 ", digits);
	} else if (!port->mute && !port->display->state.settings.silent) {
		put_line(port, &refusal, "PJLINK ERRA", "");
		sim_send(port, &refusal, settings_of(port)->denial_delay);
		port->mute = true;
	}
}

/* Checks the digest, if the line has one, and takes it off. */
static void authenticate(struct sim_port *port)
{
	struct sim_session *session = &port->session;
	struct sim_request *request = &port->incoming;
	const char *line = (const char *)request->bytes;
	size_t len = strcspn(line, "%");

	if (len && session->sha256)
		session->authenticated = len == SIM_RANDOM_DIGITS + SIM_SHA256_DIGITS &&
					 sim_sha256_matches(port, line);
	else if (len || settings_of(port)->digest_every_command)
		session->authenticated = settings_of(port)->auth != SIM_AUTH_SHA256_ONLY &&
					 len == SIM_MD5_DIGITS && sim_md5_matches(port, line);
	request->denied = !session->authenticated;
	if (line[len]) {
		request->len -= len;
		memmove(request->bytes, request->bytes + len, request->len + 1);
	}
}

static bool is_well_formed(const struct sim_request *request)
{
	const char *line = (const char *)request->bytes;

	return request->len >= SIM_PJLINK_PARAMETER_AT && request->len <= LONGEST_LINE &&
	       strlen(line) == request->len && line[0] == '%' &&
	       isdigit(request->bytes[SIM_PJLINK_CLASS_AT]) &&
	       line[SIM_PJLINK_PARAMETER_AT - 1] == ' ';
}

static void receive(struct sim_port *port, uint8_t byte)
{
	struct sim_request *request = &port->incoming;

	if (byte != '\r') {
		if (request->len || byte != '\n')
			sim_collect(port, byte);
		return;
	}
	if (!request->len)
		return;

	request->bytes[request->len] = '\0';
	if (port->session.required && !strcasecmp((char *)request->bytes, "PJLINK 2")) {
		request->len = 0;
		offer_sha256(port);
		return;
	}
	if (port->session.required)
		authenticate(port);
	request->malformed |= !is_well_formed(request);
	sim_submit(port);
}

static void put_stray_lines(struct sim_exchange *exchange)
{
	bool clss = !strcmp(exchange->frame.control, "CLSS");

	put_line(exchange->port, &exchange->reply, "", "System ready.");
	put_line(exchange->port, &exchange->reply, clss ? "%1POWR=" : "%1CLSS=", "1");
}

static const char *reply_parameter(const struct sim_exchange *exchange)
{
	if (*exchange->text)
		return exchange->text;
	switch (exchange->frame.outcome) {
	case SIM_UNDEFINED:
		return "ERR1";
	case SIM_REFUSED:
	case SIM_NAK:
	case SIM_BUSY:
		return "ERR3";
	default:
		return exchange->frame.operation == SIM_OP_GET ? "" : "OK";
	}
}

static void encode(struct sim_exchange *exchange)
{
	const struct sim_pjlink_settings *settings = settings_of(exchange->port);
	struct sim_output *reply = &exchange->reply;
	char head[SIM_PJLINK_PARAMETER_AT + 1];

	if (exchange->frame.outcome == SIM_DENIED) {
		put_line(exchange->port, reply, "PJLINK ERRA", "");
		exchange->reply_delay = settings->denial_delay;
		reply->then = SIM_PORT_CLOSED;
		return;
	}
	if (exchange->request->malformed)
		return;

	snprintf(head, sizeof(head), "%.6s=", (const char *)exchange->request->bytes);
	if (settings->stray & SIM_STRAY_BEFORE)
		put_stray_lines(exchange);
	put_line(exchange->port, reply, head, reply_parameter(exchange));
	if (settings->stray & SIM_STRAY_AFTER)
		put_stray_lines(exchange);
	if (settings->one_command)
		reply->then = SIM_PORT_CLOSED;
}

const struct sim_protocol sim_pjlink = {
	.name = "pjlink",
	.network = true,
	.text = true,
	.noise = "%1INF2=noise\r",
	.open = greet,
	.receive = receive,
	.decode = sim_pjlink_decode,
	.execute = sim_pjlink_execute,
	.encode = encode,
};
