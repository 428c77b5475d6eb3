/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * An engine and its port, wired to a simulated display on a virtual clock.
 *
 * In every test the rig itself insists on the maker's gap, on defined frames,
 * and on an engine that sleeps when it has nothing to do.
 */
#ifndef RIG_H
#define RIG_H

#include <linux/kernel.h>
#include <string.h>

#include "engine/engine.h"
#include "families/registry.h"
#include "port/port.h"
#include "sim/sim.h"

#define MS		AVDISP_MSEC
#define SECONDS		AVDISP_SEC
#define RIG_TEXT_SIZE	4096

/* The harness has no place for a loop's variables in its messages. */
#define RIG_CHECK(condition, ...) ((condition) ? (void)0 : rig_fail(#condition, __VA_ARGS__))

struct rig {
	u64 now;
	struct avdisp_engine engine;
	struct avdisp_port port;
	struct avdisp_channel channel;
	struct sim_display *display;
	struct sim_port *sim_port;
	bool busy;
	bool verbose;		/* RIG_VERBOSE is set: print every exchange */
	bool unplugged;		/* the port is gone, as a USB adapter can be */
	u64 wait_limit;		/* for a reader or a writer */
	u64 settle_limit;	/* for rig_settle() */
	unsigned int wakeups;	/* how often the engine's timer has run */
	unsigned int errors;	/* how often last_error has been set */
	char context[512];	/* printed with a failure */
	char powers[RIG_TEXT_SIZE];	/* each power_state announced, with a space after it */
	char commands[RIG_TEXT_SIZE];	/* the control of each command sent; a run counts once */
	void (*on_frame)(const struct sim_frame *frame);
	void (*on_announce)(void);
};

extern struct rig rig;

__printf(2, 3) _Noreturn void rig_fail(const char *condition, const char *format, ...);

/* @settings are the simulator's. @options may be NULL. */
void rig_start(const char *name, const struct avdisp_options *options, const char *sim_settings);
/* As rig_start() with power-on-at-boot, up to where the driver starts the pump: see rig_pump(). */
void rig_boot(const char *name);
/* As rig_start(), for a user who has given an @id, a frame @format or both. */
void rig_start_unit(const char *name, int id, const char *format, const char *sim_settings);
/* A display that is on, and that the engine has finished reading. The second is for a Maxell. */
void rig_start_model_on(const char *name, const char *settings);
void rig_start_on(const char *settings);
void rig_stop(void);

__printf(1, 2) void rig_sim(const char *format, ...);
void rig_event(enum avdisp_event event);
/* Call this after calling the engine directly. */
void rig_pump(void);
void rig_run(u64 duration);
/* Runs until nothing is pending or due, and returns how long that took. */
u64 rig_settle(void);

const struct avdisp_control *rig_control(const char *name);
/* As a write to sysfs: it waits, and returns 0 or an error. */
int rig_write(const char *name, const char *text);
/* Returns -EINPROGRESS where a writer would wait. */
int rig_submit(struct avdisp_request *request, const char *name, const char *text);
int rig_wait(struct avdisp_request *request, int result);
/* As a read from sysfs. An error reads as its name, such as "ENODATA". */
const char *rig_read(const char *name);
/* Writes and settles. Returns -EIO if that leaves last_error set. */
int rig_apply(const char *name, const char *text);
/* The answer to a raw command, or an error's name. */
const char *rig_raw(const char *text);
const char *rig_pending(void);
const char *rig_link(void);

static inline const struct sim_counters *rig_counters(void)
{
	return sim_counters(rig.display);
}

static inline int rig_actual(const char *name)
{
	return sim_value(rig.display, name);
}

static inline const char *rig_actual_choice(const char *name)
{
	return sim_choice(rig.display, name) ?: "(unlisted)";
}

#endif /* RIG_H */
