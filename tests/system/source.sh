#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# A machine that got avdisp with `make install`, from a clone that is gone.
set -u
# shellcheck source=tests/system/machine.sh
. "${0%/*}/machine.sh"

prepare source
power_on systemd.mask=NetworkManager.service systemd.wants=systemd-networkd.service
require "it boots" boot
for name in stage wall lobby; do
	check "a cold boot switches $name on, to its input" reaches "$name" power_state=on input=hdmi1
done
check "the tools are below /usr/local" \
	gives '/usr/local/bin/avdispctl /usr/local/sbin/avdispd' guest 'type -P avdispctl avdispd | xargs'
check "a user runs avdispctl from another directory" \
	guest 'cd /tmp && as alice avdispctl -d lobby set brightness=3'
check "... and the projector follows" reaches lobby brightness=3
check "the simulator needs no file of the clone" guest \
	'cd /tmp && avdisp-sim --pty /tmp/line --background /tmp/pid power_state=on >/dev/null 2>&1 &&
	avdispctl -d /tmp/line set input=hdmi2'
end_boot stage wall lobby
finish
