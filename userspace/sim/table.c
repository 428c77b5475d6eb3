// SPDX-License-Identifier: GPL-2.0-only
/* Look-ups in the command tables. */
#include <string.h>

#include "table.h"

#define CRC_AT	5

int sim_find_control(const struct sim_table *table, const char *name)
{
	int low = 0, high = table->control_count;

	while (low < high) {
		int middle = (low + high) / 2;
		int order = strcmp(name, table->controls[table->by_name[middle]].name);

		if (!order)
			return table->by_name[middle];
		if (order < 0)
			high = middle;
		else
			low = middle + 1;
	}
	return SIM_NO_CONTROL;
}

static uint64_t key_number(const uint8_t *key)
{
	uint64_t number = 0;

	for (int i = 0; i < SIM_KEY_LEN; i++)
		number = number << 8 | key[i];
	return number;
}

const struct sim_row *sim_find_maxell_row(const uint8_t key[SIM_KEY_LEN])
{
	const struct sim_table *table = &sim_maxell_table;
	int low = 0, high = table->row_count;
	uint64_t wanted = key_number(key);

	while (low < high) {
		int middle = (low + high) / 2;
		const struct sim_row *row = &table->rows[table->by_frame[middle]];
		uint64_t found = key_number(row->frame + SIM_KEY_AT);

		if (wanted == found)
			return row;
		if (wanted < found)
			high = middle;
		else
			low = middle + 1;
	}
	return NULL;
}

const struct sim_row *sim_row_by_label(const struct sim_table *table, int control,
				       const char *label)
{
	const struct sim_row *row = &table->rows[table->controls[control].first_row];

	for (int left = table->controls[control].row_count; left; left--, row++)
		if (row->operation != SIM_OP_GET && !strcmp(row->label, label))
			return row;
	return NULL;
}

const struct sim_row *sim_row_by_code(const struct sim_table *table, int control, int code)
{
	const struct sim_row *row = &table->rows[table->controls[control].first_row];

	for (int left = table->controls[control].row_count; left; left--, row++)
		if (row->operation == SIM_OP_SET && row->code == code)
			return row;
	return NULL;
}

/* CRC-16/MODBUS of the frame with its CRC field zero, stored high byte first. */
bool sim_crc_matches(const uint8_t *frame, size_t len)
{
	unsigned int crc = 0xffff;

	for (size_t i = 0; i < len; i++) {
		if (i != CRC_AT && i != CRC_AT + 1)
			crc ^= frame[i];
		for (int bit = 0; bit < 8; bit++)
			crc = crc & 1 ? (crc >> 1) ^ 0xa001 : crc >> 1;
	}
	return frame[CRC_AT] == crc >> 8 && frame[CRC_AT + 1] == (crc & 0xff);
}
