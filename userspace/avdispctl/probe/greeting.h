/* SPDX-License-Identifier: GPL-2.0-only */
/* Some displays speak first on a connection, and bare frames are of no use to those. */
#ifndef AVDISPCTL_GREETING_H
#define AVDISPCTL_GREETING_H

#include "link/address.h"

#define GREETING_MAX	96

/* What the user has to see to before a display obeys */
enum need {
	NEED_NOTHING,
	NEED_PASSWORD,
	NEED_OTHER_PASSWORD,	/* it has refused the one given */
	NEED_TLS_OFF,
};

/**
 * struct greeter - what a greeting shows
 * @family: NULL if there is no greeting, or it is only a serial server's banner
 * @need: what the greeting asks for
 */
struct greeter {
	const struct avdisp_family *family;
	enum need need;
};

/* Takes the first bytes of a connection, GREETING_MAX at most. */
struct greeter greeting_identify(const u8 *bytes, size_t length);

#endif /* AVDISPCTL_GREETING_H */
