/* SPDX-License-Identifier: GPL-2.0-only */
/* Tells the firmware's description of a UART that a display, or a chain, hangs off it. */
#ifndef AVDISPCTL_OVERLAY_H
#define AVDISPCTL_OVERLAY_H

#include "avdispctl/command.h"
#include "avdispctl/machine.h"

#define OVERLAY_PROPERTIES_MAX	13

/**
 * struct property - one of those in the device tree binding
 * @name: as in the binding
 * @text: its value if that is a string, otherwise NULL
 * @cells: its numbers
 * @cell_count: how many there are; a flag has none
 */
struct property {
	const char *name;
	const char *text;
	s32 cells[2];
	unsigned int cell_count;
};

/**
 * struct overlay_node - the UART's child, or one display of a chain below that
 * @properties: for a display of a chain, reg is the first
 * @property_count: their number
 * @label: what the property of that name points to
 */
struct overlay_node {
	struct property properties[OVERLAY_PROPERTIES_MAX];
	unsigned int property_count;
	char label[AVDISP_LABEL_MAX + 1];
};

/**
 * struct overlay - what is to be written
 * @port: the UART
 * @node: its path in the firmware, or its alias in a device tree
 * @stem: the files' name without a suffix, as "avdisp-ttyS1"
 * @model: of the display
 * @nodes: the UART's child, and then its children
 * @node_count: their number; 1 unless IDs are given
 */
struct overlay {
	struct port port;
	char node[PATH_MAX];
	char stem[NAME_MAX];
	const struct avdisp_model *model;
	struct overlay_node *nodes;
	unsigned int node_count;
};

static inline int overlay_id_of(const struct overlay_node *child)
{
	return child->properties[0].cells[0];
}

/**
 * struct firmware - ACPI, or a device tree
 * @source_suffix: of the file that @write fills
 * @compiled_suffix: of the file that @compile makes
 * @package: where the compiler comes from
 * @ascii_only: its strings hold nothing else
 * @find_node: sets &overlay.node from the UART's directory in sysfs, if it has one
 * @write: the source
 * @compile: calls overlay_run()
 * @instruct: says how to install it, with overlay_say()
 */
struct firmware {
	const char *source_suffix;
	const char *compiled_suffix;
	const char *package;
	bool ascii_only;
	bool (*find_node)(struct overlay *overlay, const char *device);
	void (*write)(const struct overlay *overlay, FILE *file);
	int (*compile)(const char *source, const char *compiled);
	void (*instruct)(const struct overlay *overlay, struct output *output);
};

extern const struct firmware firmware_acpi, firmware_device_tree;

/* properties.c: from the verb's arguments after the port; a failure is reported. Free @nodes. */
bool overlay_parse_properties(struct overlay *overlay, struct command *command);

/* overlay.c */

/* A string in quotes, as both languages read it. */
void overlay_quote(FILE *file, const char *text);
/* Runs a compiler. Returns its wait status, or a negative errno if it could not start. */
int overlay_run(const char *const *argv);
#define overlay_say(output, ...)	output_append(output, "instructions", __VA_ARGS__)

#endif /* AVDISPCTL_OVERLAY_H */
