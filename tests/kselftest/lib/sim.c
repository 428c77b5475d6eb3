// SPDX-License-Identifier: GPL-2.0-only
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "sim.h"

#define FRAMES_MAX	4096
#define FRAMES_REPORTED	40

static struct sockaddr_un address = { .sun_family = AF_UNIX };
static FILE *control;
static char *answer;
static const char *chosen = "";

void sim_use(const char *path)
{
	snprintf(address.sun_path, sizeof(address.sun_path), "%s", path);
	if (control)
		fclose(control);
	control = NULL;
}

void sim_choose(const char *prefix)
{
	chosen = prefix;
}

static const char *next_line(void)
{
	static char *line;
	static size_t size;

	if (getline(&line, &size, control) < 0)
		die("the simulator has gone");
	return line;
}

static void open_control(void)
{
	int fd = open(address.sun_path, O_RDWR | O_NOCTTY | O_CLOEXEC);
	const char *mark = text("mark-%d-%ld\n", getpid(), now_ms());

	if (fd < 0) {
		fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
		if (connect(fd, (struct sockaddr *)&address, sizeof(address)))
			die("%s: %m", address.sun_path);
	}
	control = fdopen(fd, "r");

	/* A test that was killed may have left an answer on the line. */
	dprintf(fd, "echo %s", mark);
	while (strcmp(next_line(), mark) != 0)
		;
	next_line();
}

/* Returns whether the answer is "ok". If not, it ends with the reason. */
static bool ask(const char *command)
{
	const char *line;
	size_t length;
	FILE *lines;

	if (!control)
		open_control();
	dprintf(fileno(control), "%s%s\n", *command == '@' ? "" : chosen, command);

	free(answer);
	lines = open_memstream(&answer, &length);
	while (strcmp(line = next_line(), "ok\n") != 0) {
		fputs(line, lines);
		if (starts_with(line, "error "))
			break;
	}
	fclose(lines);
	if (length)
		answer[length - 1] = '\0';
	return !strcmp(line, "ok\n");
}

char *sim(const char *format, ...)
{
	char command[512];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(command, sizeof(command), format, arguments);
	va_end(arguments);
	if (!ask(command))
		die("simulator: %s: %s", command, answer);
	return answer;
}

const char *sim_get(const char *name)
{
	return text("%s", sim("get %s", name));
}

long sim_number(const char *name)
{
	return to_number(sim_get(name));
}

bool sim_reaches(const char *condition)
{
	if (ask(text("wait %s %dms", condition, PATIENCE)))
		return true;
	note("simulator: %s", answer);
	return false;
}

static const char *column(char **line)
{
	return strsep(line, "\t") ?: "";
}

int sim_log(const struct frame **frames)
{
	static struct frame log[FRAMES_MAX];
	char *rest = sim("log"), *line;
	int count = 0;

	while ((line = strsep(&rest, "\n")) && *line) {
		struct frame *frame = &log[count];

		if (count++ == FRAMES_MAX)
			die("the frame log is too long");
		frame->time = strtoll(column(&line), NULL, 10);
		column(&line);
		frame->control = column(&line);
		frame->operation = column(&line);
		frame->value = column(&line);
		frame->bytes = column(&line);
		frame->outcome = column(&line);
		frame->level = strtol(column(&line), NULL, 10);
	}
	*frames = log;
	return count;
}

static const char *effect(const struct frame *frame)
{
	if (!strcmp(frame->operation, "increment"))
		return "+";
	if (!strcmp(frame->operation, "decrement"))
		return "-";
	return strcmp(frame->operation, "execute") ? text("=%s", frame->value) : "!";
}

const char *sim_commands(void)
{
	const struct frame *frame;
	const char *list = "";

	for (int left = sim_log(&frame); left; left--, frame++)
		if (strcmp(frame->operation, "get") != 0 && !strcmp(frame->outcome, "done"))
			list = text("%s%s%s%s", list, *list ? " " : "", frame->control,
				    effect(frame));
	return list;
}

void sim_report(void)
{
	const struct frame *log;
	int count;

	note("simulator: %s", sim("show"));
	count = sim_log(&log);
	for (int i = count > FRAMES_REPORTED ? count - FRAMES_REPORTED : 0; i < count; i++)
		note("%7lld ms  %s %s %s: %s, %ld", (log[i].time - log[0].time) / 1000000,
		     log[i].control, log[i].operation, log[i].value, log[i].outcome, log[i].level);
}
