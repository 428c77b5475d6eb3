// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>
#include <string.h>

#include "avdispctl/cli/suggest.h"
#include "avdispctl/display/display.h"
#include "signals.h"

#define MODE_SIZE	32
/* In hertz. The mode called 72 Hz runs at 72.8. */
#define REFRESH_TOLERANCE	0.9

/* The first name of each port is the one printed. */
static const struct port {
	const char *name;
	u8 port;
} inputs[] = {
	{ "computer", SIGNAL_COMPUTER }, { "hdmi", SIGNAL_HDMI }, { "mhl", SIGNAL_MHL },
	{ "computer1", SIGNAL_COMPUTER }, { "computer2", SIGNAL_COMPUTER },
	{ "hdmi1", SIGNAL_HDMI }, { "hdmi2", SIGNAL_HDMI },
};

#define PORT_COUNT	3

/* What MODE asks for; 0 matches anything. */
struct wanted {
	unsigned long width, height;
	bool interlaced;
	double refresh;
};

static u8 find_port(struct output *output, const char *input)
{
	struct suggestions names = { };

	for (size_t i = 0; i < ARRAY_SIZE(inputs); i++)
		if (!strcasecmp(inputs[i].name, input))
			return inputs[i].port;

	for (size_t i = 0; i < ARRAY_SIZE(inputs); i++)
		suggest_add(&names, inputs[i].name);
	output_error(output, STATUS_USAGE, NULL, "no table of signals for '%.80s'; try: %s", input,
		     suggest_finish(&names, input));
	return 0;
}

/* "[WIDTHx]HEIGHT[i|p][[@]HZ]" */
static bool parse_mode(const char *text, struct wanted *wanted)
{
	char *end;

	wanted->height = strtoul(text, &end, 10);
	if (tolower((u8)*end) == 'x') {
		wanted->width = wanted->height;
		wanted->height = strtoul(end + 1, &end, 10);
	}
	wanted->interlaced = tolower((u8)*end) == 'i';
	end += wanted->interlaced || tolower((u8)*end) == 'p';
	end += *end == '@' && isdigit((u8)end[1]);
	if (isdigit((u8)*end))
		wanted->refresh = strtod(end, &end);
	return isdigit((u8)text[0]) && wanted->height && (!*end || !strcasecmp(end, "hz"));
}

static bool matches(const struct video_mode *mode, const struct wanted *wanted)
{
	double difference = mode->refresh / 10.0 - wanted->refresh;
	/* 480i and 576i send each pixel twice, so sources call them 1440 wide. */
	bool doubled = mode->interlaced && mode->width == 720 && wanted->width == 1440;

	return !wanted->height ||
	       (mode->height == wanted->height && mode->interlaced == wanted->interlaced &&
		(!wanted->width || mode->width == wanted->width || doubled) &&
		(!wanted->refresh ||
		 (difference < REFRESH_TOLERANCE && -difference < REFRESH_TOLERANCE)));
}

static const char *format_mode(const struct video_mode *mode, char text[MODE_SIZE])
{
	snprintf(text, MODE_SIZE, "%ux%u%s@%g", mode->width, mode->height,
		 mode->interlaced ? "i" : "", mode->refresh / 10.0);
	return text;
}

static struct json_object *json_tenths(unsigned int tenths)
{
	char text[MODE_SIZE];

	snprintf(text, sizeof(text), "%u.%u", tenths / 10, tenths % 10);
	return or_die(json_object_new_double_s(tenths / 10.0, text));
}

static struct json_object *describe(const struct video_mode *mode, const struct port *input)
{
	bool component = input->port == SIGNAL_COMPUTER && mode->ports & SIGNAL_COMPONENT;
	struct json_object *row = or_die(json_object_new_object());
	char text[MODE_SIZE];

	json_add_text(row, "input", input->name);
	json_add_text(row, "mode", format_mode(mode, text));
	json_object_object_add(row, "width", json_object_new_int(mode->width));
	json_object_object_add(row, "height", json_object_new_int(mode->height));
	json_object_object_add(row, "interlaced", json_object_new_boolean(mode->interlaced));
	json_object_object_add(row, "hz", json_tenths(mode->refresh));
	json_object_object_add(row, "khz", json_tenths(mode->line_rate));
	json_add_text(row, "standard", mode->standard);
	if (component)
		snprintf(text, sizeof(text), "%s, as component video", mode->name);
	json_add_text(row, "name", component ? text : mode->name);
	json_object_object_add(row, "component", json_object_new_boolean(component));
	return row;
}

static void refuse_mode(const struct command *command, struct output *output, u8 port)
{
	char text[MODE_SIZE];
	struct suggestions names = { };

	for (const struct video_mode *mode = maxell_modes; mode->width; mode++)
		if (mode->ports & port)
			suggest_add(&names, format_mode(mode, text));
	output_error(output, STATUS_REFUSED, NULL, "the manual lists no %s on %s; try: %s",
		     command->args[1], command->args[0],
		     suggest_finish(&names, command->args[1]));
}

static int signals_each(struct display *display, void *state)
{
	static const char *const columns[] = { "input", "mode", "khz", "standard", "name", NULL };
	const struct command *command = display->command;
	struct output *output = &display->output;
	struct wanted wanted = { };
	struct json_object *rows;
	u8 ports;

	if (display->model != &avdisp_maxell_mp_tw4011 &&
	    display->model != &avdisp_maxell_mp_tw3011) {
		output_error(output, STATUS_REFUSED, NULL, "model %s has no table of signals",
			     display->model->name);
		return 0;
	}
	ports = command->arg_count ? find_port(output, command->args[0]) : 0xff;
	if (command->arg_count > 1 && !parse_mode(command->args[1], &wanted))
		output_error(output, STATUS_USAGE, NULL,
			     "'%.80s' is no mode; try 1920x1080, 1280x800@60 or 1080i50",
			     command->args[1]);
	if (output->status)
		return 0;

	rows = output_member(output, "signals", json_type_array);
	for (const struct port *input = inputs; input < inputs + PORT_COUNT; input++)
		for (const struct video_mode *mode = maxell_modes; mode->width; mode++)
			if (mode->ports & ports & input->port && matches(mode, &wanted))
				json_object_array_add(rows, describe(mode, input));
	if (json_object_array_length(rows))
		output_table(output, rows, columns);
	else
		refuse_mode(command, output, ports);
	return 0;
}

const struct verb verb_signals = {
	.name = "signals",
	.synopsis = "[INPUT [MODE]]",
	.summary = "list the video modes that the model accepts",
	.max_args = 2,
	.flags = VERB_SUITS_A_MODEL,
	.each = signals_each,
};
