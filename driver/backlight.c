// SPDX-License-Identifier: GPL-2.0-only
/*
 * A display's brightness as a backlight device.
 *
 * The core keeps one brightness and one bl_power, and calls update_status for
 * a write to either. Only the one that was written may reach the display: until
 * the display has reported its level, the core's brightness is a placeholder.
 *
 * brightness shows where the level is heading, and actual_brightness where it
 * is. The core's properties are touched only in its calls to this file, and
 * &avdisp_backlight.shown is a copy for use outside those calls.
 *
 * Desktops read max_brightness once, so it never changes. It is spread over the
 * range in force.
 */
#include <linux/string.h>

#include "display.h"
#include "lib/text.h"

#define NAME_SIZE	(sizeof(AVDISP_BACKLIGHT_PREFIX) + AVDISP_LABEL_MAX)

/* Guards every display's backlight.device, and keeps names unique. */
static DEFINE_MUTEX(backlights_lock);

static u16 max_brightness(const struct avdisp_display *display)
{
	const struct avdisp_engine *engine = &display->engine;
	struct avdisp_range range = avdisp_engine_first_range(engine, engine->backlight);

	return range.max - range.min;
}

static int level_to_brightness(const struct avdisp_display *display, s32 level)
{
	struct avdisp_range range = avdisp_engine_range(&display->engine, display->engine.backlight);
	u32 above_min = clamp_t(s32, level, range.min, range.max) - range.min;

	return DIV_ROUND_CLOSEST(above_min * max_brightness(display), (u32)(range.max - range.min));
}

/* On a range of few levels, several brightnesses mean the same level. */
static bool means_level(const struct avdisp_display *display, int brightness, s32 level)
{
	struct avdisp_value value = {
		.form = AVDISP_FRACTION, .number = brightness, .whole = max_brightness(display),
	};

	return level == avdisp_value_level(value, avdisp_engine_range(&display->engine,
								      display->engine.backlight));
}

/* Brings @props to where the display is or is heading. A property that already means that stays. */
static void follow_engine(struct avdisp_display *display, struct backlight_properties *props)
{
	const struct avdisp_control *blank = display->backlight.blank;
	s32 value;

	lockdep_assert_held(display->lock);

	if (avdisp_engine_target(&display->engine, display->engine.backlight, &value) &&
	    !means_level(display, props->brightness, value))
		props->brightness = level_to_brightness(display, value);
	if (!blank)
		return;

	/* The core drops a write of what bl_power shows, so a cancelled value must not stay. */
	if (!avdisp_engine_target(&display->engine, blank, &value))
		value = avdisp_setting_of(&display->engine, blank)->value;
	if (!value != (props->power == BACKLIGHT_POWER_ON))
		props->power = value ? BACKLIGHT_POWER_OFF : BACKLIGHT_POWER_ON;
}

static int update_status(struct backlight_device *device)
{
	struct avdisp_display *display = bl_get_data(device);
	struct avdisp_backlight *backlight = &display->backlight;
	struct avdisp_engine *engine = &display->engine;
	struct avdisp_value blank = { .number = device->props.power != BACKLIGHT_POWER_ON };
	struct avdisp_value level = {
		.form = AVDISP_FRACTION,
		.number = device->props.brightness,
		.whole = max_brightness(display),
		.from_slider = true,
	};
	int error = -EOPNOTSUPP;

	mutex_lock(display->lock);
	if (device->props.power == backlight->shown.power)
		error = avdisp_engine_write(engine, avdisp_now(), NULL, engine->backlight, level);
	else if (backlight->blank)
		error = avdisp_engine_write(engine, avdisp_now(), NULL, backlight->blank, blank);

	/* After an error the core takes bl_power back, but keeps the brightness. */
	backlight->shown.brightness = device->props.brightness;
	if (!error)
		backlight->shown.power = device->props.power;
	avdisp_pump(display);
	mutex_unlock(display->lock);
	return error;
}

/*
 * The core calls this for actual_brightness, and also from backlight_force_update()
 * in refresh(), where it stores the result as brightness. There the result is the
 * level's target, so that a slider does not jump back while the level is on its way.
 */
static int get_brightness(struct backlight_device *device)
{
	struct avdisp_display *display = bl_get_data(device);
	struct avdisp_backlight *backlight = &display->backlight;
	const struct avdisp_setting *setting;
	int brightness = -ENODATA;

	mutex_lock(display->lock);
	setting = avdisp_setting_of(&display->engine, display->engine.backlight);
	if (current_work() == &backlight->work) {
		follow_engine(display, &backlight->shown);
		device->props.power = backlight->shown.power;
		brightness = backlight->shown.brightness;
	} else if (setting->known) {
		brightness = level_to_brightness(display, setting->value);
	}
	mutex_unlock(display->lock);
	return brightness;
}

