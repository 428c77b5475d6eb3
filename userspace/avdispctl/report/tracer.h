/* SPDX-License-Identifier: GPL-2.0-only */
/* The questions that the kernel puts to a display, as the driver's tracepoints show them. */
#ifndef AVDISPCTL_QUESTION_TRACE_H
#define AVDISPCTL_QUESTION_TRACE_H

#include "avdispctl/display/question.h"

/* More than a round of polling, which may come between a question and the look for it. */
#define TRACED_MAX	32

/**
 * struct tracer - an instance of tracefs, which disturbs nobody else's tracing
 * @directory: the instance
 * @pipe: its trace_pipe, or NULL if it could not be had
 * @buffer: its free_buffer; closing that stops it, even if this program is killed
 * @is_asking: the operation in progress is a get
 * @count: how many gets have ended
 * @questions: a ring; only a UART's have bytes
 */
struct tracer {
	char directory[PATH_MAX];
	FILE *pipe;
	int buffer;
	bool is_asking;
	unsigned int count;
	struct question questions[TRACED_MAX];
};

/* Needs root and tracefs. After a failure the other two can be called, and find nothing. */
bool tracer_open(struct tracer *tracer, const struct display *display);
void tracer_close(struct tracer *tracer);
/* The last get of @type that has ended, or NULL. Its reply has only the status. */
const struct question *tracer_find(struct tracer *tracer, u16 type);

#endif /* AVDISPCTL_QUESTION_TRACE_H */
