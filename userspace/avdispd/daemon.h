/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * avdispd carries out the kernel's operations on network and USB displays. It
 * knows nothing of what is wanted of them, so it can be restarted at any time.
 *
 *	main.c		the command line, signals and the service manager
 *	reload.c	reads the configuration, and answers whoever asked for that
 *	devices.c	registers and removes the kernel's devices, to match the configuration
 *	kernel.c	the generic netlink family
 *	display.c	one display: its link in the event loop
 *	adapters.c	new ttys, which make a display retry at once
 *	network.c	new networks, which do the same, and PJLink's notifications
 *	loop.c		the event loop
 */
#ifndef AVDISPD_DAEMON_H
#define AVDISPD_DAEMON_H

#include <event2/event.h>
#include <syslog.h>

#include <linux/kernel.h>
#include <linux/list.h>

#include "common/reload.h"
#include "config/config.h"

struct nl_sock;

/* libevent gives a new event the middle one. */
enum { PRIORITY_HIGH, PRIORITY_NORMAL, PRIORITY_IDLE, PRIORITY_COUNT };

/**
 * struct display - a section with an address
 * @daemon: its owner
 * @section: in the running configuration
 * @link: exists only while the display is registered
 * @id: the N of avdispN, while @link exists
 * @register_error: of the last try to register it, or 0
 * @is_outdated: its section has changed, and it must be registered again
 * @io: watches the link's descriptor, while it has one
 * @timer: for the link's deadline
 * @seq: the number of the operation that the kernel is waiting for
 * @op: that operation
 * @is_queued: @op has yet to be given to the link
 * @queue_node: in &daemon.queue, while @is_queued
 * @timeouts: operations in a row that got no answer
 * @has_lost_port: the link has reported PORT_DOWN, and the log has yet to say why
 * @has_logged_failure: the log says that the link has failed
 * @logged_remedy: the last in the log, during this outage
 * @log_failure_at: no further failure is logged before this time
 */
struct display {
	struct daemon *daemon;
	const struct config_display *section;
	struct link *link;
	u32 id;
	int register_error;
	bool is_outdated;

	struct event *io;
	struct event *timer;
	u32 seq;
	struct avdisp_op op;
	bool is_queued;
	struct list_head queue_node;

	unsigned int timeouts;
	bool has_lost_port;
	bool has_logged_failure;
	const char *logged_remedy;
	u64 log_failure_at;
};

/**
 * struct kernel - the socket that owns the displays
 * @socket: non-blocking
 * @readable: watches it
 * @family: the number of the family; 0 while the module is not loaded
 * @request: the one whose answer is being read, or NULL
 * @has_lost_messages: some were lost, perhaps one that said the module has come or gone
 */
struct kernel {
	struct nl_sock *socket;
	struct event *readable;
	u16 family;
	struct request *request;
	bool has_lost_messages;
};

/**
 * struct devices - the displays, and the pass that registers them with the kernel
 * @displays: by &config_display.index; NULL where a section needs no link
 * @by_id: a tsearch(3) tree of those that are registered
 * @stale: the IDs to unregister
 * @stale_count: their number
 * @must_list: this pass has yet to look for the kernel's displays that have no owner
 * @next: the index of the next display to register
 * @failure: the first in this pass, which calls for another pass; or empty
 * @retry_delay: before the next pass
 * @step: the timer that does the next piece of the pass
 */
struct devices {
	struct display **displays;
	void *by_id;
	u32 *stale;
	size_t stale_count;
	bool must_list;
	unsigned int next;
	char failure[RELOAD_FAILURE_SIZE];
	u64 retry_delay;
	struct event *step;
};

/**
 * struct adapters - tells of new ttys, through one of two events
 * @from_kernel: the kernel's uevents
 * @from_udevd: watches @monitor
 * @udev: for @monitor
 * @monitor: udevd's uevents
 */
struct adapters {
	struct event *from_kernel;
	struct event *from_udevd;
	struct udev *udev;
	struct udev_monitor *monitor;
};

/**
 * struct network - tells of new links, addresses and routes
 * @socket: route netlink
 * @readable: watches it
 * @timer: runs out when a burst of those events is over
 */
struct network {
	struct nl_sock *socket;
	struct event *readable;
	struct event *timer;
};

