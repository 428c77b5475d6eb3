// SPDX-License-Identifier: GPL-2.0-only
/* Putting changed files into force, in the service and for whoever waits for that. */
#include <string.h>

#include "common/sysfs.h"
#include "policy.h"

void retrigger(const struct config *config, char failure[RELOAD_FAILURE_SIZE])
{
	struct display *displays;
	size_t count = display_open_all(&displays, config);

	failure[0] = '\0';
	for (size_t i = 0; i < count; i++) {
		int error = sysfs_write(displays[i].directory, "uevent", "change");

		/* A display may go at any time. */
		if (!error || error == -ENOENT || error == -ENODEV)
			continue;
		scnprintf(failure, RELOAD_FAILURE_SIZE, "%s: cannot have udev set it up: %s",
			  displays[i].name, strerror(-error));
		say(LOG_ERR, "%s", failure);
	}
	free(displays);
}

/* A mistake in the files changes nothing, as in avdispd. */
void reload(struct config *config, char failure[RELOAD_FAILURE_SIZE])
{
	struct config fresh;

	load_configuration(&fresh);
	if (fresh.errors) {
		config_describe_errors(&fresh, failure, RELOAD_FAILURE_SIZE);
		say(LOG_WARNING, "keeping the running configuration: %s", failure);
		config_free(&fresh);
		return;
	}
	config_free(config);
	*config = fresh;
	retrigger(config, failure);
}

int reload_service(void)
{
	char path[PATH_MAX], failure[RELOAD_FAILURE_SIZE];
	int error = reload_request(rooted(path, STATE_DIRECTORY "/" RELOAD_SOCKET), failure);
	struct config config = { };

	/* A service that is stopped reads the files when it starts, so only udev has to be told. */
	if (error == -ENOENT || error == -ECONNREFUSED || error == -ECONNRESET)
		reload(&config, failure);
	else if (error)
		scnprintf(failure, sizeof(failure), "%s: %s", path, strerror(-error));
	config_free(&config);

	if (*failure)
		fprintf(stderr, "avdisp-policy: the reload failed: %s\n", failure);
	return *failure ? EXIT_FAILURE : EXIT_SUCCESS;
}
