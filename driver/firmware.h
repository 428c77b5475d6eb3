/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef AVDISP_FIRMWARE_H
#define AVDISP_FIRMWARE_H

#include "display.h"

/**
 * struct avdisp_firmware - what the device tree or ACPI says about a display on a UART
 * @config: the display
 * @connector: the DRM connector for its backlight device; may be empty
 * @baud: the speed to ask the UART for
 * @power_on_at_boot: the display is to be switched on, once a boot
 * @unit: how frames address the display
 */
struct avdisp_firmware {
	struct avdisp_config config;
	const char *connector;
	u32 baud;
	bool power_on_at_boot;
	struct avdisp_unit unit;
};

int avdisp_firmware_read(struct device *dev, struct avdisp_firmware *firmware);

#endif /* AVDISP_FIRMWARE_H */
