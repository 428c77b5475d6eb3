/* SPDX-License-Identifier: GPL-2.0-only */
/* Where a display is attached: a serial port, or a host and a protocol. */
#ifndef AVDISP_ADDRESS_H
#define AVDISP_ADDRESS_H

#include "families/pjlink.h"
#include "families/registry.h"

/* The longest path or host, and room for the longest formatted address. */
#define ADDRESS_PATH_MAX	511
#define ADDRESS_HOST_MAX	253
#define ADDRESS_TEXT_SIZE	(ADDRESS_PATH_MAX + 1)

enum address_transport {
	ADDRESS_SERIAL,
	ADDRESS_TCP,
	ADDRESS_TCP9715,
	ADDRESS_PJLINK,
};

/**
 * struct address - a parsed address
 * @transport: its protocol
 * @port: 0 for a serial port
 * @has_port: the text gave @port
 * @needs_port: the model's port is not the scheme's, so address_format() always gives one
 * @name: the path of the tty, or the host without brackets
 */
struct address {
	enum address_transport transport;
	u16 port;
	bool has_port;
	bool needs_port;
	char name[ADDRESS_PATH_MAX + 1];
};

/* Whether @text is meant as an address, valid or not, rather than as a name. */
bool address_is_meant(const char *text);

/* These return NULL, or a constant sentence that says what is wrong. */
const char *address_parse(const char *text, struct address *address);
/* Takes "HOST[:PORT]", without a scheme. */
const char *address_parse_host(const char *text, enum address_transport transport,
			       struct address *address);
/* Checks that @model suits the scheme, and gives tcp://HOST the model's port. */
const char *address_set_model(struct address *address, const struct avdisp_model *model);

/* The model where the user names none. address_parse() assumes its port. */
const struct avdisp_model *address_default_model(const struct address *address);
/* As the transport file in sysfs shows it. */
const char *address_transport_name(enum address_transport transport);
bool address_equal(const struct address *a, const struct address *b);

/* The address as users write it, without a default port. */
void address_format(const struct address *address, char text[ADDRESS_TEXT_SIZE]);
/* A stable name without a slash, as "pjlink-192.0.2.7:4352" or "serial-ttyUSB0". */
void address_format_path(const struct address *address, char path[AVDISP_PATH_MAX + 1]);
/* The same, ending in a @suffix of a few bytes. */
void address_format_path_with(const struct address *address, const char *suffix,
			      char path[AVDISP_PATH_MAX + 1]);

#endif /* AVDISP_ADDRESS_H */
