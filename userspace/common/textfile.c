// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include <linux/kernel.h>

#include "lib/text.h"
#include "textfile.h"

#define BYTE_ORDER_MARK	"\xef\xbb\xbf"
#define NO_BREAK_SPACE	"\xc2\xa0"
#define DOS_END_OF_FILE	0x1a

struct encoding {
	unsigned int width;	/* of a code unit, in bytes */
	bool big_endian;
};

static const struct {
	const char *open, *close;
} quotes[] = {
	{ "\"", "\"" }, { "'", "'" }, { "\u201c", "\u201d" }, { "\u2018", "\u2019" },
};

static size_t prefix_length(const char *text, const char *prefix)
{
	size_t length = 0;

	/* Not strncmp(): this runs for every byte of a file, and mostly ends at the first. */
	for (; prefix[length]; length++)
		if (text[length] != prefix[length])
			return 0;
	return length;
}

static size_t suffix_length(const char *text, size_t length, const char *suffix)
{
	return length < strlen(suffix) ? 0 : prefix_length(text + length - strlen(suffix), suffix);
}

int textfile_fail(struct textfile *file, const char *format, ...)
{
	char message[TEXTFILE_ERROR_SIZE];
	va_list args;
	int length;

	if (file->line)
		length = scnprintf(message, sizeof(message), "%s:%u: ", file->name, file->line);
	else
		length = scnprintf(message, sizeof(message), "%s: ", file->name);
	va_start(args, format);
	length += vscnprintf(message + length, sizeof(message) - length, format, args);
	va_end(args);
	avdisp_text_clean(file->error, sizeof(file->error), message, length);
	return -EINVAL;
}

static int fail_with_errno(struct textfile *file, int error)
{
	textfile_fail(file, "%s", strerror(-error));
	return error;
}

static int fail_for_size(struct textfile *file, size_t most)
{
	if (most >> 20)
		textfile_fail(file, "larger than the limit of %zu MiB", most >> 20);
	else
		textfile_fail(file, "larger than the limit of %zu KiB", most >> 10);
	return -EFBIG;
}

static u32 unit_at(const u8 *bytes, struct encoding encoding)
{
	unsigned int i;
	u32 unit = 0;

	for (i = 0; i < encoding.width; i++)
		unit = unit << 8 | bytes[encoding.big_endian ? i : encoding.width - 1 - i];
	return unit;
}

/* Without a mark, wide text shows in units that hold nothing but an ASCII character. */
static bool is_encoded_as(const u8 *bytes, size_t length, struct encoding encoding)
{
	size_t i, ascii = 0;

	if (length < encoding.width)
		return false;
	if (unit_at(bytes, encoding) == 0xfeff)
		return true;
	if (!memchr(bytes, 0, length))
		return false;
	for (i = 0; i + encoding.width <= length; i += encoding.width) {
		u32 unit = unit_at(bytes + i, encoding);

		ascii += unit && unit < 0x80;
	}
	return ascii * 2 > length / encoding.width;
}

static struct encoding detect_encoding(const u8 *bytes, size_t length)
{
	static const struct encoding wide[] = {
		{ 4, false }, { 4, true }, { 2, false }, { 2, true },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(wide); i++)
		if (is_encoded_as(bytes, length, wide[i]))
			return wide[i];
	return (struct encoding){ .width = 1 };
}

/* Not iconv(3): small systems leave out the modules that it loads for UTF-16. */
static char *put_utf8(char *out, u32 code)
{
	static const u8 lead[] = { 0x00, 0xc0, 0xe0, 0xf0 };
	unsigned int rest = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);

	*out++ = (char)(lead[rest] | code >> 6 * rest);
	while (rest--)
		*out++ = (char)(0x80 | (code >> 6 * rest & 0x3f));
	return out;
}

