// SPDX-License-Identifier: GPL-2.0-only
#include <err.h>
#include <stdlib.h>
#include <string.h>

#include "rig.h"

#define EXCHANGE_TIME	(60 * SIM_MS)

struct rig rig;

/* The harness evaluates each string once, so one of each is enough. */
static struct sim_text heard, printed;

void start(const struct sim_protocol *protocol, const char *settings)
{
	sim_destroy(rig.display);
	rig.now = SIM_SECOND;
	rig.display = sim_create("maxell-mp-tw4011", rig.now);
	if (!sim_do(rig.display, rig.now, "set %s", settings))
		errx(EXIT_FAILURE, "%s: %s", settings, sim_answer(rig.display));
	rig.port = sim_port_open(rig.display, protocol, rig.now);
}

void command(const char *line)
{
	if (!sim_do(rig.display, rig.now, "%s", line))
		errx(EXIT_FAILURE, "%s: %s", line, sim_answer(rig.display));
}

const char *value(const char *name)
{
	sim_do(rig.display, rig.now, "get %s", name);
	sim_truncate(&printed, 0);
	sim_append(&printed, sim_answer(rig.display), strcspn(sim_answer(rig.display), "\n"));
	return sim_string(&printed);
}

void feed(const char *hex)
{
	uint8_t bytes[256];
	int len = sim_parse_hex(hex, bytes, sizeof(bytes));

	if (len < 0)
		errx(EXIT_FAILURE, "%s is not hex", hex);
	sim_feed(rig.port, bytes, len, rig.now);
}

const char *hear_text(uint64_t time)
{
	uint64_t end = rig.now + time;
	uint8_t bytes[1024];

	sim_truncate(&heard, 0);
	do {
		uint64_t deadline = sim_deadline(rig.display);
		size_t len;

		rig.now = deadline < end ? deadline : end;
		len = sim_take(rig.port, bytes, sizeof(bytes), rig.now);
		sim_append(&heard, bytes, len);
		if (len)
			rig.replied_at = rig.now;
	} while (rig.now < end);
	return sim_string(&heard);
}

const char *hear(uint64_t time)
{
	hear_text(time);
	sim_truncate(&printed, 0);
	sim_print_hex(&printed, (const uint8_t *)heard.data, heard.len, " ");
	return sim_string(&printed);
}

const char *ask(const char *hex)
{
	feed(hex);
	return hear(EXCHANGE_TIME);
}

const char *ask_text(const char *text)
{
	sim_feed(rig.port, text, strlen(text), rig.now);
	return hear_text(EXCHANGE_TIME);
}
