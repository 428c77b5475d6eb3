/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A link carries one operation at a time to a display, and never blocks.
 *
 * It suits any event loop. Call link_run() when link_fd() has link_events(),
 * an error or a hang-up, and at link_deadline(); a call too many does no harm.
 * All three can change with every call into the link.
 *
 * Links to displays with IDs share a tty or a connection if they have the same
 * address and speed. Then a call into any of them can change those three for all,
 * and give any of them an event. All links belong to one thread.
 *
 *	if (link_run(link, clock_now(), &reply))
 *		avdisp_engine_reply(engine, clock_now(), &reply);
 *	if (avdisp_engine_next(engine, clock_now(), &op))
 *		link_begin(link, &op, clock_now());
 */
#ifndef AVDISP_LINK_H
#define AVDISP_LINK_H

#include "address.h"
#include "common/clock.h"
#include "resolver.h"

#define LINK_PASSWORD_MAX	255
#define LINK_MAC_SIZE		6
#define LINK_WOL_PORT		9
/* No operation takes longer, unless reply_ms stretches this in proportion. */
#define LINK_OPERATION_TIMEOUT	(25 * AVDISP_SEC)
/* On a chain it may take this much longer: a round of 100 NECs is over a minute. */
#define LINK_TURN_TIMEOUT	(300 * AVDISP_SEC)
/* A link has at most one descriptor. Name look-ups share up to this many more. */
#define LINK_SHARED_DESCRIPTORS	64

enum link_parity {
	LINK_PARITY_NONE,
	LINK_PARITY_EVEN,
	LINK_PARITY_ODD,
};

enum link_digest {
	LINK_DIGEST_AUTO,
	LINK_DIGEST_MD5,
	LINK_DIGEST_SHA256,
};

/**
 * struct link_wol - Wake-on-LAN, for a power-on that finds no connection
 * @has_mac: it is wanted
 * @mac: of the display
 * @port: UDP; only with @host
 * @host: where the packet goes; if empty, it is broadcast on the display's subnet
 */
struct link_wol {
	bool has_mac;
	u8 mac[LINK_MAC_SIZE];
	u16 port;
	char host[ADDRESS_HOST_MAX + 1];
};

/**
 * struct link_settings - how to reach a display; after @model, 0 is the family's default
 * @address: where it is
 * @model: address_set_model() has accepted it
 * @frame_format: one of the family's, from link_parse_frame()
 * @baud: of the tty, or of the serial line behind a TCP port
 * @parity: likewise
 * @reply_ms: the longest that the display may take to answer
 * @digest: pins PJLink's authentication
 * @password: NULL is the blank password
 * @use_cache: how the display takes its password is kept in the user's cache, for later runs
 * @has_id: the user has given @id
 * @id: its number on a chain
 * @wol: only with a network address
 */
struct link_settings {
	struct address address;
	const struct avdisp_model *model;
	const char *frame_format;
	u32 baud;
	enum link_parity parity;
	u32 reply_ms;
	enum link_digest digest;
	char *password;
	bool use_cache;
	bool has_id;
	u16 id;
	struct link_wol wol;
};

/**
 * struct link_callbacks - each may be NULL, and none may call into the link
 * @event: for avdisp_engine_event(). The first link_run() starts to open a tty
 *	or a write-only display's connection; PORT_UP or PORT_DOWN follows.
 * @watch: for epoll: link_fd() or link_events() has changed. It is called with
 *	-1 while the old descriptor is still open, and before any new one. Of the links
 *	that share a descriptor, only one is asked to watch it.
 * @trace: a line of clean text about traffic; never a password or a digest
 * @traffic: the bytes of a command or of what came back, without greeting, digest and Telnet
 * @reschedule: for timers: a neighbour on the chain has changed link_deadline()
 */
struct link_callbacks {
	void (*event)(void *user, enum avdisp_event event);
	void (*watch)(void *user, int fd, short events);
	void (*trace)(void *user, const char *text);
	void (*traffic)(void *user, bool sent, const u8 *bytes, size_t length);
	void (*reschedule)(void *user, u64 deadline);
};

