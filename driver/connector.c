// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeps each backlight device below the DRM connector that it asks for, and
 * below its own display while that connector is absent.
 *
 * A child must go before its parent, so this has to hear of a connector's
 * removal beforehand, which a class interface does. DRM does not export its
 * class, and a machine without a GPU should not need drm.ko. So while some
 * display asks for a connector, we look for a DRM device and take its class.
 */
#include <linux/module.h>
#include <linux/slab.h>
#include <linux/string.h>

#include <drm/drm_gem.h>

#include "display.h"

#define SEARCH_INTERVAL	HZ

/* Any GPL export of drm.ko will do to keep it, and so its class, from being unloaded. */
#define pin_drm()	symbol_get(drm_gem_dumb_map_offset)
#define unpin_drm()	symbol_put(drm_gem_dumb_map_offset)

struct connector {
	struct list_head node;
	struct device *dev;
};

/* Guards both lists, and each display's wish. It nests inside the DRM class's lock. */
static DEFINE_MUTEX(connectors_lock);
static LIST_HEAD(connectors);
static LIST_HEAD(displays);

/* Returns "HDMI-A-1" for card0-HDMI-A-1, and NULL for what is no connector. */
static const char *name_on_card(const struct device *dev)
{
	const char *dash = strchr(dev_name(dev), '-');

	return dash && strstarts(dev_name(dev), "card") ? dash + 1 : NULL;
}

static int place(struct avdisp_display *display)
{
	struct connector *connector;

	lockdep_assert_held(&connectors_lock);

	list_for_each_entry(connector, &connectors, node)
		if (!strcasecmp(display->connector, dev_name(connector->dev)) ||
		    !strcasecmp(display->connector, name_on_card(connector->dev)))
			return avdisp_backlight_place(display, connector->dev);
	return avdisp_backlight_place(display, &display->dev);
}

static void place_all(void)
{
	struct avdisp_display *display;

	list_for_each_entry(display, &displays, connector_node) {
		int error = place(display);

		if (error)
			dev_err(&display->dev, "cannot move the backlight device: %d\n", error);
	}
}

static int drm_device_added(AVDISP_INTERFACE_ARGS(dev))
{
	struct connector *connector;

	if (!name_on_card(dev))
		return 0;

	connector = kzalloc(sizeof(*connector), GFP_KERNEL);
	if (!connector)
		return -ENOMEM;
	connector->dev = dev;

	mutex_lock(&connectors_lock);
	list_add_tail(&connector->node, &connectors);
	place_all();
	mutex_unlock(&connectors_lock);
	return 0;
}

static void drm_device_going(AVDISP_INTERFACE_ARGS(dev))
{
	struct connector *connector;

	mutex_lock(&connectors_lock);
	list_for_each_entry(connector, &connectors, node) {
		if (connector->dev == dev) {
			list_del(&connector->node);
			kfree(connector);
			place_all();
			break;
		}
	}
	mutex_unlock(&connectors_lock);
}

/* Only the search touches this. It is registered while it has a class. */
static struct class_interface drm_interface = {
	.add_dev = drm_device_added,
	.remove_dev = drm_device_going,
};

static void learn_drm_class(struct kset *all_devices)
{
	struct kobject *kobj;

	spin_lock(&all_devices->list_lock);
	list_for_each_entry(kobj, &all_devices->list, entry) {
		struct device *dev = kobj_to_dev(kobj);

		if (dev->class && !strcmp(dev->class->name, "drm")) {
			drm_interface.class = dev->class;
			break;
		}
	}
	spin_unlock(&all_devices->list_lock);
}

static bool start_watching(struct kset *all_devices)
{
	if (!pin_drm())
		return false;

	learn_drm_class(all_devices);
	if (drm_interface.class && !class_interface_register(&drm_interface))
		return true;

	drm_interface.class = NULL;
	unpin_drm();
	return false;
}

static void stop_watching(void)
{
	if (!drm_interface.class)
		return;

	class_interface_unregister(&drm_interface);
	drm_interface.class = NULL;
	unpin_drm();
}

static void search(struct work_struct *work)
{
	struct kset *all_devices = NULL;
	struct avdisp_display *display;

	mutex_lock(&connectors_lock);
	list_for_each_entry(display, &displays, connector_node)
		if (display->connector[0])
			all_devices = display->dev.kobj.kset;
	mutex_unlock(&connectors_lock);

	if (!all_devices)
		stop_watching();
	else if (!drm_interface.class && !start_watching(all_devices))
		queue_delayed_work(avdisp_workqueue, to_delayed_work(work), SEARCH_INTERVAL);
}

static DECLARE_DELAYED_WORK(search_work, search);

static void set_wish(struct avdisp_display *display, const char *name)
{
	if (name[0] || display->connector[0])
		mod_delayed_work(avdisp_workqueue, &search_work, 0);
	strscpy(display->connector, name, sizeof(display->connector));
}

/* Gives the display its backlight device, if it is to have one. */
int avdisp_connector_add(struct avdisp_display *display, const char *name)
{
	if (!display->engine.backlight)
		return 0;

	mutex_lock(&connectors_lock);
	list_add_tail(&display->connector_node, &displays);
	mutex_unlock(&connectors_lock);
	return avdisp_connector_set(display, name);
}

void avdisp_connector_remove(struct avdisp_display *display)
{
	mutex_lock(&connectors_lock);
	list_del_init(&display->connector_node);
	set_wish(display, "");
	avdisp_backlight_place(display, NULL);
	mutex_unlock(&connectors_lock);
}

int avdisp_connector_set(struct avdisp_display *display, const char *name)
{
	int error = -ENODEV;

	mutex_lock(&connectors_lock);
	if (!list_empty(&display->connector_node)) {
		set_wish(display, name);
		sysfs_notify(&display->dev.kobj, NULL, "connector");
		error = place(display);
	}
	mutex_unlock(&connectors_lock);
	return error;
}

ssize_t avdisp_connector_show(struct avdisp_display *display, char *buf)
{
	ssize_t length;

	mutex_lock(&connectors_lock);
	length = sysfs_emit(buf, "%s\n", display->connector);
	mutex_unlock(&connectors_lock);
	return length;
}

void avdisp_connectors_exit(void)
{
	cancel_delayed_work_sync(&search_work);
	stop_watching();
}
