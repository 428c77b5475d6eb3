#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The search by broadcast. It runs in a guest without a network card, where the
# projector has a namespace of its own at the far end of a veth pair.

# shellcheck source=tests/system/tap.sh
. /tap.sh

in_room() {
	nsenter -t "$room" -n "$@"
}

has_own_namespace() {
	[[ $(readlink "/proc/$room/ns/net") != "$(readlink /proc/self/ns/net)" ]]
}

wire() {
	modprobe veth && ip link add type veth && ip link set veth1 netns "$room" &&
		ip address add 192.0.2.1/24 dev veth0 && ip link set veth0 up &&
		in_room ip address add 192.0.2.7/24 dev veth1 && in_room ip link set veth1 up
}

unshare -n sleep 1000 &
room=$!
eventually has_own_namespace
require "there is a network" wire
require "with a projector" in_room start-sim room --pjlink 0.0.0.0:4352

found=$'^pjlink://192\\.0\\.2\\.7[^\n]*$'
check "an interface finds it" says 0 "$found" avdispctl discover veth0
check "a broadcast address too, and it is listed once" says 0 "$found" \
	avdispctl discover 192.0.2.255 192.0.2.7
check "what was found answers" gives off avdispctl -d pjlink://192.0.2.7 get power_state

ip link set veth0 down
check "an interface that is down is refused" says 2 'interface is down' avdispctl discover veth0
finish
