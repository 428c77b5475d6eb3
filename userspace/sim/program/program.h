/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * avdisp-sim puts the library's displays on a real clock and real descriptors.
 *
 *   unit          one display; of a chain, the first has the endpoints
 *    endpoint     where it is reached: a pseudo-terminal or a listening socket
 *     connection  one descriptor, joined to one of the library's ports
 */
#ifndef SIM_PROGRAM_H
#define SIM_PROGRAM_H

#include <netinet/in.h>
#include <sys/epoll.h>
#include <sys/un.h>

#include "sim/line/port.h"

#define KINDS		"pty tty unix tcp tcp9715 pjlink wol"
#define FLEET_MAX	10000

enum kind { KIND_PTY, KIND_TTY, KIND_UNIX, KIND_TCP, KIND_TCP9715, KIND_PJLINK, KIND_WOL, KIND_ANY };
enum status { STATUS_OK, STATUS_ERROR, STATUS_USAGE, STATUS_NO_SIMULATOR };

#define source_owner(pointer, type, member) \
	((type *)((char *)(pointer) - offsetof(type, member)))

/* A descriptor in the event loop */
struct source {
	int fd;			/* -1 once closed */
	bool watched;
	void (*ready)(struct source *source, uint32_t events);
};

union address {
	struct sockaddr any;
	struct sockaddr_in v4;
	struct sockaddr_in6 v6;
};

struct connection {
	struct connection *next;
	struct endpoint *endpoint;
	struct source source;
	struct sim_port *port;
	uint64_t empty_at;	/* when a read last found nothing */
	bool ended;		/* the peer sends no more, but may wait for replies */
};

struct endpoint {
	struct endpoint *next;
	struct unit *unit;
	enum kind kind;
	union address address;
	struct source listener, search;
	struct connection *connections;
	bool up, unplugged;
	char where[];		/* as given: a path, or from KIND_TCP on, [HOST:]PORT */
};

/* PJLink's notifications: LKUP, POWR, INPT and ERST. */
#define NOTIFICATIONS		4

struct unit {
	int index;
	struct sim_display *display;
	struct endpoint *endpoints;
	uint64_t deadline, heard_at;
	char last_notified[NOTIFICATIONS][SIM_TEXT_MAX];
};

struct fleet {
	struct unit *units;
	int count;
	uint64_t started_at;
	bool chained, print_changes, quitting;
};

extern struct fleet fleet;

/* loop.c */
uint64_t loop_now(void);
bool loop_init(void);
void loop_watch(struct source *source, uint32_t events);
/* After either of these the source gets no more events, and may be freed. */
void loop_forget(struct source *source);
void loop_close(struct source *source);
/* Sleeps until @deadline at the latest, and serves the sources that are ready. */
void loop_once(uint64_t deadline);
/* When the sockets were last seen empty: whatever one holds now came later. */
uint64_t loop_quiet_at(void);

/* unit.c */
bool fleet_create(const char *model, int count);
bool fleet_chain(const char *ids, struct sim_text *error);
void fleet_destroy(void);
void fleet_run(void);
uint64_t fleet_deadline(void);
void fleet_finish(void);
void unit_update(struct unit *unit);

/* endpoint.c. Those that fail append an error line to @out. */
bool endpoint_add(struct unit *unit, enum kind kind, const char *where, int port_offset,
		  struct sim_text *out);
void endpoint_describe(const struct endpoint *endpoint, struct sim_text *out);
const struct sim_protocol *endpoint_protocol(const struct endpoint *endpoint);
void endpoint_update(struct endpoint *endpoint);
void endpoint_drop(struct endpoint *endpoint, bool ended);
void endpoint_free(struct endpoint *endpoint);

/* connection.c */
void connection_open(struct endpoint *endpoint, int fd);
void connection_close(struct connection *connection);
void connection_read(struct connection *connection);
void connection_write(struct connection *connection);

/* socket.c. Descriptors are non-blocking; failure is -1 with errno set. */
bool address_parse(const char *text, int port_offset, union address *address);
void address_print(const union address *address, struct sim_text *out);
int socket_bind(const union address *address, int type);
int socket_bind_tcp(union address *address);
int socket_listen_unix(const char *path);
int socket_connect_unix(const char *path);
int socket_accept(int listener);

/* terminal.c */
int terminal_baud(int fd);
int terminal_open(const char *path, int baud);

/* datagram.c */
void datagram_search(struct source *source, uint32_t events);
void datagram_wake(struct source *source, uint32_t events);
void datagram_notify(struct endpoint *endpoint);

/* console.c: the control socket */
bool console_listen(const char *path);
void console_close(void);
void console_announce(const char *line);
uint64_t console_run(void);

/* verbs.c: the control socket's commands */
struct condition {
	int first, last;	/* the units */
	char name[64], value[SIM_LINE_MAX];
	bool at_least;
	uint64_t deadline;
};

enum verb_result { VERB_ANSWERED, VERB_WAITS, VERB_WATCHES };

enum verb_result verb_run(const char *line, struct condition *condition, struct sim_text *out);
bool verb_wait_ended(const struct condition *condition, struct sim_text *out);

/* client.c */
void client_quote(struct sim_text *line, const char *word);
enum status client_run(const char *path, char **words);
enum status client_panel(const char *path);

/* panel.c */
#define PANEL_PERIOD	(200 * SIM_MS)

/* Returns the answer to a control command, valid until the next call. */
typedef const char *(*panel_ask)(void *context, const char *command);
void panel_draw(panel_ask ask, void *context);

#endif
