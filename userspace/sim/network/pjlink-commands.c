// SPDX-License-Identifier: GPL-2.0-only
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "pjlink.h"

typedef enum sim_outcome (*handler)(struct sim_exchange *exchange);

struct sim_pjlink_command {
	const char *name;
	const char *classes;
	const char *control;	/* the one that it changes */
	bool in_standby;	/* whether a question is answered there */
	handler get, set;
};

/* The Maxell manual's inputs. */
static const struct input {
	const char *number, *label, *name;
} maxell_inputs[] = {
	{ "11", "computer1", "COMPUTER IN1" },
	{ "12", "computer2", "COMPUTER IN2" },
	{ "23", "video", "VIDEO" },
	{ "31", "hdmi1", "HDMI1" },
	{ "33", "hdmi2", "HDMI2" },
	{ "41", "usb-a", "USB TYPE A" },
	{ "51", "lan", "LAN" },
	{ "52", "usb-b", "USB TYPE B" },
};

static const struct sim_pjlink_settings *settings_of(const struct sim_exchange *exchange)
{
	return &exchange->display->state.settings.pjlink;
}

static bool is_maxell(const struct sim_exchange *exchange)
{
	return exchange->display->state.settings.model != SIM_OTHER_MAKER;
}

static const char *parameter(const struct sim_exchange *exchange)
{
	return (const char *)exchange->request->bytes + SIM_PJLINK_PARAMETER_AT;
}

static int *value_of(struct sim_exchange *exchange, const char *control)
{
	return &sim_level(exchange->display, sim_named(exchange->display, control))->value;
}

SIM_PRINTF(2) static enum sim_outcome answer(struct sim_exchange *exchange, const char *format, ...)
{
	size_t len = strlen(exchange->text);
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(exchange->text + len, sizeof(exchange->text) - len, format, arguments);
	va_end(arguments);
	return SIM_DONE;
}

static enum sim_outcome reject(struct sim_exchange *exchange, int error)
{
	answer(exchange, "ERR%d", error);
	return SIM_REFUSED;
}

#define ERR_UNSUPPORTED	1
#define ERR_PARAMETER	2
#define ERR_DEVICE	4

/* Returns 0, 1, or -1 for any other parameter. */
static int binary_parameter(const struct sim_exchange *exchange)
{
	return sim_list_index("0 1", parameter(exchange));
}

static enum sim_outcome get_power(struct sim_exchange *exchange)
{
	int reading = sim_value(exchange->display, "power_state");
	enum sim_outcome outcome = SIM_DONE;

	if (sim_power(exchange->display) == SIM_WARMING)
		outcome = sim_warmup_reading(exchange->display, settings_of(exchange)->warmup,
					     &reading);
	return outcome == SIM_DONE ? answer(exchange, "%d", reading) : outcome;
}

static enum sim_outcome set_power(struct sim_exchange *exchange)
{
	int on = binary_parameter(exchange);

	return on < 0 ? reject(exchange, ERR_PARAMETER) : sim_switch(exchange->display, on);
}

static const struct input *find_maxell_input(const char *number_or_label)
{
	for (size_t i = 0; number_or_label && i < ARRAY_SIZE(maxell_inputs); i++)
		if (!strcmp(maxell_inputs[i].number, number_or_label) ||
		    !strcmp(maxell_inputs[i].label, number_or_label))
			return &maxell_inputs[i];
	return NULL;
}

/* Internal inputs and those numbered by a letter exist only in class 2. */
static bool suits_class(const struct sim_exchange *exchange, const char *number)
{
	return exchange->request->bytes[SIM_PJLINK_CLASS_AT] == '2' ||
	       (number[0] <= '5' && number[1] <= '9');
}

static bool has_input(const struct sim_exchange *exchange, const char *number)
{
	if (strlen(number) != 2 || !suits_class(exchange, number))
		return false;
	if (is_maxell(exchange))
		return find_maxell_input(number);
	return sim_list_index(settings_of(exchange)->inputs, number) >= 0;
}

static enum sim_outcome get_input(struct sim_exchange *exchange)
{
	const struct input *input = find_maxell_input(sim_choice(exchange->display, "input"));
	int code = *value_of(exchange, "input");

