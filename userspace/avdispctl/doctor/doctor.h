/* SPDX-License-Identifier: GPL-2.0-only */
/* Finds out why a display does not work. Nothing here writes to one. */
#ifndef AVDISPCTL_DOCTOR_H
#define AVDISPCTL_DOCTOR_H

#include "avdispctl/display/question.h"
#include "avdispctl/machine.h"
#include "config/config.h"

#define SERIAL_DEVICES	"/sys/bus/serial/devices/serial*-*"
#define STANDBY_ADVICE_SIZE	128

/**
 * struct examination - the checks of one display, under way; starts as zeroes
 * @section: the display's in the configuration, or NULL
 * @serial: it is on a tty or a UART
 * @access: the checks of its permissions and its port
 * @link: the check of whether it answers
 * @state: as that has found it
 * @follow_up: the checks that suit that state, or NULL
 * @health: for examine_health(): the counters and the time at its start, and its progress
 * @standby: for examine_network_standby(): its progress, and what the settings so far call for
 * @speed: for examine_speeds(): the speed being tried, and the answers at it
 */
struct examination {
	const struct config_display *section;
	bool serial;
	struct once access, link;
	struct display_state state;
	int (*follow_up)(struct display *display, struct examination *exam);
	struct health_check {
		u64 commands, timeouts, began;
		struct once fault, signal, standby;
		unsigned int next;
	} health;
	struct standby_check {
		unsigned int next;
		bool is_kept;
		char advised[STANDBY_ADVICE_SIZE];
	} standby;
	struct speed_search {
		struct direct_link direct;
		unsigned int next, readings, misses;
	} speed;
};

/* doctor.c: findings, about the display that @output names or else about the machine */

void add_finding(struct output *output, enum status status, const char *verdict, const char *check,
		 struct json_object *message);
void add_advice(struct output *output, struct json_object *advice);

/* Each takes a format and its arguments last. "Skipped" is a check that could not be made. */
#define find_ok(output, check, ...) \
	add_finding(output, STATUS_DONE, "ok", check, json_format(__VA_ARGS__))
#define find_warning(output, check, ...) \
	add_finding(output, STATUS_DONE, "warning", check, json_format(__VA_ARGS__))
#define find_skipped(output, check, ...) \
	add_finding(output, STATUS_DONE, "skipped", check, json_format(__VA_ARGS__))
#define find_problem(output, status, check, ...) \
	add_finding(output, status, "problem", check, json_format(__VA_ARGS__))
/* Says what to do about the last finding. */
#define advise(output, ...)	add_advice(output, json_format(__VA_ARGS__))

/* machine.c */

void examine_module(struct output *output);
void examine_binding(struct output *output);

/* services.c */

void examine_services(struct output *output, const struct config *config);
/* What makes the services read the configuration again. */
const char *reload_command(void);
/* For a section that avdispd has not given to the kernel. */
void advise_on_daemon(struct output *output);
/* For a kernel display that avdisp-policy has not set up. */
void advise_on_policy(struct output *output);

/* desktop.c: for a kernel display; @section may be NULL */
void examine_desktop(struct display *display, const struct config_display *section);

/* secure-boot.c */
void examine_secure_boot(struct output *output);

/* pins.c: only for a Raspberry Pi */

/* Returns how many displays the device tree has. */
unsigned int examine_pins(struct output *output);
/* For a device tree that has none. */
void advise_on_header(struct output *output);

/* port.c: returns whether it is there and free for @owner, or for us if that is NULL */
bool examine_port(struct output *output, const char *path, const char *owner);
/* For a file that this user may not use. */
void advise_joining(struct output *output, gid_t id);

/* advice.c: each adds to the last finding, except that skip_speeds() makes its own */

void advise_on_cable(struct display *display, const struct examination *exam);
void advise_on_network(struct display *display, const struct examination *exam);
/* Names the harmless reasons for which a display may answer nothing. */
void advise_on_silence(struct display *display, const struct examination *exam);
void advise_probing(struct display *display, const struct examination *exam);
void skip_speeds(struct display *display, const struct examination *exam);

/* NULL for a display that the kernel has bound. */
const struct link_settings *examined_link(const struct display *display, const struct examination *exam);

/* standby.c: adds to the last finding */
void advise_on_network_standby(struct display *display, const struct examination *exam);

/* The rest return 0 or -EINPROGRESS. */

/* display.c: all the checks of one display */
int examine_display(struct display *display, struct examination *exam);
/* health.c: for a display that answers */
int examine_health(struct display *display, struct examination *exam);
/* health.c: reports a read of @name that has ended in @error, unless that is -EINPROGRESS */
int skip_unread(struct display *display, const char *check, const char *name, int error);
/* standby.c: for a display that answers */
int examine_network_standby(struct display *display, struct examination *exam);
/* speed.c: for a display on a tty whose answers are garbage */
int examine_speeds(struct display *display, struct examination *exam);

#endif /* AVDISPCTL_DOCTOR_H */
