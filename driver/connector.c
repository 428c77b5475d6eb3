// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeps each backlight device below the DRM connector that it asks for, and
 * below its own display while that connector is absent. On some connectors a
 * stand-in goes in between; see stand-in.c.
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

/* Held around whatever takes the DRM class's lock: adding and deleting its devices and interfaces */
static DEFINE_MUTEX(watch_lock);
/* Guards the connectors, and where things sit. It nests inside the DRM class's lock. */
static DEFINE_MUTEX(connectors_lock);
static LIST_HEAD(connectors);
/* Changing this list, or a display's connector name or stand-in, takes both locks. */
static LIST_HEAD(displays);

static void update_all(struct work_struct *work);
static DECLARE_WORK(update_work, update_all);

/* Returns "HDMI-A-1" for card0-HDMI-A-1, and NULL for what is no connector. */
static const char *name_on_card(const struct device *dev)
{
	const char *dash = strchr(dev_name(dev), '-');

	return dash && strstarts(dev_name(dev), "card") && !avdisp_is_stand_in(dev) ? dash + 1 : NULL;
}

/* Returns the connector that @display asks for, or NULL. */
static struct device *find_connector(const struct avdisp_display *display)
{
	struct connector *connector;

	lockdep_assert_held(&connectors_lock);

	list_for_each_entry(connector, &connectors, node)
		if (!strcasecmp(display->connector, dev_name(connector->dev)) ||
		    !strcasecmp(display->connector, name_on_card(connector->dev)))
			return connector->dev;
	return NULL;
}

/* Puts the backlight device below the display's stand-in, or else its connector, or else itself. */
static int place(struct avdisp_display *display)
{
	struct device *connector = find_connector(display), *stand_in = display->stand_in;
	struct device *attached_to = stand_in ? avdisp_stand_in_connector(stand_in) : NULL;
	int error;

	if (connector && attached_to == connector)
		return avdisp_backlight_place(display, stand_in);

	error = avdisp_backlight_place(display, connector ?: &display->dev);
	if (attached_to) {
		avdisp_stand_in_detach(stand_in, display);
		queue_work(avdisp_workqueue, &update_work);
	}
	return error;
}

static void place_or_log(struct avdisp_display *display)
{
	int error = place(display);

	if (error)
		dev_err(&display->dev, "cannot move the backlight device: %d\n", error);
}

static int drm_device_added(AVDISP_INTERFACE_ARGS(dev))
{
	struct avdisp_display *display;
	struct connector *connector;

	if (!name_on_card(dev))
		return 0;

	connector = kzalloc(sizeof(*connector), GFP_KERNEL);
	if (!connector)
		return -ENOMEM;
	connector->dev = dev;

	mutex_lock(&connectors_lock);
	list_add_tail(&connector->node, &connectors);
	/* A stand-in cannot be added from here, and the backlight device should move only once. */
	if (avdisp_needs_stand_in(dev))
		queue_work(avdisp_workqueue, &update_work);
	else
		list_for_each_entry(display, &displays, connector_node)
			if (find_connector(display) == dev)
				place_or_log(display);
	mutex_unlock(&connectors_lock);
	return 0;
}

static void drm_device_going(AVDISP_INTERFACE_ARGS(dev))
{
	struct avdisp_display *display;
	struct connector *connector;

	mutex_lock(&connectors_lock);
	list_for_each_entry(connector, &connectors, node) {
		if (connector->dev != dev)
			continue;
		list_del(&connector->node);
		kfree(connector);
		list_for_each_entry(display, &displays, connector_node)
			place_or_log(display);
		break;
	}
	mutex_unlock(&connectors_lock);
}

/* While .class is set, the interface is registered and holds drm.ko; under watch_lock. */
static struct class_interface drm_interface = {
	.add_dev = drm_device_added,
	.remove_dev = drm_device_going,
};

static int (*register_drm_device)(struct device *dev);

static void free_device(struct device *dev)
{
	kfree(dev);
}

