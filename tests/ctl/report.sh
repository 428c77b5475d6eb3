#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# report at an address. Each case has a simulator of its own, and all run at once.
set -u
# shellcheck source=tests/ctl/lib.sh
. tests/ctl/lib.sh
# shellcheck source=tests/system/background.sh
. tests/system/background.sh

export XDG_CACHE_HOME=$WORK/cache
secrets='sesame|Boardroom|SN4711|127\.0\.0\.1|avdisp-system|pts'
echo sesame >"$WORK/password"

# report NAME KIND 'SETTING...' ARGUMENT...
report() {
	local settings where=0

	read -ra settings <<<"$3"
	[[ $2 != pty ]] || where=$WORK/$1.tty
	start_sim "$1" "--$2" "$where" "${settings[@]}"
	begin "$1" avdispctl -d "$(address "$2")" report "${@:4}"
}

# shows NAME STATUS LINE...: each LINE is a pattern, in which a space stands for several
shows() {
	local line

	says "$2" '' outcome "$1" || return
	for line in "${@:3}"; do
		grep -qxE -- "${line// / +}" "$WORK/job-$1.said" && continue
		head -n 40 "$WORK/job-$1.said"
		echo "no line $line"
		return 1
	done
}

# lacks PATTERN FILE
lacks() {
	[[ -s $2 ]] && ! grep -iE -- "$1" "$2"
}

# The rows' frames are those that the simulator got, in order. The ranges are read after them.
matches_the_log() {
	local sent

	SIM=$WORK/$1
	sent=$(jq -r '.readings[].sent' "$WORK/job-$1.said")
	(($(wc -l <<<"$sent") > 100)) &&
		diff - <(sim log | cut -f 6 | head -n "$(wc -l <<<"$sent")") <<<"$sent"
}

get='BE EF 03 06 00 .. .. 02 00'
report on pty 'power_state=on scale=96..160 hours_encoding=low_only light_hours=259'
report json pty 'power_state=on brightness=-3' --json
report standby pty ''
report deaf pty standby_replies=deaf
report slow pty reply_delay=700ms
report echo pty 'echo=before reply_suffix=0D0A'
report garbage pty 'baud=9600 baud_mismatch=garbage'
report warming pty 'warmup=600s warmup_mode=on power_state=warming'
sim wait 'frames>=2' >/dev/null && sim noise 00FFFE
report telnet tcp 'telnet=on bridge=on power_state=on brightness=-1'
report banner tcp 'bridge=on reply_prefix=426F617264726F6F6D banner=Boardroom\x0d\x0a'
report digest tcp9715 password=sesame --password-file "$WORK/password" --json
named='power_state=on pjlink_name=Boardroom pjlink_serial=SN4711 pjlink_info=127.0.0.1'
report pjlink pjlink "$named password=sesame" --password-file "$WORK/password"
report brief pjlink 'pjlink_name=A1 pjlink_product=XA1/a1 pjlink_manufacturer=at/192.0.2.7/02:00:5e:00:53:01'
report quoting pjlink "$named pjlink_product=X1/sn4711/Boardroom"

start_sim files --pty "$WORK/tty" --tcp9715 0 password=sesame
ctl=(avdispctl -d "$WORK/tty")
check "a file" says 0 '^$' "${ctl[@]}" report "$WORK/file"
check "... has the report" says 0 '^# avdisp-report 1.*power_state +answered +off' cat "$WORK/file"
cp "$WORK/file" "$WORK/before"
check "a wrong password" says 4 '^[^=]*password[^=]*$' \
	avdispctl -d "$(address tcp9715)" report "$WORK/file"
check "a missing port" says 3 '^[^=]*No such file[^=]*$' avdispctl -d "$WORK/none" report "$WORK/file"
check "... and the earlier file stays" cmp "$WORK/before" "$WORK/file"
check "a file that cannot be written is found first" refuses_with 1 'cannot write' \
	"${ctl[@]}" report "$WORK/none/file"
check "two displays" refuses 'one display' "${ctl[@]}" -d "$(address tcp9715)" report
check "a Planar is sent nothing" refuses_with 0 'model=planar.*cannot be asked' \
	"${ctl[@]}" --model planar-pt3285pw report

check "the versions and the line" shows on 0 "avdispctl=$(avdispctl --version | cut -d ' ' -f 2)" \
	"kernel=$(uname -r | sed 's/+/./g') .*" model=maxell-mp-tw4011 transport=serial baud=19200 parity=none
check "a level, with its time and bytes, and the scale" shows on 0 brightness_range_guess=96..160 \
	"brightness answered 128 [0-9]+ $get 03 20 00 00 1D 80 00"
check "both halves of the hours" shows on 0 "light_hours.low answered 259 .* 1D 03 01" \
	"light_hours.high refused - .* 1C 00 00"
check "JSON" shows json 0 '.*"control":"brightness","outcome":"answered","value":"-3".*"1D FD FF".*'
check "the bytes are those on the wire" matches_the_log json
check "what it answers in standby" shows standby 0 power_state=off 'input refused .*' \
	'# missing: the settings.*'
check "a deaf display gets a report and fails" shows deaf 3 "power_state silent - - $get .* -" \
	'.*no question got a usable answer.*'
check "reply times" shows slow 0 'reply_ms=([7-9][0-9]{2}|[0-9]{4})\.\.[0-9]+'
check "an echo and padding" shows echo 0 'echoed_questions=[1-9].*' 'padded_answers=[1-9].*' \
	"power_state answered off .* $get 00 60 00 00 1D 00 00 0D 0A"
check "garbage" shows garbage 3 'power_state garbled .*'
check "what it answers while warming up" shows warming 0 'power_state answered on .*' \
	'input refused .*' '# missing: the settings.*'
check "... and what it sends unasked" shows warming 0 '(unasked=|.* )00 FF FE.*'
check "Telnet" shows telnet 0 telnet=yes authentication=none 'brightness answered -1 .* 1D FF FF'
check "text around a reply is counted" shows banner 0 telnet=no '.*\(9 withheld\) 1D 00 00'
check "... and not shown in hex" lacks '42 6F 61' "$WORK/job-banner.said"
check "a digest" shows digest 0 '.*"authentication":"md5".*"sent":"02 0D BE EF.*'
check "PJLink" shows pjlink 0 authentication=md5 'light_hours answered 1234 [0-9]+ %1LAMP \? %1LAMP=1234 1'
check "a name inside another answer" shows quoting 0 'product answered X1/\(withheld\)/\(withheld\) .*'
check "a short name, and addresses" shows brief 0 'product answered XA1/\(withheld\) .*' \
	'manufacturer answered at/\(withheld\)/\(withheld\) .*'

for name in on json telnet banner digest pjlink quoting; do
	check "$name: no address, password, name or serial number" \
		lacks "$secrets|[0-9a-f]{32}" "$WORK/job-$name.said"
done
for SIM in "${simulators[@]}"; do
	check "${SIM##*/} got only questions" sim_has sets=0 steps=0 actions=0
done
finish_with_simulators
