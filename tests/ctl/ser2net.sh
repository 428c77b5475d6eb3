#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Debian's ser2net carries a Maxell and a Planar, over raw TCP and over Telnet.
set -u
# shellcheck source=tests/ctl/lib.sh
. tests/ctl/lib.sh

require "ser2net is at hand" "$HERE/peers.sh" ser2net
root=$("$HERE/peers.sh" ser2net)
modules=("$root"/usr/libexec/*/gensio/*)
export GENSIO_LIBRARY_PATH=${modules[0]}

# bridge TTY [PROTOCOL [BANNER]]: sets BRIDGE to the address
bridge() {
	cat >"$1.yaml" <<-END
		connection: &display
		  accepter: ${2:-tcp},ipv4,127.0.0.1,0
		  connector: serialdev(nouucplock),$1,19200n81,local
		  options:
		    kickolduser: true
		    ${3:+banner: $3}
	END
	"$root/usr/sbin/ser2net" -n -d -c "$1.yaml" >"$1.log" 2>&1 &
	children+=($!)
	require "ser2net listens" eventually listening_port $!
	BRIDGE=tcp://127.0.0.1:$(listening_port $!)
}

start_sim maxell --pty "$WORK/maxell.tty" warmup=1s
bridge "$WORK/maxell.tty"
check "a Maxell starts" leads_to 'power_state=on input=hdmi2 brightness=6' \
	avdispctl -d "$BRIDGE" set power_state=on input=hdmi2 brightness=6
check "and answers" gives $'brightness=6\nlight_hours=1234' \
	avdispctl -d "$BRIDGE" get brightness light_hours

for protocol in telnet 'telnet(rfc2217)'; do
	name=${protocol//[()]/}
	start_sim "$name" --pty "$WORK/$name.tty" power_state=on contrast=-1 color=13
	bridge "$WORK/$name.tty" "$protocol,tcp"
	ctl=(avdispctl -d "$BRIDGE")
	check "$protocol is recognised" says 0 'speaks Telnet' "${ctl[@]}" -v get power_state
	check "replies with FF and CR arrive whole" gives $'contrast=-1\ncolor=13' \
		"${ctl[@]}" get contrast color
	check "a level goes below zero" leads_to brightness=-3 "${ctl[@]}" set brightness=-3
	sim set absolute_sets=accept
	check "a frame with FF arrives whole" leads_to brightness=-1 "${ctl[@]}" raw set 0x2003 0xffff
done

start_sim greeted --pty "$WORK/greeted.tty" power_state=on
bridge "$WORK/greeted.tty" tcp 'Welcome!\r\n'
check "ser2net greets" gives $'Welcome!\r' timeout 60 head -n 1 <"/dev/tcp/127.0.0.1/${BRIDGE##*:}"
check "which is no challenge" gives 1234 avdispctl -d "$BRIDGE" get light_hours

start_sim planar --model planar-pt3285pw --pty "$WORK/planar.tty" power_state=on jitter=0
# Its gaps are judged by keeps_gaps.
unset 'simulators[-1]'
bridge "$WORK/planar.tty"
ctl=(avdispctl -d "$BRIDGE" --model planar-pt3285pw)

# has_gaps COMMAND...: it sends three frames, with 40 ms of quiet between them on the serial line
has_gaps() {
	sim clear && "$@" && sim wait 'frames>=3' && sim log || return
	sim log | awk -F '\t' 'NR > 1 && $9 < 40e6 { short = 1 } END { exit short || NR != 3 }'
}

# A relay that is kept waiting passes two frames on together, so the best of many tries counts.
keeps_gaps() {
	for _ in {1..30}; do
		has_gaps "$@" && return
	done
	return 1
}

# burst FRAME: sends it three times with no pause. It stays until they arrive, since ser2net
# may drop what a client that has gone wrote. It fails if ser2net is still busy with the last.
burst() {
	local frames=" $1 $1 $1"

	(printf %b "${frames// /\\x}" >&3 && sim wait 'frames>=3' 5s) \
		3<>"/dev/tcp/127.0.0.1/${BRIDGE##*:}"
}

# A simulator that is kept waiting cannot tell how close frames were, so again the best try counts.
burst_is_noticed() {
	local log

	for _ in {1..30}; do
		log=$(has_gaps eventually burst "$1") || [[ $log != *mute*mute*mute* ]] || return 0
	done
	return 1
}

check "a Planar's frames keep their gaps" keeps_gaps "${ctl[@]}" set input=dvi brightness=70 mute=on
check "and it has its settings" sim_has input=dvi brightness=70 mute=on
frame=$(sim log | cut -f 6 | tail -n 1)
check "frames without gaps would be noticed" burst_is_noticed "$frame"
check "one frame on a connection of its own" says 0 '^$' "${ctl[@]}" set power_state=off
check "arrives too" eventually sim_has power_state=off
check "planar saw no undefined frame" sim_has undefined=0
finish_with_simulators
