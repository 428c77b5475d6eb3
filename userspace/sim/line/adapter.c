// SPDX-License-Identifier: GPL-2.0-only
/* What an adapter or a serial server does to a line: echoes, padding, a wrong speed and Telnet. */
#include "port.h"

#define GARBAGE_MAX	6

/* Telnet */
#define SE	0xf0
#define SB	0xfa
#define WILL	0xfb
#define DO	0xfd
#define DONT	0xfe
#define IAC	0xff

#define OPTION_BINARY		0
#define OPTION_ECHO		1
#define OPTION_NO_GO_AHEAD	3

/* The echo is the adapter's own, so it comes whatever the display makes of the frame. */
void sim_echo_request(struct sim_port *port, const struct sim_request *request)
{
	const struct sim_display *display = port->display;
	struct sim_output echo = { 0 };

	if (display->state.settings.echo != SIM_ECHO_BEFORE || !port->protocol->wired || port->mute)
		return;
	sim_put(&echo, request->bytes, request->len);
	sim_send_at(port, &echo, request->due);
}

void sim_pad_reply(struct sim_exchange *exchange)
{
	const struct sim_settings *settings = &exchange->port->display->state.settings;
	struct sim_output *reply = &exchange->reply;
	struct sim_output bare = *reply;

	if (!reply->len || !exchange->port->protocol->wired)
		return;
	reply->len = 0;
	sim_put(reply, settings->reply_prefix.data, settings->reply_prefix.len);
	sim_put(reply, bare.bytes, bare.len);
	exchange->trailer_at = reply->len;
	sim_put(reply, settings->reply_suffix.data, settings->reply_suffix.len);
	if (settings->echo == SIM_ECHO_AFTER)
		sim_put(reply, exchange->request->bytes, exchange->request->len);
}

void sim_port_set_baud(struct sim_port *port, int baud)
{
	port->baud = baud;
}

bool sim_speeds_differ(const struct sim_port *port)
{
	const struct sim_settings *settings = &port->display->state.settings;

	return settings->baud_mismatch != SIM_MISMATCH_IGNORE && settings->baud && port->baud &&
	       port->baud != settings->baud;
}

/* Sends a NAK as it looks at the wrong speed: runs of equal bits, and never a valid reply. */
void sim_send_garbage(struct sim_port *port)
{
	static const uint8_t runs[] = { 0x00, 0x78, 0x80, 0xc0, 0xe0, 0xf8, 0xfc, 0xfe };
	struct sim_display *display = port->display;
	struct sim_output garbage = { .spurious = true };

	for (uint64_t left = 2 + sim_random(display, GARBAGE_MAX - 1); left; left--)
		sim_put(&garbage, &runs[sim_random(display, ARRAY_SIZE(runs))], 1);
	sim_send(port, &garbage, 0);
}

/* As much Telnet as ser2net speaks: an opening, and FF doubled in both directions. */
void sim_telnet_open(struct sim_port *port)
{
	static const uint8_t opening[] = {
		IAC, WILL, OPTION_NO_GO_AHEAD, IAC, WILL, OPTION_ECHO,
		IAC, DONT, OPTION_ECHO, IAC, DO, OPTION_BINARY,
	};
	struct sim_output output = { .negotiation = true };

	port->telnet = SIM_TELNET_DATA;
	sim_put(&output, opening, sizeof(opening));
	sim_send(port, &output, 0);
}

/* Returns whether @byte is for the display, and not part of the client's negotiation. */
bool sim_telnet_is_data(struct sim_port *port, uint8_t byte)
{
	switch (port->telnet) {
	case SIM_TELNET_OFF:
		return true;
	case SIM_TELNET_DATA:
		if (byte == IAC)
			port->telnet = SIM_TELNET_COMMAND;
		return byte != IAC;
	case SIM_TELNET_COMMAND:
		if (byte == SB)
			port->telnet = SIM_TELNET_SUBOPTION;
		else if (byte >= WILL && byte <= DONT)
			port->telnet = SIM_TELNET_OPTION;
		else
			port->telnet = SIM_TELNET_DATA;
		return byte == IAC;
	case SIM_TELNET_OPTION:
		port->telnet = SIM_TELNET_DATA;
		break;
	case SIM_TELNET_SUBOPTION:
		if (byte == IAC)
			port->telnet = SIM_TELNET_SUBOPTION_COMMAND;
		break;
	case SIM_TELNET_SUBOPTION_COMMAND:
		port->telnet = byte == SE ? SIM_TELNET_DATA : SIM_TELNET_SUBOPTION;
		break;
	}
	return false;
}

/* Asked of each byte as it is sent. Returns whether the same byte must be sent once more. */
bool sim_telnet_repeats(struct sim_port *port, const struct sim_output *output, uint8_t byte)
{
	port->doubling = port->telnet && !output->negotiation && byte == IAC && !port->doubling;
	return port->doubling;
}
