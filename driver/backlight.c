// SPDX-License-Identifier: GPL-2.0-only
/*
 * A display's brightness as a backlight device.
 *
 * The core keeps one brightness and one bl_power, and calls update_status for
 * a write to either. Only what was written may reach the display: until that
 * has reported, the stored brightness is a placeholder that nobody asked for.
 *
 * Desktops read max_brightness once, so it never changes. It is spread over the
 * range in force.
 */
#include <linux/ctype.h>
#include <linux/string.h>

#include "display.h"

#define NAME_PREFIX	"avdisp-"
#define NAME_SIZE	(sizeof(NAME_PREFIX) + AVDISP_LABEL_MAX)

/* Guards every display's backlight pointer, and keeps names unique. */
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

static const struct avdisp_control *blank_of(const struct avdisp_display *display)
{
	return avdisp_control_find(display->engine.model, "blank");
}

bool avdisp_backlight_shows(const struct avdisp_display *display,
			    const struct avdisp_control *control)
{
	return display->engine.backlight &&
	       (control == display->engine.backlight || control == blank_of(display));
}

static int write_without_waiting(struct avdisp_display *display,
				 const struct avdisp_control *control, struct avdisp_value value)
{
	int error;

	mutex_lock(&display->lock);
	error = avdisp_engine_write(&display->engine, avdisp_now(), NULL, control, value);
	avdisp_pump(display);
	mutex_unlock(&display->lock);
	return error;
}

static int update_status(struct backlight_device *backlight)
{
	struct avdisp_display *display = bl_get_data(backlight);
	int power = backlight->props.power;
	struct avdisp_value blank = { .number = power != BACKLIGHT_POWER_ON };
	struct avdisp_value level = {
		.form = AVDISP_FRACTION,
		.number = backlight->props.brightness,
		.whole = max_brightness(display),
		.from_slider = true,
	};

	if (power == display->backlight_power)
		return write_without_waiting(display, display->engine.backlight, level);

	if (!blank_of(display))
		return -EOPNOTSUPP;
	display->backlight_power = power;
	return write_without_waiting(display, blank_of(display), blank);
}

static int get_brightness(struct backlight_device *backlight)
{
	struct avdisp_display *display = bl_get_data(backlight);
	const struct avdisp_setting *setting;
	int brightness;

	mutex_lock(&display->lock);
	setting = avdisp_setting_of(&display->engine, display->engine.backlight);
	brightness = setting->known ? level_to_brightness(display, setting->value) : -ENODATA;
	mutex_unlock(&display->lock);
	return brightness;
}

static avdisp_controls_result follows_no_console(struct backlight_device *backlight,
						 avdisp_console *console)
{
	return false;
}

static const struct backlight_ops backlight_ops = {
	.update_status = update_status,
	.get_brightness = get_brightness,
	.controls_device = follows_no_console,
};

/* On a range of few levels, several brightnesses mean the same. The one written stands. */
static bool means_level(const struct avdisp_display *display, int brightness, s32 level)
{
	struct avdisp_value value = {
		.form = AVDISP_FRACTION, .number = brightness, .whole = max_brightness(display),
	};

	return level == avdisp_value_level(value, avdisp_engine_range(&display->engine,
								      display->engine.backlight));
}

/* The core drops a write of what bl_power shows, so after a cancel that is the last reading. */
static bool shows_blanked(struct avdisp_display *display, const struct avdisp_control *blank)
{
	s32 value = avdisp_setting_of(&display->engine, blank)->value;

	avdisp_engine_heading(&display->engine, blank, &value);
	return value;
}

/* Brings @props up to where the display is, or is heading. */
static void follow_engine(struct avdisp_display *display, struct backlight_properties *props)
{
	const struct avdisp_control *blank = blank_of(display);
	s32 value;

	mutex_lock(&display->lock);
	if (avdisp_engine_heading(&display->engine, display->engine.backlight, &value) &&
	    !means_level(display, props->brightness, value))
		props->brightness = level_to_brightness(display, value);
	if (blank && shows_blanked(display, blank) == (props->power == BACKLIGHT_POWER_ON))
		props->power = shows_blanked(display, blank) ? BACKLIGHT_POWER_OFF : BACKLIGHT_POWER_ON;
	mutex_unlock(&display->lock);
	display->backlight_power = props->power;
}

/* backlight_force_update() would replace a ramp's target with its progress. */
static void refresh(struct avdisp_display *display, struct backlight_device *backlight)
{
	char *environment[2] = { "SOURCE=hotkey" };
	struct backlight_properties before, after;

	mutex_lock(&backlight->ops_lock);
	before = backlight->props;
	follow_engine(display, &backlight->props);
	after = backlight->props;
	mutex_unlock(&backlight->ops_lock);

	if (after.brightness != before.brightness)
		sysfs_notify(&backlight->dev.kobj, NULL, "brightness");
	if (after.power != before.power)
		sysfs_notify(&backlight->dev.kobj, NULL, "bl_power");
	if (after.brightness != before.brightness || after.power != before.power)
		kobject_uevent_env(&backlight->dev.kobj, KOBJ_CHANGE, environment);
	sysfs_notify(&backlight->dev.kobj, NULL, "actual_brightness");
}

static void backlight_work(struct work_struct *work)
{
	struct avdisp_display *display = container_of(work, struct avdisp_display, backlight_work);

	mutex_lock(&backlights_lock);
	if (display->backlight)
		refresh(display, display->backlight);
	mutex_unlock(&backlights_lock);
}

void avdisp_backlight_init(struct avdisp_display *display)
{
	INIT_WORK(&display->backlight_work, backlight_work);
}

/* Two labels can come to the same name. The second display then goes by its number. */
static void choose_name(const struct avdisp_display *display, char name[NAME_SIZE])
{
	struct backlight_device *namesake;

	scnprintf(name, NAME_SIZE, NAME_PREFIX "%s", display->config.label);
	for (char *at = name; *at; at++)
		if (!isascii(*at) || !(isalnum(*at) || strchr("._-", *at)))
			*at = '_';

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
	struct backlight_device *backlight;
	char name[NAME_SIZE];

	choose_name(display, name);
	follow_engine(display, &props);
	backlight = backlight_device_register(name, parent, display, &backlight_ops, &props);
	if (IS_ERR(backlight))
		return PTR_ERR(backlight);

	display->backlight = backlight;
	return 0;
}

/*
 * Puts the backlight device below @parent, or removes it if that is NULL. It
 * is made anew rather than moved, because desktops look for "add" events.
 */
int avdisp_backlight_place(struct avdisp_display *display, struct device *parent)
{
	int error = 0;

	mutex_lock(&backlights_lock);
	if (display->backlight && display->backlight->dev.parent != parent) {
		backlight_device_unregister(display->backlight);
		display->backlight = NULL;
	}
	if (!display->backlight && parent)
		error = register_below(display, parent);
	mutex_unlock(&backlights_lock);
	return error;
}
