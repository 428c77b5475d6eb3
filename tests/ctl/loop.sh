#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Every verb serves its addresses side by side in one thread, and keeps each one's progress apart.
set -u
# shellcheck source=tests/ctl/lib.sh
. tests/ctl/lib.sh

# has_sockets PID COUNT
has_sockets() {
	[[ $(find "/proc/$1/fd" -lname 'socket:*' | wc -l) == "$2" ]]
}

# in_one_thread VERB...: with all 20 displays waited for at once
in_one_thread() {
	local status=0

	avdispctl --from "$WORK/list" --reply-seconds 60 --timeout 0 "$@" &
	eventually has_sockets $! 20 && has_one_thread $! || status=1
	kill -KILL $!
	wait $!
	return "$status"
}

threads() {
	local verb

	start_sim silent --tcp9715 0 --fleet 20 silent=on second_connection=allow
	address tcp9715 >"$WORK/list"
	echo mute=on >"$WORK/settings"
	for verb in list status controls metrics watch dump doctor 'get input' 'set mute=on' \
		"restore $WORK/settings" 'do contrast_reset' 'raw get 0x2000' 'calibrate --yes'; do
		# shellcheck disable=SC2086 # a verb and its arguments
		check "${verb%% *} on 20 addresses has one thread" in_one_thread $verb
	done
}

# The displays differ in pace, so each is at another step whenever one of them goes on.
results() {
	start_sim three --tcp9715 0 --fleet 3 power_state=on
	address tcp9715 >"$WORK/list"
	sim @0 set range.tint=-3..4 tint=1 reply_delay=0..40ms
	sim @1 set range.tint=-9..2 tint=-5
	sim @2 set range.tint=0..12 tint=7 reply_delay=15ms

	check "calibrate measures each" json 0 'map(.ranges.tint | [.min, .max]) == [[-3, 4], [-9, 2], [0, 12]]' \
		avdispctl --from "$WORK/list" --yes calibrate tint
	check "and puts each back" json 0 'map(.controls[0].value) == [1, -5, 7]' \
		avdispctl --from "$WORK/list" controls tint
	check "a step is taken once on each" json 0 'map(.status) == [0, 0, 0]' \
		avdispctl --from "$WORK/list" set tint='up 2' mute=toggle
	check "as dump shows" json 0 'map(.values | [.tint, .mute]) == [[3, "on"], [-3, "on"], [9, "on"]]' \
		avdispctl --from "$WORK/list" dump
	check "one that fails goes on to its next setting" json 1 'map(.status) == [0, 1, 0]' \
		avdispctl --from "$WORK/list" set tint=4 mute=off
	check "which is in force on each" json 0 'map(.values.mute) == ["off", "off", "off"]' \
		avdispctl --from "$WORK/list" get mute
}

late_warm_up() {
	start_sim refusing --tcp9715 0 power_state=on
	sim inject refuse on=get after=3 count=6
	check "status tells of a warm-up that shows only in later readings" \
		json 0 '.values.power_state == "warming"' avdispctl -d "$(address tcp9715)" status
}

lost_midway() {
	start_sim dying --tcp9715 0 power_state=on
	sim inject lose_command on=get after=7 count=100
	check "status shows no values of a display that is lost while they are read" \
		json 3 '.values | .link == "down" and .power_state == "unknown" and .input == null' \
		avdispctl -d "$(address tcp9715)" --reply-seconds 1 status
}

slowest_is_asked() {
	sim @99 log | grep -w FREZ
}

# read_late: takes none of its input until the slowest display has been asked for freeze
read_late() {
	eventually slowest_is_asked >&2 && cat
}

# The tables of 100 displays are several times what a pipe holds.
slow_reader() {
	start_sim hundred --model pjlink --pjlink 0 --fleet 100 power_state=on
	address pjlink >"$WORK/list"
	sim @99 set reply_delay=100ms

	avdispctl --from "$WORK/list" controls | read_late >"$WORK/late"
	check "a full pipe holds up no display" test "${PIPESTATUS[*]}" = '0 0'
	avdispctl --from "$WORK/list" controls >"$WORK/prompt"
	check "no line is lost" cmp <(sort "$WORK/late") <(sort "$WORK/prompt")
	check "each display's lines stay together" gives 100 \
		grep -c . <(cut -d ' ' -f 1 "$WORK/late" | uniq)
}

side_by_side threads results late_warm_up lost_midway slow_reader
