// SPDX-License-Identifier: GPL-2.0-only
/*
 * The properties of the displays on a UART. See Documentation/devicetree.
 *
 * The UART's child is one display, or else it has a child for each display of a
 * chain. Those take from it whatever property they lack.
 */
#include <linux/property.h>

#include "uart.h"

#define BAUD_MIN	1200
#define BAUD_MAX	115200
/* Room for a property's name, or for the list of its values */
#define PHRASE_SIZE	64

/**
 * struct source - where a display's properties are
 * @dev: the UART's child
 * @member: the display's own node below that, or NULL
 */
struct source {
	struct device *dev;
	const struct fwnode_handle *member;
};

static __printf(2, 3) int refuse(const struct source *source, const char *format, ...)
{
	va_list arguments;
	struct va_format reason = { .fmt = format, .va = &arguments };

	va_start(arguments, format);
	if (source->member)
		dev_err(source->dev, "%pfwP: %pV\n", source->member, &reason);
	else
		dev_err(source->dev, "%pV\n", &reason);
	va_end(arguments);
	return -EINVAL;
}

/* Returns the node whose property counts, or NULL if neither has it. */
static const struct fwnode_handle *node_with(const struct source *source, const char *name)
{
	if (source->member && fwnode_property_present(source->member, name))
		return source->member;
	return device_property_present(source->dev, name) ? dev_fwnode(source->dev) : NULL;
}

/* read_string() and read_number() leave @value alone if the property is absent. */
static int read_string(const struct source *source, const char *name, const char **value)
{
	const struct fwnode_handle *node = node_with(source, name);

	if (node && fwnode_property_read_string(node, name, value))
		return refuse(source, "%s must be a string", name);
	return 0;
}

static int read_number(const struct source *source, const char *name, u32 low, u32 high, u32 *value)
{
	const struct fwnode_handle *node = node_with(source, name);

	if (node && (fwnode_property_read_u32(node, name, value) || *value < low || *value > high))
		return refuse(source, "%s must be from %u to %u", name, low, high);
	return 0;
}

static int read_backlight(const struct source *source, struct avdisp_options *options)
{
	const char *name = avdisp_backlight_source_name(AVDISP_BACKLIGHT_BRIGHTNESS);
	const struct fwnode_handle *node = node_with(source, "backlight-range");
	s32 range[2];
	int control;

	if (read_string(source, "backlight-control", &name))
		return -EINVAL;
	/* The binding has these names in lower case only. */
	control = avdisp_backlight_source_find(name);
	if (control < 0 || strcmp(name, avdisp_backlight_source_name(control)))
		return refuse(source, "backlight-control must be " AVDISP_BACKLIGHT_SOURCES);
	options->backlight = control;

	if (!node)
		return 0;
	if (fwnode_property_read_u32_array(node, "backlight-range", (u32 *)range, 2) ||
	    range[0] < S16_MIN || range[0] >= range[1] || range[1] > S16_MAX)
		return refuse(source, "backlight-range must be two 16-bit numbers, the lower first");
	options->range = (struct avdisp_range){ range[0], range[1] };
	return 0;
}

/* The property has the prefix of the model's compatible, as in planar,frame-format. */
static int read_frame_format(const struct source *source, struct avdisp_station *station)
{
	const struct avdisp_model *model = station->config.model;
	const char *const *formats = model->family->frame_formats;
	char property[PHRASE_SIZE], list[PHRASE_SIZE];
	int format, length = 0;
	const char *name;

	if (!formats)
		return 0;

	name = formats[0];
	scnprintf(property, sizeof(property), "%.*s,frame-format",
		  (int)strcspn(model->compatible, ","), model->compatible);
	if (read_string(source, property, &name))
		return -EINVAL;
	format = avdisp_frame_format_find(model->family, name);
	if (format >= 0) {
		station->unit.frame_format = format;
		return 0;
	}

	for (int i = 0; formats[i]; i++)
		length += scnprintf(list + length, sizeof(list) - length, "%s%s",
				    !i ? "" : formats[i + 1] ? ", " : " or ", formats[i]);
	return refuse(source, "%s must be %s", property, list);
}

static int read_id(const struct source *source, struct avdisp_station *station)
{
	const struct avdisp_model *model = station->config.model;
	const struct avdisp_family *family = model->family;
	const struct avdisp_station *other;
	u32 id;

	if (!source->member) {
		station->unit = avdisp_unit_at(family, AVDISP_NO_ID);
		return 0;
	}

	if (!avdisp_family_has_ids(family))
		return refuse(source, "%s has no IDs, so its node can have no children", model->name);
	if (fwnode_property_count_u32(source->member, "reg") > 1 ||
	    fwnode_property_read_u32(source->member, "reg", &id) ||
	    id < family->ids.min || id > family->ids.max)
		return refuse(source, "reg must be the display's ID, from %d to %d",
			      family->ids.min, family->ids.max);
	avdisp_for_each_station(other, station->uart)
		if (other->unit.id == id)
			return refuse(source, "reg is %u, and another display has that ID", id);

	station->unit = avdisp_unit_at(family, id);
	return 0;
}

