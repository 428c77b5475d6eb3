// SPDX-License-Identifier: GPL-2.0-only
/* Asking before something is done that the user may not expect. */
#include <string.h>

#include "avdispctl/command.h"

bool user_agrees(const char *format, ...)
{
	char answer[16] = "";
	va_list args;

	va_start(args, format);
	vfprintf(stderr, format, args);
	va_end(args);
	fputs(" Go on? [y/N] ", stderr);

	if (!fgets(answer, sizeof(answer), stdin))
		fputc('\n', stderr);
	answer[strcspn(answer, " \r\n")] = '\0';
	return !strcasecmp(answer, "y") || !strcasecmp(answer, "yes");
}
