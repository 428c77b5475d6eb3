// SPDX-License-Identifier: GPL-2.0-only
/* Reads the lines that driver/trace.h prints, as "12.345678: avdisp_frame: avdisp0: be ef". */
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/sysfs.h"
#include "tracer.h"

#define INSTANCES	"/sys/kernel/tracing/instances"

static const char *const statuses[] = {
	[AVDISP_DONE] = "done",
	[AVDISP_REFUSED] = "refused",
	[AVDISP_NAK] = "nak",
	[AVDISP_BUSY] = "busy",
	[AVDISP_SILENT] = "silent",
	[AVDISP_GARBLED] = "garbled",
	[AVDISP_UNSUPPORTED] = "unsupported",
	[AVDISP_INVALID] = "invalid",
	[AVDISP_BROKEN] = "broken",
};

static int start(struct tracer *tracer, const char *device)
{
	const char *directory = tracer->directory;
	char filter[32];

	snprintf(filter, sizeof(filter), "id == %s", device + strlen("avdisp"));
	return sysfs_write(directory, "options/disable_on_free", "1") ?:
	       sysfs_write(directory, "buffer_size_kb", "64") ?:
	       sysfs_write(directory, "trace_clock", "mono") ?:
	       sysfs_write(directory, "events/avdisp/filter", filter) ?:
	       sysfs_write(directory, "events/avdisp/enable", "1") ?:
	       sysfs_write(directory, "tracing_on", "1");
}

bool tracer_open(struct tracer *tracer, const struct display *display)
{
	const char *device = kbasename(display->location);
	int fd;

	/* An instance that a killed run has left is used again. */
	scnprintf(tracer->directory, sizeof(tracer->directory), INSTANCES "/avdispctl-%s", device);
	mkdir(tracer->directory, 0700);
	fd = sysfs_open(tracer->directory, "trace_pipe", O_RDONLY | O_NONBLOCK);
	if (fd < 0)
		return false;
	if (flock(fd, LOCK_EX | LOCK_NB)) {
		close(fd);
		return false;
	}

	tracer->pipe = or_die(fdopen(fd, "r"));
	tracer->buffer = sysfs_open(tracer->directory, "free_buffer", O_WRONLY);
	if (tracer->buffer < 0 || start(tracer, device))
		tracer_close(tracer);
	return tracer->pipe;
}

void tracer_close(struct tracer *tracer)
{
	if (!tracer->pipe)
		return;
	if (tracer->buffer >= 0)
		close(tracer->buffer);
	fclose(tracer->pipe);
	tracer->pipe = NULL;
	rmdir(tracer->directory);
}

static void append_hex(struct traffic *traffic, const char *text)
{
	for (char *end;; text = end) {
		u8 byte = (u8)strtoul(text, &end, 16);

		if (end == text)
			return;
		traffic_append(traffic, &byte, 1);
	}
}

static void take_reply(struct tracer *tracer, struct question *question, const char *text, u64 time)
{
	tracer->is_asking = false;
	for (size_t i = 0; i < ARRAY_SIZE(statuses); i++) {
		if (!statuses[i] || strncmp(text, statuses[i], strlen(statuses[i])) != 0)
			continue;
		question->reply.status = i;
		question->received_at = question->received_at ?: time;
		tracer->count++;
	}
}

static void take_event(struct tracer *tracer, const char *event, const char *text, u64 time)
{
	struct question *question = &tracer->questions[tracer->count % TRACED_MAX];
	const char *type = strstr(text, "type="), *subtype = strstr(text, "subtype=");

	if (!strcmp(event, "operation") && type) {
		tracer->is_asking = !strncmp(text, "get ", strlen("get "));
		*question = (struct question){ .op.verb = AVDISP_GET, .sent_at = time };
		question->op.type = (u16)strtoul(type + strlen("type="), NULL, 16);
		if (subtype)
			question->op.subtype = (u16)strtoul(subtype + strlen("subtype="), NULL, 16);
	} else if (!tracer->is_asking) {
		return;
	} else if (!strcmp(event, "frame")) {
		append_hex(&question->sent, text);
		question->sent_at = time;
	} else if (!strcmp(event, "receive") && question->sent.length) {
		append_hex(&question->received, text);
		question->received_at = time;
	} else if (!strcmp(event, "reply")) {
		take_reply(tracer, question, text, time);
	}
}

static void take_line(struct tracer *tracer, const char *line)
{
	const char *start = strstr(line, ": avdisp_");
	char event[16];
	double seconds;
	int text = 0;

	if (!start || sscanf(start, ": avdisp_%15[a-z]: avdisp%*d: %n", event, &text) != 1 || !text)
		return;
	seconds = strtod((const char *)memrchr(line, ' ', start - line) ?: line, NULL);
	take_event(tracer, event, start + text, (u64)(seconds * AVDISP_SEC));
}

const struct question *tracer_find(struct tracer *tracer, u16 type)
{
	char line[512];

	if (!tracer->pipe)
		return NULL;
	clearerr(tracer->pipe);
	while (fgets(line, sizeof(line), tracer->pipe))
		take_line(tracer, line);

	for (unsigned int age = 1; age < TRACED_MAX && age <= tracer->count; age++)
		if (tracer->questions[(tracer->count - age) % TRACED_MAX].op.type == type)
			return &tracer->questions[(tracer->count - age) % TRACED_MAX];
	return NULL;
}
