#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Several displays at once, up to a thousand.
set -u
# shellcheck source=tests/ctl/lib.sh
. tests/ctl/lib.sh

start_sim three --model pjlink --pjlink 0 --fleet 3 power_state=on
mapfile -t fleet < <(address pjlink)
printf '%s\n' "${fleet[@]}" >"$WORK/list"

sorted() {
	"$@" >"$WORK/unsorted" && sort "$WORK/unsorted"
}

check "lines are led by the display" gives "$(printf '%s: input=rgb1\n' "${fleet[@]}" | sort)" \
	sorted avdispctl --from "$WORK/list" get input
check "a mistake is said once" refuses $'^[^\n]*try: mute[^\n]*$' \
	avdispctl --from "$WORK/list" set mtue=on

printf '\xef\xbb\xbf# hall\r\n "%s" ; left\r\n\r\n%s\t\r\n%s/' \
	"${fleet[0]}" "${fleet[1]^^}" "${fleet[2]}" | iconv -f UTF-8 -t UTF-16LE >"$WORK/typed"
check "a list as Windows saves it" json 0 'map(.values.power_state) == ["on", "on", "on"]' \
	avdispctl --from "$WORK/typed" get power_state
check "a bad line is named, and stops no other" \
	json 2 'map(.status) == [0, 2, 0] and (.[1].errors[0].message | test("input:2: "))' \
	avdispctl --from - get input <<<"${fleet[0]}"$'\npjlink://\n'"${fleet[1]}"
check "an empty list" says 2 'names no display' avdispctl --from /dev/null status
check "the limit of displays" refuses ':65537: more than the limit of 65536' \
	"$BUILD/avdispctl" --from <(seq -f "$WORK/tty%g" 65537) status

# The first never finishes by itself, so the others cannot have waited for it.
sim @0 set power_state=off warmup=3600s
avdispctl --from "$WORK/list" --timeout 0 set power_state=on input=digital1 &
children+=($!)
check "one that is slow holds up no other" sim @2 wait input=31
stop $!
sim @0 reset && sim @1 set password=other pjlink_denial_delay=0 && sim @2 set silent=on
check "each has its status, and the highest counts" json 4 'map(.status) == [0, 4, 3]' \
	avdispctl --from "$WORK/list" get input
check "--timeout ends a read" json 3 '.values.power_state == "unknown"' \
	avdispctl -d "${fleet[2]}" --timeout 0.2 status

start_sim thousand --model pjlink --pjlink 0 --fleet 1000 power_state=on reply_delay=200ms
address pjlink >"$WORK/list"
sim @7 unplug && sim @999 unplug

# limited DESCRIPTORS COMMAND...: leaves the peak of its memory, in KiB, in a file
limited() {
	(ulimit -n "$1" && exec time -q -f %M -o "$WORK/memory" "${@:2}")
}
for limit in 1024 128; do
	check "1,000 displays with $limit descriptors" json 3 \
		'(map(select(.values.power_state == "on")) | length) == 998 and .[7].status == 3' \
		limited $limit "$BUILD/avdispctl" --from "$WORK/list" get power_state
	check "in 32 MB" test "$(<"$WORK/memory")" -le 31250
done
check "all are set" json 3 'map(select(.status == 0)) | length == 998' \
	limited 1024 "$BUILD/avdispctl" --from "$WORK/list" set mute=on
check "in 32 MB too" test "$(<"$WORK/memory")" -le 31250
sed -i s/127.0.0.1/localhost/ "$WORK/list"
check "and by name" json 3 'map(select(.status == 0)) | length == 998' \
	limited 1024 "$BUILD/avdispctl" --from "$WORK/list" get power_state

# in_512_mb COMMAND...: of address space, which a thread for each display would use up
in_512_mb() {
	(ulimit -v 524288 && limited 1024 "$@")
}

# all_have NAME VALUE: each projector of the thousand
all_have() {
	[[ $(sim @all get "$1" | grep -cx "$2") == 1000 ]]
}

sim @all plug
check "set by name in 512 MB of address space" json 0 'length == 1000' \
	in_512_mb "$BUILD/avdispctl" --from "$WORK/list" set input=digital2
check "each has that input" all_have input 32
address pjlink >"$WORK/list"
check "set by number" says 0 '^$' in_512_mb "$BUILD/avdispctl" --from "$WORK/list" set input=digital1
check "each has this one" all_have input 31
check "in 16 MB" test "$(<"$WORK/memory")" -le 15625

sim @all set power_state=off warmup=3600s
"$BUILD/avdispctl" --from "$WORK/list" --timeout 0 set power_state=on &
children+=($!)
check "all warm up at once" eventually all_have power_state warming
check "and one thread waits for them" has_one_thread $!
stop $!
finish_with_simulators
