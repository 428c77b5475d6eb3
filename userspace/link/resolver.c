// SPDX-License-Identifier: GPL-2.0-only
/*
 * getaddrinfo() blocks, so a few threads share a queue of look-ups. They exist
 * only while there is work. getaddrinfo_a() would do, but musl lacks it, and
 * it starts one more thread for every result.
 */
#include <netdb.h>
#include <pthread.h>
#include <signal.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include <linux/kernel.h>
#include <linux/list.h>

#include "link.h"

/* A thread may have a socket and a file open. */
#define THREADS_MAX	(LINK_SHARED_DESCRIPTORS / 2)
#define STACK_SIZE	((size_t)512 * 1024)

enum lookup_state {
	LOOKUP_QUEUED,
	LOOKUP_RUNNING,
	LOOKUP_ABANDONED,	/* running, and its thread frees it */
	LOOKUP_FINISHED,
};

struct lookup {
	struct list_head node;
	enum lookup_state state;
	int fd;
	struct address address;
	struct peers peers;
	const char *error;
};

/* Guards the queue, the count of threads and the state of every look-up. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct list_head queue = { &queue, &queue };
static unsigned int threads;

socklen_t peer_length(const union peer *peer)
{
	return peer->any.sa_family == AF_INET ? sizeof(peer->ipv4) : sizeof(peer->ipv6);
}

bool peer_same_host(const union peer *a, const union peer *b)
{
	if (a->any.sa_family != b->any.sa_family)
		return false;
	if (a->any.sa_family == AF_INET)
		return a->ipv4.sin_addr.s_addr == b->ipv4.sin_addr.s_addr;
	return IN6_ARE_ADDR_EQUAL(&a->ipv6.sin6_addr, &b->ipv6.sin6_addr);
}

const char *resolve(const struct address *address, int flags, struct peers *peers)
{
	const struct addrinfo hints = {
		.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV | flags,
	};
	struct addrinfo *list, *entry;
	char port[sizeof("65535")];
	int error;

	scnprintf(port, sizeof(port), "%u", address->port);
	error = getaddrinfo(address->name, port, &hints, &list);
	if (error)
		return gai_strerror(error);

	peers->count = 0;
	for (entry = list; entry && peers->count < PEERS_MAX; entry = entry->ai_next)
		memcpy(&peers->list[peers->count++], entry->ai_addr,
		       min_t(size_t, entry->ai_addrlen, sizeof(union peer)));
	freeaddrinfo(list);
	return NULL;
}

static void *work(void *unused)
{
	pthread_mutex_lock(&lock);
	while (!list_empty(&queue)) {
		struct lookup *lookup = list_first_entry(&queue, struct lookup, node);

		list_del(&lookup->node);
		lookup->state = LOOKUP_RUNNING;
		pthread_mutex_unlock(&lock);

		lookup->error = resolve(&lookup->address, 0, &lookup->peers);

		pthread_mutex_lock(&lock);
		if (lookup->state == LOOKUP_ABANDONED) {
			free(lookup);
		} else {
			lookup->state = LOOKUP_FINISHED;
			eventfd_write(lookup->fd, 1);
		}
	}
	threads--;
	pthread_mutex_unlock(&lock);
	return NULL;
}

/* The thread takes no signals: those are for the program's own loop. */
static int start_thread(void)
{
	pthread_attr_t attributes;
	sigset_t all, previous;
	pthread_t thread;
	int error;

	pthread_attr_init(&attributes);
	pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
	pthread_attr_setstacksize(&attributes, STACK_SIZE);
	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &previous);
	error = pthread_create(&thread, &attributes, work, NULL);
	pthread_sigmask(SIG_SETMASK, &previous, NULL);
	pthread_attr_destroy(&attributes);
	threads += !error;
	return error;
}

struct lookup *lookup_start(const struct address *address, int *fd)
{
	struct lookup *lookup = malloc(sizeof(*lookup));
	int error = 0;

	if (!lookup)
		return NULL;
	*lookup = (struct lookup){ .address = *address, .fd = eventfd(0, EFD_CLOEXEC) };
	if (lookup->fd < 0) {
		free(lookup);
		return NULL;
	}

	pthread_mutex_lock(&lock);
	list_add_tail(&lookup->node, &queue);
	if (threads < THREADS_MAX)
		error = start_thread();
	if (threads)
		error = 0;
	pthread_mutex_unlock(&lock);

	if (error) {
		lookup_free(lookup);
		errno = error;
		return NULL;
	}
	*fd = lookup->fd;
	return lookup;
}

bool lookup_result(struct lookup *lookup, struct peers *peers, const char **error)
{
	bool finished;

	pthread_mutex_lock(&lock);
	finished = lookup->state == LOOKUP_FINISHED;
	pthread_mutex_unlock(&lock);
	if (!finished)
		return false;

	*error = lookup->error;
	if (!*error)
		*peers = lookup->peers;
	return true;
}

void lookup_free(struct lookup *lookup)
{
	pthread_mutex_lock(&lock);
	close(lookup->fd);
	if (lookup->state == LOOKUP_QUEUED)
		list_del(&lookup->node);
	if (lookup->state == LOOKUP_RUNNING)
		lookup->state = LOOKUP_ABANDONED;
	else
		free(lookup);
	pthread_mutex_unlock(&lock);
}
