// SPDX-License-Identifier: GPL-2.0-only
/*
 * usage: bench-line set TTY MODEL WRITES
 *        bench-line power-on TTY MODEL DISPLAYS
 *
 * Times writes to engines that already know their displays, as the module's do, and
 * prints the milliseconds. "set" gives the mean for a brightness with its read-back,
 * and "power-on" the time until every display of a chain has acknowledged that.
 */
#include <poll.h>

#include "engine/engine.h"
#include "link/link.h"

#define DISPLAYS_MAX	16
/* Long enough for the first readings, and for polling to be in its stride */
#define LEAD_TIME	(3 * AVDISP_SEC)
#define PHASE_STRIDE	40503

static struct display {
	struct avdisp_engine engine;
	struct avdisp_setting settings[AVDISP_CONTROLS_MAX];
	struct avdisp_request request;
	struct link *link;
} displays[DISPLAYS_MAX];
static int count;

#define for_each_display(display) \
	for (struct display *display = displays; display < displays + count; display++)

static void fail(const char *problem)
{
	fprintf(stderr, "bench-line: %s\n", problem);
	exit(EXIT_FAILURE);
}

static void open_displays(const char *tty, const char *model)
{
	struct link_settings settings = { .has_id = true };
	const char *problem = address_parse(tty, &settings.address) ?:
			      link_parse_model(model, &settings.model);

	if (problem)
		fail(problem);
	for_each_display(display) {
		settings.id = display - displays + 1;
		avdisp_engine_init(&display->engine, settings.model, &(struct avdisp_options){ },
				   display->settings);
		display->link = link_new(&settings, NULL, NULL);
		if (!display->link)
			fail(strerror(ENOMEM));
	}
}

/* Sleeps until something is due, or @limit, and does that. */
static void step(u64 limit)
{
	struct pollfd port = { link_fd(displays->link), link_events(displays->link) };
	struct avdisp_reply reply;
	struct timespec timeout;
	struct avdisp_op op;

	for_each_display(display)
		if (avdisp_engine_next(&display->engine, clock_now(), &op))
			link_begin(display->link, &op, clock_now());
	for_each_display(display)
		limit = min(limit, min(link_deadline(display->link),
				       avdisp_engine_deadline(&display->engine)));

	timeout = clock_timespec(limit - min(limit, clock_now()));
	ppoll(&port, 1, &timeout, NULL);
	for_each_display(display)
		if ((port.revents || link_deadline(display->link) <= clock_now()) &&
		    link_run(display->link, clock_now(), &reply))
			avdisp_engine_reply(&display->engine, clock_now(), &reply);
}

static void run(u64 duration)
{
	for (u64 end = clock_now() + duration; clock_now() < end;)
		step(end);
}

/* Writes to every display, and returns how long that takes. */
static u64 write_all(const char *name, int number)
{
	const struct avdisp_control *control = avdisp_control_find(displays->engine.model, name);
	struct avdisp_value value = { .number = number };
	u64 start = clock_now();

	for_each_display(display)
		if (avdisp_engine_write(&display->engine, start, &display->request, control,
					value) != -EINPROGRESS)
			fail("a display is not ready");
	for_each_display(display) {
		while (display->request.result == -EINPROGRESS)
			step(clock_now() + AVDISP_SEC);
		if (display->request.result)
			fail(display->engine.error);
	}
	return clock_now() - start;
}

static double time_sets(int writes)
{
	u64 total = 0;

	run(LEAD_TIME);
	/* The first write reads the level's range too. */
	write_all("brightness", 0);
	for (int level = 1; level <= writes; level++)
		total += write_all("brightness", level);
	return (double)total / writes;
}

static double time_power_on(void)
{
	for_each_display(display)
		avdisp_engine_start_polling(&display->engine, clock_now(),
					    (display - displays) * PHASE_STRIDE);
	run(LEAD_TIME);
	return (double)write_all("power_state", AVDISP_POWER_ON);
}

int main(int argc, char **argv)
{
	bool sets = argc == 5 && !strcmp(argv[1], "set");
	int number;

	if (argc != 5 || (!sets && strcmp(argv[1], "power-on") != 0) ||
	    kstrtoint(argv[4], 10, &number) || number < 1 || (!sets && number > DISPLAYS_MAX))
		fail("usage: bench-line set|power-on TTY MODEL NUMBER");

	count = sets ? 1 : number;
	open_displays(argv[2], argv[3]);
	printf("%.3f\n", (sets ? time_sets(number) : time_power_on()) / AVDISP_MSEC);
	return EXIT_SUCCESS;
}