/* Takes one character, or one byte of narrow text. Returns 0 for what is not text. */
static u32 take_code(const u8 **bytes, const u8 *end, struct encoding encoding)
{
	u32 code, low;

	if (end - *bytes < (ptrdiff_t)encoding.width)
		return 0;
	code = unit_at(*bytes, encoding);
	*bytes += encoding.width;
	if (code < 0xd800 || code > 0xdfff)
		return code <= 0x10ffff ? code : 0;

	if (encoding.width != 2 || code > 0xdbff || end - *bytes < 2)
		return 0;
	low = unit_at(*bytes, encoding) - 0xdc00;
	*bytes += 2;
	return low < 0x400 ? 0x10000 + ((code - 0xd800) << 10 | low) : 0;
}

/* Fills @file->text with UTF-8 whose lines end in LF. */
static int convert(struct textfile *file, const u8 *bytes, size_t length)
{
	struct encoding encoding = detect_encoding(bytes, length);
	char *out = file->text, *line_start = out;
	const u8 *end = bytes + length;
	u32 code = 0, previous;

	file->line = 1;
	while (bytes < end) {
		previous = code;
		code = take_code(&bytes, end, encoding);
		if (!code && encoding.width == 1)
			return textfile_fail(file, "a NUL byte: this is not a text file");
		if (!code)
			return textfile_fail(file, "damaged UTF-%u text; save the file as UTF-8",
					     encoding.width * 8);
		if ((code == '\n' && previous == '\r') || (code == DOS_END_OF_FILE && bytes == end))
			continue;

		if (code == '\n' || code == '\r') {
			*out++ = '\n';
			line_start = out;
			file->line++;
		} else if (encoding.width == 1) {
			*out++ = (char)code;
		} else {
			out = put_utf8(out, code);
		}
		if (out - line_start > TEXTFILE_LINE_MAX)
			return textfile_fail(file, "the line is longer than the limit of %d bytes",
					     TEXTFILE_LINE_MAX);
	}
	*out = '\0';
	file->line = 0;
	return 0;
}

int textfile_decode(struct textfile *file, const char *name, const void *bytes, size_t length)
{
	int error;

	*file = (struct textfile){ .name = name };

	/* Two bytes of UTF-16 become at most three. */
	file->size = length + length / 2 + 1;
	file->text = malloc(file->size);
	if (!file->text)
		return fail_with_errno(file, -ENOMEM);
	file->next = file->text;

	error = convert(file, bytes, length);
	if (error)
		textfile_close(file);
	return error;
}

/* The most that @fd should give. Pipes and the files in /proc do not tell. */
static size_t expected_size(int fd, size_t most)
{
	struct stat status;

	if (fstat(fd, &status) || !S_ISREG(status.st_mode) || !status.st_size)
		return most;
	return min_t(u64, status.st_size, most);
}

/* Stops one byte past the limit, so that /dev/zero ends too. */
static int read_and_decode(struct textfile *file, int fd, size_t most)
{
	/* Only the pages that are filled cost memory, and no copy is left by growing. */
	size_t limit = expected_size(fd, most);
	char *bytes = malloc(limit + 1);
	size_t length = 0;
	ssize_t got;
	int error;

	if (!bytes)
		return fail_with_errno(file, -ENOMEM);
	do {
		got = read(fd, bytes + length, limit + 1 - length);
		length += max_t(ssize_t, got, 0);
	} while (got < 0 ? errno == EINTR : got && length <= limit);

	if (got < 0)
		error = fail_with_errno(file, -errno);
	else if (length > most)
		error = fail_for_size(file, most);
	else if (length > limit)
		error = textfile_fail(file, "it is being written; try again");
	else
		error = textfile_decode(file, file->name, bytes, length);
	explicit_bzero(bytes, length);
	free(bytes);
	return error;
}

static int open_at_most(struct textfile *file, const char *path, size_t most)
{
	int fd, error;

	if (!strcmp(path, "-")) {
		*file = (struct textfile){ .name = "standard input" };
		return read_and_decode(file, STDIN_FILENO, most);
	}

	*file = (struct textfile){ .name = path };
	fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
	if (fd < 0)
		return fail_with_errno(file, -errno);
	error = read_and_decode(file, fd, most);
	close(fd);
	return error;
}

int textfile_open(struct textfile *file, const char *path)
{
	return open_at_most(file, path, TEXTFILE_SIZE_MAX);
}

