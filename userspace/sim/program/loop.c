// SPDX-License-Identifier: GPL-2.0-only
/*
 * The event loop. It is not a library's because the check on gaps needs to know
 * when the sockets were last seen empty, and not only when they became ready.
 */
#include <err.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/timerfd.h>
#include <time.h>
#include <unistd.h>

#include "program.h"

#define BATCH	256

static int epoll_fd;
static struct source timer;
static uint64_t timer_set_for = SIM_NEVER, quiet_at;
static struct epoll_event batch[BATCH];
static int batch_len;

uint64_t loop_now(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * SIM_SECOND + now.tv_nsec;
}

bool loop_init(void)
{
	epoll_fd = epoll_create1(EPOLL_CLOEXEC);
	timer.fd = timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC);
	if (epoll_fd < 0 || timer.fd < 0)
		return false;
	loop_watch(&timer, EPOLLIN | EPOLLET);
	prctl(PR_SET_TIMERSLACK, 1);
	quiet_at = loop_now();
	return true;
}

void loop_watch(struct source *source, uint32_t events)
{
	struct epoll_event event = { .events = events, .data.ptr = source };

	if (epoll_ctl(epoll_fd, source->watched ? EPOLL_CTL_MOD : EPOLL_CTL_ADD, source->fd,
		      &event))
		err(EXIT_FAILURE, "epoll_ctl");
	source->watched = true;
}

void loop_forget(struct source *source)
{
	if (source->watched)
		epoll_ctl(epoll_fd, EPOLL_CTL_DEL, source->fd, NULL);
	source->watched = false;
	for (int i = 0; i < batch_len; i++)
		if (batch[i].data.ptr == source)
			batch[i].data.ptr = NULL;
}

void loop_close(struct source *source)
{
	loop_forget(source);
	if (source->fd >= 0)
		close(source->fd);
	source->fd = -1;
}

static void set_timer(uint64_t deadline)
{
	struct itimerspec when = { 0 };

	if (deadline == timer_set_for)
		return;
	if (deadline != SIM_NEVER) {
		when.it_value.tv_sec = (time_t)(deadline / SIM_SECOND);
		when.it_value.tv_nsec = (long)(deadline % SIM_SECOND);
	}
	timerfd_settime(timer.fd, TFD_TIMER_ABSTIME, &when, NULL);
	timer_set_for = deadline;
}

void loop_once(uint64_t deadline)
{
	uint64_t looked_at = loop_now();
	int count;

	if (deadline > looked_at)
		set_timer(deadline);
	count = epoll_wait(epoll_fd, batch, BATCH, deadline > looked_at ? -1 : 0);

	batch_len = count;
	for (int i = 0; i < count; i++) {
		struct source *source = batch[i].data.ptr;

		if (source == &timer) {
			if (timer_set_for > looked_at && timer_set_for != SIM_NEVER)
				looked_at = timer_set_for;
			timer_set_for = SIM_NEVER;
		} else if (source) {
			source->ready(source, batch[i].events);
		}
	}
	batch_len = 0;
	if (count >= 0 && count < BATCH)
		quiet_at = looked_at;
}

uint64_t loop_quiet_at(void)
{
	return quiet_at;
}
