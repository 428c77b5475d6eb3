// SPDX-License-Identifier: GPL-2.0-only
/* Look-ups in the command tables. */
#include <stdlib.h>
#include <string.h>

#include "display.h"

const struct sim_table *sim_find_table(const char *name)
{
	for (const struct sim_table *table = sim_tables; table->name; table++)
		if (!strcmp(table->name, name))
			return table;
	return NULL;
}

static int compare_name(const void *name, const void *entry)
{
	return strcmp(name, (*(const struct sim_control *const *)entry)->name);
}

int sim_named(const struct sim_display *display, const char *name)
{
	const struct sim_table *table = display->state.table;
	const struct sim_control *const *found =
		bsearch(name, table->by_name, table->control_count, sizeof(void *), compare_name);

	return found ? (int)(*found - table->controls) : SIM_NO_CONTROL;
}

static int compare_frame(const void *key, const void *entry)
{
	const struct sim_pattern *a = key, *b = &(*(const struct sim_row *const *)entry)->frame;

	return memcmp(a->bytes, b->bytes, a->len < b->len ? a->len : b->len) ?: a->len - b->len;
}

const struct sim_row *sim_row_by_frame(const struct sim_table *table, const uint8_t *bytes,
				       size_t len)
{
	const struct sim_pattern frame = { bytes, len };
	const struct sim_row *const *found =
		bsearch(&frame, table->by_frame, table->row_count, sizeof(void *), compare_frame);

	return found ? *found : NULL;
}

const struct sim_row *sim_row_by_label(const struct sim_control *control, const char *label)
{
	for (int i = 0; i < control->row_count; i++)
		if (control->rows[i].operation != SIM_OP_GET &&
		    !strcmp(control->rows[i].label, label))
			return &control->rows[i];
	return NULL;
}

int sim_row_code(const struct sim_display *display, const struct sim_row *row)
{
	if (row->operation == SIM_OP_UNDEFINED)
		return row->frame.bytes[0];
	return sim_family(display)->code(row);
}
