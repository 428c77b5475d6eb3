#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# cancel at an address, where nothing is held. kernel-setup.sh has the rest.
set -u
# shellcheck source=tests/ctl/lib.sh
. tests/ctl/lib.sh

start_sim maxell --pty "$WORK/tty"
ctl=(avdispctl -d "$WORK/tty")

for names in '' all 'BLANK brightness'; do
	# shellcheck disable=SC2086 # the words are the arguments
	check "cancel $names: it says that nothing is held" \
		refuses_with 0 'nothing is held for an address' "${ctl[@]}" cancel $names
done
check "a mistyped control" refuses "no 'blnak'; try: blank" "${ctl[@]}" cancel mute blnak
check "... also beside all" refuses "no 'blnak'" "${ctl[@]}" cancel all blnak
check "an empty name" refuses "no ''" "${ctl[@]}" cancel ''
check "JSON" json 0 '.status == 0 and .errors == []' "${ctl[@]}" cancel
finish_with_simulators
