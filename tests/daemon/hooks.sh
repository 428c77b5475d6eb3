#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# shellcheck disable=SC2119 # start takes options, and needs none
#
# avdisp-policy with the real module, on displays that are slow, deaf in standby,
# or on another scale. This script stands in for udev. "stage" is on a UART.

# shellcheck source=tests/daemon/lib.sh
. /lib.sh

policy() {
	avdisp-policy --root / "$@"
}

# event ACTION DIRECTORY
event() {
	local device

	device=$(readlink -f "$2")
	ACTION=$1 SUBSYSTEM=avdisp DEVPATH=${device#/sys} SYNTH_UUID=0 AVDISP_GROUP=root policy udev
}

stage() {
	avdisp-sim --connect /dev/sim0 "$@"
}

mkdir -p $CONFIG.d
cat >$CONFIG <<END
[stage]
path = $(show stage path)
reply_seconds = 8
range.brightness = 0..200
on_start = brightness=55%

[deaf]
address = tcp://127.0.0.1:2301
on_start = power_state=on input=hdmi2 brightness=45%
keep = brightness=45%

[asleep]
address = tcp://127.0.0.1:2302
on_shutdown = power_state=on input=hdmi2

[slow]
address = tcp://127.0.0.1:2303
reply_seconds = 8
poll_seconds = 0
on_shutdown = power_state=off auto_adjust=1 input=hdmi2
END
stage set power_state=on scale=0..200
start-sim deaf --tcp 2301 standby_replies=deaf scale=96..160 warmup=1s
start-sim asleep --tcp 2302 standby_replies=deaf warmup=1s
start-sim slow --tcp 2303 power_state=on
start
require "the displays appear" eventually gives 'asleep deaf slow stage' labels
for label in deaf slow stage; do
	check "$label is set up" event add "$(directory $label)"
done

check "a bound display gets its ranges" gives brightness=0..200 show stage ranges
check "and its reply time" gives 8 show stage reply_seconds
check "before on_start" stage wait brightness=110
check "the group may write the new files" gives '220 664 664' \
	xargs < <(cd "$(directory stage)" && stat -c %a cancel ranges reply_seconds)

check "on_start wakes a display that is deaf in standby" sim deaf wait input=hdmi2
check "and sets a percentage on its scale" sim deaf wait brightness=125

sim slow set reply_delay=1500ms switch_delay=6s
policy shutdown 2>"$WORK/shutdown.log"
check "on_shutdown waits for a slow display's settings" gives hdmi2 sim slow get input
check "for its action" gives 1 sim slow get actions
check "and for its power-off" says 0 'off|cooling' sim slow get power_state
check "and for one that it wakes" gives hdmi2 sim asleep get input
check "with no warning" says 1 '^$' grep 'in time' "$WORK/shutdown.log"

sim deaf set brightness=120
all_have brightness 120 deaf >/dev/null
avdisp-policy --root / watch 2>"$WORK/watch" &
service=$!
check "keep puts a percentage back" sim deaf wait brightness=125
kill -INT $service
check "the service ends well" wait $service

sed -i '/^re\|^range/d' $CONFIG
event change "$(directory stage)"
check "removed keys are undone" gives 5 xargs < <(show stage ranges && show stage reply_seconds)
check "the daemon ends well" stop
finish
