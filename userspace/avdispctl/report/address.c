// SPDX-License-Identifier: GPL-2.0-only
/* The report of a display at an address, where every byte can be seen. */
#include <string.h>

#include "report.h"

/* The report stops after this many unanswered questions in a row, as each takes a timeout. */
#define SILENCES_MAX	3
/* A link takes steady padding for garbage until it has seen it twice. */
#define GARBLED_TRIES	3
/* Related models can hang when they are asked faster during the warm-up. */
#define WARM_UP_PAUSE	AVDISP_SEC

/**
 * struct address_report - a report under way
 * @report: what has been found
 * @direct: the link that asks
 * @power: as read, or AVDISP_POWER_UNKNOWN
 * @may_be_warming: it has refused power, or the input while it is not off
 * @answers: how many questions got an answer that made sense, or a refusal
 * @failures: how many in a row did not
 * @unasked: the bytes that came between questions
 */
struct address_report {
	struct report report;
	struct direct_link direct;
	enum avdisp_power power;
	bool may_be_warming;
	unsigned int answers;
	unsigned int failures;
	struct traffic unasked;
};

/* Returns an error if the question did not get to the display. */
static int ask(struct address_report *self, const struct avdisp_control *control, u16 type)
{
	struct direct_link *direct = &self->direct;
	int error = direct_ask(direct, control, type);

	if (error)
		return error;
	if (self->report.unit.id_is_open)
		self->report.unit = avdisp_unit_at(self->report.unit.family,
						   link_chain_id(direct->link));
	if (direct->last.reply.status == AVDISP_UNREACHABLE)
		return -ENOLINK;
	return direct->last.reply.status == AVDISP_AUTH_FAILED ? -EKEYREJECTED : 0;
}

static const char *format_value(struct address_report *self, const struct avdisp_control *control,
				char *value)
{
	const struct avdisp_reply *reply = &self->direct.last.reply;
	struct avdisp_code_set codes = { };

	if (reply->status != AVDISP_DONE)
		return NULL;

	if (control->kind == AVDISP_KIND_CHOICE_LIST) {
		control->syntax->parse_list(reply->text ?: "", &codes);
		avdisp_code_set_format(control, &codes, value, VALUE_SIZE);
	} else if (control->kind == AVDISP_KIND_TEXT) {
		scnprintf(value, VALUE_SIZE, "%s", reply->text ?: "");
		report_withhold(value, &self->report.private);
	} else {
		return report_format_number(control, reply->value, value);
	}
	return value;
}

static void note_state(struct address_report *self, const struct avdisp_control *control)
{
	const struct avdisp_reply *reply = &self->direct.last.reply;
	const struct avdisp_model *model = self->report.display->model;
	u32 value = avdisp_control_decode(control, reply->value);
	bool is_power = control == control_power(model);

	if (is_power && reply->status == AVDISP_DONE && value < AVDISP_POWER_UNKNOWN)
		self->power = value;
	else if (is_power || control == control_input(model))
		self->may_be_warming = avdisp_model_has(model, AVDISP_INFERRED_WARM_UP) &&
					  reply->status != AVDISP_DONE &&
					  self->power != AVDISP_POWER_OFF;
}

/* Returns as &report_ask_fn does. */
static int ask_and_add(struct address_report *self, const struct avdisp_control *control, u16 type,
		       const char *suffix)
{
	const struct question *question = &self->direct.last;
	char name[NAME_MAX], value[VALUE_SIZE];
	int tries = 0, error;

	snprintf(name, sizeof(name), "%s%s", control->name, suffix);
	if (self->may_be_warming && !self->failures)
		display_pause(self->report.display, WARM_UP_PAUSE);
	do {
		error = ask(self, control, type);
		if (error)
			return error;
		report_add_reading(&self->report, &(struct reading){
			name, NULL, format_value(self, control, value), question
		});
		traffic_append(&self->unasked, question->unasked.bytes,
			       traffic_kept(&question->unasked));
	} while (question->reply.status == AVDISP_GARBLED && ++tries < GARBLED_TRIES);
	note_state(self, control);

	if (avdisp_is_unclear(question->reply.status))
		return ++self->failures >= SILENCES_MAX;
	if (question->sent.length) {
		self->failures = 0;
		self->answers++;
	}
	return 0;
}

static int ask_control(const struct avdisp_control *control, void *self)
{
	if (!control->high_type)
		return ask_and_add(self, control, control->type, "");
	return ask_and_add(self, control, control->type, ".low") ?:
	       ask_and_add(self, control, control->high_type, ".high");
}

/* Asks for a text that is needed only to keep it out of the other answers, if the model has it. */
static int ask_private(struct address_report *self, const char *name, char *text)
{
	const struct avdisp_model *model = self->report.display->model;
	const struct avdisp_control *control = avdisp_control_find(model, name);
	const struct avdisp_reply *reply = &self->direct.last.reply;
	int error = control ? ask(self, control, control->type) : 0;

	if (control && !error && reply->status == AVDISP_DONE)
		scnprintf(text, VALUE_SIZE, "%s", reply->text ?: "");
	return error;
}