/* The displays of a chain that have no label of their own get their IDs after the chain's. */
static int read_label(const struct source *source, struct avdisp_station *station)
{
	struct avdisp_config *config = &station->config;
	const char *label = "";
	int length;

	if (read_string(source, "label", &label))
		return -EINVAL;

	if (*label && node_with(source, "label") != source->member &&
	    device_get_child_node_count(source->dev) > 1)
		length = snprintf(config->label, sizeof(config->label), "%s-%u", label,
				  station->unit.id);
	else
		length = snprintf(config->label, sizeof(config->label), "%s", label);
	if (length > AVDISP_LABEL_MAX)
		return refuse(source, "the label is over %d bytes long", AVDISP_LABEL_MAX);
	return 0;
}

/*
 * Names the UART's hardware, as "pnp-00:03", and then an ID that is given, as in
 * "pnp-00:03-id2". The serial core's own devices differ between kernels.
 */
static void describe_path(const struct source *source, struct avdisp_station *station)
{
	struct avdisp_config *config = &station->config;
	struct device *dev = source->dev;
	int length;

	while (dev->parent && (!dev->bus || strstarts(dev->bus->name, "serial")))
		dev = dev->parent;
	length = scnprintf(config->path, sizeof(config->path), "%s-%s",
			   dev->bus ? dev->bus->name : "virtual", dev_name(dev));
	if (source->member)
		scnprintf(config->path + length, sizeof(config->path) - length, "-id%u",
			  station->unit.id);
}

static int read_station(const struct source *source, struct avdisp_station *station)
{
	struct avdisp_config *config = &station->config;
	struct avdisp_options *options = &config->options;
	const char *problem;

	station->connector = "";
	options->startup_ms = AVDISP_STARTUP_MS_DEFAULT;
	if (read_id(source, station) || read_frame_format(source, station) ||
	    read_label(source, station) || read_backlight(source, options) ||
	    read_string(source, "backlight-connector", &station->connector) ||
	    read_number(source, "planar,startup-delay-ms", 0, AVDISP_STARTUP_MS_MAX,
			&options->startup_ms))
		return -EINVAL;

	station->power_on_at_boot = node_with(source, "power-on-at-boot");
	options->absolute_levels = node_with(source, "maxell,absolute-levels");
	config->chain_id = avdisp_unit_id(&station->unit);
	strscpy(config->transport, AVDISP_TRANSPORT_SERDEV, sizeof(config->transport));
	describe_path(source, station);

	if (!avdisp_connector_name_is_valid(station->connector))
		return refuse(source, "backlight-connector must be a name such as HDMI-A-1");
	problem = avdisp_config_problem(config);
	return problem ? refuse(source, "%s", problem) : 0;
}

static int add_station(struct avdisp_uart *uart, const struct avdisp_model *model,
		       const struct fwnode_handle *member)
{
	const struct source source = { &uart->serdev->dev, member };
	struct avdisp_station *station;
	int error;

	if (member && fwnode_property_present(member, "current-speed"))
		return refuse(&source, "current-speed is the whole chain's, and goes in the parent");

	station = devm_kzalloc(source.dev, sizeof(*station), GFP_KERNEL);
	if (!station)
		return -ENOMEM;
	station->uart = uart;
	station->config.model = model;

	error = read_station(&source, station);
	if (!error)
		list_add_tail(&station->node, &uart->stations);
	return error;
}

/* Gives @uart its speed and at least one station. Logs which property is wrong, if one is. */
int avdisp_firmware_read(struct avdisp_uart *uart)
{
	struct device *dev = &uart->serdev->dev;
	const struct avdisp_model *model = device_get_match_data(dev);
	struct fwnode_handle *member;
	int error;

	if (!model)
		return -ENODEV;

	uart->baud = model->family->baud;
	if (read_number(&(struct source){ dev }, "current-speed", BAUD_MIN, BAUD_MAX, &uart->baud))
		return -EINVAL;

	device_for_each_child_node(dev, member) {
		error = add_station(uart, model, member);
		if (error) {
			fwnode_handle_put(member);
			return error;
		}
	}
	return list_empty(&uart->stations) ? add_station(uart, model, NULL) : 0;
}
