// SPDX-License-Identifier: GPL-2.0-only
/* --panel: the display's state, for a person to watch. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "program.h"

#define BAR_WIDTH	33
#define CLEAR_SCREEN	"\033[H\033[2J"

static const char *const rows[] = {
	"model", "mains", "power_state", "input", "brightness", "contrast", "volume", "mute",
	"blank", "fault", "frames", "gaps", "undefined",
};

static void draw_bar(const char *range, long value, struct sim_text *out)
{
	char *dots;
	long min = strtol(range, &dots, 10), max, mark;

	if (!sim_after(dots, ".."))
		return;
	max = strtol(dots + 2, NULL, 10);
	mark = max > min ? (value - min) * (BAR_WIDTH - 1) / (max - min) : 0;
	sim_print(out, " [");
	for (int i = 0; i < BAR_WIDTH; i++)
		sim_print(out, "%c", i <= mark ? '#' : '.');
	sim_print(out, "]");
}

static void draw_row(panel_ask ask, void *context, const char *name, struct sim_text *out)
{
	const char *answer;
	char command[64];
	long value;

	snprintf(command, sizeof(command), "get %s", name);
	answer = ask(context, command);
	if (sim_after(answer, "error "))
		return;
	sim_print(out, "%-12s %-4.*s", name, (int)strcspn(answer, "\n"), answer);
	value = strtol(answer, NULL, 10);
	snprintf(command, sizeof(command), "get range.%s", name);
	draw_bar(ask(context, command), value, out);
	sim_print(out, "\n");
}

/* Prints the panel, if it differs from the one printed last. */
void panel_draw(panel_ask ask, void *context)
{
	static struct sim_text drawn;
	struct sim_text panel = { 0 };

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
		draw_row(ask, context, rows[i], &panel);
	if (strcmp(sim_string(&panel), sim_string(&drawn)) != 0)
		printf("%s%s", isatty(STDOUT_FILENO) ? CLEAR_SCREEN : "\n", sim_string(&panel));
	sim_text_free(&drawn);
	drawn = panel;
}
