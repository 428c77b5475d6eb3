#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The verbs with the signage families and the Hitachi. Most of the time goes in the makers' pauses.
set -u
# shellcheck source=tests/ctl/lib.sh
. tests/ctl/lib.sh

# start MODEL SETTING...: a display that is on, which `ctl` reaches
start() {
	start_sim "$1" --model "$1" --pty "$WORK/$1.tty" power_state=on "${@:2}"
	DISPLAY_ADDRESS=$WORK/$1.tty,model=$1
}

ctl() {
	avdispctl -d "$DISPLAY_ADDRESS" "$@"
}

# hides TEXT: the report has it neither as text nor as bytes
hides() {
	ctl report >"$WORK/report" && grep '^product .* answered' "$WORK/report" &&
		! grep -e "$1" -e "$(printf %s "$1" | od -An -tx1 | tr a-f A-F | xargs)" "$WORK/report"
}

# everyday MODEL RAW-GET ANSWER RAW-SET: the raw commands are of the volume, and set it to 30
everyday() {
	local serial

	start "$1" id=1 signal=absent temperature=41
	check "$1: status" json 0 '.values | .id == 1 and .signal == "absent" and .temperature == 41' \
		ctl status
	check "$1: a measurement takes nothing" json 0 \
		'.controls | any(.name == "temperature" and .access == "r" and .takes == [])' \
		ctl controls temp
	check "$1: raw set" leads_to volume=30 ctl raw set "$4"
	check "$1: raw get" json 0 ".answer | test(\"$3\")" ctl raw get "$2"
	check "$1: a bad raw command gets examples" refuses "bytes in hex, as 'get " ctl raw increment 1
	check "$1: dump" ctl dump "$WORK/dump"
	sim set volume=9 contrast=9 && sim clear
	check "$1: restore" leads_to 'volume=30 contrast=50' ctl restore "$WORK/dump"
	check "$1: it sent only what differed" sim_has sets=2
	serial=$(ctl get serial_number)
	check "$1: a report has no serial number" hides "${serial:?}"
}

samsung() {
	everyday samsung-mdc 12 '^1E$' '12 1E'
	check "a report has no name" hides "$(ctl get name)"
	sim set late_by=1500ms && sim inject late_reply on=serial_number
	DISPLAY_ADDRESS+=,id=1,reply_seconds=1
	check "nor a serial number that comes late" hides 0ABC1DEF
	check "which did happen" sim_has injected=1
	sim calm && sim clear
	check "watch" says 0 'id=1' ctl watch --timeout 3
	check "as many data bytes as a command can have" refuses 'up to 8 bytes' \
		ctl raw set 12 1 2 3 4 5 6 7 8 9
	check "a restart asks first" refuses 'interrupts the picture' ctl 'do' restart </dev/null
	check "there is nothing to calibrate" refuses 'none to calibrate' ctl calibrate --yes

	sim set reports.mute=0x03 lacks=blank
	check "a dump with an odd code and a refusal" ctl dump "$WORK/dump"
	check "has comments for them" gives $'# mute: 0x03 cannot be set\n# blank: not told' \
		grep -E '^(# )?(mute|blank)' "$WORK/dump"
	check "and can be restored" says 0 '^$' ctl restore "$WORK/dump"
	check "a write of what it lacks" says 1 'blank: refused .*this unit has it' ctl set blank=on
}

lg() {
	everyday lg-signage kf '^1[eE]$' 'kf 1e'
	sim set wall_rules=on
	check "an LG joins a wall" leads_to tile_position=3 ctl set tile_position=3 tile_layout=2x2
	check "and its dump takes it out again" says 0 '^$' ctl restore "$WORK/dump"
	check "a wall that is not square has no name" refuses 'written as its byte, as 0x23 .*page\)$' \
		ctl set tile_layout=3x2
	check "but its byte is taken" leads_to tile_position=6 ctl set tile_layout=0x23 tile_position=6
	check "its dump" ctl dump "$WORK/dump"
	check "has the position as a comment" grep '^# tile_position: 6 needs' "$WORK/dump"
	sim set tile_layout=off tile_position=1
	check "and suits a display in no wall" says 0 '^$' ctl restore "$WORK/dump"
}

philips() {
	everyday philips-sicp 45 '^1E' '44 1E 32'
	sim set hang_within=10s warmup=0
	check "power-off waits out the rest that Philips asks for" says 0 '^$' ctl set power_state=off
	check "so the next run can switch it on" says 0 '^$' ctl set power_state=on
}

nec_levels() {
	start nec-display nec_unsaved=lost range.brightness=0..255 range.volume=0..63 volume=9
	check "a level reaches the maximum that a NEC reports" leads_to brightness=210 ctl set brightness=210
	check "and is saved before the run ends" gives 'brightness save' commands
	printf '%s\n' '# avdisp-dump 1 nec-display' volume=80 >"$WORK/dump"
	sim clear
	check "a dump beyond that maximum is refused" says 2 'outside the range 0\.\.63' \
		ctl restore "$WORK/dump"
	check "without a try" gives '' commands
	check "raw gives the value and the maximum" gives '00D2 00FF' ctl raw get 0010
}

nec_pauses() {
	start nec-display
	check "a NEC's input" says 0 '^$' ctl --no-wait set input=hdmi2
	check "the next run is not within the pause" gives hdmi2 ctl get input
	check "nor within the one after power-off" says 0 '^$' ctl --no-wait set power_state=off
	check "as the simulator's count of gaps will show" gives off ctl get power_state
}

hitachi() {
	start hitachi-projector lacks=hdcr,shutter lack_reply=silent
	check "a Hitachi has no ID" json 0 '.values | has("id") | not' ctl status
	check "a dump passes over what it never answers for" says 0 'hdcr is left out' \
		ctl --reply-seconds 1 dump "$WORK/dump"
	check "with a comment" gives $'# hdcr: no answer\n# shutter: no answer' grep '^# .*:' "$WORK/dump"
	check "a write of that" says 1 'shutter: .*may lack' ctl --reply-seconds 1 set shutter=on
	check "a position is only read" refuses 'can only be read' ctl set zoom_position=3
}

side_by_side samsung lg philips nec_levels nec_pauses hitachi
