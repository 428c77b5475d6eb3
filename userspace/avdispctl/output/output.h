/* SPDX-License-Identifier: GPL-2.0-only */
/* Everything that avdispctl says: results, as text or JSON, errors and progress. */
#ifndef AVDISPCTL_OUTPUT_H
#define AVDISPCTL_OUTPUT_H

#include <json.h>
#include <linux/kernel.h>

#include "lib/control.h"

/* Exit statuses. Of several, the highest counts. */
enum status {
	STATUS_DONE,
	STATUS_REFUSED,		/* or not reached in time */
	STATUS_USAGE,		/* or a bad value */
	STATUS_UNREACHABLE,	/* or silent */
	STATUS_PASSWORD,
};

/**
 * struct output - the outcome for one display, or for the command; starts as zeroes
 * @name: the display, or NULL
 * @status: the worst so far
 * @json: see output_json()
 * @to_file: its lines are for outfile_write(), so --json and output_flush() leave them alone
 * @text: lines not yet printed
 * @length: their length
 *
 * An output belongs to one thread. Different outputs may be used at the same time.
 */
struct output {
	const char *name;
	enum status status;
	struct json_object *json;
	bool to_file;
	char *text;
	size_t length;
};

/* With @json no lines are printed. With @name_lines, a display's start with "NAME: ". */
void output_set_style(bool json, bool name_lines);

/* Adds a line of results. Each display's lines stay together until output_flush(). */
__printf(2, 3) void output_line(struct output *output, const char *format, ...);
/* Prints the lines, and those posted before them. Blocks while standard output is full. */
void output_flush(struct output *output);
/* Like output_flush(), but leaves in a backlog what standard output has no room for. */
void output_post(struct output *output);
/* Prints as much of the backlog as there is room for. Returns whether some is left. */
bool output_print_backlog(void);
void output_drop_lines(struct output *output);

/* These go to standard error at once, as clean text. @control may be NULL. */
__printf(4, 5) void output_error(struct output *output, enum status status, const char *control,
				 const char *format, ...);
__printf(2, 3) void output_note(const struct output *output, const char *format, ...);
/* For loops that check input: the wrong file would give an error for each line. */
bool output_has_said_enough(struct output *output);

/* One line that is written over, on a terminal only. Other output removes it. */
__printf(2, 3) void output_progress(const struct output *output, const char *format, ...);
void output_progress_end(void);
bool output_shows_progress(void);

/* The object that --json prints, and a member of it, which is made when first asked for. */
struct json_object *output_json(struct output *output);
struct json_object *output_member(struct output *output, const char *key, enum json_type type);
/* Adds to "values": a number for a @control that has one, and null for a NULL @text. */
void output_value(struct output *output, const char *name, const struct avdisp_control *control,
		  const char *text);
/* Adds a string to the array @key. */
#define output_append(output, key, ...) \
	json_object_array_add(output_member(output, key, json_type_array), json_format(__VA_ARGS__))
/* Adds the status, and returns the finished object. */
struct json_object *output_conclude(struct output *output);
void output_free(struct output *output);

/* A string of clean text, or a number if @control has one; NULL, which is null, for NULL. */
struct json_object *json_value(const struct avdisp_control *control, const char *text);
__printf(1, 2) struct json_object *json_format(const char *format, ...);
void json_add_text(struct json_object *object, const char *key, const char *text);
/* On one line of standard output. */
void json_print(struct json_object *object);

/* Adds a line for each string of the array @key, led by @lead. */
void output_list(struct output *output, const char *key, const char *lead);
/* Adds aligned lines: a heading, then the members @keys (ended by NULL) of each of @rows. */
void output_table(struct output *output, struct json_object *rows, const char *const *keys);

/* Returns @memory, or ends the program if that is NULL. */
void *or_die(void *memory);

#endif /* AVDISPCTL_OUTPUT_H */
