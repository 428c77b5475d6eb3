/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads the running kernel's device tree. A node is its directory, which starts with OF_ROOT. */
#ifndef AVDISPCTL_OF_H
#define AVDISPCTL_OF_H

#include <glob.h>
#include <linux/kernel.h>

#define OF_ROOT	"/sys/firmware/devicetree/base"

/* The path that the tree itself uses, as "/soc/serial@7e201000". */
static inline const char *of_path(const char *node)
{
	return node + strlen(OF_ROOT);
}

/* Also gives the node of a property's file. */
void of_parent(const char *node, char parent[PATH_MAX]);

/* Returns how many it has read: none if the property is missing. */
unsigned int of_read_cells(const char *node, const char *name, u32 *cells, unsigned int max);
/* Whether one of the property's strings is @text. */
bool of_has_string(const char *node, const char *name, const char *text);
bool of_is_enabled(const char *node);

/* Finds what matches @pattern at any depth. Returns false, or else @found needs globfree(). */
bool of_glob(const char *pattern, glob_t *found);
bool of_find_by_phandle(u32 phandle, char node[PATH_MAX]);
/* @device is a directory in sysfs. */
bool of_find_by_device(const char *device, char node[PATH_MAX]);
/* What an overlay should call a UART: its alias if it has one, or else its path. */
void of_name_uart(const char *node, char name[PATH_MAX]);

#endif /* AVDISPCTL_OF_H */
