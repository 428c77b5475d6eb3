#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Debian's ser2net carries a Maxell and a Planar.
set -u
# shellcheck source=tests/ctl/lib.sh
. tests/ctl/lib.sh

require "ser2net is at hand" "$HERE/peers.sh" ser2net
root=$("$HERE/peers.sh" ser2net)
modules=("$root"/usr/libexec/*/gensio/*)
export GENSIO_LIBRARY_PATH=${modules[0]}

# bridge TTY: sets BRIDGE to the address
bridge() {
	cat >"$1.yaml" <<-END
		connection: &display
		  accepter: tcp,ipv4,127.0.0.1,0
		  connector: serialdev(nouucplock),$1,19200n81,local
		  options:
		    kickolduser: true
	END
	"$root/usr/sbin/ser2net" -n -d -c "$1.yaml" >"$1.log" 2>&1 &
	children+=($!)
	require "ser2net listens" eventually listening_port $!
	BRIDGE=tcp://127.0.0.1:$(listening_port $!)
}

start_sim maxell --pty "$WORK/maxell.tty" warmup=1s
bridge "$WORK/maxell.tty"
check "a Maxell starts" leads_to 'power_state=on input=hdmi2 brightness=6' \
	avdispctl -d "$BRIDGE" set power_state=on input=hdmi2 brightness=6
check "and answers" gives $'brightness=6\nlight_hours=1234' \
	avdispctl -d "$BRIDGE" get brightness light_hours

# A relay that is kept waiting passes two frames on together, so only their bytes are judged.
start_sim planar --model planar-pt3285pw --pty "$WORK/planar.tty" power_state=on jitter=60s
bridge "$WORK/planar.tty"
ctl=(avdispctl -d "$BRIDGE" --model planar-pt3285pw)
check "a Planar is sent its settings" says 0 '^$' "${ctl[@]}" set input=dvi brightness=70 mute=on
check "and has them" eventually sim_has input=dvi brightness=70 mute=on
check "one frame on a connection of its own" says 0 '^$' "${ctl[@]}" set power_state=off
check "arrives too" eventually sim_has power_state=off
finish_with_simulators
