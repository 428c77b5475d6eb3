/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * avdispctl report: what a maintainer needs to know of one unit. People publish
 * it, so nothing in it may tell where the unit is or whose it is.
 */
#ifndef AVDISPCTL_REPORT_H
#define AVDISPCTL_REPORT_H

#include "avdispctl/display/question.h"

/**
 * struct reading - a row of the report; what does not apply is NULL
 * @name: the control, or one half of its hours
 * @outcome: "answered", "refused" and so on; used only without @question
 * @value: as `get` would show it
 * @question: the bytes and their times
 */
struct reading {
	const char *name;
	const char *outcome;
	const char *value;
	const struct question *question;
};

/* What must be kept out of a unit's free text. Each may be empty. */
struct private_words {
	char name[VALUE_SIZE];
	char serial_number[VALUE_SIZE];
};

/**
 * struct report - a report under way; starts as zeroes, but for @display and @unit
 * @display: whose it is
 * @private: what to keep out of text
 * @unit: tells its replies from other bytes
 * @timed: how many answers have a reply time
 * @fastest: the shortest of those
 * @slowest: the longest
 * @frames: how many questions were seen as frames
 * @echoes: how many of those came back
 * @padded: how many of their answers had other bytes around them
 */
struct report {
	struct display *display;
	struct private_words private;
	struct avdisp_unit unit;
	unsigned int timed;
	u64 fastest;
	u64 slowest;
	unsigned int frames;
	unsigned int echoes;
	unsigned int padded;
};

/* The order of the questions. Settings are asked for only when the display is ready. */
enum round {
	ROUND_POWER,
	ROUND_INPUT,
	ROUND_EVERYDAY,
	ROUND_SETTING,
	ROUND_NEVER,
};

/* Asks for one control and adds its rows. Returns 0 to go on, 1 to stop, or an error. */
typedef int (*report_ask_fn)(const struct avdisp_control *control, void *user);

/* Both take a format and its arguments last. The second says what the report lacks, and why. */
#define report_add_fact(display, name, ...) \
	json_object_object_add(output_member(&(display)->output, "values", json_type_object), \
			       name, json_format(__VA_ARGS__))
#define report_add_missing(display, ...) \
	output_append(&(display)->output, "missing", __VA_ARGS__)

/* report.c */

/* Calls @ask for the controls of the rounds from @first to @last. Returns as that does. */
int report_ask(struct display *display, enum round first, enum round last,
	       report_ask_fn ask, void *user);
/* Adds the range in force of each everyday level, which it reads first. */
void report_add_ranges(struct display *display);

/* readings.c */

void report_add_reading(struct report *report, const struct reading *reading);
/* Adds what the readings show together. */
void report_add_summary(const struct report *report);
/* Puts the @number that a display has sent for @control into @value, and returns that. */
const char *report_format_number(const struct avdisp_control *control, u32 number, char *value);

/* address.c, kernel.c: these return an error if there is no report */
int report_from_address(struct display *display);
int report_from_kernel(struct display *display);

/* privacy.c: each @text has VALUE_SIZE bytes */

bool report_is_private(const struct avdisp_control *control);
/* Takes @words out of @text, which a unit has sent. */
void report_withhold(char *text, const struct private_words *words);
/* Puts the bytes into hex, with a count in the place of whatever may be text. */
void report_format_received(const struct report *report, const struct question *question, char *text);
void report_format_sent(const struct question *question, char *text);
/* The length of the longest reply among the bytes received, or 0. */
size_t report_reply_length(const struct report *report, const struct question *question);
/* Whether the question's own bytes came back. */
bool report_heard_echo(const struct question *question);

#endif /* AVDISPCTL_REPORT_H */