	if (!is_maxell(exchange))
		return answer(exchange, "%c%c", code >> 8, code & 0xff);
	return input ? answer(exchange, "%s", input->number) : SIM_REFUSED;
}

static void set_av_mute(struct sim_exchange *exchange, bool blank, bool mute)
{
	*value_of(exchange, "blank") = blank;
	*value_of(exchange, "mute") = mute;
	*value_of(exchange, "av_mute") = blank && mute;
}

static enum sim_outcome set_input(struct sim_exchange *exchange)
{
	const char *number = parameter(exchange);
	int code;

	if (!has_input(exchange, number))
		return reject(exchange, ERR_PARAMETER);
	if (is_maxell(exchange))
		code = sim_row_by_label(&sim_maxell_table, exchange->control,
					find_maxell_input(number)->label)->code;
	else
		code = (uint8_t)number[0] << 8 | (uint8_t)number[1];

	if (exchange->display->state.settings.side_effects && *value_of(exchange, "av_mute"))
		set_av_mute(exchange, false, false);
	sim_choose(exchange->display, exchange->control, code);
	return SIM_DONE;
}

static enum sim_outcome get_inputs(struct sim_exchange *exchange)
{
	const char *list = is_maxell(exchange) ? "11 12 23 31 33 41 51 52" :
						 settings_of(exchange)->inputs;

	while (*(list += strspn(list, " "))) {
		int len = (int)strcspn(list, " ");

		if (suits_class(exchange, list))
			answer(exchange, "%s%.*s", *exchange->text ? " " : "", len, list);
		list += len;
	}
	return SIM_DONE;
}

static enum sim_outcome get_input_name(struct sim_exchange *exchange)
{
	static const char *const kinds[] = {
		"RGB", "Video", "Digital", "Storage", "Network", "Internal",
	};
	const char *number = parameter(exchange) + 1;
	size_t kind = (uint8_t)*number - '1';

	if (!has_input(exchange, number) || kind >= ARRAY_SIZE(kinds))
		return reject(exchange, ERR_PARAMETER);
	if (is_maxell(exchange))
		return answer(exchange, "%s", find_maxell_input(number)->name);
	return answer(exchange, "%s %c", kinds[kind], number[1]);
}

static bool is_muted(struct sim_exchange *exchange, const char *control)
{
	return *value_of(exchange, control) || *value_of(exchange, "av_mute");
}

static enum sim_outcome get_mutes(struct sim_exchange *exchange)
{
	static const int codes[] = { 30, 11, 21, 31 };

	return answer(exchange, "%d",
		      codes[is_muted(exchange, "blank") + 2 * is_muted(exchange, "mute")]);
}

static enum sim_outcome set_mutes(struct sim_exchange *exchange)
{
	const char *code = parameter(exchange);
	const char *known = settings_of(exchange)->joint_avmt ? "30 31" : "10 11 20 21 30 31";

	if (sim_list_index(known, code) < 0)
		return reject(exchange, ERR_PARAMETER);
	set_av_mute(exchange, code[0] == '2' ? is_muted(exchange, "blank") : code[1] == '1',
		    code[0] == '1' ? is_muted(exchange, "mute") : code[1] == '1');
	return SIM_DONE;
}

/* Fan, light, temperature, cover, filter, other. The mapping is assumed. */
static const char *errors_of(int fault)
{
	switch (fault) {
	case 0x00:
		return "000000";
	case 0x02:
		return "200000";
	case 0x03:
		return "020000";
	case 0x06: case 0x13: case 0x23:
		return "010000";
	case 0x04: case 0x05: case 0x07: case 0x0a: case 0x5a: case 0x63:
		return "002000";
	case 0x01:
		return "000200";
	case 0x08: case 0x09:
		return "000020";
	default:
		return "000002";
	}
}

static enum sim_outcome answer_text(struct sim_exchange *exchange, const char *chosen,
				    const char *maxell, const char *other)
{
	if (*chosen)
		return answer(exchange, "%s", chosen);
	return answer(exchange, "%s", is_maxell(exchange) ? maxell : other);
}

static enum sim_outcome get_errors(struct sim_exchange *exchange)
{
	const char *errors = errors_of(*value_of(exchange, "fault"));

