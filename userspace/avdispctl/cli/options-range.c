// SPDX-License-Identifier: GPL-2.0-only
/* --range [CONTROL=]MIN..MAX, which may be given once for each level. */
#include <string.h>

#include "common/textfile.h"
#include "control.h"
#include "options.h"
#include "suggest.h"

/* A line that calibrate has printed can be pasted as it is. */
#define KEY_PREFIX	"range."

static char problem[SUGGEST_SIZE + 32];

/* The displays are not chosen yet, so a level of any model will do. Returns its name, or NULL. */
static const char *find_level(const char *name)
{
	for (int i = 0; i < AVDISP_MODEL_COUNT; i++) {
		const struct avdisp_control *level = control_find_level(avdisp_models[i], name);

		if (level)
			return level->name;
	}
	return NULL;
}

static const char *refuse_level(const char *typed)
{
	const struct avdisp_control *control;
	struct suggestions names = { };

	for (int i = 0; i < AVDISP_MODEL_COUNT; i++)
		avdisp_for_each_control(control, avdisp_models[i])
			if (avdisp_control_takes_range(control))
				suggest_add(&names, control->name);
	snprintf(problem, sizeof(problem), "no such level; try: %s",
		 suggest_finish(&names, typed));
	return problem;
}

static const char *parse(char *text, struct config_range *stated)
{
	const char *name = strchr(text, '=') ? textfile_trim(strsep(&text, "=")) : "brightness";

	if (!strncasecmp(name, KEY_PREFIX, strlen(KEY_PREFIX)))
		name += strlen(KEY_PREFIX);
	stated->control = find_level(name);
	if (!stated->control)
		return refuse_level(name);
	return link_parse_range(textfile_trim(text), &stated->range);
}

static const char *add(struct command *command, struct config_range stated)
{
	for (unsigned int i = 0; i < command->range_count; i++) {
		struct avdisp_range earlier = command->ranges[i].range;

		if (strcmp(command->ranges[i].control, stated.control) != 0)
			continue;
		if (avdisp_range_equal(earlier, stated.range))
			return NULL;
		snprintf(problem, sizeof(problem), "%s is also given %d..%d; " OPTION_IS_FOR_ALL,
			 stated.control, earlier.min, earlier.max);
		return problem;
	}

	command->ranges = or_die(reallocarray(command->ranges, command->range_count + 1,
					      sizeof(*command->ranges)));
	command->ranges[command->range_count++] = stated;
	return NULL;
}

const char *option_take_range(struct command *command, const char *text)
{
	char *copy = or_die(strdup(text));
	struct config_range stated = { };
	const char *result = parse(copy, &stated) ?: add(command, stated);

	free(copy);
	return result;
}
