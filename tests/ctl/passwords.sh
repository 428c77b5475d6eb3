#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Passwords work, and are never shown.
set -u
# shellcheck source=tests/ctl/lib.sh
. tests/ctl/lib.sh

secret='s3cret #"word"'
start_sim projector --tcp 0 --tcp9715 0 --pjlink 0 power_state=on tcp_auth=on \
	pjlink_denial_delay=0 challenge=498e4a67 'password="s3cret #\x22word\x22"'
export XDG_CACHE_HOME=$WORK/cache
digest=$(printf %s "498e4a67$secret" | md5sum | cut -c1-32)
printf '%s\n' "$secret" >"$WORK/password"

# discreet STATUS COMMAND...: it says something, but neither the password nor its digest
discreet() {
	local status=0

	"${@:2}" >"$WORK/output" 2>&1 || status=$?
	cat "$WORK/output"
	((status == $1)) && [[ -s $WORK/output ]] &&
		! tr -d ' ' <"$WORK/output" | grep -iF -e s3cret -e "${digest:0:12}" \
			-e "$(printf %s "${digest:0:6}" | od -An -tx1 | tr -d ' ')"
}

for kind in tcp tcp9715 pjlink; do
	ctl=(avdispctl -v -d "$(address $kind)" get power_state)
	check "$kind: from a file" discreet 0 "${ctl[@]}" --password-file "$WORK/password"
	check "$kind: from the environment" discreet 0 env "AVDISP_PASSWORD=$secret" "${ctl[@]}"
	check "$kind: a wrong one" discreet 4 env AVDISP_PASSWORD=s3cret "${ctl[@]}" --json
	check "$kind: none" says 4 'give one with --password-file' "${ctl[@]}"
done
check "a digest that is not offered is no wrong password" says 4 'does not offer SHA-256; set' \
	"${ctl[@]}" --password-file "$WORK/password" --digest sha256
sim set pjlink_auth=sha256_only
check "SHA-256" discreet 0 "${ctl[@]}" --password-file "$WORK/password"

check "which replaces the MD5 that was remembered" gives '' find "$XDG_CACHE_HOME" -type f

# costs CONNECTIONS COMMAND...: it reads the projector, over that many connections
costs() {
	sim clear && gives $'input=digital1\nlight_hours=1234' "${@:2}" && sim_has "connections=$1"
}

sim set pjlink_auth=md5 input=hdmi1
reader=(avdispctl -d "$(address pjlink)" --password-file "$WORK/password" get input light_hours)
check "an MD5-only unit costs a second connection" costs 2 "${reader[@]}"
check "but only once" costs 1 "${reader[@]}"
check "the cache has one empty file, named after the address" gives \
	"avdispctl/$(address pjlink | sed 's|://|-|').md5 0 600" \
	find "$XDG_CACHE_HOME" -type f -printf '%P %s %m'
check "a wrong password is still wrong" discreet 4 env AVDISP_PASSWORD=s3cret "${ctl[@]}"
check "and loses nothing" costs 1 "${reader[@]}"
touch -d '31 days ago' "$XDG_CACHE_HOME"/avdispctl/*
check "SHA-256 is offered again after a month" costs 2 "${reader[@]}"
check "once" costs 1 "${reader[@]}"
for connections in 2 1; do
	check "the cache is below HOME by default" costs $connections \
		env -u XDG_CACHE_HOME "HOME=$WORK" "${reader[@]}"
done
check "no HOME is harmless" costs 2 env -u XDG_CACHE_HOME -u HOME "${reader[@]}"
check "so is a cache that cannot be made" costs 2 env "XDG_CACHE_HOME=$WORK/password/x" "${reader[@]}"
sim set pjlink_digest_every_command=on
check "a unit that wants the digest every time is found out" costs 2 "${reader[@]}"
check "and remembered" costs 1 "${reader[@]}"
check "with no rejection" sim_has auth_failures=0

check "--password=X is refused" discreet 2 "${ctl[@]}" --password=s3cret
check "--password X is refused" discreet 2 "${ctl[@]}" --password s3cret
check "a mistyped option does not repeat it" discreet 2 "${ctl[@]}" --pasword=s3cret
check "nor does an address" discreet 2 avdispctl --json -d pjlink://me:s3cret@127.0.0.1:1 status
check "nor a search" discreet 2 avdispctl discover pjlink://me:s3cret@127.0.0.1:1

printf '\xef\xbb\xbf%s\r\n' "$secret" | iconv -f UTF-8 -t UTF-16LE >"$WORK/windows"
check "a file from Windows" discreet 0 "${ctl[@]}" --password-file "$WORK/windows"
check "standard input" discreet 0 "${ctl[@]}" --password-file - <"$WORK/password"
printf 's3cret\ns3cret\n' >"$WORK/two"
check "a file of two lines" discreet 2 "${ctl[@]}" --password-file "$WORK/two"
long=s3cret$(printf %0250d 0)
check "256 bytes are too many" discreet 2 env "AVDISP_PASSWORD=$long" "${ctl[@]}"
check "in a file too" discreet 2 "${ctl[@]}" --password-file - <<<"$long"
finish_with_simulators
