// SPDX-License-Identifier: GPL-2.0-only
/* The frame log, kept as the lines that "log" prints. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "display.h"

struct sim_log_line {
	struct sim_log_line *next;
	char text[];
};

static const char *const operations[] = {
	"-", "get", "set", "increment", "decrement", "execute",
};

static const char *const outcomes[] = {
	"done", "limit", "refused", "unheard", "nak", "busy", "ignored", "undefined", "denied",
};

static void describe(const struct sim_frame *frame, bool text, struct sim_text *out)
{
	sim_print(out, "%" PRIu64 "\t%s\t%s\t%s\t", frame->time, frame->transport, frame->control,
		  operations[frame->operation]);
	if (frame->label)
		sim_print_escaped(out, frame->label, strlen(frame->label));
	else
		sim_print(out, "%d", frame->value);
	sim_print(out, "\t");
	if (text)
		sim_print_escaped(out, frame->bytes, frame->len);
	else
		sim_print_hex(out, frame->bytes, frame->len, " ");
	sim_print(out, "\t%s\t%d\t", outcomes[frame->outcome], frame->result);
	if (frame->gap == SIM_NEVER)
		sim_print(out, "-\n");
	else
		sim_print(out, "%" PRIu64 "\n", frame->gap);
}

void sim_log_frame(struct sim_display *display, const struct sim_frame *frame, bool text)
{
	int size = display->state.settings.log_size;
	struct sim_log *log = &display->log;
	struct sim_text described = { 0 };
	struct sim_log_line *line;

	if (display->hooks.frame)
		display->hooks.frame(display->hooks.context, frame);
	if (!size)
		return;

	describe(frame, text, &described);
	line = sim_alloc(NULL, sizeof(*line) + described.len + 1);
	line->next = NULL;
	memcpy(line->text, sim_string(&described), described.len + 1);
	sim_text_free(&described);

	if (log->first)
		log->last->next = line;
	else
		log->first = line;
	log->last = line;
	log->count++;
	sim_trim_log(log, size);
}

void sim_print_log(const struct sim_log *log, struct sim_text *out)
{
	for (const struct sim_log_line *line = log->first; line; line = line->next)
		sim_append(out, line->text, strlen(line->text));
}

void sim_trim_log(struct sim_log *log, int count)
{
	for (; log->first && log->count > count; log->count--) {
		struct sim_log_line *oldest = log->first;

		log->first = oldest->next;
		free(oldest);
	}
}
