// SPDX-License-Identifier: GPL-2.0-only
/* The report of a display at an address, where every byte can be seen. */
#include <string.h>

#include "report.h"

/* Each silence takes a whole timeout, and so many show that the rest will be the same. */
#define SILENCES_MAX	3
/* A link takes steady padding for garbage until it has seen it twice. */
#define GARBLED_TRIES	3
/* Related models can hang when they are asked faster during the warm-up. */
#define WARM_UP_PAUSE	AVDISP_SEC

/**
 * struct inquiry - the questions so far
 * @unit: the report
 * @questioner: asks
 * @power: as read, or AVDISP_POWER_UNKNOWN
 * @may_be_warming: it has refused power, or the input while it is not off
 * @answers: how many questions got an answer that made sense, or a refusal
 * @failures: how many in a row did not
 * @unasked: the bytes that came between questions
 */
struct inquiry {
	struct unit_report unit;
	struct questioner questioner;
	enum avdisp_power power;
	bool may_be_warming;
	unsigned int answers;
	unsigned int failures;
	struct traffic unasked;
};

/* Returns an error if the question did not get to the display. */
static int ask(struct inquiry *inquiry, const struct avdisp_control *control, u16 type)
{
	struct questioner *questioner = &inquiry->questioner;
	int error = questioner_ask(questioner, control, type);

	if (error)
		return error;
	if (questioner->last.reply.status == AVDISP_UNREACHABLE)
		return -ENOLINK;
	return questioner->last.reply.status == AVDISP_AUTH_FAILED ? -EKEYREJECTED : 0;
}

static const char *format_value(struct inquiry *inquiry, const struct avdisp_control *control,
				char *value)
{
	const struct avdisp_reply *reply = &inquiry->questioner.last.reply;
	struct avdisp_code_set codes = { };

	if (reply->status != AVDISP_DONE)
		return NULL;

	if (control->kind == AVDISP_KIND_CHOICE_LIST) {
		control->syntax->parse_list(reply->text ?: "", &codes);
		avdisp_code_set_format(control, &codes, value, VALUE_SIZE);
	} else if (control->kind == AVDISP_KIND_TEXT) {
		scnprintf(value, VALUE_SIZE, "%s", reply->text ?: "");
		unit_withhold(value, &inquiry->unit.private);
	} else {
		return unit_format_number(control, reply->value, value);
	}
	return value;
}

static void note_state(struct inquiry *inquiry, const struct avdisp_control *control)
{
	const struct avdisp_reply *reply = &inquiry->questioner.last.reply;
	const struct avdisp_model *model = inquiry->unit.display->model;
	u32 value = avdisp_control_decode(control, reply->value);
	bool is_power = control == control_power(model);

	if (is_power && reply->status == AVDISP_DONE && value < AVDISP_POWER_UNKNOWN)
		inquiry->power = value;
	else if (is_power || control == control_input(model))
		inquiry->may_be_warming = avdisp_model_has(model, AVDISP_INFERRED_WARM_UP) &&
					  reply->status != AVDISP_DONE &&
					  inquiry->power != AVDISP_POWER_OFF;
}

/* Returns as &unit_ask_fn does. */
static int ask_and_add(struct inquiry *inquiry, const struct avdisp_control *control, u16 type,
		       const char *suffix)
{
	const struct question *question = &inquiry->questioner.last;
	char name[NAME_MAX], value[VALUE_SIZE];
	int tries = 0, error;

	snprintf(name, sizeof(name), "%s%s", control->name, suffix);
	if (inquiry->may_be_warming && !inquiry->failures)
		display_pause(inquiry->unit.display, WARM_UP_PAUSE);
	do {
		error = ask(inquiry, control, type);
		if (error)
			return error;
		unit_add_reading(&inquiry->unit, &(struct reading){
			name, NULL, format_value(inquiry, control, value), question
		});
		traffic_append(&inquiry->unasked, question->unasked.bytes,
			       traffic_kept(&question->unasked));
	} while (question->reply.status == AVDISP_GARBLED && ++tries < GARBLED_TRIES);
	note_state(inquiry, control);

	if (!status_is_answer(question->reply.status))
		return ++inquiry->failures >= SILENCES_MAX;
	if (question->sent.length) {
		inquiry->failures = 0;
		inquiry->answers++;
	}
	return 0;
}

static int ask_control(const struct avdisp_control *control, void *inquiry)
{
	if (!control->high_type)
		return ask_and_add(inquiry, control, control->type, "");
	return ask_and_add(inquiry, control, control->type, ".low") ?:
	       ask_and_add(inquiry, control, control->high_type, ".high");
}

