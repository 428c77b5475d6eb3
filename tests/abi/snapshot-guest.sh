#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Describes the loaded module for kernel.sh. Each line starts with the name of
# the pinned file that it belongs in.
set -eu

# await COMMAND...
await() {
	for _ in $(seq 600); do
		"$@" >/dev/null 2>&1 && return
		sleep 0.2
	done
	echo "never came true: $*" >&2
	grep -r '' /tmp/uevents /sys/class/avdisp/*/label /sys/class/avdisp/*/power_state \
		/sys/class/avdisp/*/pending /sys/class/avdisp/*/last_error >&2
	return 1
}

# labelled LABEL: that display's directory, as the numbers can differ from boot to boot
labelled() {
	label=$(grep -lx "$1" /sys/class/avdisp/*/label) && echo "${label%/label}"
}

projector_is_known() {
	network=$(labelled network) && cat "$network/input_available"
}

# Busybox has no modes in find, and forks are slow here.
snapshot_files() {
	find . -name power -prune -o -name 'avdisp*' -prune -o -name 'hwmon*' -prune -o \
		-type f ! -name uevent -exec stat -c '%n: %a' {} +
	find . -name '*_available' -exec grep -H '' {} + | sed 's/:/: /'
	find . -name '*_range' -exec grep -H '' {} + | sed 's/ /../; s/:/: /'
	grep -H '' model transport hold_seconds poll_seconds | sed 's/:/: =/'
	echo "uevent: $(sed -n 's/^\(AVDISP_[A-Z_]*\)=.*/\1/p' uevent | sort | xargs)"

	for file in hwmon*/name hwmon*/temp*; do
		[ ! -f "$file" ] || echo "hwmon/${file#*/}: $(stat -c %a "$file")"
	done

	backlight=/sys/class/backlight/avdisp-$(cat label)
	[ ! -d "$backlight" ] ||
		echo "backlight: type=$(cat "$backlight/type") max=$(cat "$backlight/max_brightness")"
}

snapshot_change() {
	power=$(labelled lobby)/power_state
	udevadm monitor --kernel --property --subsystem-match=avdisp >/tmp/uevents &
	await grep -q 'the kernel uevent' /tmp/uevents
	await grep -qx off "$power"
	echo on >"$power"
	await grep -q '^AVDISP_POWER_STATE=on' /tmp/uevents
	kill $!
	echo "change uevent: $(sed -n 's/^\(AVDISP_[A-Z_]*\)=.*/\1/p' /tmp/uevents | sort -u | xargs)"
}

snapshot_policy() {
	genl ctrl policy name avdisp |
		sed -n 's/.*attr\[\([0-9]*\)\]: type=\([A-Z0-9_]*\).*/attribute \1: \2/p' | sort -uk2n
}

start-sim pjlink --model pjlink --pjlink 4352 power_state=on
printf '%s\n' '[network]' 'address = pjlink://127.0.0.1' >/tmp/displays.conf
port=2000
for model in $UNPLUGGED; do
	port=$((port + 1))
	printf '%s\n' "[$model]" "address = tcp://127.0.0.1:$port" "model = $model"
done >>/tmp/displays.conf
avdispd --config /tmp/displays.conf --notification-port 0 2>/tmp/avdispd.log &
await projector_is_known
# A display's backlight device is the last thing that it gets.
for model in $UNPLUGGED; do
	await test -d "/sys/class/backlight/avdisp-$model"
done

for display in /sys/class/avdisp/avdisp*; do
	cd "$display"
	snapshot_files | sed "s,^\./,,; s/^/sysfs-$(cat model) /" | sort
done
# Not a pipeline, which would hide a failure.
snapshot_change >/tmp/module
snapshot_policy >>/tmp/module
sed 's/^/module /' /tmp/module
