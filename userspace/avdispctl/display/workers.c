// SPDX-License-Identifier: GPL-2.0-only
/*
 * Several displays at the same time. Each has a thread, so that a verb reads as
 * the plain sequence that it is, and a sysfs call that waits holds up nobody.
 * Only the reading of addresses, which sweep.c does, goes without.
 * Displays queue when there are too few descriptors or threads.
 */
#include <fcntl.h>
#include <pthread.h>
#include <stdatomic.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include "display.h"

#define WORKERS_MAX		4096U
#define WORKER_STACK_SIZE	(256UL << 10)
/* The standard three, and a few that may have been inherited or are open for a moment. */
#define OWN_DESCRIPTORS		12

struct queue {
	struct command *command;
	atomic_uint next;
};

static void *work(void *argument)
{
	struct queue *queue = argument;
	struct command *command = queue->command;
	unsigned int index;

	while ((index = queue->next++) < command->display_count) {
		struct display *display = command->displays[index];

		if (!display->output.status && display_open(display))
			display_serve(command, display);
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

static unsigned int count_workers(const struct command *command)
{
	rlim_t limit = raise_descriptor_limit(), spare = OWN_DESCRIPTORS;
	unsigned int each = 1, workers;
	int fd;

	for (unsigned int i = 0; i < command->display_count; i++)
		if (command->displays[i]->model)
			each = max(each, command->displays[i]->ops->descriptors);
	if (command->has_host_names)
		spare += LINK_SHARED_DESCRIPTORS;

	workers = min(command->display_count, WORKERS_MAX);
	workers = max_t(rlim_t, min_t(rlim_t, workers, (max(limit, spare) - spare) / each), 1);

	/* Once there are threads, each doubling of the descriptor table stalls them all. */
	fd = fcntl(STDERR_FILENO, F_DUPFD, min(limit - 1, (rlim_t)workers * each + spare));
	if (fd >= 0)
		close(fd);
	return workers;
}

static void run_threads(struct command *command, unsigned int wanted)
{
	pthread_t *threads = or_die(calloc(wanted, sizeof(*threads)));
	struct queue queue = { .command = command };
	pthread_attr_t attributes;
	unsigned int started = 0;

	pthread_attr_init(&attributes);
	pthread_attr_setstacksize(&attributes, WORKER_STACK_SIZE);
	while (started + 1 < wanted && queue.next < command->display_count &&
	       !pthread_create(&threads[started], &attributes, work, &queue))
		started++;
	pthread_attr_destroy(&attributes);

	if (command->verb->flags & VERB_STREAMS && started + 1 < command->display_count &&
	    queue.next < command->display_count)
		output_note(&command->output, "only %u displays at a time; raise ulimit -n and -u",
			    started + 1);

	work(&queue);
	while (started)
		pthread_join(threads[--started], NULL);
	free(threads);
}

static bool can_sweep(const struct command *command)
{
	for (unsigned int i = 0; i < command->display_count; i++)
		if (display_is_kernel(command->displays[i]))
			return false;
	return command->reads;
}

void workers_run(struct command *command)
{
	unsigned int room = command->display_count > 1 ? count_workers(command) : 1;

	/* The default slack of 50 us would be added to every gap. */
	prctl(PR_SET_TIMERSLACK, 1UL);
	if (can_sweep(command))
		sweep_run(command, room);
	else
		run_threads(command, room);
}
