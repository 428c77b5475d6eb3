/* SPDX-License-Identifier: GPL-2.0-only */
/* CONTROL=VALUE, from the command line or a file, and the plan that it makes for a display. */
#ifndef AVDISPCTL_SETTINGS_H
#define AVDISPCTL_SETTINGS_H

#include "avdispctl/display/display.h"
#include "common/textfile.h"

/* A dump starts with "# avdisp-dump VERSION MODEL". Every older version stays readable. */
#define DUMP_MARKER	"avdisp-dump"
#define DUMP_VERSION	1

#define SETTINGS_MAX	4096

struct setting {
	const char *name;
	const char *text;
	unsigned int line;
};

/**
 * struct settings - what was asked for
 * @file: its name, or NULL for arguments
 * @is_dump: it has the marker, so its values were read from a display
 * @list: points into the arguments or the file
 * @count: its length
 */
struct settings {
	const char *file;
	bool is_dump;
	struct setting *list;
	unsigned int count;
};

struct step {
	const struct avdisp_control *control;
	const char *text;
	struct avdisp_value value;
};

static inline bool step_is_change(const struct step *step)
{
	return avdisp_value_is_relative(step->value);
}

/**
 * struct plan - checked settings for one model
 * @power: its control is NULL if power is not mentioned
 * @steps: the others, each control once: input, the modes, then the rest as written
 * @count: their number
 * @restoring: they come from a file, and those in force already need not be sent
 * @is_dump: as in &struct settings
 */
struct plan {
	struct step power;
	struct step *steps;
	unsigned int count;
	bool restoring;
	bool is_dump;
};

/* settings.c: these report every mistake, and change the text that they are given */
void settings_from_arguments(struct settings *settings, struct output *output, char **args);
void settings_from_file(struct settings *settings, struct output *output, struct textfile *file);

/* plan.c: @display gives the ranges, and may be NULL. Always free @plan->steps. */
bool plan_make(struct plan *plan, const struct settings *settings, struct output *output,
	       const struct avdisp_model *model, struct display *display);

#endif /* AVDISPCTL_SETTINGS_H */
