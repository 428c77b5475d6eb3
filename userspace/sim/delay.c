// SPDX-License-Identifier: GPL-2.0-only
#include <stdio.h>
#include <string.h>

#include "delay.h"
#include "fault.h"

static bool parse_span(char *word, struct sim_span *span)
{
	char *dots = strstr(word, "..");

	if (dots)
		*dots = '\0';
	return sim_parse_time(word, &span->shortest) &&
	       sim_parse_time(dots ? dots + 2 : word, &span->longest) &&
	       span->shortest <= span->longest;
}

bool sim_parse_delays(const char *word, struct sim_delays *delays)
{
	char copy[SIM_LINE_MAX], *rest = copy;

	*delays = (struct sim_delays){ 0 };
	if (!strcmp(word, "none"))
		return true;
	snprintf(copy, sizeof(copy), "%s", word);
	while (rest)
		if (delays->count == SIM_DELAYS_MAX ||
		    !parse_span(strsep(&rest, ","), &delays->span[delays->count++]))
			return false;
	return true;
}

void sim_print_delays(const struct sim_delays *delays, struct sim_text *out)
{
	if (!delays->count)
		sim_print(out, "none");
	for (int i = 0; i < delays->count; i++) {
		const struct sim_span *span = &delays->span[i];

		sim_print(out, "%s", i ? "," : "");
		sim_print_time(out, span->shortest);
		if (span->longest != span->shortest) {
			sim_print(out, "..");
			sim_print_time(out, span->longest);
		}
	}
}

uint64_t sim_next_delay(struct sim_display *display, struct sim_delays *delays)
{
	const struct sim_span *span = &delays->span[delays->turn];

	if (!delays->count)
		return 0;
	delays->turn = (delays->turn + 1) % delays->count;
	return span->shortest + sim_random(display, span->longest - span->shortest);
}
