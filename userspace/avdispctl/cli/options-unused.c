// SPDX-License-Identifier: GPL-2.0-only
/* Warning of an option for addresses that none of the displays takes. */
#include "avdispctl/display/display.h"
#include "options.h"

/* Each option that is only for some addresses, and what the warning says it is for. */
static const struct scope {
	int option;
	const char *text;
} scopes[] = {
	{ OPTION_MODEL, "an address of that model" },
	{ OPTION_ID, "an address whose model has IDs" },
	{ OPTION_MAC, "a network address" },
	{ OPTION_WAKE, "a network address with a mac" },
	{ OPTION_PASSWORD_FILE, "a network address" },
	{ OPTION_DIGEST, "a pjlink:// address" },
	{ OPTION_BAUD, "a tty or a tcp:// address" },
	{ OPTION_PARITY, "a tty or a tcp:// address" },
	{ OPTION_REPLY, "an address that answers" },
	{ OPTION_FRAME, "an address whose model has that format" },
	{ OPTION_STARTUP, "an address whose model never answers" },
	{ OPTION_ABSOLUTE_LEVELS, "an address whose model steps its levels" },
	{ OPTION_POLL, "watch, at an address that answers" },
};

/* Whether @display, which has an address, takes one of those options. */
static bool takes(const struct display *display, int option)
{
	const struct avdisp_model *model = display->model;
	const struct command *command = display->command;
	const struct link_settings *link = display_link(display);
	enum address_transport transport = link->address.transport;

	switch (option) {
	case OPTION_ID:
		return link->has_id;
	case OPTION_MAC:
	case OPTION_WAKE:
		return link->wol.has_mac;
	case OPTION_PASSWORD_FILE:
		return transport != ADDRESS_SERIAL;
	case OPTION_DIGEST:
		return transport == ADDRESS_PJLINK;
	case OPTION_BAUD:
	case OPTION_PARITY:
		return transport == ADDRESS_SERIAL || transport == ADDRESS_TCP;
	case OPTION_REPLY:
		return !avdisp_model_is_write_only(model);
	case OPTION_FRAME:
		return command->link.frame_format &&
		       avdisp_frame_format_find(model->family, command->link.frame_format) >= 0;
	case OPTION_STARTUP:
		return avdisp_model_is_write_only(model);
	case OPTION_ABSOLUTE_LEVELS:
		return avdisp_model_has_ramps(model);
	default:
		return !avdisp_model_is_write_only(model) && command->verb->flags & VERB_WATCHES;
	}
}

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
		/* A pjlink:// line of a list ignores --model. */
		if (scope->option == OPTION_MODEL ? display->model == display->command->link.model :
		    display->location && takes(display, scope->option))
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
