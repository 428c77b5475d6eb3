#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# probe on a tty and on TCP. The searches mostly wait, so all start first and are checked later.
set -u
# shellcheck source=tests/ctl/lib.sh
. tests/ctl/lib.sh
# shellcheck source=tests/system/background.sh
. tests/system/background.sh

models=(maxell-mp-tw4011 samsung-mdc lg-signage nec-display philips-sicp)

# probe JOB ADDRESS [ARGUMENT]...
probe() {
	begin "$1" avdispctl -d "$2" probe "${@:3}"
}

# on_tty JOB MODEL 'SIMULATOR'S ARGUMENT...' [ARGUMENT]...
on_tty() {
	local settings

	read -ra settings <<<"$3"
	start_sim "$1" --model "$2" --pty "$WORK/$1.tty" baud_mismatch=garbage "${settings[@]}"
	probe "$1" "$WORK/$1.tty" "${@:4}"
}

# on_port: the same for a TCP port that the address names
on_port() {
	local settings

	read -ra settings <<<"$3"
	start_sim "$1" --model "$2" --tcp 0 "${settings[@]}"
	probe "$1" "$(address tcp)" "${@:4}"
}

# finds JOB STATUS PATTERN
finds() {
	says "$2" "$3" outcome "$1"
}

# keys JOB: its sections without their names, addresses and comments, on one line
keys() {
	outcome "$1" >"$WORK/$1.conf" && grep -v '^[[#]\|^address' "$WORK/$1.conf" | tr -d ' ' | xargs
}

# works JOB POWER: the first section, as the options of an address, reaches the display
works() {
	gives "$2" avdispctl get power_state \
		-d "$(sed -n '/^$/q; s/^address = //p; s/^\([a-z_]*\) = /,\1=/p' "$WORK/$1.conf" | tr -d '\n')"
}

# is_json JOB STATUS FILTER
is_json() {
	local status=0

	outcome "$1" >"$WORK/$1.json" || status=$?
	((status == $2)) && grep -v '^avdispctl: ' "$WORK/$1.json" | jq -e "$3"
}

