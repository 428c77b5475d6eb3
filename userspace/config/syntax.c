// SPDX-License-Identifier: GPL-2.0-only
/*
 * The text file's reader decodes the lines and drops the comments, and inih
 * splits them into key and value. As usually built, inih cuts a line at 200
 * bytes and a section's name at 49, and never tells of an empty section. So
 * headings are read here, and a value is taken from the uncut line.
 */
#include <ini.h>
#include <string.h>

#include "internal.h"

/**
 * struct stream - what inih reads
 * @loader: with the file
 * @entry: the whole of the line that inih has, until it has been understood
 * @copy: inih's copy of its start
 */
struct stream {
	struct loader *loader;
	char *entry;
	const char *copy;
};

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
	if (line && line[strspn(line, " \t")] == '[') {
		section_end(loader);
		loader->is_skipping = true;
	}
	loader_fail(loader, loader->file.line,
		    "not UTF-8, or a control character; save the file as UTF-8");
}

static char *next_entry(struct loader *loader)
{
	char *entry = NULL;
	int got;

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
			return entry;
	}
	return NULL;
}

static char *give_line(char *buf, int size, void *user)
{
	struct stream *stream = user;
	struct loader *loader = stream->loader;

	/* The line is not quoted: it could be a password. */
	if (stream->entry)
		loader_fail(loader, loader->file.line, "expected KEY = VALUE, or a [NAME] heading");

	stream->entry = next_entry(loader);
	if (!stream->entry)
		return NULL;
	/* A full buffer would make inih ask for the rest of the line. */
	scnprintf(buf, size - 1, "%s", stream->entry);
	stream->copy = buf;
	return buf;
}

static int take_pair(void *user, const char *section, const char *key, const char *value)
{
	struct stream *stream = user;

	if (!value)
		return 0;
	section_take(stream->loader, textfile_unquote((char *)key),
		     stream->entry + (value - stream->copy));
	stream->entry = NULL;
	return 1;
}

void syntax_read(struct loader *loader)
{
	struct stream stream = { loader };

	loader->is_skipping = false;
	if (ini_parse_stream(give_line, &stream, take_pair, &stream) < 0)
		loader_fail(loader, 0, "out of memory");
	section_end(loader);
}
