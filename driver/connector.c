// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeps each backlight device below the DRM connector that it asks for, and
 * below its own display while that connector is absent.
 *
 * A child must go before its parent, so this file has to hear of a connector's
 * removal beforehand, which an interface on DRM's class does. It is registered
 * only while some display names a connector.
 *
 * A machine without a GPU should not need drm.ko, so this module does not link
 * against it, and takes the one function that it needs with symbol_get(). If
 * DRM is not there, it tries again whenever a module has been loaded.
 */
#include <linux/module.h>
#include <linux/slab.h>
#include <linux/string.h>

#include <drm/drm_sysfs.h>

#include "display.h"

/* A built-in DRM is called directly, since TRIM_UNUSED_KSYMS does not see a symbol_get(). */
#if IS_BUILTIN(CONFIG_DRM)
#define get_drm()	drm_class_device_register
#define put_drm()	do { } while (0)
#else
#define get_drm()	symbol_get(drm_class_device_register)
#define put_drm()	symbol_put(drm_class_device_register)
#endif

struct connector {
	struct list_head node;
	struct device *dev;
};

/* Guards both lists, and each display's connector name. It nests inside the DRM class's lock. */
static DEFINE_MUTEX(connectors_lock);
static LIST_HEAD(connectors);
static LIST_HEAD(displays);

/* Returns "HDMI-A-1" for card0-HDMI-A-1, and NULL for what is no connector. */
static const char *name_on_card(const struct device *dev)
{
	const char *dash = strchr(dev_name(dev), '-');

	return dash && strstarts(dev_name(dev), "card") ? dash + 1 : NULL;
}

/* Puts the display's backlight device below its connector if that exists, or else below itself. */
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

/* While .class is set, the interface is registered and holds drm.ko. Only watch_work changes it. */
static struct class_interface drm_interface = {
	.add_dev = drm_device_added,
	.remove_dev = drm_device_going,
};

static void free_device(struct device *dev)
{
	kfree(dev);
}

/* DRM does not export its class, but sets it in a device that it is asked to register. */
static int find_drm_class(int (*register_device)(struct device *dev))
{
	struct device *dev = kzalloc(sizeof(*dev), GFP_KERNEL);
	int error;

	if (!dev)
		return -ENOMEM;

	dev->init_name = KBUILD_MODNAME;
	dev->release = free_device;
	dev_set_uevent_suppress(dev, true);
	error = register_device(dev);
	if (!error) {
		drm_interface.class = dev->class;
		device_unregister(dev);
	} else if (dev->class) {
		put_device(dev);
	} else {
		/* DRM has no class, and has not initialized the device. */
		kfree(dev);
	}
	return error;
}

static void start_watching(void)
{
	int (*register_device)(struct device *dev) = get_drm();
	int error;

	if (!register_device)
		return;

	error = find_drm_class(register_device) ?: class_interface_register(&drm_interface);
	if (error) {
		pr_err(KBUILD_MODNAME ": cannot watch the DRM connectors: %d\n", error);
		drm_interface.class = NULL;
		put_drm();
	}
}

static void stop_watching(void)
{
	if (!drm_interface.class)
		return;

	class_interface_unregister(&drm_interface);
	drm_interface.class = NULL;
	put_drm();
}

/* This is a work item because the DRM class's lock must not be taken inside any of ours. */
static void update_watch(struct work_struct *work)
{
	struct avdisp_display *display;
	bool wanted = false;

	mutex_lock(&connectors_lock);
	list_for_each_entry(display, &displays, connector_node)
		wanted |= !!display->connector[0];
	mutex_unlock(&connectors_lock);

	if (!wanted)
		stop_watching();
	else if (!drm_interface.class)
		start_watching();
}

static DECLARE_WORK(watch_work, update_watch);

static int module_changed(struct notifier_block *block, unsigned long state, void *module)
{
#ifdef CONFIG_MODULES
	if (state == MODULE_STATE_LIVE)
		queue_work(avdisp_workqueue, &watch_work);
#endif
	return NOTIFY_DONE;
}

static struct notifier_block module_notifier = { .notifier_call = module_changed };

static void set_name(struct avdisp_display *display, const char *name)
{
	if (name[0] || display->connector[0])
		queue_work(avdisp_workqueue, &watch_work);
	mutex_lock(&display->lock);
	strscpy(display->connector, name, sizeof(display->connector));
	mutex_unlock(&display->lock);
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
	set_name(display, "");
	avdisp_backlight_place(display, NULL);
	mutex_unlock(&connectors_lock);
}

int avdisp_connector_set(struct avdisp_display *display, const char *name)
{
	int error = -ENODEV;

	mutex_lock(&connectors_lock);
	if (!list_empty(&display->connector_node)) {
		set_name(display, name);
		sysfs_notify(&display->dev.kobj, NULL, "connector");
		error = place(display);
	}
	mutex_unlock(&connectors_lock);
	return error;
}

int avdisp_connectors_init(void)
{
	return register_module_notifier(&module_notifier);
}

void avdisp_connectors_exit(void)
{
	unregister_module_notifier(&module_notifier);
	cancel_work_sync(&watch_work);
	stop_watching();
}