# A Philips frame has no start byte, and its parser may never time out. So no stretch of what was
# sent at one speed may pass for a frame to all or to IDs 1-9, except for the queries themselves.
forms_no_stray_frame() {
	local -a bytes
	local text at size i check frames=0

	while read -r text; do
		read -ra bytes <<<"$text"
		for at in "${!bytes[@]}"; do
			size=$((16#${bytes[at]})) check=0
			((size >= 4 && size <= 40 && at + size <= ${#bytes[@]})) || continue
			for ((i = at; i < at + size; i++)); do
				check=$((check ^ 16#${bytes[i]}))
			done
			((check || 16#${bytes[at + 1]} > 9)) && continue
			frames=$((frames + 1))
			[[ ${bytes[*]:at:size} =~ ^(05 .. 00|04 ..)\ 19\ ..$ ]] ||
				{ echo "${bytes[*]:at:size}"; return 1; }
		done
	done < <(outcome "$1" | awk -F ': > ' '/opened at/ { print "" } { printf "%s ", $2 } END { print "" }')
	((frames > 0))
}

on_tty nothing planar-pt3285pw '' -v
on_tty speed philips-sicp 'baud=38400'
on_tty other-id nec-display id=4
for model in "${models[@]}"; do
	on_tty "$model-standby" "$model" ''
	on_port "$model-port" "$model" power_state=on
done
on_tty hitachi hitachi-projector power_state=on --model hitachi-projector
on_tty chain samsung-mdc '--chain 1,2,5,13,22 power_state=on product=QM55B'
on_tty named lg-signage '--chain 1,30,31,300 power_state=on product=UH5F' --json 30-32,300
on_tty wide lg-signage 'lg_id_digits=3 echo=before'
on_tty no-group philips-sicp 'philips_group_byte=absent_nack'
on_tty slow lg-signage 'reply_delay=3s' 1
on_tty slow-maxell maxell-mp-tw4011 'reply_delay=2s'
on_tty echo philips-sicp 'echo=before id=9' --baud 9600 --model philips-sicp 1
on_tty hurried nec-display 'silent=on' --timeout 2 --json
on_port telnet lg-signage 'telnet=on one_command=on'
on_port text lg-signage 'power_state=on product=A\x0a[x]\x0d\x1bB' --model lg-signage 1
on_port tls samsung-mdc samsung_tls=on
on_port wol lg-signage power_state=on --model lg-signage --mac 02-00-5E-00-53-01 --wake '[::1]:7' 1

start_sim narrow --model nec-display --pty "$WORK/a #1.tty" id=77 baud=4800 baud_mismatch=silent
probe narrow "$WORK/a #1.tty,model=nec-display,baud=4800,id=77"

echo secret >"$WORK/password"
echo other >"$WORK/other"
for kind in tcp tcp9715 pjlink; do
	start_sim "$kind-locked" "--$kind" 0 password=secret tcp_auth=on
	probe "$kind-locked" "$(address "$kind")"
	start_sim "$kind-login" "--$kind" 0 password=secret tcp_auth=on
	probe "$kind-login" "$(address "$kind")" --password-file "$WORK/password"
done
start_sim denied --pjlink 0 password=secret
probe denied "$(address pjlink),password_file=$WORK/other"

check "it needs an address" says 2 'takes one address' avdispctl probe
check "... and only one" says 2 'takes one address' avdispctl -d /dev/null -d /dev/zero probe
for list in x 5-3 '1,' 1-2-3 5000; do
	check "$list is no list of IDs" says 2 "'$list' is no list of IDs" avdispctl -d /dev/null probe "$list"
done
check "an ID that the model lacks" \
	says 2 'has an ID from 1 to 100' avdispctl -d /dev/null,model=nec-display probe 101
check "a Planar cannot be asked" \
	says 2 'Planar never answers' avdispctl -d /dev/null,model=planar-pt3285pw probe
check "a missing port" says 3 'cannot open the port: No such file' avdispctl -d "$WORK/none" probe
check "a file that is no port" json 3 '.errors[0].message | test("not a serial port")' \
	avdispctl -d "$WORK/password" probe
start_sim busy --pty "$WORK/busy.tty"
check "a port that is in use" refuses_with 3 'in use by' flock "$WORK/busy.tty" avdispctl -d "$WORK/busy.tty" probe
check "a terminal shows progress" \
	says 0 'trying Maxell at 19200 baud' on_terminal avdispctl -d "$WORK/busy.tty" probe

declare -A ids=([maxell-mp-tw4011]='' [samsung-mdc]=' id=0')
for model in "${models[@]}"; do
	baud=9600
	[[ $model != maxell-mp-tw4011 ]] || baud=19200
	check "$model in standby on a tty" \
		gives "model=$model${ids[$model]- id=1} baud=$baud" keys "$model-standby"
	check "... and its section works" works "$model-standby" off
	check "$model on a port" gives "model=$model${ids[$model]- id=1}" keys "$model-port"
	check "... and its section works" works "$model-port" on
	[[ $model == maxell-mp-tw4011 ]] || check "... with its product" finds "$model-port" 0 '# Product: .'
done
check "a Maxell may be a Hitachi" finds maxell-mp-tw4011-port 0 '# It may also be a .* or hitachi-projector'
check "... unless the model is given" gives 'model=hitachi-projector baud=19200' keys hitachi
check "a mac is kept" gives 'model=lg-signage id=1 mac=02:00:5e:00:53:01 wake=[::1]:7' keys wol
check "another speed" gives 'model=philips-sicp id=1 baud=38400' keys speed
check "... and its section works" works speed off
check "another ID" gives 'model=nec-display id=4 baud=9600' keys other-id
check "a chain with holes" gives "$(printf 'model=samsung-mdc id=%s baud=9600\n' 1 2 5 13 | xargs)" keys chain
check "... says how far it was searched" finds chain 0 "# Searched: Samsung, IDs 0-21, at 9600 baud.*'all'"
check "IDs that are named" is_json named 0 '[.found[].id] == [30, 31, 300] and (.found[2] |
	.model == "lg-signage" and .baud == 9600 and .product == "UH5F" and .power_state == "on") and
	.searched == ["LG, IDs 30-32,300, at 9600 baud"]'
check "LG's wide IDs, with an echo" gives 'model=lg-signage id=1 baud=9600 frame=wide-id' keys wide
check "... and its section works" works wide off
check "a Philips without a group" gives 'model=philips-sicp id=1 baud=9600 frame=no-group' keys no-group
check "... and its section works" works no-group off
check "a display slower than its family's limit" says 0 '^model=lg-signage id=1 baud=9600 reply_seconds=' keys slow
check "a slow Maxell" gives 'model=maxell-mp-tw4011 baud=19200' keys slow-maxell
check "a Telnet server that hangs up after each reply" gives 'model=lg-signage id=1' keys telnet
check "what is given narrows the search" gives 'model=nec-display id=77 baud=4800' keys narrow
SIM=$WORK/narrow
check "... to that display" sim_has other_ids=0 undefined=0
check "a product name stays in its comment" gives 'model=lg-signage id=1' keys text
check "... as clean text" finds text 0 $'\n# Product: A \\[x\\]  B\n'

check "a Samsung that demands TLS" finds tls 0 'demands TLS.*secured protocol.*model = samsung-mdc'
for kind in tcp tcp9715 pjlink; do
	check "$kind: a display that wants a password" finds $kind-locked 0 'asks for a password.*model = '
	SIM=$WORK/$kind-locked
	check "... is not tried with one" sim_has frames=0 auth_failures=0
	check "... unless it is given" says 0 "password_file=$WORK/password$" keys $kind-login
	check "... and its section works" works $kind-login off
done
check "a wrong password" finds denied 4 'rejects the password.*model = pjlink'

check "an echo is no display" finds echo 3 'no display found.*Philips, ID 1, at 9600 baud: bytes came, but no reply'
check "--timeout ends the search" is_json hurried 3 '.found == [] and (.errors[0].message | test("--timeout"))'
check "garbage is no display" finds nothing 3 \
	'no display found.*Maxell, Samsung, LG, NEC and Philips, IDs 0-9, at 19200, 9600, .* and 1200 baud: bytes came'
check "... which may be a Planar" finds nothing 3 'crossed cable.*a Planar never answers'
check "... Philips, which has no start byte, is asked first at its speed" \
	finds nothing 3 '^[^>]*> BE EF[^>]*> 05 01 00 19'
check "... and no query has completed another" forms_no_stray_frame nothing

cat "$WORK"/*.conf >"$WORK/all"
check "all the sections load together" avdispd --check --config "$WORK/all"
check "... also that of a path with a # in it" grep -qxF "address = \"$WORK/a #1.tty\"" "$WORK/all"
for SIM in "${simulators[@]}"; do
	check "${SIM##*/} got only questions" gives 0 eval \
		"sim <<<\$'@all get sets\n@all get steps\n@all get actions' | sort -u"
done
for SIM in "$WORK"/{nec-display-standby,nec-display-port,other-id,narrow}; do
	check "${SIM##*/} had NEC's pace" sim_has gaps=0
done
finish
