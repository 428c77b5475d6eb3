// SPDX-License-Identifier: GPL-2.0-only
/* A file for each control, made from the model tables and shared by all displays. */
#include <linux/overflow.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "display.h"

#define CONTROLS_DIRECTORY	"controls"
#define RANGE_SUFFIX		"_range"
#define FILE_NAME_SIZE		(AVDISP_NAME_MAX + sizeof("_available"))
/* A control has its own file, and may have NAME_available or NAME_range. */
#define FILES_PER_CONTROL	2

/* A file is in the display's own directory, or below it in CONTROLS_DIRECTORY. */
enum { TOP, BELOW, PLACE_COUNT };

struct control_file {
	struct device_attribute attr;
	const struct avdisp_control *control;
	char name[FILE_NAME_SIZE];
};

struct model_files {
	struct attribute_group group[PLACE_COUNT];
	const struct attribute_group *groups[PLACE_COUNT + 1];
	unsigned int placed[PLACE_COUNT];
	struct control_file files[];
};

static struct model_files *model_files[AVDISP_MODEL_COUNT];
/* Guards every display's range_files. */
static DEFINE_MUTEX(range_files_lock);

static const struct avdisp_control *control_of(const struct device_attribute *attr)
{
	return container_of(attr, struct control_file, attr)->control;
}

static ssize_t end_line(char *buf)
{
	size_t length = strlen(buf);

	return length + sysfs_emit_at(buf, length, "\n");
}

static ssize_t control_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct avdisp_control *control = control_of(attr);
	struct avdisp_display *display = to_avdisp_display(dev);
	struct avdisp_request request;
	int result;

	mutex_lock(display->lock);
	if (control->flags & AVDISP_EVERYDAY) {
		result = avdisp_engine_format_value(&display->engine, control, buf, PAGE_SIZE - 1);
	} else {
		result = avdisp_engine_read(&display->engine, avdisp_now(), &request, control,
					    buf, PAGE_SIZE - 1);
		result = avdisp_pump_wait(display, &request, result);
	}
	mutex_unlock(display->lock);

	if (result == -EINTR)
		return -ERESTARTSYS;
	return result < 0 ? result : end_line(buf);
}

/* Only an absolute setting means the same when it is written twice. */
static bool is_repeatable(const struct avdisp_control *control, struct avdisp_value value)
{
	return !avdisp_value_is_relative(value) && avdisp_control_is_readable(control);
}

static ssize_t control_store(struct device *dev, struct device_attribute *attr,
			     const char *buf, size_t count)
{
	const struct avdisp_control *control = control_of(attr);
	struct avdisp_display *display = to_avdisp_display(dev);
	struct avdisp_request request;
	struct avdisp_value value;
	int error;

	error = avdisp_is_one_string(buf, count) ? avdisp_value_parse(control, buf, &value) : -EINVAL;
	if (error)
		return error;

	mutex_lock(display->lock);
	error = avdisp_engine_write(&display->engine, avdisp_now(), &request, control, value);
	error = avdisp_pump_wait(display, &request, error);
	mutex_unlock(display->lock);

	if (error == -EINTR && (request.unsent || is_repeatable(control, value)))
		return -ERESTARTSYS;
	/* An interrupted toggle stays pending, so a caller who tried again would undo it. */
	if (error == -EINTR && value.form == AVDISP_TOGGLE)
		return count;
	if (error)
		return error;
	return count;
}

static ssize_t available_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	avdisp_choices_format(control_of(attr), buf, PAGE_SIZE - 1);
	return end_line(buf);
}

static struct avdisp_range range_of(struct device *dev, const struct device_attribute *attr)
{
	struct avdisp_display *display = to_avdisp_display(dev);
	struct avdisp_range range;

	mutex_lock(display->lock);
	range = avdisp_engine_range(&display->engine, control_of(attr));
	mutex_unlock(display->lock);
	return range;
}

static ssize_t range_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct avdisp_range range = range_of(dev, attr);

	/* The user has just withdrawn this level's range, and the file is about to go. */
	if (!avdisp_range_is_known(range))
		return -ENODATA;
	return sysfs_emit(buf, "%d %d\n", range.min, range.max);
}

static umode_t file_mode(struct kobject *kobj, struct attribute *attr, int index)
{
	struct device_attribute *file = container_of(attr, struct device_attribute, attr);
	const struct avdisp_engine *engine = &to_avdisp_display(kobj_to_dev(kobj))->engine;

	if (file->show == range_show &&
	    !avdisp_range_is_known(avdisp_engine_first_range(engine, control_of(file))))
		return 0;
	return attr->mode;
}

static struct device_attribute *add_file(struct model_files *all,
					 const struct avdisp_control *control,
					 const char *suffix, umode_t mode)
{
	struct control_file *file = &all->files[all->placed[TOP] + all->placed[BELOW]];
	int place = control->flags & AVDISP_EVERYDAY ? TOP : BELOW;

	scnprintf(file->name, sizeof(file->name), "%s%s", control->name, suffix);
	file->control = control;
	sysfs_attr_init(&file->attr.attr);
	file->attr.attr.name = file->name;
	file->attr.attr.mode = mode;
	all->group[place].attrs[all->placed[place]++] = &file->attr.attr;
	return &file->attr;
}

