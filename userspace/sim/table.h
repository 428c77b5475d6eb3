/* SPDX-License-Identifier: GPL-2.0-only */
/* The command tables, which table.awk generates from the files in tables/. */
#ifndef SIM_TABLE_H
#define SIM_TABLE_H

#include "sim.h"

#define SIM_MAX_CONTROLS	208
#define SIM_NO_CONTROL		(-1)

enum sim_kind {
	SIM_POWER,
	SIM_CHOICE,
	SIM_LEVEL,
	SIM_READING,
	SIM_HOURS,
	SIM_ACTION,
	SIM_TEXT,	/* held by the setting of the same name */
};

struct sim_pattern {
	const uint8_t *bytes;
	uint8_t len;
	uint8_t value_at;	/* where a level's value goes; 0 if it has none */
};

struct sim_row {
	int control;
	enum sim_operation operation;	/* undefined for a value that is only reported */
	const char *label;
	struct sim_pattern frame;
	struct sim_pattern other;	/* the fifth column, if it holds bytes */
};

struct sim_control {
	const char *name;
	enum sim_kind kind;
	const struct sim_row *rows;
	int row_count;
	const struct sim_row *start_row;	/* of a choice */
	int min, max, start;			/* of a level, or of hours */
};

struct sim_table {
	const char *name;			/* its file's, without ".tsv" */
	const struct sim_row *rows, *const *by_frame;
	int row_count;
	const struct sim_control *controls, *const *by_name;
	int control_count;
};

/* Ends with an entry that has no name. */
extern const struct sim_table sim_tables[];

const struct sim_table *sim_find_table(const char *name);
/* The index of the display's control of that name, or SIM_NO_CONTROL. */
int sim_named(const struct sim_display *display, const char *name);
/* The row with exactly this frame. The value of a level must be given as 0. */
const struct sim_row *sim_row_by_frame(const struct sim_table *table, const uint8_t *bytes,
				       size_t len);
const struct sim_row *sim_row_by_label(const struct sim_control *control, const char *label);
/* The number that a row's frame carries. A choice is stored as that code. */
int sim_row_code(const struct sim_display *display, const struct sim_row *row);

#endif
