/* SPDX-License-Identifier: GPL-2.0-only */
/* PJLink's datagrams: the search for projectors, and their notifications. */
#ifndef AVDISP_SEARCH_H
#define AVDISP_SEARCH_H

#include "link/resolver.h"

/* A projector answers a search after a random wait of up to 10 s. */
#define SEARCH_DURATION		(11 * AVDISP_SEC)
#define SEARCH_TARGETS_MAX	1024
#define SEARCH_RESULTS_MAX	4096
#define SEARCH_MAC_SIZE		sizeof("00:00:00:00:00:00")

struct search;

/* Called once for each projector, with a numeric pjlink:// address. */
typedef void search_found_fn(void *user, const struct address *address, const char *mac);

/* For free(); NULL when out of memory. */
struct search *search_new(void);

/*
 * @target is an interface, to broadcast on, or "[pjlink://]HOST[:PORT]", which
 * may be a broadcast address. Sends nothing, but waits for a name look-up.
 * Returns NULL, or a sentence that says what is wrong.
 */
const char *search_add(struct search *search, const char *target);

/*
 * Blocks for @duration, or until every target has answered from its own address. Returns
 * the number of projectors, or a negative errno if nothing could be sent.
 */
int search_run(struct search *search, u64 duration, search_found_fn *found, void *user);

/* Returns a non-blocking socket for notifications, or a negative errno. */
int notification_open(u16 port);
/* Takes one datagram: 1 for a notification (see link_notify()), else 0 or a negative errno. */
int notification_receive(int fd, union peer *sender);

#endif /* AVDISP_SEARCH_H */
