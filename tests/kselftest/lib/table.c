// SPDX-License-Identifier: GPL-2.0-only
#include <stdio.h>
#include <string.h>

#include "table.h"

#define ROWS_MAX	1024

int table_load(const char *model, const struct row **rows)
{
	FILE *file = fopen(text("/data/%s.tsv", model), "re");
	static struct row table[ROWS_MAX];
	int count = 0;

	if (!file || fscanf(file, "%*[^\n] ") < 0)
		die("the table of %s: %m", model);
	for (struct row *row = table; count < ROWS_MAX; row++, count++)
		if (fscanf(file, "%ms %ms %ms %m[^\t] %m[^\n] ", (char **)&row->control,
			   (char **)&row->operation, (char **)&row->value, (char **)&row->frame,
			   (char **)&row->as_printed) != 5)
			break;
	fclose(file);
	*rows = table;
	return count;
}

bool row_is(const struct row *row, const char *operation)
{
	return !strcmp(row->operation, operation);
}

const char *file_of(const struct row *row)
{
	const char *top = " power_state input brightness volume mute blank fault light_hours filter_hours ";

	if (strstr(top, text(" %s ", row->control)))
		return row->control;
	return text("controls/%s", row->control);
}

const char *value_of(const struct row *row)
{
	if (row_is(row, "increment"))
		return "up";
	if (row_is(row, "decrement"))
		return "down";
	return strcmp(row->value, "-") ? row->value : "1";
}
