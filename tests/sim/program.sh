#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# avdisp-sim as a program: its transports, its control socket and its client.
# shellcheck disable=SC2317 # check runs the functions
set -u
# shellcheck source=tests/system/tap.sh
. tests/system/tap.sh

SIM=$BUILD/san/avdisp-sim
GET_POWER='\xbe\xef\x03\x06\x00\x19\xd3\x02\x00\x00\x60\x00\x00'
pid=''
trap '[[ ! $pid ]] || kill "$pid"; rm -rf "$WORK"' EXIT

sim() {
	"$SIM" --connect "$WORK/control" "$@"
}

start() {
	"$SIM" --control "$WORK/control" "$@" >"$WORK/out" &
	pid=$!
	eventually grep -qx ready "$WORK/out"
}

# stop [SIGNAL]: succeeds if the simulator does, its leak check included
stop() {
	local stopping=$pid

	pid=''
	kill "-${1-TERM}" "$stopping" && wait "$stopping"
}

# port KIND [DISPLAY]
port() {
	sim "@${2-0}" address "$1" | sed 's/.*://'
}

# The rest talk on descriptor 3.
dial() {
	exec 3<>"/dev/$1/127.0.0.1/$(port "${@:2}")"
}

power_is_off() {
	sleep 0.05
	printf %b "$GET_POWER" >&3
	gives ' 1d 00 00' timeout 60 od -An -tx1 -N3 <&3
}

hears() {
	local line

	read -r -t 60 -d $'\r' line <&3 && gives "$1" echo "$line"
}

datagram() {
	timeout 60 dd bs=200 count=1 status=none <&3
}

on_a_terminal() {
	power_is_off 3<>"$WORK/tty"
}

on_port_23() {
	dial tcp tcp && power_is_off
}

calling_again_is_no_second_connection() {
	for _ in {1..20}; do
		exec 3<&-
		dial tcp pjlink && hears 'PJLINK 0' || return
	done
	gives 0 sim get turned_away
}

search() {
	dial udp pjlink && printf '%%2SRCH\r' >&3 && says 0 '^%2ACKN=02:00(:..){4}' datagram
}

