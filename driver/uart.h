/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A UART that firmware describes, and the displays on it. serdev.c binds it,
 * firmware.c reads the description, and uart.c is the displays' link.
 */
#ifndef AVDISP_UART_H
#define AVDISP_UART_H

#include <linux/completion.h>
#include <linux/serdev.h>

#include "port/port.h"
#include "display.h"

/**
 * struct avdisp_uart - one line
 * @serdev: its UART
 * @baud: the speed to ask that for
 * @stations: its displays in firmware's order; they come and go together
 * @lock: is the lock of each of those displays, since one's turn may end another's operation
 * @port: the line's turns and timing; under @lock
 */
struct avdisp_uart {
	struct serdev_device *serdev;
	u32 baud;
	struct list_head stations;
	struct mutex lock;
	struct avdisp_port port;
};

/**
 * struct avdisp_station - one display on a line, and the state of its link
 * @node: in &avdisp_uart.stations
 * @uart: the line
 * @config: what firmware says about the display
 * @connector: the DRM connector for its backlight device; may be empty
 * @power_on_at_boot: it is to be switched on, once a boot
 * @unit: how frames address it
 * @display: its device
 * @channel: its share of the port
 * @written: completed whenever a frame for it has been offered to the UART
 */
struct avdisp_station {
	struct list_head node;
	struct avdisp_uart *uart;

	struct avdisp_config config;
	const char *connector;
	bool power_on_at_boot;
	struct avdisp_unit unit;

	struct avdisp_display *display;
	struct avdisp_channel channel;
	struct completion written;
};

#define avdisp_for_each_station(station, uart) \
	list_for_each_entry(station, &(uart)->stations, node)

/* firmware.c */
int avdisp_firmware_read(struct avdisp_uart *uart);

/* uart.c */
extern const struct avdisp_link_ops avdisp_uart_link_ops;
int avdisp_uart_open(struct avdisp_uart *uart);
void avdisp_uart_wait_for_power_on(struct avdisp_uart *uart);

#endif /* AVDISP_UART_H */
