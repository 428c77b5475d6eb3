// SPDX-License-Identifier: GPL-2.0-only
#include <assert.h>
#include <ctype.h>
#include <poll.h>
#include <pthread.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "lib/text.h"
#include "output.h"

#define MESSAGE_SIZE	4096
#define PROGRESS_SIZE	160
#define ERRORS_MAX	20
#define COLUMNS_MAX	8
/* A wider cell pushes its own row aside, and not all of them. */
#define COLUMN_WIDTH_MAX	36
#define ERASE_LINE	"\r\033[K"

static_assert(MESSAGE_SIZE <= PIPE_BUF, "a line must fit into one write");

static bool json_only, lines_named;
/* Standard error is a terminal that can write over a line. */
static bool overwrites;

/* Guards both output streams, the progress line and the backlog. */
static pthread_mutex_t print_lock = PTHREAD_MUTEX_INITIALIZER;
static char progress[PROGRESS_SIZE];
/* The lines that have been posted. Standard output has taken the first backlog_printed bytes. */
static struct output backlog;
static size_t backlog_printed;

void *or_die(void *memory)
{
	if (memory)
		return memory;
	fputs("avdispctl: out of memory\n", stderr);
	_exit(STATUS_REFUSED);
}

void output_set_style(bool json, bool name_lines)
{
	json_only = json;
	lines_named = name_lines;
	overwrites = isatty(STDERR_FILENO) && strcmp(getenv("TERM") ?: "", "dumb") != 0;
}

static void erase_progress(void)
{
	if (progress[0])
		fputs(ERASE_LINE, stderr);
	progress[0] = '\0';
}

static void begin_printing(void)
{
	pthread_mutex_lock(&print_lock);
	erase_progress();
}

static void end_printing(void)
{
	fflush(stdout);
	pthread_mutex_unlock(&print_lock);
}

/* Formats clean text, led by "@lead: " unless that is NULL. */
static __printf(4, 0) size_t compose(char *buf, size_t size, const char *lead, const char *format,
				     va_list args)
{
	char raw[MESSAGE_SIZE];
	int length = lead ? scnprintf(raw, sizeof(raw), "%s: ", lead) : 0;

	length += vscnprintf(raw + length, sizeof(raw) - length, format, args);
	return avdisp_text_clean(buf, size, raw, length);
}

static void add_text(struct output *output, const char *text, size_t length)
{
	output->text = or_die(realloc(output->text, output->length + length));
	memcpy(output->text + output->length, text, length);
	output->length += length;
}

void output_line(struct output *output, const char *format, ...)
{
	char line[MESSAGE_SIZE];
	size_t length;
	va_list args;

	if (json_only && !output->to_file)
		return;
	va_start(args, format);
	length = compose(line, sizeof(line), lines_named ? output->name : NULL, format, args);
	va_end(args);

	line[length++] = '\n';
	add_text(output, line, length);
}

void output_drop_lines(struct output *output)
{
	free(output->text);
	output->text = NULL;
	output->length = 0;
}

void output_post(struct output *output)
{
	if (!output->length || output->to_file)
		return;
	pthread_mutex_lock(&print_lock);
	add_text(&backlog, output->text, output->length);
	pthread_mutex_unlock(&print_lock);
	output_drop_lines(output);
	output_print_backlog();
}

static bool await_stdout(int timeout_ms)
{
	return poll(&(struct pollfd){ STDOUT_FILENO, POLLOUT, 0 }, 1, timeout_ms) > 0;
}

/*
 * A pipe that is ready takes PIPE_BUF bytes without blocking. Each write ends with a line, so
 * that a message on standard error cannot land in the middle of one.
 */
bool output_print_backlog(void)
{
	bool has_more;

	pthread_mutex_lock(&print_lock);
	while (backlog_printed < backlog.length && await_stdout(0)) {
		const char *text = backlog.text + backlog_printed;
		size_t length = min_t(size_t, backlog.length - backlog_printed, PIPE_BUF);

		while (text[length - 1] != '\n')
			length--;
		erase_progress();
		fwrite(text, 1, length, stdout);
		fflush(stdout);
		backlog_printed += length;
	}
	has_more = backlog_printed < backlog.length;
	if (!has_more) {
		output_drop_lines(&backlog);
		backlog_printed = 0;
	}
	pthread_mutex_unlock(&print_lock);
	return has_more;
}

void output_flush(struct output *output)
{
	output_post(output);
	while (output_print_backlog())
		await_stdout(-1);
}

void output_note(const struct output *output, const char *format, ...)
{
	char message[MESSAGE_SIZE];
	va_list args;

	va_start(args, format);
	compose(message, sizeof(message), output->name, format, args);
	va_end(args);

	begin_printing();
	fprintf(stderr, "avdispctl: %s\n", message);
	end_printing();
}

void output_error(struct output *output, enum status status, const char *control,
		  const char *format, ...)
{
	struct json_object *error = or_die(json_object_new_object());
	char message[MESSAGE_SIZE];
	va_list args;

	va_start(args, format);
	compose(message, sizeof(message), control, format, args);
	va_end(args);

	output->status = max(output->status, status);
	output_note(output, "%s", message);
	json_object_object_add(error, "status", json_object_new_int(status));
	json_add_text(error, "control", control);
	json_add_text(error, "message", message);
	json_object_array_add(output_member(output, "errors", json_type_array), error);
}

bool output_has_said_enough(struct output *output)
{
	if (!output->status ||
	    json_object_array_length(output_member(output, "errors", json_type_array)) < ERRORS_MAX)
		return false;
	output_note(output, "stopping after %d mistakes", ERRORS_MAX);
	return true;
}

