// SPDX-License-Identifier: GPL-2.0-only
/* A device tree overlay. It names the UART by its path, so the tree needs no symbols. */
#include <string.h>

#include "overlay.h"

#define TREE	"/sys/firmware/devicetree/base"

static bool find_node(struct overlay *overlay, const char *device)
{
	char link[PATH_MAX], node[PATH_MAX];

	scnprintf(link, sizeof(link), "%s/of_node", device);
	if (!realpath(link, node) || strncmp(node, TREE "/", strlen(TREE "/")) != 0)
		return false;
	scnprintf(overlay->node, sizeof(overlay->node), "%s", node + strlen(TREE));
	return true;
}

static void write_property(const struct property *property, FILE *file)
{
	fprintf(file, "\t\t%s", property->name);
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

static void write_source(const struct overlay *overlay, FILE *file)
{
	fprintf(file, "/dts-v1/;\n/plugin/;\n\n&{%s} {\n\tdisplay {\n", overlay->node);
	for (unsigned int i = 0; i < overlay->property_count; i++)
		write_property(&overlay->properties[i], file);
	fputs("\t};\n};\n", file);
}

static int compile(const char *source, const char *compiled)
{
	return overlay_run((const char *const[]){ "dtc", "-I", "dts", "-O", "dtb", "-o", compiled,
						  source, NULL });
}

static void instruct(const struct overlay *overlay, struct output *output)
{
	const char *boot = machine_has("/boot/firmware/config.txt") ? "/boot/firmware" : "/boot";
	char board[64];

	machine_read(board, sizeof(board), TREE "/compatible");
	if (!strncmp(board, "raspberrypi,", strlen("raspberrypi,"))) {
		overlay_say(output, "To have the Raspberry Pi load it, as root:");
		overlay_say(output, "    install -D -m 644 %s.dtbo %s/overlays/%s.dtbo",
			    overlay->stem, boot, overlay->stem);
		overlay_say(output, "    printf '\\n[all]\\ndtoverlay=%s\\n' >>%s/config.txt",
			    overlay->stem, boot);
		overlay_say(output, "    reboot");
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
