#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# What differs on PJLink and on a Planar; watch and discover.
set -u
# shellcheck source=tests/ctl/lib.sh
. tests/ctl/lib.sh

start_sim pjlink --model pjlink --pjlink 0 warmup=1s cooldown=1s
ctl=(avdispctl -d "$(address pjlink)")

check "a question about power" gives off "${ctl[@]}" get power_state
check "is one line on one connection" sim_has frames=1 connections=1
check "from standby" leads_to 'power_state=on input=32 mute=on' \
	"${ctl[@]}" set power_state=on input=digital2 mute=on
check "the display's own inputs" gives 'rgb1 rgb2 video1 digital1 digital2 network1 internal10' \
	"${ctl[@]}" get input_available
check "they are suggested" says 2 "no 'digital7'; try: digital1, digital2, " \
	"${ctl[@]}" set input=digital7
check "also for a Maxell's name" says 2 "no 'hdmi1'; try: " "${ctl[@]}" set input=hdmi1
check "a host name" gives on avdispctl -d "$(address pjlink | sed s/127.0.0.1/localhost/)" \
	get power_state
sim set pjlink_unsupported=LAMP
check "one missing value spoils no other" \
	json 1 '.values == {light_hours: null, filter_hours: 321}' \
	"${ctl[@]}" get light_hours filter_hours

sim set pjlink_avmt=joint
check "a refusal of what is so already is no failure" says 0 '^$' "${ctl[@]}" set blank=off mute=off
sim set pjlink_broken=POWR
check "a fault is not blamed on the input" says 1 "'get fault' names it" \
	"${ctl[@]}" set power_state=off
sim set pjlink_broken=

sim set 'pjlink_name="B\xfcro \x22\x5c\x1b[2J\x9b"'
check "a display's text reaches no terminal raw" says 0 $'^Büro "\\\\ \\[2J ?$' "${ctl[@]}" get name
check "and stays valid JSON" json 0 '.values.name | startswith("Büro \"\\ [2J")' \
	"${ctl[@]}" get name
check "so does a user's" json 2 '.display | test("^a\"")' avdispctl -d $'a"\xff\n\e' status

"${ctl[@]}" watch --poll-seconds 1 --json >"$WORK/watch" &
children+=($!)
saw() {
	jq -es "any(.control == \"$1\" and .value == \"$2\")" "$WORK/watch"
}
check "watch starts with the state" eventually saw input digital2
check "a second controller is told of the first" says 3 'turns the connection away; another' \
	"${ctl[@]}" get input
check "also by doctor" says 3 'another controller' "${ctl[@]}" doctor
sim remote input=11
check "it sees the remote control" eventually saw input rgb1
sim unplug
check "a display that goes away" eventually saw link down
sim set input=12 && sim plug
check "and comes back" eventually saw input rgb2
# shellcheck disable=SC2016 # jq has variables too
check "only changes are printed" \
	jq -es 'group_by(.control) | all(. as $s | all(range(1; length); $s[.] != $s[. - 1]))' \
	"$WORK/watch"
stop $!
check "--timeout ends it without a failure" \
	says 0 $'link=up\npower_state=on' "${ctl[@]}" watch --timeout 5
sim unplug
check "it says why a link is down" says 0 'Connection refused' "${ctl[@]}" watch --timeout 3
sim plug
check "PJLink has no actions" refuses 'has no actions' "${ctl[@]}" 'do' auto_adjust

check "discover finds it" json 0 ".found | map(.address) == [\"$(address pjlink)\"]" \
	avdispctl discover "$(address pjlink)"
avdispctl discover "$(address pjlink)" >"$WORK/found"
check "what it prints suits --from" gives on avdispctl --from "$WORK/found" get power_state
sim set silent=on
check "no answer" says 3 'no projector answered' avdispctl --timeout 1 discover "$(address pjlink)"
check "a bad target" says 2 99999 avdispctl discover 127.0.0.1:99999

start_sim planar --model planar-pt3285pw --pty "$WORK/tty" warmup=200ms
ctl=(avdispctl -d "$WORK/tty" --model planar-pt3285pw --startup-seconds 2)
check "a Planar is given time to start" says 0 '^$' \
	"${ctl[@]}" set brightness=80 input=dvi power_state=on
check "and obeys" eventually sim_has power_state=on input=dvi brightness=80
check "in order" gives 'power_state input brightness' commands
check "it cannot be asked" says 1 'cannot be asked' "${ctl[@]}" get brightness
check "nor stepped" refuses 'cannot be asked' "${ctl[@]}" set input=vga brightness=up
check "a port with two names is one display" gives write-only \
	"${ctl[@]}" -d "$(realpath "$WORK/tty")" get link
check "nor dumped" says 1 'cannot be asked' "${ctl[@]}" dump
check "its link says so" gives write-only "${ctl[@]}" get link
check "off" says 0 '^$' "${ctl[@]}" set power_state=off
check "is off" eventually sim_has power_state=off
finish_with_simulators
