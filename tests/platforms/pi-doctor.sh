#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# avdispctl doctor and overlay on a mock Raspberry Pi, whose /sys holds a merged device tree.
set -u
here=$PWD/tests/platforms
# shellcheck source=tests/system/mock-machine.sh
. tests/system/mock-machine.sh
# shellcheck source=tests/platforms/pi-firmware.sh
. "$here/pi-firmware.sh"
# shellcheck source=tests/platforms/pi-trees.sh
. "$here/pi-trees.sh"

ROOT=/sys/firmware/devicetree/base
LINE=dtoverlay=avdisp,model=planar-pt3285pw
pi3=$MAINLINE/6.1/bcm2837-rpi-3-b.dtb

# start TREE LINE...: the machine as it is after a boot with those lines
start() {
	local node number=0

	boot "$@" && rm -rf $ROOT /sys/bus/serial && mkdir -p $ROOT /sys/bus/serial &&
		(cd $ROOT && "$BUILD/tests/unflatten" <"$MERGED") || return
	for node in $(display_nodes); do
		link "$ROOT$node" "/sys/bus/serial/devices/serial$((number++))-0/of_node"
	done
}

# finds PATTERN TREE LINE...: the status is 1, as the mock has no module
finds() {
	start "${@:2}" && says 1 "$1" avdispctl doctor
}

advised_line() {
	avdispctl doctor | sed -n 's/.*for pins 8 and 10, end .* with: //p'
}

# leads_to_header TREE: the line that doctor gives reaches the pins, and satisfies doctor
leads_to_header() {
	start "$1" && finds 'ok +pins: [^,]*, at pins 8 and 10' "$1" \
		"$(advised_line | sed s/MODEL/planar-pt3285pw/)" &&
		gives '14 15' display_gpios && gives '' advised_line
}

require "the imitations of Raspberry Pi's own trees compile" make_imitations
echo "# Raspberry Pi's own trees and its firmware are NOT tested: only imitations of them are."
put /boot/firmware/config.txt enable_uart=1

