/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The one reader of text files that people write: UTF-8, UTF-16 or UTF-32, with
 * or without a byte-order mark, with LF, CR LF or CR, and perhaps no last one.
 */
#ifndef AVDISP_TEXTFILE_H
#define AVDISP_TEXTFILE_H

#include <stddef.h>

#define TEXTFILE_SIZE_MAX	(16 << 20)
#define TEXTFILE_PASSWORD_SIZE_MAX	(64 << 10)
#define TEXTFILE_LINE_MAX	4095	/* bytes of UTF-8, without the line's end */
#define TEXTFILE_ERROR_SIZE	1024

/**
 * struct textfile - a file in memory
 * @name: for messages; it must outlive this
 * @line: the number of the line last returned, from 1
 * @error: "NAME:LINE: cause" or "NAME: cause" of the last failure, as clean text
 * @text: the whole file as UTF-8
 * @size: the memory behind @text
 * @next: where the next line starts
 */
struct textfile {
	const char *name;
	unsigned int line;
	char error[TEXTFILE_ERROR_SIZE];

	char *text;
	size_t size;
	char *next;
};

/* Both return 0, or a negative errno with @error set. The path "-" is standard input. */
int textfile_open(struct textfile *file, const char *path);
int textfile_decode(struct textfile *file, const char *name, const void *bytes, size_t length);
/* Wipes the text, which may be a secret. @error stays. Harmless after a failure. */
void textfile_close(struct textfile *file);

/*
 * The next line that says something, trimmed and without its comment. A comment
 * starts with '#' or ';', at the start or after a space, outside quotes.
 * Returns 1, 0 at the end, or -EILSEQ with @error set and an @entry that is not
 * clean text; reading may then go on. @entry may be changed, and lasts until closing.
 */
int textfile_next_entry(struct textfile *file, char **entry);

/* Passes quickly over the lines ahead that do not have @character in them. */
void textfile_skip_to(struct textfile *file, char character);

/* Sets @error for the current line, and returns -EINVAL. */
__attribute__((format(printf, 2, 3)))
int textfile_fail(struct textfile *file, const char *format, ...);

/* Both work in place. Unquoting trims, and takes off one pair of plain or curly quotes. */
char *textfile_trim(char *text);
char *textfile_unquote(char *text);

/*
 * Reads a file of one line, which is the password exactly, spaces and quotes
 * included; an empty file is the blank password. @file serves only for @error.
 */
int textfile_read_password(struct textfile *file, const char *path, char *password, size_t size);

#endif /* AVDISP_TEXTFILE_H */