void textfile_close(struct textfile *file)
{
	if (file->text)
		explicit_bzero(file->text, file->size);
	free(file->text);
	file->text = NULL;
	file->next = NULL;
}

/* The next line as it stands, or NULL. It may be changed, and lasts until closing. */
static char *next_line(struct textfile *file)
{
	char *line = file->next;

	if (!line || !*line)
		return NULL;
	file->line++;
	strsep(&file->next, "\n");

	/* Files that were joined have a mark on later lines too. */
	while (prefix_length(line, BYTE_ORDER_MARK))
		line += strlen(BYTE_ORDER_MARK);
	return line;
}

void textfile_skip_to(struct textfile *file, char character)
{
	for (char *at = file->next; at && *at && *at != character; at++) {
		if (*at == '\n') {
			file->line++;
			file->next = at + 1;
		}
	}
}

static size_t leading_space(const char *text)
{
	return isspace((u8)*text) ? 1 : prefix_length(text, NO_BREAK_SPACE);
}

static size_t trailing_space(const char *text, size_t length)
{
	if (length && isspace((u8)text[length - 1]))
		return 1;
	return suffix_length(text, length, NO_BREAK_SPACE);
}

char *textfile_trim(char *text)
{
	size_t length;

	while (leading_space(text))
		text += leading_space(text);
	length = strlen(text);
	while (trailing_space(text, length))
		length -= trailing_space(text, length);
	text[length] = '\0';
	return text;
}

char *textfile_unquote(char *text)
{
	size_t length, open, close;
	unsigned int i;

	text = textfile_trim(text);
	length = strlen(text);
	for (i = 0; i < ARRAY_SIZE(quotes); i++) {
		open = prefix_length(text, quotes[i].open);
		close = suffix_length(text + open, length - open, quotes[i].close);
		if (open && close) {
			text[length - close] = '\0';
			return text + open;
		}
	}
	return text;
}

/*
 * Returns the last byte of the quotation that starts at @text, or else @text.
 * @unclosed has a bit for each kind of quote that the rest of the line does not close.
 */
static char *skip_quotation(char *text, unsigned int *unclosed)
{
	unsigned int i;
	char *close;

	for (i = 0; i < ARRAY_SIZE(quotes); i++) {
		if (*unclosed & BIT(i) || !prefix_length(text, quotes[i].open))
			continue;
		close = strstr(text + strlen(quotes[i].open), quotes[i].close);
		if (close)
			return close + strlen(quotes[i].close) - 1;
		*unclosed |= BIT(i);
	}
	return text;
}

static void cut_comment(char *line)
{
	unsigned int unclosed = 0;
	char *at;

	for (at = line; *at; at++) {
		bool starts_word = at == line || trailing_space(line, at - line);

		if (starts_word && (*at == '#' || *at == ';')) {
			*at = '\0';
			return;
		}
		if (starts_word || at[-1] == '=')
			at = skip_quotation(at, &unclosed);
	}
}

int textfile_next_entry(struct textfile *file, char **entry)
{
	char *line, *tab;

	while ((line = next_line(file))) {
		cut_comment(line);
		line = textfile_trim(line);
		if (!*line)
			continue;
		for (tab = line; (tab = strchr(tab, '\t'));)
			*tab = ' ';
		*entry = line;
		if (!avdisp_text_is_clean(line)) {
			textfile_fail(file, "not UTF-8, or a control character; save it as UTF-8");
			return -EILSEQ;
		}
		return 1;
	}
	return 0;
}

int textfile_read_password(struct textfile *file, const char *path, char *password, size_t size)
{
	/* Thousands of sections may name the same wrong file. */
	int error = open_at_most(file, path, TEXTFILE_PASSWORD_SIZE_MAX);
	char *line;

	if (error)
		return error;

	line = next_line(file);
	if (snprintf(password, size, "%s", line ?: "") >= (int)size)
		error = textfile_fail(file, "the password is longer than the limit of %zu bytes",
				      size - 1);
	while (!error && (line = next_line(file)))
		if (*textfile_trim(line))
			error = textfile_fail(file, "a password file has one line: the password");
	if (error)
		explicit_bzero(password, size);
	textfile_close(file);
	return error;
}
