// SPDX-License-Identifier: GPL-2.0-only
/*
 * Many serial servers speak Telnet unless they are told not to. They open with
 * negotiation, perhaps after a banner, and double every FF in the data.
 *
 * A raw server would pass negotiation on to the display, so we never start any.
 * CR is left alone, even outside binary mode: ser2net puts no NUL after it, and
 * 1D 0D 00 is the value 13.
 */
#include <arpa/telnet.h>
#include <ctype.h>

#include <linux/bits.h>

#include "telnet.h"

static bool is_verb(u8 byte)
{
	return byte == WILL || byte == WONT || byte == DO || byte == DONT;
}

/* A wrong speed answers a frame with bytes such as FF FE and FF FC. */
static bool opens_telnet(const struct telnet *telnet, u8 verb)
{
	return telnet->has_sent ? verb == WILL || verb == DO : is_verb(verb);
}

/* Each request is answered once, so that no server can start a loop. */
static void negotiate(struct telnet *telnet, u8 option, struct telnet_decoded *out)
{
	bool agrees = option == TELOPT_BINARY || option == TELOPT_SGA;
	u8 yes = telnet->verb == WILL ? DO : WILL, no = telnet->verb == WILL ? DONT : WONT;
	u8 request = BIT(telnet->verb - WILL);

	if (telnet->verb == WONT || telnet->verb == DONT || telnet->answered[option] & request)
		return;
	telnet->answered[option] |= request;
	out->answers[out->answers_length++] = IAC;
	out->answers[out->answers_length++] = agrees ? yes : no;
	out->answers[out->answers_length++] = option;
}

static void decode_command(struct telnet *telnet, u8 byte, struct telnet_decoded *out)
{
	telnet->state = TELNET_IN_DATA;
	telnet->verb = byte;
	if (telnet->mode == TELNET_UNDECIDED)
		telnet->mode = opens_telnet(telnet, byte) ? TELNET_ON : TELNET_OFF;

	if (telnet->mode == TELNET_OFF) {
		out->data[out->data_length++] = IAC;
		out->data[out->data_length++] = byte;
	} else if (byte == IAC) {
		out->data[out->data_length++] = IAC;
	} else if (is_verb(byte)) {
		telnet->state = TELNET_AFTER_VERB;
	} else if (byte == SB) {
		telnet->state = TELNET_IN_SUBNEGOTIATION;
	}
}

static void decode_data(struct telnet *telnet, u8 byte, struct telnet_decoded *out)
{
	if (byte == IAC && telnet->mode != TELNET_OFF) {
		telnet->state = TELNET_AFTER_IAC;
		return;
	}
	if (telnet->mode == TELNET_UNDECIDED && !isprint(byte) && !isspace(byte))
		telnet->mode = TELNET_OFF;
	out->data[out->data_length++] = byte;
}

void telnet_decode(struct telnet *telnet, const u8 *bytes, size_t length,
		   struct telnet_decoded *out)
{
	out->data_length = 0;
	out->answers_length = 0;

	for (size_t i = 0; i < length; i++) {
		switch (telnet->state) {
		case TELNET_IN_DATA:
			decode_data(telnet, bytes[i], out);
			break;
		case TELNET_AFTER_IAC:
			decode_command(telnet, bytes[i], out);
			break;
		case TELNET_AFTER_VERB:
			telnet->state = TELNET_IN_DATA;
			negotiate(telnet, bytes[i], out);
			break;
		case TELNET_IN_SUBNEGOTIATION:
			if (bytes[i] == IAC)
				telnet->state = TELNET_AFTER_SUBNEGOTIATION_IAC;
			break;
		case TELNET_AFTER_SUBNEGOTIATION_IAC:
			telnet->state = bytes[i] == SE ? TELNET_IN_DATA : TELNET_IN_SUBNEGOTIATION;
			break;
		}
	}
}

void telnet_rule_out(struct telnet *telnet)
{
	if (telnet->mode == TELNET_UNDECIDED)
		telnet->mode = TELNET_OFF;
}

size_t telnet_encode(struct telnet *telnet, const u8 *data, size_t length, u8 *out)
{
	size_t used = 0;

	telnet->has_sent = true;
	for (size_t i = 0; i < length; i++) {
		if (data[i] == IAC && telnet->mode == TELNET_ON)
			out[used++] = IAC;
		out[used++] = data[i];
	}
	return used;
}
