// SPDX-License-Identifier: GPL-2.0-only
/* Warning of an option for addresses that none of the displays takes. */
#include "avdispctl/display/display.h"
#include "options.h"

/* Each of these is asked only about a display that has an address. */

static enum address_transport transport_of(const struct display *display)
{
	struct address address;

	address_parse(display->location, &address);
	return address.transport;
}

/* A pjlink:// line of a list ignores --model. */
static bool has_that_model(const struct display *display)
{
	return display->model == display->command->link.model;
}

static bool has_serial_line(const struct display *display)
{
	return transport_of(display) == ADDRESS_SERIAL || transport_of(display) == ADDRESS_TCP;
}

static bool has_password(const struct display *display)
{
	return transport_of(display) != ADDRESS_SERIAL;
}

static bool is_maxell(const struct display *display)
{
	return display->model->family == &avdisp_maxell;
}

static bool is_planar(const struct display *display)
{
	return avdisp_model_is_write_only(display->model);
}

static bool answers(const struct display *display)
{
	return !avdisp_model_is_write_only(display->model);
}

static bool is_polled(const struct display *display)
{
	return answers(display) && display->command->verb->flags & VERB_WATCHES;
}

static const struct scope {
	int option;
	bool (*includes)(const struct display *display);
	const char *text;
} scopes[] = {
	{ OPTION_MODEL, has_that_model, "an address of that model" },
	{ OPTION_PASSWORD_FILE, has_password, "a network address" },
	{ OPTION_DIGEST, display_is_pjlink, "a pjlink:// address" },
	{ OPTION_BAUD, has_serial_line, "a tty or a tcp:// address" },
	{ OPTION_PARITY, has_serial_line, "a tty or a tcp:// address" },
	{ OPTION_REPLY, answers, "an address that answers" },
	{ OPTION_FRAME, is_planar, "a Planar at an address" },
	{ OPTION_STARTUP, is_planar, "a Planar at an address" },
	{ OPTION_ABSOLUTE_LEVELS, is_maxell, "a Maxell at an address" },
	{ OPTION_POLL, is_polled, "watch, at an address that answers" },
};

static bool may_be_used(const struct command *command, const struct scope *scope)
{
	if (scope->option == OPTION_MODEL && command->verb->flags & VERB_TAKES_A_MODEL)
		return true;

	for (unsigned int i = 0; i < command->display_count; i++) {
		const struct display *display = command->displays[i];

		/* Nothing is known of a display that cannot be used, and it has had its message. */
		if (!display->model)
			return true;
		if (display_is_kernel(display))
			continue;
		if (!display->location && scope->option != OPTION_MODEL)
			continue;
		if (scope->includes(display))
			return true;
	}
	return false;
}

static bool may_have_level(const struct command *command, const char *name)
{
	for (unsigned int i = 0; i < command->display_count; i++) {
		const struct display *display = command->displays[i];

		if (!display->model ||
		    (!display_is_kernel(display) && control_find_level(display->model, name)))
			return true;
	}
	return false;
}

void options_warn_of_unused(const struct command *command)
{
	for (const struct scope *scope = scopes; scope < scopes + ARRAY_SIZE(scopes); scope++)
		if (option_is_given(scope->option) && !may_be_used(command, scope))
			output_note(&command->output, "warning: --%s has no effect here; it is for %s",
				    option_name(scope->option), scope->text);

	for (unsigned int i = 0; i < command->range_count; i++)
		if (!may_have_level(command, command->ranges[i].control))
			output_note(&command->output, "warning: --range has no effect here; %s %s",
				    "it is for an address whose model has", command->ranges[i].control);
}
