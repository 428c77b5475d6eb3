// SPDX-License-Identifier: GPL-2.0-only
/* Displays on a UART that firmware describes. port/ does the timing. */
#include <linux/completion.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/serdev.h>

#include "families/registry.h"
#include "port/port.h"
#include "firmware.h"
#include "trace.h"

/* The two ends of an 8N1 line may differ by 5% in all, and the display needs its share. */
#define SPEED_TOLERANCE_PERCENT	3

/* The port sends within its noise limit on any line. The extra second is for a busy machine. */
#define FIRST_FRAME_TIMEOUT_MS	(AVDISP_NOISE_LIMIT / AVDISP_MSEC + MSEC_PER_SEC)
/* A frame of 32 bytes takes 267 ms at the lowest speed. */
#define DRAIN_TIMEOUT_MS	500

/**
 * struct uart - the link of one display
 * @serdev: its UART
 * @display: the display on it
 * @port: the line's turns and timing; under the display's lock
 * @channel: the display's share of it
 * @written: completed whenever a frame has been offered to the UART
 */
struct uart {
	struct serdev_device *serdev;
	struct avdisp_display *display;
	struct avdisp_port port;
	struct avdisp_channel channel;
	struct completion written;
};

static void uart_begin(struct avdisp_display *display, const struct avdisp_op *op)
{
	struct uart *uart = display->link;

	avdisp_port_begin(&uart->port, &uart->channel, op, avdisp_now());
}

static void send_frame(struct uart *uart)
{
	static const struct avdisp_reply stuck = { .status = AVDISP_UNREACHABLE };
	struct avdisp_channel *channel = &uart->channel;

	trace_avdisp_frame(uart->display, channel->frame, channel->frame_length);
	if (serdev_device_write_buf(uart->serdev, channel->frame, channel->frame_length) ==
	    channel->frame_length) {
		avdisp_port_sent(&uart->port, avdisp_now());
		return;
	}

	/* A full buffer means that the UART has stopped sending. Its old frames must not go out later. */
	serdev_device_write_flush(uart->serdev);
	avdisp_port_abort(&uart->port, channel, avdisp_now());
	avdisp_pump_reply(uart->display, &stuck);
}

static u64 uart_poll(struct avdisp_display *display)
{
	struct uart *uart = display->link;

	switch (avdisp_port_poll(&uart->port, avdisp_now())) {
	case AVDISP_PORT_SEND:
		send_frame(uart);
		complete(&uart->written);
		break;
	case AVDISP_PORT_DONE:
		avdisp_announce_id(display, avdisp_channel_id(&uart->channel));
		avdisp_pump_reply(display, &uart->channel.reply);
		break;
	case AVDISP_PORT_WAIT:
		break;
	}
	return avdisp_port_deadline(&uart->port);
}

static u32 *uart_reply_ms(struct avdisp_display *display)
{
	struct uart *uart = display->link;

	return &uart->channel.pace.reply_ms;
}

static const struct avdisp_link_ops uart_link_ops = {
	.begin = uart_begin,
	.poll = uart_poll,
	.reply_ms = uart_reply_ms,
};

static avdisp_receive_result uart_receive(struct serdev_device *serdev, const u8 *bytes,
					  size_t length)
{
	struct uart *uart = serdev_device_get_drvdata(serdev);
	struct avdisp_display *display = uart->display;

	mutex_lock(&display->lock);
	trace_avdisp_receive(display, bytes, length);
	if (avdisp_port_receive(&uart->port, bytes, length, avdisp_now()))
		avdisp_pump_event(display, AVDISP_EVENT_CUE);
	else if (display->busy)
		avdisp_pump_at(display, avdisp_port_deadline(&uart->port));
	mutex_unlock(&display->lock);
	return length;
}

static const struct serdev_device_ops uart_ops = {
	.receive_buf = uart_receive,
};

/*
 * Returns the speed that the UART reports. A wrong one does not fail the probe: the
 * report may be false, or the display may have been set to match the UART.
 *
 * serdev's tty controller repeats the speed that it was asked for, even if the
 * tty's driver chose another. The serdev interface has no other way to ask.
 */
static u32 set_speed(struct serdev_device *serdev, u32 wanted)
{
	/* A controller that has no way to set its speed says 0. */
	u32 baud = serdev_device_set_baudrate(serdev, wanted);

	if (!baud)
		dev_warn(&serdev->dev, "the UART cannot be set to %u baud\n", wanted);
	else if (abs((s32)(baud - wanted)) > wanted * SPEED_TOLERANCE_PERCENT / 100)
		dev_err(&serdev->dev, "the UART runs at %u baud, not %u; check current-speed\n",
			baud, wanted);
	return baud ?: wanted;
}

