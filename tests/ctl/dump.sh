#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# dump and restore. Every release must restore dump-1.txt as it stands.
set -u
# shellcheck source=tests/ctl/lib.sh
. tests/ctl/lib.sh

start_sim maxell --tcp9715 0 power_state=on baud=0
ctl=(avdispctl -d "$(address tcp9715)")
mapfile -t saved < <(grep -v '^#' "$HERE/dump-1.txt")

check "version 1 is restored" leads_to "${saved[*]}" "${ctl[@]}" restore "$HERE/dump-1.txt"
"${ctl[@]}" dump >"$WORK/dump"
check "a dump starts with its version" gives '# avdisp-dump 1 maxell-mp-tw4011' head -1 "$WORK/dump"
check "it has all that version 1 had" gives '' comm -23 <(sort "$HERE/dump-1.txt") <(sort "$WORK/dump")
check "and no action, reading, step or power" \
	says 1 '^$' grep -E '^(power_state|fault|focus|auto_power_on.*|.*_(hours|reset|save))=' \
	"$WORK/dump"

sim reset && sim inject mains_loss after=20
check "a dump that is cut short prints no setting" says 0 '^$' \
	sh -c '! "$@" dump 2>/dev/null' - "${ctl[@]}"
sim reset power_state=off
check "a display that is off has no dump" says 1 '^avdispctl: [^#]*is off' "${ctl[@]}" dump
check "and restore does not switch it on" says 1 'power_state is left out.*is off' \
	"${ctl[@]}" restore - <<<$'power_state=on\nmute=on'

sim reset
printf '%s\n' tint=2 gamma=custom1 picture_mode=cinema input=hdmi1 language=en >"$WORK/plain"
restored='input=hdmi1 picture_mode=cinema gamma=custom1 tint=2'
check "a file written by hand" leads_to "$restored" "${ctl[@]}" restore "$WORK/plain"
check "modes go first, and what is in force is not sent" \
	gives 'input picture_mode gamma tint' commands

as_typed=$'; the lobby\r\n\r\n  Tint = "2"  # warm\r\n\'GAMMA=Custom1\'\r\n'
as_typed+=$'"picture_mode"="cinema"\r\ninput\t=\t“hdmi1”'
for encoding in UTF-8 UTF-16LE UTF-16BE; do
	for mark in '' $'\xef\xbb\xbf'; do
		sim reset
		printf %s "$mark$as_typed" | iconv -f UTF-8 -t $encoding >"$WORK/typed"
		check "as people save it: $encoding${mark:+ with a mark}" \
			leads_to "$restored" "${ctl[@]}" restore "$WORK/typed"
	done
done

# bad_file PATTERN LINE...: after a good line
bad_file() {
	printf '%b\n' mute=on "${@:2}" >"$WORK/bad"
	refuses "$1" "${ctl[@]}" restore "$WORK/bad"
}
check "every mistake is named, with its line" \
	bad_file 'bad:2: .*try: contrast, .*bad:4: brightness: .*out of range' \
	contrsat=1 '' brightness=999
check "a line that is no setting" bad_file "bad:2: 'hello' is not" hello
check "a step is no value" bad_file 'bad:2: tint: .*needs the value' tint=up
check "a code page" bad_file 'bad:2: not UTF-8' 'language=fran\xe7ais'
check "a binary file" bad_file 'bad:2: a NUL byte' 'a\0b'
check "a newer version" bad_file 'version 2, .*upgrade' '# avdisp-dump 2 maxell-mp-tw4011'
check "an empty file" refuses 'has no settings' "${ctl[@]}" restore /dev/null
check "a missing file" refuses 'nothing: No such file' "${ctl[@]}" restore "$WORK/nothing"
check "the limit of a line" bad_file 'bad:2: .*limit of 4095' "tint=$(printf %04091d 0)"
check "the limit of a file" refuses 'limit of 16 MiB' "${ctl[@]}" restore /dev/zero
check "the limit of settings" refuses ':4097: .*limit of 4096' \
	"${ctl[@]}" restore <(yes mute=on | head -4097)
check "the wrong file gets 20 errors" refuses ':20: [^:]*: stopping after 20' \
	"${ctl[@]}" restore <(seq 1000)

start_sim pjlink --model pjlink --pjlink 0 power_state=on pjlink_avmt=joint input=32 av_mute=on
ctl=(avdispctl -d "$(address pjlink)")
"${ctl[@]}" dump >"$WORK/dump"
sim set input=11 av_mute=off
check "PJLink: a round trip" leads_to 'input=32 av_mute=on' "${ctl[@]}" restore "$WORK/dump"
finish_with_simulators
