// SPDX-License-Identifier: GPL-2.0-only
/* An SSDT with a PRP0001 device, which Linux matches by its "compatible" property. */
#include <string.h>

#include "overlay.h"

#define DEVICE_PROPERTIES_UUID	"daffd814-6eba-4d8c-8a91-bc9bbf4aa301"
#define CHILD_NODES_UUID	"dbb8e3e6-5886-4ba6-8795-1319f52a966b"
/* The kernel looks in kernel/firmware/acpi of an uncompressed archive before the initramfs. */
#define ARCHIVE_TREE		"/etc/avdisp/acpi"

static bool find_node(struct overlay *overlay, const char *device)
{
	machine_read(overlay->node, sizeof(overlay->node), "%s/firmware_node/path", device);
	return overlay->node[0] == '\\';
}

static void write_property(const struct property *property, FILE *file)
{
	fprintf(file, "\t\t\t\t\tPackage () { \"%s\", ", property->name);
	if (property->text)
		overlay_quote(file, property->text);
	else if (property->cell_count == 2)
		fprintf(file, "Package () { 0x%X, 0x%X }", property->cells[0], property->cells[1]);
	else
		fprintf(file, "%d", property->cell_count ? property->cells[0] : 1);
	fputs(" },\n", file);
}

static void write_properties(const struct overlay_node *node, FILE *file)
{
	fputs("\t\t\t\tToUUID (\"" DEVICE_PROPERTIES_UUID "\"),\n\t\t\t\tPackage () {\n", file);
	for (unsigned int i = 0; i < node->property_count; i++)
		write_property(&node->properties[i], file);
	fputs("\t\t\t\t}", file);
}

/* The displays of a chain are data nodes. Each is an object, named by its ID, that _DSD lists. */
static void write_nodes(const struct overlay *overlay, FILE *file)
{
	const struct overlay_node *child, *end = overlay->nodes + overlay->node_count;

	fputs("\t\t\tName (_DSD, Package () {\n", file);
	write_properties(overlay->nodes, file);
	if (overlay->node_count > 1) {
		fputs(",\n\t\t\t\tToUUID (\"" CHILD_NODES_UUID "\"),\n\t\t\t\tPackage () {\n", file);
		for (child = overlay->nodes + 1; child < end; child++)
			fprintf(file, "\t\t\t\t\tPackage () { \"display@%x\", \"D%03X\" },\n",
				overlay_id_of(child), overlay_id_of(child));
		fputs("\t\t\t\t}", file);
	}
	fputs("\n\t\t\t})\n", file);

	for (child = overlay->nodes + 1; child < end; child++) {
		fprintf(file, "\t\t\tName (D%03X, Package () {\n", overlay_id_of(child));
		write_properties(child, file);
		fputs("\n\t\t\t})\n", file);
	}
}

/* The driver sets the line up itself; the resource only names the UART. */
static void write_source(const struct overlay *overlay, FILE *file)
{
	const char *name = overlay->port.name;

	/* Tables need different IDs, of at most eight characters. */
	fprintf(file, "DefinitionBlock (\"\", \"SSDT\", 2, \"AVDISP\", \"%s\", 1)\n{\n",
		name + strlen(name) - min(strlen(name), (size_t)8));
	fprintf(file, "\tExternal (%s, DeviceObj)\n\n", overlay->node);
	fprintf(file, "\tScope (%s) {\n", overlay->node);
	fputs("\t\tDevice (AVDP) {\n"
	      "\t\t\tName (_HID, \"PRP0001\")\n", file);
	fprintf(file, "\t\t\tName (_UID, \"%s\")\n", overlay->stem);
	fprintf(file, "\t\t\tName (_CRS, ResourceTemplate () {\n"
		"\t\t\t\tUartSerialBusV2 (%u, DataBitsEight, StopBitsOne, 0, LittleEndian,\n"
		"\t\t\t\t\tParityTypeNone, FlowControlNone, 16, 16,\n",
		overlay->model->family->baud);
	/* The path starts with a backslash, which a string must double. */
	fprintf(file, "\t\t\t\t\t\"\\%s\")\n", overlay->node);
	fputs("\t\t\t})\n", file);
	write_nodes(overlay, file);
	fputs("\t\t}\n\t}\n}\n", file);
}

/* iasl names its output after the source. */
static int compile(const char *source, const char *compiled)
{
	return overlay_run((const char *const[]){ "iasl", source, NULL });
}

static void instruct(const struct overlay *overlay, struct output *output)
{
	overlay_say(output, "To have GRUB load it, as root:");
	overlay_say(output, "    install -D -m 644 %s.aml %s/kernel/firmware/acpi/%s.aml",
		    overlay->stem, ARCHIVE_TREE, overlay->port.name);
	overlay_say(output, "    (cd %s && find kernel | cpio -o -H newc --quiet >%s)",
		    ARCHIVE_TREE, ACPI_ARCHIVE);
	overlay_say(output, "    mkdir -p /etc/default/grub.d");
	overlay_say(output, "    echo 'GRUB_EARLY_INITRD_LINUX_CUSTOM=%s' >%s", ACPI_ARCHIVE_NAME,
		    "/etc/default/grub.d/avdisp.cfg");
	overlay_say(output, "    update-grub && reboot");
	overlay_say(output, "Another boot loader must load that archive before the initramfs.");

	if (machine_is_locked_down())
		output_note(output, "%s; switch it off, or use /etc/avdisp/displays.conf instead",
			    "with Secure Boot, the kernel ignores this table");
}

const struct firmware firmware_acpi = {
	.source_suffix = "asl",
	.compiled_suffix = "aml",
	.package = "acpica-tools",
	.ascii_only = true,
	.find_node = find_node,
	.write = write_source,
	.compile = compile,
	.instruct = instruct,
};