/* DRM does not export its class, but sets it in a device that it is asked to register. */
static int find_drm_class(void)
{
	struct device *dev = kzalloc(sizeof(*dev), GFP_KERNEL);
	int error;

	if (!dev)
		return -ENOMEM;

	dev->init_name = KBUILD_MODNAME;
	dev->release = free_device;
	dev_set_uevent_suppress(dev, true);
	error = register_drm_device(dev);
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
	int error;

	if (drm_interface.class)
		return;
	register_drm_device = get_drm();
	if (!register_drm_device)
		return;

	error = find_drm_class() ?: class_interface_register(&drm_interface);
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

/* Deletes the display's stand-in, unless it is on the connector that the display asks for. */
static void drop_stale_stand_in(struct avdisp_display *display)
{
	struct device *stand_in = display->stand_in;

	if (!stand_in)
		return;

	mutex_lock(&connectors_lock);
	place_or_log(display);
	if (!avdisp_stand_in_connector(stand_in))
		display->stand_in = NULL;
	mutex_unlock(&connectors_lock);
	if (!display->stand_in)
		device_unregister(stand_in);
}

static int add_stand_in(struct avdisp_display *display)
{
	struct device *connector, *stand_in = NULL;
	int error = 0;

	mutex_lock(&connectors_lock);
	connector = get_device(find_connector(display));
	mutex_unlock(&connectors_lock);
	if (connector)
		stand_in = avdisp_stand_in_create(display, connector, register_drm_device);
	if (IS_ERR_OR_NULL(stand_in)) {
		put_device(connector);
		return PTR_ERR_OR_ZERO(stand_in);
	}

	/* The connector may have gone meanwhile. */
	mutex_lock(&connectors_lock);
	if (find_connector(display) == connector)
		error = avdisp_stand_in_attach(stand_in, connector);
	if (avdisp_stand_in_connector(stand_in))
		display->stand_in = stand_in;
	mutex_unlock(&connectors_lock);
	if (!display->stand_in)
		device_unregister(stand_in);
	put_device(connector);
	return error;
}

/* Brings one display's stand-in and backlight device to where they belong. */
static int update(struct avdisp_display *display)
{
	int error;

	lockdep_assert_held(&watch_lock);

	drop_stale_stand_in(display);
	error = display->stand_in ? 0 : add_stand_in(display);
	/* The backlight device works without it, except in GNOME. */
	if (error)
		dev_warn(&display->dev, "cannot add a stand-in connector: %d\n", error);

	mutex_lock(&connectors_lock);
	error = place(display);
	mutex_unlock(&connectors_lock);
	return error;
}

static void update_all(struct work_struct *work)
{
	struct avdisp_display *display;
	bool wanted = false;

	mutex_lock(&watch_lock);
	/* These go first, as another display may be waiting for a stand-in's name. */
	list_for_each_entry(display, &displays, connector_node) {
		drop_stale_stand_in(display);
		wanted |= !!display->connector[0];
	}

	if (wanted)
		start_watching();
	else
		stop_watching();

	list_for_each_entry(display, &displays, connector_node) {
		int error = display->connector[0] ? update(display) : 0;

		if (error)
			dev_err(&display->dev, "cannot move the backlight device: %d\n", error);
	}
	mutex_unlock(&watch_lock);
}

static int module_changed(struct notifier_block *block, unsigned long state, void *module)
{
#ifdef CONFIG_MODULES
	if (state == MODULE_STATE_LIVE)
		queue_work(avdisp_workqueue, &update_work);
#endif
	return NOTIFY_DONE;
}

static struct notifier_block module_notifier = { .notifier_call = module_changed };

static void set_name(struct avdisp_display *display, const char *name)
{
	/* The other displays, and the watch itself, may depend on this one's name. */
	if (display->connector[0])
		queue_work(avdisp_workqueue, &update_work);
	mutex_lock(&connectors_lock);
	mutex_lock(display->lock);
	strscpy(display->connector, name, sizeof(display->connector));
	mutex_unlock(display->lock);
	mutex_unlock(&connectors_lock);
}

/* Gives the display its backlight device, if it is to have one. */
int avdisp_connector_add(struct avdisp_display *display, const char *name)
{
	if (!display->engine.backlight)
		return 0;

	mutex_lock(&watch_lock);
	mutex_lock(&connectors_lock);
	list_add_tail(&display->connector_node, &displays);
	mutex_unlock(&connectors_lock);
	mutex_unlock(&watch_lock);
	return avdisp_connector_set(display, name);
}

void avdisp_connector_remove(struct avdisp_display *display)
{
	struct device *stand_in;

	mutex_lock(&watch_lock);
	set_name(display, "");

	mutex_lock(&connectors_lock);
	list_del_init(&display->connector_node);
	avdisp_backlight_place(display, NULL);
	stand_in = display->stand_in;
	display->stand_in = NULL;
	if (stand_in && avdisp_stand_in_connector(stand_in))
		avdisp_stand_in_detach(stand_in, display);
	mutex_unlock(&connectors_lock);

	if (stand_in)
		device_unregister(stand_in);
	mutex_unlock(&watch_lock);
}

/* The backlight device is in its place on return, since a desktop looks for it only once. */
int avdisp_connector_set(struct avdisp_display *display, const char *name)
{
	int error = -ENODEV;

	mutex_lock(&watch_lock);
	if (!list_empty(&display->connector_node)) {
		set_name(display, name);
		sysfs_notify(&display->dev.kobj, NULL, "connector");
		if (name[0])
			start_watching();
		error = update(display);
	}
	mutex_unlock(&watch_lock);
	return error;
}

int avdisp_connectors_init(void)
{
	return register_module_notifier(&module_notifier);
}

void avdisp_connectors_exit(void)
{
	unregister_module_notifier(&module_notifier);
	cancel_work_sync(&update_work);
	stop_watching();
}
