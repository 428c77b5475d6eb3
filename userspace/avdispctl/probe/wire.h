/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A tty or a connection that carries the frames of any family. A link speaks for
 * one display, and drops a reply that comes after the next has been tried.
 * Every call here blocks.
 */
#ifndef AVDISPCTL_WIRE_H
#define AVDISPCTL_WIRE_H

#include "avdispctl/output/output.h"
#include "greeting.h"
#include "link/link.h"
#include "link/telnet.h"

#define WIRE_HISTORY		1024
#define WIRE_FAILURE_SIZE	256

/**
 * struct wire - begins zeroed but for the first three, and with @fd at -1
 * @settings: its address and parity, and once open its speed
 * @trace: where the bytes are shown, or NULL
 * @deadline: no call waits beyond it
 * @fd: -1 while closed
 * @holder: the link that has opened and locked a tty; it is not run after that
 * @telnet: of the connection
 * @greeting: the first bytes of the connection
 * @greeting_length: their number
 * @greeter: what they show
 * @is_identified: a display has answered, so no later bytes count as a greeting
 * @history: the last bytes received
 * @kept: their number
 * @received: the number of all bytes received
 * @active_at: when a byte was last on the wire, in either direction
 * @failure: why it cannot be used, and what to try; or empty
 */
struct wire {
	struct link_settings settings;
	const struct output *trace;
	u64 deadline;
	int fd;
	struct link *holder;
	struct telnet telnet;
	u8 greeting[GREETING_MAX];
	size_t greeting_length;
	struct greeter greeter;
	bool is_identified;
	u8 history[WIRE_HISTORY];
	size_t kept;
	size_t received;
	u64 active_at;
	char failure[WIRE_FAILURE_SIZE];
};

/* False after a failure, a greeting or the deadline. The calls below then do nothing. */
bool wire_is_usable(const struct wire *wire);
/* Opens a tty at @baud, or connects and waits a moment for a greeting. */
void wire_open(struct wire *wire, u32 baud);
void wire_close(struct wire *wire);
/* Connects again first, if the other end has hung up. Returns whether the frame has gone. */
bool wire_send(struct wire *wire, const u8 *frame, size_t length);
/* Returns true when bytes have come, and false at @until. */
bool wire_receive(struct wire *wire, u64 until);

#endif /* AVDISPCTL_WIRE_H */
