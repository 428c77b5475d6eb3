#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# What doctor finds out from a display at an address. system/doctor.sh has the machine's side.
set -u
# shellcheck source=tests/ctl/lib.sh
. tests/ctl/lib.sh
# shellcheck source=tests/system/background.sh
. tests/system/background.sh

# examine NAME KIND 'SETTING...' OPTION...
examine() {
	local settings where=0

	read -ra settings <<<"$3"
	[[ $2 != pty ]] || where=$WORK/$1.tty
	start_sim "$1" "--$2" "$where" "${settings[@]}"
	begin "$1" avdispctl -d "$(address "$2")" "${@:4}" doctor
}

# never_says NAME PATTERN
never_says() {
	outcome "$1" >"$WORK/$1.text"
	grep . "$WORK/$1.text" && ! grep -E "$2" "$WORK/$1.text"
}

# finds NAME STATUS PATTERN
finds() {
	says "$2" "$3" outcome "$1"
}

examine 9600 pty 'baud=9600 baud_mismatch=garbage'
examine 115200 pty 'baud=115200 baud_mismatch=garbage'
examine 19200 pty baud_mismatch=garbage --baud 4800
examine 14400 pty 'baud=14400 baud_mismatch=garbage'
examine hurried pty 'baud=14400 baud_mismatch=garbage' --timeout 14
examine server tcp 'bridge=on reply_prefix=1D0700' --timeout 20
examine odd pty reply_prefix=1D07
examine deaf pty standby_replies=deaf
examine standby pty '' --json
examine well pty 'power_state=on scale=96..160'
examine stated pty 'power_state=on scale=96..160' --range 0..64
examine unlisted pty 'power_state=on scale=200..260'
examine dimmer pty power_state=on --range light_output_level=0..100
examine slow pty 'power_state=on reply_delay=500ms'
examine faulty pty 'power_state=on fault=1'
examine other-id pty '--model lg-signage id=5' --model lg-signage
examine nec pty '--model nec-display power_state=on range.brightness=0..255 brightness=200' --model nec-display
examine philips pty '--model philips-sicp baud=38400 baud_mismatch=garbage' --model philips-sicp
examine samsung pty '--model samsung-mdc id=1 power_state=on' --model samsung-mdc
examine silent-nec tcp '--model nec-display silent=on' --model nec-display --reply-seconds 1
examine silent-samsung tcp '--model samsung-mdc silent=on' --model samsung-mdc --reply-seconds 1
examine dark tcp '--model lg-signage power_state=on signal=absent standby_mode=saving' --model lg-signage
examine lan-off tcp '--model nec-display power_state=on lan_power=off' --model nec-display
examine mode3 tcp '--model philips-sicp power_state=on standby_mode=off power_save_mode=mode3' \
	--model philips-sicp
mac=(--model samsung-mdc --mac 02:00:5e:00:53:01 --wake 127.0.0.1)
examine wakeable tcp '--model samsung-mdc power_state=on standby_mode=saving' "${mac[@]}"
examine asleep tcp '--model samsung-mdc deep_standby=on' "${mac[@]}" --reply-seconds 1

for baud in 9600 115200 19200; do
	check "garbage leads to $baud baud" finds $baud 3 "makes no sense.*it answers at $baud baud.*--baud $baud"
done
check "no speed fits" finds 14400 3 'no other speed gives a sensible answer.*--parity'
check "speeds that there was no time for" finds hurried 3 'skipped .*the time ran out'
check "a serial server's speed cannot be tried" finds server 3 'skipped .*a serial server sets its own'
check "a power code of no known meaning" finds odd 0 'warning .*does not tell its power state'
check "silence may be standby" finds deaf 3 "deaf in standby.*'set power_state=on'"
check "... and no other speed is tried" finds deaf 3 'skipped .*other speeds'
check "an address says nothing of the machine" finds well 0 '^skipped +machine: the module'
check "levels are not checked in standby" \
	finds standby 0 '"verdict":"skipped","check":"range"[^}]*it is not on'
check "a level on a listed scale" finds well 0 'ok .*brightness reads 128, within 96\.\.160'
check "a level outside the stated range" \
	finds stated 1 "problem .*brightness reads 128, outside its range 0\.\.64.*'calibrate brightness'"
check "a level outside every listed scale" \
	finds unlisted 0 "warning .*brightness reads 230, outside the range.*'calibrate brightness'"
check "a level that has scales but no first range" \
	finds dimmer 0 'light_output_level reads 100, within 0\.\.100'
check "a slow display" finds slow 0 'it is slow'
check "a fault" finds faulty 0 'warning .*it reports a fault: cover'
check "silence points to probe" finds deaf 3 "speed and ID: avdispctl -d $WORK/deaf.tty probe"
check "... and so does garbage" finds 14400 3 "avdispctl -d $WORK/14400.tty probe"
check "a signage display has its own speed, and an ID" finds other-id 3 '9600 8N1.*ID in its menu is not 1,'
check "a maximum that the display has told" finds nec 0 'ok .*brightness reads 200, within 0\.\.255'
check "garbage leads to a Philips's speed" finds philips 3 'it answers at 38400 baud'
check "a Samsung with the second factory ID" finds samsung 0 'ok .*it answers; power_state is on'
check "an NEC's network standby" \
	finds silent-nec 3 "'set standby_mode=normal lan_power=on'.*avdispctl -d tcp://127.0.0.1:[0-9]+ probe"
check "a Samsung's" finds silent-samsung 3 "'set standby_mode=network'.*is not 0 or 1,"
check "no signal, and no network standby" \
	finds dark 0 "warning .*on, but has no signal.*warning .*standby is off.*'set standby_mode=network', or"
check "only the setting that is wrong is advised" finds lan-off 0 "warning .*'set lan_power=on', or"
check "a Philips's other setting will do" never_says mode3 warning
check "so will a mac" never_says wakeable warning
check "a display with a mac can be woken" finds asleep 3 "'set power_state=on' sends Wake-on-LAN"
check "... from afar" never_says asleep 'by hand'
check "a model that was assumed" finds deaf 3 'no model was given, so maxell-mp-tw4011 was assumed'

for SIM in "${simulators[@]}"; do
	check "${SIM##*/} got only questions" sim_has sets=0 steps=0 actions=0
done
finish_with_simulators
