// SPDX-License-Identifier: GPL-2.0-only
/* A file for `avdispctl restore`, from its bytes in any encoding to a plan for each model. */
#include "avdispctl/apply/settings.h"
#include "lib/text.h"
#include "fuzz.h"

static void check_plan(const struct plan *plan, const struct avdisp_model *model)
{
	FUZZ_CHECK(!plan->power.control);
	for (unsigned int i = 0; i < plan->count; i++) {
		const struct step *step = &plan->steps[i];

		FUZZ_CHECK(control_is_saved(model, step->control));
		FUZZ_CHECK(step->value.form == AVDISP_ABSOLUTE || step->value.form == AVDISP_FRACTION);
		FUZZ_CHECK(avdisp_text_is_clean(step->text));
		FUZZ_CHECK(!i || !(step->control->flags & AVDISP_MODE) ||
			   (step[-1].control->flags & AVDISP_MODE && step[-1].control < step->control));
	}
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const struct avdisp_model *model = avdisp_models[size % AVDISP_MODEL_COUNT];
	struct settings settings = { };
	struct output output = { };
	struct textfile file;
	struct plan plan;

	if (textfile_decode(&file, "fuzz", data, size)) {
		FUZZ_CHECK(file.error[0] && avdisp_text_is_clean(file.error));
		return 0;
	}
	settings_from_file(&settings, &output, &file);
	FUZZ_CHECK(settings.count || output.status == STATUS_USAGE);
	plan_make(&plan, &settings, &output, model, NULL);
	check_plan(&plan, model);

	free(plan.steps);
	free(settings.list);
	output_free(&output);
	textfile_close(&file);
	return 0;
}
