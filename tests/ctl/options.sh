#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Options that contradict each other or apply to nothing, and closed standard descriptors.
set -u
# shellcheck source=tests/ctl/lib.sh
. tests/ctl/lib.sh

start_sim planar --model planar-pt3285pw --pty "$WORK/planar-tty" power_state=on
start_sim maxell --pty "$WORK/tty" --tcp9715 0 --pjlink 0 power_state=on
ctl=(avdispctl -d "$WORK/tty")
pjlink=$(address pjlink)
: >"$WORK/blank"

check "a model for each display" refuses '--model is given as both' \
	"${ctl[@]}" --model maxell-mp-tw4011 -d "$WORK/planar-tty" --model planar-pt3285pw set mute=on
while read -r option one another; do
	check "--$option $one, then $another" refuses "--$option is given as both" \
		"${ctl[@]}" "--$option" "$one" get input "--$option=$another"
done <<-END
	baud 19200 9600
	parity none even
	digest auto md5
	frame padded crc
	password-file one another
	reply-seconds 5 8
	startup-seconds 5 0.5
END
check "two ranges for one level" refuses 'brightness is also given 0..64' \
	"${ctl[@]}" --range 0..64 --range Brightness=0..100 get input
check "a range for a mistyped level" refuses 'no such level; try: contrast, ' \
	"${ctl[@]}" --range contrsat=0..64 get input
for range in input=0..9 focus=0..9 =0..9; do
	check "--range $range" refuses 'no such level' "${ctl[@]}" --range $range get input
done
for range in tint= tint=9..0 tint=0..99999 tint=0..9,color=0..9; do
	check "--range $range" refuses 'a range is MIN..MAX' "${ctl[@]}" --range $range get input
done
check "the same value may be repeated, in any spelling" says 0 'computer1$' \
	"${ctl[@]}" --startup-seconds 6 --startup-seconds 6s --parity none --parity NONE --yes --yes \
	get input
check "the last --timeout wins" says 0 '^computer1$' "${ctl[@]}" --timeout 0.001 --timeout 60 get input
check "overlay takes one model" says 2 'differ' \
	avdispctl --model planar-pt3285pw overlay "$WORK/none" maxell-mp-tw4011

# warns OPTION COMMAND...: of that alone, and goes on
warns() {
	says 0 "^avdispctl: warning: ${1%%=*} has no effect here; it is for [^"$'\n'"]*"$'\n[a-z0-9-]+$' \
		"${@:2}" "$1" get link
}
for option in --baud=9600 --parity=odd --range=0..64 --absolute-levels --frame=crc; do
	check "$option on PJLink" warns $option avdispctl -d "$pjlink"
done
for option in --frame=crc --startup-seconds=1 --digest=md5 --poll-seconds=1 \
	--password-file="$WORK/blank"; do
	check "${option%%=*} on a Maxell's tty" warns "$option" "${ctl[@]}"
done
check "a range for another model's level" warns --range=menu_timeout=5..9 "${ctl[@]}"
check "--baud on port 9715" warns --baud=9600 avdispctl -d "$(address tcp9715)"
check "--absolute-levels on a Planar" \
	warns --absolute-levels avdispctl -d "$WORK/planar-tty" --model planar-pt3285pw
check "--model on a list of PJLink displays" \
	warns --model=planar-pt3285pw avdispctl --from - <<<"$pjlink"
check "--baud for discover" says 0 'warning: --baud' avdispctl --baud 9600 discover "$pjlink"
check "one display that takes it is enough" says 0 '^[^ ]*: link=up.[^ ]*: link=up$' \
	"${ctl[@]}" -d "$pjlink" --baud 19200 --digest auto --password-file "$WORK/blank" get link

# closing REDIRECTIONS COMMAND...
closing() {
	eval '"${@:2}"' "$1"
}
check "a closed standard output is an error" says 1 'cannot write to standard output' \
	closing '>&-' "${ctl[@]}" status
check "a closed standard error is none" gives computer1 closing '2>&-' "${ctl[@]}" -v get input
check "all three closed" says 1 '^$' closing '<&- >&- 2>&-' "${ctl[@]}" -v status
check "a closed /dev/stdout takes no dump" says 1 'cannot write /dev/stdout' \
	closing '>&-' avdispctl -d "$pjlink" dump /dev/stdout
check "none of that text went to the display" sim_has undefined=0
finish_with_simulators
