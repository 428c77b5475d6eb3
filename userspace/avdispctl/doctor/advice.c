// SPDX-License-Identifier: GPL-2.0-only
/* What to try for a display that is silent, or whose answers make no sense. */
#include <string.h>

#include "doctor.h"

const struct link_settings *examined_link(const struct display *display, const struct examination *exam)
{
	if (!display_is_kernel(display))
		return display_link(display);
	return exam->section && !exam->section->path ? &exam->section->link : NULL;
}

static void advise_on_id(struct display *display, const struct examination *exam)
{
	const struct avdisp_family *family = display->model->family;
	const struct link_settings *link = examined_link(display, exam);

	if (!avdisp_family_has_ids(family))
		return;
	if (!link)
		advise(&display->output, "check that the ID in its menu is the one in the overlay");
	else if (link->has_id)
		advise(&display->output, "check that the ID in its menu is %u", link->id);
	else if (family->traits & AVDISP_TWO_FACTORY_IDS)
		advise(&display->output, "if the ID in its menu is not %d or %d, give it as id",
		       family->ids.min, family->ids.min + 1);
	else
		advise(&display->output, "if the ID in its menu is not %d, give it as id", family->ids.min);
}

void advise_on_cable(struct display *display, const struct examination *exam)
{
	const struct avdisp_family *family = display->model->family;
	const struct link_settings *link = examined_link(display, exam);
	struct output *output = &display->output;

	advise(output, "check its mains, and that the cable is crossed: 2 to 3, 3 to 2, 5 to 5");
	advise(output, "a 3.3 V UART needs an RS-232 level shifter");
	if (avdisp_model_is_write_only(display->model))
		return;
	advise(output, "in its menu, %s; the line is %u 8N1", family->menu_advice ?: "allow serial control",
	       link && link->baud ? link->baud : family->baud);
	advise_on_id(display, exam);

	/* Only the default model may have been left out by mistake. */
	for (int i = 0; i < AVDISP_MODEL_COUNT && family == DEFAULT_MODEL->family; i++)
		if (avdisp_model_is_write_only(avdisp_models[i]))
			advise(output, "a %s never answers, and needs the model %s",
			       avdisp_models[i]->family->name, avdisp_models[i]->name);
}

/* For a kernel display: how to examine its address directly, which shows more. */
static void advise_direct_doctor(struct display *display, const struct link_settings *link,
				 const char *lead)
{
	bool is_default = link->model == address_default_model(&link->address);
	char address[ADDRESS_TEXT_SIZE], id[sizeof(",id=65535")] = "";

	address_format(&link->address, address);
	if (link->has_id)
		scnprintf(id, sizeof(id), ",id=%u", link->id);
	advise(&display->output, "%s: avdispctl -d %s%s%s%s doctor", lead, address,
	       is_default ? "" : ",model=", is_default ? "" : link->model->name, id);
}

void advise_on_network(struct display *display, const struct examination *exam)
{
	advise(&display->output, "check its mains, its address, and that this port is enabled in its menu");
	advise_on_network_standby(display, exam);
	if (exam->section && examined_link(display, exam))
		advise_direct_doctor(display, examined_link(display, exam), "for the cause");
}

void advise_on_silence(struct display *display, const struct examination *exam)
{
	struct output *output = &display->output;

	if (avdisp_model_is_write_only(display->model))
		return;
	if (!exam->serial)
		advise_on_id(display, exam);
	if (avdisp_model_has_frames(display->model))
		advise(output, "it may be deaf in standby to all but power-on: try 'set power_state=on'");
	advise(output, "if it is very slow to answer, raise %s",
	       display_is_kernel(display) ? "reply_seconds" : "--reply-seconds");
}

void advise_probing(struct display *display, const struct examination *exam)
{
	const struct link_settings *link = examined_link(display, exam);
	char text[ADDRESS_TEXT_SIZE];
	struct address address;

	if (!link || avdisp_model_is_write_only(display->model))
		return;

	if (display_model_is_assumed(display))
		advise(&display->output, "no model was given, so %s was assumed", display->model->name);

	/* A port that was typed may be a serial server's. Without one, probe tries each make's. */
	address = link->address;
	address.needs_port = address.has_port;
	if (exam->serial || address.has_port)
		address_format(&address, text);
	else
		scnprintf(text, sizeof(text), strchr(address.name, ':') ? "tcp://[%s]" : "tcp://%s",
			  address.name);
	advise(&display->output, "to find its model%s and ID: %savdispctl -d %s probe",
	       exam->serial ? ", speed" : "", display_is_kernel(display) ? "stop avdispd, then " : "", text);
}

void skip_speeds(struct display *display, const struct examination *exam)
{
	struct output *output = &display->output;

	if (!display_is_kernel(display)) {
		find_skipped(output, "speed", "other speeds: they are tried only %s",
			     display->chain_length > 1 ? "for one display" : "after garbage");
		advise(output, "if its menu shows another speed, give that with --baud");
		return;
	}
	find_skipped(output, "speed", "other speeds: the driver has the port");
	if (examined_link(display, exam))
		advise_direct_doctor(display, examined_link(display, exam), "stop avdispd, then");
	else
		advise(output, "compare the speed in its menu with current-speed in the overlay");
}
