// SPDX-License-Identifier: GPL-2.0-only
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "daemon.h"

#define PID_FILE	"/run/avdispd.pid"
#define SECTIONS	"/etc/avdisp/displays.conf.d"

static const char *status_of(pid_t pid, const char *key)
{
	const char *line = strstr(read_file(text("/proc/%d/status", pid)), key);

	return line ? line + strlen(key) : NULL;
}

static bool is_alive(pid_t pid)
{
	const char *state = status_of(pid, "State:\t");

	return state && *state != 'Z';
}

static bool awaits_sighup(pid_t pid)
{
	return starts_with(status_of(pid, "Name:\t") ?: "", "avdispd") &&
	       strtoull(status_of(pid, "SigBlk:\t") ?: "", NULL, 16) & 1 << (SIGHUP - 1);
}

static void launch(void)
{
	pid_t pid;

	/* Raised in priority, as many tests share one emulated processor. */
	if (!shell("renice -n -10 -p $$; setsid avdispd >>" DAEMON_LOG " 2>&1 & echo $! >" PID_FILE))
		die("cannot start avdispd");
	pid = to_number(read_file(PID_FILE));
	if (!eventually(awaits_sighup(pid) || !is_alive(pid)))
		die("avdispd does not get ready");
}

pid_t daemon_start(void)
{
	int lock = open(SECTIONS, O_RDONLY | O_CLOEXEC);
	pid_t pid;

	if (flock(lock, LOCK_EX))
		die(SECTIONS ": %m");
	if (!exists(PID_FILE))
		launch();
	pid = to_number(read_file(PID_FILE));
	close(lock);
	if (!is_alive(pid))
		die("avdispd has died");
	return pid;
}

void daemon_end(int signal)
{
	pid_t pid = daemon_start();

	kill(pid, signal);
	if (!eventually(!is_alive(pid)))
		die("avdispd does not end");
	unlink(PID_FILE);
}

void daemon_configure(const char *label, const char *lines)
{
	const char *file = text(SECTIONS "/%s.conf", label);
	const char *draft = text("%s.new", file);

	if (!lines)
		unlink(file);
	else if (write_file(draft, text("[%s]\n%s\n", label, lines)) || rename(draft, file))
		die("%s: %m", file);
	kill(daemon_start(), SIGHUP);
}
