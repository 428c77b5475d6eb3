// SPDX-License-Identifier: GPL-2.0-only
/*
 * Displays whose link is a helper in userspace. They outlive the helper, and
 * keep their pending settings until another helper adopts them.
 */
#include <linux/slab.h>

#include "remote.h"

/* A helper counts as hung after this many reply times, which is more than its own timeouts. */
#define HELPER_TIMEOUT	6

DEFINE_XARRAY(avdisp_remotes);
DECLARE_RWSEM(avdisp_remotes_lock);
DEFINE_MUTEX(avdisp_registration_lock);

static void remote_begin(struct avdisp_display *display, const struct avdisp_op *op)
{
	struct avdisp_remote *remote = display->link;
	int error = -ENOTCONN;

	remote->seq++;
	if (remote->owner)
		error = avdisp_netlink_send_operation(remote, op);

	remote->deadline = error ? 0 : avdisp_now() + remote->timeout;
	if (!error)
		remote->outcome = AVDISP_SILENT;
	else if (error == -EAGAIN || error == -ENOMEM)
		remote->outcome = AVDISP_BUSY;
	else
		remote->outcome = AVDISP_UNREACHABLE;
}

static void give_up(struct avdisp_remote *remote)
{
	avdisp_pump_reply(remote->display, &(struct avdisp_reply){ .status = remote->outcome });
}

static u64 remote_poll(struct avdisp_display *display)
{
	struct avdisp_remote *remote = display->link;

	if (avdisp_now() >= remote->deadline)
		give_up(remote);
	return remote->deadline;
}

static const struct avdisp_link_ops remote_link_ops = {
	.begin = remote_begin,
	.poll = remote_poll,
};

struct avdisp_remote *avdisp_remote_find(const char *label)
{
	lockdep_assert_held(&avdisp_registration_lock);

	return avdisp_find_link(label, &remote_link_ops);
}

bool avdisp_remote_matches(const struct avdisp_remote *remote, const struct avdisp_config *config)
{
	const struct avdisp_config *own = &remote->display->config;

	return own->model == config->model && !strcmp(own->transport, config->transport) &&
	       !strcmp(own->path, config->path) && own->chain_id == config->chain_id &&
	       avdisp_options_equal(&own->options, &config->options);
}

/* The new display sends nothing until avdisp_remote_adopt(). */
struct avdisp_remote *avdisp_remote_create(const struct avdisp_config *config,
					   const char *connector, const char *ranges)
{
	struct avdisp_display *display;
	struct avdisp_remote *remote;
	int error;

	lockdep_assert_held(&avdisp_registration_lock);

	remote = kzalloc(sizeof(*remote), GFP_KERNEL);
	if (!remote)
		return ERR_PTR(-ENOMEM);

	display = avdisp_display_create(NULL, config, &remote_link_ops, remote, NULL);
	if (IS_ERR(display)) {
		error = PTR_ERR(display);
		goto free_remote;
	}
	remote->display = display;
	strscpy(remote->connector, connector, sizeof(remote->connector));
	/* The ranges come before the "add" uevent, as a udev rule may write a level at once. */
	avdisp_engine_set_ranges(&display->engine, avdisp_now(), ranges);

	error = avdisp_display_add(display, connector);
	if (error)
		goto put_display;
	error = xa_insert(&avdisp_remotes, display->id, remote, GFP_KERNEL);
	if (!error)
		return remote;

	avdisp_display_remove(display);
put_display:
	put_device(&display->dev);
free_remote:
	kfree(remote);
	return ERR_PTR(error);
}

void avdisp_remote_destroy(struct avdisp_remote *remote)
{
	lockdep_assert_held(&avdisp_registration_lock);

	down_write(&avdisp_remotes_lock);
	xa_erase(&avdisp_remotes, remote->display->id);
	up_write(&avdisp_remotes_lock);

	avdisp_display_remove(remote->display);
	put_device(&remote->display->dev);
	kfree(remote->ranges);
	kfree(remote);
}

/* An @owner of 0 leaves the display without a helper. The operation in flight is given up. */
void avdisp_remote_set_owner(struct avdisp_remote *remote, u32 owner)
{
	struct avdisp_display *display = remote->display;

	mutex_lock(display->lock);
	WRITE_ONCE(remote->owner, owner);
	if (display->busy)
		give_up(remote);
	/* Whether a write-only display's port is there, only the helper can tell. */
	if (!owner)
		avdisp_pump_event(display, AVDISP_EVENT_PORT_DOWN);
	else if (!avdisp_model_is_write_only(display->config.model))
		avdisp_pump_event(display, AVDISP_EVENT_PORT_UP);
	mutex_unlock(display->lock);
	avdisp_pump_start(display);
}

/* Ranges that were written to sysfs stand until the helper gives different ones. */
int avdisp_remote_set_ranges(struct avdisp_remote *remote, const char *ranges)
{
	char *copy;
	int error;

	if (!strcmp(remote->ranges ?: "", ranges))
		return 0;

	copy = kstrdup(ranges, GFP_KERNEL);
	error = copy ? avdisp_set_ranges(remote->display, ranges) : -ENOMEM;
	if (!error)
		swap(remote->ranges, copy);
	kfree(copy);
	return error;
}

void avdisp_remote_adopt(struct avdisp_remote *remote, u32 owner, const char *connector, u32 reply_ms)
{
	/* A connector that was written to sysfs stands until the helper gives a different one. */
	if (strcmp(remote->connector, connector)) {
		strscpy(remote->connector, connector, sizeof(remote->connector));
		avdisp_connector_set(remote->display, connector);
	}
	mutex_lock(remote->display->lock);
	remote->timeout = AVDISP_MSEC * HELPER_TIMEOUT * max_t(u32, reply_ms, AVDISP_REPLY_MS_DEFAULT);
	mutex_unlock(remote->display->lock);
	avdisp_remote_set_owner(remote, owner);
}

int avdisp_remote_reply(struct avdisp_remote *remote, u32 seq, const struct avdisp_reply *reply,
			int chain_id)
{
	struct avdisp_display *display = remote->display;
	int error = -ESTALE;

	mutex_lock(display->lock);
	if (display->busy && seq == remote->seq) {
		avdisp_announce_id(display, chain_id);
		avdisp_pump_reply(display, reply);
		avdisp_pump(display);
		error = 0;
	}
	mutex_unlock(display->lock);
	return error;
}

void avdisp_remote_event(struct avdisp_remote *remote, enum avdisp_event event)
{
	mutex_lock(remote->display->lock);
	avdisp_pump_event(remote->display, event);
	avdisp_pump(remote->display);
	mutex_unlock(remote->display->lock);
}