static void add_control(struct model_files *all, const struct avdisp_control *control)
{
	bool readable = avdisp_control_is_readable(control);
	bool writable = avdisp_control_is_writable(control);
	struct device_attribute *attr;

	attr = add_file(all, control, "", (readable ? 0444 : 0) | (writable ? 0200 : 0));
	attr->show = readable ? control_show : NULL;
	attr->store = writable ? control_store : NULL;

	if (control->kind == AVDISP_KIND_CHOICE && writable)
		add_file(all, control, "_available", 0444)->show = available_show;
	if (control->kind == AVDISP_KIND_LEVEL)
		add_file(all, control, RANGE_SUFFIX, 0444)->show = range_show;
}

static struct model_files *make_files(const struct avdisp_model *model)
{
	size_t most = model->control_count * FILES_PER_CONTROL;
	const struct avdisp_control *control;
	struct model_files *all;
	struct attribute **attrs;

	if (WARN_ON(model->control_count > AVDISP_CONTROLS_MAX))
		return NULL;

	/* Each group's list of attributes follows the files, in the same allocation. */
	all = kvzalloc(struct_size(all, files, most) + PLACE_COUNT * (most + 1) * sizeof(*attrs),
		       GFP_KERNEL);
	if (!all)
		return NULL;
	attrs = (struct attribute **)&all->files[most];

	for (int place = 0; place < PLACE_COUNT; place++) {
		struct attribute_group *group = &all->group[place];

		all->groups[place] = group;
		group->name = place == BELOW ? CONTROLS_DIRECTORY : NULL;
		group->is_visible = file_mode;
		group->attrs = attrs + place * (most + 1);
	}

	avdisp_for_each_control(control, model)
		add_control(all, control);
	return all;
}

void avdisp_control_files_exit(void)
{
	for (int i = 0; i < AVDISP_MODEL_COUNT; i++)
		kvfree(model_files[i]);
}

int avdisp_control_files_init(void)
{
	for (int i = 0; i < AVDISP_MODEL_COUNT; i++) {
		model_files[i] = make_files(avdisp_models[i]);
		if (!model_files[i]) {
			avdisp_control_files_exit();
			return -ENOMEM;
		}
	}
	return 0;
}

static struct model_files *files_of(const struct avdisp_model *model)
{
	int i = 0;

	while (avdisp_models[i] != model)
		i++;
	return model_files[i];
}

const struct attribute_group **avdisp_control_groups(const struct avdisp_model *model)
{
	return files_of(model)->groups;
}

static const char *directory_of(const struct avdisp_control *control)
{
	return control->flags & AVDISP_EVERYDAY ? NULL : CONTROLS_DIRECTORY;
}

void avdisp_control_notify(struct avdisp_display *display, const struct avdisp_control *control)
{
	sysfs_notify(&display->dev.kobj, directory_of(control), control->name);
}

void avdisp_range_notify(struct avdisp_display *display, const struct avdisp_control *control)
{
	char name[FILE_NAME_SIZE];

	scnprintf(name, sizeof(name), "%s" RANGE_SUFFIX, control->name);
	sysfs_notify(&display->dev.kobj, directory_of(control), name);
}

static int update_range_file(struct avdisp_display *display, struct control_file *file)
{
	unsigned int index = file->control - display->config.model->controls;
	bool wanted = avdisp_range_is_known(range_of(&display->dev, &file->attr));
	const char *directory = directory_of(file->control);
	int error = 0;

	if (wanted == test_bit(index, display->range_files))
		return 0;

	if (wanted)
		error = sysfs_add_file_to_group(&display->dev.kobj, &file->attr.attr, directory);
	else
		sysfs_remove_file_from_group(&display->dev.kobj, &file->attr.attr, directory);
	if (!error)
		__assign_bit(index, display->range_files, wanted);
	return error;
}

/*
 * Takes the ranges that a user states. A level that has no range otherwise has
 * its NAME_range for as long as one is stated. sysfs_update_group() would make
 * every file anew, and lose the permissions that udev gave them.
 */
int avdisp_set_ranges(struct avdisp_display *display, const char *text)
{
	struct model_files *all = files_of(display->config.model);
	int error;

	mutex_lock(&range_files_lock);
	mutex_lock(display->lock);
	error = avdisp_engine_set_ranges(&display->engine, avdisp_now(), text);
	avdisp_pump(display);
	mutex_unlock(display->lock);

	for (unsigned int i = 0; !error && i < all->placed[TOP] + all->placed[BELOW]; i++)
		if (!file_mode(&display->dev.kobj, &all->files[i].attr.attr, i))
			error = update_range_file(display, &all->files[i]);
	mutex_unlock(&range_files_lock);

	sysfs_notify(&display->dev.kobj, NULL, "ranges");
	return error;
}
