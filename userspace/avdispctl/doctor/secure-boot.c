// SPDX-License-Identifier: GPL-2.0-only
/* Secure Boot, and which key DKMS signs the module with. The choice follows DKMS 3.2. */
#include <glob.h>
#include <string.h>
#include <sys/utsname.h>

#include "common/sysfs.h"
#include "common/textfile.h"
#include "doctor.h"

#define FRAMEWORK_CONF		"/etc/dkms/framework.conf"
#define DEFAULT_CERTIFICATE	"/var/lib/dkms/mok.pub"
#define UBUNTU_CERTIFICATE	"/var/lib/shim-signed/mok/MOK.der"

/* Takes the last NAME=VALUE of a shell script. Without one, @value stays as it is. */
static void read_variable(const char *path, const char *name, char value[PATH_MAX])
{
	struct textfile file;
	char *entry;
	int result;

	if (textfile_open(&file, path))
		return;
	while ((result = textfile_next_entry(&file, &entry))) {
		if (result < 0)
			continue;
		if (!strncmp(entry, "export ", strlen("export ")))
			entry = textfile_trim(entry + strlen("export "));
		if (!strcmp(strsep(&entry, "="), name) && entry)
			scnprintf(value, PATH_MAX, "%s", textfile_unquote(entry));
	}
	textfile_close(&file);
}

static void read_dkms_setting(const char *name, char value[PATH_MAX])
{
	glob_t files;

	value[0] = '\0';
	read_variable(FRAMEWORK_CONF, name, value);
	if (glob(FRAMEWORK_CONF ".d/*.conf", 0, NULL, &files))
		return;
	for (char **path = files.gl_pathv; *path; path++)
		read_variable(*path, name, value);
	globfree(&files);
}

/* For DKMS, a derivative is one whose ID_LIKE names Ubuntu first. */
static bool is_ubuntu(void)
{
	const char *path = machine_has("/etc/os-release") ? "/etc/os-release" : "/usr/lib/os-release";
	char id[PATH_MAX] = "";

	read_variable(path, "ID", id);
	if (strcmp(id, "ubuntu") != 0)
		read_variable(path, "ID_LIKE", id);
	return !strncmp(id, "ubuntu", strlen("ubuntu"));
}

static void expand_release(char path[PATH_MAX], const char *variable)
{
	char old[PATH_MAX];
	struct utsname kernel;

	uname(&kernel);
	for (const char *at; (at = strstr(path, variable));) {
		scnprintf(old, sizeof(old), "%s", path);
		scnprintf(path, PATH_MAX, "%.*s%s%s", (int)(at - path), old, kernel.release,
			  old + (at - path) + strlen(variable));
	}
}

static void advise_enrolling(struct output *output)
{
	char key[PATH_MAX], certificate[PATH_MAX];
	const char *path = certificate;

	read_dkms_setting("mok_signing_key", key);
	read_dkms_setting("mok_certificate", certificate);
	expand_release(certificate, "${kernelver}");
	expand_release(certificate, "$kernelver");

	/* On Ubuntu, DKMS passes over a certificate that is set without its key. */
	if (!*key && is_ubuntu())
		path = UBUNTU_CERTIFICATE;
	else if (!*certificate)
		path = DEFAULT_CERTIFICATE;

	if (strpbrk(path, "$`"))
		advise(output, "mokutil --import the mok_certificate set in /etc/dkms, and reboot");
	else
		advise(output, "mokutil --import %s, and reboot", path);
}

void examine_secure_boot(struct output *output)
{
	bool locked = machine_is_locked_down();

	if (!locked && machine_has("/sys/firmware/efi") && !machine_shows_lockdown()) {
		find_skipped(output, "secure-boot", "neither securityfs nor efivarfs can be read");
	} else if (!locked) {
		find_ok(output, "secure-boot", "the kernel is not locked down");
	} else if (machine_has(SYSFS_CLASS)) {
		find_ok(output, "secure-boot", "on; a UART needs a section, as ACPI tables are blocked");
	} else {
		find_warning(output, "secure-boot", "on, so the module loads only with a known key");
		advise_enrolling(output);
	}
}
