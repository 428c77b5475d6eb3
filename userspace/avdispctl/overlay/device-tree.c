// SPDX-License-Identifier: GPL-2.0-only
/*
 * A device tree overlay. It names the UART by its alias, which outlasts the
 * changes of path between kernels, or else by its path. Neither needs symbols.
 */
#include "avdispctl/raspberry-pi.h"
#include "overlay.h"

static bool find_node(struct overlay *overlay, const char *device)
{
	char node[PATH_MAX];

	if (!of_find_by_device(device, node))
		return false;
	of_name_uart(node, overlay->node);
	return true;
}

static void write_property(const struct property *property, const char *indent, FILE *file)
{
	fprintf(file, "%s%s", indent, property->name);
	if (property->text) {
		fputs(" = ", file);
		overlay_quote(file, property->text);
	} else if (property->cell_count == 2) {
		fprintf(file, " = <(%d) (%d)>", property->cells[0], property->cells[1]);
	} else if (property->cell_count) {
		fprintf(file, " = <%d>", property->cells[0]);
	}
	fputs(";\n", file);
}

static void write_properties(const struct overlay_node *node, const char *indent, FILE *file)
{
	for (unsigned int i = 0; i < node->property_count; i++)
		write_property(&node->properties[i], indent, file);
}

static void write_source(const struct overlay *overlay, FILE *file)
{
	fprintf(file, "/dts-v1/;\n/plugin/;\n\n/ {\n"
		"\tfragment@0 {\n"
		"\t\ttarget-path = \"%s\";\n\n"
		"\t\t__overlay__ {\n"
		"\t\t\tdisplay {\n", overlay->node);
	write_properties(overlay->nodes, "\t\t\t\t", file);
	if (overlay->node_count > 1)
		fputs("\t\t\t\t#address-cells = <1>;\n\t\t\t\t#size-cells = <0>;\n", file);

	for (unsigned int i = 1; i < overlay->node_count; i++) {
		fprintf(file, "\n\t\t\t\tdisplay@%x {\n", overlay_id_of(&overlay->nodes[i]));
		write_properties(&overlay->nodes[i], "\t\t\t\t\t", file);
		fputs("\t\t\t\t};\n", file);
	}
	fputs("\t\t\t};\n\t\t};\n\t};\n};\n", file);
}

static int compile(const char *source, const char *compiled)
{
	return overlay_run((const char *const[]){ "dtc", "-I", "dts", "-O", "dtb", "-o", compiled,
						  source, NULL });
}

static void instruct_pi(const struct overlay *overlay, struct output *output)
{
	struct pi_uart header;

	overlay_say(output, "To have the Raspberry Pi load it, as root:");
	overlay_say(output, "    install -D -m 644 %s.dtbo %s/overlays/%s.dtbo", overlay->stem,
		    pi_boot_directory(), overlay->stem);
	overlay_say(output, "    printf '\\n[all]\\ndtoverlay=%s\\n' >>%s", overlay->stem,
		    pi_config_file());
	if (pi_config_is_generated())
		overlay_say(output, "    " PI_REGENERATE);
	overlay_say(output, "    reboot");

	/* On a Pi 5, /dev/serial0 is the debug connector. */
	if (pi_find_header_uart(&header) && strcmp(header.name, overlay->node) != 0)
		output_note(output, "%s is not on pins 8 and 10; the UART there is %s",
			    overlay->port.name, header.name);
}

static void instruct(const struct overlay *overlay, struct output *output)
{
	if (machine_is_pi()) {
		instruct_pi(overlay, output);
		return;
	}
	overlay_say(output, "Copy the second to /boot. For U-Boot, add to the entry in extlinux.conf:");
	overlay_say(output, "    fdtoverlays /boot/%s.dtbo", overlay->stem);
	overlay_say(output, "With another boot loader, merge it into the board's tree:");
	overlay_say(output, "    fdtoverlay -i BOARD.dtb -o BOARD-avdisp.dtb %s.dtbo", overlay->stem);
	overlay_say(output, "Then reboot.");
}

const struct firmware firmware_device_tree = {
	.source_suffix = "dts",
	.compiled_suffix = "dtbo",
	.package = "device-tree-compiler",
	.find_node = find_node,
	.write = write_source,
	.compile = compile,
	.instruct = instruct,
};
