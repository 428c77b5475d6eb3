# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# TAP for the scripts here. WORK is a directory that goes away at the end.

WORK=$(mktemp -d -t avdisp-system.XXXXXX)
trap 'rm -rf "$WORK"' EXIT
cases=0 failures=0

# check NAME COMMAND...: shows what the command said if it fails
check() {
	cases=$((cases + 1))
	if "${@:2}" >"$WORK/said" 2>&1; then
		echo "ok $cases - $1"
	else
		tail -n 60 "$WORK/said" | sed 's/^/# /'
		echo "not ok $cases - $1"
		failures=$((failures + 1))
		return 1
	fi
}

# require NAME COMMAND...: a check that the rest depend on
require() {
	check "$@" || finish
}

# gives TEXT COMMAND...: the command succeeds and prints exactly that
gives() {
	local output status=0

	output=$("${@:2}") || status=$?
	[[ $status == 0 && $output == "$1" ]] && return
	printf '%s\n' "${*:2}" "wanted: $1" "status $status: $output"
	return 1
}

# says STATUS PATTERN COMMAND...: the exit status, and an extended regular expression
says() {
	local output status=0

	output=$("${@:3}" 2>&1) || status=$?
	[[ $status == "$1" && $output =~ $2 ]] && return
	printf '%s\n' "${*:3}" "wanted status $1: $2" "status $status: $output"
	return 1
}

# eventually COMMAND...
eventually() {
	local deadline=$((SECONDS + ${PATIENCE:-120}))

	until "$@" >/dev/null 2>&1; do
		((SECONDS < deadline)) || { "$@"; return; }
		sleep 0.5
	done
}

finish() {
	echo "1..$cases"
	exit $((failures > 0))
}
