// SPDX-License-Identifier: GPL-2.0-only
/* What each PJLink command does. The model's struct sim_model has its own answers. */
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "network.h"

typedef enum sim_outcome (*handler)(struct sim_exchange *exchange);

struct sim_pjlink_command {
	const char *name;
	const char *classes;
	const char *control;	/* the control that a set changes */
	bool in_standby;	/* whether a get is answered in standby */
	handler get, set;
	size_t setting;		/* for get_text(): where a setting overrides the model's text */
	const char *text;	/* for get_text(): the answer if neither gives one */
};

static const struct sim_pjlink_settings *settings_of(const struct sim_exchange *exchange)
{
	return &exchange->display->state.settings.pjlink;
}

static const struct sim_model *model_of(const struct sim_exchange *exchange)
{
	return exchange->display->state.model;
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

/* Returns the command's parameter if it is 0 or 1, and otherwise -1. */
static int binary_parameter(const struct sim_exchange *exchange)
{
	return sim_list_index("0 1", exchange->frame.label);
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

/* Searches the model's own inputs; the result is NULL if it has none. */
static const struct sim_pjlink_input *find_input(const struct sim_exchange *exchange,
						 const char *number_or_label)
{
	const struct sim_pjlink_input *input = model_of(exchange)->pjlink_inputs;

	for (; number_or_label && input && input->number; input++)
		if (!strcmp(input->number, number_or_label) ||
		    !strcmp(input->label, number_or_label))
			return input;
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
	if (model_of(exchange)->pjlink_inputs)
		return find_input(exchange, number);
	return sim_list_index(settings_of(exchange)->inputs, number) >= 0;
}

static enum sim_outcome get_input(struct sim_exchange *exchange)
{
	const struct sim_pjlink_input *input =
		find_input(exchange, sim_choice(exchange->display, "input"));
	int code = *value_of(exchange, "input");

	if (!model_of(exchange)->pjlink_inputs)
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
	struct sim_display *display = exchange->display;
	const char *number = exchange->frame.label;
	const struct sim_pjlink_input *input = find_input(exchange, number);
	const struct sim_control *control = sim_control(display, exchange->control);
	int code;

	if (!has_input(exchange, number))
		return reject(exchange, ERR_PARAMETER);
	if (input)
		code = sim_family(display)->code(sim_row_by_label(control, input->label));
	else
		code = (uint8_t)number[0] << 8 | (uint8_t)number[1];

	if (sim_option(display, "side_effects") && *value_of(exchange, "av_mute"))
		set_av_mute(exchange, false, false);
	sim_choose(display, exchange->control, code);
	return SIM_DONE;
}

/* Adds the first number in @list to the answer, and returns what follows that number. */
static const char *list_input(struct sim_exchange *exchange, const char *list)
{
	int len = (int)strcspn(list, " ");

	if (suits_class(exchange, list))
		answer(exchange, "%s%.*s", *exchange->text ? " " : "", len, list);
	return list + len;
}

static enum sim_outcome get_inputs(struct sim_exchange *exchange)
{
	const struct sim_pjlink_input *input = model_of(exchange)->pjlink_inputs;
	const char *list = settings_of(exchange)->inputs;

	if (input)
		for (; input->number; input++)
			list_input(exchange, input->number);
	else
		while (*(list += strspn(list, " ")))
			list = list_input(exchange, list);
	return SIM_DONE;
}

static enum sim_outcome get_input_name(struct sim_exchange *exchange)
{
	static const char *const kinds[] = {
		"RGB", "Video", "Digital", "Storage", "Network", "Internal",
	};
	const char *number = exchange->frame.label + 1;
	size_t kind = (uint8_t)*number - '1';

	if (!has_input(exchange, number) || kind >= ARRAY_SIZE(kinds))
		return reject(exchange, ERR_PARAMETER);
	if (model_of(exchange)->pjlink_inputs)
		return answer(exchange, "%s", find_input(exchange, number)->name);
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
	const char *code = exchange->frame.label;
	const char *known = settings_of(exchange)->joint_avmt ? "30 31" : "10 11 20 21 30 31";

	if (sim_list_index(known, code) < 0)
		return reject(exchange, ERR_PARAMETER);
	set_av_mute(exchange, code[0] == '2' ? is_muted(exchange, "blank") : code[1] == '1',
		    code[0] == '1' ? is_muted(exchange, "mute") : code[1] == '1');
	return SIM_DONE;
}

/*
 * The digits of ERST for a Maxell's fault code: fan, light, temperature, cover,
 * filter, other. The mapping is assumed.
 */
static const char *const fault_digits[] = {
	[0x00] = "000000",
	[0x02] = "200000",
	[0x03] = "020000",
	[0x06] = "010000", [0x13] = "010000", [0x23] = "010000",
	[0x04] = "002000", [0x05] = "002000", [0x07] = "002000",
	[0x0a] = "002000", [0x5a] = "002000", [0x63] = "002000",
	[0x01] = "000200",
	[0x08] = "000020", [0x09] = "000020",
};

static enum sim_outcome get_errors(struct sim_exchange *exchange)
{
	const char *errors = settings_of(exchange)->errors;
	size_t fault = *value_of(exchange, "fault");
	const char *digits = fault < ARRAY_SIZE(fault_digits) ? fault_digits[fault] : NULL;

	return answer(exchange, "%s", *errors ? errors : digits ?: "000002");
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

static enum sim_outcome get_text(struct sim_exchange *exchange)
{
	const struct sim_pjlink_command *command = exchange->command;
	const char *setting = (const char *)settings_of(exchange) + command->setting;
	const char *own = strstr(model_of(exchange)->pjlink, command->name);

	if (command->setting && *setting)
		return answer(exchange, "%s", setting);
	if (!own)
		return answer(exchange, "%s", command->text ?: "");
	own += SIM_PJLINK_NAME_LEN + strlen("=");
	return answer(exchange, "%.*s", (int)strcspn(own, " "), own);
}

static enum sim_outcome get_class(struct sim_exchange *exchange)
{
	return answer(exchange, "%s%d", settings_of(exchange)->class_text ? "Class " : "",
		      settings_of(exchange)->class);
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

#define SETTING(member)	offsetof(struct sim_pjlink_settings, member)

static const struct sim_pjlink_command commands[] = {
	{ "POWR", "1", "power_state", true, get_power, set_power },
	{ "INPT", "12", "input", false, get_input, set_input },
	{ "INST", "12", NULL, false, get_inputs, NULL },
	{ "INNM", "2", NULL, true, get_input_name, NULL },
	{ "AVMT", "1", "av_mute", false, get_mutes, set_mutes },
	{ "ERST", "1", NULL, true, get_errors, NULL },
	{ "LAMP", "1", NULL, true, get_lamps, NULL },
	{ "FILT", "2", NULL, true, get_filter, NULL },
	{ "NAME", "1", NULL, true, get_text, NULL, SETTING(name), "Simulated projector" },
	{ "INF1", "1", NULL, true, get_text, NULL, SETTING(manufacturer) },
	{ "INF2", "1", NULL, true, get_text, NULL, SETTING(product) },
	{ "INFO", "1", NULL, true, get_text, NULL, SETTING(info), "avdisp-sim" },
	{ "CLSS", "1", NULL, true, get_class, NULL },
	{ "SNUM", "2", NULL, true, get_text, NULL, SETTING(serial), "SIM0001" },
	{ "SVER", "2", NULL, true, get_text, NULL },
	{ "RLMP", "2", NULL, true, get_text, NULL },
	{ "RFIL", "2", NULL, true, get_text, NULL },
	{ "IRES", "2", NULL, false, get_text, NULL, SETTING(resolution), "1920x1080" },
	{ "RRES", "2", NULL, true, get_text, NULL },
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
	    !model_of(exchange)->pjlink)
		return;

	exchange->command = command;
	if (command->control)
		exchange->control = sim_named(exchange->display, command->control);
	frame->control = command->name;
	frame->label = line + SIM_PJLINK_PARAMETER_AT;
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
	const char *own = strstr(model_of(exchange)->pjlink, name);
	int class = exchange->request->bytes[SIM_PJLINK_CLASS_AT] - '0';

	return class <= settings_of(exchange)->class &&
	       !strstr(settings_of(exchange)->unsupported, name) &&
	       !(own && sim_after(own + SIM_PJLINK_NAME_LEN, "=ERR1"));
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
	if (!run || (question && run != get_input_name && exchange->frame.label[1]))
		return reject(exchange, ERR_PARAMETER);
	if (strstr(settings_of(exchange)->broken, command->name))
		return reject(exchange, ERR_DEVICE);
	return is_available(exchange, run) ? run(exchange) : SIM_REFUSED;
}

void sim_pjlink_status(struct sim_display *display, const char *name, char text[SIM_TEXT_MAX])
{
	struct sim_exchange exchange = { .display = display };
	handler get = find_command(name)->get;

	/* A notification of POWR changes only when warm-up or cool-down has ended. */
	if (get == get_power)
		answer(&exchange, "%d",
		       sim_power(display) == SIM_ON || sim_power(display) == SIM_COOLING);
	else if (display->state.model->pjlink)
		get(&exchange);
	memcpy(text, exchange.text, SIM_TEXT_MAX);
}
