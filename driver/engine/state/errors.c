// SPDX-License-Identifier: GPL-2.0-only
/* The text of last_error. */
#include <linux/string.h>

#include "internal.h"

/* Long enough for the engine's user to announce an error; see avdisp_can_set_error(). */
#define ERROR_PAUSE	AVDISP_MSEC

static const char *name_in_errors(const struct avdisp_control *control)
{
	return control ? control->name : "raw";
}

void avdisp_set_error(struct avdisp_engine *engine, const struct avdisp_control *control,
		      const char *reason, ...)
{
	int length = scnprintf(engine->error, sizeof(engine->error), "%s: ",
			       name_in_errors(control));
	va_list args;

	va_start(args, reason);
	vscnprintf(engine->error + length, sizeof(engine->error) - length, reason, args);
	va_end(args);
	engine->pause_until = max(engine->pause_until, engine->now + ERROR_PAUSE);
	engine->changes |= AVDISP_CHANGED_ERROR;
}

void avdisp_clear_error(struct avdisp_engine *engine, const struct avdisp_control *control)
{
	const char *name = name_in_errors(control);
	size_t length = strlen(name);

	if (!strncmp(engine->error, name, length) && engine->error[length] == ':') {
		engine->error[0] = '\0';
		engine->changes |= AVDISP_CHANGED_ERROR;
	}
}

/* Says why a write is given up after @status, and returns the error for its writer. */
int avdisp_set_status_error(struct avdisp_engine *engine, const struct avdisp_control *control,
			    enum avdisp_status status)
{
	static const char *const reasons[] = {
		[AVDISP_DONE] = "acknowledged, but not carried out",
		[AVDISP_REFUSED] = "refused by the display",
		[AVDISP_NAK] = "not understood by the display",
		[AVDISP_BUSY] = "the display stays busy",
		[AVDISP_SILENT] = "no answer",
		[AVDISP_GARBLED] = "no clear answer",
		[AVDISP_UNREACHABLE] = "the link is down",
		[AVDISP_AUTH_FAILED] = "wrong password",
		[AVDISP_UNSUPPORTED] = "not supported by the display",
		[AVDISP_INVALID] = "the display does not take this value",
		[AVDISP_BROKEN] = "the display reports a fault",
	};

	avdisp_set_error(engine, control, "%s", reasons[status]);
	if (status == AVDISP_UNSUPPORTED)
		return -EOPNOTSUPP;
	return avdisp_is_unclear(status) ? -ETIMEDOUT : -EIO;
}
