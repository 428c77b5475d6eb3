// SPDX-License-Identifier: GPL-2.0-only
/* avdispctl overlay: writes into the current directory, and installs nothing. */
#include <ctype.h>
#include <fcntl.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "overlay.h"

#define USE_THE_DAEMON	"give it a section in /etc/avdisp/displays.conf, with address = "

void overlay_quote(FILE *file, const char *text)
{
	fputc('"', file);
	for (; *text; text++) {
		if (isalnum((u8)*text) || strchr(" ,-.:@_", *text))
			fputc(*text, file);
		else
			fprintf(file, "\\%03o", (u8)*text);
	}
	fputc('"', file);
}

int overlay_run(const char *const *argv)
{
	posix_spawn_file_actions_t actions;
	int error, status;
	pid_t child;

	/* iasl prints a banner on standard output. Its errors go to standard error. */
	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
	error = posix_spawnp(&child, argv[0], &actions, NULL, (char *const *)argv, environ);
	posix_spawn_file_actions_destroy(&actions);
	if (error)
		return -error;
	return waitpid(child, &status, 0) < 0 ? -errno : status;
}

/* Goes up from the tty to the UART, and returns the name of its bus, or "". */
static const char *find_device(const struct port *port, char device[PATH_MAX], char bus[PATH_MAX])
{
	char link[PATH_MAX], *slash;

	scnprintf(device, PATH_MAX, "%s", port->tty);
	while ((slash = strrchr(device, '/'))) {
		*slash = '\0';
		scnprintf(link, sizeof(link), "%s/subsystem", device);
		/* Since Linux 6.5, the serial core has devices of its own in between. */
		if (realpath(link, bus) && strcmp(kbasename(bus), "serial-base") != 0)
			return kbasename(bus);
	}
	return "";
}

static const struct firmware *find_firmware(struct overlay *overlay, struct output *output,
					    const char *path)
{
	char device[PATH_MAX], subsystem[PATH_MAX], type[16];
	int error = port_find(&overlay->port, path);
	const char *bus, *problem = "the firmware does not describe this port";

	if (error) {
		output_error(output, STATUS_USAGE, path, "%s", error == -ENOTTY ? "not a serial port" :
			     error != -ENOENT ? strerror(-error) :
			     "no such port; one that a driver is bound to has no file in /dev");
		return NULL;
	}

	bus = find_device(&overlay->port, device, subsystem);
	if (!strcmp(machine_read(type, sizeof(type), "%s/type", overlay->port.tty), "0")) {
		output_error(output, STATUS_USAGE, path,
			     "there is no UART behind it; is the port switched on in the firmware?");
		return NULL;
	}

	if (!*bus)
		problem = "this is no UART";
	else if (!strncmp(bus, "usb", strlen("usb")))
		problem = "a USB adapter takes no overlay";
	else if (firmware_device_tree.find_node(overlay, device))
		return &firmware_device_tree;
	else if (firmware_acpi.find_node(overlay, device))
		return &firmware_acpi;
	output_error(output, STATUS_USAGE, path, "%s; " USE_THE_DAEMON "%s", problem, path);
	return NULL;
}

/* Refuses properties that are not ASCII, as iasl would drop those characters. */
static bool check_ascii(const struct overlay_node *node, struct output *output)
{
	for (unsigned int i = 0; i < node->property_count; i++) {
		const char *text = node->properties[i].text ?: "";

		while (*text && isascii(*text))
			text++;
		if (*text)
			output_error(output, STATUS_USAGE, node->properties[i].name,
				     "ACPI takes only ASCII; a section with its path can have any name");
	}
	return !output->status;
}

static bool holds(const char *name, const char *text, size_t length)
{
	char *old = or_die(malloc(length + 1));
	FILE *file = fopen(name, "re");
	bool same = file && fread(old, 1, length + 1, file) == length && !memcmp(old, text, length);

	if (file)
		fclose(file);
	free(old);
	return same;
}

static bool save(const char *name, const char *text, size_t length)
{
	int fd = open(name, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, 0644);
	FILE *file = fd < 0 ? NULL : or_die(fdopen(fd, "w"));
	bool written = file && fwrite(text, length, 1, file) == 1;

	return file && !fclose(file) && written;
}

static bool write_source(const struct overlay *overlay, const struct firmware *firmware,
			 struct command *command, const char *name)
{
	size_t length;
	char *text;
	FILE *memory = or_die(open_memstream(&text, &length));

	firmware->write(overlay, memory);
	fclose(memory);

	/* A file that differs may have been edited, so replacing it needs --yes. */
	if (!command->yes && machine_has("%s", name) && !holds(name, or_die(text), length))
		output_error(&command->output, STATUS_REFUSED, name,
			     "it exists and differs; --yes replaces it");
	else if (!save(name, or_die(text), length))
		output_error(&command->output, STATUS_REFUSED, name, "cannot write it: %s",
			     strerror(errno));
	free(text);
	return !command->output.status;
}

static void write_overlay(struct overlay *overlay, struct command *command)
{
	char source[PATH_MAX], compiled[PATH_MAX];
	struct output *output = &command->output;
	const struct firmware *firmware;
	int result;

	firmware = find_firmware(overlay, output, command->args[0]);
	if (!firmware)
		return;
	for (unsigned int i = 0; firmware->ascii_only && i < overlay->node_count; i++)
		if (!check_ascii(&overlay->nodes[i], output))
			return;

	scnprintf(overlay->stem, sizeof(overlay->stem), "avdisp-%s", overlay->port.name);
	scnprintf(source, sizeof(source), "%s.%s", overlay->stem, firmware->source_suffix);
	scnprintf(compiled, sizeof(compiled), "%s.%s", overlay->stem, firmware->compiled_suffix);
	if (!write_source(overlay, firmware, command, source))
		return;
	json_add_text(output_json(output), "source", source);

	result = firmware->compile(source, compiled);
	if (result == -ENOENT)
		output_error(output, STATUS_REFUSED, source,
			     "there is no compiler for it; install %s", firmware->package);
	else if (result)
		output_error(output, STATUS_REFUSED, source, "cannot compile it: %s",
			     result < 0 ? strerror(-result) : "the compiler failed");
	if (result)
		return;

	json_add_text(output_json(output), "compiled", compiled);
	overlay_say(output, "Wrote %s and %s, for %s.", source, compiled, overlay->node);
	firmware->instruct(overlay, output);
	overlay_say(output, "The driver then owns the port, and /dev/%s is gone.", overlay->port.name);
	overlay_say(output, "'avdispctl doctor' checks the result.");
	output_list(output, "instructions", "");
	if (port_is_console(&overlay->port))
		output_note(output, "%s is a console; take console=%s off the kernel's command line",
			    overlay->port.name, overlay->port.name);
}

static void make_overlay(struct command *command)
{
	struct overlay overlay = { };

	if (overlay_parse_properties(&overlay, command))
		write_overlay(&overlay, command);
	free(overlay.nodes);
}

const struct verb verb_overlay = {
	.name = "overlay",
	.synopsis = "PORT [MODEL] [PROPERTY=VALUE]...",
	.summary = "write the ACPI table or overlay that binds a UART",
	.min_args = 1,
	.max_args = VERB_ANY_COUNT,
	.flags = VERB_TAKES_A_MODEL,
	.start = make_overlay,
};
