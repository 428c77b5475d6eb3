// SPDX-License-Identifier: GPL-2.0-only
#include <string.h>

#include "greeting.h"
#include "link/sessions/maxell-net.h"
#include "link/sessions/pjlink-parse.h"
#include "link/sessions/samsung.h"

static struct greeter identify_pjlink(const u8 *bytes, size_t length)
{
	struct pjlink_splitter splitter = { };
	enum pjlink_message_kind kind = PJLINK_STRAY;

	for (size_t i = 0; i < length && kind == PJLINK_STRAY; i++) {
		char *line = pjlink_split(&splitter, bytes[i]);

		if (line)
			kind = pjlink_parse(line).kind;
	}
	if (kind == PJLINK_STRAY)
		kind = pjlink_parse(pjlink_unended(&splitter)).kind;

	if (kind == PJLINK_NONCE)
		return (struct greeter){ avdisp_pjlink.family, NEED_PASSWORD };
	return (struct greeter){ kind == PJLINK_OPEN ? avdisp_pjlink.family : NULL };
}

struct greeter greeting_identify(const u8 *bytes, size_t length)
{
	struct greeting maxell = { };

	if (memmem(bytes, length, SAMSUNG_TLS_GREETING, strlen(SAMSUNG_TLS_GREETING)))
		return (struct greeter){ avdisp_samsung_mdc.family, NEED_TLS_OFF };

	greeting_feed(&maxell, bytes, length);
	if (maxell.kind == GREETING_CHALLENGE)
		return (struct greeter){ &avdisp_maxell, NEED_PASSWORD };
	return identify_pjlink(bytes, length);
}
