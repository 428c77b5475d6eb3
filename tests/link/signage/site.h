/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Engines and links, with the simulator's library behind a pty or a loopback port.
 *
 * The clock is virtual. As in avdispd, a link runs only for the descriptor and
 * the deadline that it has announced.
 */
#ifndef AVDISP_TEST_SITE_H
#define AVDISP_TEST_SITE_H

#include "engine/engine.h"
#include "link/link.h"
#include "sim/sim.h"

#define SITE_SCREENS	100
#define SITE_MAC	"02:00:5e:00:53:01"

/**
 * struct screen - one display, as a program drives it
 * @site: its owner
 * @link: NULL once it is removed
 * @engine: not run if @is_manual
 * @settings: the engine's memory
 * @is_manual: the test begins the operations
 * @watched: the descriptor that it was asked to watch, or -1
 * @timer: when the link is next run
 * @replies: how often each &enum avdisp_status came
 */
struct screen {
	struct site *site;
	struct link *link;
	struct avdisp_engine engine;
	struct avdisp_setting *settings;
	bool is_manual;
	int watched;
	u64 timer;
	unsigned int replies[AVDISP_DEFERRED + 1];
};

/**
 * struct site - both ends of one line
 * @settings: for the next screen
 * @now: the virtual time
 * @sim: the first simulated display
 * @protocol: what it speaks
 * @port: its end of the line, or NULL
 * @listener: for TCP, or -1
 * @peer: the connection or the pty, or -1
 * @wol: takes magic packets
 * @filler: keeps the listener's queue full, or -1
 * @is_listening: connections are taken
 * @is_unplugged: they are not, whatever the simulator says
 * @drops_syn: a sleeping display lets connections time out, and does not refuse them
 * @in_flight: a link has sent something that has not been read
 * @is_fresh: a link has a new descriptor
 * @descriptors: how many the links have opened or handed over
 * @connected_at: when the last connection was accepted
 * @packets: how many datagrams have come to @wol
 * @screens: in the order added
 * @count: their number
 */
struct site {
	struct link_settings settings;
	u64 now;
	struct sim_display *sim;
	const struct sim_protocol *protocol;
	struct sim_port *port;
	int listener;
	int peer;
	int wol;
	int filler;
	bool is_listening;
	bool is_unplugged;
	bool drops_syn;
	bool in_flight;
	bool is_fresh;
	unsigned int descriptors;
	u64 connected_at;
	unsigned int packets;
	struct screen screens[SITE_SCREENS];
	unsigned int count;
};

/* Whatever goes wrong in these ends the test. SITE_TRACE=1 shows the traffic. */

void site_open(struct site *site, const char *model, enum address_transport transport);
void site_close(struct site *site);
/* Gives the next screen the simulator's MAC, and @host as its wake address. */
void site_use_wol(struct site *site, const char *host);
/* Runs a command of the simulator on @display. */
void site_tell(struct site *site, struct sim_display *display, const char *command);

/* @id may be AVDISP_NO_ID. */
struct screen *site_add(struct site *site, int id);
/* Simulated displays and screens with the IDs 1 to @count. */
void site_add_chain(struct site *site, int count);
void screen_remove(struct screen *screen);
void screen_write(struct screen *screen, const char *name, const char *text);
void screen_begin(struct screen *screen, const struct avdisp_op *op);

/* After a write to &site.peer: waits in real time until the link can see it. */
void site_await_link(struct site *site);
void site_run(struct site *site, u64 duration);
/* Runs until no screen has anything pending or begun by hand. False if @limit passes first. */
bool site_settle(struct site *site, u64 limit);

#endif /* AVDISP_TEST_SITE_H */
