// SPDX-License-Identifier: GPL-2.0-only
/* Prints the words that sysfs shows and lists in no _available file, and those of frame formats. */
#include <stdio.h>

#include "engine/engine.h"
#include "families/pjlink.h"
#include "families/registry.h"

static void print_value(const struct avdisp_model *model, const char *name, s32 number)
{
	const struct avdisp_control *control = avdisp_control_find(model, name);
	char text[256];

	avdisp_value_format(control, avdisp_control_decode(control, number), text, sizeof(text));
	printf("%s %s %#x: %s\n", model->name, name, number, text);
}

static void print_faults(void)
{
	const struct avdisp_model *maxell = &avdisp_maxell_mp_tw4011;
	const struct avdisp_choice *fault;

	for (fault = avdisp_control_find(maxell, "fault")->choices; fault->name; fault++)
		print_value(maxell, "fault", fault->code);
	for (fault = avdisp_control_find(maxell, "fault")->also_reads; fault->name; fault++)
		print_value(maxell, "fault", fault->code);
	print_value(maxell, "fault", 0xfe);

	print_value(&avdisp_pjlink, "fault", 0);
	/* A warning and an error in each of six digits */
	for (int bit = 0; bit < 12; bit++)
		print_value(&avdisp_pjlink, "fault", 1 << bit);
}

static void print_signals(void)
{
	for (int i = 0; i < AVDISP_MODEL_COUNT; i++) {
		const struct avdisp_control *signal = avdisp_control_find(avdisp_models[i], "signal");

		for (int code = 0; signal && signal->choices[code].name; code++)
			printf("%s signal: %s\n", avdisp_models[i]->name, signal->choices[code].name);
	}
}

static void print_frame_formats(void)
{
	for (int i = 0; i < AVDISP_MODEL_COUNT; i++) {
		const char *const *format = avdisp_models[i]->family->frame_formats;

		for (; format && *format; format++)
			printf("%s frame format: %s\n", avdisp_models[i]->name, *format);
	}
}

int main(void)
{
	for (int power = AVDISP_POWER_OFF; power <= AVDISP_POWER_UNKNOWN; power++)
		printf("power_state: %s\n", avdisp_power_name(power));
	for (int link = AVDISP_LINK_UNKNOWN; link <= AVDISP_LINK_WRITE_ONLY; link++)
		printf("link: %s\n", avdisp_link_state_name(link));
	print_faults();
	for (int kind = 1; kind <= AVDISP_TERMINAL_KINDS; kind++)
		print_value(&avdisp_pjlink, "input", AVDISP_TERMINAL(kind, 1));
	print_value(&avdisp_pjlink, "input", AVDISP_TERMINAL(3, AVDISP_TERMINAL_NUMBERS));
	print_signals();
	print_frame_formats();
	return 0;
}
