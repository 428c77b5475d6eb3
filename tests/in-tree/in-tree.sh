#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Drops driver/ into a copy of the debug kernel's build, by the commands of
# Documentation/kernel-tree.md, and boots the result. The copy is made anew each
# time, and shares no file with the cache.
# shellcheck disable=SC2317 # called through check
set -u
# The copy takes 1.3 GB, which may be too much for a /tmp in memory.
TMPDIR=$BUILD . tests/system/tap.sh

unset MAKEFLAGS MFLAGS MAKELEVEL
export KERNEL=$WORK/linux

remake() {
	tests/scripts/cache/kernel.sh remake "$KERNEL" "$@" 2>&1
}

drop_in() {
	tests/scripts/cache/kernel.sh copy "$KERNEL" &&
		awk '/^    / { print; found = 1; next } found { exit }' Documentation/kernel-tree.md |
		bash -e && grep -x CONFIG_AVDISP=y "$KERNEL/.config"
}

# configured SYMBOL OPTION...: its state after these options of scripts/config
configured() {
	local config=$WORK/config

	cp "$KERNEL/.config" "$config" &&
		"$KERNEL/scripts/config" --file "$config" "${@:2}" &&
		remake KCONFIG_CONFIG="$config" olddefconfig >/dev/null &&
		"$KERNEL/scripts/config" --file "$config" --state "$1"
}

# Without --icount, or with a second display, the probes outlast the gap before
# the first frame, and the order is right even for a driver that does not wait.
boot() {
	tests/scripts/guest.sh --kernel debug --image "$KERNEL/arch/x86/boot/bzImage" \
		--no-module --gpu --icount \
		--append 'initcall_debug trace_clock=global trace_buf_size=2M' \
		--append trace_event=avdisp_frame,avdisp_reply,printk:console,sched_process_exec \
		--serdev maxell-mp-tw4011 --property power-on-at-boot \
		--property backlight-connector=Virtual-1 --set standby_replies=deaf_unacknowledged \
		--set warmup_mode=silent --set warmup=3600s --expect power_state=warming \
		tests/in-tree/built-in.sh || failures=$((failures + 1))
}

# A module built with O= needs a tree without objects, so this comes last.
build_module_elsewhere() {
	local objects=$WORK/objects

	remake mrproper && remake O="$objects" tinyconfig >/dev/null &&
		"$KERNEL/scripts/config" --file "$objects/.config" -e MODULES -e NET -e SYSFS \
			-m BACKLIGHT_CLASS_DEVICE -m SERIAL_DEV_BUS -m HWMON -m AVDISP &&
		remake O="$objects" olddefconfig &&
		gives '' remake O="$objects" drivers/misc/avdisp/avdisp.o &&
		nm "$objects/drivers/misc/avdisp/avdisp.o" | grep -cE ' T avdisp_(serdev_init|hwmon_add)$' | grep -x 2
}

require "the documented commands add the driver" drop_in
check "a serdev bus in a module makes the driver one" gives m configured AVDISP -m SERIAL_DEV_BUS
check "so does a backlight class in a module" gives m configured AVDISP -m BACKLIGHT_CLASS_DEVICE
check "so does hwmon in a module" gives m configured AVDISP -m HWMON
check "it can be built in without serdev, DRM, tracing or modules" \
	gives y configured AVDISP -d SERIAL_DEV_BUS -d DRM -d FTRACE -d MODULES
check "it is not offered without networking" gives undef configured AVDISP -d NET
check "it brings CRC16 along" gives y configured CRC16 -d CRC16
require "the kernel builds without a word" gives '' remake bzImage
boot
check "the module builds in a separate object directory" build_module_elsewhere
finish
