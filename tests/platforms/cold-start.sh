#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Runs in the Raspberry Pi guest; the host checks the simulator afterwards.
set -eu

# reads FILE VALUE: sooner or later
reads() {
	for _ in $(seq 300); do
		value=$(cat "$1" 2>&1) || true
		if [ "$value" = "$2" ]; then
			echo "$1 reads '$2'"
			return
		fi
		sleep 0.2
	done
	echo "$1 reads '$value', not '$2'"
	return 1
}

reads /sys/class/avdisp/avdisp0/model maxell-mp-tw3011
cd /sys/class/avdisp/avdisp0
reads label lobby
reads transport serdev
reads power_state off
# avdispctl doctor follows this link into the device tree.
realpath /sys/bus/serial/devices/*/of_node |
	grep -x /sys/firmware/devicetree/base/soc/serial@7e201000/display

echo on >power_state
echo hdmi1 >input
echo 40% >brightness

reads power_state on
reads input hdmi1
reads brightness 122
reads brightness_range '96 160'
reads pending ''
reads /sys/class/backlight/avdisp-lobby/actual_brightness 26
