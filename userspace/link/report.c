// SPDX-License-Identifier: GPL-2.0-only
/* A link's traces and its reason for failing. All of it passes through avdisp_text_clean(). */
#include "lib/text.h"
#include "internal.h"

#define TRACE_SIZE	512
#define TRACED_BYTES	64

static __printf(3, 0) void format_clean(char *buf, size_t size, const char *format, va_list args)
{
	char text[TRACE_SIZE];

	avdisp_text_clean(buf, size, text, vscnprintf(text, sizeof(text), format, args));
}

void link_trace(const struct link *link, const char *format, ...)
{
	char text[TRACE_SIZE];
	va_list args;

	if (!link->callbacks->trace)
		return;
	va_start(args, format);
	format_clean(text, sizeof(text), format, args);
	va_end(args);
	link->callbacks->trace(link->user, text);
}

void link_trace_bytes(const struct link *link, const char *prefix, const u8 *bytes, size_t length)
{
	char hex[TRACED_BYTES * sizeof(" 00")] = "";
	int used = 0;

	if (!link->callbacks->trace)
		return;
	for (size_t i = 0; i < length && i < TRACED_BYTES; i++)
		used += scnprintf(hex + used, sizeof(hex) - used, " %02X", bytes[i]);
	link_trace(link, "%s%s%s", prefix, hex, length > TRACED_BYTES ? " ..." : "");
}

void link_traffic(const struct link *link, bool sent, const void *bytes, size_t length)
{
	if (link->callbacks->traffic)
		link->callbacks->traffic(link->user, sent, bytes, length);
}

static __printf(2, 0) void blame(struct link *link, const char *format, va_list args)
{
	format_clean(link->failure.text, sizeof(link->failure.text), format, args);
	link->failure.remedy = NULL;
	link_trace(link, "%s", link->failure.text);
}

void link_blame(struct link *link, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	blame(link, format, args);
	va_end(args);
}

void line_blame(struct line *line, const char *format, ...)
{
	struct link *link;
	va_list args;

	line_for_each_link(link, line) {
		va_start(args, format);
		blame(link, format, args);
		va_end(args);
	}
}

void line_advise(struct line *line, const char *remedy)
{
	struct link *link;

	line_for_each_link(link, line)
		link->failure.remedy = remedy;
}

void link_blame_password(struct link *link)
{
	link_blame(link, *link->settings.password ? "the display rejects the password" :
						    "the display wants a password");
}

/* A display that is busy with somebody else accepts a connection, and ends it at once. */
void line_blame_busy(struct line *line)
{
	line_blame(line, "the display turns the connection away");
	line_advise(line, "another controller, such as avdispd, may hold its one connection");
}

const char *link_remedy(const struct link *link)
{
	return link->failure.remedy ?: (link->line->is_unreachable ? link->wol.remedy : NULL) ?: "";
}

const char *link_authentication(const struct link *link)
{
	return link->authentication ?: "none";
}

const char *link_failure(const struct link *link)
{
	return link->failure.text;
}
