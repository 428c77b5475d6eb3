/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Simulated displays. The library does no I/O and is told the time, in
 * nanoseconds that never run backwards. Documentation/simulator.md lists the
 * commands and the names that sim_command() takes.
 *
 *	display = sim_create("maxell-mp-tw4011", now);
 *	port = sim_port_open(display, &sim_serial, now);
 *	sim_do(display, now, "set warmup=45s warmup_mode=silent");
 *	sim_feed(port, frame, sizeof(frame), now);
 *	now = sim_deadline(display);
 *	len = sim_take(port, reply, sizeof(reply), now);
 *
 * A deadline may pass without output: keep going until it is SIM_NEVER.
 */
#ifndef SIM_H
#define SIM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define SIM_NEVER	UINT64_MAX
#define SIM_MS		1000000ULL
#define SIM_SECOND	(1000 * SIM_MS)

struct sim_display;
struct sim_port;
struct sim_protocol;

enum sim_power {
	SIM_OFF,
	SIM_WARMING,
	SIM_ON,
	SIM_COOLING,
};

enum sim_operation {
	SIM_OP_UNDEFINED,
	SIM_OP_GET,
	SIM_OP_SET,
	SIM_OP_INCREMENT,
	SIM_OP_DECREMENT,
	SIM_OP_EXECUTE,
};

enum sim_outcome {
	SIM_DONE,		/* obeyed or answered; the reply may yet be lost */
	SIM_AT_LIMIT,		/* a step that could not move */
	SIM_REFUSED,
	SIM_UNHEARD,		/* deaf, without mains, or the command was lost */
	SIM_NAK,
	SIM_BUSY,
	SIM_IGNORED,		/* acknowledged and not obeyed */
	SIM_UNDEFINED,
	SIM_DENIED,		/* not authenticated */
	SIM_OTHER_ID,		/* for no display on the line */
};

/* In a chain, the first display counts gaps, undefined, other_ids and line_time for all. */
struct sim_counters {
	uint64_t gaps;		/* this and the next survive "reset" and "clear" */
	uint64_t undefined;
	uint64_t frames;
	uint64_t gets;		/* this and the next three: those carried out */
	uint64_t sets;
	uint64_t steps;
	uint64_t actions;
	uint64_t refusals;
	uint64_t warmup_questions;
	uint64_t connections;
	uint64_t turned_away;
	uint64_t auth_failures;
	uint64_t injected;
	uint64_t other_ids;	/* frames for no display on the line; not in "frames" */
	uint64_t too_soon;	/* frames ignored because of the setting least_gap */
	uint64_t wakes;		/* magic packets for the display's address */
	uint64_t line_time;	/* nanoseconds of wire time, in both directions */
	uint64_t min_gap;	/* nanoseconds; SIM_NEVER until one is measured */
};

/* One frame or PJLink line, and what became of it. Valid during the callback. */
struct sim_frame {
	uint64_t time;		/* when its first byte was fed */
	uint64_t gap;		/* the pause before it, or SIM_NEVER */
	const char *transport;
	const char *control;	/* as in the tables; "-" when undefined */
	const char *label;	/* the table's value column; NULL for a number */
	enum sim_operation operation;
	enum sim_outcome outcome;
	int value;		/* the code or number that it carried */
	int result;		/* the control's value afterwards */
	const uint8_t *bytes;
	size_t len;
};

/* Any member may be NULL. A hook may use the accessors, and nothing else. */
struct sim_hooks {
	void (*frame)(void *context, const struct sim_frame *frame);
	void (*change)(void *context, const char *name, const char *value);
	void *context;
};

/* Makes a display in standby. Returns NULL for an unknown model. */
struct sim_display *sim_create(const char *model, uint64_t now);
/*
 * Puts a copy of @first with another ID on its line. Returns NULL if the model
 * has no such ID, or the line has it already. A chain has one clock and one set
 * of ports, which any of its displays leads to.
 */
struct sim_display *sim_chain_add(struct sim_display *first, int id, uint64_t now);
/* The display on the line of @display that has @id, or NULL. */
struct sim_display *sim_chain_find(const struct sim_display *display, int id);
/* Also closes the ports that are still open. A chain goes with its first display, only. */
void sim_destroy(struct sim_display *display);
void sim_set_hooks(struct sim_display *display, const struct sim_hooks *hooks);

/* When something next happens by itself or output falls due, or SIM_NEVER. */
uint64_t sim_deadline(const struct sim_display *display);
/* Runs the display up to @now. Every function that takes the time calls this first. */
void sim_advance(struct sim_display *display, uint64_t now);

/*
 * Runs one control command. The answer's last line is "ok\n" or "error ...\n";
 * it belongs to the display and lasts until the next command.
 */
const char *sim_command(struct sim_display *display, uint64_t now, const char *line);
/* Like sim_command(), but returns whether it succeeded; see sim_answer(). */
bool sim_do(struct sim_display *display, uint64_t now, const char *format, ...)
	__attribute__((__format__(printf, 3, 4)));
const char *sim_answer(const struct sim_display *display);

/* Accessors. They show the state at the last time that the display was told. */
enum sim_power sim_power(const struct sim_display *display);
const struct sim_counters *sim_counters(const struct sim_display *display);
/* A level, or a choice's wire code; SIM_NO_VALUE if there is no such control. */
int sim_value(const struct sim_display *display, const char *control);
#define SIM_NO_VALUE	INT32_MIN
/* A choice's name in the table; NULL for a level or an unlisted code. */
const char *sim_choice(const struct sim_display *display, const char *name);
/* False without mains and in deep standby. */
bool sim_network_up(const struct sim_display *display);

/* Offers a datagram to each display on the line. Returns whether it was one's magic packet. */
bool sim_wake_on_lan(struct sim_display *display, const void *packet, size_t len, uint64_t now);

/* A port is one serial line or one connection. */
extern const struct sim_protocol sim_serial;
/* These are in SIM_NET_SRCS and need Nettle. */
extern const struct sim_protocol sim_tcp, sim_tcp9715, sim_pjlink;

enum sim_port_state {
	SIM_PORT_OPEN,
	SIM_PORT_CLOSED,	/* the display hung up */
	SIM_PORT_RESET,		/* ... abruptly */
};

/* Returns NULL when the display turns the connection away. */
struct sim_port *sim_port_open(struct sim_display *display, const struct sim_protocol *protocol,
			       uint64_t now);
void sim_port_close(struct sim_port *port, uint64_t now);
enum sim_port_state sim_port_state(const struct sim_port *port);
/* Whether the port still has a request to serve or output to take. */
bool sim_port_busy(const struct sim_port *port);
/* The speed of the sender's end, for baud_mismatch. Until told, it matches the display's. */
void sim_port_set_baud(struct sim_port *port, int baud);
/* Whether a connection with @protocol can reach the display, or its serial server. */
bool sim_reachable(const struct sim_display *display, const struct sim_protocol *protocol);

/* The bytes start on their way at @now; the display adds the wire time. */
void sim_feed(struct sim_port *port, const void *bytes, size_t len, uint64_t now);
/* For a real clock: the bytes came at some moment between @earliest and @now. */
void sim_feed_between(struct sim_port *port, const void *bytes, size_t len, uint64_t earliest,
		      uint64_t now);
/* Takes the output that is due. The gap is measured from @now. */
size_t sim_take(struct sim_port *port, void *bytes, size_t size, uint64_t now);

#endif
