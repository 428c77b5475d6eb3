// SPDX-License-Identifier: GPL-2.0-only
/* The properties of a display on a UART. See Documentation/devicetree. */
#include <linux/property.h>

#include "firmware.h"

#define BAUD_MIN	1200
#define BAUD_MAX	115200

/* read_string() and read_number() leave @value alone if the property is absent. */
static int read_string(struct device *dev, const char *name, const char **value)
{
	if (device_property_present(dev, name) && device_property_read_string(dev, name, value))
		return dev_err_probe(dev, -EINVAL, "%s must be a string\n", name);
	return 0;
}

static int read_number(struct device *dev, const char *name, u32 low, u32 high, u32 *value)
{
	if (device_property_present(dev, name) &&
	    (device_property_read_u32(dev, name, value) || *value < low || *value > high))
		return dev_err_probe(dev, -EINVAL, "%s must be from %u to %u\n", name, low, high);
	return 0;
}

static int read_backlight(struct device *dev, struct avdisp_options *options)
{
	const char *name = avdisp_backlight_source_name(AVDISP_BACKLIGHT_BRIGHTNESS);
	s32 range[2];
	int source;

	if (read_string(dev, "backlight-control", &name))
		return -EINVAL;
	/* The binding has these names in lower case only. */
	source = avdisp_backlight_source_find(name);
	if (source < 0 || strcmp(name, avdisp_backlight_source_name(source)))
		return dev_err_probe(dev, -EINVAL,
				     "backlight-control must be " AVDISP_BACKLIGHT_SOURCES "\n");
	options->backlight = source;

	if (!device_property_present(dev, "backlight-range"))
		return 0;
	if (device_property_read_u32_array(dev, "backlight-range", (u32 *)range, 2) ||
	    range[0] < S16_MIN || range[0] >= range[1] || range[1] > S16_MAX)
		return dev_err_probe(dev, -EINVAL,
				     "backlight-range must be two 16-bit numbers, the lower first\n");
	options->range = (struct avdisp_range){ range[0], range[1] };
	return 0;
}

static int read_line_settings(struct device *dev, struct avdisp_firmware *firmware)
{
	const struct avdisp_family *family = firmware->config.model->family;
	const char *name = NULL;
	int format;

	firmware->baud = family->baud;
	firmware->unit = avdisp_unit_at(family, AVDISP_NO_ID);
	firmware->config.chain_id = avdisp_family_has_ids(family) && !firmware->unit.id_is_open ?
				    firmware->unit.id : AVDISP_NO_ID;
	if (read_number(dev, "current-speed", BAUD_MIN, BAUD_MAX, &firmware->baud) ||
	    read_string(dev, "planar,frame-format", &name))
		return -EINVAL;
	if (!name || !family->frame_formats)
		return 0;

	format = avdisp_frame_format_find(family, name);
	if (format < 0)
		return dev_err_probe(dev, -EINVAL,
				     "planar,frame-format must be padded, as-printed or crc\n");
	firmware->unit.frame_format = format;
	return 0;
}

/* Names the UART's hardware, as "pnp-00:03". The serial core's own devices differ between kernels. */
static void describe_path(struct device *dev, char *buf, size_t size)
{
	while (dev->parent && (!dev->bus || strstarts(dev->bus->name, "serial")))
		dev = dev->parent;
	scnprintf(buf, size, "%s-%s", dev->bus ? dev->bus->name : "virtual", dev_name(dev));
}

static int read_config(struct device *dev, struct avdisp_config *config, const char **connector)
{
	struct avdisp_options *options = &config->options;
	const char *label = "", *problem;

	config->model = device_get_match_data(dev);
	if (!config->model)
		return -ENODEV;

	strscpy(config->transport, AVDISP_TRANSPORT_SERDEV, sizeof(config->transport));
	describe_path(dev, config->path, sizeof(config->path));
	options->absolute_levels = device_property_present(dev, "maxell,absolute-levels");
	options->startup_ms = AVDISP_STARTUP_MS_DEFAULT;
	if (read_string(dev, "label", &label) || read_backlight(dev, options) ||
	    read_string(dev, "backlight-connector", connector) ||
	    read_number(dev, "planar,startup-delay-ms", 0, AVDISP_STARTUP_MS_MAX,
			&options->startup_ms))
		return -EINVAL;

	if (strscpy(config->label, label, sizeof(config->label)) < 0)
		problem = "the label is over " __stringify(AVDISP_LABEL_MAX) " bytes long";
	else if (!avdisp_connector_name_is_valid(*connector))
		problem = "backlight-connector must be a name such as HDMI-A-1";
	else
		problem = avdisp_config_problem(config);
	return problem ? dev_err_probe(dev, -EINVAL, "%s\n", problem) : 0;
}

/* Logs which property is wrong, if one is. */
int avdisp_firmware_read(struct device *dev, struct avdisp_firmware *firmware)
{
	*firmware = (struct avdisp_firmware){
		.connector = "",
		.power_on_at_boot = device_property_present(dev, "power-on-at-boot"),
	};
	return read_config(dev, &firmware->config, &firmware->connector) ?:
	       read_line_settings(dev, firmware);
}
