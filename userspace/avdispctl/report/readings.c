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
};

const char *unit_format_number(const struct avdisp_control *control, u32 number, char *value)
{
	avdisp_value_format(control, avdisp_control_decode(control, number), value, VALUE_SIZE);
	return value;
}

static struct json_object *take_time(struct unit_report *unit, const struct question *question)
{
	u64 time = question->received_at - question->sent_at;

	if (!status_is_answer(question->reply.status) || !question->received_at)
		return NULL;
	unit->fastest = unit->timed++ ? min(unit->fastest, time) : time;
	unit->slowest = max(unit->slowest, time);
	return or_die(json_object_new_int((int)(time / AVDISP_MSEC)));
}

static void count_frame(struct unit_report *unit, const struct question *question)
{
	size_t reply = unit_reply_length(unit->display->model->family, question), expected = reply;
	bool echo = unit_heard_echo(question);
	char transport[VALUE_SIZE];

	/* Port 9715 adds a byte to each reply. */
	expected += !strcmp(display_attribute(unit->display, "transport", transport), "tcp9715");
	expected += echo ? question->sent.length : 0;
	unit->frames++;
	unit->echoes += echo;
	unit->padded += reply && status_is_answer(question->reply.status) &&
			question->received.length > expected;
}

static void format_line(const struct traffic *line, char *text)
{
	avdisp_text_clean(text, VALUE_SIZE, (const char *)line->bytes, traffic_kept(line));
}

void unit_add_reading(struct unit_report *unit, const struct reading *reading)
{
	struct json_object *row = or_die(json_object_new_object());
	const struct question *question = reading->question;
	char sent[VALUE_SIZE] = "", received[VALUE_SIZE] = "";

	if (question && !avdisp_model_has_frames(unit->display->model)) {
		format_line(&question->sent, sent);
		format_line(&question->received, received);
		unit_withhold(received, &unit->private);
	} else if (question && question->sent.length) {
		unit_format_sent(question, sent);
		unit_format_received(unit->display->model->family, question, received);
		count_frame(unit, question);
	}

	json_add_text(row, "control", reading->name);
	json_add_text(row, "outcome", question ? outcomes[question->reply.status] : reading->outcome);
	json_add_text(row, "value", reading->value);
	json_object_object_add(row, "ms", question ? take_time(unit, question) : NULL);
	json_add_text(row, "sent", *sent ? sent : NULL);
	json_add_text(row, "received", *received ? received : NULL);
	json_object_array_add(output_member(&unit->display->output, "readings", json_type_array), row);
}

void unit_add_summary(const struct unit_report *unit)
{
	if (unit->timed)
		unit_add_fact(unit->display, "reply_ms", "%llu..%llu", unit->fastest / AVDISP_MSEC,
			      unit->slowest / AVDISP_MSEC);
	if (!unit->frames)
		return;
	unit_add_fact(unit->display, "echoed_questions", "%u", unit->echoes);
	unit_add_fact(unit->display, "padded_answers", "%u", unit->padded);
}
