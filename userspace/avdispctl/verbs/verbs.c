// SPDX-License-Identifier: GPL-2.0-only
#include <string.h>

#include "avdispctl/cli/suggest.h"
#include "verbs.h"

/* In the order of --help. */
static const struct verb *const verbs[] = {
	&verb_list,
	&verb_status,
	&verb_controls,
	&verb_get,
	&verb_set,
	&verb_do,
	&verb_cancel,
	&verb_watch,
	&verb_dump,
	&verb_restore,
	&verb_raw,
	&verb_signals,
	&verb_discover,
	&verb_probe,
	&verb_metrics,
	&verb_overlay,
	&verb_doctor,
	&verb_calibrate,
	&verb_report,
};

const struct verb *verb_find(struct output *output, const char *name)
{
	struct suggestions names = { };

	for (size_t i = 0; i < ARRAY_SIZE(verbs); i++)
		if (!strcasecmp(verbs[i]->name, name))
			return verbs[i];

	for (size_t i = 0; i < ARRAY_SIZE(verbs); i++)
		suggest_add(&names, verbs[i]->name);
	output_error(output, STATUS_USAGE, NULL, "no verb '%s'; try: %s", name,
		     suggest_finish(&names, name));
	return NULL;
}

void verbs_print(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(verbs); i++) {
		int width = printf("  %s %s", verbs[i]->name, verbs[i]->synopsis ?: "");

		printf("%*s%s\n", max(32 - width, 2), "", verbs[i]->summary);
	}
}
