# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034 # the scripts use the variables
#
# For the scripts that run the daemon in a guest.

# shellcheck source=tests/system/tap.sh
. /tap.sh

CONFIG=/etc/avdisp/displays.conf LOG=$WORK/log PATIENCE=60

start() {
	avdispd "$@" >"$LOG" 2>&1 &
	daemon=$!
}

stop() {
	kill "$daemon" && wait "$daemon"
}

logs() {
	eventually grep -E -- "$1" "$LOG" || { cat "$LOG"; false; }
}

# directory LABEL
directory() {
	local label

	for label in /sys/class/avdisp/*/label; do
		[[ $(<"$label") == "$1" ]] && echo "${label%/*}" && return
	done
	return 1
}

# show LABEL FILE
show() {
	cat "$(directory "$1")/$2"
}

# store LABEL FILE VALUE
store() {
	echo "$3" >"$(directory "$1")/$2"
}

# all_have FILE VALUE LABEL...
all_have() {
	local label

	for label in "${@:3}"; do
		eventually gives "$2" show "$label" "$1" || { cat "$LOG"; return 1; }
	done
}

labels() {
	cat /sys/class/avdisp/*/label | sort | xargs
}

sim() {
	avdisp-sim --connect "/run/sim/$1" "${@:2}"
}
