// SPDX-License-Identifier: GPL-2.0-only
/* Any PJLink projector, class 1 or 2. The helper speaks the protocol. */
#include <linux/ctype.h>
#include <linux/string.h>

#include "lib/value.h"
#include "pjlink.h"
#include "table.h"

static const char *const input_kinds[AVDISP_TERMINAL_KINDS] = {
	"rgb", "video", "digital", "storage", "network", "internal",
};

static const struct avdisp_choice maxell_inputs[] = {
	{ "computer1", AVDISP_TERMINAL(1, 1) }, { "computer2", AVDISP_TERMINAL(1, 2) },
	{ "video", AVDISP_TERMINAL(2, 3) },
	{ "hdmi1", AVDISP_TERMINAL(3, 1) }, { "hdmi2", AVDISP_TERMINAL(3, 3) },
	{ "usb-a", AVDISP_TERMINAL(4, 1) },
	{ "lan", AVDISP_TERMINAL(5, 1) }, { "usb-b", AVDISP_TERMINAL(5, 2) },
	{ }
};

int avdisp_pjlink_input_from_wire(const char *code)
{
	int second;

	if (code[0] < '1' || code[0] > '0' + AVDISP_TERMINAL_KINDS)
		return -EINVAL;

	second = tolower((u8)code[1]);
	if (second >= '1' && second <= '9')
		return AVDISP_TERMINAL(code[0] - '0', second - '0');
	if (second >= 'a' && second <= 'z')
		return AVDISP_TERMINAL(code[0] - '0', second - 'a' + 10);
	return -EINVAL;
}

static int parse_input(const char *word)
{
	const struct avdisp_choice *maxell = avdisp_choice_find(maxell_inputs, word);
	const char *code = strncmp(word, "0x", 2) ? word : word + 2;

	if (maxell)
		return maxell->code | AVDISP_TERMINAL_MAXELL_ONLY;
	if (strlen(code) == 2)
		return avdisp_pjlink_input_from_wire(code);

	for (int kind = 1; kind <= AVDISP_TERMINAL_KINDS; kind++) {
		size_t length = strlen(input_kinds[kind - 1]);
		int number;

		if (!strncmp(word, input_kinds[kind - 1], length) && isdigit((u8)word[length]) &&
		    !kstrtoint(word + length, 10, &number) &&
		    number >= 1 && number <= AVDISP_TERMINAL_NUMBERS)
			return AVDISP_TERMINAL(kind, number);
	}
	return -EINVAL;
}

static int format_input(u32 input, char *buf, size_t size)
{
	u32 kind = AVDISP_TERMINAL_KIND(input), number = AVDISP_TERMINAL_NUMBER(input);

	if (kind - 1 >= AVDISP_TERMINAL_KINDS || number - 1 >= AVDISP_TERMINAL_NUMBERS)
		return scnprintf(buf, size, "0x%02x", input);
	return scnprintf(buf, size, "%s%u", input_kinds[kind - 1], number);
}

/* An odd code spoils only itself. */
static void parse_input_list(const char *text, struct avdisp_code_set *inputs)
{
	while (*text) {
		size_t length = strcspn(text, " ,");
		int input = length == 2 ? avdisp_pjlink_input_from_wire(text) : -EINVAL;

		if (input >= 0)
			avdisp_code_set_add(inputs, input);
		text += length ?: 1;
	}
}

const struct avdisp_syntax avdisp_pjlink_inputs = {
	.parse = parse_input,
	.format = format_input,
	.parse_list = parse_input_list,
	.set_only_bits = AVDISP_TERMINAL_MAXELL_ONLY,
	.examples = "digital1 digital2 rgb1 rgb2 video1 storage1 network1",
};

#define TEXT(name, type)	CONTROL(name, TEXT, type, AVDISP_CAN_GET | AVDISP_IN_STANDBY)

static const struct avdisp_control controls[] = {
	POWER(AVDISP_PJLINK_POWR),
	CONTROL("input", OPEN_CHOICE, AVDISP_PJLINK_INPT,
		GET_SET | AVDISP_EVERYDAY | AVDISP_MODE | AVDISP_SIDE_EFFECTS,
		.syntax = &avdisp_pjlink_inputs),
	CONTROL("input_available", CHOICE_LIST, AVDISP_PJLINK_INST, HEALTH | AVDISP_SLOW,
		.syntax = &avdisp_pjlink_inputs),
	/* Some units can only blank and mute together. */
	SWITCH("blank", AVDISP_PJLINK_AVMT_VIDEO, AVDISP_EVERYDAY | AVDISP_SIDE_EFFECTS),
	SWITCH("mute", AVDISP_PJLINK_AVMT_AUDIO, AVDISP_EVERYDAY | AVDISP_SIDE_EFFECTS),
	STEPS("volume", AVDISP_PJLINK_SVOL, AVDISP_EVERYDAY),
	CONTROL("fault", FLAGS, AVDISP_PJLINK_ERST, HEALTH, .syntax = &avdisp_faults),
	CONTROL("light_hours", HOURS, AVDISP_PJLINK_LAMP, HEALTH | AVDISP_SLOW),
	CONTROL("filter_hours", HOURS, AVDISP_PJLINK_FILT, HEALTH | AVDISP_SLOW),
	SWITCH("av_mute", AVDISP_PJLINK_AVMT_BOTH, AVDISP_MODE | AVDISP_SIDE_EFFECTS),
	SWITCH("freeze", AVDISP_PJLINK_FREZ, 0),
	STEPS("microphone_volume", AVDISP_PJLINK_MVOL, 0),
	TEXT("input_names", AVDISP_PJLINK_INNM),
	TEXT("name", AVDISP_PJLINK_NAME),
	TEXT("manufacturer", AVDISP_PJLINK_INF1),
	TEXT("product", AVDISP_PJLINK_INF2),
	TEXT("info", AVDISP_PJLINK_INFO),
	TEXT("pjlink_class", AVDISP_PJLINK_CLSS),
	TEXT("serial_number", AVDISP_PJLINK_SNUM),
	TEXT("software_version", AVDISP_PJLINK_SVER),
	TEXT("lamp_part", AVDISP_PJLINK_RLMP),
	TEXT("filter_part", AVDISP_PJLINK_RFIL),
	TEXT("input_resolution", AVDISP_PJLINK_IRES),
	TEXT("recommended_resolution", AVDISP_PJLINK_RRES),
	CONTROL("signal", CHOICE, AVDISP_PJLINK_IRES_SIGNAL, MEASURED,
		.choices = avdisp_absent_present),
};

static const struct avdisp_family pjlink = { .name = "PJLink", .tcp_port = AVDISP_PJLINK_PORT };

const struct avdisp_model avdisp_pjlink = MODEL("pjlink", "PJLink", NULL, &pjlink, controls);
