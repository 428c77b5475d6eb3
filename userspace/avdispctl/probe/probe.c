// SPDX-License-Identifier: GPL-2.0-only
#include <string.h>

#include "avdispctl/display/display.h"
#include "avdispctl/machine.h"
#include "probe.h"

#define SENTENCE_SIZE	1024

/* Returns false after saying why the display is not one that can be probed. */
static bool take_address(struct command *command, struct probe *probe)
{
	struct output *output = &command->output;
	struct display *display;

	if (command->all || command->source_count != 1 || command->sources[0].is_file) {
		output_error(output, STATUS_USAGE, NULL,
			     "probe takes one address, as in -d /dev/ttyUSB0 or -d tcp://HOST");
		return false;
	}
	displays_choose(command);
	if (output->status)
		return false;

	/* The display's name and errors become the command's, which is all that is printed. */
	display = command->displays[0];
	*output = display->output;
	display->output = (struct output){ };
	if (display_is_kernel(display))
		output_error(output, STATUS_USAGE, NULL, "this is no address, but a display that %s",
			     "the kernel has; 'status' shows its model, and 'doctor' examines it");
	if (output->status)
		return false;

	address_link_settings(display, &probe->given);
	probe->given.model = display->section->link.model;
	probe->password_file = display->section->password_file ?: command->password_file;
	/* Its model is only the default, by which no option can be called unused. */
	display->model = NULL;
	return true;
}

static bool take_ids(struct command *command, struct probe *probe)
{
	probe->has_ids = probe->given.has_id || command->arg_count;
	probe->ids.has[probe->given.id] = probe->given.has_id;
	for (char **arg = command->args; *arg; arg++) {
		if (!ids_parse(*arg, &probe->ids)) {
			output_error(&command->output, STATUS_USAGE, NULL,
				     "'%s' is no list of IDs; try 5, 1-16, 1,3,20-24 or all", *arg);
			return false;
		}
	}
	return true;
}

static bool has_something_to_try(struct output *output, const struct probe *probe)
{
	const struct avdisp_model *given = probe->given.model;

	for (int i = 0; i < AVDISP_MODEL_COUNT; i++)
		if (probe_wants(probe, avdisp_models[i]))
			return true;

	if (given && avdisp_model_is_write_only(given))
		output_error(output, STATUS_USAGE, NULL, "a %s never answers, so it cannot be probed",
			     given->family->name);
	else if (given && avdisp_family_has_ids(given->family))
		output_error(output, STATUS_USAGE, NULL, "a %s has an ID from %d to %d", given->name,
			     given->family->ids.min, given->family->ids.max);
	else
		output_error(output, STATUS_USAGE, NULL,
			     "no model that answers has such an ID or frame format");
	return false;
}

/* A getty takes no lock, and neither does the kernel for its console. */
static bool is_port_free(struct output *output, const char *path)
{
	struct process user;
	struct port port;

	if (port_find(&port, path))
		return true;
	if (port_is_console(&port))
		output_error(output, STATUS_UNREACHABLE, NULL,
			     "the port is the kernel's console; 'doctor' says how to free it");
	else if (port_find_user(&port, NULL, &user))
		output_error(output, STATUS_UNREACHABLE, NULL,
			     "the port is in use by %s (process %d); 'doctor' says how to free it",
			     user.name, user.id);
	return !output->status;
}

static unsigned int search_tty(const struct probe *probe, struct search **searches)
{
	searches[0] = search_create(probe, &probe->given.address, NULL);
	search_frames(searches[0]);
	wire_close(&searches[0]->wire);
	return 1;
}

static const char *separator(unsigned int index, unsigned int count)
{
	return !index ? "" : index + 1 < count ? ", " : " and ";
}

/* As "Samsung and LG, IDs 0-9, at 9600 baud" or "NEC, IDs 1-9, on port 7142". */
static void describe(const struct search *search, char text[SENTENCE_SIZE])
{
	const struct avdisp_model *found = search->finding.model;
	const struct avdisp_model *const *models = found ? &found : search->models;
	const u32 *speeds = found ? &search->wire.settings.baud : search->speeds;
	unsigned int model_count = found ? 1 : search->model_count;
	unsigned int speed_count = found ? 1 : search->speed_count;
	char ids[IDS_TEXT_SIZE] = "";
	int length = 0;

	for (unsigned int i = 0; i < model_count; i++)
		length += scnprintf(text + length, SENTENCE_SIZE - length, "%s%s",
				    separator(i, model_count), models[i]->family->name);
	if (!found || search->finding.displays[0].id != AVDISP_NO_ID)
		ids_format(&search->asked, ids);
	if (*ids)
		length += scnprintf(text + length, SENTENCE_SIZE - length, ", %s,", ids);

	if (!probe_is_on_tty(search->probe)) {
		scnprintf(text + length, SENTENCE_SIZE - length, " on port %u",
			  search->wire.settings.address.port);
		return;
	}
	length += scnprintf(text + length, SENTENCE_SIZE - length, " at ");
	for (unsigned int i = 0; i < speed_count; i++)
		length += scnprintf(text + length, SENTENCE_SIZE - length, "%s%u",
				    separator(i, speed_count), speeds[i]);
	scnprintf(text + length, SENTENCE_SIZE - length, " baud");
}

