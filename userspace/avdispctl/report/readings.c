// SPDX-License-Identifier: GPL-2.0-only
/* The rows of a report, and what they show together about the line. */
#include <string.h>

#include "lib/text.h"
#include "report.h"

static const char *const outcomes[] = {
	[AVDISP_DONE] = "answered",
	[AVDISP_REFUSED] = "refused",
	[AVDISP_NAK] = "not-understood",
	[AVDISP_BUSY] = "busy",
	[AVDISP_SILENT] = "silent",
	[AVDISP_GARBLED] = "garbled",
	[AVDISP_UNSUPPORTED] = "unsupported",
	[AVDISP_INVALID] = "invalid",
	[AVDISP_BROKEN] = "fault",
	[AVDISP_DEFERRED] = "not-asked",
};

const char *report_format_number(const struct avdisp_control *control, u32 number, char *value)
{
	avdisp_value_format(control, avdisp_control_decode(control, number), value, VALUE_SIZE);
	return value;
}

static struct json_object *take_time(struct report *report, const struct question *question)
{
	u64 time = question->received_at - question->sent_at;

	if (avdisp_is_unclear(question->reply.status) || !question->received_at)
		return NULL;
	report->fastest = report->timed++ ? min(report->fastest, time) : time;
	report->slowest = max(report->slowest, time);
	return or_die(json_object_new_int((int)(time / AVDISP_MSEC)));
}

static void count_frame(struct report *report, const struct question *question)
{
	size_t reply = report_reply_length(report, question);
	size_t expected = reply;
	bool echo = report_heard_echo(question);
	char transport[VALUE_SIZE];

	/* Port 9715 adds a byte to each reply. */
	expected += !strcmp(display_attribute(report->display, "transport", transport), "tcp9715");
	expected += echo ? question->sent.length : 0;
	report->frames++;
	report->echoes += echo;
	report->padded += reply && !avdisp_is_unclear(question->reply.status) &&
			question->received.length > expected;
}

static void format_line(const struct traffic *line, char *text)
{
	avdisp_text_clean(text, VALUE_SIZE, (const char *)line->bytes, traffic_kept(line));
}

void report_add_reading(struct report *report, const struct reading *reading)
{
	struct json_object *row = or_die(json_object_new_object());
	const struct question *question = reading->question;
	char sent[VALUE_SIZE] = "", received[VALUE_SIZE] = "";

	if (question && !avdisp_model_has_frames(report->display->model)) {
		format_line(&question->sent, sent);
		format_line(&question->received, received);
		report_withhold(received, &report->private);
	} else if (question && question->sent.length) {
		report_format_sent(question, sent);
		report_format_received(report, question, received);
		count_frame(report, question);
	}

	json_add_text(row, "control", reading->name);
	json_add_text(row, "outcome", question ? outcomes[question->reply.status] : reading->outcome);
	json_add_text(row, "value", reading->value);
	json_object_object_add(row, "ms", question ? take_time(report, question) : NULL);
	json_add_text(row, "sent", *sent ? sent : NULL);
	json_add_text(row, "received", *received ? received : NULL);
	json_object_array_add(output_member(&report->display->output, "readings", json_type_array),
			      row);
}

void report_add_summary(const struct report *report)
{
	if (report->timed)
		report_add_fact(report->display, "reply_ms", "%llu..%llu",
				report->fastest / AVDISP_MSEC, report->slowest / AVDISP_MSEC);
	if (!report->frames)
		return;
	report_add_fact(report->display, "echoed_questions", "%u", report->echoes);
	report_add_fact(report->display, "padded_answers", "%u", report->padded);
}
