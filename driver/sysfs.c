// SPDX-License-Identifier: GPL-2.0-only
/* The files of a display that are not controls. See Documentation/ABI. */
#include <linux/string.h>

#include "display.h"

/* Room for any number or connector name */
#define WORD_SIZE	(AVDISP_CONNECTOR_MAX + 1)

/* Whether only zeros follow the string in @buf. Programs often write its terminator too. */
bool avdisp_is_one_string(const char *buf, size_t count)
{
	size_t length = strnlen(buf, count);

	return !memchr_inv(buf + length, 0, count - length);
}

/* Copies what was written, without the white space around it. */
static int take_word(char word[WORD_SIZE], const char *buf, size_t count)
{
	const char *start = skip_spaces(buf);
	size_t length = strcspn(start, " \t\r\n\v\f");

	if (!avdisp_is_one_string(buf, count) || length >= WORD_SIZE || *skip_spaces(start + length))
		return -EINVAL;

	memcpy(word, start, length);
	word[length] = '\0';
	return 0;
}

#define DEFINE_SHOW(name, format, value)						\
static ssize_t name##_show(struct device *dev, struct device_attribute *attr, char *buf)\
{											\
	struct avdisp_display *display = to_avdisp_display(dev);			\
	ssize_t length;									\
											\
	mutex_lock(display->lock);							\
	length = sysfs_emit(buf, format "\n", value);					\
	mutex_unlock(display->lock);							\
	return length;									\
}

DEFINE_SHOW(model, "%s", display->config.model->name)
DEFINE_SHOW(label, "%s", display->config.label)
DEFINE_SHOW(transport, "%s", display->config.transport)
DEFINE_SHOW(path, "%s", display->config.path)
DEFINE_SHOW(connector, "%s", display->connector)
DEFINE_SHOW(link, "%s", avdisp_link_state_name(display->engine.presence.link))
DEFINE_SHOW(last_error, "%s", display->engine.error)
DEFINE_SHOW(hold_seconds, "%u", display->engine.hold_seconds)
DEFINE_SHOW(poll_seconds, "%u", display->engine.poll_seconds)
DEFINE_SHOW(reply_seconds, "%lu", *display->link_ops->reply_ms(display) / MSEC_PER_SEC)
DEFINE_SHOW(commands, "%llu", display->engine.statistics.commands)
DEFINE_SHOW(retries, "%llu", display->engine.statistics.retries)
DEFINE_SHOW(timeouts, "%llu", display->engine.statistics.timeouts)

static ssize_t id_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct avdisp_display *display = to_avdisp_display(dev);
	int chain_id;

	mutex_lock(display->lock);
	chain_id = display->chain_id;
	mutex_unlock(display->lock);
	return chain_id == AVDISP_NO_ID ? -ENODATA : sysfs_emit(buf, "%d\n", chain_id);
}

static ssize_t show_list(struct device *dev, char *buf,
			 int (*format)(const struct avdisp_engine *engine, char *buf, size_t size))
{
	struct avdisp_display *display = to_avdisp_display(dev);
	int length;

	mutex_lock(display->lock);
	length = format(&display->engine, buf, PAGE_SIZE - 1);
	mutex_unlock(display->lock);
	return length + sysfs_emit_at(buf, length, "\n");
}

static ssize_t pending_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return show_list(dev, buf, avdisp_engine_format_pending);
}

static ssize_t unanswered_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return show_list(dev, buf, avdisp_engine_format_unanswered);
}

static ssize_t unread_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return show_list(dev, buf, avdisp_engine_format_unread);
}

static ssize_t ranges_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return show_list(dev, buf, avdisp_engine_format_ranges);
}

static ssize_t ranges_store(struct device *dev, struct device_attribute *attr,
			    const char *buf, size_t count)
{
	int error;

	if (!avdisp_is_one_string(buf, count))
		return -EINVAL;

	error = avdisp_set_ranges(to_avdisp_display(dev), buf);
	if (error)
		return error;
	return count;
}

static ssize_t cancel_store(struct device *dev, struct device_attribute *attr,
			    const char *buf, size_t count)
{
	struct avdisp_display *display = to_avdisp_display(dev);
	int error;

	if (!avdisp_is_one_string(buf, count))
		return -EINVAL;

	mutex_lock(display->lock);
	error = avdisp_engine_withdraw(&display->engine, avdisp_now(), buf);
	avdisp_pump(display);
	mutex_unlock(display->lock);

	if (error)
		return error;
	return count;
}

/* Stores a number from @least to @most through @set, which is called with the display's lock. */
static ssize_t store_seconds(struct device *dev, struct device_attribute *attr, const char *buf,
			     size_t count, u32 least, u32 most,
			     void (*set)(struct avdisp_display *display, u32 seconds))
{
	struct avdisp_display *display = to_avdisp_display(dev);
	char word[WORD_SIZE];
	u32 seconds;
	int error;

	error = take_word(word, buf, count) ?: kstrtou32(word, 10, &seconds);
	if (error)
		return error;
	if (seconds < least || seconds > most)
		return -ERANGE;

	mutex_lock(display->lock);
	set(display, seconds);
	avdisp_pump(display);
	mutex_unlock(display->lock);
	sysfs_notify(&dev->kobj, NULL, attr->attr.name);
	return count;
}

static void set_hold_seconds(struct avdisp_display *display, u32 seconds)
{
	display->engine.hold_seconds = seconds;
}

static void set_poll_seconds(struct avdisp_display *display, u32 seconds)
{
	avdisp_engine_set_poll_seconds(&display->engine, avdisp_now(), seconds);
}

