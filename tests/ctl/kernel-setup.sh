#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# In a guest: calibrate, report, cancel and doctor through the kernel, on a UART ("hall") and
# through avdispd. Meanwhile "Your first real display" is followed on a USB adapter.
set -u
# shellcheck source=tests/system/tap.sh
. /guest/tap.sh
# shellcheck source=tests/system/background.sh
. /guest/background.sh

hall() {
	avdispctl -d hall "$@"
}

# sim NAME COMMAND...
sim() {
	local socket=/run/sim/$1

	[[ $1 != hall ]] || socket=/dev/sim0
	avdisp-sim --connect "$socket" "${@:2}"
}

# sim_has NAME CONTROL=VALUE...
sim_has() {
	local wanted=("${@:2}")

	gives "$(printf '%s\n' "${wanted[@]#*=}")" sim "$1" get "${wanted[@]%%=*}"
}

# ends NAME STATUS PATTERN CONTROL=VALUE...: a job, and the simulator of that name
ends() {
	says "$2" "$3" outcome "$1" && sim_has "$1" "${@:4}"
}

# add_display NAME KEY SETTING...
add_display() {
	start-sim "$1" --pty "/tmp/$1" "${@:3}"
	printf '[%s]\naddress = /tmp/%s\n%s\n' "$1" "$1" "$2" >>/etc/avdisp/displays.conf
}

as_nobody() {
	su nobody -c "$*"
}

with_read_only_sys() {
	unshare -m sh -c "mount -o remount,bind,ro /sys && $*"
}

mkdir -p /etc/avdisp /tmp/page
scales=(-32..32 0..64 0..100 -7..20)
for i in "${!scales[@]}"; do
	add_display "scale$i" '' power_state=on "scale=${scales[i]}" brightness=9
done
add_display stated 'range.brightness = -1..1' power_state=on range.brightness=-4..5 brightness=3
add_display stopped '' power_state=on scale=0..100 brightness=90
add_display deaf '' standby_replies=deaf
avdispd 2>/tmp/avdispd.log &
require "avdispd has its displays" eventually avdispctl -d stopped get brightness

# As udev would.
chmod g+w /sys/class/avdisp/*/power_state

cd /tmp/page || exit
begin page kernel-page.sh /guest/first-display.md /dev/sim1
for i in "${!scales[@]}"; do
	begin "scale$i" avdispctl -d "scale$i" --yes calibrate brightness
done
begin stopped avdispctl -d stopped --yes calibrate brightness
sim stopped wait 'steps>=5'
signal stopped TERM

check "settings are held in standby" hall --no-wait set blank=on mute=on freeze=on
check "a mistyped name" says 2 'try: blank' hall cancel mute blnak
check "... cancels nothing" says 0 '^blank mute freeze$' hall get pending
check "cancel by name" says 0 '^$' hall cancel BLANK freeze
check "... leaves the others" gives mute hall get pending
check "cancel needs permission" says 1 'permission denied' as_nobody avdispctl -d hall cancel
check "cancel with no name" says 0 '^$' hall cancel
check "... takes all" gives '' hall get pending
check "calibrate in standby" says 1 'the display is off' hall --yes calibrate
check "... leaves no error" gives '' hall get last_error
check "a report in standby" says 0 'power_state=off.*missing: most readings' hall report
check "doctor says what standby hides" says 0 'skipped +hall: its levels' hall doctor
check "a power-on" hall set power_state=on
check "... brings nothing that was cancelled" sim_has hall blank=off mute=off freeze=off

sim hall clear
check "a report" says 0 '^$' hall report /tmp/report
check "... has the versions" says 0 'avdispctl=[0-9].*module=[^n].*kernel=6.*transport=serdev' \
	head /tmp/report
check "... the time and the bytes of a level" grep -E \
	'^brightness +answered +128 +[0-9]+ +BE EF 03 06 00 89 D2 02 00 03 20 00 00 +1D 80 00$' /tmp/report
check "... and of a setting" grep -E '^contrast +answered +128 +[0-9]+ +BE EF.* 1D 80 00$' /tmp/report
check "... and no name or path" says 1 '^$' grep -E "hall|avdisp[0-9]|$(hall get path)" /tmp/report
check "... and leaves no tracing" gives '' ls /sys/kernel/tracing/instances
check "... and no error" gives '' hall get last_error
check "doctor sees the scale" says 0 'brightness reads 128, within 96\.\.160' hall doctor
check "only questions were sent" sim_has hall sets=0 steps=0 actions=0

check "calibrate needs root" says 1 'needs root' as_nobody avdispctl -d hall --yes calibrate
sim hall set range.volume=0..9 volume=3
begin hall avdispctl -d hall --yes calibrate

check "a reading outside the stated range" says 1 'brightness reads 3, outside its range -1\.\.1' \
	avdispctl -d stated doctor
check "a report without root says what it lacks" \
	says 0 'missing: bytes and reply times.*brightness +cached +3' as_nobody avdispctl -d stated report
begin stated avdispctl -d stated --yes calibrate brightness
check "silence may be standby, and speeds are not tried" \
	says 3 'deaf in standby.*skipped +deaf: other speeds.*stop avdispd' avdispctl -d deaf doctor
check "a report of a silent display" says 3 'link=down.*missing: every reading' avdispctl -d deaf report
for user in root nobody; do
	with_read_only_sys "su $user -c 'avdispctl -d deaf doctor'" >/tmp/read-only
	check "doctor tells $user that /sys is read-only" grep '/sys is mounted read-only' /tmp/read-only
	check "... and advises no group" says 1 '^$' grep -E 'usermod|video' /tmp/read-only
done

check "calibrate on a UART" ends hall 0 $'^range.brightness = 96..160\nrange.volume = 0..9$' \
	brightness=128 volume=3 mute=off
check "... and the driver knows where it is" gives 128 hall get brightness
for i in "${!scales[@]}"; do
	check "calibrate on ${scales[i]}" ends "scale$i" 0 "^range.brightness = ${scales[i]}$" brightness=9
done
check "calibrate beyond a stated range" ends stated 0 '= -4\.\.5$' brightness=3
check "a signal puts it back" ends stopped 143 'putting it back to 90' brightness=90

check "the page's commands do what it shows" says 0 'avdispctl -d lobby status$' outcome page
check "... and its section states the ranges" says 0 'brightness=96\.\.160' cat /sys/class/avdisp/*/ranges
check "... and its reports are of three states" \
	says 0 '^standby.txt:.* off .*warming.txt:.* refused .*on.txt:.* on ' \
	grep '^power_state ' standby.txt warming.txt on.txt
finish
