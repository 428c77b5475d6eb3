// SPDX-License-Identifier: GPL-2.0-only
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base.h"
#include "common/clock.h"

#define FILE_MAX	4096

/* Formats the variable arguments of the function that uses this macro. */
#define formatted(format) ({					\
	va_list _arguments;					\
	char *_result;						\
								\
	va_start(_arguments, format);				\
	if (vasprintf(&_result, format, _arguments) < 0)	\
		abort();					\
	va_end(_arguments);					\
	_result;						\
})

const char *text(const char *format, ...)
{
	return formatted(format);
}

void note(const char *format, ...)
{
	fprintf(stderr, "# %s\n", formatted(format));
}

void die(const char *format, ...)
{
	note("%s", formatted(format));
	abort();
}

bool starts_with(const char *string, const char *prefix)
{
	return !strncmp(string, prefix, strlen(prefix));
}

long to_number(const char *string)
{
	char *end;
	long number = strtol(string, &end, 10);

	if (end == string || *end)
		die("'%s' is no number", string);
	return number;
}

long now_ms(void)
{
	return clock_now() / AVDISP_MSEC;
}

void pause_ms(long ms)
{
	struct timespec left = clock_timespec(ms * AVDISP_MSEC);

	while (nanosleep(&left, &left))
		;
}

bool exists(const char *path)
{
	return !access(path, F_OK);
}

const char *find_path(const char *pattern)
{
	const char *path;
	glob_t found;

	if (glob(pattern, 0, NULL, &found))
		return NULL;
	path = text("%s", found.gl_pathv[0]);
	globfree(&found);
	return path;
}

const char *real_path(const char *path)
{
	char resolved[PATH_MAX];

	return text("%s", realpath(path, resolved) ?: "");
}

const char *read_file(const char *path)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC);
	char content[FILE_MAX];
	int length, error;

	if (fd < 0)
		return strerrorname_np(errno);
	length = read(fd, content, sizeof(content));
	error = errno;
	close(fd);
	if (length < 0)
		return strerrorname_np(error);
	return text("%.*s", length - (length && content[length - 1] == '\n'), content);
}

int write_file(const char *path, const char *content)
{
	int flags = starts_with(path, "/sys/") ? 0 : O_CREAT | O_TRUNC;
	int fd = open(path, O_WRONLY | O_CLOEXEC | flags, 0600);
	int result;

	if (fd < 0)
		return -errno;
	result = write(fd, content, strlen(content)) < 0 ? -errno : 0;
	close(fd);
	return result;
}

pid_t fork_child(void)
{
	pid_t child = fork();

	if (child < 0)
		die("fork: %m");
	if (!child)
		prctl(PR_SET_PDEATHSIG, SIGKILL);
	return child;
}

int join(pid_t child)
{
	int status;

	if (waitpid(child, &status, 0) != child)
		die("waitpid: %m");
	return WIFEXITED(status) ? -WEXITSTATUS(status) : -ECHILD;
}

bool shell(const char *format, ...)
{
	const char *line = formatted(format);
	pid_t child = fork_child();

	if (!child) {
		execlp("sh", "sh", "-c", line, NULL);
		_exit(errno);
	}
	return !join(child);
}

/* The kernel's test mode suspends all devices, and needs nothing to wake it. */
int suspend_and_resume(void)
{
	return write_file("/sys/module/suspend/parameters/pm_test_delay", "0") ?:
	       write_file("/sys/power/pm_test", "platform") ?:
	       write_file("/sys/power/state", "freeze");
}
