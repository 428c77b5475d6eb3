/* SPDX-License-Identifier: GPL-2.0-only */
/* The options that have no letter. */
#ifndef AVDISPCTL_OPTIONS_H
#define AVDISPCTL_OPTIONS_H

#include "avdispctl/command.h"

enum {
	OPTION_FIRST = 256,
	OPTION_ABSOLUTE_LEVELS = OPTION_FIRST,
	OPTION_BAUD,
	OPTION_DIGEST,
	OPTION_FRAME,
	OPTION_FROM,
	OPTION_ID,
	OPTION_JSON,
	OPTION_MAC,
	OPTION_MODEL,
	OPTION_NO_WAIT,
	OPTION_PARITY,
	OPTION_PASSWORD,
	OPTION_PASSWORD_FILE,
	OPTION_POLL,
	OPTION_RANGE,
	OPTION_REPLY,
	OPTION_STARTUP,
	OPTION_TIMEOUT,
	OPTION_WAKE,
	OPTION_END
};

#define OPTION_IS_FOR_ALL	"it holds for all displays, so give each its own: ADDRESS,KEY=VALUE"

/* These take the options above. */
const char *option_name(int option);
bool option_is_given(int option);

/* options-range.c: returns NULL, or what is wrong */
const char *option_take_range(struct command *command, const char *text);

#endif /* AVDISPCTL_OPTIONS_H */
