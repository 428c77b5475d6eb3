// SPDX-License-Identifier: GPL-2.0-only
/* On a Raspberry Pi: whether a display's UART is on pins 8 and 10, and the line that binds those. */
#include "avdispctl/raspberry-pi.h"
#include "doctor.h"

#define PI5_DEBUG_UART	"serial10"

/* The N of the alias serialN, or NULL. */
static const char *serial_number(const struct pi_uart *uart)
{
	return strncmp(uart->name, "serial", strlen("serial")) ? NULL : uart->name + strlen("serial");
}

static void advise_mini_uart(struct output *output)
{
	advise(output, "the mini UART needs enable_uart=1 in %s", pi_config_file());
}

/* A UART with a display has no tty in sysfs, but the kernel numbers ttys by their alias. */
static bool is_console(const struct pi_uart *uart, struct port *port)
{
	if (!serial_number(uart))
		return false;
	scnprintf(port->name, sizeof(port->name), "%s%s", pi_uart_is_mini(uart) ? "ttyS" : "ttyAMA",
		  serial_number(uart));
	return port_is_console(port);
}

static void advise_on_console(struct output *output, const struct pi_uart *uart,
			      const struct port *port)
{
	if (pi_config_is_generated())
		advise(output, "set CONSOLES=\"tty0\" in /etc/default/raspi-firmware");
	else
		advise(output, "take console=%s or console=%s out of %s/cmdline.txt", uart->name,
		       port->name, pi_boot_directory());
}

static void advise_rebooting(struct output *output)
{
	advise(output, "then %sreboot", pi_config_is_generated() ? PI_REGENERATE ", and " : "");
}

/*
 * @bound is the model on another UART, or NULL. The line goes last, as
 * disable-bt and miniuart-bt move serial0.
 */
static void advise_line(struct output *output, const struct avdisp_model *bound)
{
	const char *boot = pi_boot_directory();
	struct pi_uart header;
	struct port port;
	bool is_default;

	if (!pi_find_header_uart(&header)) {
		advise(output, "this kernel's device tree has no UART on pins 8 and 10; %s",
		       "use Raspberry Pi's kernel, or a USB adapter");
		return;
	}
	is_default = !strcmp(header.name, PI_DEFAULT_UART);
	advise(output, "for pins 8 and 10, end %s with: dtoverlay=avdisp,model=%s%s%s",
	       pi_config_file(), bound ? bound->name : "MODEL", is_default ? "" : ",uart=",
	       is_default ? "" : header.name);
	if (bound)
		advise(output, "that replaces the display's present line; keep its other parameters");
	if (pi_uart_is_mini(&header) && !of_is_enabled(header.node))
		advise_mini_uart(output);
	if (is_console(&header, &port))
		advise_on_console(output, &header, &port);
	if (!machine_has("%s/overlays/avdisp.dtbo", boot))
		advise(output, "copy avdisp.dtbo from avdisp's share directory to %s/overlays", boot);
	advise_rebooting(output);
}

static bool has_device(const char *display)
{
	char node[PATH_MAX];
	bool found = false;
	glob_t devices;

	if (glob(SERIAL_DEVICES, 0, NULL, &devices))
		return false;
	for (char **device = devices.gl_pathv; *device && !found; device++)
		found = of_find_by_device(*device, node) && !strcmp(node, display);
	globfree(&devices);
	return found;
}

static void examine_header(struct output *output, const struct pi_uart *uart, const char *display)
{
	struct port port;

	if (is_console(uart, &port)) {
		find_problem(output, STATUS_REFUSED, "port", "%s is also the kernel's console, %s",
			     uart->name, port.name);
		advise_on_console(output, uart, &port);
		advise_rebooting(output);
	}
	if (has_device(display)) {
		find_ok(output, "pins", "the display is on %s, at pins 8 and 10", uart->name);
		return;
	}
	find_problem(output, STATUS_REFUSED, "pins",
		     "the display is on %s, at pins 8 and 10, but the kernel has no device for it",
		     uart->name);
	if (!machine_has("/sys/bus/serial"))
		advise(output, "the kernel lacks CONFIG_SERIAL_DEV_BUS; use a section in %s",
		       CONFIG_DEFAULT_PATH);
	else if (pi_uart_is_mini(uart))
		advise_mini_uart(output);
	else
		advise(output, "'dmesg | grep -i serial' may say why");
}

static void explain_other_uart(struct output *output, const struct pi_uart *uart)
{
	bool is_pi5 = of_has_string(OF_ROOT, "compatible", "brcm,bcm2712");
	const char *name = uart->name;

	if (pi_uart_leads_to_bluetooth(uart)) {
		find_problem(output, STATUS_REFUSED, "pins",
			     "the display is on %s, which is wired to Bluetooth", name);
	} else if (!of_is_enabled(uart->node)) {
		find_problem(output, STATUS_REFUSED, "pins",
			     "the display is on %s, which is switched off", name);
	} else if (is_pi5 && !strcmp(name, PI5_DEBUG_UART)) {
		find_warning(output, "pins", "the display is on %s, the debug connector", name);
	} else if (!uart->gpios) {
		find_warning(output, "pins", "the display is on %s, which has no pins", name);
		if (is_pi5 && serial_number(uart))
			advise(output, "to give it its own, add to %s: dtoverlay=uart%s-pi5",
			       pi_config_file(), serial_number(uart));
	} else {
		find_ok(output, "pins", "the display is on %s, from GPIO %d, not at pins 8 and 10",
			name, __builtin_ctzll(uart->gpios));
	}
}

static const struct avdisp_model *model_of(const char *node)
{
	if (!of_is_enabled(node))
		return NULL;
	for (int i = 0; i < AVDISP_MODEL_COUNT; i++) {
		const struct avdisp_model *model = avdisp_models[i];

		if (model->compatible && of_has_string(node, "compatible", model->compatible))
			return model;
	}
	return NULL;
}

static bool has_display(const struct pi_uart *uart, const glob_t *children)
{
	size_t length = strlen(uart->node);

	for (char **child = children->gl_pathv; *child; child++)
		if (!strncmp(*child, uart->node, length) && (*child)[length] == '/' &&
		    model_of(*child))
			return true;
	return false;
}

unsigned int examine_pins(struct output *output)
{
	struct pi_uart header = { }, uart;
	unsigned int count = 0;
	char parent[PATH_MAX];
	bool header_is_taken;
	glob_t children;

	if (!of_glob("serial@*/*", &children))
		return 0;
	header_is_taken = pi_find_header_uart(&header) && has_display(&header, &children);

	for (char **child = children.gl_pathv; *child; child++) {
		const struct avdisp_model *model = model_of(*child);

		if (!model)
			continue;
		count++;
		of_parent(*child, parent);
		pi_read_uart(&uart, parent);
		if (!strcmp(uart.node, header.node)) {
			examine_header(output, &uart, *child);
			continue;
		}
		explain_other_uart(output, &uart);
		if (!header_is_taken)
			advise_line(output, model);
	}
	globfree(&children);
	return count;
}

void advise_on_header(struct output *output)
{
	advise_line(output, NULL);
}
