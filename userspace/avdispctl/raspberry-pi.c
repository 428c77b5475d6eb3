// SPDX-License-Identifier: GPL-2.0-only
/*
 * An alias does not tell a UART's pins. In Raspberry Pi's trees serial0 is on
 * the header, and in mainline's it is Bluetooth's on every board that has that.
 */
#include "machine.h"
#include "raspberry-pi.h"

#define GPIO_COUNT	54
#define GROUPS_MAX	8
#define GPIO(number)	((u64)1 << (number))

#define HEADER_GPIOS	(GPIO(14) | GPIO(15))
/* The UART that sends on GPIO 12 has its handshake on those two. */
#define NEIGHBOUR_TXD	GPIO(12)
/* The second is the Pi 5's, on a controller that does not reach the header. */
#define BLUETOOTH_TXD	(GPIO(32) | GPIO(26))

#define DEBIAN_CONFIG	"/etc/default/raspi-firmware-custom"

bool machine_is_pi(void)
{
	char board[64];

	machine_read(board, sizeof(board), OF_ROOT "/compatible");
	return !strncmp(board, "raspberrypi,", strlen("raspberrypi,"));
}

/* A node lists numbers in brcm,pins, or names in pins. */
static u64 gpios_of_node(const char *node)
{
	u32 numbers[GPIO_COUNT];
	unsigned int count = of_read_cells(node, "brcm,pins", numbers, GPIO_COUNT);
	char name[16];
	u64 gpios = 0;

	for (unsigned int i = 0; i < count; i++)
		if (numbers[i] < GPIO_COUNT)
			gpios |= GPIO(numbers[i]);
	for (int number = 0; number < GPIO_COUNT; number++) {
		scnprintf(name, sizeof(name), "gpio%d", number);
		if (of_has_string(node, "pins", name))
			gpios |= GPIO(number);
	}
	return gpios;
}

/* A pin group may have a node for each pin. */
static u64 gpios_of_group(const char *group)
{
	u64 gpios = gpios_of_node(group);
	char pattern[PATH_MAX];
	glob_t children;

	scnprintf(pattern, sizeof(pattern), "%s/*", group);
	if (glob(pattern, 0, NULL, &children))
		return gpios;
	for (char **child = children.gl_pathv; *child; child++)
		gpios |= gpios_of_node(*child);
	globfree(&children);
	return gpios;
}

void pi_read_uart(struct pi_uart *uart, const char *node)
{
	u32 phandles[GROUPS_MAX];
	unsigned int count = of_read_cells(node, "pinctrl-0", phandles, GROUPS_MAX);
	char group[PATH_MAX];

	scnprintf(uart->node, sizeof(uart->node), "%s", node);
	of_name_uart(node, uart->name);
	uart->gpios = 0;
	for (unsigned int i = 0; i < count; i++)
		if (of_find_by_phandle(phandles[i], group))
			uart->gpios |= gpios_of_group(group);
}

/* How surely it is the header's UART; 0 if it is not. */
static int header_rank(const struct pi_uart *uart)
{
	if ((uart->gpios & (HEADER_GPIOS | NEIGHBOUR_TXD)) == HEADER_GPIOS)
		return of_is_enabled(uart->node) ? 3 : 2;
	/* Raspberry Pi's trees before the Pi 5 leave the pins of serial0 to the firmware. */
	return !uart->gpios && !strcmp(uart->name, PI_DEFAULT_UART);
}

bool pi_find_header_uart(struct pi_uart *uart)
{
	struct pi_uart candidate;
	glob_t nodes;
	int best = 0;

	if (!of_glob("serial@*", &nodes))
		return false;
	for (char **node = nodes.gl_pathv; *node; node++) {
		int rank;

		pi_read_uart(&candidate, *node);
		rank = header_rank(&candidate);
		if (rank > best) {
			best = rank;
			*uart = candidate;
		}
	}
	globfree(&nodes);
	return best;
}

/* The overlay adds a "bluetooth" node to any UART, but one without a compatible. */
bool pi_uart_leads_to_bluetooth(const struct pi_uart *uart)
{
	return uart->gpios & BLUETOOTH_TXD && machine_has("%s/bluetooth/compatible", uart->node);
}

bool pi_uart_is_mini(const struct pi_uart *uart)
{
	return of_has_string(uart->node, "compatible", "brcm,bcm2835-aux-uart");
}

const char *pi_boot_directory(void)
{
	return machine_has("/boot/firmware/config.txt") ? "/boot/firmware" : "/boot";
}

/* Raspberry Pi OS has a package of the same name, so go by the warning at the file's top. */
bool pi_config_is_generated(void)
{
	char top[512];

	return strstr(machine_read(top, sizeof(top), "/boot/firmware/config.txt"),
		      "/etc/default/raspi-firmware");
}

const char *pi_config_file(void)
{
	if (pi_config_is_generated())
		return DEBIAN_CONFIG;
	return machine_has("/boot/firmware/config.txt") ? "/boot/firmware/config.txt" :
							  "/boot/config.txt";
}