/**
 * struct daemon - the state of the program
 * @loop: runs every event
 * @signals: watches a signalfd
 * @watchdog: the timer that feeds the service manager's watchdog, if there is one
 * @has_failed: the loop was ended for a cause that has been logged
 * @config_path: NULL for the default
 * @config: the running configuration
 * @kernel: the netlink socket
 * @devices: the displays of @config
 * @queue: the displays that have a new operation
 * @settled_at: until then a display may be answering a link that has been dropped
 * @reload_listener: watches the socket of `avdispd --reload`
 * @reload_caller: the connection that waits for the end of the pass, or -1
 * @adapters: the watch on ttys
 * @network: the watch on networks
 * @notification_port: 0 for none
 * @notifications: watches that port, while there is a PJLink display
 */
struct daemon {
	struct event_base *loop;
	struct event *signals;
	struct event *watchdog;
	bool has_failed;
	const char *config_path;
	struct config config;
	struct kernel kernel;
	struct devices devices;
	struct list_head queue;
	u64 settled_at;
	struct event *reload_listener;
	int reload_caller;

	struct adapters adapters;
	struct network network;
	u16 notification_port;
	struct event *notifications;
};

/* Unless a comment says otherwise, an int is 0 or a negative errno. */

/* loop.c; an event that is let go of may be NULL, and is NULL afterwards */

int loop_open(struct daemon *daemon);
/* @handler gets the daemon whenever @fd is readable. NULL, with errno set, on failure. */
struct event *loop_watch(struct daemon *daemon, int fd, event_callback_fn handler);
void loop_drop(struct event **event);
/* As loop_watch(), but @fd is closed on failure. A negative errno in its place is returned. */
int loop_adopt(struct daemon *daemon, struct event **event, int fd, event_callback_fn handler);
void loop_close_adopted(struct event **event);
/* Starts it, or starts it afresh. Like every time here, @delay is in nanoseconds. */
void loop_start_timer(struct event *timer, u64 delay);

/* log.c */

void log_open(bool verbose, bool use_syslog);
bool log_is_verbose(void);
__printf(2, 3) void log_say(int priority, const char *format, ...);

/* reload.c */

/* Logs the errors. */
void load_configuration(const struct daemon *daemon, struct config *config);
/* The daemon works without the socket. */
void reload_open(struct daemon *daemon);
void reload_close(struct daemon *daemon);
void reload_on_signal(struct daemon *daemon);
/* The kernel has been told of the configuration, with this @failure or an empty one. */
void reload_finish(struct daemon *daemon, const char *failure);
/* Asks the running daemon to reload, and waits. Returns an exit status. */
int reload_running_daemon(void);

/* devices.c */

int devices_open(struct daemon *daemon);
void devices_close(struct daemon *daemon);
/* Takes over @config, even on failure. Displays that have not changed notice nothing. */
int devices_apply(struct daemon *daemon, struct config *config);
/* &kernel.family has changed: whatever was registered is gone. */
void devices_restart(struct daemon *daemon);
struct display *devices_find(const struct daemon *daemon, u32 id);
/* Returns the first registered display from index @at on, and moves @at past it; or NULL. */
struct display *devices_next(const struct daemon *daemon, unsigned int *at);

#define for_each_registered(display, daemon) \
	for (unsigned int at = 0; ((display) = devices_next(daemon, &at));)

/* kernel.c; any request may hand operations to the displays meanwhile */

typedef void kernel_orphan_fn(struct daemon *daemon, u32 id, const char *label);

int kernel_open(struct daemon *daemon);
void kernel_close(struct daemon *daemon);
int kernel_register(struct daemon *daemon, const struct config_display *section, u32 *id);
int kernel_unregister(struct daemon *daemon, u32 id);
int kernel_list_orphans(struct daemon *daemon, kernel_orphan_fn *found);
void kernel_reply(struct daemon *daemon, u32 id, u32 seq, const struct avdisp_reply *reply,
		  int chain_id);
void kernel_event(struct daemon *daemon, u32 id, enum avdisp_event event);

/* display.c */

/* NULL when out of memory. */
struct display *display_new(struct daemon *daemon, const struct config_display *section);
void display_free(struct display *display);
/* Makes a link from the section, in place of the last one. On failure that one stays. */
int display_connect(struct display *display);
void display_disconnect(struct display *display);
/* Nothing is sent before displays_run_queued(), so a newer operation can still replace it. */
void display_queue(struct display *display, u32 seq, const struct avdisp_op *op);
void displays_run_queued(struct daemon *daemon);
/* The failed displays on a tty, or else those on the network, try again now. */
void displays_wake(struct daemon *daemon, bool serial);

/* adapters.c and network.c: the daemon works without any of these */

void adapters_open(struct daemon *daemon);
void adapters_close(struct daemon *daemon);
void network_open(struct daemon *daemon);
void network_close(struct daemon *daemon);
void notifications_listen(struct daemon *daemon, bool wanted);

#endif /* AVDISPD_DAEMON_H */
