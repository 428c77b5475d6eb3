// SPDX-License-Identifier: GPL-2.0-only
/* The model tables and the codecs against the manuals' frames in userspace/sim/tables. */
#include <kselftest_harness.h>

#include "families/maxell/maxell.h"
#include "families/registry.h"
#include "engine/engine.h"

enum { CONTROL, OPERATION, VALUE, FRAME, AS_PRINTED, COLUMNS };

#define HEX_SIZE	(3 * AVDISP_FRAME_MAX + 1)

struct row {
	char line[512];
	char *column[COLUMNS];
};

static bool read_row(FILE *table, struct row *row)
{
	char *rest = fgets(row->line, sizeof(row->line), table);

	if (!rest)
		return false;
	for (int i = 0; i < COLUMNS; i++)
		row->column[i] = strsep(&rest, "\t\n");
	return true;
}

static FILE *open_table(const char *path)
{
	FILE *table = fopen(path, "r");
	struct row heading;

	return table && read_row(table, &heading) ? table : NULL;
}

static const char *encode(const struct avdisp_model *model, u8 format, const struct avdisp_op *op)
{
	static char hex[HEX_SIZE];
	u8 frame[AVDISP_FRAME_MAX];
	size_t length = model->family->encode(&(struct avdisp_unit){ .frame_format = format }, op,
					      NULL, frame);

	for (size_t i = 0; i < length; i++)
		scnprintf(hex + 3 * i, sizeof(hex) - 3 * i, "%02X ", frame[i]);
	hex[3 * length - 1] = '\0';
	return hex;
}

/* The operation that the engine would send for this row, or verb 0. */
static struct avdisp_op op_of(const struct avdisp_control *control, const struct row *row)
{
	const char *operation = row->column[OPERATION], *text = row->column[VALUE];
	struct avdisp_op op = { .type = control->type };
	struct avdisp_value value;

	if (!strcmp(operation, "get")) {
		op.verb = control->flags & AVDISP_CAN_GET ? AVDISP_GET : 0;
		op.type = strcmp(text, "high") ? control->type : control->high_type;
	} else if (strstr(operation, "crement")) {
		if (control->flags & AVDISP_CAN_STEP)
			op.verb = operation[0] == 'i' ? AVDISP_INCREMENT : AVDISP_DECREMENT;
	} else if (strstr(text, "..")) {
		op = avdisp_control_encode(control, 0);
	} else if (!avdisp_value_parse(control, strcmp(text, "-") ? text : "1", &value)) {
		op = avdisp_control_encode(control, value.number);
	}
	return op;
}

/* How many different frames the engine can send, a Planar level's counting as one. */
static int count_frames(const struct avdisp_model *model)
{
	const struct avdisp_control *control;
	int count = 0;

	avdisp_for_each_control(control, model) {
		count += !!(control->flags & AVDISP_CAN_GET) + !!control->high_type;
		if (control->kind == AVDISP_KIND_LEVEL)
			count += control->flags & AVDISP_CAN_STEP ? 2 : 1;
		else if (avdisp_control_is_writable(control))
			for (const struct avdisp_choice *at = control->choices; at->name; at++)
				count++;
	}
	return count;
}

TEST(the_maxell_table_is_the_manual)
{
	FILE *table = open_table("userspace/sim/tables/maxell-mp-tw4011.tsv");
	struct row row;
	int rows = 0;

	ASSERT_NE(NULL, table);
	for (; read_row(table, &row); rows++) {
		const struct avdisp_control *control;
		struct avdisp_op op;

		control = avdisp_control_find(&avdisp_maxell_mp_tw4011, row.column[CONTROL]);
		ASSERT_NE(NULL, control) TH_LOG("%s", row.line);
		op = op_of(control, &row);
		EXPECT_STREQ(row.column[FRAME], encode(&avdisp_maxell_mp_tw4011, 0, &op));
	}
	fclose(table);

	EXPECT_EQ(702, rows);
	EXPECT_EQ(rows, count_frames(&avdisp_maxell_mp_tw4011));
	EXPECT_EQ(199U, avdisp_maxell_mp_tw4011.control_count);
}

