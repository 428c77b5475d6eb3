// SPDX-License-Identifier: GPL-2.0-only
/*
 * Running a verb on all its displays at the same time. Addresses share the loop
 * of loop.c. A kernel display gets a thread, because its sysfs calls block.
 * Displays queue when there are too few descriptors or threads.
 */
#include <fcntl.h>
#include <malloc.h>
#include <pthread.h>
#include <stdatomic.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include "display.h"

#define OPEN_DISPLAYS_MAX	4096U
#define THREAD_STACK_SIZE	(256UL << 10)
/* The standard three, and a few that may have been inherited or are open for a moment. */
#define OWN_DESCRIPTORS		12

/* @next is the index of the first display that no thread has looked at. */
struct queue {
	struct command *command;
	const struct verb *verb;
	atomic_uint next;
};

struct counts {
	unsigned int kernel;
	unsigned int addresses;
};

static void *serve_kernel_displays(void *argument)
{
	struct queue *queue = argument;
	unsigned int index;

	while ((index = queue->next++) < queue->command->display_count) {
		struct display *display = queue->command->displays[index];
		void *state;

		if (!display_is_kernel(display) || display->output.status || !display_open(display))
			continue;
		state = or_die(calloc(1, queue->verb->state_size ?: 1));
		display_close(display, queue->verb->each(display, state));
		free(state);
	}
	return NULL;
}

static rlim_t raise_descriptor_limit(void)
{
	struct rlimit limit = { };

	getrlimit(RLIMIT_NOFILE, &limit);
	setrlimit(RLIMIT_NOFILE, &(struct rlimit){ limit.rlim_max, limit.rlim_max });
	getrlimit(RLIMIT_NOFILE, &limit);
	return limit.rlim_cur;
}

/* How many of the @wanted displays can be open at a time; at least one of each kind. */
static struct counts share_descriptors(const struct command *command, struct counts wanted)
{
	u64 spare = OWN_DESCRIPTORS + (command->has_host_names ? LINK_SHARED_DESCRIPTORS : 0);
	u64 limit = raise_descriptor_limit(), needed, available, left;
	struct counts room = {
		min(wanted.kernel, OPEN_DISPLAYS_MAX), min(wanted.addresses, OPEN_DISPLAYS_MAX)
	};
	int fd;

	needed = max((u64)room.kernel * KERNEL_DESCRIPTORS + room.addresses, 1ULL);
	available = min(max(limit, spare) - spare, needed);
	room.kernel = room.kernel ? (room.kernel * available / needed ?: 1) : 0;
	/* The addresses get what is left, since one kernel display may need more than its share. */
	left = available - min(available, (u64)room.kernel * KERNEL_DESCRIPTORS);
	room.addresses = min_t(u64, room.addresses, left ?: 1);

	/* Once there are threads, each doubling of the descriptor table stalls them all. */
	fd = fcntl(STDERR_FILENO, F_DUPFD, (int)min(limit - 1, available + spare));
	if (fd >= 0)
		close(fd);
	return room;
}

/* Returns how many of the @wanted threads it has started. */
static unsigned int start_threads(struct queue *queue, pthread_t *threads, unsigned int wanted)
{
	pthread_attr_t attributes;
	unsigned int started = 0;

	pthread_attr_init(&attributes);
	pthread_attr_setstacksize(&attributes, THREAD_STACK_SIZE);
	while (started < wanted && queue->next < queue->command->display_count &&
	       !pthread_create(&threads[started], &attributes, serve_kernel_displays, queue))
		started++;
	pthread_attr_destroy(&attributes);
	return started;
}

void displays_run(struct command *command, const struct verb *verb)
{
	struct queue queue = { command, verb };
	struct counts wanted = { }, room;
	unsigned int started, open;
	pthread_t *threads;

	for (unsigned int i = 0; i < command->display_count; i++) {
		wanted.kernel += display_is_kernel(command->displays[i]);
		wanted.addresses += command->displays[i]->ops == &address_ops;
	}
	room = command->display_count > 1 ? share_descriptors(command, wanted) : wanted;
	/* The default slack of 50 us would be added to every gap. */
	prctl(PR_SET_TIMERSLACK, 1UL);
#ifdef M_ARENA_MAX
	/* glibc would reserve 64 MB of address space for each thread, name look-ups included. */
	mallopt(M_ARENA_MAX, 1);
#endif

	/* This thread runs the loop. Without an address, it serves a kernel display instead. */
	threads = or_die(calloc(room.kernel + 1, sizeof(*threads)));
	started = start_threads(&queue, threads, room.kernel - (room.kernel && !room.addresses));
	open = started + (room.addresses ?: 1);
	if (verb->flags & VERB_WATCHES && open < wanted.kernel + wanted.addresses)
		output_note(&command->output, "only %u displays at a time; raise ulimit -n and -u",
			    open);

	if (room.addresses)
		loop_run(command, verb, room.addresses);
	serve_kernel_displays(&queue);
	while (started)
		pthread_join(threads[--started], NULL);
	free(threads);
}
