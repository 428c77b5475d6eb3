#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Displays that are slow, deaf in standby, or not heard, on a tty.
set -u
# shellcheck source=tests/ctl/lib.sh
. tests/ctl/lib.sh

# projector SETTING...
projector() {
	start_sim maxell --pty "$WORK/tty" power_state=on warmup=1s cooldown=1s "$@"
	ctl=(avdispctl -d "$WORK/tty")
}

cold_start() {
	says 0 "$1" "${ctl[@]}" set power_state=on input=hdmi1 brightness=40% &&
		sim_has power_state=on input=hdmi1 brightness=122
}

uneven() {
	projector reply_delay=300ms,300ms,300ms,1s,1s volume=20
	check "replies of 0.3 and 1 s give the true values" \
		json 0 '.values | .volume == 20 and .fault == "none" and .mute == "off" and
			.input == "computer1" and .light_hours == 1234' "${ctl[@]}" status
	sim reset reply_delay=0 switch_delay=3s
	check "an input that is acknowledged after 3 s" leads_to 'input=hdmi1 sets=1' \
		"${ctl[@]}" set input=hdmi1
}

slow() {
	projector power_state=off scale=96..160 reply_delay=800ms
	check "the cold start at 0.8 s a reply" cold_start '^$'
}

slower_than_usual() {
	projector power_state=off reply_delay=6s
	check "--reply-seconds" gives off "${ctl[@]}" --reply-seconds 8 get power_state
	check "has a least value" refuses 'at least 1' "${ctl[@]}" --reply-seconds 0.5 status
	check "and a limit" refuses 'limit is 60' "${ctl[@]}" --reply-seconds 61 status
}

# Of the verbs that read a display, metrics has the shortest default: 30 s.
beyond_the_default() {
	projector reply_delay=2200ms
	check "a default timeout waits for a display that is answering" \
		json 0 '.[0].values | .filter_hours == 321 and .commands * 2.2 > 30' "${ctl[@]}" metrics
}

given_timeout() {
	projector reply_delay=500ms
	check "a --timeout that was given does not" says 1 'not done in time' \
		"${ctl[@]}" --timeout 10 set brightness=32
}

deaf() {
	projector power_state=off scale=96..160 standby_replies=deaf
	check "the cold start on a display that is deaf in standby" cold_start 'sending power-on'
	check "and off again" leads_to power_state=off "${ctl[@]}" set power_state=off
}

deaf_and_mute() {
	projector power_state=off scale=96..160 standby_replies=deaf_unacknowledged
	check "and on one that does not acknowledge it" cold_start 'sending power-on'
}

silent() {
	projector silent=on
	check "power-on to a silent line fails" says 3 'crossed cable' \
		"${ctl[@]}" --timeout 15 set power_state=on
	check "nothing else is sent to one" says 3 '^[^;]*; check the crossed cable' \
		"${ctl[@]}" set mute=on
}

oddities() {
	projector hours_encoding=low_only light_hours=259
	check "hours without a high half" gives 259 "${ctl[@]}" get light_hours
	for echo in before after; do
		sim reset echo="$echo"
		check "an adapter that echoes $echo the reply" leads_to 'input=hdmi1 brightness=3' \
			"${ctl[@]}" set input=hdmi1 brightness=3
	done
}

lost_in_a_dump() {
	projector baud=0 tint=7
	sim inject lose_reply on=tint count=3 && sim inject refuse on=color count=99
	check "three lost replies are asked again, and a refusal is noted" \
		says 0 $'\n# color: not told\ntint=7\n' "${ctl[@]}" --reply-seconds 1 dump
}

never_heard() {
	projector baud=0
	ctl+=(--reply-seconds 1)
	sim inject lose_reply on=brightness count=99
	check "a control that is never heard fails the dump" \
		says 3 '^avdispctl: [^#]*: brightness: no answer; check the connection$' "${ctl[@]}" dump
	check "and get" says 3 'brightness: no answer' "${ctl[@]}" get brightness
	check "status warns of it" says 0 'warning: brightness: no answer' "${ctl[@]}" status
	sim calm && sim inject refuse on=brightness count=99
	check "one that is refused is no fault of the line" says 1 'does not tell it' \
		"${ctl[@]}" get brightness
}

side_by_side uneven slow slower_than_usual beyond_the_default given_timeout deaf deaf_and_mute \
	silent oddities lost_in_a_dump never_heard
