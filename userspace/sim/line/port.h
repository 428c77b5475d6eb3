/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The way through a port:
 *
 *   sim_feed() -> receive() collects a request, byte by byte
 *              -> sim_submit() checks the gap and queues it for its wire time,
 *                 and until the request before it has been answered
 *              -> sim_serve(): decode(), faults, execute(), encode(), faults
 *              -> sim_send() queues the reply for its wire time -> sim_take()
 */
#ifndef SIM_PORT_H
#define SIM_PORT_H

#include "sim/display.h"

#define SIM_REQUEST_MAX		236	/* a PJLink line behind its SHA-256 digest */
#define SIM_OUTPUT_MAX		256
#define SIM_QUEUED_REQUESTS	8
#define SIM_QUEUED_OUTPUTS	24
#define SIM_MD5_DIGITS		32

struct sim_request {
	uint64_t earliest, time;	/* its first byte came between these */
	uint64_t due;			/* its last byte has crossed the wire */
	uint64_t gap, sequence;
	bool malformed, denied;
	bool garbled;			/* sent at the wrong speed */
	bool unframed;			/* a PJLink line, which has no ID */
	bool damaged;			/* a frame with an ID and a wrong checksum */
	uint8_t id;			/* port 9715's connection ID */
	size_t len;
	uint8_t bytes[SIM_REQUEST_MAX + 1];
};

struct sim_output {
	uint64_t due;
	uint64_t reply_to;		/* on the last piece of a reply: its request's sequence */
	bool spurious;		/* noise, or a spoiled reply */
	bool slow;			/* a reply that the display took its time over */
	bool negotiation;		/* Telnet's own bytes */
	enum sim_port_state then;
	size_t len;
	uint8_t bytes[SIM_OUTPUT_MAX];
};

struct sim_exchange {
	struct sim_port *port;
	struct sim_display *display;
	const struct sim_request *request;
	struct sim_frame frame;
	int control;
	const struct sim_row *row;
	int reading;			/* the answer to a get: a number, */
	char text[SIM_TEXT_MAX];	/* or text */
	uint8_t data[SIM_TEXT_MAX];	/* or a signage display's bytes */
	size_t data_len;
	int id;				/* that the reply bears */
	const struct sim_pjlink_command *command;
	struct sim_output reply;
	size_t trailer_at;			/* where padding follows the reply, if not 0 */
	uint64_t reply_delay;
	bool unacknowledged;		/* no reply is sent, as for a broadcast */
	bool made_busy;			/* see struct sim_history */
};

/*
 * What a port speaks. The last four operations are as in struct sim_family, and
 * where one is NULL, that of the display's family is used.
 */
struct sim_protocol {
	const char *name;
	bool network;
	bool wired;		/* has wire time, and carries the display's noise */
	bool text;		/* has lines of its own, not the family's frames, and no gaps */
	const char *noise;	/* for the fault of that name, if it has lines of its own */
	void (*open)(struct sim_port *port);
	void (*receive)(struct sim_port *port, uint8_t byte);
	void (*decode)(struct sim_exchange *exchange);
	enum sim_outcome (*execute)(struct sim_exchange *exchange);
	void (*encode)(struct sim_exchange *exchange);
};

#define SIM_OPERATION(port, name) ((port)->protocol->name ?: sim_family((port)->display)->name)

/* How far a connection has got with authentication. */
struct sim_session {
	bool required, authenticated;
	bool sha256;
	char challenge[SIM_CHALLENGE_LEN + 1];
	uint8_t random[SIM_RANDOM_LEN];
	char digest[SIM_MD5_DIGITS];
	size_t digest_len;
};

/* What the next byte from a Telnet client is. */
enum sim_telnet {
	SIM_TELNET_OFF,
	SIM_TELNET_DATA,
	SIM_TELNET_COMMAND,
	SIM_TELNET_OPTION,
	SIM_TELNET_SUBOPTION,
	SIM_TELNET_SUBOPTION_COMMAND,
};

struct sim_port {
	struct sim_port *next;
	struct sim_display *display;	/* of a chain, the first */
	const struct sim_protocol *protocol;
	enum sim_port_state state;
	bool mute;			/* hears nothing more */
	bool in_stray_run;			/* in a run of bytes that start no frame */
	bool may_be_whole;		/* @incoming is a frame, unless more of it follows */
	bool doubling;			/* between the two halves of a Telnet FF */
	enum sim_telnet telnet;
	int baud;			/* the sender's; 0 if unknown */
	struct sim_session session;
	uint64_t fed_since, active_at;
	uint64_t last_byte_at;		/* this and @after_pause are for sim_receive_frames() */
	uint64_t receiving_until, sending_until;
	uint64_t working_until;		/* when the reply to the last request served is ready */
	uint64_t cut_off_at;		/* when to stop waiting for the rest of @incoming */
	int request_count, output_count;

	/* The queues are too large to clear for each connection; the counts say what is valid. */
	struct sim_request incoming;
	bool after_pause[SIM_REQUEST_MAX];	/* for each byte of @incoming */
	struct sim_request requests[SIM_QUEUED_REQUESTS];
	struct sim_output output[SIM_QUEUED_OUTPUTS];
};

/* port.c */
void sim_collect(struct sim_port *port, uint8_t byte);
void sim_submit(struct sim_port *port);
void sim_stray(struct sim_port *port, uint8_t byte);
uint64_t sim_wire_time(const struct sim_port *port, size_t len);
void sim_put(struct sim_output *output, const void *bytes, size_t len);
void sim_send(struct sim_port *port, const struct sim_output *output, uint64_t delay);
void sim_send_at(struct sim_port *port, const struct sim_output *output, uint64_t due);
void sim_send_late(struct sim_port *port, const struct sim_output *output, uint64_t delay);
void sim_broadcast(struct sim_display *display, const uint8_t *bytes, size_t len);
void sim_drop_unreachable(struct sim_display *display);
uint64_t sim_port_next_event(const struct sim_port *port);
void sim_port_event(struct sim_port *port);
void sim_port_free(struct sim_port *port);

/* exchange.c */
void sim_decoded(struct sim_exchange *exchange, const struct sim_row *row);
enum sim_outcome sim_obey(struct sim_exchange *exchange);
void sim_serve(struct sim_port *port, const struct sim_request *request);

/* chain.c */
enum sim_audience sim_audience(const struct sim_display *display,
			       const struct sim_request *request);
bool sim_would_answer(const struct sim_display *display, const struct sim_request *request);

/* framing.c */
void sim_receive_frames(struct sim_port *port, uint8_t byte);

/* adapter.c */
void sim_echo_request(struct sim_port *port, const struct sim_request *request);
void sim_pad_reply(struct sim_exchange *exchange);
bool sim_speeds_differ(const struct sim_port *port);
void sim_send_garbage(struct sim_port *port);
void sim_telnet_open(struct sim_port *port);
bool sim_telnet_is_data(struct sim_port *port, uint8_t byte);
bool sim_telnet_repeats(struct sim_port *port, const struct sim_output *output, uint8_t byte);

/* gap.c */
void sim_pace_request(struct sim_port *port, struct sim_request *request);
void sim_pace_output(struct sim_display *display, const struct sim_output *output);
void sim_pace_no_reply(struct sim_display *display, uint64_t sequence);

#endif
