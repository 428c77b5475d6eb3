#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Applies the shipped overlay to Debian's tree for the Raspberry Pi 3, boots it,
# and starts a projector from cold.
set -euo pipefail

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
overlay=$work/avdisp.dtbo

node_with_phandle() {
	local label node

	for label in $(fdtget -p "$overlay" /__symbols__); do
		node=$(fdtget "$overlay" /__symbols__ "$label")
		[[ $(fdtget "$overlay" "$node" phandle) != "$1" ]] || echo "$node"
	done
}

# set_parameter NAME VALUE
#
# Stands in for the Pi's firmware, which QEMU does not run. A parameter is a
# phandle and "PROPERTY" or "PROPERTY{KEY='VALUE',...}".
set_parameter() {
	local value=$2 bytes node property

	read -ra bytes < <(fdtget -t bx "$overlay" /__overrides__ "$1")
	node=$(node_with_phandle $((16#${bytes[3]})))
	property=$(printf %b "$(printf '\\x%s' "${bytes[@]:4}")" | tr -d '\0')
	if [[ $property == *'{'* ]]; then
		[[ $property =~ [{,]"$value"=\'([^\']*)\' ]]
		value=${BASH_REMATCH[1]}
	fi
	fdtput -t s "$overlay" "$node" "${property%%\{*}" "$value"
}

cp "$BUILD/avdisp.dtbo" "$overlay"
set_parameter model maxell-mp-tw3011
set_parameter label lobby
set_parameter uart serial0
fdtoverlay -i "$(tests/scripts/cache/kernel.sh arm64)/bcm2837-rpi-3-b.dtb" -o "$work/pi.dtb" "$overlay"

# The script shares its line with the kernel's console, which could break up TAP.
tests/scripts/runner/as-test.sh "the overlay binds, and a cold start ends as asked" \
	tests/scripts/guest.sh --plain --kernel arm64 --dtb "$work/pi.dtb" \
	--serdev maxell-mp-tw3011 --set scale=96..160 \
	--expect power_state=on --expect input=hdmi1 --expect brightness=122 \
	tests/platforms/cold-start.sh
