// SPDX-License-Identifier: GPL-2.0-only
#include <err.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <sys/wait.h>
#include <unistd.h>

#include "simulator.h"

static void spawn(struct simulator *simulator, const char *arguments)
{
	char command[512];
	int ends[2];

	snprintf(command, sizeof(command), "exec \"$BUILD/avdisp-sim\" --control control %s",
		 arguments);
	if (pipe(ends))
		err(1, "pipe");
	simulator->pid = fork();
	if (simulator->pid < 0)
		err(1, "fork");
	if (!simulator->pid) {
		prctl(PR_SET_PDEATHSIG, SIGTERM);
		dup2(ends[1], STDOUT_FILENO);
		if (!chdir(simulator->directory))
			execl("/bin/sh", "sh", "-c", command, NULL);
		_exit(1);
	}
	close(ends[1]);
	simulator->output = fdopen(ends[0], "r");
}

void simulator_start(struct simulator *simulator, const char *arguments)
{
	struct sockaddr_un control = { .sun_family = AF_UNIX };
	int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
	char line[256] = "";

	strcpy(simulator->directory, "/tmp/avdisp-link.XXXXXX");
	if (!mkdtemp(simulator->directory))
		err(1, "mkdtemp");
	spawn(simulator, arguments);
	while (strcmp(line, "ready") != 0) {
		if (!fgets(line, sizeof(line), simulator->output))
			errx(1, "no simulator; is BUILD set?");
		line[strcspn(line, "\n")] = '\0';
		if (strchr(line, ' ') && address_is_meant(strchr(line, ' ') + 1))
			strcpy(simulator->address, strchr(line, ' ') + 1);
	}

	snprintf(control.sun_path, sizeof(control.sun_path), "%s/control", simulator->directory);
	if (connect(fd, (struct sockaddr *)&control, sizeof(control)))
		err(1, "%s", control.sun_path);
	simulator->control = fdopen(fd, "r");
}

void simulator_stop(struct simulator *simulator)
{
	kill(simulator->pid, SIGTERM);
	waitpid(simulator->pid, NULL, 0);
	fclose(simulator->control);
	fclose(simulator->output);
	rmdir(simulator->directory);
}

long simulator_ask(struct simulator *simulator, const char *command)
{
	char line[256] = "";
	long number = 0;

	dprintf(fileno(simulator->control), "%s\n", command);
	while (fgets(line, sizeof(line), simulator->control) && strncmp(line, "error", 5) != 0) {
		if (!strcmp(line, "ok\n"))
			return number;
		number = strtol(line, NULL, 10);
	}
	errx(1, "%s: %s", command, line);
}
