/* SPDX-License-Identifier: GPL-2.0-only */
/* Everything that avdispctl says: results, as text or JSON, errors and progress. */
#ifndef AVDISPCTL_REPORT_H
#define AVDISPCTL_REPORT_H

#include <json.h>
#include <linux/kernel.h>

#include "lib/model.h"

/* Exit statuses. Of several, the highest counts. */
enum status {
	STATUS_DONE,
	STATUS_REFUSED,		/* or not reached in time */
	STATUS_USAGE,		/* or a bad value */
	STATUS_UNREACHABLE,	/* or silent */
	STATUS_PASSWORD,
};

/**
 * struct report - the outcome for one display, or for the command; starts as zeroes
 * @name: the display, or NULL
 * @status: the worst so far
 * @json: see report_json()
 * @to_file: its lines are for outfile_write(), so --json and report_flush() leave them alone
 * @text: lines not yet printed
 * @length: their length
 *
 * A report belongs to one thread. Different reports may be used at the same time.
 */
struct report {
	const char *name;
	enum status status;
	struct json_object *json;
	bool to_file;
	char *text;
	size_t length;
};

/* With @json no lines are printed. With @name_lines, a display's start with "NAME: ". */
void report_set_style(bool json, bool name_lines);
bool report_names_lines(void);

/* Adds a line of results. Each display's lines stay together until report_flush(). */
__printf(2, 3) void report_line(struct report *report, const char *format, ...);
void report_flush(struct report *report);
void report_drop_lines(struct report *report);

/* These go to standard error at once, as clean text. @control may be NULL. */
__printf(4, 5) void report_error(struct report *report, enum status status, const char *control,
				 const char *format, ...);
__printf(2, 3) void report_note(const struct report *report, const char *format, ...);
/* For loops that check input: the wrong file would give an error for each line. */
bool report_has_said_enough(struct report *report);

/* One line that is written over, on a terminal only. Other output removes it. */
__printf(2, 3) void report_progress(const struct report *report, const char *format, ...);
void report_progress_end(void);
bool report_shows_progress(void);

/* The object that --json prints, and a member of it, which is made when first asked for. */
struct json_object *report_json(struct report *report);
struct json_object *report_member(struct report *report, const char *key, enum json_type type);
/* Adds to "values": a number for a @control that has one, and null for a NULL @text. */
void report_value(struct report *report, const char *name, const struct avdisp_control *control,
		  const char *text);
/* Adds the status, and returns the finished object. */
struct json_object *report_conclude(struct report *report);
void report_free(struct report *report);

/* A string of clean text, or a number if @control has one; NULL, which is null, for NULL. */
struct json_object *json_value(const struct avdisp_control *control, const char *text);
void json_add_text(struct json_object *object, const char *key, const char *text);
/* On one line of standard output. */
void json_print(struct json_object *object);

/* Adds aligned lines: a heading, then the members @keys (ended by NULL) of each of @rows. */
void report_table(struct report *report, struct json_object *rows, const char *const *keys);

/* Returns @memory, or ends the program if that is NULL. */
void *or_die(void *memory);

#endif /* AVDISPCTL_REPORT_H */
