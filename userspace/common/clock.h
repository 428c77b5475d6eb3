/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef AVDISP_CLOCK_H
#define AVDISP_CLOCK_H

#include <sys/time.h>
#include <time.h>

#include "lib/op.h"

/* CLOCK_MONOTONIC in nanoseconds: the time that the engine and the links are told. */
static inline u64 clock_now(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * AVDISP_SEC + now.tv_nsec;
}

static inline struct timespec clock_timespec(u64 nanoseconds)
{
	return (struct timespec){
		.tv_sec = (time_t)(nanoseconds / AVDISP_SEC),
		.tv_nsec = (long)(nanoseconds % AVDISP_SEC),
	};
}

static inline struct timeval clock_timeval(u64 nanoseconds)
{
	return (struct timeval){
		.tv_sec = (time_t)(nanoseconds / AVDISP_SEC),
		.tv_usec = (suseconds_t)(nanoseconds % AVDISP_SEC / 1000),
	};
}

#endif /* AVDISP_CLOCK_H */
