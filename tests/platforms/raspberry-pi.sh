#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Applies the shipped overlay to Debian's tree for the Raspberry Pi 3, boots it,
# and starts a projector from cold. It binds the PL011, the only UART that QEMU
# emulates well enough. QEMU ignores pins; pi-overlay.sh checks those.
set -euo pipefail

WORK=$(mktemp -d)
trap 'rm -rf "$WORK"' EXIT
# shellcheck source=tests/platforms/pi-firmware.sh
. tests/platforms/pi-firmware.sh

boot "$(tests/scripts/cache/kernel.sh arm64)/bcm2837-rpi-3-b.dtb" \
	dtoverlay=avdisp,model=maxell-mp-tw3011,uart=serial0 dtparam=label=lobby,speed=19200

# The script shares its line with the kernel's console, which could break up TAP.
tests/scripts/runner/as-test.sh "the overlay binds, and a cold start ends as asked" \
	tests/scripts/guest.sh --plain --kernel arm64 --dtb "$MERGED" \
	--serdev maxell-mp-tw3011 --set scale=96..160 \
	--expect power_state=on --expect input=hdmi1 --expect brightness=122 \
	tests/platforms/cold-start.sh
