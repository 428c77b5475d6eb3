// SPDX-License-Identifier: GPL-2.0-only
/* Every model's controls by name. A file may name two million, too many to search the tables for. */
#include <search.h>
#include <string.h>

#include "internal.h"

/* A tsearch(3) tree of those met so far. The tables never change, so it is kept. */
static void *controls;

static int compare_names(const void *a, const void *b)
{
	const struct named_control *left = a, *right = b;

	return strcasecmp(left->name, right->name);
}

/* Returns NULL if no model has it, and also when out of memory. */
static struct named_control *search_models(const char *name)
{
	struct named_control found = { }, *copy;

	for (int i = 0; i < AVDISP_MODEL_COUNT; i++) {
		found.of_model[i] = avdisp_control_find(avdisp_models[i], name);
		if (found.of_model[i])
			found.name = found.of_model[i]->name;
	}
	copy = found.name ? malloc(sizeof(*copy)) : NULL;
	if (copy)
		*copy = found;
	return copy;
}

const struct named_control *controls_find(const char *name)
{
	const struct named_control key = { .name = name };
	struct named_control **known = tfind(&key, &controls, compare_names), *control;

	if (known)
		return *known;
	control = search_models(name);
	if (control && tsearch(control, &controls, compare_names))
		return control;
	free(control);
	return NULL;
}
