#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# In a guest: what avdispctl says when another writer overrides or cancels its setting.
# shellcheck source=tests/ctl/kernel-lib.sh
. /kernel-lib.sh

cd /sys/class/avdisp/avdisp0 || exit 1
undone='overridden or cancelled by another writer'

# disturbed FILE TEXT CONTROL ARGUMENT...: writes TEXT while avdispctl has CONTROL pending
disturbed() {
	file=$1 text=$2 control=$3
	shift 3
	lobby "$@" &
	until_in pending "$control" >/dev/null && echo "$text" >"$file"
	wait $!
}

# stepped FILE TEXT ARGUMENT...: the same, once the projector has taken a step
stepped() {
	file=$1 text=$2
	shift 2
	projector clear
	# Slow replies keep the ramp from ending first.
	projector set reply_delay=300ms
	lobby "$@" &
	projector wait 'steps>=1' && echo "$text" >"$file"
	projector set reply_delay=0
	wait $!
}

expect "the display is on" 0 '^0$' lobby get brightness
expect "a ramp that is overridden" 1 "brightness: $undone" \
	stepped brightness -2 set brightness=30 mute=on
expect "leaves the other's value, and the rest goes on" 0 '^-2 on$' projector get brightness mute
expect "the same value is no override" 0 '^$' stepped brightness -20 set brightness=-20
expect "a percentage that is overridden" 1 "$undone" stepped brightness -18 set brightness=100%
expect "a ramp that is cancelled" 1 "$undone" stepped cancel brightness set brightness=30
echo contrast=30 >/tmp/settings
expect "a restore that is overridden" 1 "contrast: $undone" \
	stepped controls/contrast 1 restore /tmp/settings
expect "a restore that is cancelled" 1 "contrast: $undone" stepped cancel all restore /tmp/settings

expect "from a low volume" 0 '^$' lobby set volume=5
expect "steps that another writer adds to" 0 '^$' stepped volume up set 'volume=up 20'
expect "both count" 0 '^26$' projector get volume
expect "steps that are overridden" 1 "$undone" stepped volume 40 set 'volume=down 25'
expect "steps that are cancelled" 1 "$undone" stepped cancel volume set 'volume=down 30'
expect "blind steps that are cancelled" 1 "$undone" stepped cancel focus set 'focus=up 500'
expect "a toggle that nobody disturbs" 0 '^$' lobby set mute=toggle

# The action waits behind a question whose reply is lost, and is cancelled until it has ended.
cancelled_action() {
	projector clear
	projector inject lose_reply on=tint
	cat controls/tint >/dev/null &
	projector wait 'injected>=1'
	lobby 'do' auto_adjust &
	while kill -0 $! 2>/dev/null; do
		echo auto_adjust >cancel
		sleep 0.1
	done
	wait $!
}
expect "an action that is cancelled" 1 "auto_adjust: $undone" cancelled_action
expect "is not run" 0 '^0$' projector get actions

projector set reply_delay=300ms,300ms,300ms,1s,1s switch_delay=3s
expect "an input that is acknowledged after 3 s is not taken for overridden" 0 '^$' \
	lobby set input=hdmi2
expect "slow replies give the true values" 0 '^volume_hdmi1=24 magnify=0$' \
	lobby get volume_hdmi1 magnify

projector set reply_delay=0 switch_delay=none silent=on
expect "the display goes away" 0 . until_in link down
expect "a held setting that is cancelled" 1 "blank: $undone" disturbed cancel blank blank set blank=on
for power in on off; do
	expect "a held power-$power that is cancelled" 1 "power_state: $undone" \
		disturbed cancel all power_state set power_state=$power
done

projector set silent=off power_state=off warmup=3600s
expect "it is back" 0 . until_in power_state off
switched_off_meanwhile() {
	lobby set power_state=on input=hdmi1 &
	until_in power_state warming >/dev/null && echo off >power_state
	projector set power_state=on
	wait $!
}
expect "a power-on that is overridden" 1 "power_state: $undone.*not tried: input" \
	switched_off_meanwhile
finish
