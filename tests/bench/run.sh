#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# usage: run.sh [FIGURE]...
#
# Measures these figures, or all; see Documentation/performance.md. A missed
# target is reported, and only a figure that cannot be measured fails the run.
set -uo pipefail

HOST_FIGURES=(ramp warm-up signage wall start fleet fleet-set size)
KERNEL_FIGURES=(kernel-ramp priority reads idle)
FIGURES=("${HOST_FIGURES[@]}" "${KERNEL_FIGURES[@]}" daemon resident)
TIME_LIMIT=900
PATH=$BUILD:$BUILD/tests:$PATH
export LC_ALL=C
# avdispctl remembers logins there.
export XDG_CACHE_HOME=$BUILD/cache/bench
status=0

# among WORD CANDIDATE...
among() {
	[[ " ${*:2} " == *" $1 "* ]]
}

# measure NAME COMMAND...
measure() {
	timeout --foreground $TIME_LIMIT "${@:2}" || { echo "$1: not measured"; status=1; }
}

# in_guest NAME GUEST-ARGUMENT...
in_guest() {
	measure "$1" tests/scripts/guest.sh --plain --kernel "$KERNEL" \
		--file tests/bench/lib.sh:lib.sh "${@:2}"
}

load() {
	echo "Load average: $(cut -d ' ' -f 1 /proc/loadavg)"
}

(($#)) || set -- "${FIGURES[@]}"
for name; do
	among "$name" "${FIGURES[@]}" || { echo "The figures are: ${FIGURES[*]}" >&2; exit 2; }
done

echo "$(nproc) x $(sed -n '/^model name/ { s/.*: //p; q }' /proc/cpuinfo), Linux $(uname -r);" \
	"guest: Linux $KERNEL, emulated"
load
printf '%-50s %9s %9s %-5s %7s %s\n' Figure Measured Baseline '' Ratio Target

in_kernel=()
for name; do
	! among "$name" "${HOST_FIGURES[@]}" || measure "$name" tests/bench/host.sh "$name"
	! among "$name" "${KERNEL_FIGURES[@]}" || in_kernel+=("$name")
done
if ((${#in_kernel[@]})); then
	in_guest "${in_kernel[*]}" --file "$BUILD/tests/bench-stopwatch" --serdev maxell-mp-tw4011 \
		--property label=bench --set power_state=on tests/bench/kernel.sh "${in_kernel[@]}"
fi
! among daemon "$@" || in_guest daemon --file "$BUILD/avdispd" tests/bench/daemon.sh
! among resident "$@" || in_guest resident --file "$BUILD/musl/avdispd" \
	--file "$BUILD/musl/avdisp-policy" tests/bench/resident.sh
load
exit $status
