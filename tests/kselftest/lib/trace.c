// SPDX-License-Identifier: GPL-2.0-only
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "trace.h"

#define LINES_MAX	8192

static const char *instance(const char *file)
{
	return text("/sys/kernel/tracing/instances/kselftest-%d/%s", getpid(), file);
}

void trace_start(const char *events)
{
	FILE *file = mkdir(instance(""), 0700) ? NULL : fopen(instance("set_event"), "we");

	if (!file || fprintf(file, "%s\n", events) < 0 || fclose(file))
		die("cannot trace %s: %m", events);
}

const char **trace_stop(void)
{
	const char **lines = calloc(LINES_MAX + 1, sizeof(*lines));
	char line[1024];
	int count = 0;
	FILE *trace;

	write_file(instance("tracing_on"), "0");
	trace = fopen(instance("trace"), "re");
	if (!trace)
		die("cannot read the trace: %m");
	while (count < LINES_MAX && fgets(line, sizeof(line), trace)) {
		int time = 0;

		/* The task, the processor and the flags come first. */
		if (line[0] != '#' && sscanf(line, "%*[^]]] %*s %n", &time) == 0 && time)
			lines[count++] = text("%.*s", (int)strcspn(line + time, "\n"), line + time);
	}
	fclose(trace);
	rmdir(instance(""));
	return lines;
}
