#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Every released flag, verb, exit status and configuration key, in use. Lines
# may be added here; none may be changed.
set -u
# shellcheck source=tests/abi/lib.sh
. tests/abi/lib.sh

# exits STATUS COMMAND...
exits() {
	local name=${*:2}

	check "status $1: ${name//$WORK\//}" says "$1" '' "${@:2}"
}

# prints TEXT COMMAND...
prints() {
	local name=${*:2}

	check "the output of ${name//$WORK\//}" gives "$@"
}

start_sim planar --model planar-pt3285pw --pty "$WORK/planar-tty" power_state=on
start_sim maxell --pty "$WORK/tty" --unix "$WORK/unix" --tcp 0 --tcp9715 0 --pjlink 0 \
	power_state=on password=sesame baud=0 absolute_sets=accept
tcp=$(address tcp) pjlink=$(address pjlink)
echo sesame >"$WORK/password"
echo mute=off >"$WORK/settings"
printf '%s\n' "$tcp" "$WORK/tty" >"$WORK/displays"
ctl=(avdispctl -d "$tcp")

for flag in -h --help -V --version; do
	exits 0 avdispctl $flag
	exits 0 avdispd $flag
done
for flag in -v --verbose -y --yes --json --no-wait --absolute-levels --timeout=60 --range=-9..9 \
	--poll-seconds=1 --model=maxell-mp-tw4011 --model=maxell-mp-tw3011; do
	exits 0 "${ctl[@]}" "$flag" get input
done
for flag in -a --all --baud=9600 --parity={none,even,odd} --digest={auto,md5,sha256} \
	--frame={padded,as-printed,crc} --model=pjlink; do
	exits 0 avdispctl "$flag" --help
done
exits 0 avdispctl --display "$WORK/planar-tty" --model planar-pt3285pw --startup-seconds 1 set mute=on
exits 0 avdispctl -d "$(address tcp9715)" --password-file "$WORK/password" get input
exits 0 env AVDISP_PASSWORD=sesame avdispctl -d "$pjlink" get input

exits 0 "${ctl[@]}" list
exits 0 "${ctl[@]}" status
exits 0 "${ctl[@]}" controls brightness
exits 0 "${ctl[@]}" set input=hdmi1 brightness=-1
exits 0 "${ctl[@]}" 'do' picture_memory_save 1 --yes
exits 0 "${ctl[@]}" watch --timeout 2
exits 0 "${ctl[@]}" restore "$WORK/settings"
exits 0 "${ctl[@]}" raw get 0x2003
exits 0 "${ctl[@]}" signals hdmi1
exits 0 "${ctl[@]}" metrics "$WORK/metrics"
for verb in discover overlay doctor; do
	check "the verb $verb" says 0 $'\n'"  $verb " avdispctl --help
done

exits 0 "${ctl[@]}" --range brightness=-32..32 --reply-seconds 8 set brightness=50% 'volume=up 5%'
exits 0 "${ctl[@]}" set brightness=-1
exits 0 "${ctl[@]}" dump "$WORK/dump"
exits 0 "${ctl[@]}" report "$WORK/report"
for verb in calibrate cancel; do
	check "the verb $verb" says 0 $'\n'"  $verb " avdispctl --help
done

prints hdmi1 "${ctl[@]}" get input
prints $'input=hdmi1\nbrightness=-1' "${ctl[@]}" get input brightness
prints "$tcp: input=hdmi1"$'\n'"$WORK/tty: input=hdmi1" avdispctl --from "$WORK/displays" get input

exits 2 "${ctl[@]}" no-such-verb
exits 2 "${ctl[@]}" --no-such-flag status
exits 2 "${ctl[@]}" set input=betamax
exits 3 avdispctl -d "$WORK/no-such-tty" status
exits 4 env AVDISP_PASSWORD=wrong avdispctl -d "$(address tcp9715)" status
sim set power_state=off
exits 1 "${ctl[@]}" set input=hdmi2

sed "s,@PASSWORD@,$WORK/password," tests/abi/displays.conf >"$WORK/displays.conf"
exits 0 avdispd --check --config "$WORK/displays.conf" --verbose --notification-port 0
exits 0 avdispd -t -c "$WORK/displays.conf" -v
check "the output of avdispd --check" says 0 $'\nstage\tpnp-00:03\t-$' \
	avdispd --check --config "$WORK/displays.conf"
mkdir "$WORK/displays.conf.d"
printf '%s\n' '[bad]' 'no_such_key = 1' >"$WORK/displays.conf.d/bad.conf"
exits 1 avdispd --check --config "$WORK/displays.conf"
exits 2 avdispd --no-such-flag

for verb in shutdown suspend resume; do
	exits 0 avdisp-policy --root "$WORK" $verb
done
check "the verbs udev and watch" says 0 'udev.*watch' avdisp-policy --help
exits 2 avdisp-policy no-such-verb

exits 0 avdisp-sim --fleet 2 --watch --panel --help
exits 0 avdisp-sim --connect "$SIM" show
exits 1 avdisp-sim --connect "$SIM" no-such-command
exits 2 avdisp-sim --no-such-flag
exits 3 avdisp-sim --connect "$WORK/no-such-socket" show
finish
