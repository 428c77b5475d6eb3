# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# What the tests of avdispctl share: the programs, simulators, and a last check.

# shellcheck source=tests/system/tap.sh
. tests/system/tap.sh

export HERE=$PWD/tests/ctl
PATH=$BUILD/san:$BUILD:$PATH
# 1 is a status of avdispctl's own.
export ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99
unset AVDISP_PASSWORD
children=() simulators=()

clean_up() {
	((${#children[@]} == 0)) || { kill -KILL "${children[@]}"; wait; } 2>/dev/null
	rm -rf "$WORK"
}
trap clean_up EXIT
trap 'exit 143' TERM

# stop PID: the child that was started last
stop() {
	kill "$1"
	wait "$1"
	unset 'children[-1]'
}

# start_sim NAME ARGUMENT...: later calls of `sim` and `address` go to this one
start_sim() {
	SIM=$WORK/$1
	avdisp-sim --control "$SIM" --background "$SIM.pid" "${@:2}" >"$SIM.out" ||
		{ echo "Bail out! no simulator"; exit 1; }
	children+=("$(<"$SIM.pid")")
	simulators+=("$SIM")
}

sim() {
	avdisp-sim --connect "$SIM" "$@"
}

# address KIND
address() {
	awk -v kind="$1" '$1 == kind { print $2 }' "$SIM.out"
}

# sim_has NAME=VALUE...
sim_has() {
	gives "$(printf '%s\n' "${@#*=}")" sim < <(printf 'get %s\n' "${@%%=*}")
}

# commands: what was sent since `sim clear`, but for questions, with repeats as one
commands() {
	sim log | awk -F '\t' '$4 != "get" { print $3 }' | uniq | xargs
}

# leads_to 'NAME=VALUE...' COMMAND...: it says nothing, and the simulator is there on return
leads_to() {
	local wanted

	read -ra wanted <<<"$1"
	says 0 '^$' "${@:2}" && sim_has "${wanted[@]}"
}

# refuses_with STATUS PATTERN COMMAND...: nothing reaches the simulator
refuses_with() {
	sim clear && says "$@" && sim_has frames=0
}

# refuses PATTERN COMMAND...
refuses() {
	refuses_with 2 "$@"
}

# json STATUS FILTER COMMAND...: one value of valid UTF-8 JSON, for which jq's FILTER holds
json() {
	local status=0

	"${@:3}" --json >"$WORK/json" || status=$?
	echo "status $status: $(head -c 2000 "$WORK/json")"
	((status == $1)) && iconv -f UTF-8 -t UTF-8 "$WORK/json" >/dev/null &&
		jq -es "length == 1 and (.[0] | $2)" "$WORK/json"
}

# on_terminal COMMAND...: its standard input and both outputs are a pty
on_terminal() {
	TERM=xterm SHELL=/bin/bash script -qec "${*@Q}" /dev/null
}

# has_one_thread PID
has_one_thread() {
	gives $'Threads:\t1' grep Threads "/proc/$1/status"
}

# listening_port PID: the loopback TCP port that the process has bound
listening_port() {
	ss -Hltnp | sed -n "s/.* 127\.0\.0\.1:\([0-9]*\) .*pid=$1,.*/\1/p" | grep .
}

# run_part FUNCTION: in the background, as a test of its own
run_part() {
	WORK=$WORK/$1 children=() simulators=()
	mkdir "$WORK" && trap clean_up EXIT
	"$1"
	finish_with_simulators
}

# side_by_side FUNCTION...: checks that mostly wait. Each function starts its own simulators.
side_by_side() {
	local part started=() status=0

	for part; do
		run_part "$part" >"$WORK/$part.tap" &
		started+=($!)
	done
	for part in "${started[@]}"; do
		wait "$part" || status=1
	done
	for part; do
		cat "$WORK/$part.tap"
	done | awk '!/^1\.\./ { if (/^(not )?ok /) sub(/[0-9]+/, ++n); print } END { print "1.." n }'
	exit $status
}

finish_with_simulators() {
	for SIM in "${simulators[@]}"; do
		check "${SIM##*/} saw no short gap and no undefined frame" sim_has gaps=0 undefined=0
	done
	finish
}