/* A level's frames have VV for the value. */
static void fill_in_level(struct row *row, struct avdisp_op *op)
{
	op->value = 0x2a;
	memcpy(strstr(row->column[FRAME], "VV"), "2A", 2);
	memcpy(strstr(row->column[AS_PRINTED], "VV"), "2A", 2);
}

TEST(the_planar_table_is_the_manual)
{
	FILE *table = open_table("userspace/sim/tables/planar-pt3285pw.tsv");
	struct row row;
	int rows = 0;

	ASSERT_NE(NULL, table);
	for (; read_row(table, &row); rows++) {
		const struct avdisp_control *control;
		struct avdisp_op op;
		char range[16];

		control = avdisp_control_find(&avdisp_planar_pt3285pw, row.column[CONTROL]);
		ASSERT_NE(NULL, control) TH_LOG("%s", row.line);
		op = op_of(control, &row);
		if (control->kind == AVDISP_KIND_LEVEL) {
			scnprintf(range, sizeof(range), "%d..%d", control->range.min,
				  control->range.max);
			EXPECT_STREQ(row.column[VALUE], range);
			fill_in_level(&row, &op);
		}
		EXPECT_STREQ(row.column[FRAME], encode(&avdisp_planar_pt3285pw, 0, &op));
		EXPECT_STREQ(row.column[AS_PRINTED], encode(&avdisp_planar_pt3285pw, 1, &op));
	}
	fclose(table);

	EXPECT_EQ(31, rows);
	EXPECT_EQ(rows, count_frames(&avdisp_planar_pt3285pw));
}

TEST(the_tables_keep_the_engine_s_rules)
{
	for (int i = 0; i < AVDISP_MODEL_COUNT; i++) {
		const struct avdisp_model *model = avdisp_models[i];
		const struct avdisp_control *control;
		int everyday = 0;

		EXPECT_STREQ("power_state", model->controls[AVDISP_POWER_INDEX].name);
		EXPECT_STREQ("input", model->controls[AVDISP_INPUT_INDEX].name);
		avdisp_for_each_control(control, model) {
			EXPECT_EQ(control, avdisp_control_find(model, control->name));
			EXPECT_LE(strlen(control->name), (size_t)AVDISP_NAME_MAX);
			everyday += !!(control->flags & AVDISP_EVERYDAY);
		}
		/* power_state is not cached, and light_output_level may be. */
		EXPECT_LE(everyday, AVDISP_CACHED_MAX);
	}
}

TEST(only_one_whole_fitting_reply_counts)
{
	static const struct {
		enum avdisp_verb verb;
		enum avdisp_status status;
		u8 length;
		u8 bytes[4];
	} cases[] = {
		{ AVDISP_SET, AVDISP_DONE, 1, { 0x06 } },
		{ AVDISP_SET, AVDISP_NAK, 1, { 0x15 } },
		{ AVDISP_SET, AVDISP_REFUSED, 3, { 0x1c, 0, 0 } },
		{ AVDISP_SET, AVDISP_AUTH_FAILED, 3, { 0x1f, 4, 0 } },
		{ AVDISP_SET, AVDISP_BUSY, 3, { 0x1f, 1, 0 } },
		{ AVDISP_GET, AVDISP_DONE, 3, { 0x1d, 0xf6, 0xff } },
		{ AVDISP_GET, AVDISP_GARBLED, 1, { 0x06 } },
		{ AVDISP_SET, AVDISP_GARBLED, 3, { 0x1d, 0, 0 } },
		{ AVDISP_SET, AVDISP_GARBLED, 2, { 0x06, 0x06 } },
		{ AVDISP_SET, AVDISP_GARBLED, 3, { 0x1c, 0, 1 } },
		{ AVDISP_GET, AVDISP_GARBLED, 2, { 0x1d, 1 } },
		{ AVDISP_GET, AVDISP_GARBLED, 4, { 0, 0x1d, 1, 0 } },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct avdisp_reply reply;

		reply = avdisp_maxell_reply(cases[i].verb, cases[i].bytes, cases[i].length);
		EXPECT_EQ(cases[i].status, reply.status) TH_LOG("case %zu", i);
		if (reply.status == AVDISP_DONE && cases[i].verb == AVDISP_GET)
			EXPECT_EQ(0xfff6U, reply.value);
	}
}

TEST_HARNESS_MAIN
