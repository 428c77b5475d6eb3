// SPDX-License-Identifier: GPL-2.0-only
/*
 * Asks systemd and logind what the machine is doing. Their own commands do the
 * asking, so that no D-Bus library is needed; elogind has a busctl too.
 */
#include <fcntl.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "policy.h"

/* There only if systemd is the init. */
#define SYSTEMD_DIRECTORY	"/run/systemd/system"

/* Returns 0 or a positive errno. */
static int spawn(pid_t *child, char *const argv[], int output)
{
	posix_spawn_file_actions_t actions;
	int error = posix_spawn_file_actions_init(&actions);

	if (error)
		return error;
	error = posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO) ?:
		posix_spawnp(child, argv[0], &actions, NULL, argv, environ);
	posix_spawn_file_actions_destroy(&actions);
	return error;
}

/* Whether the command prints @line. Each command gives up by itself if it gets no answer. */
static bool command_prints(char *const argv[], const char *line)
{
	char output[64] = "";
	int ends[2], error;
	pid_t child;

	if (pipe2(ends, O_CLOEXEC)) {
		say(LOG_ERR, "cannot run %s: %m", argv[0]);
		return false;
	}
	error = spawn(&child, argv, ends[1]);
	close(ends[1]);
	if (error) {
		say(LOG_ERR, "cannot run %s: %s", argv[0], strerror(error));
	} else {
		waitpid(child, NULL, 0);
		if (read(ends[0], output, sizeof(output) - 1) <= 0)
			say(LOG_WARNING, "%s gave no answer", argv[0]);
	}
	close(ends[0]);
	return !strcmp(output, line);
}

/* systemctl uses systemd's own socket, which matters as a signage box may have no D-Bus. */
bool machine_is_stopping(void)
{
	static char *const argv[] = { "systemctl", "is-system-running", NULL };
	char path[PATH_MAX];

	return !access(rooted(path, SYSTEMD_DIRECTORY), F_OK) && command_prints(argv, "stopping\n");
}

/* Not get-property, which ignores the timeout. */
bool machine_is_suspending(void)
{
	static char *const argv[] = {
		"busctl", "--timeout=3", "call", "org.freedesktop.login1", "/org/freedesktop/login1",
		"org.freedesktop.DBus.Properties", "Get", "ss", "org.freedesktop.login1.Manager",
		"PreparingForSleep", NULL
	};

	return command_prints(argv, "v b true\n");
}
