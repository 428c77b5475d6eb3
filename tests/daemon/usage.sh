#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The daemon's command line. Nothing here gets as far as the kernel.

# shellcheck source=tests/system/tap.sh
. tests/system/tap.sh

PATH=$BUILD:$PATH
MANUAL=Documentation/man/avdisp-displays.conf.5

# The keys that an error offers, each of which the manual must explain
keys_are_documented() {
	local key keys

	keys=$(avdispd -t -c - <<<$'[a]\nx = 1' 2>&1 | sed -n 's/.*the keys are: //p')
	[[ $keys ]] || return
	for key in $keys; do
		grep -qE "^\.B[IR]? \"?${key%.CONTROL}\\b" "$MANUAL" || { echo "$key"; return 1; }
	done
}

check "--help" says 0 '^Usage: avdispd' avdispd --help
check "--version" says 0 '^avdispd [0-9.]+$' avdispd --version
check "an unknown option" says 2 'Try .avdispd --help' avdispd --check --bogus
check "a file without --config" says 2 'a file follows --config' avdispd --check displays.conf
check "a bad port" says 2 '0 to 65535' avdispd --check --notification-port 65536
check "a --ready-fd that is not open" says 2 'not open for writing' avdispd --check --ready-fd 9
check "or only for reading" says 2 'not open for writing' avdispd --check --ready-fd 9 9</dev/null
check "--syslog leaves a check's errors with its caller" says 1 'absent: No such file' \
	avdispd --syslog --check --config "$WORK/absent"
check "--reload with a file" says 2 'stands alone' avdispd --reload --config "$WORK/absent"
check "a closed standard output" says 1 'cannot write to standard output' sh -c 'avdispd -V >&-'
check "a missing file" says 1 'absent: No such file' avdispd --check --config "$WORK/absent"

sed -n '/^#\[/,$s/^#\([^ ]\)/\1/p' userspace/config/displays.conf | grep -v password_file >"$WORK/shipped"
check "the shipped examples are valid" says 0 $'^lobby\ttcp9715://.*\tmaxell-mp-tw4011\n' \
	avdispd -t -c "$WORK/shipped"
sed -n '/^\[/,/^\.EE/{/^\./d; s/\\-/-/g; /password_file/d; p}' $MANUAL >"$WORK/manual"
check "so are the manual's" says 0 $'\nstage\tpnp-00:03\t-$' avdispd -t -c "$WORK/manual"
check "the manual has every key" keys_are_documented

printf '[a]\naddress = pjlink://A:4352\n[b]\naddress = a\n' >"$WORK/half"
check "an error fails the check, which lists the rest" \
	says 1 $'half:4: \\[b\\] address: .*\na\tpjlink://a\tpjlink$' avdispd -t -c "$WORK/half"
finish
