// SPDX-License-Identifier: GPL-2.0-only
/* The avdisp class, and the life of its devices. */
#include <linux/hashtable.h>
#include <linux/idr.h>
#include <linux/jhash.h>
#include <linux/overflow.h>
#include <linux/pm.h>
#include <linux/slab.h>

#include "lib/text.h"
#include "display.h"

#define LOG_INTERVAL	(60 * HZ)
#define LOG_BURST	5

static DEFINE_IDA(display_ids);

/* The displays by label. Searching the class instead would make adding many displays quadratic. */
static DEFINE_HASHTABLE(labels, 8);
static DEFINE_MUTEX(labels_lock);

static int display_uevent(avdisp_uevent_device *dev, struct kobj_uevent_env *env)
{
	const struct avdisp_config *config = &to_avdisp_display(dev)->config;

	return add_uevent_var(env, "AVDISP_MODEL=%s", config->model->name) ?:
	       add_uevent_var(env, "AVDISP_TRANSPORT=%s", config->transport) ?:
	       add_uevent_var(env, "AVDISP_LABEL=%s", config->label) ?:
	       add_uevent_var(env, "AVDISP_PATH=%s", config->path);
}

static void display_release(struct device *dev)
{
	struct avdisp_display *display = to_avdisp_display(dev);

	ida_free(&display_ids, display->id);
	mutex_destroy(&display->own_lock);
	kfree(display);
}

/*
 * The display may have changed during sleep, so it is read again. Suspend has no
 * callback: an exchange that it cuts short times out like any lost reply.
 */
static int display_resume(struct device *dev)
{
	struct avdisp_display *display = to_avdisp_display(dev);

	mutex_lock(display->lock);
	avdisp_pump_event(display, AVDISP_EVENT_CUE);
	mutex_unlock(display->lock);
	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(display_pm_ops, NULL, display_resume);

static struct class avdisp_class = {
	.name = "avdisp",
	.dev_groups = avdisp_display_groups,
	.dev_uevent = display_uevent,
	.dev_release = display_release,
	.pm = pm_sleep_ptr(&display_pm_ops),
};

int avdisp_class_init(void)
{
	return class_register(&avdisp_class);
}

void avdisp_class_exit(void)
{
	class_unregister(&avdisp_class);
	ida_destroy(&display_ids);
}

static u32 label_hash(const char *label)
{
	return jhash(label, strlen(label), 0);
}

static struct avdisp_display *find_label(const char *label, const struct avdisp_link_ops *link_ops)
{
	struct avdisp_display *display;

	hash_for_each_possible(labels, display, label_node, label_hash(label))
		if (!strcmp(display->config.label, label) &&
		    (!link_ops || display->link_ops == link_ops))
			return display;
	return NULL;
}

/**
 * avdisp_find_link() - look a display up by its label
 * @label: the label
 * @link_ops: the kind of link that it must have, or NULL for any
 *
 * Return: its link's state, or NULL. Only that link's owner may dereference it.
 */
void *avdisp_find_link(const char *label, const struct avdisp_link_ops *link_ops)
{
	struct avdisp_display *display;
	void *link;

	mutex_lock(&labels_lock);
	display = find_label(label, link_ops);
	link = display ? display->link : NULL;
	mutex_unlock(&labels_lock);
	return link;
}

/*
 * A helper is refused a label that is taken, but firmware cannot try again with
 * another. Its display is kept, as it can still be reached by its number or path.
 */
static void add_label(struct avdisp_display *display)
{
	const char *label = display->config.label;
	struct avdisp_display *first;

	mutex_lock(&labels_lock);
	first = label[0] ? find_label(label, NULL) : NULL;
	if (first)
		dev_warn(&display->dev, "the label \"%s\" of %s is also that of %s (%s); change one\n",
			 label, display->config.path, dev_name(&first->dev), first->config.path);
	hash_add(labels, &display->label_node, label_hash(label));
	mutex_unlock(&labels_lock);
}

/* Returns what is wrong with @config, or NULL. */
const char *avdisp_config_problem(const struct avdisp_config *config)
{
	const struct avdisp_options *options = &config->options;

	if (!avdisp_text_is_clean(config->label))
		return "the label must be UTF-8 without control characters";
	if (!avdisp_text_is_clean(config->path))
		return "the path must be UTF-8 without control characters";
	if (options->backlight == AVDISP_BACKLIGHT_LIGHT_OUTPUT_LEVEL &&
	    !avdisp_backlight_control(config->model, options->backlight))
		return "this model has no light_output_level";
	if (options->startup_ms > AVDISP_STARTUP_MS_MAX)
		return "the start-up delay is over ten minutes";
	return NULL;
}

/* @shared_lock is NULL, or is to be the display's lock and lasts until its removal. */
struct avdisp_display *avdisp_display_create(struct device *parent,
					     const struct avdisp_config *config,
					     const struct avdisp_link_ops *link_ops, void *link,
					     struct mutex *shared_lock)
{
	struct avdisp_display *display;
	int id;

	display = kzalloc(struct_size(display, settings, config->model->control_count), GFP_KERNEL);
	if (!display)
		return ERR_PTR(-ENOMEM);

	id = ida_alloc_max(&display_ids, AVDISP_DISPLAYS_MAX - 1, GFP_KERNEL);
	if (id < 0) {
		kfree(display);
		return ERR_PTR(id);
	}

	display->id = id;
	display->config = *config;
	display->chain_id = config->chain_id;
	display->link_ops = link_ops;
	display->link = link;
	mutex_init(&display->own_lock);
	display->lock = shared_lock ?: &display->own_lock;
	ratelimit_state_init(&display->log_limit, LOG_INTERVAL, LOG_BURST);
	ratelimit_set_flags(&display->log_limit, RATELIMIT_MSG_ON_RELEASE);
	INIT_LIST_HEAD(&display->connector_node);
	avdisp_engine_init(&display->engine, config->model, &config->options, display->settings);
	avdisp_pump_init(display);
	avdisp_backlight_init(display);

	device_initialize(&display->dev);
	display->dev.class = &avdisp_class;
	display->dev.parent = parent;
	display->dev.groups = avdisp_control_groups(config->model);
	return display;
}

int avdisp_display_add(struct avdisp_display *display, const char *connector)
{
	int error = dev_set_name(&display->dev, "avdisp%d", display->id);

	if (error)
		return error;

	/* The "add" uevent waits for the backlight device, which udev rules may expect. */
	dev_set_uevent_suppress(&display->dev, true);
	error = device_add(&display->dev);
	if (error)
		return error;

	add_label(display);
	error = avdisp_hwmon_add(display) ?: avdisp_connector_add(display, connector);
	if (error) {
		avdisp_display_remove(display);
		return error;
	}

	dev_set_uevent_suppress(&display->dev, false);
	kobject_uevent(&display->dev.kobj, KOBJ_ADD);
	return 0;
}

/* The display's link is never called after this. The caller still has to put_device(). */
void avdisp_display_remove(struct avdisp_display *display)
{
	/* Blocked readers and writers are failed first, since removing a file waits for them. */
	avdisp_pump_stop(display);
	avdisp_connector_remove(display);
	cancel_work_sync(&display->backlight.work);
	avdisp_hwmon_remove(display);
	device_del(&display->dev);

	mutex_lock(&labels_lock);
	hash_del(&display->label_node);
	mutex_unlock(&labels_lock);
}
