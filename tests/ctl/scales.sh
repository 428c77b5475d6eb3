#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Levels on each scale that a Maxell may have, on a tty. Every run starts knowing nothing.
set -u
# shellcheck source=tests/ctl/lib.sh
. tests/ctl/lib.sh

# projector SETTING...
projector() {
	start_sim maxell --pty "$WORK/tty" warmup=1s "$@"
	ctl=(avdispctl -d "$WORK/tty")
}

# dump_of SETTING...
dump_of() {
	printf '%s\n' '# avdisp-dump 1 maxell-mp-tw4011' "$@"
}

# on_scale MIN MAX FORTY_PERCENT
on_scale() {
	local scale=$1..$2 low=$(($1 + 2)) high=$(($2 - 2))

	projector "scale=$scale"
	check "$scale: the cold start" leads_to "power_state=on input=hdmi1 brightness=$3" \
		"${ctl[@]}" set power_state=on input=hdmi1 brightness=40%
	check "$scale: a dump's high level is restored" leads_to "brightness=$high" \
		"${ctl[@]}" restore <(dump_of "brightness=$high")
	check "$scale: steps end at its top" leads_to "brightness=$2" \
		"${ctl[@]}" set 'brightness=up 10%'
	check "$scale: a dump's low level is restored" leads_to "brightness=$low" \
		"${ctl[@]}" restore <(dump_of "brightness=$low")
}

signed() { on_scale -32 32 -6; }
to_64() { on_scale 0 64 26; }
to_100() { on_scale 0 100 40; }
around_128() { on_scale 96 160 122; }

outside() {
	projector scale=96..160 power_state=on
	check "a level on another scale" says 2 'brightness: 10 is outside the range 96\.\.160' \
		"${ctl[@]}" set brightness=10
	check "also from a dump" says 2 '10 is outside the range 96\.\.160' \
		"${ctl[@]}" restore <(dump_of brightness=10)
	check "moves nothing" sim_has brightness=128 steps=0 actions=0
	check "controls has that range" json 0 '.controls[0] | [.min, .max] == [96, 160]' \
		"${ctl[@]}" controls brightness

	sim reset scale=-32..32 brightness=20
	check "a file without the marker is no evidence" says 2 '40 is outside the range -32\.\.32' \
		"${ctl[@]}" restore - <<<brightness=40
	check "a dump from a unit with more range" says 2 '40 is outside the range -32\.\.32' \
		"${ctl[@]}" restore <(dump_of brightness=40)
	check "leaves the level where it was" sim_has brightness=20

	sim reset scale=0..100
	check "up is not cut short by a guess" leads_to brightness=51 "${ctl[@]}" set brightness=up
	check "and 60 is taken" leads_to brightness=60 "${ctl[@]}" set brightness=60
}

round_trip() {
	projector scale=0..100 power_state=on baud=0 brightness=80 contrast=77
	check "0..100 is dumped" says 0 '^$' "${ctl[@]}" dump "$WORK/dump"
	sim set brightness=60 contrast=70
	check "and restored" leads_to 'brightness=80 contrast=77' \
		"${ctl[@]}" restore <(grep -E '^(#|brightness=|contrast=)' "$WORK/dump")

	sim set scale=0..255 brightness=200 range.volume=0..100 volume=80
	check "scales that are not listed are dumped" says 0 '^$' "${ctl[@]}" dump "$WORK/dump"
	sim set brightness=190
	check "and restored" leads_to 'brightness=200 volume=80' \
		"${ctl[@]}" restore <(grep -E '^(#|brightness=|volume=)' "$WORK/dump")
	sim set scale=96..160 volume=70
	check "a level that a unit cannot reach fails alone" says 2 '200 is outside the range 96\.\.160' \
		"${ctl[@]}" restore <(grep -E '^(#|brightness=|volume=)' "$WORK/dump")
	check "and is put back" sim_has brightness=128 volume=80
}

stated() {
	projector scale=0..100 power_state=on
	check "--range for each level" leads_to 'brightness=70 contrast=45 tint=55' \
		"${ctl[@]}" --range 0..100 --range contrast=0..100 --range 'range.tint = 0..100' \
		set brightness=70 contrast=45% 'tint=up 5%'
	check "it is kept to" refuses 'from 0 to 60' "${ctl[@]}" --range tint=0..60 set tint=61
	check "also by restore" refuses 'from 0 to 64' \
		"${ctl[@]}" --range 0..64 restore <(dump_of brightness=80)
	check "a percentage needs a range" refuses "contrast: a percentage needs a range; .*--range" \
		"${ctl[@]}" set mute=on contrast=40%
	for value in 101% -5% +5% 4.5% % 'up %' 'up 0%'; do
		check "$value" refuses "is (not valid|out of range); try: .*0% to 100%" \
			"${ctl[@]}" set "brightness=$value"
	done
	check "restore takes a percentage" leads_to volume=12 "${ctl[@]}" restore - <<<'volume = 25 %'
	check "but no change" refuses 'needs the value' "${ctl[@]}" restore - <<<'volume=up 5%'

	start_sim planar --model planar-pt3285pw --pty "$WORK/planar-tty" power_state=on
	ctl=(avdispctl -d "$WORK/planar-tty" --model planar-pt3285pw)
	check "a Planar takes a percentage" says 0 '^$' "${ctl[@]}" set menu_timeout=20%
	check "of its own range" eventually sim_has menu_timeout=16
	check "but no change" refuses 'cannot be asked' "${ctl[@]}" set 'brightness=up 5%'
}

side_by_side signed to_64 to_100 around_128 outside round_trip stated
