#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# The memory of the static musl services with one display, in a guest without udevd.
set -eu
# shellcheck source=tests/bench/lib.sh
. /lib.sh

SIM=/run/sim/lobby

# peak PID...: their peak resident memory together, in MB
peak() {
	for pid; do
		cat "/proc/$pid/status"
	done | awk '$1 == "VmHWM:" { sum += $2 } END { print sum * 1024 / 1e6 }'
}

# A host name and a password, so that the resolver's thread and the digest count too
mkdir -p /etc/avdisp
echo s3cret >/etc/avdisp/password
printf '%s\n' '[lobby]' 'address = tcp9715://localhost' 'password_file = /etc/avdisp/password' \
	'on_start = input=hdmi2 brightness=40%' 'keep = input=hdmi2' >/etc/avdisp/displays.conf
start-sim lobby --tcp9715 9715 password=s3cret power_state=on
avdispd 2>/dev/null &
daemon=$!
avdisp-policy watch &
sim wait input=hdmi2 >/dev/null
sim wait 'gets>=60' 120s >/dev/null

figure "avdispd, static with musl, one display: resident" "$(peak $daemon)" 2 MB '<= 1'
# shellcheck disable=SC2046 # a list of numbers
amount "  avdisp-policy's two processes" "$(printf %.2f "$(peak $(pidof avdisp-policy))")" MB
