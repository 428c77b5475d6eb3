// SPDX-License-Identifier: GPL-2.0-only
/*
 * The link of the displays on a UART. port/ does the timing.
 *
 * Whichever display is pumped runs the port for all of them. Between events, the
 * port's deadline is on the timer of just one: the first that has an operation.
 */
#include "trace.h"
#include "uart.h"

/* The two ends of an 8N1 line may differ by 5% in all, and the display needs its share. */
#define SPEED_TOLERANCE_PERCENT	3

/* The port sends within its noise limit on any line. The extra second is for a busy machine. */
#define FIRST_FRAME_TIMEOUT_MS	(AVDISP_NOISE_LIMIT / AVDISP_MSEC + MSEC_PER_SEC)
/* A frame of 32 bytes takes 267 ms at the lowest speed. */
#define DRAIN_TIMEOUT_MS	500

static struct avdisp_station *station_of(struct avdisp_channel *channel)
{
	return container_of(channel, struct avdisp_station, channel);
}

static struct avdisp_display *timekeeper(struct avdisp_uart *uart)
{
	struct avdisp_station *station;

	avdisp_for_each_station(station, uart)
		if (station->display->busy)
			return station->display;
	return NULL;
}

static void set_timer(struct avdisp_uart *uart)
{
	struct avdisp_display *display = timekeeper(uart);

	if (display)
		avdisp_pump_at(display, avdisp_port_deadline(&uart->port));
}

static void uart_begin(struct avdisp_display *display, const struct avdisp_op *op)
{
	struct avdisp_station *station = display->link;

	avdisp_port_begin(&station->uart->port, &station->channel, op, avdisp_now());
}

static void send_frame(struct avdisp_station *station)
{
	static const struct avdisp_reply stuck = { .status = AVDISP_UNREACHABLE };
	struct avdisp_channel *channel = &station->channel;
	struct avdisp_uart *uart = station->uart;

	trace_avdisp_frame(station->display, channel->frame, channel->frame_length);
	if (serdev_device_write_buf(uart->serdev, channel->frame, channel->frame_length) ==
	    channel->frame_length) {
		avdisp_port_sent(&uart->port, avdisp_now());
		return;
	}

	/* A full buffer means that the UART has stopped sending. Its old frames must not go out later. */
	serdev_device_write_flush(uart->serdev);
	avdisp_port_abort(&uart->port, channel, avdisp_now());
	avdisp_pump_reply(station->display, &stuck);
}

static u64 uart_poll(struct avdisp_display *display)
{
	struct avdisp_uart *uart = ((struct avdisp_station *)display->link)->uart;
	enum avdisp_port_action action;

	while ((action = avdisp_port_poll(&uart->port, avdisp_now())) != AVDISP_PORT_WAIT) {
		struct avdisp_station *owner = station_of(uart->port.owner);

		if (action == AVDISP_PORT_SEND) {
			send_frame(owner);
			complete(&owner->written);
		} else {
			avdisp_announce_id(owner->display, avdisp_channel_id(&owner->channel));
			avdisp_pump_reply(owner->display, &owner->channel.reply);
		}
		if (owner->display != display && !owner->display->busy)
			avdisp_pump_at(owner->display, 0);
	}

	if (timekeeper(uart) == display)
		return avdisp_port_deadline(&uart->port);
	set_timer(uart);
	return AVDISP_NEVER;
}

/* The channel stays on the port, so that the others still know this display's late reply. */
static void uart_abort(struct avdisp_display *display)
{
	struct avdisp_station *station = display->link;

	avdisp_port_abort(&station->uart->port, &station->channel, avdisp_now());
	set_timer(station->uart);
}

static u32 *uart_reply_ms(struct avdisp_display *display)
{
	struct avdisp_station *station = display->link;

	return &station->channel.pace.reply_ms;
}

const struct avdisp_link_ops avdisp_uart_link_ops = {
	.begin = uart_begin,
	.poll = uart_poll,
	.abort = uart_abort,
	.reply_ms = uart_reply_ms,
};

static void tell_all(struct avdisp_uart *uart, enum avdisp_event event)
{
	struct avdisp_station *station;

	avdisp_for_each_station(station, uart)
		avdisp_pump_event(station->display, event);
}

static avdisp_receive_result uart_receive(struct serdev_device *serdev, const u8 *bytes,
					  size_t length)
{
	struct avdisp_uart *uart = serdev_device_get_drvdata(serdev);

	mutex_lock(&uart->lock);
	trace_avdisp_receive(station_of(uart->port.sender)->display, bytes, length);
	if (avdisp_port_receive(&uart->port, bytes, length, avdisp_now()))
		tell_all(uart, AVDISP_EVENT_CUE);
	else
		set_timer(uart);
	mutex_unlock(&uart->lock);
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

/* Every station has its display by now. The UART stays open until the driver is unbound. */
int avdisp_uart_open(struct avdisp_uart *uart)
{
	struct serdev_device *serdev = uart->serdev;
	struct avdisp_station *station;
	int error;
	u32 baud;

	/* Bytes may arrive as soon as the UART is open. */
	avdisp_port_init(&uart->port, uart->baud, false);
	avdisp_for_each_station(station, uart) {
		init_completion(&station->written);
		avdisp_port_attach(&uart->port, &station->channel, &station->unit, avdisp_now());
	}
	serdev_device_set_drvdata(serdev, uart);
	serdev_device_set_client_ops(serdev, &uart_ops);
	error = devm_serdev_device_open(&serdev->dev, serdev);
	if (error)
		return error;

	/* A UART that once failed to start keeps what was written to it then. */
	serdev_device_write_flush(serdev);
	/* Opening turns RTS/CTS on, which would stall a three-wire cable. */
	serdev_device_set_flow_control(serdev, false);
	baud = set_speed(serdev, uart->baud);
	error = serdev_device_set_parity(serdev, SERDEV_PARITY_NONE);
	if (error)
		return error;

	mutex_lock(&uart->lock);
	avdisp_port_set_speed(&uart->port, baud, false);
	avdisp_port_mark_active(&uart->port, avdisp_now());
	tell_all(uart, AVDISP_EVENT_PORT_UP);
	mutex_unlock(&uart->lock);
	return 0;
}

/*
 * Waits until each station with power_on_at_boot has been sent its first frame. It does
 * not wait for the last reply, and a display that gives none soon gives up the line.
 */
void avdisp_uart_wait_for_power_on(struct avdisp_uart *uart)
{
	unsigned long timeout = msecs_to_jiffies(FIRST_FRAME_TIMEOUT_MS);
	struct avdisp_station *station;

	avdisp_for_each_station(station, uart) {
		if (!station->power_on_at_boot)
			continue;
		if (!wait_for_completion_timeout(&station->written, timeout)) {
			dev_warn(&station->display->dev, "power-on has not been sent yet\n");
			return;
		}
		serdev_device_wait_until_sent(uart->serdev, msecs_to_jiffies(DRAIN_TIMEOUT_MS));
	}
}
