#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# shellcheck disable=SC2119 # start takes options, and needs none
#
# Changes of the configuration reach the real module. Nothing after a reload
# waits for its result, as the reload itself must.

# shellcheck source=tests/daemon/lib.sh
. /lib.sh

count() {
	local displays=(/sys/class/avdisp/*)

	echo ${#displays[@]}
}

# sections COUNT: their names are long, so that the kernel's list fills several datagrams
sections() {
	local i

	for ((i = 0; i < $1; i++)); do
		printf '[%063d]\naddress = /run/absent%d\nmodel = planar-pt3285pw\nbacklight = none\n' $i $i
	done >$CONFIG
}

# wall ID...: LGs on one connection
wall() {
	local id

	for id in "$@"; do
		printf '[w%d]\naddress = tcp://127.0.0.1:9761\nmodel = lg-signage\nid = %d\n' "$id" "$id"
	done >$CONFIG
}

mkdir -p $CONFIG.d
check "a reload needs a daemon" says 1 'the daemon is not running' avdispd --reload
start
require "it starts without a file" eventually avdispd --reload
check "another user cannot ask" says 1 'Permission denied' su nobody -c 'avdispd --reload'

sections 200
check "a reload adds 200 displays" avdispd --reload
check "which are there when it returns" gives 200 count
stop
sections 1
start
check "after a restart with one section, 199 go" eventually gives 1 count
check "and the log names them" gives 199 grep -c 'no longer configured' "$LOG"
check "the one that stays is adopted" logs '0{63}: avdisp0 is the planar'

printf '[a]\naddress = /run/a\n[b]\naddress = ftp://b\n' >$CONFIG
check "a bad file fails the reload, with the message" \
	says 1 'the reload failed: .*displays.conf:4: \[b\] address' avdispd --reload
check "and changes nothing" gives "$(printf %063d 0)" labels
printf '[a]\naddress = tcp://127.0.0.1\npassword_file = /absent\n' >$CONFIG
check "so does a missing password" says 1 '/absent: No such file' avdispd --reload
printf '[a]\naddress = /run/a\n' >$CONFIG
check "a good file passes" avdispd --reload
check "and is in force" gives a labels

kill -KILL "$daemon"
wait "$daemon"
check "a dead daemon's socket fails" says 1 'the daemon is not running' avdispd --reload
start-sim a --pty /run/a power_state=on
avdispd --verbose <&- >&- 2>&- &
daemon=$!
check "the next daemon takes it over" eventually avdispd --reload
check "with closed descriptors it serves a tty" all_have power_state on a
check "which got none of their numbers" gives '/ / /' \
	xargs < <(for fd in 0 1 2; do readlink "/proc/$daemon/fd/$fd"; done)
check "and none of its log" gives 0 sim a get undefined

sim a set power_state=off
all_have power_state off a >/dev/null
store a input hdmi2
printf 'range.volume = 0..9\nrange.position_h = -5..5\n' >>$CONFIG
check "ranges are reloaded" avdispd --reload
check "and in force" gives '0 9 -5 5' xargs < <(show a volume_range && show a controls/position_h_range)
check "on the device that was there, with what it held" gives input show a pending
printf '[a]\naddress = /run/a\nreply_seconds = 20\n' >$CONFIG
check "a reply time is reloaded" avdispd --reload
check "and the removed ranges have gone" gives '' show a ranges
check "the device still holds its setting" gives input show a pending
all_have link up a >/dev/null
timeouts=$(show a statistics/timeouts)
sim a set power_state=on switch_delay=11s
check "a switch that outlasts the default limit is taken" all_have pending '' a
check "at the first try" gives 1 sim a get sets
check "and without a timeout" gives "$timeouts" show a statistics/timeouts
check "it ends well" stop

start-sim wall --model lg-signage --chain 1-3 --tcp 9761 power_state=on
wall 1 2 9
start
check "a chain comes up on one connection" all_have power_state on w1 w2
check "its absent display is logged" logs 'w9: the display does not answer'
wall 2 3
check "a reload drops its first display and adds another" avdispd --reload
check "which comes up" all_have power_state on w3
echo 'reply_seconds = 20' >>$CONFIG
check "a reload changes that one" avdispd --reload
store w2 volume 12
store w3 volume 13
check "each takes its own setting" all_have pending '' w2 w3
check "at its own ID" gives '12 13' xargs < <(sim wall @id2 get volume && sim wall @id3 get volume)
check "and all on the first connection" gives 1 sim wall get connections

mac=02:00:5e:00:53:01
start-sim asleep --model samsung-mdc --tcp 1515 --wol 9009 id=1 mac=$mac deep_standby=on warmup=0
start-sim secure --model samsung-mdc --tcp 1516 samsung_tls=on
printf '[%s]\naddress = tcp://127.0.0.1:%d\nmodel = samsung-mdc\n' secure 1516 asleep 1515 >$CONFIG
printf 'mac = %s\nwake = 127.0.0.1:9009\n' $mac >>$CONFIG
check "two Samsungs are added" avdispd --reload
check "the log names a demand for TLS" logs 'secure: the display demands TLS'
check "and what to do about it" logs 'secure: turn off'
check "one without a network port is down" all_have link down asleep
check "and is left asleep" gives 0 sim asleep get wakes
store asleep power_state on
check "until the kernel's power-on wakes it" all_have power_state on asleep
check "its ID reaches the kernel" gives 1 show asleep id
check "the daemon ends well" stop
finish
