/* SPDX-License-Identifier: GPL-2.0-only */
/* Where a Raspberry Pi's UARTs lead, by its device tree, and where its boot settings are. */
#ifndef AVDISPCTL_RASPBERRY_PI_H
#define AVDISPCTL_RASPBERRY_PI_H

#include "of.h"

/* What the shipped overlay binds without uart=. */
#define PI_DEFAULT_UART	"serial0"
/* Makes Debian write config.txt again. */
#define PI_REGENERATE	"dpkg-reconfigure raspi-firmware"

/**
 * struct pi_uart - a UART
 * @node: in the device tree
 * @name: for the overlay's uart=
 * @gpios: a bit for each GPIO that the tree gives it
 */
struct pi_uart {
	char node[PATH_MAX];
	char name[PATH_MAX];
	u64 gpios;
};

bool machine_is_pi(void);

void pi_read_uart(struct pi_uart *uart, const char *node);
/* Finds the UART on header pins 8 and 10. Mainline's tree for the Pi 5 has none. */
bool pi_find_header_uart(struct pi_uart *uart);
bool pi_uart_leads_to_bluetooth(const struct pi_uart *uart);
bool pi_uart_is_mini(const struct pi_uart *uart);

const char *pi_boot_directory(void);
/* Debian writes config.txt anew for each kernel, and appends a file of the user's. */
bool pi_config_is_generated(void);
/* The file that takes the user's lines for config.txt. */
const char *pi_config_file(void);

#endif /* AVDISPCTL_RASPBERRY_PI_H */
