#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# In a guest: avdispctl on a Maxell that is deaf in standby, has the scale 96..160, and loses replies.
# A Samsung on the second port has the verbs that differ for signage.
# shellcheck source=tests/ctl/kernel-lib.sh
. /kernel-lib.sh

# The two are probed side by side, so either may be avdisp0.
label=$(grep -lx lobby /sys/class/avdisp/*/label)
cd "${label%/*}" || exit 1

# restore SETTING: from a dump
restore() {
	printf '# avdisp-dump 1 maxell-mp-tw4011\n%s\n' "$1" | lobby restore -
}

expect "a level that has not been read is checked later" 2 '10 is outside the range 96\.\.160' \
	lobby set power_state=on brightness=10
expect "one that has is checked first" 2 'from 96 to 160' lobby set mute=on brightness=10
expect "also from a dump" 2 '10 is outside the range 96\.\.160' restore brightness=10
expect "nothing has moved" 0 '^128 0 off$' projector get brightness steps mute
expect "off" 0 '^$' lobby set power_state=off
expect "the cold start" 0 '^$' lobby set power_state=on input=hdmi1 brightness=40%
expect "ends right" 0 '^on hdmi1 122$' projector get power_state input brightness
expect "steps in percent" 0 '^$' lobby set 'brightness=up 5%'
expect "are of that range" 0 '^125$' projector get brightness

expect "a percentage needs a range" 2 'needs a range; .*the configuration' lobby set tint=50%
expect "which --range does not give the kernel" 2 'warning: --range has no effect' \
	lobby --range tint=96..160 set tint=50%
echo tint=96..160 >ranges
expect "with one" 0 '^$' lobby set tint=45%
expect "it works" 0 '^125$' projector get tint

# Without a link for a while, the driver takes it for another unit.
echo 1 >reply_seconds
projector set silent=on
expect "the display goes away" 0 . until_in link down
projector set silent=off scale=0..100 brightness=20
expect "and comes back with a level that fits the usual scale" 0 . until_in brightness_range '-32 32'
expect "a dump's level beyond that is restored" 0 '^$' restore brightness=40
expect "exactly" 0 '^40$' projector get brightness
echo brightness=0..50 >ranges
expect "a stated range binds a dump" 2 'from 0 to 50' restore brightness=60

projector inject lose_reply on=tint count=3
projector inject refuse on=color count=99
expect "a dump with three lost replies" 0 '^$' lobby dump /tmp/dump
expect "has that control, and notes a refusal" 0 'brightness=40 .*# color: not told tint=50 ' \
	cat /tmp/dump
projector calm
projector inject lose_reply on=contrast count=99
expect "a control that is never heard fails it" 3 'contrast: no answer' lobby dump /tmp/dump
expect "and the file stays" 0 'contrast=50 ' cat /tmp/dump
projector calm
projector inject lose_reply on=brightness count=99
expect "polling does not hear a control" 0 . until_in unanswered 'brightness.*'
for _ in $(seq 300); do
	cat brightness >/dev/null 2>&1 || break
	sleep 0.2
done
expect "get says so" 3 'brightness: no answer' lobby get brightness
projector calm
expect "dump waits for the next poll" 0 'brightness=40 ' lobby dump

wall() {
	avdispctl -d wall "$@"
}

expect "status of a signage display" 0 'id=1 .*signal=present temperature=32' wall status
expect "its metrics" 0 'id="1"\} 1 .*avdisp_signal_present\{display="wall"\} 1' wall metrics
expect "raw in its own terms" 0 '^$' wall raw set 12 1E
expect "has text for an answer" 0 '"answer":"1E"' wall --json raw get 12
expect "its dump" 0 '^$' wall dump /tmp/dump
expect "notes what it lacks" 0 '# osd_message: not told' cat /tmp/dump
expect "and is restored" 0 '^$' wall restore /tmp/dump
expect "its report" 0 '^$' wall report /tmp/report
expect "has readings" 0 'id=1 .*contrast +answered +50 ' cat /tmp/report
expect "and no serial number" 1 '^$' grep -E '0ABC1DEF|30 41 42 43' /tmp/report
finish
