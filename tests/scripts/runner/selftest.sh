#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Whatever should fail a test does fail it.
set -u

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
number=0

# result NAME COMMAND...
result() {
	"${@:2}" || printf 'not '
	echo "ok $((++number)) - $1"
}

# totals LINE SCRIPT [SECONDS]
totals() {
	BUILD=$work tests/scripts/runner/run-test.sh sample "${3:-60}" sh -c "$2" >/dev/null
	[[ $(BUILD=$work tests/scripts/runner/summary.sh sample | tail -n 1) == "$1" ]]
}

guest_said() {
	grep -qE "$1" "$work/guest"
}

# trouble_is COUNT LINE...: how many lines of this console count, if spared() is excused
trouble_is() {
	printf '%s\n' "${@:2}" >"$work/console"
	# shellcheck source=tests/scripts/guest/verdict.sh
	(($(. tests/scripts/guest/verdict.sh && WORK=$work EXCUSE=spared check_kernel | wc -l) == $1))
}

echo 1..16
result "several streams add up" totals "2 passed, 0 failed" 'printf "1..1\nok 1\nok 1\n1..1\n"'
result "a failed case" totals "1 passed, 1 failed" 'printf "1..2\nok 1\nnot ok 2\n"; false'
result "a skip is no pass" totals "0 passed, 0 failed" 'printf "1..1\nok 1 # SKIP\n"'
result "no plan" totals "1 passed, 1 failed" 'echo ok 1'
result "a short run" totals "1 passed, 1 failed" 'printf "1..2\nok 1\n"'
result "an exit status" totals "1 passed, 1 failed" 'printf "1..1\nok 1\n"; exit 3'
result "a timeout" totals "0 passed, 1 failed" 'sleep 60' 1
result "a test that was not built" \
	grep -qx '0 passed, 1 failed' <(BUILD=$work tests/scripts/runner/summary.sh unbuilt)

result "an excused warning" trouble_is 0 'WARNING: CPU: 0' 'Call Trace:' ' spared+0x1' '</TASK>'
result "excuses no other" trouble_is 1 'WARNING: CPU: 0' ' spared+0x1' '</TASK>' 'WARNING: CPU: 0'
result "nor a bug" trouble_is 2 'BUG: KASAN' 'Call Trace:' ' spared+0x1' '</TASK>'

# Two power queries at once, and later some bytes that are no frame
query='\276\357\003\006\000\031\323\002\000\000\140\000\000'
AVDISP_TEST='' tests/scripts/guest.sh --no-module --tty maxell-mp-tw4011 -- sh -c "
	exec 3<>/dev/ttyS1; stty raw -echo 19200 <&3
	printf '$query$query' >&3; sleep 1; printf junk >&3
	avdisp-sim --connect /dev/sim0 wait 'undefined>=1'
	echo '<4>WARNING: CPU: 0 PID: 1 at selftest' >/dev/kmsg" >"$work/guest" 2>&1
result "a bad guest fails" test $? = 1
result "a guest without a plan" guest_said '^# no TAP plan'
result "a kernel warning" guest_said '^not ok . - guest: no kernel warning'
result "a short gap" guest_said 'not gaps=0 but [1-9]'
result "an undefined frame" guest_said 'not undefined=0 but [1-9]'