for tree in "$MAINLINE"/*/bcm{2837,2711}-*.dtb; do
	check "${tree#"$MAINLINE"/}: doctor's line reaches pins 8 and 10" leads_to_header "$tree"
done
check "mainline's Pi 5 has no such UART" \
	finds 'no UART on pins 8 and 10.*USB adapter' "$MAINLINE/latest/bcm2712-rpi-5-b.dtb"
check "... and its Bluetooth is known" finds 'problem +pins: [^,]*, which is wired to Bluetooth' \
	"$MAINLINE/latest/bcm2712-rpi-5-b.dtb" "$LINE" dtparam=uart=/soc/serial@7d50c000

check "a display on Bluetooth's UART" \
	finds 'problem +pins: the display is on serial0, which is wired to Bluetooth' "$pi3" "$LINE"
check "... gets the line for its model" gives "$LINE,uart=serial1" advised_line
check "... and where it goes" says 1 'end /boot/firmware/config.txt with.*replaces.*copy avdisp.dtbo' \
	avdispctl doctor
put /boot/firmware/overlays/avdisp.dtbo ''
put /sys/class/tty/console/active 'tty0 ttyS1'
check "a console on the pins is to go first" \
	says 1 'console=ttyS1 out of /boot/firmware/cmdline.txt[^/]*then reboot' avdispctl doctor
check "... and is a problem once the display is there" \
	finds "problem +port: serial1 is also the kernel's console, ttyS1" "$pi3" "$LINE,uart=serial1"
put /boot/firmware/config.txt '# Do not modify this file! See /etc/default/raspi-firmware'
check "Debian's own files are named" finds \
	'end /etc/default/raspi-firmware-custom with.*CONSOLES="tty0".*dpkg-reconfigure raspi-firmware' "$pi3"
put /boot/firmware/config.txt enable_uart=1
rm /sys/class/tty/console/active
put /etc/avdisp/displays.conf $'[hall]\npath = platform-3f215040.serial'
check "a section without its display gets the line too" \
	finds 'no display has the path.*model=MODEL,uart=serial1' "$pi3"
rm /etc/avdisp/displays.conf

check "imitated Pi 4: no uart= is needed, but enable_uart=1 is" \
	finds $'model=MODEL\n.*needs enable_uart=1' "$OWN/pi4.dtb"
check "... the firmware's pins count" finds 'ok +pins: the display is on serial0, at' "$OWN/pi4.dtb" "$LINE"
rm -r /sys/bus/serial/devices
check "... a UART that the kernel left out" says 1 'no device for it.*enable_uart=1' avdispctl doctor
rm -r /sys/bus/serial
check "... a kernel without the serial bus" says 1 'no device for it.*SERIAL_DEV_BUS' avdispctl doctor
check "... the line for mainline is wrong here" \
	finds "wired to Bluetooth.*with: $LINE"$'\n' "$OWN/pi4.dtb" "$LINE,uart=serial1"
check "... a handshake on pins 8 and 10 does not count" \
	finds 'from GPIO 12, not at pins 8 and 10' "$OWN/pi4.dtb" "$LINE,uart=/soc/serial@7e201a00"
for overlay in 'disable-bt:switched off' 'miniuart-bt:wired to Bluetooth'; do
	check "... ${overlay%:*} must come first" finds "problem +pins: [^,]*, which is ${overlay#*:}" \
		"$OWN/pi4.dtb" "$LINE" "dtoverlay=${overlay%:*}"
	check "... and then all is well" finds 'ok +pins: the display is on serial0, at' \
		"$OWN/pi4.dtb" "dtoverlay=${overlay%:*}" "$(advised_line)"
done

check "imitated Pi 5: doctor's line reaches pins 8 and 10" leads_to_header "$OWN/pi5.dtb"
check "... the debug connector" \
	finds "warning +pins: [^,]*serial10, the debug connector.*with: $LINE" "$OWN/pi5.dtb" "$LINE,uart=serial10"
check "... a UART without pins" \
	finds 'warning +pins: [^,]*, which has no pins.*dtoverlay=uart2-pi5' "$OWN/pi5.dtb" "$LINE,uart=serial2"
check "... and with them" finds "ok +pins: the display is on serial2, from GPIO 4.*with: $LINE" \
	"$OWN/pi5.dtb" dtoverlay=uart2-pi5 "$LINE,uart=serial2"
check "... a second display" finds 'serial0, at pins 8 and 10.*serial2, from GPIO 4' \
	"$OWN/pi5.dtb" dtoverlay=uart2-pi5 "$LINE" "$LINE,uart=serial2"
check "... is not sent to the pins that the first has" gives '' advised_line

# generate NODE: an overlay for that UART's tty, which the next boot can name as "generated"
generate() {
	link /sys/bus/amba /sys/devices/uart/subsystem
	link "$ROOT$1" /sys/devices/uart/of_node
	tty_below /sys/devices/uart ttyAMA0
	avdispctl overlay --yes "$WORK/dev/ttyAMA0" &&
		cp avdisp-ttyAMA0.dtbo "$WORK/overlays/generated.dtbo"
}

start "$pi3"
check "a generated overlay names the alias" says 0 'for serial1\..*result\.$' generate $MINI
boot "$pi3" dtoverlay=generated
check "... and reaches pins 8 and 10" gives '14 15' display_gpios
put /boot/firmware/config.txt '# Do not modify this file! See /etc/default/raspi-firmware'
check "... through Debian's own file" \
	says 0 '>>/etc/default/raspi-firmware-custom.*dpkg-reconfigure raspi-firmware' generate $MINI
start "$OWN/pi5-6.6.dtb"
check "a port that is not on the header is pointed out" \
	says 0 'ttyAMA0 is not on pins 8 and 10; the UART there is serial0' generate /soc/serial@7d001000
check "... and is not named by its role" grep 'target-path = "serial10"' avdisp-ttyAMA0.dts
check "an overlay for an imitated Pi 5" generate /axi/pcie@120000/rp1/serial@30000
boot "$OWN/pi5.dtb" dtoverlay=generated
check "... outlasts a change of path" gives /axi/pcie@1000120000/rp1/serial@30000 display_uart
finish
