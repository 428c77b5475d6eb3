// SPDX-License-Identifier: GPL-2.0-only
/* The serdev driver: makes a device for each display that firmware puts on a UART. */
#include <linux/mod_devicetable.h>
#include <linux/module.h>

#include "uart.h"

/*
 * Binding again or reloading the module must not light a lamp that somebody has
 * switched off. Only the serdev device outlives both, so the note that it has
 * been probed is kept in its platform_data, for which serdev has no use.
 */
static bool was_probed(const struct device *dev)
{
	return dev_get_platdata(dev);
}

static void mark_probed(struct device *dev)
{
	dev->platform_data = dev;
}

static void put_display(void *display)
{
	put_device(&((struct avdisp_display *)display)->dev);
}

static int create_display(struct device *dev, struct avdisp_station *station)
{
	station->display = avdisp_display_create(dev, &station->config, &avdisp_uart_link_ops,
						 station, &station->uart->lock);
	if (IS_ERR(station->display))
		return PTR_ERR(station->display);
	return devm_add_action_or_reset(dev, put_display, station->display);
}

static void remove_display(void *display)
{
	avdisp_display_remove(display);
}

static int add_display(struct device *dev, struct avdisp_station *station)
{
	struct avdisp_display *display = station->display;

	if (was_probed(dev))
		station->power_on_at_boot = false;

	/* This comes before userspace can see the display, so that any write overrides it. */
	if (station->power_on_at_boot) {
		mutex_lock(display->lock);
		avdisp_engine_power_on_first(&display->engine, avdisp_now());
		mutex_unlock(display->lock);
	}
	return avdisp_display_add(display, station->connector) ?:
	       devm_add_action_or_reset(dev, remove_display, display);
}

/* No power-on is to wait for the reply to another display's first question. */
static void start_displays(struct avdisp_uart *uart)
{
	struct avdisp_station *station;

	avdisp_for_each_station(station, uart)
		if (station->power_on_at_boot)
			avdisp_pump_start(station->display);
	avdisp_for_each_station(station, uart)
		if (!station->power_on_at_boot)
			avdisp_pump_start(station->display);
}

/*
 * Unbinding, or a failure here, undoes these steps in reverse. So the displays are
 * removed while the UART is open, and freed only once no more bytes can arrive.
 */
static int uart_probe(struct serdev_device *serdev)
{
	struct device *dev = &serdev->dev;
	struct avdisp_station *station;
	struct avdisp_uart *uart;
	int error;

	uart = devm_kzalloc(dev, sizeof(*uart), GFP_KERNEL);
	if (!uart)
		return -ENOMEM;
	uart->serdev = serdev;
	INIT_LIST_HEAD(&uart->stations);
	mutex_init(&uart->lock);

	error = avdisp_firmware_read(uart);
	if (error)
		return error;

	avdisp_for_each_station(station, uart) {
		error = create_display(dev, station);
		if (error)
			return dev_err_probe(dev, error, "cannot make the display\n");
	}

	error = avdisp_uart_open(uart);
	if (error)
		return dev_err_probe(dev, error, "cannot open the port\n");

	avdisp_for_each_station(station, uart) {
		error = add_display(dev, station);
		if (error)
			return dev_err_probe(dev, error, "cannot add the display\n");
	}

	mark_probed(dev);
	start_displays(uart);
	/* serdev probes asynchronously, and the kernel waits for such probes before it starts init. */
	avdisp_uart_wait_for_power_on(uart);
	return 0;
}

/* ACPI uses this table too, through PRP0001. */
static const struct of_device_id uart_of_match[] = {
	{ .compatible = "hitachi,projector", .data = &avdisp_hitachi_projector },
	{ .compatible = "lg,signage-display", .data = &avdisp_lg_signage },
	{ .compatible = "maxell,mp-tw3011", .data = &avdisp_maxell_mp_tw3011 },
	{ .compatible = "maxell,mp-tw4011", .data = &avdisp_maxell_mp_tw4011 },
	{ .compatible = "nec,large-format-display", .data = &avdisp_nec_display },
	{ .compatible = "philips,sicp-display", .data = &avdisp_philips_sicp },
	{ .compatible = "planar,pt3285pw", .data = &avdisp_planar_pt3285pw },
	{ .compatible = "samsung,mdc-display", .data = &avdisp_samsung_mdc },
	{ }
};
MODULE_DEVICE_TABLE(of, uart_of_match);

static struct serdev_device_driver uart_driver = {
	.driver = {
		.name = "avdisp",
		.of_match_table = uart_of_match,
	},
	.probe = uart_probe,
};

int avdisp_serdev_init(void)
{
	return serdev_device_driver_register(&uart_driver);
}

void avdisp_serdev_exit(void)
{
	serdev_device_driver_unregister(&uart_driver);
}
