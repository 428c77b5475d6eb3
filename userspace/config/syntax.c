// SPDX-License-Identifier: GPL-2.0-only
/* Tells headings from KEY = VALUE lines. textfile.c has decoded them and dropped the comments. */
#include <string.h>

#include "internal.h"

static void read_heading(struct loader *loader, char *entry)
{
	char *close = strrchr(entry, ']');

	section_end(loader);
	loader->is_skipping = true;
	if (!close) {
		loader_fail(loader, loader->file.line, "the heading lacks its closing ]");
	} else if (close[1]) {
		loader_fail(loader, loader->file.line, "a heading stands on a line of its own");
	} else {
		*close = '\0';
		section_begin(loader, textfile_unquote(entry + 1));
	}
}

/* The keys under a heading that cannot be read must not join the section above. */
static void reject_line(struct loader *loader, const char *line)
{
	if (line[strspn(line, " \t")] == '[') {
		section_end(loader);
		loader->is_skipping = true;
	}
	loader_fail(loader, loader->file.line,
		    "not UTF-8, or a control character; save the file as UTF-8");
}

static void read_pair(struct loader *loader, char *entry)
{
	char *key = strsep(&entry, "=:");

	/* The message does not quote the line, which could be a password. */
	if (entry)
		section_take(loader, textfile_unquote(key), textfile_trim(entry));
	else
		loader_fail(loader, loader->file.line, "expected KEY = VALUE, or a [NAME] heading");
}

void syntax_read(struct loader *loader)
{
	char *entry;
	int got;

	loader->is_skipping = false;
	while (!loader_is_done(loader)) {
		if (loader_is_done_with_section(loader) ||
		    (loader->is_skipping && loader->config->errors > CONFIG_REPORTS_MAX))
			textfile_skip_to(&loader->file, '[');
		got = textfile_next_entry(&loader->file, &entry);
		if (!got)
			break;
		if (got < 0)
			reject_line(loader, entry);
		else if (*entry == '[')
			read_heading(loader, entry);
		else if (!loader->is_skipping)
			read_pair(loader, entry);
	}
	section_end(loader);
}
