#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Addresses that carry their options: mixed runs, chains, passwords and Wake-on-LAN.
set -u
# shellcheck source=tests/ctl/lib.sh
. tests/ctl/lib.sh

# keeps_secret COMMAND...: a usage error that does not repeat s3cret, in text or JSON
keeps_secret() {
	says 2 . "$@" && ! { "$@" --json; "$@"; } 2>&1 | grep -E 's3|cret'
}

# chain_has NAME VALUE...: of each display in turn
chain_has() {
	local index

	gives "$(printf '%s\n' "${@:2}")" sim < <(for ((index = 0; index < $# - 1; index++)); do
		echo "@$index get $1"
	done)
}

mixed() {
	local lg maxell pjlink

	echo first >"$WORK/one"
	echo second >"$WORK/two,2"
	start_sim pjlink --model pjlink --pjlink 0 password=first power_state=on
	pjlink=$(address pjlink)
	start_sim maxell --tcp9715 0 password=second power_state=on
	maxell=$(address tcp9715)
	start_sim lg --model lg-signage --pty "$WORK/tty,a=b" id=12 power_state=on
	lg=$WORK/tty,a=b
	printf '%s\r\n' "$pjlink,password_file=$WORK/one" \
		"\"$maxell, model = maxell-mp-tw4011, password_file = $WORK/two,2\"" \
		,,, "$lg,id=12,," >"$WORK/list"

	AVDISP_PASSWORD=wrong check "one run mixes makes and passwords, and beats the options" json 0 \
		"map(.display) == [\"$pjlink\", \"$maxell\", \"$lg,id=12\"] and
		 all(.values.power_state == \"on\")" \
		avdispctl --model lg-signage --id 3 --from "$WORK/list" get power_state
	check "a tty with a comma needs no options" gives 12 \
		avdispctl -d "$lg" --m lg-signage --id 12 get id
	check "a control is checked against each display's own model" json 2 \
		'map(.status) == [2, 0] and (.[0].errors[0].message | test("maxell.* has no .signal"))' \
		avdispctl -d "$maxell,password_file=$WORK/two,2" -d "$lg,model=lg-signage,id=12" get signal
	check "and so is a raw command" json 2 '.[0].status == 2 and .[1].answer == "32"' \
		avdispctl -d "$maxell" -d "$lg,model=lg-signage,id=12" raw get kf
	check "a wrong password points to the address's own file" says 4 'in its password_file' \
		avdispctl -d "$maxell,password_file=$WORK/one" status

	check "an unknown key" refuses 'no key "speed"; the keys are: model id mac .* baud' \
		avdispctl -d "$lg,speed=9600" status
	check "a bad value" refuses 'baud: the baud rate is 1200, ' avdispctl -d "$lg,baud=96" status
	check "an ID that the model lacks" refuses 'id: the ID is .* from 1 to 100$' \
		avdispctl -d "$lg,model=nec-display,id=101" status
	check "also as an option" refuses 'id: the model nec-display has IDs from 1 to 100' \
		avdispctl -d "$lg,model=nec-display" --id 0 status
	check "two IDs as options" refuses "both '1' and '2'.*ADDRESS,KEY=VALUE" \
		avdispctl -d "$lg" --id 1 --id 2 status
	check "--id and --mac where they do nothing" says 0 '--mac has no effect' \
		avdispctl -d "$lg" --id 1 --mac 02:00:5e:00:53:01 --no-wait controls input
	check "an overlay takes its IDs as a property" says 2 'write id=' avdispctl --id 2 overlay /dev/null
	check "options after semicolons" says 2 'tcp://localhost: options follow .* after commas' \
		avdispctl -d 'tcp://localhost;id=2' status
	check "a host without its scheme" says 2 'wall: only an address takes options' \
		avdispctl -d wall,id=2 status
	for text in "$pjlink,password=s3cret" "$pjlink,s3cret" "$pjlink,password_file=s3cret" \
		"$pjlink,password=s3@cret" "$lg,password=s3cret" wall,password=s3cret \
		"$pjlink;password=s3cret" "$pjlink?password=s3cret" \
		'pjlink://me:s3,x=cret@localhost' 'pjlink://me:s3cret@localhost,digest=md5'; do
		check "a misplaced password is not repeated" keeps_secret avdispctl -d "$text" metrics
	done
}

chain() {
	local wall=(--model samsung-mdc) tty=$WORK/tty

	start_sim wall --model samsung-mdc --chain 0-2 --pty "$tty" warmup=0
	ln -s "$tty" "$WORK/alias"
	check "several -d are a chain, by any name of the tty" says 0 '^$' avdispctl "${wall[@]}" \
		-d "$tty" -d "$WORK/alias,id=2" set power_state=on volume=7
	check "only those named have changed" chain_has volume 7 50 7
	check "each has a name and a path of its own" json 0 \
		"map(.display) == [\"$tty,id=1\", \"$tty,id=2\"] and map(.values.id) == [1, 2] and
		 map(.values.device) == map(.display) and
		 (.[1].values.path | endswith(\"-id2\"))" avdispctl "${wall[@]}" -d "$tty,id=1" -d "$tty,id=2" list
	check "a display that is named twice" says 0 '^$' avdispctl "${wall[@]}" \
		-d "$tty" -d "$tty,id=0" -d "$WORK/alias,id=00,baud=9600" set volume=up
	check "takes one step" chain_has volume 8 50 7
	check "but not with other options" says 2 'named twice needs the same options' \
		avdispctl "${wall[@]}" -d "$tty,id=1" -d "$tty,id=1,reply_seconds=9" get id
	check "a line has one speed" says 2 "id=2: $tty,id=1 has this address too, .*same baud" \
		avdispctl "${wall[@]}" -d "$tty,id=1" -d "$tty,id=2,baud=19200" get id
	check "and one make" says 2 'of one make' \
		avdispctl "${wall[@]}" -d "$tty,id=1" -d "$tty,id=2,model=lg-signage" get id
	check "a chain queues when descriptors are few" says 0 '^$' prlimit --nofile=13:13 \
		avdispctl "${wall[@]}" -d "$tty,id=2" -d "$tty" set volume=9
	check "and still reaches each" chain_has volume 9 50 9
	check "an absent ID fails alone, with advice" json 3 'map(.status) == [3, 0] and
		(.[0].errors[0].message | test("the id \\(9\\).*RS232C.*probe"))' \
		avdispctl "${wall[@]}" -d "$tty,id=9,reply_seconds=1" -d "$tty,id=2" get volume
}

network() {
	local mac=02:00:5e:00:53:01 tcp

	start_sim tls --model samsung-mdc --tcp 0 samsung_tls=on power_state=on
	check "a Samsung that demands TLS" says 3 TLS avdispctl -d "$(address tcp),model=samsung-mdc" status

	start_sim other-id --model lg-signage --tcp 0 id=5
	check "silence may be another ID" says 3 'the id \(1\) is the one.*probe' \
		avdispctl -d "$(address tcp),model=lg-signage,reply_seconds=1" status

	start_sim deep --model lg-signage --tcp 0 --wol 127.0.0.1:0 mac="$mac" deep_standby=on warmup=0
	tcp=$(address tcp),model=lg-signage
	check "a display that is off the network gets advice" \
		says 3 'the address, and that network control.*network standby.*mac for Wake-on-LAN$' \
		avdispctl -d "$tcp,reply_seconds=1" status
	check "a model that was assumed is named" says 3 "maxell-mp-tw4011 was assumed, and 'probe'" \
		avdispctl -d "$(address tcp)" status
	check "but not one that was given" says 3 'also in standby$' \
		avdispctl -d "$(address tcp),model=maxell-mp-tw4011" status
	check "mac wakes it" says 0 'sending Wake-on-LAN' \
		avdispctl -d "$tcp,mac=$mac,wake=$(address wol | sed 's,.*/,,')" \
		--reply-seconds 1 set power_state=on volume=7
	check "and it takes the settings" sim_has volume=7
}

side_by_side mixed chain network
