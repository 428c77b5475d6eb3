#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Runs in the guest of in-tree.sh, whose display answers nothing. The kernel has
# traced its own boot, which gives the order of events however late this looks.
# shellcheck disable=SC2317 # called through check

DEVICE=/sys/class/avdisp/avdisp0
POWER_ON='avdisp_frame: avdisp0: be ef 03 06 00 ba d2 01 00 00 60 01 00'
PROBE_END='probe of serial0-0 returned 0'
INIT='sched_process_exec: filename=/init pid=1 '

cases=0

# check NAME COMMAND...
check() {
	name=$1
	shift
	cases=$((cases + 1))
	"$@" || printf 'not '
	echo "ok $cases - $name"
}

eventually() {
	deadline=$(($(date +%s) + 120))
	until "$@"; do
		[ "$(date +%s)" -lt "$deadline" ] || return 1
		sleep 0.5
	done
}

# precedes EVENT LATER: both are in the trace, and EVENT is the first
precedes() {
	grep -q "$2" /tmp/trace && grep -m 1 -e "$1" -e "$2" /tmp/trace | grep -qv "$2"
}

heard_power_on_first() {
	avdisp-sim --connect /dev/sim0 log | head -n 1 | cut -f 3-5,7 | xargs |
		grep -qx 'power_state set on done'
}

is_built_in() {
	[ -d /sys/class/avdisp ] && ! grep -q avdisp /proc/modules
}

is_held_until_cancelled() {
	grep -qx power_state $DEVICE/pending && echo power_state >$DEVICE/cancel &&
		grep -qx '' $DEVICE/pending
}

is_below_connector() {
	realpath /sys/class/backlight/avdisp0 | grep -q /card0-Virtual-1/
}

eventually grep -qvx 0 $DEVICE/statistics/timeouts
echo 0 >/sys/kernel/tracing/tracing_on
cat /sys/kernel/tracing/trace >/tmp/trace
grep -e "$POWER_ON" -e "$PROBE_END" -e "$INIT" /tmp/trace | sed 's/^ */# /'

check "the driver is built in" is_built_in
check "power-on goes out before init starts" precedes "$POWER_ON" "$INIT"
check "... because the probe waits for it" precedes "$POWER_ON" "$PROBE_END"
check "... and init waits for the probe" precedes "$PROBE_END" "$INIT"
check "the probe waits for no reply" precedes "$PROBE_END" avdisp_reply:
check "the display has heard power-on first" heard_power_on_first
check "the unanswered request is held, and can be cancelled" is_held_until_cancelled
modprobe bochs
check "the backlight follows a DRM that is a module" eventually is_below_connector
echo "1..$cases"
