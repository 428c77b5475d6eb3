/* SPDX-License-Identifier: GPL-2.0-only */
/* The command tables in userspace/sim/tables, which the guest has in /data. */
#ifndef KSELFTEST_TABLE_H
#define KSELFTEST_TABLE_H

#include "base.h"

struct row {
	const char *control, *operation, *value, *frame;
	const char *as_printed;	/* only for the Planar */
};

/* Returns the number of rows. */
int table_load(const char *model, const struct row **rows);
bool row_is(const struct row *row, const char *operation);
/* The row's file, in the one place where the ABI puts it. */
const char *file_of(const struct row *row);
/* What to write there. */
const char *value_of(const struct row *row);

#endif /* KSELFTEST_TABLE_H */
