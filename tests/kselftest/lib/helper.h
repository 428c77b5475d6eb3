/* SPDX-License-Identifier: GPL-2.0-only */
/* A helper of the test's own on the netlink family, in place of avdispd. */
#ifndef KSELFTEST_HELPER_H
#define KSELFTEST_HELPER_H

#include <netlink/genl/genl.h>

#include "base.h"
#include "uapi/avdisp.h"

struct operation {
	unsigned int id, seq, verb, type, value, priority;
	int length;		/* of data; -1 without that attribute */
	unsigned char data[AVDISP_DATA_MAX];
};

struct helper {
	struct nl_sock *socket;
	int family;
	unsigned int id;		/* from the last answer to a registration */
	bool has_operation;
	struct operation operation;	/* the newest one */
	int result;
};

/* Returns NULL without the module. */
struct helper *helper_open(void);
void helper_close(struct helper *helper);
struct nl_msg *helper_message(struct helper *helper, enum avdisp_cmd command);
struct nl_msg *helper_registration(struct helper *helper, const char *label, const char *model,
				   const char *transport);
struct nl_msg *helper_about(struct helper *helper, enum avdisp_cmd command, unsigned int id);
struct nl_msg *helper_reply(struct helper *helper, const struct operation *operation,
			    enum avdisp_status status, unsigned int value);
/* Frees @message. Returns the kernel's verdict: 0 or a negative errno. */
int helper_send(struct helper *helper, struct nl_msg *message);
int helper_unregister(struct helper *helper, unsigned int id);
/* Waits up to @ms for an operation that has not been taken yet. */
bool helper_take(struct helper *helper, struct operation *operation, int ms);

#endif /* KSELFTEST_HELPER_H */
