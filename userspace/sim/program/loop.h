/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The event loop. It is not a library's because the check on gaps needs to know
 * when the sockets were last seen empty, and not only when they became ready.
 */
#ifndef SIM_LOOP_H
#define SIM_LOOP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/epoll.h>

#define source_owner(pointer, type, member) \
	((type *)((char *)(pointer) - offsetof(type, member)))

struct source {
	int fd;			/* -1 once closed */
	bool watched;
	void (*ready)(struct source *source, uint32_t events);
};

uint64_t loop_now(void);
bool loop_init(void);
void loop_watch(struct source *source, uint32_t events);
/* After either of these the source gets no more events, and may be freed. */
void loop_forget(struct source *source);
void loop_close(struct source *source);
/* Sleeps until @deadline at the latest, and serves the sources that are ready. */
void loop_once(uint64_t deadline);
/* What a socket holds now came after this time. */
uint64_t loop_quiet_at(void);

#endif