struct link;

/* Copies @settings, keeps @callbacks and opens nothing. NULL when out of memory. */
struct link *link_new(const struct link_settings *settings,
		      const struct link_callbacks *callbacks, void *user);
void link_free(struct link *link);

/* Only when the last operation has had its reply. Makes the deadline due. */
void link_begin(struct link *link, const struct avdisp_op *op, u64 now);
/* Returns true with the reply. Its text lasts until the next link_begin(). */
bool link_run(struct link *link, u64 now, struct avdisp_reply *reply);
bool link_is_busy(const struct link *link);
/* Sends nothing more for the operation. A reply still comes, to be ignored. */
void link_cancel(struct link *link);

/*
 * A display answers a frame even if its sender has left, and the gap counts from
 * that answer. So a link that replaces another is held back until the other has
 * settled; for a NULL @link that time is 0.
 */
u64 link_settled_at(const struct link *link);
void link_hold_back(struct link *link, u64 until);

/* -1 when there is none. */
int link_fd(const struct link *link);
/* POLLIN or POLLOUT, which equal EPOLLIN and EPOLLOUT; level-triggered. */
short link_events(const struct link *link);
/* May be in the past, or AVDISP_NEVER. Lateness adds to every 40 ms gap. */
u64 link_deadline(const struct link *link);

/* Why the link last failed, as "cannot connect: Connection refused", or "". */
const char *link_failure(const struct link *link);
/* What to try, if that cause has a remedy of its own; otherwise "". */
const char *link_remedy(const struct link *link);

/* The display's number on its chain; AVDISP_NO_ID if it has none, or that is not known yet. */
int link_chain_id(const struct link *link);
/* The digest of the last connection: "none", "md5" or "sha256". */
const char *link_authentication(const struct link *link);
/* Whether the server of the last connection opened with Telnet. */
bool link_speaks_telnet(const struct link *link);

/* An adapter or a network has appeared: a link that has failed tries again now. */
void link_wake(struct link *link);
/* Repeats the last PORT_UP or PORT_DOWN, if there was one. */
void link_announce(struct link *link);
/* A PJLink notification has come from @sender; if that is this display, gives a CUE event. */
void link_notify(struct link *link, const union peer *sender, u64 now);

/* settings.c */

bool link_settings_equal(const struct link_settings *a, const struct link_settings *b);
/* The ID that the display has if it shares its address; AVDISP_NO_ID if it cannot share one. */
int link_settings_id(const struct link_settings *settings);
/* For two displays at one address: NULL if they can share it, or else a constant sentence. */
const char *link_settings_conflict(const struct link_settings *a, const struct link_settings *b);
/* For the path file in sysfs: address_format_path(), with "-id3" after it if an ID is given. */
void link_format_path(const struct link_settings *settings, char path[AVDISP_PATH_MAX + 1]);
/*
 * These ignore letter case. They return NULL, or a sentence that lists the valid
 * values and lasts until the next call.
 */
const char *link_parse_model(const char *text, const struct avdisp_model **model);
const char *link_parse_baud(const char *text, u32 *baud);
const char *link_parse_parity(const char *text, enum link_parity *parity);
const char *link_parse_digest(const char *text, enum link_digest *digest);
/* With a NULL @model, any model's format will do. */
const char *link_parse_frame(const char *text, const struct avdisp_model *model, const char **format);
const char *link_parse_range(const char *text, struct avdisp_range *range);
/* Sets @id, and not &link_settings.has_id. With a NULL @model, any model's ID will do. */
const char *link_parse_id(const char *text, const struct avdisp_model *model, u16 *id);
/* Each sets its own part of @wol. */
const char *link_parse_mac(const char *text, struct link_wol *wol);
const char *link_parse_wake(const char *text, struct link_wol *wol);

#endif /* AVDISP_LINK_H */