static avdisp_controls_result follows_no_console(struct backlight_device *device,
						 avdisp_console *console)
{
	return false;
}

static const struct backlight_ops backlight_ops = {
	.update_status = update_status,
	.get_brightness = get_brightness,
	.controls_device = follows_no_console,
};

static void refresh(struct avdisp_display *display, struct backlight_device *device)
{
	struct avdisp_backlight *backlight = &display->backlight;
	struct backlight_properties before, after;
	enum backlight_update_reason reason;

	mutex_lock(display->lock);
	before = backlight->shown;
	after = before;
	follow_engine(display, &after);
	reason = backlight->changed_at_display ? BACKLIGHT_UPDATE_HOTKEY : BACKLIGHT_UPDATE_SYSFS;
	backlight->changed_at_display = false;
	mutex_unlock(display->lock);

	if (after.brightness != before.brightness || after.power != before.power)
		backlight_force_update(device, reason);
	else
		sysfs_notify(&device->dev.kobj, NULL, "actual_brightness");
	if (after.brightness != before.brightness)
		sysfs_notify(&device->dev.kobj, NULL, "brightness");
	if (after.power != before.power)
		sysfs_notify(&device->dev.kobj, NULL, "bl_power");
}

static void backlight_work(struct work_struct *work)
{
	struct avdisp_display *display = container_of(work, struct avdisp_display, backlight.work);

	mutex_lock(&backlights_lock);
	if (display->backlight.device)
		refresh(display, display->backlight.device);
	mutex_unlock(&backlights_lock);
}

/*
 * Returns whether @control or its range has changed. *@settled says that it has
 * been read since the last write that could affect it, so that a new value must
 * come from the display's own keys or its remote control.
 */
static bool note_change(struct avdisp_display *display, const struct avdisp_control *control,
			bool *settled)
{
	const struct avdisp_setting *setting = avdisp_setting_of(&display->engine, control);

	if (!setting->known || setting->wish.stage || setting->stale_after_write)
		*settled = false;
	if (setting->changed && *settled)
		display->backlight.changed_at_display = true;
	if (setting->known && !setting->wish.stage && !setting->stale)
		*settled = true;
	return setting->changed || setting->range_changed;
}

/* Call this after each run of the engine, while its marks of what has changed are still set. */
void avdisp_backlight_notify(struct avdisp_display *display)
{
	struct avdisp_backlight *backlight = &display->backlight;
	bool changed = display->engine.changes & AVDISP_CHANGED_PENDING;

	if (!display->engine.backlight)
		return;

	changed |= note_change(display, display->engine.backlight, &backlight->level_settled);
	if (backlight->blank)
		changed |= note_change(display, backlight->blank, &backlight->blank_settled);
	if (changed)
		queue_work(avdisp_workqueue, &backlight->work);
}

void avdisp_backlight_init(struct avdisp_display *display)
{
	display->backlight.blank = avdisp_control_find(display->config.model, "blank");
	INIT_WORK(&display->backlight.work, backlight_work);
}

/* Names the device after the display's label, or its number if there is none or the name is taken. */
static void choose_name(const struct avdisp_display *display, char name[NAME_SIZE])
{
	struct backlight_device *namesake;

	avdisp_backlight_name(name, NAME_SIZE, display->config.label);
	namesake = backlight_device_get_by_name(name);
	if (namesake)
		put_device(&namesake->dev);
	if (namesake || !display->config.label[0])
		strscpy(name, dev_name(&display->dev), NAME_SIZE);
}

static int register_below(struct avdisp_display *display, struct device *parent)
{
	struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.max_brightness = max_brightness(display),
		.brightness = max_brightness(display) / 2,
		.power = BACKLIGHT_POWER_ON,
	};
	struct backlight_device *device;
	char name[NAME_SIZE];

	mutex_lock(display->lock);
	follow_engine(display, &props);
	display->backlight.shown = props;
	mutex_unlock(display->lock);

	choose_name(display, name);
	device = backlight_device_register(name, parent, display, &backlight_ops, &props);
	if (IS_ERR(device))
		return PTR_ERR(device);

	display->backlight.device = device;
	return avdisp_stand_in_link(&device->dev);
}

/*
 * Puts the backlight device below @parent, or removes it if that is NULL. It
 * is made anew rather than moved, because desktops look for "add" events.
 */
int avdisp_backlight_place(struct avdisp_display *display, struct device *parent)
{
	struct avdisp_backlight *backlight = &display->backlight;
	int error = 0;

	mutex_lock(&backlights_lock);
	if (backlight->device && backlight->device->dev.parent != parent) {
		avdisp_stand_in_unlink(&backlight->device->dev);
		backlight_device_unregister(backlight->device);
		backlight->device = NULL;
	}
	if (!backlight->device && parent)
		error = register_below(display, parent);
	mutex_unlock(&backlights_lock);
	return error;
}
