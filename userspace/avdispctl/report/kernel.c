// SPDX-License-Identifier: GPL-2.0-only
/* The report of a display that the kernel has. Values come from sysfs, and the rest from tracing. */
#include <string.h>

#include "report.h"
#include "tracer.h"

/**
 * struct inquiry - the questions so far
 * @unit: the report
 * @tracer: has their bytes and times
 * @state: at the start
 * @may_use_raw: to ask anew for what the driver has cached
 */
struct inquiry {
	struct unit_report unit;
	struct tracer tracer;
	struct display_state state;
	bool may_use_raw;
};

static const char *explain_no_value(struct display *display, const struct inquiry *inquiry,
				    const struct avdisp_control *control)
{
	if (inquiry->state.link != AVDISP_LINK_UP ||
	    (inquiry->state.power != AVDISP_POWER_ON && !(control->flags & AVDISP_IN_STANDBY)))
		return NULL;
	return display_is_unanswered(display, control) ? "unanswered" : "refused";
}

static int ask_raw(struct inquiry *inquiry, const struct avdisp_control *control, u16 type,
		   const char *suffix)
{
	char name[NAME_MAX], answer[VALUE_SIZE], value[VALUE_SIZE];
	int error = display_send_raw(inquiry->unit.display, "get", type, answer);
	struct reading reading = { .name = name };

	if (error && error != -EIO && error != -ETIMEDOUT)
		return error;
	snprintf(name, sizeof(name), "%s%s", control->name, suffix);
	reading.outcome = !error ? "answered" : error == -EIO ? "refused" : "unanswered";
	reading.value = error ? NULL : unit_format_number(control, strtoul(answer, NULL, 10), value);
	reading.question = tracer_find(&inquiry->tracer, type);
	unit_add_reading(&inquiry->unit, &reading);
	return 0;
}

static int ask_driver(struct inquiry *inquiry, const struct avdisp_control *control)
{
	struct display *display = inquiry->unit.display;
	bool is_cached = control->flags & AVDISP_EVERYDAY;
	struct reading reading = { .name = control->name };
	char value[VALUE_SIZE];
	int error = display_read(display, control, value);

	if (error && error != -ENODATA)
		return error;

	if (error) {
		reading.outcome = explain_no_value(display, inquiry, control);
	} else {
		if (control->kind == AVDISP_KIND_TEXT)
			unit_withhold(value, &inquiry->unit.private);
		reading.outcome = is_cached ? "cached" : "answered";
		reading.value = value;
	}
	if (!is_cached)
		reading.question = tracer_find(&inquiry->tracer, control->type);
	if (reading.outcome)
		unit_add_reading(&inquiry->unit, &reading);
	return 0;
}

static int ask_control(const struct avdisp_control *control, void *user)
{
	struct inquiry *inquiry = user;

	if (!inquiry->may_use_raw || control->subtype || !(control->flags & AVDISP_EVERYDAY))
		return ask_driver(inquiry, control);
	if (!control->high_type)
		return ask_raw(inquiry, control, control->type, "");
	return ask_raw(inquiry, control, control->type, ".low") ?:
	       ask_raw(inquiry, control, control->high_type, ".high");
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
		"link", "last_error", "ranges", "reply_seconds", "statistics/commands",
		"statistics/retries", "statistics/timeouts",
	};
	char value[VALUE_SIZE];

	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		if (*display_attribute(display, names[i], value))
			unit_add_fact(display, basename(names[i]), "%s", value);
}

/* A raw get that succeeds also clears the last_error that a refused one has left. */
static bool try_raw(struct display *display)
{
	const struct avdisp_control *power = control_power(display->model);
	char answer[VALUE_SIZE];

	return !power->subtype && !display_send_raw(display, "get", power->type, answer);
}

static void add_limits(struct inquiry *inquiry, bool is_traced)
{
	struct display *display = inquiry->unit.display;

	if (inquiry->state.power != AVDISP_POWER_ON)
		unit_add_missing(display, "most readings: the driver asks for them only while it is on");
	else if (!inquiry->may_use_raw && avdisp_model_has_frames(display->model))
		unit_add_missing(display, "fresh answers for the cached rows: they need root");

	if (!is_traced)
		unit_add_missing(display, "bytes and reply times: they need root, and tracefs");
	else if (inquiry->unit.timed && !inquiry->unit.frames)
		unit_add_missing(display, "bytes: avdispd has them, so ask at the address; %s",
				 "the times here include its pause after each reply");
}

static int inquire(struct inquiry *inquiry)
{
	struct display *display = inquiry->unit.display;
	bool is_on = inquiry->state.power == AVDISP_POWER_ON;
	bool is_traced = tracer_open(&inquiry->tracer, display);
	struct display_state state;
	int error;

	read_private(display, "name", inquiry->unit.private.name);
	read_private(display, "serial_number", inquiry->unit.private.serial_number);
	inquiry->may_use_raw = is_on && try_raw(display);
	error = unit_ask(display, RANK_POWER, is_on ? RANK_SETTING : RANK_EVERYDAY, ask_control,
			 inquiry);
	tracer_close(&inquiry->tracer);
	if (inquiry->may_use_raw)
		try_raw(display);

	error = error ?: display_state(display, &state);
	/* What was left unasked from then on has passed for refused. */
	if (!error && (state.link != inquiry->state.link || state.power != inquiry->state.power))
		error = -EAGAIN;
	if (error)
		return error;

	unit_add_summary(&inquiry->unit);
	if (is_on)
		unit_add_ranges(display);
	add_limits(inquiry, is_traced);
	return 0;
}

int unit_report_kernel(struct display *display)
{
	struct inquiry inquiry = { .unit.display = display };
	int error = display_reach(display);

	if (!error || error == -ENOLINK)
		error = display_state(display, &inquiry.state);
	if (!error) {
		unit_add_fact(display, "power_state", "%s", avdisp_power_name(inquiry.state.power));
		add_attributes(display);
	}
	if (!error && inquiry.state.link == AVDISP_LINK_UP)
		error = inquire(&inquiry);

	if (error) {
		display_fail(display, NULL, error);
	} else if (display_state_is_lost(&inquiry.state)) {
		unit_add_missing(display, "every reading: the link is not up");
		display_fail(display, NULL, -ENOLINK);
	}
	return error;
}