bool output_shows_progress(void)
{
	return overwrites;
}

static size_t terminal_width(void)
{
	struct winsize size = { };

	ioctl(STDERR_FILENO, TIOCGWINSZ, &size);
	return size.ws_col ?: 80;
}

void output_progress(const struct output *output, const char *format, ...)
{
	char line[PROGRESS_SIZE];
	va_list args;

	if (!overwrites)
		return;
	va_start(args, format);
	compose(line, min(terminal_width(), sizeof(line)), output->name, format, args);
	va_end(args);

	pthread_mutex_lock(&print_lock);
	if (strcmp(line, progress) != 0)
		fprintf(stderr, ERASE_LINE "%s", line);
	snprintf(progress, sizeof(progress), "%s", line);
	pthread_mutex_unlock(&print_lock);
}

void output_progress_end(void)
{
	begin_printing();
	end_printing();
}

struct json_object *json_value(const struct avdisp_control *control, const char *text)
{
	char clean[MESSAGE_SIZE];
	int number;

	if (!text)
		return NULL;
	if (control && (control->kind == AVDISP_KIND_LEVEL || control->kind == AVDISP_KIND_HOURS) &&
	    !kstrtoint(text, 10, &number))
		return or_die(json_object_new_int(number));
	avdisp_text_clean(clean, sizeof(clean), text, strlen(text));
	return or_die(json_object_new_string(clean));
}

struct json_object *json_format(const char *format, ...)
{
	char text[MESSAGE_SIZE];
	va_list args;

	va_start(args, format);
	compose(text, sizeof(text), NULL, format, args);
	va_end(args);
	return or_die(json_object_new_string(text));
}

void json_add_text(struct json_object *object, const char *key, const char *text)
{
	json_object_object_add(object, key, json_value(NULL, text));
}

void json_print(struct json_object *object)
{
	const char *text = json_object_to_json_string_ext(object, JSON_C_TO_STRING_NOSLASHESCAPE);

	begin_printing();
	puts(or_die((char *)text));
	end_printing();
}

struct json_object *output_json(struct output *output)
{
	if (!output->json) {
		output->json = or_die(json_object_new_object());
		if (output->name)
			json_add_text(output->json, "display", output->name);
	}
	return output->json;
}

struct json_object *output_member(struct output *output, const char *key, enum json_type type)
{
	struct json_object *member = json_object_object_get(output_json(output), key);

	if (!member) {
		member = type == json_type_array ? json_object_new_array() :
						   json_object_new_object();
		json_object_object_add(output->json, key, or_die(member));
	}
	return member;
}

void output_value(struct output *output, const char *name, const struct avdisp_control *control,
		  const char *text)
{
	json_object_object_add(output_member(output, "values", json_type_object), name,
			       json_value(control, text));
}

struct json_object *output_conclude(struct output *output)
{
	json_object_object_add(output_json(output), "status", json_object_new_int(output->status));
	output_member(output, "errors", json_type_array);
	return output->json;
}

void output_free(struct output *output)
{
	output_drop_lines(output);
	json_object_put(output->json);
	output->json = NULL;
}

void output_list(struct output *output, const char *key, const char *lead)
{
	struct json_object *list = output_member(output, key, json_type_array);

	for (size_t i = 0; i < json_object_array_length(list); i++)
		output_line(output, "%s%s", lead,
			    json_object_get_string(json_object_array_get_idx(list, i)));
}

/* A list shows as words, and nothing as "-", so that the columns stay countable. */
static void format_cell(struct json_object *row, const char *key, char *buf, size_t size)
{
	struct json_object *cell = json_object_object_get(row, key);
	int length = 0;

	if (!row) {
		for (; key[length]; length++)
			buf[length] = (char)toupper(key[length]);
		buf[length] = '\0';
	} else if (json_object_is_type(cell, json_type_array)) {
		for (size_t i = 0; i < json_object_array_length(cell); i++)
			length += scnprintf(buf + length, size - length, "%s%s", i ? " " : "",
					    json_object_get_string(json_object_array_get_idx(cell, i)));
	} else if (cell) {
		length = scnprintf(buf, size, "%s", json_object_get_string(cell));
	}
	if (!length)
		snprintf(buf, size, "-");
}

static int count_characters(const char *text)
{
	int count = 0;

	for (; *text; text++)
		count += (*text & 0xc0) != 0x80;
	return count;
}

void output_table(struct output *output, struct json_object *rows, const char *const *keys)
{
	size_t count = json_object_array_length(rows);
	char cell[MESSAGE_SIZE], line[MESSAGE_SIZE];
	int widths[COLUMNS_MAX] = { };

	/* The first pass measures. Row 0 is the heading. */
	for (int pass = 0; pass < 2; pass++) {
		for (size_t i = 0; i <= count; i++) {
			struct json_object *row = i ? json_object_array_get_idx(rows, i - 1) : NULL;
			int length = 0, padding = 0, width;

			for (int column = 0; column < COLUMNS_MAX && keys[column]; column++) {
				format_cell(row, keys[column], cell, sizeof(cell));
				length += scnprintf(line + length, sizeof(line) - length, "%*s%s",
						    padding, "", cell);
				width = count_characters(cell);
				if (width <= COLUMN_WIDTH_MAX)
					widths[column] = max(widths[column], width);
				padding = max(widths[column] - width, 0) + 2;
			}
			if (pass)
				output_line(output, "%s", line);
		}
	}
}