	return answer_text(exchange, settings_of(exchange)->errors, errors, errors);
}

static enum sim_outcome get_lamps(struct sim_exchange *exchange)
{
	for (int lamp = 0; lamp < settings_of(exchange)->lamps; lamp++)
		answer(exchange, "%s%d %d", lamp ? " " : "",
		       *value_of(exchange, "light_hours") / (lamp + 1),
		       sim_power(exchange->display) == SIM_ON);
	return SIM_DONE;
}

static enum sim_outcome get_filter(struct sim_exchange *exchange)
{
	return answer(exchange, "%d", *value_of(exchange, "filter_hours"));
}

static enum sim_outcome get_name(struct sim_exchange *exchange)
{
	return answer_text(exchange, settings_of(exchange)->name, "Simulated projector",
			   "Simulated projector");
}

static enum sim_outcome get_manufacturer(struct sim_exchange *exchange)
{
	return answer_text(exchange, settings_of(exchange)->manufacturer, "maxell", "Example");
}

static enum sim_outcome get_product(struct sim_exchange *exchange)
{
	bool tw3011 = exchange->display->state.settings.model == SIM_TW3011;

	return answer_text(exchange, settings_of(exchange)->product,
			   tw3011 ? "MP-TW3011" : "MP-TW4011", "PJ-1000");
}

static enum sim_outcome get_info(struct sim_exchange *exchange)
{
	return answer_text(exchange, settings_of(exchange)->info, "avdisp-sim", "avdisp-sim");
}

static enum sim_outcome get_serial(struct sim_exchange *exchange)
{
	return answer_text(exchange, settings_of(exchange)->serial, "SIM0001", "SIM0001");
}

static enum sim_outcome get_class(struct sim_exchange *exchange)
{
	return answer(exchange, "%s%d", settings_of(exchange)->class_text ? "Class " : "",
		      settings_of(exchange)->class);
}

static enum sim_outcome get_version(struct sim_exchange *exchange)
{
	return answer_text(exchange, "", "", "1.0");
}

static enum sim_outcome get_lamp_part(struct sim_exchange *exchange)
{
	return answer_text(exchange, "", "", "LAMP-1000");
}

static enum sim_outcome get_filter_part(struct sim_exchange *exchange)
{
	return answer_text(exchange, "", "", "FILTER-1000");
}

static enum sim_outcome get_input_resolution(struct sim_exchange *exchange)
{
	return answer_text(exchange, settings_of(exchange)->resolution, "1920x1080", "1920x1080");
}

static enum sim_outcome get_best_resolution(struct sim_exchange *exchange)
{
	return answer_text(exchange, "", "1280x800", "1920x1200");
}

static enum sim_outcome step_volume(struct sim_exchange *exchange)
{
	int up = binary_parameter(exchange);

	if (up < 0)
		return reject(exchange, ERR_PARAMETER);
	return sim_step(exchange->display, exchange->control, up ? 1 : -1) ? SIM_DONE :
									     SIM_AT_LIMIT;
}

static enum sim_outcome get_freeze(struct sim_exchange *exchange)
{
	return answer(exchange, "%d", *value_of(exchange, "freeze"));
}

static enum sim_outcome set_freeze(struct sim_exchange *exchange)
{
	if (binary_parameter(exchange) < 0)
		return reject(exchange, ERR_PARAMETER);
	*value_of(exchange, "freeze") = binary_parameter(exchange);
	return SIM_DONE;
}

