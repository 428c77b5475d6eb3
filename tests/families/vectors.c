// SPDX-License-Identifier: GPL-2.0-only
/*
 * MODEL.tsv has the columns control, operation, value and frame, and may have one
 * more for each further frame format. A frame is bytes in hex, or text in double
 * quotes with \r for a carriage return. userspace/sim/table.awk has the details.
 */
#include <string.h>

#include "lib/value.h"
#include "vectors.h"

enum { CONTROL, OPERATION, VALUE, FRAME, COLUMNS = FRAME + VECTOR_FORMATS_MAX };

struct row {
	char text[1024];
	char *column[COLUMNS];
};

bool model_is_twin(const struct avdisp_model *model)
{
	for (int i = 0; avdisp_models[i] != model; i++)
		if (avdisp_models[i]->controls == model->controls)
			return true;
	return false;
}

/* A table that the simulator plays from stands beside it. */
static FILE *open_table(const struct avdisp_model *model)
{
	char path[PATH_MAX];
	FILE *table;

	snprintf(path, sizeof(path), "userspace/sim/tables/%s.tsv", model->name);
	table = fopen(path, "r");
	snprintf(path, sizeof(path), "tests/data/%s.tsv", model->name);
	return table ?: fopen(path, "r");
}

static bool read_row(FILE *table, struct row *row)
{
	char *rest = fgets(row->text, sizeof(row->text), table);

	if (!rest)
		return false;
	for (int i = 0; i < COLUMNS; i++)
		row->column[i] = strsep(&rest, "\t\n");
	return true;
}

static void parse_frame(char *text, struct bytes *frame)
{
	char *word;

	if (*text != '"') {
		while ((word = strsep(&text, " "))) {
			if (!strcmp(word, "VV"))
				frame->data[frame->length++] = VECTOR_LEVEL;
			else if (strcmp(word, "+") != 0)
				frame->data[frame->length++] = strtoul(word, NULL, 16);
		}
		return;
	}
	for (text++; *text != '"'; text++)
		frame->data[frame->length++] = *text == '\\' && *++text == 'r' ? '\r' : *text;
}

static struct avdisp_op op_of(const struct avdisp_control *control, const struct row *row)
{
	const char *operation = row->column[OPERATION], *text = row->column[VALUE];
	struct avdisp_op op = avdisp_control_op(control, 0);
	const char *dots = strstr(text, "..");
	struct avdisp_value value;

	if (!strcmp(operation, "get") || !strcmp(operation, "reads")) {
		op.verb = control->flags & AVDISP_CAN_GET ? AVDISP_GET : 0;
		op.type = strcmp(text, "high") ? control->type : control->high_type;
	} else if (strstr(operation, "crement")) {
		if (control->flags & AVDISP_CAN_STEP)
			op.verb = operation[0] == 'i' ? AVDISP_INCREMENT : AVDISP_DECREMENT;
	} else if (dots) {
		int maximum = (int)strtol(dots + 2, NULL, 10);

		op = avdisp_control_encode(control,
					   strstr(row->column[FRAME], "VV") ? VECTOR_LEVEL : maximum);
	} else if (!avdisp_value_parse(control, strcmp(text, "-") ? text : "1", &value)) {
		op = avdisp_control_encode(control, value.number);
	}
	return op;
}

/* The frame format that a column is for, or -EINVAL. */
static int format_of(const struct avdisp_model *model, char *heading)
{
	if (!heading || !*heading)
		return -EINVAL;
	for (char *at = heading; (at = strchr(at, '_'));)
		*at = '-';
	return strcmp(heading, "frame") ? avdisp_frame_format_find(model->family, heading) : 0;
}

static int read_rows(const struct avdisp_model *model, bool readings,
		     struct vector vectors[VECTORS_MAX])
{
	FILE *table = open_table(model);
	struct row headings, row;
	int count = 0, line = 1;

	if (!table)
		return 0;

	for (bool more = read_row(table, &headings); more && read_row(table, &row);) {
		struct vector *vector = &vectors[count];

		line++;
		if (readings != !strcmp(row.column[OPERATION], "reads"))
			continue;
		count++;
		*vector = (struct vector){ line, avdisp_control_find(model, row.column[CONTROL]) };
		snprintf(vector->value, sizeof(vector->value), "%s", row.column[VALUE]);
		if (vector->control)
			vector->op = op_of(vector->control, &row);
		for (int i = FRAME; i < COLUMNS; i++) {
			int format = format_of(model, headings.column[i]);

			if (format >= 0 && row.column[i])
				parse_frame(row.column[i], &vector->frames[format]);
		}
	}
	fclose(table);
	return count;
}

int vectors_read(const struct avdisp_model *model, struct vector vectors[VECTORS_MAX])
{
	return read_rows(model, false, vectors);
}

int vectors_read_readings(const struct avdisp_model *model, struct vector vectors[VECTORS_MAX])
{
	return read_rows(model, true, vectors);
}
