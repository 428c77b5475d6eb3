// SPDX-License-Identifier: GPL-2.0-only
/* Prints Documentation/controls.md. */
#include <linux/kernel.h>

#include "families/registry.h"
#include "lib/value.h"

static void print_range(const struct avdisp_control *control)
{
	printf("%d to %d", control->range.min, control->range.max);
	for (int i = 1; control->scales && avdisp_range_is_known(control->scales[i]); i++)
		printf("%s%d to %d", i == 1 ? "; else " : ", ", control->scales[i].min,
		       control->scales[i].max);
}

static void print_values(const struct avdisp_control *control)
{
	char text[1024];

	switch (control->kind) {
	case AVDISP_KIND_LEVEL:
		if (avdisp_range_is_known(control->range))
			print_range(control);
		else if (!strcmp(control->name, "temperature"))
			printf("whole degrees Celsius");
		else
			printf(avdisp_control_is_readable(control) ? "a level" : "`up`, `down`");
		break;
	case AVDISP_KIND_HOURS:
		printf("hours");
		break;
	case AVDISP_KIND_TEXT:
		printf("text");
		break;
	case AVDISP_KIND_OPEN_CHOICE:
	case AVDISP_KIND_CHOICE_LIST:
		printf("see below");
		break;
	case AVDISP_KIND_FLAGS:
		printf("`none`, or any of `fan light temperature cover filter other`, ");
		printf("each also with `-warning`");
		break;
	default:
		if (control->kind == AVDISP_KIND_ACTION)
			printf("%s: ", control->flags & AVDISP_DESTRUCTIVE ? "destructive action" :
			       "action");
		avdisp_choices_format(control, text, sizeof(text));
		printf("`%s`", text);
	}
}

static void print_table(const struct avdisp_model *model)
{
	const struct avdisp_control *control;

	puts("\n\n| File | Access | Values |\n|---|---|---|");
	avdisp_for_each_control(control, model) {
		printf("| `%s%s` | %s%s | ", control->flags & AVDISP_EVERYDAY ? "" : "controls/",
		       control->name, avdisp_control_is_readable(control) ? "r" : "",
		       avdisp_control_is_writable(control) ? "w" : "");
		print_values(control);
		puts(" |");
	}
	if (model != &avdisp_pjlink)
		return;

	puts("\nA PJLink input is `rgb`, `video`, `digital`, `storage`, `network` or `internal` and a");
	puts("number, so PJLink's 31 is `digital1`. `input` also takes that code and, on a Maxell, the");
	puts("Maxell's own names. `input_available` lists what the display says it has.");
}

int main(void)
{
	puts("# Controls\n");
	puts("`make docs` writes this page from the model tables in `driver/families/`. The files are in");
	puts("`/sys/class/avdisp/avdispN/`; `avdispctl` takes their names without the directory.");
	puts("[The ABI](ABI/testing/sysfs-class-avdisp) says how they behave. Where a level has no");
	puts("range here, the manual gives none, and it stops where the display stops. Where it has");
	puts("several, the first that agrees with the display's answers is in force.");

	/* Neighbours in the registry that have the same table share a section. */
	for (int i = 0; i < AVDISP_MODEL_COUNT; i++) {
		const struct avdisp_model *model = avdisp_models[i];

		printf(i && avdisp_models[i - 1]->controls == model->controls ? " and %s" : "\n## %s",
		       model->product);
		if (i + 1 == AVDISP_MODEL_COUNT || avdisp_models[i + 1]->controls != model->controls)
			print_table(model);
	}
	return 0;
}
