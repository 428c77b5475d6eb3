#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# get, set, do, raw, status and list on a Maxell, over each transport.
set -u
# shellcheck source=tests/ctl/lib.sh
. tests/ctl/lib.sh

start_sim maxell --pty "$WORK/tty" --tcp 0 --tcp9715 0 --pjlink 0 warmup=1s cooldown=1s

for kind in pty tcp tcp9715; do
	ctl=(avdispctl -d "$(address $kind)")
	sim reset
	check "$kind: from standby, all is in force on return" \
		leads_to 'power_state=on input=hdmi1 brightness=-3' \
		"${ctl[@]}" set brightness=-3 input=HDMI1 power_state=on
	check "$kind: power, then input, then the rest" gives 'power_state input brightness' commands
	check "$kind: one value is bare" gives -3 "${ctl[@]}" get brightness
done

ctl=(avdispctl -d "$WORK/tty")
check "more values are named" gives $'input=hdmi1\nlight_hours=1234\nlink=up' \
	"${ctl[@]}" get INPUT light_hours link
check "levels are numbers in JSON" json 0 '.values == {brightness: -3, mute: "off"}' \
	"${ctl[@]}" get brightness mute
check "status" says 0 $'link=up\npower_state=on\ninput=hdmi1\nfault=none\nbrightness=-3' \
	"${ctl[@]}" status
check "list" says 0 'maxell-mp-tw4011 +serial .* up +on +hdmi1' "${ctl[@]}" list
check "controls shows values" says 0 'brightness +level +rw +-3 +-32\.\.32' \
	"${ctl[@]}" controls brightness
check "steps and toggles" leads_to 'brightness=-1 mute=on' \
	"${ctl[@]}" set 'brightness=up 2' mute=toggle
check "the last value of a control wins" leads_to contrast=1 "${ctl[@]}" set contrast=9 contrast=1
check "a mode goes before the levels that it would change" \
	leads_to 'picture_mode=cinema tint=1' "${ctl[@]}" set tint=1 picture_mode=cinema
check "a display named twice is toggled once" leads_to mute=off \
	"${ctl[@]}" -d "$WORK/tty" set mute=toggle

check "a mistyped control" refuses "no 'brigthness'; try: brightness, " \
	"${ctl[@]}" set mute=on brigthness=3
check "a short name" refuses 'try: power_state, ' "${ctl[@]}" get power
check "a mistyped value" refuses 'try: hdmi2, hdmi1, ' "${ctl[@]}" set mute=on input=hmdi2
check "a level on no scale" refuses 'from -32 to 160' "${ctl[@]}" set brightness=161
check "--range states the scale" says 2 'from 0 to 64' "${ctl[@]}" --range 0..64 set brightness=65
check "no equals sign" refuses 'not CONTROL=VALUE' "${ctl[@]}" set input hdmi1
check "a reading cannot be set" refuses "try 'get fault'" "${ctl[@]}" set fault=none
check "an action cannot be set" refuses "try 'do auto_adjust'" "${ctl[@]}" set auto_adjust=1
check "focus cannot be read" refuses "try 'set focus=up'" "${ctl[@]}" get focus

check "an action" leads_to brightness=0 "${ctl[@]}" 'do' brightness_reset
check "a slot is needed" refuses 'needs a slot: 1 2 3 4' "${ctl[@]}" 'do' picture_memory_load
check "a slot is checked" refuses "'5' is not valid" "${ctl[@]}" 'do' picture_memory_load 5
check "destruction needs --yes" refuses 'add --yes' "${ctl[@]}" 'do' filter_hours_reset
check "on a terminal it asks" says 1 'Go on.*nothing was sent' \
	on_terminal "${ctl[@]}" 'do' filter_hours_reset <<<n
check "and no means no" sim_has frames=0
check "yes means yes" says 0 'Go on' on_terminal "${ctl[@]}" 'do' filter_hours_reset <<<y
check "it was done once" sim_has filter_hours=0 actions=1
sim set filter_hours=9
check "--yes does not ask" leads_to filter_hours=0 "${ctl[@]}" 'do' filter_hours_reset --yes

check "raw set" leads_to input=hdmi2 "${ctl[@]}" raw set 0x2000 0x0d
check "raw get" gives 13 "${ctl[@]}" raw get 0x2000
check "raw get as JSON" json 0 '.answer == 13' "${ctl[@]}" raw get 0x2000
check "raw checks its numbers" refuses '16 bits' "${ctl[@]}" raw get 0x12345
check "PJLink has no raw" refuses PJLink avdispctl -d "$(address pjlink)" raw get 1

sim set range.contrast=-4..4
check "a level that stops short fails" says 1 'contrast: stops at 4' \
	"${ctl[@]}" set contrast=8 mute=on
check "and the rest goes on" sim_has mute=on
sim clear && sim inject refuse on=set count=99
check "a refused input stops the levels" says 1 'input: refused.*not tried: brightness' \
	"${ctl[@]}" set input=video brightness=9
check "none was stepped" sim_has steps=0
sim calm
check "a ramp shows its progress" says 0 'brightness=12, now [0-9]' \
	on_terminal "${ctl[@]}" set brightness=12

check "off goes last, and waits for the cool-down" leads_to 'power_state=off mute=off' \
	"${ctl[@]}" set power_state=off mute=off
sim clear
check "in standby, set says why not" says 1 'is off; switch it on' "${ctl[@]}" set mute=on
check "and sends no setting" gives '' commands
check "so does get" says 1 'is off' "${ctl[@]}" get contrast
check "and do" says 1 'is off' "${ctl[@]}" 'do' auto_adjust
check "status does not fail" json 0 '.values | .power_state == "off" and .input == null' \
	"${ctl[@]}" status
check "a toggle switches on, with progress" says 0 'warming up, [0-9]+ s' \
	on_terminal "${ctl[@]}" set power_state=toggle 'volume=down 2'
check "a step waits for the warm-up" sim_has power_state=on volume=22

sim reset warmup=3600s
check "--no-wait leaves it warming" leads_to power_state=warming \
	"${ctl[@]}" --no-wait set power_state=on
check "--timeout ends the wait" says 1 'not done in time, with power_state warming' \
	"${ctl[@]}" --timeout 5 set power_state=on
sim reset silent=on
check "a silent display is no failure of list" says 0 ' down +unknown' "${ctl[@]}" list
check "a missing port is not the cable's fault" says 3 'No such file.*adapter is plugged in' \
	avdispctl -d "$WORK/no-port" status
check "help is --help" gives "$(avdispctl --help)" avdispctl help
sim reset && sim unplug tcp
check "a refused connection" json 3 '.errors[0].message | test("refused")' \
	avdispctl -d "$(address tcp)" status
finish_with_simulators