static void set_reply_seconds(struct avdisp_display *display, u32 seconds)
{
	*display->link_ops->reply_ms(display) = seconds * MSEC_PER_SEC;
}

#define DEFINE_STORE_SECONDS(name, least, most)						\
static ssize_t name##_store(struct device *dev, struct device_attribute *attr,		\
			    const char *buf, size_t count)				\
{											\
	return store_seconds(dev, attr, buf, count, least, most, set_##name);		\
}

DEFINE_STORE_SECONDS(hold_seconds, 0, U32_MAX)
DEFINE_STORE_SECONDS(poll_seconds, 0, AVDISP_POLL_SECONDS_MAX)
DEFINE_STORE_SECONDS(reply_seconds, AVDISP_REPLY_MS_MIN / MSEC_PER_SEC,
		     AVDISP_REPLY_MS_MAX / MSEC_PER_SEC)

static ssize_t connector_store(struct device *dev, struct device_attribute *attr,
			       const char *buf, size_t count)
{
	char name[WORD_SIZE];
	int error;

	if (take_word(name, buf, count) || !avdisp_connector_name_is_valid(name))
		return -EINVAL;

	error = avdisp_connector_set(to_avdisp_display(dev), name);
	if (error)
		return error;
	return count;
}

static ssize_t raw_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct avdisp_display *display = to_avdisp_display(dev);
	int length;

	mutex_lock(display->lock);
	length = display->has_raw_answer ? sysfs_emit(buf, "%s\n", display->raw_answer) : -ENODATA;
	mutex_unlock(display->lock);
	return length;
}

static ssize_t raw_store(struct device *dev, struct device_attribute *attr,
			 const char *buf, size_t count)
{
	struct avdisp_display *display = to_avdisp_display(dev);
	struct avdisp_request request;
	char answer[sizeof(display->raw_answer)];
	struct avdisp_op op;
	int error = -EINVAL;

	if (avdisp_is_one_string(buf, count))
		error = avdisp_op_parse(display->config.model->family, buf, &op);
	if (error)
		return error;

	mutex_lock(display->lock);
	error = avdisp_engine_raw(&display->engine, avdisp_now(), &request, &op, answer,
				  sizeof(answer));
	error = avdisp_pump_wait(display, &request, error);
	if (op.verb == AVDISP_GET)
		display->has_raw_answer = !error;
	if (op.verb == AVDISP_GET && !error)
		strscpy(display->raw_answer, answer, sizeof(display->raw_answer));
	mutex_unlock(display->lock);

	if (error)
		return error;
	return count;
}

static DEVICE_ATTR_RO(model);
static DEVICE_ATTR_RO(label);
static DEVICE_ATTR_RO(transport);
static DEVICE_ATTR_RO(path);
static DEVICE_ATTR_RO(id);
static DEVICE_ATTR_RO(link);
static DEVICE_ATTR_RO(pending);
static DEVICE_ATTR_WO(cancel);
static DEVICE_ATTR_RO(last_error);
static DEVICE_ATTR_RO(unanswered);
static DEVICE_ATTR_RO(unread);
static DEVICE_ATTR_RW(ranges);
static DEVICE_ATTR_RW(hold_seconds);
static DEVICE_ATTR_RW(poll_seconds);
static DEVICE_ATTR_RW(reply_seconds);
static DEVICE_ATTR_RW(connector);
static DEVICE_ATTR_ADMIN_RW(raw);

static struct attribute *display_attrs[] = {
	&dev_attr_model.attr,
	&dev_attr_label.attr,
	&dev_attr_transport.attr,
	&dev_attr_path.attr,
	&dev_attr_id.attr,
	&dev_attr_link.attr,
	&dev_attr_pending.attr,
	&dev_attr_cancel.attr,
	&dev_attr_last_error.attr,
	&dev_attr_unanswered.attr,
	&dev_attr_unread.attr,
	&dev_attr_ranges.attr,
	&dev_attr_hold_seconds.attr,
	&dev_attr_poll_seconds.attr,
	&dev_attr_reply_seconds.attr,
	&dev_attr_connector.attr,
	&dev_attr_raw.attr,
	NULL
};

static umode_t display_attr_mode(struct kobject *kobj, struct attribute *attr, int index)
{
	const struct avdisp_display *display = to_avdisp_display(kobj_to_dev(kobj));
	const struct avdisp_engine *engine = &display->engine;

	if (attr == &dev_attr_reply_seconds.attr &&
	    (!display->link_ops->reply_ms || avdisp_model_is_write_only(engine->model)))
		return 0;
	if (attr == &dev_attr_id.attr && !avdisp_family_has_ids(engine->model->family))
		return 0;
	if (attr == &dev_attr_connector.attr && !engine->backlight)
		return 0;
	if (attr == &dev_attr_raw.attr && !avdisp_model_has_frames(engine->model))
		return 0;
	return attr->mode;
}

static const struct attribute_group display_group = {
	.attrs = display_attrs,
	.is_visible = display_attr_mode,
};

static DEVICE_ATTR_RO(commands);
static DEVICE_ATTR_RO(retries);
static DEVICE_ATTR_RO(timeouts);

static struct attribute *statistics_attrs[] = {
	&dev_attr_commands.attr,
	&dev_attr_retries.attr,
	&dev_attr_timeouts.attr,
	NULL
};

static const struct attribute_group statistics_group = {
	.name = "statistics",
	.attrs = statistics_attrs,
};

const struct attribute_group *avdisp_display_groups[] = {
	&display_group,
	&statistics_group,
	NULL
};
