#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The shipped overlay and the manual's lines, judged by the merged device tree.
set -u
# shellcheck source=tests/system/tap.sh
. tests/system/tap.sh
# shellcheck source=tests/platforms/pi-firmware.sh
. tests/platforms/pi-firmware.sh
# shellcheck source=tests/platforms/pi-trees.sh
. tests/platforms/pi-trees.sh

MANUAL=Documentation/raspberry-pi.md
pi4=$MAINLINE/latest/bcm2711-rpi-4-b.dtb

# documented TEXT: the line in the manual's table whose row has that text
documented() {
	grep -F "$1" $MANUAL | grep -o 'dtoverlay=avdisp[^`]*'
}

# example HEADING: the lines of config.txt in that section of the manual
example() {
	sed -n "/^## $1/,/^## /s/^    \(dt[a-z]*=\)/\1/p" $MANUAL
}

# reaches GPIOS TREE LINE...: and Bluetooth keeps the UART that it has without the last line
reaches() {
	local bluetooth

	boot "${@:2:$# - 2}" && bluetooth=$(bluetooth_uarts) && boot "${@:2}" &&
		gives "$1" display_gpios && gives "$bluetooth" bluetooth_uarts
}

# binds UART BLUETOOTH-UART TREE LINE...
binds() {
	boot "${@:3}" && gives "$1" display_uart && gives "$2" bluetooth_uarts
}

# has TYPE PROPERTY VALUE
has() {
	gives "$3" fdtget -t "$1" "$MERGED" "$(display_nodes)" "$2"
}

properties() {
	fdtget -p "$MERGED" "$(display_nodes)" | grep -vx phandle | sort | xargs
}

children() {
	fdtget -l "$MERGED" "$(display_nodes)" | sort | xargs
}

require "the imitations of Raspberry Pi's own trees compile" make_imitations
echo "# Raspberry Pi's own trees and its firmware are NOT tested: only imitations of them are."
own=$(documented "| Raspberry Pi's")
wireless=$(documented '| Pi 3, 4')
wired=$(documented '| Pi 1, 2')

for tree in "$MAINLINE"/*/bcm{2837,2711}-*.dtb; do
	line=$wireless
	[[ $tree != *-rpi-@(2-b|cm3-io3).dtb ]] || line=$wired
	check "${tree#"$MAINLINE"/}: pins 8 and 10, and Bluetooth stays" reaches '14 15' "$tree" "$line"
done
check "mainline's Pi 5 has no UART to bind, as the manual says" \
	says 1 'Failed to apply' boot "$MAINLINE/latest/bcm2712-rpi-5-b.dtb" "$own"

check "uart=serial0 keeps its meaning" binds $PL011 '' "$pi4" dtoverlay=avdisp,uart=serial0
check "... which on mainline is not the header" gives '30 31 32 33' display_gpios
check "a path keeps its meaning" binds $MINI $PL011 "$pi4" dtoverlay=avdisp,uart=$MINI

check "imitated Pi 4: the mini UART" binds $MINI $PL011 "$OWN/pi4.dtb" "$own"
check "... after disable-bt, the PL011" binds $PL011 '' "$OWN/pi4.dtb" dtoverlay=disable-bt "$own"
check "... after miniuart-bt too, and Bluetooth stays" \
	binds $PL011 $MINI "$OWN/pi4.dtb" dtoverlay=miniuart-bt "$own"
check "imitated Pi 5: pins 8 and 10" reaches '14 15' "$OWN/pi5.dtb" "$own"
mapfile -t lines < <(example 'Other UARTs')
check "... and the manual's extra UART" reaches '4 5' "$OWN/pi5.dtb" "${lines[@]}"

boot "$pi4" "$wireless"
check "a parameter that is not given sets nothing" gives compatible properties
boot "$pi4" "$wireless,poweron=off"
check "... nor does poweron=off" gives compatible properties

for model in $(grep -ao "[a-z0-9-]*='" "$BUILD/avdisp.dtbo" | tr -d "='"); do
	line=dtoverlay=avdisp,model=$model,uart=serial1,speed=115200,backlight=light_output_level
	boot "$pi4" "$line"
	check "$model, a UART, a speed and a backlight fit in a line: ${#line} characters" \
		has s backlight-control light_output_level
done
check "... and the speed is a number" has u current-speed 115200

label=$(printf %063d 0)
boot "$pi4" "$wireless,label=$label"
check "the longest label is cut off on the first line" says 1 'wanted' has s label "$label"
boot "$pi4" "$wireless" "dtparam=label=$label" dtparam=max=100,min=-5
check "... and whole on a line of its own" has s label "$label"
check "max may come before min" has i backlight-range '-5 100'

mapfile -t lines < <(example Parameters)
check "the manual's example continues with dtparam" boot "$OWN/pi4.dtb" "${lines[@]}"
check "... and sets every property" gives "backlight-connector backlight-control backlight-range \
compatible current-speed label power-on-at-boot" properties
check "... with the range" has i backlight-range '-32 32'
check "... the connector" has s backlight-connector HDMI-A-1
check "... and a flag without a value" has bx power-on-at-boot ''

check "a display without an ID has no children" gives '' children
mapfile -t lines < <(example Chains)
check "the manual's chain merges" binds $MINI $PL011 "$OWN/pi4.dtb" "${lines[@]}"
check "... into a child for each line" gives 'display@1 display@2 display@a' children
check "... with its ID" gives 10 fdtget "$MERGED" "$(display_nodes)/display@a" reg
check "... and its own label" gives entrance fdtget "$MERGED" "$(display_nodes)/display@a" label
check "... below the chain's" has s label wall
boot "$pi4" "$wireless,model=nec-display,id=3"
check "a child follows uart=" gives 3 fdtget "$MERGED" $MINI/display/display@3 reg

for parameter in $(fdtget -p "$BUILD/avdisp.dtbo" /__overrides__); do
	check "the manual has $parameter" grep -q "^| [^|]*\`$parameter\`" $MANUAL
done
finish
