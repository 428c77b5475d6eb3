#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# A guest's first process: sets the machine up, runs /guest/command, unloads the
# module and reports on the kernel's console, which the host reads.

/bin/busybox --install -s /bin
export PATH=/bin HOME=/root

/guest/set-up.sh

# shellcheck source=/dev/null
. /guest/environment

report() {
	echo "guest: $*" >/dev/console
}

if [ -x /bin/systemd-udevd ]; then
	SYSTEMD_LOG_TARGET=console systemd-udevd --daemon --resolve-names=never
	# A built-in driver has found its adapters by now.
	udevadm trigger --action=add --subsystem-match=tty --sysname-match='ttyUSB*'
fi
for module in $GUEST_MODULES; do
	modprobe "$module" || report "error: cannot load $module"
done
if [ -e /sys/kernel/debug/failslab ]; then
	# The stack trace of a failure that a test asked for is no warning.
	echo 0 >/sys/kernel/debug/failslab/verbose
fi

setsid sh /guest/command
report "status $?"

for file in /run/sim/*.pid; do
	[ -f "$file" ] && stop-sim "$(basename "$file" .pid)"
done
cat /run/sim/*.out 2>/dev/null | sed -En 's/^(gaps|undefined)=/guest: &/p' >/dev/console

if [ -e /sys/module/avdisp/initstate ]; then
	kill -KILL -1
	rmmod avdisp || report "error: cannot unload avdisp"
fi

if [ -e /sys/kernel/debug/kmemleak ]; then
	# kmemleak reports an object once it is 5 s old and has been scanned twice.
	sleep 5
	echo scan >/sys/kernel/debug/kmemleak || report "error: kmemleak is off"
	echo scan >/sys/kernel/debug/kmemleak
	cat /sys/kernel/debug/kmemleak >/dev/console
fi

report finished
# Changing a terminal's settings waits for its output to drain.
stty -F /dev/console sane
reboot -f
