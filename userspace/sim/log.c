// SPDX-License-Identifier: GPL-2.0-only
/* The frame log, kept as the lines that "log" prints. */
#include <inttypes.h>
#include <string.h>

#include "display.h"

static const char *const operations[] = {
	"-", "get", "set", "increment", "decrement", "execute",
};

static const char *const outcomes[] = {
	"done", "limit", "refused", "unheard", "nak", "busy", "ignored", "undefined", "denied",
	"other-id",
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

	if (display->hooks.frame)
		display->hooks.frame(display->hooks.context, frame);
	if (!size)
		return;

	describe(frame, text, &log->text);
	for (log->count++; log->count > size; log->count--)
		log->start += strcspn(log->text.data + log->start, "\n") + 1;
	/* Old lines are moved out only now and then, as that copies all the others. */
	if (log->start > log->text.len / 4) {
		memmove(log->text.data, log->text.data + log->start, log->text.len - log->start);
		sim_truncate(&log->text, log->text.len - log->start);
		log->start = 0;
	}
}

void sim_clear_log(struct sim_log *log)
{
	sim_text_free(&log->text);
	*log = (struct sim_log){ 0 };
}
