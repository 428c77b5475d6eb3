// SPDX-License-Identifier: GPL-2.0-only
/* What is written to sysfs, and text from a display. Two bytes choose the control. */
#include "engine/engine.h"
#include "families/pjlink.h"
#include "families/registry.h"
#include "lib/text.h"
#include "fuzz.h"

/* Whatever is accepted reads back as text that means the same. */
static void check_value(const struct avdisp_control *control, const char *text)
{
	struct avdisp_value value, again;
	char shown[64];

	if (avdisp_value_parse(control, text, &value) || value.form != AVDISP_ABSOLUTE)
		return;
	avdisp_value_format(control, value.number, shown, sizeof(shown));
	FUZZ_CHECK(!avdisp_value_parse(control, shown, &again));
	FUZZ_CHECK(again.number == value.number ||
		   (control->kind == AVDISP_KIND_OPEN_CHOICE &&
		    (again.number | AVDISP_TERMINAL_MAXELL_ONLY) == value.number));
}

/* Ranges that are accepted read back as text that means the same. */
static void check_lists(const struct avdisp_model *model, const char *text)
{
	static struct avdisp_setting settings[AVDISP_CONTROLS_MAX];
	static char shown[8192], again[8192];
	struct avdisp_engine engine;

	memset(settings, 0, sizeof(settings));
	avdisp_engine_init(&engine, model, &(struct avdisp_options){ }, settings);
	avdisp_engine_withdraw(&engine, 0, text);
	if (avdisp_engine_set_ranges(&engine, 0, text))
		return;

	avdisp_engine_format_ranges(&engine, shown, sizeof(shown));
	FUZZ_CHECK(!avdisp_engine_set_ranges(&engine, 0, shown));
	avdisp_engine_format_ranges(&engine, again, sizeof(again));
	FUZZ_CHECK(!strcmp(shown, again));
}

static void check_text(const uint8_t *data, size_t size, const char *text)
{
	char clean[24];
	size_t length = avdisp_text_clean(clean, sizeof(clean), (const char *)data, size);

	FUZZ_CHECK(length == strlen(clean) && avdisp_text_is_clean(clean));
	if (size == strlen(text) && size < sizeof(clean))
		FUZZ_CHECK(avdisp_text_is_clean(text) ? !strcmp(clean, text) : strcmp(clean, text));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const struct avdisp_model *model;
	struct avdisp_code_set inputs = { };
	struct avdisp_op op;
	char list[40];
	char *text;

	if (size < 2)
		return 0;
	model = avdisp_models[data[0] % AVDISP_MODEL_COUNT];
	text = fuzz_string(data + 2, size - 2);

	check_value(&model->controls[data[1] % model->control_count], text);
	check_text(data + 2, size - 2, text);
	check_lists(model, text);
	for (int i = 0; i < AVDISP_MODEL_COUNT; i++)
		avdisp_op_parse(avdisp_models[i]->family, text, &op);
	avdisp_pjlink_inputs.parse_list(text, &inputs);
	avdisp_code_set_format(&avdisp_pjlink.controls[AVDISP_INPUT_INDEX], &inputs, list, sizeof(list));
	free(text);
	return 0;
}
