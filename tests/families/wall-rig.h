/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Several engines on one port, wired to a simulated chain on a virtual clock.
 * As the rig for one display does, it insists on gaps, defined frames and sleep.
 */
#ifndef WALL_RIG_H
#define WALL_RIG_H

#include "../unit/rig.h"

#define WALL_MAX	16

/**
 * struct panel - one display of the wall; its ID is its index and one
 * @engine: the driver's side
 * @settings: its memory
 * @channel: its share of the port
 * @display: the simulator's side
 * @errors: how often last_error has been set
 * @polls: how many gets of power have been sent to it
 * @power_sent_at: when a set of power last began to be sent to it
 */
struct panel {
	struct avdisp_engine engine;
	struct avdisp_setting settings[AVDISP_CONTROLS_MAX];
	struct avdisp_channel channel;
	struct sim_display *display;
	unsigned int errors;
	unsigned int polls;
	u64 power_sent_at;
};

/* The clock is rig.now. */
extern struct wall {
	struct panel panels[WALL_MAX];
	unsigned int count;
	struct avdisp_port port;
	struct sim_port *sim_port;
} wall;

#define for_each_panel(panel) \
	for (struct panel *panel = wall.panels; panel < wall.panels + wall.count; panel++)

void wall_start(const char *name, unsigned int count, const char *sim_settings);
void wall_run(u64 duration);
/* Runs until nothing is pending or warming on any panel but @except, which may be NULL. */
void wall_settle(const struct panel *except);

__printf(2, 3) void panel_sim(struct panel *panel, const char *format, ...);
/* It does not wait, and the wall does not move until it is next run. */
void panel_write(struct panel *panel, const char *name, const char *text);
/* An everyday control, or "ENODATA". */
const char *panel_value(const struct panel *panel, const char *name);

#endif /* WALL_RIG_H */
