/* SPDX-License-Identifier: GPL-2.0-only */
/* The command tables, which table.awk generates from userspace/sim/tables/. */
#ifndef SIM_TABLE_H
#define SIM_TABLE_H

#include "sim.h"

#define SIM_MAX_CONTROLS	208
#define SIM_NO_CONTROL		(-1)

/* Action, type and setting code: all that tells Maxell frames apart. */
#define SIM_KEY_AT		7
#define SIM_KEY_LEN		6

enum sim_kind {
	SIM_POWER,
	SIM_CHOICE,
	SIM_LEVEL,
	SIM_READING,
	SIM_HOURS,
	SIM_ACTION,
};

struct sim_row {
	const char *label;
	const uint8_t *frame;
	const uint8_t *printed;		/* the Planar manual's own bytes */
	enum sim_operation operation;
	uint16_t control;
	uint16_t code;
	uint8_t printed_len;
	uint8_t printed_value_at;	/* 0 unless it is a level */
};

struct sim_control {
	const char *name;
	enum sim_kind kind;
	int first_row, row_count;
	int min, max, start;
};

struct sim_table {
	const struct sim_row *rows;
	const uint16_t *by_frame;
	int row_count;
	const struct sim_control *controls;
	const uint16_t *by_name;
	int control_count;
};

extern const struct sim_table sim_maxell_table, sim_planar_table;

int sim_find_control(const struct sim_table *table, const char *name);
const struct sim_row *sim_find_maxell_row(const uint8_t key[SIM_KEY_LEN]);
const struct sim_row *sim_row_by_label(const struct sim_table *table, int control,
				       const char *label);
const struct sim_row *sim_row_by_code(const struct sim_table *table, int control, int code);
bool sim_crc_matches(const uint8_t *frame, size_t len);

#endif