/* Asks for a text that is needed only to keep it out of the other answers, if the model has it. */
static int ask_private(struct inquiry *inquiry, const char *name, char *text)
{
	const struct avdisp_control *control = avdisp_control_find(inquiry->unit.display->model, name);
	const struct avdisp_reply *reply = &inquiry->questioner.last.reply;
	int error = control ? ask(inquiry, control, control->type) : 0;

	if (control && !error && reply->status == AVDISP_DONE)
		scnprintf(text, VALUE_SIZE, "%s", reply->text ?: "");
	return error;
}

static void add_line_facts(struct display *display, const struct address *address)
{
	static const char *const parities[] = { "none", "even", "odd" };

	if (address->transport == ADDRESS_SERIAL) {
		unit_add_fact(display, "baud", "%u", questioner_baud(display));
		unit_add_fact(display, "parity", "%s", parities[display->command->link.parity]);
	} else if (address->transport == ADDRESS_TCP) {
		unit_add_missing(display, "the speed of a serial line behind the TCP port, if it has one");
	}
}

static void add_findings(struct inquiry *inquiry, const struct address *address)
{
	struct display *display = inquiry->questioner.display;
	const struct link *link = inquiry->questioner.link;
	char bytes[VALUE_SIZE];

	if (address->transport != ADDRESS_SERIAL)
		unit_add_fact(display, "authentication", "%s", link_authentication(link));
	if (address->transport == ADDRESS_TCP)
		unit_add_fact(display, "telnet", "%s", link_speaks_telnet(link) ? "yes" : "no");
	unit_add_fact(display, "power_state", "%s", avdisp_power_name(inquiry->power));
	unit_add_summary(&inquiry->unit);
	unit_format_received(display->model->family, &(struct question){ .received = inquiry->unasked },
			     bytes);
	if (avdisp_model_has_frames(display->model))
		unit_add_fact(display, "unasked", "%s", *bytes ? bytes : "none");
}

/* The engine has seen none of this, so display_fail() could not tell the cause. */
static void fail(struct inquiry *inquiry, int error)
{
	struct output *output = &inquiry->questioner.display->output;
	const struct link *link = inquiry->questioner.link;
	const char *remedy = link_remedy(link);

	if (error == -ETIME)
		output_error(output, inquiry->answers ? STATUS_REFUSED : STATUS_UNREACHABLE, NULL,
			     "not done in time; try a longer --timeout");
	else if (error == -EKEYREJECTED)
		output_error(output, STATUS_PASSWORD, NULL, "%s; %s", link_failure(link),
			     *remedy ? remedy : "see --password-file and AVDISP_PASSWORD");
	else
		output_error(output, STATUS_UNREACHABLE, NULL, "%s; %s", link_failure(link),
			     *remedy ? remedy : "try 'doctor'");
}

static bool is_ready(const struct inquiry *inquiry)
{
	return inquiry->power == AVDISP_POWER_ON && !inquiry->may_be_warming;
}

static int inquire(struct inquiry *inquiry, const struct address *address)
{
	struct display *display = inquiry->questioner.display;
	int error;

	error = ask_private(inquiry, "name", inquiry->unit.private.name) ?:
		ask_private(inquiry, "serial_number", inquiry->unit.private.serial_number) ?:
		unit_ask(display, RANK_POWER, RANK_EVERYDAY, ask_control, inquiry);
	if (!error && is_ready(inquiry))
		error = unit_ask(display, RANK_SETTING, RANK_SETTING, ask_control, inquiry);
	else if (error >= 0)
		unit_add_missing(display, "the settings: they are asked for only while it is on and answers");
	if (error < 0) {
		fail(inquiry, error);
		return error;
	}

	add_findings(inquiry, address);
	/* That is worth reporting too: some displays are deaf in standby. */
	if (!inquiry->answers)
		output_error(&display->output, STATUS_UNREACHABLE, NULL,
			     "no question got a usable answer, as the report shows; try 'doctor'");
	return 0;
}

int unit_report_address(struct display *display)
{
	struct inquiry inquiry = { .unit.display = display, .power = AVDISP_POWER_UNKNOWN };
	struct address address;
	int error;

	address_parse(display->location, &address);
	add_line_facts(display, &address);
	if (avdisp_model_is_write_only(display->model))
		return 0;

	questioner_open(&inquiry.questioner, display, 0);
	error = inquire(&inquiry, &address);
	questioner_close(&inquiry.questioner);

	/* After a silence, a late reply could meet the engine's first question. */
	if (!error && is_ready(&inquiry) && !inquiry.failures)
		unit_add_ranges(display);
	return error;
}
