// SPDX-License-Identifier: GPL-2.0-only
/* Sections that share an address. */
#include <search.h>
#include <string.h>

#include "internal.h"

static int compare_addresses(const void *a, const void *b)
{
	const struct address *left = &((const struct config_display *)a)->link.address;
	const struct address *right = &((const struct config_display *)b)->link.address;

	return strcmp(left->name, right->name) ?: left->port - right->port ?:
	       (int)left->transport - (int)right->transport;
}

static int compare_units(const void *a, const void *b)
{
	const struct config_display *left = a, *right = b;

	return compare_addresses(a, b) ?: link_settings_id(&left->link) - link_settings_id(&right->link);
}

const char *config_sharing_conflict(const struct link_settings *a, const struct link_settings *b)
{
	if (a->model->family != b->model->family)
		return "displays that share an address must be of one make";
	return link_settings_conflict(a, b);
}

/* Returns the section that was in @tree first, or NULL if that is this one. */
static const struct config_display *find_earlier(struct loader *loader, void **tree,
						 int (*compare)(const void *, const void *))
{
	struct config_display **first = tsearch(loader->display, tree, compare);

	if (!first)
		loader_fail(loader, loader->display->line, "out of memory");
	return first && *first != loader->display ? *first : NULL;
}

void chain_claim_unit(struct loader *loader, unsigned int line)
{
	const struct link_settings *link = &loader->display->link;
	const struct config_display *twin = NULL;
	char place[AVDISP_PATH_MAX + 1];

	if (link_settings_id(link) != AVDISP_NO_ID)
		twin = find_earlier(loader, &loader->by_unit, compare_units);
	if (twin) {
		loader_fail(loader, line, "this is the same display as [%s] at %s:%u: %s %d%s",
			    twin->name, twin->file, twin->line, "both have this address and the ID",
			    link_settings_id(link),
			    link->has_id && twin->link.has_id ? "" : ", which is the default");
		return;
	}
	link_format_path(link, place);
	loader_claim_place(loader, line, place);
}

void chain_join(struct loader *loader, unsigned int line)
{
	const struct config_display *first = find_earlier(loader, &loader->by_address,
							  compare_addresses);
	const char *conflict = first ? config_sharing_conflict(&first->link, &loader->display->link) :
				       NULL;

	if (conflict)
		loader_fail(loader, line, "[%s] at %s:%u has this address too, and %s", first->name,
			    first->file, first->line, conflict);
}
