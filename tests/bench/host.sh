#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# usage: host.sh FIGURE
#
# The figures of avdispctl with an address.
set -euo pipefail
shopt -s inherit_errexit
# shellcheck source=tests/bench/lib.sh
. tests/bench/lib.sh

WORK=$(mktemp -d -t avdisp-bench.XXXXXX)
unset AVDISP_PASSWORD

clean_up() {
	local file

	for file in "$WORK"/*.pid; do
		[[ ! -f $file ]] || kill "$(<"$file")"
	done
	rm -rf "$WORK"
}
trap clean_up EXIT

# start_sim NAME ARGUMENT...
start_sim() {
	SIM=$WORK/$1
	avdisp-sim --control "$SIM" --background "$SIM.pid" "${@:2}" >/dev/null
}

brightness() {
	avdispctl -d "$WORK/tty" set "brightness=$1"
}

ramp() {
	start_sim ramp --pty "$WORK/tty" power_state=on
	ramp_figures avdispctl 1.03 brightness

	sim reset brightness=-32 range.brightness=-40..40 landing.brightness=-40
	brightness 32
	figure "  moves away, if the reset lands wrong" "$(sim log | retreats)" 1 times '<= 1'
}

# warm_once MODE NOISE MILLISECONDS: prints the input's delay in ms, and questions a second
warm_once() {
	local noise=()

	[[ $2 == noisy ]] || noise=(power_noise=none light_noise=none)
	start_sim "$1-$2-$3" --pty "$WORK/tty-$1-$2-$3" "warmup_mode=$1" "warmup=$3ms" "${noise[@]}"
	avdispctl -d "$WORK/tty-$1-$2-$3" set power_state=on input=hdmi1
	sim log | awk -F '\t' -v warmup="$3" '
		$4 != "set" { questions += end && $1 < end; next }
		$3 == "power_state" && !end { end = $1 + warmup * 1e6 }
		$3 == "input" && $7 == "done" { print ($1 - end) / 1e6, questions / int(warmup / 1000) }'
}

# The ends of the warm-ups fall evenly between two questions.
warm_up() {
	local mode noise length child children=()

	for mode in refuse silent on off; do
		for noise in noisy quiet; do
			for length in 6100 6300 6500 6700 6900; do
				warm_once $mode $noise $length >>"$WORK/delays" &
				children+=($!)
				sleep 0.11
			done
		done
	done
	for child in "${children[@]}"; do
		wait "$child"
	done
	figure "end of warm-up to the input, worst of ${#children[@]}" \
		"$(cut -d ' ' -f 1 "$WORK/delays" | largest)" 1200 ms '<= 1'
	figure "  questions a second meanwhile" \
		"$(cut -d ' ' -f 2 "$WORK/delays" | largest)" 1 /s '<= 1'
}

# set_figure MODEL BYTES FRAMES GAP WRITES: a set and its read-back have so many bytes and frames
set_figure() {
	start_sim "$1" --model "$1" --pty "$WORK/tty-$1" id=1 power_state=on
	figure "a set and its read-back, $1" "$(bench-line set "$WORK/tty-$1" "$1" "$5")" \
		"$(calculate "$2 * 10 / 9.6 + $3 * $4")" ms '<= 1.05'
	figure "  frames that came too soon" "$(sim get gaps)" 0 gaps '= 0'
}

signage() {
	set_figure samsung-mdc 27 2 10 100
	set_figure lg-signage 38 2 50 40
	set_figure nec-display 88 2 610 8
	set_figure philips-sicp 52 3 100 20
}

# watch_wall SECONDS: prints the frames that displays 1 to 15 get, and the line's busy milliseconds
watch_wall() {
	sim @all clear >/dev/null
	sleep "$1"
	echo "$(sim @all get frames | head -n 15 | mean)" "$(calculate "$(sim get line_time) / 1e6")"
}

wall() {
	local n displays=() whole busy rest

	start_sim wall --model samsung-mdc --chain 1-16 --pty "$WORK/tty"
	for n in 1 2 3 4 5; do
		sim @all set power_state=off >/dev/null
		bench-line power-on "$WORK/tty" samsung-mdc 16
	done >"$WORK/times"
	figure "power-on to a wall of 16 Samsungs, worst of 5" "$(largest <"$WORK/times")" \
		"$(calculate "16 * (14 * 10 / 9.6 + 10)")" ms '<= 1.1'

	sim @all set power_state=on >/dev/null
	for n in {1..16}; do
		displays+=(-d "$WORK/tty,model=samsung-mdc,id=$n")
	done
	avdispctl "${displays[@]}" watch >/dev/null &
	echo $! >"$WORK/watch.pid"
	sleep 10
	read -r whole busy < <(watch_wall 60)
	figure "  bytes on the line while it is idle" "$busy" 60000 ms '<= 0.5'
	sim @id16 set mains=off
	read -r rest busy < <(watch_wall 60)
	figure "  the others' polls, to those with one absent" "$whole" "$rest" polls '<= 1.2'
	kill "$(<"$WORK/watch.pid")" && rm "$WORK/watch.pid"
}

start() {
	local address ask static times ours empty theirs

	start_sim start --model pjlink --pjlink 0 power_state=on
	address=$(sim address pjlink)
	ask=("$BUILD/avdispctl" -d "$address" get power_state)
	"${ask[@]}" >/dev/null
	figure "PJLink get power_state: lines sent" "$(sim get frames)" 1 lines '<= 1'

	times=$(bench-stopwatch runs 1001 "${ask[@]}" vs "$BUILD/tests/bench-empty")
	read -r ours empty <<<"$times"
	figure "  its time, to an empty C program's" "$ours" "$empty" us '<= 4'

	static=("$BUILD/musl/avdispctl" "${ask[@]:1}")
	times=$(bench-stopwatch runs 1001 "${static[@]}" vs "$BUILD/tests/bench-empty")
	read -r ours empty <<<"$times"
	figure "  static with musl, to an empty C program's" "$ours" "$empty" us '<= 1.5'

	"$(tests/scripts/cache/musl.sh)/bin/cc" -O2 -static -o "$WORK/empty" tests/bench/empty.c
	times=$(bench-stopwatch runs 1001 "${static[@]}" vs "$WORK/empty")
	read -r ours empty <<<"$times"
	figure "  and to one that is static with musl too" "$ours" "$empty" us -

	times=$(NODE_PATH=$(tests/ctl/peers.sh pjlink)/node_modules bench-stopwatch runs 31 \
		"${ask[@]}" vs node tests/ctl/npm-client.js "${address##*:}" getPowerState)
	read -r ours theirs <<<"$times"
	figure "  the npm client's time, to its" "$theirs" "$ours" us '>= 20'
}

# stripped PROGRAM: its size in KB
stripped() {
	strip -o "$WORK/stripped" "$1"
	echo $((($(stat -c %s "$WORK/stripped") + 999) / 1000))
}

size() {
	local program

	figure "stripped avdispctl, static with musl" "$(stripped "$BUILD/musl/avdispctl")" 600 KB '<= 1'
	for program in avdispd avdisp-policy avdisp-sim; do
		amount "stripped $program, static with musl" "$(stripped "$BUILD/musl/$program")" KB
	done
	for program in avdispctl avdispd avdisp-policy avdisp-sim; do
		amount "stripped $program, with shared libraries" "$(stripped "$BUILD/$program")" KB
	done
}

# time_list LIST LINES VERB...: appends microseconds and KiB to LIST.times
time_list() {
	(ulimit -n 1024 && bench-stopwatch lines "$2" avdispctl --from "$1" "${@:3}") \
		>>"$1.times" 2>"$WORK/errors" || { tail -n 3 "$WORK/errors"; return 1; }
}

# start_fleet: lists 1,000 projectors in $WORK/all, and the first in $WORK/one
start_fleet() {
	start_sim fleet --model pjlink --pjlink 0 --fleet 1000 power_state=on reply_delay=200ms
	sim @all address pjlink >"$WORK/all"
	head -n 1 "$WORK/all" >"$WORK/one"
}

# fleet_figures NAME MEGABYTES
fleet_figures() {
	figure "$1" "$(awk '{ print $1 / 1000 }' "$WORK/all.times" | median)" \
		"$(awk '{ print $1 / 1000 }' "$WORK/one.times" | median)" ms '<= 1.5'
	figure "  peak memory" "$(awk '{ print $2 * 1024 / 1e6 }' "$WORK/all.times" | largest)" \
		"$2" MB '<= 1'
}

fleet() {
	local n

	start_fleet
	for ((n = 10; n < 1000; n += 40)); do
		printf '%s\n' "@$n unplug" "@$((n + 20)) set silent=on"
	done | sim

	for n in 1 2 3 4 5; do
		time_list "$WORK/one" 1 get power_state
		time_list "$WORK/all" 950 get power_state
	done
	fleet_figures "--from: 950 live of 1,000, to one alone" 32
}

# most_threads COMMAND...: how many it has at most, looking every 20 ms
most_threads() {
	local child

	"$@" &
	child=$!
	while awk '$1 == "Threads:" { print $2 }' "/proc/$child/status" 2>/dev/null; do
		sleep 0.02
	done | largest
	wait $child
}

fleet_set() {
	local n list

	start_fleet
	for n in 1 2 3 4 5; do
		for list in one all; do
			sim @all set mute=off >/dev/null
			time_list "$WORK/$list" 0 set mute=on
		done
	done
	fleet_figures "--from: set on 1,000, to one alone" 16
	figure "  threads, to one alone" "$(most_threads avdispctl --from "$WORK/all" set mute=off)" \
		"$(most_threads avdispctl --from "$WORK/one" set mute=on)" '' '<= 1'
}

"${1//-/_}"
