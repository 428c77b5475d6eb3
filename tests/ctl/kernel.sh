#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# In a guest: avdispctl on a Maxell ("lobby") and a Planar ("menu") that the kernel has bound.
# shellcheck source=tests/ctl/kernel-lib.sh
. /kernel-lib.sh

expect "list" 0 'maxell-mp-tw4011 +serdev .* up +off .*lobby' avdispctl list
expect "with two, one must be named" 2 'several displays' avdispctl status
expect "a mistyped label" 2 'kernel has: lobby, menu' avdispctl -d loby status
expect "in standby, set fails" 1 'is off' lobby set mute=on
expect "and holds nothing" 0 '^$' lobby get pending
expect "--no-wait holds" 0 '^$' lobby --no-wait set blank=on
expect "which pending shows" 0 '^blank$' lobby get pending
expect "from standby" 0 '^$' lobby set power_state=on input=hdmi1 brightness=-4 contrast=3
expect "all is in force on return" 0 '^on hdmi1 -4 3 on$' \
	projector get power_state input brightness contrast blank
expect "get" 0 '^brightness=-4 contrast=3$' lobby get brightness contrast
expect "status as JSON" 0 '"input":"hdmi1".*"light_hours":1234.*"status":0' lobby --json status
expect "a closed standard output" 1 'cannot write to standard output' \
	sh -c 'avdispctl -d lobby status >&-'
expect "controls" 0 'brightness +level +rw +-4 +-32\.\.32' lobby controls brightness
expect "raw" 0 '^3$' lobby raw get 0x2000
expect "do" 0 '^$' lobby 'do' contrast_reset
printf 'tint=1\npicture_mode=cinema\n' >/tmp/settings
expect "restore" 0 '^$' lobby restore /tmp/settings
expect "both were done" 0 '^cinema 1$' projector get picture_mode tint
projector set range.tint=-2..2
expect "what is given up is reported" 1 'tint: stops at 2' lobby set tint=5

expect "--all" 0 '^$' avdispctl --all set power_state=on mute=on
expect "a Planar dumps what it was sent" 0 'avdisp-dump 1 planar.* mute=on' avdispctl -d menu dump
expect "metrics" 0 'avdisp_up\{display="lobby"\} 1 .*avdisp_commands_total\{display="lobby"\} [1-9]' \
	avdispctl metrics

avdisp-sim --control /tmp/fleet --background /tmp/fleet.pid --model pjlink --pjlink 0 --fleet 8 \
	power_state=on | awk '$1 == "pjlink" { print $2 }' >/tmp/list
expect "kernel displays and addresses in one run" 0 '^$' avdispctl --all --from /tmp/list set mute=off
expect "each is set" 0 '^([^ ]+ mute=off ?){10}$' avdispctl --all --from /tmp/list get mute
avdispctl --all --from /tmp/list watch >/tmp/mixed &
for display in lobby menu $(cat /tmp/list); do
	until_in /tmp/mixed "$display: mute=off" >/dev/null || break
done
expect "watch has a thread for each kernel display, and one for the addresses" 0 '^Threads:.3$' \
	grep Threads /proc/$!/status
expect "and has seen all" 0 '^10$' grep -c ' mute=off' /tmp/mixed
kill $! "$(cat /tmp/fleet.pid)"

avdisp-sim --control /tmp/many --background /tmp/many.pid --model pjlink --pjlink 0 --fleet 300 \
	power_state=on | awk '$1 == "pjlink" { print $2 }' >/tmp/list
# shellcheck disable=SC3045 # BusyBox has it
(ulimit -n 32 && exec avdispctl -d lobby --from /tmp/list watch) >/tmp/crowded 2>&1 &
until_in /tmp/crowded "$(head -n 1 /tmp/list): mute=off" >/dev/null
until_in /tmp/crowded "lobby: mute=off" >/dev/null
expect "addresses leave a kernel display its descriptors" 0 '^.*only 4 displays at a time[^/]*$' \
	grep avdispctl: /tmp/crowded
kill $! "$(cat /tmp/many.pid)"

mkdir -p /run/avdisp/by-name
ln -s "/sys/class/avdisp/$(avdispctl list | awk '$NF == "lobby" { print $1 }')" \
	/run/avdisp/by-name/foyer
expect "a udev name" 0 '^hdmi1$' avdispctl -d foyer get input
expect "another user cannot set" 1 'permission denied' \
	su nobody -c 'avdispctl -d lobby set mute=off'

avdispctl -d lobby watch >/tmp/watch 2>&1 &
expect "watch starts with the state" 0 . until_in /tmp/watch input=hdmi1
projector remote input=video
expect "and sees the remote control" 0 . until_in /tmp/watch input=video
projector set silent=on
expect "and the link" 0 . until_in /tmp/watch link=down
expect "get fails without it" 3 'link is down' lobby get input
expect "set waits for it" 3 'link is down.*mute=off stays pending' lobby --timeout 1 set mute=off
rmmod avdisp
expect "watch ends with the device" 0 . until_in /tmp/watch '.*has been removed'

finish
