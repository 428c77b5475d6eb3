#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# What the loaded module offers: each model's files, with their modes, choices
# and ranges; hwmon; uevent keys; the types of netlink attributes; module aliases.
set -u
# shellcheck source=tests/abi/lib.sh
. tests/abi/lib.sh

PATH=$PATH:/usr/sbin:/sbin
# avdispd adds these at an address where nothing listens, so they show their first ranges.
UNPLUGGED='hitachi-projector samsung-mdc lg-signage nec-display philips-sicp'

snapshot_in_guest() {
	tests/scripts/guest.sh --plain --udev --file "$BUILD/avdispd" --file "$(command -v genl)" \
		--serdev planar-pt3285pw --property label=menu \
		--serdev maxell-mp-tw4011 --property label=lobby --set warmup=0 \
		--serdev maxell-mp-tw3011 --property label=hall \
		--env "UNPLUGGED=$UNPLUGGED" tests/abi/snapshot-guest.sh >"$WORK/guest" || { cat "$WORK/guest"; return 1; }
}

# part NAME: of the guest's snapshot, with the words of each thing on one line
part() {
	sed -n "s/^$1 //p" "$WORK/guest" |
		awk -F ': ' '$1 == thing { printf " %s", $2; next }
			     { printf "%s%s", thing ? "\n" : "", $0; thing = $1 }
			     END { print "" }'
}

snapshot_module() {
	part module
	modinfo -F alias "$BUILD/module-6.1/avdisp.ko" | sort | sed 's/^/alias: /'
}

require "the guest describes the module" snapshot_in_guest
for model in maxell-mp-tw4011 maxell-mp-tw3011 planar-pt3285pw pjlink $UNPLUGGED; do
	pinned "sysfs-$model" part "sysfs-$model"
done
pinned module snapshot_module
finish