/* For a search that has found something. */
static void conclude(struct output *output, const struct search *search)
{
	char text[SENTENCE_SIZE];

	describe(search, text);
	output_append(output, "searched", "%s", text);
	if (search->finding.displays[0].id != AVDISP_NO_ID)
		output_line(output, "# Searched: %s.%s", text, search->probe->has_ids ? "" :
			    " For other IDs, add them or 'all' after 'probe'.");
	if (search->finding.is_cut_short)
		output_error(output, search->wire.failure[0] ? STATUS_UNREACHABLE : STATUS_REFUSED, NULL,
			     "the search is not complete: %s",
			     search->wire.failure[0] ? search->wire.failure : "try a longer --timeout");
}

/* Goes to standard error, and into the JSON array @key. */
static __printf(3, 4) void tell(struct output *output, const char *key, const char *format, ...)
{
	char text[2 * SENTENCE_SIZE];
	va_list args;

	va_start(args, format);
	vscnprintf(text, sizeof(text), format, args);
	va_end(args);
	output_append(output, key, "%s", text);
	output_note(&(struct output){ }, "  %s: %s", key, text);
}

static void advise(struct output *output, const struct probe *probe, const struct search *search)
{
	const struct address *address = &probe->given.address;

	if (probe_is_on_tty(probe)) {
		tell(output, "advice", "check the mains, the crossed cable, and the control port in its menu");
		tell(output, "advice", "switch it on by hand, since some displays are deaf in standby");
	} else {
		tell(output, "advice", "check the host, and that network control is on in the display's menu");
		tell(output, "advice", "switch it on by hand, since standby may switch its network off");
		tell(output, "advice", "%s", address->has_port ?
		     "a serial server's line must have the display's speed" :
		     "for a serial server, give its port: tcp://HOST:PORT");
	}
	if (address->transport != ADDRESS_SERIAL && address->transport != ADDRESS_TCP)
		return;
	if (!probe->has_ids)
		tell(output, "advice", "if its menu shows another ID, add that or 'all' after 'probe'");
	if (search->speed_count > 2)
		tell(output, "advice", "if it shows both another ID and another speed, give --baud");
	for (int i = 0; i < AVDISP_MODEL_COUNT && !probe->given.model; i++)
		if (avdisp_model_is_write_only(avdisp_models[i]))
			tell(output, "advice", "a %s never answers, so it cannot be found; its model is %s",
			     avdisp_models[i]->family->name, avdisp_models[i]->name);
}

static void explain_nothing(struct output *output, const struct probe *probe,
			    struct search *const *searches, unsigned int count)
{
	char text[SENTENCE_SIZE];

	if (probe_is_on_tty(probe) && searches[0]->wire.failure[0]) {
		output_error(output, STATUS_UNREACHABLE, NULL, "%s", searches[0]->wire.failure);
		return;
	}

	output_error(output, STATUS_UNREACHABLE, NULL, "no display found%s",
		     clock_now() < probe->deadline ? "" : " in time; try a longer --timeout");
	for (unsigned int i = 0; i < count; i++) {
		const struct wire *wire = &searches[i]->wire;

		describe(searches[i], text);
		tell(output, "searched", "%s: %s", text, wire->failure[0] ? wire->failure :
		     wire->received ? "bytes came, but no reply" : "no answer");
	}
	advise(output, probe, searches[0]);
}

static void probe_start(struct command *command)
{
	struct search *searches[SEARCHES_MAX], *found[SEARCHES_MAX];
	struct output *output = &command->output;
	struct probe probe = { .output = output, .verbose = command->verbose };
	unsigned int count, found_count = 0;

	if (!take_address(command, &probe) || !take_ids(command, &probe) ||
	    !has_something_to_try(output, &probe))
		return;
	output_member(output, "found", json_type_array);
	if (probe_is_on_tty(&probe) && !is_port_free(output, probe.given.address.name))
		return;

	probe.deadline = command->timeout ? clock_now() + command->timeout : AVDISP_NEVER;
	count = probe_is_on_tty(&probe) ? search_tty(&probe, searches) : search_network(&probe, searches);
	output_progress_end();

	for (unsigned int i = 0; i < count; i++)
		if (searches[i]->finding.model)
			found[found_count++] = searches[i];
	sections_print(output, found, found_count);
	for (unsigned int i = 0; i < found_count; i++)
		conclude(output, found[i]);
	if (!found_count)
		explain_nothing(output, &probe, searches, count);
	while (count)
		search_destroy(searches[--count]);
}

const struct verb verb_probe = {
	.name = "probe",
	.synopsis = "[ID...|all]",
	.summary = "find the displays at an address, and print their sections",
	.max_args = VERB_ANY_COUNT,
	.flags = VERB_FINDS_THE_MODEL,
	.start = probe_start,
};