static int open_port(struct uart *uart, const struct avdisp_firmware *firmware)
{
	struct serdev_device *serdev = uart->serdev;
	int error;
	u32 baud;

	/* Bytes may arrive as soon as the UART is open. */
	avdisp_port_init(&uart->port, firmware->baud, false);
	avdisp_port_attach(&uart->port, &uart->channel, &firmware->unit, avdisp_now());
	serdev_device_set_drvdata(serdev, uart);
	serdev_device_set_client_ops(serdev, &uart_ops);
	error = devm_serdev_device_open(&serdev->dev, serdev);
	if (error)
		return error;

	/* A UART that once failed to start keeps what was written to it then. */
	serdev_device_write_flush(serdev);
	/* Opening turns RTS/CTS on, which would stall a three-wire cable. */
	serdev_device_set_flow_control(serdev, false);
	baud = set_speed(serdev, firmware->baud);
	error = serdev_device_set_parity(serdev, SERDEV_PARITY_NONE);
	if (error)
		return error;

	mutex_lock(&uart->display->lock);
	avdisp_port_set_speed(&uart->port, baud, false);
	avdisp_port_mark_active(&uart->port, avdisp_now());
	avdisp_pump_event(uart->display, AVDISP_EVENT_PORT_UP);
	mutex_unlock(&uart->display->lock);
	return 0;
}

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

static void request_power_on(struct avdisp_display *display)
{
	mutex_lock(&display->lock);
	avdisp_engine_power_on_first(&display->engine, avdisp_now());
	mutex_unlock(&display->lock);
}

/*
 * serdev probes asynchronously, and the kernel waits for such probes before it starts
 * init. So this puts power-on ahead of init. No display can delay it: it waits for no reply.
 */
static void wait_for_power_on(struct uart *uart)
{
	if (wait_for_completion_timeout(&uart->written, msecs_to_jiffies(FIRST_FRAME_TIMEOUT_MS)))
		serdev_device_wait_until_sent(uart->serdev, msecs_to_jiffies(DRAIN_TIMEOUT_MS));
	else
		dev_warn(&uart->display->dev, "power-on has not been sent yet\n");
}

static void put_display(void *display)
{
	put_device(&((struct avdisp_display *)display)->dev);
}

static int uart_probe(struct serdev_device *serdev)
{
	struct device *dev = &serdev->dev;
	struct avdisp_firmware firmware;
	struct uart *uart;
	bool power_on;
	int error;

	uart = devm_kzalloc(dev, sizeof(*uart), GFP_KERNEL);
	if (!uart)
		return -ENOMEM;
	uart->serdev = serdev;
	init_completion(&uart->written);

	error = avdisp_firmware_read(dev, &firmware);
	if (error)
		return error;

	uart->display = avdisp_display_create(dev, &firmware.config, &uart_link_ops, uart);
	if (IS_ERR(uart->display))
		return dev_err_probe(dev, PTR_ERR(uart->display), "cannot make the display\n");

	/* Bytes arrive until the port is closed, so the display must outlast it. */
	error = devm_add_action_or_reset(dev, put_display, uart->display);
	if (error)
		return error;

	error = open_port(uart, &firmware);
	if (error)
		return dev_err_probe(dev, error, "cannot open the port\n");

	/* This comes before userspace can see the display, so that any write overrides it. */
	power_on = firmware.power_on_at_boot && !was_probed(dev);
	if (power_on)
		request_power_on(uart->display);

	error = avdisp_display_add(uart->display, firmware.connector);
	if (error)
		return dev_err_probe(dev, error, "cannot add the display\n");

	mark_probed(dev);
	avdisp_pump_start(uart->display);
	if (power_on)
		wait_for_power_on(uart);
	return 0;
}

static void uart_remove(struct serdev_device *serdev)
{
	struct uart *uart = serdev_device_get_drvdata(serdev);

	avdisp_display_remove(uart->display);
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
	.remove = uart_remove,
};

int avdisp_serdev_init(void)
{
	return serdev_device_driver_register(&uart_driver);
}

void avdisp_serdev_exit(void)
{
	serdev_device_driver_unregister(&uart_driver);
}