# The port that the kernel chose for descriptor 3
local_udp_port() {
	local inode hex

	inode=$(readlink /proc/self/fd/3 | tr -dc 0-9)
	hex=$(awk -v inode="$inode" '$10 == inode { sub(/.*:/, "", $2); print $2 }' /proc/net/udp)
	echo $((16#$hex))
}

notifications() {
	dial udp pjlink &&
		sim set "pjlink_notify=127.0.0.1:$(local_udp_port)" && says 0 '^%2LKUP=' datagram &&
		sim set power_state=on && gives $'%2POWR=1\r' datagram && sim reset
}

unplugging() {
	sim unplug && [[ ! -e $WORK/tty && ! -e $WORK/line ]] && says 1 refused dial tcp tcp &&
		sim plug && [[ -S $WORK/line ]] && on_a_terminal && on_port_23
}

mains() {
	sim set mains=off && says 1 refused dial tcp pjlink &&
		sim set mains=on power_noise=none && dial tcp pjlink && hears 'PJLINK 0'
}

waiting() {
	printf 'remote power_state=on\nwait power_state=on\nget power_state' | gives on sim &&
		says 1 'power_state is still on' sim wait power_state=off 10ms &&
		sim wait 'frames>=0'
}

watching() {
	local line

	exec 3< <(timeout 60 "$SIM" --connect "$WORK/control" watch)
	until read -r -t 0.2 line <&3; do
		sim remote brightness=up brightness=down contrast=$((RANDOM % 30)) || return
	done
	kill $!
	says 0 '^[0-9.]+ contrast=' echo "$line"
}

panel() {
	exec 3< <("$SIM" --connect "$WORK/control" --panel)
	timeout 60 grep -q '^brightness  *0  *\[#*\.*\]' <&3 && kill $!
}

words_stay_whole() {
	sim set $'pjlink_name=Room B\\xfcro\nquit' && gives 'Room B\xfcro\x0aquit' sim get pjlink_name
}

long_line() {
	says 1 'too long' sim echo "$(printf %05000d 0)" && gives still sim echo still
}

burst() {
	printf %b "$GET_POWER$GET_POWER$GET_POWER" >"$WORK/tty" && sim wait 'gaps>=1' 1s
}

# A busy host can hide a short gap, so keep at it.
breach() {
	gives 0 sim get gaps && eventually burst
}

ending() {
	stop && grep -x 'gaps=[1-9][0-9]*' "$WORK/out" && grep ' power_state=warming$' "$WORK/out" &&
		[[ ! -L $WORK/tty && ! -e $WORK/line && ! -e $WORK/control ]]
}

files_are_kept() {
	local option

	echo precious >"$WORK/file"
	for option in --pty --unix --control; do
		says 1 'cannot listen on' "$SIM" "$option" "$WORK/file" &&
			gives precious cat "$WORK/file" || return
	done
}

after_a_kill() {
	start --pty "$WORK/tty" && ! stop KILL && rm "$WORK/out" &&
		start --pty "$WORK/tty" && on_a_terminal && stop
}

in_the_background() {
	says 0 ready "$SIM" --control "$WORK/control" --background "$WORK/pid" &&
		kill -0 "$(<"$WORK/pid")" && sim quit && eventually test ! -e "$WORK/control"
}

the_terminal_has_a_speed() {
	sleep 0.05
	sim set baud_mismatch=silent && stty -F "$WORK/tty" 9600 && sim clear &&
		printf %b "$GET_POWER" >"$WORK/tty" && sim wait frames=1 && says 0 unheard sim log &&
		stty -F "$WORK/tty" 19200 && on_a_terminal && sim reset
}

# "ready" and each change would go to whatever took the place of standard output.
closed_streams() {
	local fd

	"$SIM" --pty "$WORK/tty" --control "$WORK/control" --watch <&- >&- 2>&- &
	pid=$!
	eventually sim set brightness=1 && on_a_terminal || return
	for fd in 0 1 2; do
		gives / readlink "/proc/$pid/fd/$fd" || return
	done
	stop
}

fleet() {
	rm "$WORK/out" && start --model pjlink --fleet 100 --pjlink 0 &&
		sim @99 set power_state=on && gives off sim @98 get power_state &&
		dial tcp pjlink 99 && hears 'PJLINK 0' && printf '%%1POWR ?\r' >&3 &&
		hears '%1POWR=1' && says 1 '@0 to @99' sim @100 show &&
		stop && grep -x frames=1 "$WORK/out"
}

# lg_says LINE REPLY
lg_says() {
	local reply

	printf '%s\r' "$1" >&3 && read -r -t 60 -dx reply <&3 && gives "$2" echo "$reply"
}

chain() {
	rm "$WORK/out" && start --model lg-signage --chain 1-3,10 --pty "$WORK/tty" --tcp 0 &&
		sim @id10 set power_state=on && gives on sim @3 get power_state &&
		exec 3<>"$WORK/tty" && lg_says 'ka 0a ff' 'a 0a OK01' &&
		dial tcp tcp && lg_says 'ka 02 ff' 'a 02 OK00' &&
		says 1 '@0 to @3, @idN' sim @id4 show && stop && grep -x frames=2 "$WORK/out"
}

wake_on_lan() {
	rm "$WORK/out" &&
		start --model nec-display --tcp 0 --wol 0 lan_power=off mac=02:03:04:05:06:07 &&
		says 1 refused dial tcp tcp && dial udp wol &&
		printf '\xff\xff\xff\xff\xff\xff%s' "$(printf '\2\3\4\5\6\7%.0s' {1..16})" >&3 &&
		sim wait wakes=1 && dial tcp tcp && stop
}

# A silent display provides the terminal, and its noise is the request.
on_an_existing_terminal() {
	rm "$WORK/out" && start --pty "$WORK/tty" silent=on &&
		"$SIM" --model lg-signage --tty "$WORK/tty" --control "$WORK/second" \
			--background "$WORK/pid" &&
		gives 9600 stty -F "$WORK/tty" speed && sim noise 6B612030312030310D &&
		"$SIM" --connect "$WORK/second" wait sets=1 && sim wait 'undefined>=1' &&
		"$SIM" --connect "$WORK/second" quit && eventually test ! -e "$WORK/second" &&
		[[ -L $WORK/tty ]] && stop
}

require "it starts" start --pty "$WORK/tty" --unix "$WORK/line" --tcp 0 --pjlink 0 --watch \
	warmup=50ms
check "a terminal" on_a_terminal
check "the terminal has a speed" the_terminal_has_a_speed
check "port 23" on_port_23
check "calling again is no second connection" calling_again_is_no_second_connection
check "PJLink search" search
check "PJLink notifications" notifications
check "unplugging and plugging" unplugging
check "no network without mains" mains
check "a transport can be added" says 0 '^tcp9715://127.0.0.1:[1-9]' sim listen tcp9715 0
check "waiting" waiting
check "watching" watching
check "the panel" panel
check "words stay whole" words_stay_whole
check "a line that is too long" long_line
check "a short gap is counted, and no other" breach
check "the end prints the counters and removes the paths" ending
check "no simulator" says 3 'No such file' sim show
check "a bad setting" says 2 'warmup takes a time' "$SIM" --tcp 0 warmup=soon
check "a bad model" says 2 'the models are' "$SIM" --tcp 0 --model other
check "the help lists the models" \
	says 0 'maxell-mp-tw4011 \(default\), .*planar-pt3285pw.* pjlink' "$SIM" --help
check "a bad address" says 1 'numeric host' "$SIM" --tcp localhost:0
check "other files are not replaced" files_are_kept
check "it starts again after a kill" after_a_kill
check "in the background" in_the_background
check "closed standard streams" closed_streams
check "a fleet" fleet
check "a chain" chain
check "a chain of projectors" says 2 'cannot be chained' "$SIM" --tcp 0 --chain 1-2
check "a chain with a bad ID" \
	says 2 'IDs 1 to 100' "$SIM" --tcp 0 --model nec-display --chain 99-101
check "a chain with an ID twice" says 2 'ID 2 twice' "$SIM" --tcp 0 --model lg-signage --chain 1-2,2
check "Wake-on-LAN" wake_on_lan
check "an existing terminal" on_an_existing_terminal
finish
