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
static struct telnet_yield negotiate(struct telnet *telnet, u8 option)
{
	bool agrees = option == TELOPT_BINARY || option == TELOPT_SGA;
	u8 yes = telnet->verb == WILL ? DO : WILL, no = telnet->verb == WILL ? DONT : WONT;
	u8 request = BIT(telnet->verb - WILL);

	if (telnet->verb == WONT || telnet->verb == DONT || telnet->answered[option] & request)
		return (struct telnet_yield){ };
	telnet->answered[option] |= request;
	return (struct telnet_yield){
		.answer = { IAC, agrees ? yes : no, option }, .answer_length = TELNET_COMMAND_SIZE,
	};
}

static struct telnet_yield decode_command(struct telnet *telnet, u8 byte)
{
	telnet->state = TELNET_IN_DATA;
	if (telnet->mode == TELNET_UNDECIDED)
		telnet->mode = opens_telnet(telnet, byte) ? TELNET_ON : TELNET_OFF;
	if (telnet->mode == TELNET_OFF)
		return (struct telnet_yield){ .data = { IAC, byte }, .data_length = 2 };

	telnet->verb = byte;
	if (is_verb(byte))
		telnet->state = TELNET_AFTER_VERB;
	else if (byte == SB)
		telnet->state = TELNET_IN_SUBNEGOTIATION;
	return (struct telnet_yield){ .data = { IAC }, .data_length = byte == IAC };
}

static struct telnet_yield decode_data(struct telnet *telnet, u8 byte)
{
	if (byte == IAC && telnet->mode != TELNET_OFF) {
		telnet->state = TELNET_AFTER_IAC;
		return (struct telnet_yield){ };
	}
	if (telnet->mode == TELNET_UNDECIDED && !isprint(byte) && !isspace(byte))
		telnet->mode = TELNET_OFF;
	return (struct telnet_yield){ .data = { byte }, .data_length = 1 };
}

struct telnet_yield telnet_decode(struct telnet *telnet, u8 byte)
{
	switch (telnet->state) {
	case TELNET_IN_DATA:
		return decode_data(telnet, byte);
	case TELNET_AFTER_IAC:
		return decode_command(telnet, byte);
	case TELNET_AFTER_VERB:
		telnet->state = TELNET_IN_DATA;
		return negotiate(telnet, byte);
	case TELNET_IN_SUBNEGOTIATION:
		if (byte == IAC)
			telnet->state = TELNET_AFTER_SUBNEGOTIATION_IAC;
		break;
	case TELNET_AFTER_SUBNEGOTIATION_IAC:
		telnet->state = byte == SE ? TELNET_IN_DATA : TELNET_IN_SUBNEGOTIATION;
		break;
	}
	return (struct telnet_yield){ };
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
