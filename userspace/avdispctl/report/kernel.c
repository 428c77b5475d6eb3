// SPDX-License-Identifier: GPL-2.0-only
/* The report of a display that the kernel has. Values come from sysfs, and the rest from tracing. */
#include <string.h>

#include "report.h"
#include "tracer.h"

/**
 * struct kernel_report - a report under way
 * @report: what has been found
 * @tracer: has their bytes and times
 * @state: at the start
 * @may_use_raw: to ask anew for what the driver has cached
 */
struct kernel_report {
	struct report report;
	struct tracer tracer;
	struct display_state state;
	bool may_use_raw;
};

static const char *explain_no_value(struct display *display, const struct kernel_report *self,
				    const struct avdisp_control *control)
{
	if (self->state.link != AVDISP_LINK_UP ||
	    (self->state.power != AVDISP_POWER_ON && !(control->flags & AVDISP_IN_STANDBY)))
		return NULL;
	return display_is_unanswered(display, control) ? "unanswered" : "refused";
}

static int ask_raw(struct kernel_report *self, const struct avdisp_control *control, u16 type,
		   const char *suffix)
{
	char name[NAME_MAX], answer[VALUE_SIZE], value[VALUE_SIZE];
	int error = display_send_raw(self->report.display, "get", type, answer);
	struct reading reading = { .name = name };

	if (error && error != -EIO && error != -ETIMEDOUT)
		return error;
	snprintf(name, sizeof(name), "%s%s", control->name, suffix);
	reading.outcome = !error ? "answered" : error == -EIO ? "refused" : "unanswered";
	if (!error)
		reading.value = report_format_number(control, strtoul(answer, NULL, 10), value);
	reading.question = tracer_find(&self->tracer, type);
	report_add_reading(&self->report, &reading);
	return 0;
}

static int ask_driver(struct kernel_report *self, const struct avdisp_control *control)
{
	struct display *display = self->report.display;
	bool is_cached = control->flags & AVDISP_EVERYDAY;
	struct reading reading = { .name = control->name };
	char value[VALUE_SIZE];
	int error = display_read(display, control, value);

	if (error && error != -ENODATA)
		return error;

	if (error) {
		reading.outcome = explain_no_value(display, self, control);
	} else {
		if (control->kind == AVDISP_KIND_TEXT)
			report_withhold(value, &self->report.private);
		reading.outcome = is_cached ? "cached" : "answered";
		reading.value = value;
	}
	if (!is_cached)
		reading.question = tracer_find(&self->tracer, control->type);
	if (reading.outcome)
		report_add_reading(&self->report, &reading);
	return 0;
}

static int ask_control(const struct avdisp_control *control, void *user)
{
	struct kernel_report *self = user;

	if (!self->may_use_raw || control->subtype || !(control->flags & AVDISP_EVERYDAY))
		return ask_driver(self, control);
	if (!control->high_type)
		return ask_raw(self, control, control->type, "");
	return ask_raw(self, control, control->type, ".low") ?:
	       ask_raw(self, control, control->high_type, ".high");
}

static void read_private(struct display *display, const char *name, char *text)
{
	const struct avdisp_control *control = avdisp_control_find(display->model, name);

	if (!control || display_read(display, control, text))
		text[0] = '\0';
}

static void add_attributes(struct display *display)
{
	static const char *const names[] = {
		"id", "link", "last_error", "ranges", "reply_seconds", "statistics/commands",
		"statistics/retries", "statistics/timeouts",
	};
	char value[VALUE_SIZE];

	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		if (*display_attribute(display, names[i], value))
			report_add_fact(display, kbasename(names[i]), "%s", value);
}

/* Whether a raw get of a control's type gives its code. */
static bool has_raw_numbers(const struct avdisp_model *model)
{
	return avdisp_model_has_frames(model) && !model->family->raw;
}

/* A raw get that succeeds also clears the last_error that a refused one has left. */
static bool try_raw(struct display *display)
{
	const struct avdisp_control *power = control_power(display->model);
	char answer[VALUE_SIZE];

	return !power->subtype && !display_send_raw(display, "get", power->type, answer);
}

static void add_limits(struct kernel_report *self, bool is_traced)
{
	struct display *display = self->report.display;

	if (self->state.power != AVDISP_POWER_ON)
		report_add_missing(display,
				   "most readings: the driver asks for them only while it is on");
	else if (!self->may_use_raw && has_raw_numbers(display->model))
		report_add_missing(display, "fresh answers for the cached rows: they need root");
	else if (display->model->family->raw)
		report_add_missing(display, "bytes for the cached rows: ask at the address");

	if (!is_traced)
		report_add_missing(display, "bytes and reply times: they need root, and tracefs");
	else if (self->report.timed && !self->report.frames)
		report_add_missing(display, "bytes: avdispd has them, so ask at the address; %s",
				   "the times here include its pause after each reply");
}

static int ask_all(struct kernel_report *self)
{
	struct display *display = self->report.display;
	bool is_on = self->state.power == AVDISP_POWER_ON;
	bool is_traced = tracer_open(&self->tracer, display);
	struct display_state state;
	int error;

	self->report.unit = avdisp_unit_at(display->model->family, (int)display_count(display, "id"));
	read_private(display, "name", self->report.private.name);
	read_private(display, "serial_number", self->report.private.serial_number);
	self->may_use_raw = is_on && has_raw_numbers(display->model) && try_raw(display);
	error = report_ask(display, ROUND_POWER, is_on ? ROUND_SETTING : ROUND_EVERYDAY,
			   ask_control, self);
	tracer_close(&self->tracer);
	if (self->may_use_raw)
		try_raw(display);

	error = error ?: display_state(display, &state);
	/* After a change of link or power, controls that were not asked would show as refused. */
	if (!error && (state.link != self->state.link || state.power != self->state.power))
		error = -EAGAIN;
	if (error)
		return error;

	report_add_summary(&self->report);
	if (is_on)
		report_add_ranges(display);
	add_limits(self, is_traced);
	return 0;
}

int report_from_kernel(struct display *display)
{
	struct kernel_report self = { .report.display = display };
	int error = display_reach(display);

	if (!error || error == -ENOLINK)
		error = display_state(display, &self.state);
	if (!error) {
		report_add_fact(display, "power_state", "%s", avdisp_power_name(self.state.power));
		add_attributes(display);
	}
	if (!error && self.state.link == AVDISP_LINK_UP)
		error = ask_all(&self);

	if (error) {
		display_fail(display, NULL, error);
	} else if (display_state_is_lost(&self.state)) {
		report_add_missing(display, "every reading: the link is not up");
		display_fail(display, NULL, -ENOLINK);
	}
	return error;
}
