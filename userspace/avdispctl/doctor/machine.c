// SPDX-License-Identifier: GPL-2.0-only
/* The module, and whether it is bound to what the firmware describes. */
#include <glob.h>
#include <string.h>
#include <sys/utsname.h>

#include "common/sysfs.h"
#include "doctor.h"

static bool module_is_installed(const char *release)
{
	char path[PATH_MAX], *line = NULL;
	bool found = false;
	size_t size = 0;
	FILE *file;

	scnprintf(path, sizeof(path), "/lib/modules/%s/modules.dep", release);
	file = fopen(path, "re");
	if (!file)
		return false;
	while (!found && getline(&line, &size, file) > 0)
		found = strstr(line, "/avdisp.ko");
	free(line);
	fclose(file);
	return found;
}

void examine_module(struct output *output)
{
	struct utsname kernel;

	uname(&kernel);
	if (machine_has(SYSFS_CLASS)) {
		/* A built-in driver has a directory in /sys/module too, but not this file. */
		find_ok(output, "module", "%s",
			machine_has("/sys/module/avdisp/initstate") ? "loaded" : "built into the kernel");
	} else if (module_is_installed(kernel.release)) {
		find_problem(output, STATUS_REFUSED, "module", "installed, but not loaded");
		advise(output, "modprobe avdisp");
	} else {
		find_problem(output, STATUS_REFUSED, "module", "not installed for Linux %s",
			     kernel.release);
		if (!machine_has("/lib/modules/%s/build", kernel.release))
			advise(output, "install linux-headers-%s", kernel.release);
		advise(output, "install avdisp-dkms; 'dkms status avdisp' shows what was built");
	}
}

/* Any product of a known vendor counts, so that a mistyped compatible is found too. */
static bool describes_a_display(const char *device)
{
	char alias[256], vendor[64];

	machine_read(alias, sizeof(alias), "%s/modalias", device);
	for (int i = 0; i < AVDISP_MODEL_COUNT; i++) {
		const char *compatible = avdisp_models[i]->compatible;

		if (!compatible)
			continue;
		scnprintf(vendor, sizeof(vendor), "C%.*s,", (int)strcspn(compatible, ","),
			  compatible);
		if (strstr(alias, vendor))
			return true;
	}
	return false;
}

/* Returns how many devices on the serial bus are displays. */
static unsigned int examine_serial_bus(struct output *output)
{
	unsigned int count = 0;
	glob_t devices;

	if (glob(SERIAL_DEVICES, 0, NULL, &devices))
		return 0;
	for (char **device = devices.gl_pathv; *device; device++) {
		if (!describes_a_display(*device))
			continue;
		count++;
		if (machine_has("%s/driver", *device)) {
			find_ok(output, "binding", "%s has its driver", kbasename(*device));
			continue;
		}
		find_problem(output, STATUS_REFUSED, "binding",
			     "the firmware has a display at %s, but no driver took it",
			     kbasename(*device));
		advise(output, "%s", machine_has(SYSFS_CLASS) ? "'dmesg | grep avdisp' says why" :
								"load the module");
	}
	globfree(&devices);
	return count;
}

void examine_binding(struct output *output)
{
	if (examine_serial_bus(output) || !machine_has(ACPI_ARCHIVE))
		return;

	find_problem(output, STATUS_REFUSED, "binding", ACPI_ARCHIVE " has not taken effect");
	if (machine_is_locked_down())
		advise(output, "Secure Boot blocks it; use a section in " CONFIG_DEFAULT_PATH);
	else if (!machine_has("/sys/bus/serial"))
		advise(output, "the kernel lacks CONFIG_SERIAL_DEV_BUS; use a section in %s",
		       CONFIG_DEFAULT_PATH);
	else
		advise(output, "update-grub and reboot; then 'dmesg | grep AVDISP' shows the table");
}
