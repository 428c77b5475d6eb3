// SPDX-License-Identifier: GPL-2.0-only
#include <glob.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

#include "daemon.h"
#include "rig.h"
#include "sim.h"

#define BACKLIGHT	"backlight:"
#define HWMON		"hwmon:"

struct rig rig;

static const char *rig_path(const char *name)
{
	return text("/run/rig/%s/%s", rig.name, name);
}

const char *rig_fact(const char *name)
{
	return read_file(rig_path(name));
}

void rig_use(const char *name)
{
	rig = (struct rig){ .name = name ?: getenv("RIG") ?: "", .directory = "" };
	if (!exists(rig_path("model")))
		die("there is no rig '%s': run this through run.sh", rig.name);
	rig.serdev = !strcmp(rig_fact("transport"), "serdev");
	rig.pjlink = !strcmp(rig_fact("transport"), "pjlink");
	rig.on_chain = exists(rig_path("id"));
	rig_find();
	sim_use(rig_path("sim"));
	sim_choose(rig.on_chain ? text("@id%s ", rig_fact("id")) : "");
}

static const char *find_by_label(void)
{
	const char *path = NULL;
	glob_t all;

	if (glob("/sys/class/avdisp/*", 0, NULL, &all))
		return NULL;
	for (size_t i = 0; i < all.gl_pathc && !path; i++)
		if (!strcmp(read_file(text("%s/label", all.gl_pathv[i])), rig.name))
			path = text("%s", all.gl_pathv[i]);
	globfree(&all);
	return path;
}

bool rig_find(void)
{
	const char *path = rig.serdev && !rig.on_chain ? find_path(rig_path("device/avdisp/*")) :
							 find_by_label();

	if (path)
		rig.directory = text("/sys/class/avdisp/%s", basename(path));
	return path;
}

static void tell_driver(const char *verb)
{
	int error = write_file(text(SERDEV_DRIVER "/%s", verb),
			       basename(real_path(rig_path("device"))));

	if (error)
		die("cannot %s %s: %s", verb, rig.name, strerror(-error));
}

/* A device's files appear one by one, and all are there before the display is first asked. */
static bool is_complete(void)
{
	return rig_find() && (rig.serdev || strcmp(get("link"), "unknown") != 0) &&
	       exists(path_of("statistics/timeouts"));
}

void rig_attach(const char *configuration)
{
	if (rig.serdev)
		tell_driver("bind");
	else
		daemon_configure(rig.name, text("%s\n%s", rig_fact("section"), configuration));
	if (!eventually(is_complete()))
		die("%s does not appear", rig.name);
}

void rig_detach(void)
{
	if (!rig.serdev)
		daemon_configure(rig.name, NULL);
	else if (rig_find())
		tell_driver("unbind");
	if (!eventually(!rig_find()))
		die("%s does not go away", rig.name);
}

void rig_reset(const char *settings)
{
	rig_detach();
	/* The last frame may still be inside QEMU. It belongs to the test before. */
	pause_ms(100);
	sim("reset %s", settings);
}

void rig_start(const char *settings)
{
	rig_reset(settings);
	rig_attach("");
}

/* Reads take turns with other work, so the driver is idle if two reads cost just two commands. */
static bool reads_have_the_line(void)
{
	long before = get_number("statistics/commands");

	get("controls/freeze");
	get("controls/freeze");
	return get_number("statistics/commands") == before + 2;
}

void rig_quieten(void)
{
	if (put("poll_seconds", "0") || !becomes("power_state", "on") ||
	    !eventually(reads_have_the_line())) {
		rig_report();
		die("%s does not come to rest", rig.name);
	}
	sim("clear");
}

void rig_start_lit(const char *settings)
{
	rig_start(text("power_state=on %s", settings));
	rig_quieten();
}

static void set_reply_seconds(int seconds)
{
	if (put_number("reply_seconds", seconds))
		die("%s does not take reply_seconds=%d", rig.name, seconds);
}

void rig_wait_for_replies(void)
{
	set_reply_seconds(60);
}

void rig_time_out(void)
{
	long timeouts = get_number("statistics/timeouts");

	set_reply_seconds(1);
	if (!eventually(get_number("statistics/timeouts") > timeouts))
		die("%s was not waiting for a reply", rig.name);
	set_reply_seconds(5);
}

void rig_report(void)
{
	static const char *const files[] = {
		"link", "power_state", "input", "brightness", "brightness_range", "pending",
		"last_error", "unanswered", "unread",
		"statistics/commands", "statistics/retries", "statistics/timeouts", NULL
	};

	for (const char *const *file = files; *file; file++)
		note("%s: %s", *file, get(*file));
	sim_report();
}

static const char *backlight_name(void)
{
	char *label = strdupa(get("label"));

	for (char *c = label; *(c += strcspn(c, " /")); )
		*c = '_';
	return *label ? text("avdisp-%s", label) : basename(rig.directory);
}

const char *path_of(const char *file)
{
	if (starts_with(file, BACKLIGHT))
		return text("/sys/class/backlight/%s/%s", backlight_name(),
			    file + strlen(BACKLIGHT));
	if (starts_with(file, HWMON))
		return find_path(text("%s/hwmon*/%s", rig.directory, file + strlen(HWMON))) ?: "";
	return text("%s/%s", rig.directory, file);
}

const char *get(const char *file)
{
	return read_file(path_of(file));
}

long get_number(const char *file)
{
	return to_number(get(file));
}

int put(const char *file, const char *value)
{
	return write_file(path_of(file), value);
}

int put_number(const char *file, long value)
{
	return put(file, text("%ld", value));
}

bool becomes(const char *file, const char *value)
{
	if (eventually(!strcmp(get(file), value)))
		return true;
	note("%s stays '%s'", file, get(file));
	return false;
}

static void ignore(int signal)
{
}

int put_interrupted(const char *file, const char *value)
{
	const struct timeval interval = { .tv_usec = 200000 };
	const char *path = path_of(file);
	int result;

	sigaction(SIGALRM, &(struct sigaction){ .sa_handler = ignore }, NULL);
	setitimer(ITIMER_REAL, &(struct itimerval){ interval, interval }, NULL);
	result = write_file(path, value);
	setitimer(ITIMER_REAL, &(struct itimerval){ 0 }, NULL);
	return result;
}

/* A writer's only interruptible sleep is its wait in the driver. */
static bool is_asleep(pid_t process)
{
	return strstr(read_file(text("/proc/%d/stat", process)), ") S ");
}

pid_t start_waiter(const char *file, const char *value)
{
	pid_t child = fork_child();

	if (!child)
		_exit(-put(file, value));
	if (!eventually(is_asleep(child)))
		die("nothing waits on %s", file);
	return child;
}
