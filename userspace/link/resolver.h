/* SPDX-License-Identifier: GPL-2.0-only */
/* Turns hosts into socket addresses, without making the caller wait. */
#ifndef AVDISP_RESOLVER_H
#define AVDISP_RESOLVER_H

#include <netinet/in.h>

#include "address.h"

#define PEERS_MAX	16

union peer {
	struct sockaddr any;
	struct sockaddr_in ipv4;
	struct sockaddr_in6 ipv6;
};

struct peers {
	union peer list[PEERS_MAX];
	unsigned int count;
};

struct lookup;

/* Blocks, unless @flags has AI_NUMERICHOST. Returns NULL, or the cause and leaves @peers alone. */
const char *resolve(const struct address *address, int flags, struct peers *peers);

/* Returns NULL with errno set, or a look-up whose @fd gets readable at its end. */
struct lookup *lookup_start(const struct address *address, int *fd);
/* Returns false while it runs; then as resolve(), with the cause in @error. */
bool lookup_result(struct lookup *lookup, struct peers *peers, const char **error);
/* At any time. Closes the descriptor. */
void lookup_free(struct lookup *lookup);

socklen_t peer_length(const union peer *peer);
/* Ignores the ports. */
bool peer_same_host(const union peer *a, const union peer *b);

static inline void socket_set_option(int fd, int level, int name, int value)
{
	setsockopt(fd, level, name, &value, sizeof(value));
}

#endif /* AVDISP_RESOLVER_H */
