// SPDX-License-Identifier: GPL-2.0-only
/*
 * usage: unflatten <TREE.dtb
 *
 * Lays a device tree out in the current directory, as the kernel does in sysfs.
 * It is for trees that dtc has checked.
 */
#include <arpa/inet.h>
#include <err.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define FDT_MAGIC	0xd00dfeed
#define CELLS(bytes)	(((bytes) + 3) / 4)

enum { HEADER_MAGIC, HEADER_SIZE, HEADER_STRUCTURE, HEADER_STRINGS };
enum { BEGIN_NODE = 1, END_NODE, PROPERTY, END = 9 };

static void write_property(const char *name, const void *value, size_t length)
{
	FILE *file = fopen(name, "w");

	if (!file || fwrite(value, 1, length, file) != length || fclose(file))
		err(1, "%s", name);
}

int main(void)
{
	static uint32_t blob[1 << 18];
	size_t size = fread(blob, 1, sizeof(blob), stdin);
	const char *strings, *name;
	const uint32_t *at;

	if (ntohl(blob[HEADER_MAGIC]) != FDT_MAGIC || ntohl(blob[HEADER_SIZE]) > size)
		errx(1, "that is no device tree");
	strings = (const char *)blob + ntohl(blob[HEADER_STRINGS]);

	for (at = blob + CELLS(ntohl(blob[HEADER_STRUCTURE])); ntohl(*at) != END;) {
		switch (ntohl(*at++)) {
		case BEGIN_NODE:
			name = (const char *)at;
			at += CELLS(strlen(name) + 1);
			if (*name && (mkdir(name, 0755) || chdir(name)))
				err(1, "%s", name);
			break;
		case END_NODE:
			if (chdir(".."))
				err(1, "..");
			break;
		case PROPERTY:
			write_property(strings + ntohl(at[1]), at + 2, ntohl(at[0]));
			at += 2 + CELLS(ntohl(at[0]));
			break;
		}
	}
	return 0;
}
