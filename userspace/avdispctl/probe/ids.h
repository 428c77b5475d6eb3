/* SPDX-License-Identifier: GPL-2.0-only */
/* Sets of chain IDs, written as "1-4,9". */
#ifndef AVDISPCTL_IDS_H
#define AVDISPCTL_IDS_H

#include <linux/kernel.h>

/* Above every family's IDs */
#define ID_LIMIT	1024
#define IDS_TEXT_SIZE	128

struct id_set {
	bool has[ID_LIMIT];
};

/* Adds the IDs in @text, which may also be "all". Returns false if it is no list of IDs. */
bool ids_parse(const char *text, struct id_set *ids);
/* Returns @text, as "ID 1" or "IDs 1-4,9"; it is empty for an empty set. */
const char *ids_format(const struct id_set *ids, char text[IDS_TEXT_SIZE]);

#endif /* AVDISPCTL_IDS_H */
