// SPDX-License-Identifier: GPL-2.0-only
/* The lists of controls that users write: stated ranges, and what to cancel. */
#include <linux/string.h>

#include "internal.h"

#define SEPARATORS	" ,\t\r\n"
#define ITEM_SIZE	(AVDISP_NAME_MAX + sizeof("=-32768..-32767"))

/* Moves *@text past its next item. Returns the item's length, 0 at the end, or -EINVAL. */
static int next_item(const char **text, char item[ITEM_SIZE])
{
	const char *start = *text + strspn(*text, SEPARATORS);
	size_t length = strcspn(start, SEPARATORS);

	if (length >= ITEM_SIZE)
		return -EINVAL;

	memcpy(item, start, length);
	item[length] = '\0';
	*text = start + length;
	return (int)length;
}

/* Parses "NAME=MIN..MAX", and returns NULL if it is not that. */
static const struct avdisp_control *parse_range(const struct avdisp_model *model, char *item,
						struct avdisp_range *range)
{
	char *equals = strchr(item, '='), *dots = strstr(item, "..");
	const struct avdisp_control *control;
	int low, high;

	if (!equals || !dots || dots < equals)
		return NULL;

	*equals = '\0';
	*dots = '\0';
	control = avdisp_control_find(model, item);
	if (!control || !avdisp_control_takes_range(control))
		return NULL;
	if (kstrtoint(equals + 1, 10, &low) || kstrtoint(dots + 2, 10, &high) ||
	    low < S16_MIN || low >= high || high > S16_MAX)
		return NULL;

	*range = (struct avdisp_range){ (s16)low, (s16)high };
	return control;
}

/* Finds the last range that @text gives for @control, which may be NULL. */
static int find_range(const struct avdisp_model *model, const char *text,
		      const struct avdisp_control *control, struct avdisp_range *found)
{
	char item[ITEM_SIZE];
	int length;

	*found = (struct avdisp_range){ };
	while ((length = next_item(&text, item)) > 0) {
		struct avdisp_range range;
		const struct avdisp_control *named = parse_range(model, item, &range);

		if (!named)
			return -EINVAL;
		if (named == control)
			*found = range;
	}
	return length;
}

int avdisp_ranges_check(const struct avdisp_model *model, const char *text)
{
	struct avdisp_range unused;

	return find_range(model, text, NULL, &unused);
}

int avdisp_engine_set_ranges(struct avdisp_engine *engine, u64 now, const char *text)
{
	int error = avdisp_ranges_check(engine->model, text);
	const struct avdisp_control *control;

	if (error)
		return error;

	engine->now = now;
	avdisp_for_each_control(control, engine->model) {
		struct avdisp_setting *setting = avdisp_setting_of(engine, control);
		struct avdisp_range range;

		if (control->kind != AVDISP_KIND_LEVEL)
			continue;
		find_range(engine->model, text, control, &range);
		if (avdisp_scale_state(engine, control, range) && setting->wish.stage &&
		    avdisp_is_stepped(engine, control))
			avdisp_level_restart(&setting->wish);
	}
	return 0;
}

static int check_names(const struct avdisp_model *model, const char *names)
{
	char name[ITEM_SIZE];
	int length, count = 0;

	for (; (length = next_item(&names, name)) > 0; count++)
		if (strcasecmp(name, "all") != 0 && !avdisp_control_find(model, name))
			return -EINVAL;
	return length || !count ? -EINVAL : 0;
}

int avdisp_engine_withdraw(struct avdisp_engine *engine, u64 now, const char *names)
{
	int error = check_names(engine->model, names);
	const struct avdisp_control *control;
	char name[ITEM_SIZE];

	if (error)
		return error;

	engine->now = now;
	while (next_item(&names, name) > 0)
		avdisp_for_each_control(control, engine->model)
			if (!strcasecmp(name, "all") || !strcasecmp(name, control->name))
				avdisp_withdraw(engine, control);
	return 0;
}
