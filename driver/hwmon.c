// SPDX-License-Identifier: GPL-2.0-only
/* A display's temperature as a hwmon device. It shows the last reading, and sends nothing. */
#include <linux/hwmon.h>
#include <linux/units.h>

#include "display.h"

static const struct avdisp_control *temperature_of(const struct avdisp_display *display)
{
	return avdisp_control_find(display->config.model, "temperature");
}

static umode_t file_mode(const void *display, enum hwmon_sensor_types type, u32 attr, int channel)
{
	return 0444;
}

static int read_input(struct device *dev, enum hwmon_sensor_types type, u32 attr, int channel,
		      long *value)
{
	struct avdisp_display *display = dev_get_drvdata(dev);
	const struct avdisp_setting *setting;
	int error = -ENODATA;

	mutex_lock(display->lock);
	setting = avdisp_setting_of(&display->engine, temperature_of(display));
	if (setting->known) {
		*value = (long)setting->value * MILLIDEGREE_PER_DEGREE;
		error = 0;
	}
	mutex_unlock(display->lock);
	return error;
}

static int read_label(struct device *dev, enum hwmon_sensor_types type, u32 attr, int channel,
		      const char **label)
{
	const struct avdisp_display *display = dev_get_drvdata(dev);

	*label = display->config.label[0] ? display->config.label : display->config.model->name;
	return 0;
}

static const struct hwmon_ops hwmon_ops = {
	.is_visible = file_mode,
	.read = read_input,
	.read_string = read_label,
};

/* Linux 6.1 does not take pointers that are constant themselves. */
static const struct hwmon_channel_info *channels[] = {
	HWMON_CHANNEL_INFO(temp, HWMON_T_INPUT | HWMON_T_LABEL),
	NULL
};

static const struct hwmon_chip_info chip = {
	.ops = &hwmon_ops,
	.info = channels,
};

/*
 * The chip is named avdispN, and not after the driver: libsensors has no address for
 * a chip on these buses, so the name is all that tells two displays apart.
 */
int avdisp_hwmon_add(struct avdisp_display *display)
{
	struct device *hwmon;

	if (!temperature_of(display))
		return 0;

	hwmon = hwmon_device_register_with_info(&display->dev, dev_name(&display->dev), display,
						&chip, NULL);
	if (IS_ERR(hwmon))
		return PTR_ERR(hwmon);
	display->hwmon = hwmon;
	return 0;
}

/* Waits for readers, which take the display's lock. */
void avdisp_hwmon_remove(struct avdisp_display *display)
{
	if (display->hwmon)
		hwmon_device_unregister(display->hwmon);
}
