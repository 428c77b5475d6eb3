// SPDX-License-Identifier: GPL-2.0-only
/* As much Telnet as ser2net speaks: an opening, and FF doubled in both directions. */
#include "port.h"

#define SE	0xf0
#define SB	0xfa
#define WILL	0xfb
#define DO	0xfd
#define DONT	0xfe
#define IAC	0xff

#define OPTION_BINARY		0
#define OPTION_ECHO		1
#define OPTION_NO_GO_AHEAD	3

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
