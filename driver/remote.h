/* SPDX-License-Identifier: GPL-2.0-only */
/* Displays whose link is a helper in userspace. See Documentation/netlink.md. */
#ifndef AVDISP_REMOTE_H
#define AVDISP_REMOTE_H

#include <linux/rwsem.h>
#include <linux/xarray.h>

#include "display.h"

/**
 * struct avdisp_remote - the link of one display
 * @display: the display that it serves
 * @connector: the connector that its helper last gave
 * @ranges: the ranges that its helper last gave, or NULL
 * @owner: the port ID of its helper, or 0; may be read without a lock
 * @timeout: how long the helper gets for an operation
 * @seq: the number of the last operation
 * @deadline: when that operation is given up
 * @outcome: the status with which it is given up
 *
 * avdisp_registration_lock guards @connector and @ranges, and the display's lock the rest.
 */
struct avdisp_remote {
	struct avdisp_display *display;
	char connector[AVDISP_CONNECTOR_MAX + 1];
	char *ranges;
	u32 owner;
	u64 timeout;
	u32 seq;
	u64 deadline;
	enum avdisp_status outcome;
};

/*
 * The displays of helpers, by ID. Either lock keeps them from being destroyed.
 *
 * avdisp_registration_lock is held while a display is made, changed or removed,
 * which takes long: it may have hundreds of files. Replies and events must not wait
 * for that, so they take avdisp_remotes_lock for reading instead.
 */
extern struct xarray avdisp_remotes;
extern struct mutex avdisp_registration_lock;
extern struct rw_semaphore avdisp_remotes_lock;

struct avdisp_remote *avdisp_remote_find(const char *label);
bool avdisp_remote_matches(const struct avdisp_remote *remote, const struct avdisp_config *config);
struct avdisp_remote *avdisp_remote_create(const struct avdisp_config *config,
					   const char *connector, const char *ranges);
void avdisp_remote_destroy(struct avdisp_remote *remote);
int avdisp_remote_set_ranges(struct avdisp_remote *remote, const char *ranges);
void avdisp_remote_adopt(struct avdisp_remote *remote, u32 owner, const char *connector, u32 reply_ms);
void avdisp_remote_set_owner(struct avdisp_remote *remote, u32 owner);
int avdisp_remote_reply(struct avdisp_remote *remote, u32 seq, const struct avdisp_reply *reply,
			int chain_id);
void avdisp_remote_event(struct avdisp_remote *remote, enum avdisp_event event);

/* netlink.c */
int avdisp_netlink_send_operation(const struct avdisp_remote *remote, const struct avdisp_op *op);

#endif /* AVDISP_REMOTE_H */
