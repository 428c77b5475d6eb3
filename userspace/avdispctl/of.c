// SPDX-License-Identifier: GPL-2.0-only
#include <arpa/inet.h>

#include "machine.h"
#include "of.h"

/* A Pi 5's pin groups, behind PCIe, lie seven nodes deep. */
#define ANY_NODES	"/*/*/*/*/*/*/*/*/*/*"

void of_parent(const char *node, char parent[PATH_MAX])
{
	scnprintf(parent, PATH_MAX, "%.*s", (int)(kbasename(node) - node - 1), node);
}

/* Not machine_read(), which would take a last byte of 10 for a newline. */
static size_t read_property(const char *node, const char *name, void *buf, size_t size)
{
	char path[PATH_MAX];
	size_t length;
	FILE *file;

	scnprintf(path, sizeof(path), "%s/%s", node, name);
	file = fopen(path, "re");
	if (!file)
		return 0;
	length = fread(buf, 1, size, file);
	fclose(file);
	return length;
}

unsigned int of_read_cells(const char *node, const char *name, u32 *cells, unsigned int max)
{
	unsigned int count = read_property(node, name, cells, max * sizeof(u32)) / sizeof(u32);

	for (unsigned int i = 0; i < count; i++)
		cells[i] = ntohl(cells[i]);
	return count;
}

bool of_has_string(const char *node, const char *name, const char *text)
{
	char list[512] = "";
	size_t length = read_property(node, name, list, sizeof(list) - 1);

	for (size_t at = 0; at < length; at += strlen(list + at) + 1)
		if (!strcmp(list + at, text))
			return true;
	return false;
}

bool of_is_enabled(const char *node)
{
	return !machine_has("%s/status", node) || of_has_string(node, "status", "okay") ||
	       of_has_string(node, "status", "ok");
}

bool of_glob(const char *pattern, glob_t *found)
{
	char path[PATH_MAX];
	int flags = 0;

	for (int length = 0; length <= (int)strlen(ANY_NODES); length += strlen("/*")) {
		scnprintf(path, sizeof(path), OF_ROOT "%.*s/%s", length, ANY_NODES, pattern);
		if (!glob(path, flags, NULL, found))
			flags = GLOB_APPEND;
	}
	return flags;
}

bool of_find_by_phandle(u32 phandle, char node[PATH_MAX])
{
	bool found = false;
	glob_t files;
	u32 value;

	if (!of_glob("phandle", &files))
		return false;
	for (char **file = files.gl_pathv; *file && !found; file++) {
		of_parent(*file, node);
		found = of_read_cells(node, "phandle", &value, 1) && value == phandle;
	}
	globfree(&files);
	return found;
}

bool of_find_by_device(const char *device, char node[PATH_MAX])
{
	char link[PATH_MAX];

	scnprintf(link, sizeof(link), "%s/of_node", device);
	return realpath(link, node) && !strncmp(node, OF_ROOT "/", strlen(OF_ROOT "/"));
}

static bool find_alias(const char *node, const char *pattern, char name[PATH_MAX])
{
	bool found = false;
	glob_t aliases;

	if (glob(pattern, 0, NULL, &aliases))
		return false;
	for (char **alias = aliases.gl_pathv; *alias && !found; alias++) {
		scnprintf(name, PATH_MAX, "%s", kbasename(*alias));
		found = of_has_string(OF_ROOT "/aliases", name, of_path(node));
	}
	globfree(&aliases);
	return found;
}

/* An alias such as "console" names a role, which may pass to another UART. */
void of_name_uart(const char *node, char name[PATH_MAX])
{
	if (!find_alias(node, OF_ROOT "/aliases/serial[0-9]*", name) &&
	    !find_alias(node, OF_ROOT "/aliases/uart[0-9]*", name))
		scnprintf(name, PATH_MAX, "%s", of_path(node));
}
