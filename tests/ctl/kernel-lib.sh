# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
#
# What the tests of avdispctl share in a guest. The first simulator is a Maxell, "lobby".
cases=0 failures=0

# expect NAME STATUS PATTERN COMMAND...: the pattern is for its output, joined into one line
expect() {
	name=$1 wanted=$2 pattern=$3
	shift 3
	cases=$((cases + 1))
	output=$("$@" 2>&1)
	status=$?
	if [ $status = "$wanted" ] && echo "$output" | paste -sd' ' | grep -qE -- "$pattern"; then
		echo "ok $cases - $name"
		return
	fi
	echo "status $status: $output" | sed 's/^/# /'
	echo "not ok $cases - $name"
	failures=$((failures + 1))
}

lobby() {
	avdispctl -d lobby "$@"
}

projector() {
	avdisp-sim --connect /dev/sim0 "$@"
}

# until_in FILE LINE
until_in() {
	for _ in $(seq 300); do
		grep -x -- "$2" "$1" && return
		sleep 0.2
	done
	return 1
}

finish() {
	echo "1..$cases"
	[ $failures = 0 ]
}
