/* SPDX-License-Identifier: GPL-2.0-only */
/* Joins the far end of a rig's link to a simulated display, on the rig's virtual clock. */
#ifndef AVDISP_TEST_BRIDGE_H
#define AVDISP_TEST_BRIDGE_H

#include "rig.h"
#include "sim/sim.h"

#define BRIDGE_TICK	(20 * AVDISP_MSEC)

/**
 * struct bridge - the two, and the connection between them
 * @rig: listens on TCP
 * @protocol: what the display speaks there
 * @display: behind that socket
 * @on_command: if set, is shown what the link sends
 * @deliver: if set, takes what the display sends, and gives it to peer_write() or not
 * @port: the display's side of the connection, or NULL
 * @client_port: the link's TCP port on that connection, or 0
 */
struct bridge {
	struct rig *rig;
	const struct sim_protocol *protocol;
	struct sim_display *display;
	void (*on_command)(struct bridge *bridge, const u8 *bytes, size_t length);
	void (*deliver)(struct bridge *bridge, const u8 *bytes, size_t length);
	struct sim_port *port;
	u16 client_port;
};

/* Lets BRIDGE_TICK pass, and moves the bytes that are due. */
void bridge_tick(struct bridge *bridge);

#endif /* AVDISP_TEST_BRIDGE_H */
