#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# usage: summary.sh NAME...
#
# Shows what failed or was skipped in these tests, then the totals.
set -u

all_passed=0 all_failed=0
for name; do
	result=$BUILD/results/$name
	if [[ ! -f $result.count ]]; then
		echo "--- $name did not run: something that it needs failed to build"
		all_failed=$((all_failed + 1))
		continue
	fi

	read -r passed failed skipped <"$result.count"
	all_passed=$((all_passed + passed))
	all_failed=$((all_failed + failed))
	if ((failed)); then
		echo "--- $name failed; the whole log is $result.log"
		grep -a -B15 -E '^(not ok|Bail out!)' "$result.log" | tail -n 120
	fi
	if ((skipped)); then
		echo "--- $name SKIPPED $skipped:"
		grep -a -i -E '^(ok .*# *SKIP|1\.\.0)' "$result.log"
	fi
done

echo "$all_passed passed, $all_failed failed"
((all_passed && !all_failed))