static const struct sim_pjlink_command commands[] = {
	{ "POWR", "1", "power_state", true, get_power, set_power },
	{ "INPT", "12", "input", false, get_input, set_input },
	{ "INST", "12", NULL, false, get_inputs, NULL },
	{ "INNM", "2", NULL, true, get_input_name, NULL },
	{ "AVMT", "1", "av_mute", false, get_mutes, set_mutes },
	{ "ERST", "1", NULL, true, get_errors, NULL },
	{ "LAMP", "1", NULL, true, get_lamps, NULL },
	{ "FILT", "2", NULL, true, get_filter, NULL },
	{ "NAME", "1", NULL, true, get_name, NULL },
	{ "INF1", "1", NULL, true, get_manufacturer, NULL },
	{ "INF2", "1", NULL, true, get_product, NULL },
	{ "INFO", "1", NULL, true, get_info, NULL },
	{ "CLSS", "1", NULL, true, get_class, NULL },
	{ "SNUM", "2", NULL, true, get_serial, NULL },
	{ "SVER", "2", NULL, true, get_version, NULL },
	{ "RLMP", "2", NULL, true, get_lamp_part, NULL },
	{ "RFIL", "2", NULL, true, get_filter_part, NULL },
	{ "IRES", "2", NULL, false, get_input_resolution, NULL },
	{ "RRES", "2", NULL, true, get_best_resolution, NULL },
	{ "SVOL", "2", "volume", false, NULL, step_volume },
	{ "MVOL", "2", "microphone_volume", false, NULL, step_volume },
	{ "FREZ", "2", "freeze", false, get_freeze, set_freeze },
};

static const struct sim_pjlink_command *find_command(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		if (!strncasecmp(commands[i].name, name, SIM_PJLINK_NAME_LEN))
			return &commands[i];
	return NULL;
}

void sim_pjlink_decode(struct sim_exchange *exchange)
{
	const char *line = (const char *)exchange->request->bytes;
	const struct sim_pjlink_command *command = find_command(line + SIM_PJLINK_NAME_AT);
	struct sim_frame *frame = &exchange->frame;

	if (!command || !strchr(command->classes, line[SIM_PJLINK_CLASS_AT]) ||
	    sim_is_planar(exchange->display))
		return;

	exchange->command = command;
	if (command->control)
		exchange->control = sim_named(exchange->display, command->control);
	frame->control = command->name;
	frame->label = parameter(exchange);
	if (*frame->label == '?')
		frame->operation = SIM_OP_GET;
	else if (command->set == step_volume)
		frame->operation = *frame->label == '1' ? SIM_OP_INCREMENT : SIM_OP_DECREMENT;
	else
		frame->operation = SIM_OP_SET;
}

static bool is_supported(const struct sim_exchange *exchange)
{
	const char *name = exchange->command->name;

	return exchange->request->bytes[SIM_PJLINK_CLASS_AT] - '0' <= settings_of(exchange)->class &&
	       !strstr(settings_of(exchange)->unsupported, name) &&
	       !(is_maxell(exchange) && !strcmp(name, "MVOL"));
}

static bool is_available(const struct sim_exchange *exchange, handler run)
{
	const struct sim_pjlink_settings *settings = settings_of(exchange);
	enum sim_power power = sim_power(exchange->display);

	if (power == SIM_ON || run == get_power || run == set_power)
		return true;
	if (power == SIM_WARMING && settings->warmup != SIM_WARM_REPORT)
		return false;
	if (run == get_input || run == get_inputs)
		return settings->standby_inputs;
	return run == exchange->command->get && exchange->command->in_standby;
}

enum sim_outcome sim_pjlink_execute(struct sim_exchange *exchange)
{
	const struct sim_pjlink_command *command = exchange->command;
	bool question = exchange->frame.operation == SIM_OP_GET;
	handler run = question ? command->get : command->set;

	if (sim_power(exchange->display) == SIM_WARMING &&
	    settings_of(exchange)->warmup == SIM_WARM_SILENT)
		return SIM_UNHEARD;
	if (!is_supported(exchange))
		return reject(exchange, ERR_UNSUPPORTED);
	if (!run || (question && run != get_input_name && parameter(exchange)[1]))
		return reject(exchange, ERR_PARAMETER);
	if (strstr(settings_of(exchange)->broken, command->name))
		return reject(exchange, ERR_DEVICE);
	return is_available(exchange, run) ? run(exchange) : SIM_REFUSED;
}

void sim_pjlink_status(struct sim_display *display, const char *name, char text[SIM_TEXT_MAX])
{
	struct sim_exchange exchange = { .display = display };
	handler get = find_command(name)->get;

	/* Only the arrival at on or off is announced. */
	if (get == get_power)
		answer(&exchange, "%d",
		       sim_power(display) == SIM_ON || sim_power(display) == SIM_COOLING);
	else if (!sim_is_planar(display))
		get(&exchange);
	memcpy(text, exchange.text, SIM_TEXT_MAX);
}
