/* SPDX-License-Identifier: GPL-2.0-only */
/* As much Telnet (RFC 854) as a serial server needs, once it has opened with it. No I/O. */
#ifndef AVDISP_TELNET_H
#define AVDISP_TELNET_H

#include <linux/types.h>

#define TELNET_OPTIONS		256
#define TELNET_COMMAND_SIZE	3
#define TELNET_DECODE_MAX	512

enum telnet_mode {
	TELNET_UNDECIDED,	/* nothing but text has come */
	TELNET_OFF,
	TELNET_ON,
};

enum telnet_state {
	TELNET_IN_DATA,
	TELNET_AFTER_IAC,
	TELNET_AFTER_VERB,
	TELNET_IN_SUBNEGOTIATION,
	TELNET_AFTER_SUBNEGOTIATION_IAC,
};

/**
 * struct telnet - one connection; begins zeroed
 * @mode: whether the server speaks Telnet
 * @state: where its stream is
 * @verb: in TELNET_AFTER_VERB
 * @has_sent: data has gone to the server
 * @answered: for each option, which of the server's WILL and DO have had their answer
 */
struct telnet {
	enum telnet_mode mode;
	enum telnet_state state;
	u8 verb;
	bool has_sent;
	u8 answered[TELNET_OPTIONS];
};

/**
 * struct telnet_decoded - what some bytes from the server give
 * @data: for the layer above; it may start with a byte that was held back before
 * @data_length: its length
 * @answers: for the server
 * @answers_length: 0 if there is none
 */
struct telnet_decoded {
	u8 data[TELNET_DECODE_MAX + 1];
	size_t data_length;
	u8 answers[TELNET_DECODE_MAX + TELNET_COMMAND_SIZE];
	size_t answers_length;
};

/* @length is at most TELNET_DECODE_MAX. */
void telnet_decode(struct telnet *telnet, const u8 *bytes, size_t length,
		   struct telnet_decoded *out);
/* A display has answered, so a server that has not opened with Telnet by now never will. */
void telnet_rule_out(struct telnet *telnet);
/* @out has room for twice @length. Returns how much of it is used. */
size_t telnet_encode(struct telnet *telnet, const u8 *data, size_t length, u8 *out);

#endif /* AVDISP_TELNET_H */
