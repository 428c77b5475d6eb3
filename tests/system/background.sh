# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# For tap.sh: programs that mostly wait run side by side, and are checked later.

# begin JOB PROGRAM [ARGUMENT]...
begin() {
	local job=$WORK/job-$1

	rm -f "$job.status"
	{
		(echo $BASHPID >"$job.pid" && exec "${@:2}") >"$job.said" 2>&1
		echo $? >"$job.status"
	} 2>/dev/null &
}

# signal JOB SIGNAL
signal() {
	kill -s "$2" "$(<"$WORK/job-$1.pid")"
}

# outcome JOB: waits for it, prints what it said and returns its status
outcome() {
	PATIENCE=300 eventually test -s "$WORK/job-$1.status" || return 99
	cat "$WORK/job-$1.said"
	return "$(<"$WORK/job-$1.status")"
}