/* The link tries a lone display's two IDs in turn, which must not cost the report a reading. */
static int find_id(struct address_report *self)
{
	const struct avdisp_control *power = control_power(self->direct.display->model);
	int error = 0;

	for (int i = 0; i < 2 && !error && self->report.unit.id_is_open; i++)
		error = ask(self, power, power->type);
	return error;
}

static void add_line_facts(struct display *display, const struct address *address)
{
	static const char *const parities[] = { "none", "even", "odd" };

	if (address->transport == ADDRESS_SERIAL) {
		report_add_fact(display, "baud", "%u", direct_baud(display));
		report_add_fact(display, "parity", "%s", parities[display_link(display)->parity]);
	} else if (address->transport == ADDRESS_TCP) {
		report_add_missing(display,
				   "the speed of a serial line behind the TCP port, if it has one");
	}
}

static void add_findings(struct address_report *self, const struct address *address)
{
	struct display *display = self->direct.display;
	const struct link *link = self->direct.link;
	char bytes[VALUE_SIZE];

	if (address->transport != ADDRESS_SERIAL)
		report_add_fact(display, "authentication", "%s", link_authentication(link));
	if (address->transport == ADDRESS_TCP)
		report_add_fact(display, "telnet", "%s", link_speaks_telnet(link) ? "yes" : "no");
	if (link_chain_id(link) != AVDISP_NO_ID)
		report_add_fact(display, "id", "%d", link_chain_id(link));
	report_add_fact(display, "power_state", "%s", avdisp_power_name(self->power));
	report_add_summary(&self->report);
	report_format_received(&self->report, &(struct question){ .received = self->unasked }, bytes);
	if (avdisp_model_has_frames(display->model))
		report_add_fact(display, "unasked", "%s", *bytes ? bytes : "none");
}

/* The engine has not seen these questions, so display_fail() could not tell the cause. */
static void fail(struct address_report *self, int error)
{
	struct output *output = &self->direct.display->output;
	const struct link *link = self->direct.link;
	const char *remedy = link_remedy(link);

	if (error == -ETIME)
		output_error(output, self->answers ? STATUS_REFUSED : STATUS_UNREACHABLE, NULL,
			     "not done in time; try a longer --timeout");
	else if (error == -EKEYREJECTED)
		output_error(output, STATUS_PASSWORD, NULL, "%s; %s", link_failure(link),
			     *remedy ? remedy : "see --password-file and AVDISP_PASSWORD");
	else
		output_error(output, STATUS_UNREACHABLE, NULL, "%s; %s", link_failure(link),
			     *remedy ? remedy : "try 'doctor'");
}

static bool is_ready(const struct address_report *self)
{
	return self->power == AVDISP_POWER_ON && !self->may_be_warming;
}

static int ask_all(struct address_report *self, const struct address *address)
{
	struct display *display = self->direct.display;
	int error;

	error = find_id(self) ?:
		ask_private(self, "name", self->report.private.name) ?:
		ask_private(self, "serial_number", self->report.private.serial_number) ?:
		report_ask(display, ROUND_POWER, ROUND_EVERYDAY, ask_control, self);
	if (!error && is_ready(self))
		error = report_ask(display, ROUND_SETTING, ROUND_SETTING, ask_control, self);
	else if (error >= 0)
		report_add_missing(display,
				   "the settings: they are asked for only while it is on and answers");
	if (error < 0) {
		fail(self, error);
		return error;
	}

	add_findings(self, address);
	/* A report without answers is still printed: some displays are deaf in standby. */
	if (!self->answers)
		output_error(&display->output, STATUS_UNREACHABLE, NULL,
			     "no question got a usable answer, as the report shows; try 'doctor'");
	return 0;
}

int report_from_address(struct display *display)
{
	struct address_report self = { .report.display = display, .power = AVDISP_POWER_UNKNOWN };
	const struct avdisp_family *family = display->model->family;
	const struct link_settings *link = display_link(display);
	int error;

	self.report.unit = avdisp_unit_at(family, link->has_id ? link->id : AVDISP_NO_ID);
	if (link->frame_format)
		self.report.unit.frame_format = max(avdisp_frame_format_find(family, link->frame_format), 0);
	add_line_facts(display, &link->address);
	if (avdisp_model_is_write_only(display->model))
		return 0;

	/* Two links would count as a chain, where a display without an ID is not searched for. */
	address_drop_link(display);
	direct_open(&self.direct, display, 0);
	error = ask_all(&self, &link->address);
	direct_close(&self.direct);
	address_make_link(display);

	/* After a silence, a late reply could meet the engine's first question. */
	if (!error && is_ready(&self) && !self.failures)
		report_add_ranges(display);
	return error;
}
