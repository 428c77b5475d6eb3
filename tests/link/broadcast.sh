#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The search and Wake-on-LAN by broadcast. It runs in a guest without a network
# card, where the displays have a namespace at the far end of a veth pair.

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

sim() {
	avdisp-sim --connect "/run/sim/$1" "${@:2}"
}

# wakes SIMULATOR HOST[:PORT][,KEY=VALUE]: from standby without a network port
wakes() {
	sim "$1" set power_state=off deep_standby=on &&
		avdispctl -v -d "tcp://$2,model=samsung-mdc,id=0,mac=$MAC" set power_state=on &&
		gives on sim "$1" get power_state
}

# sleeper NAME ADDRESS
sleeper() {
	in_room start-sim "$1" --model samsung-mdc --tcp "$2:1515" --wol "$2:9" "mac=$MAC" \
		warmup=0 network_linger=0
}

wire_ipv6() {
	ip address add 2001:db8::1/64 dev veth0 && in_room ip address add 2001:db8::7/64 dev veth1
}

wire_route() {
	in_room ip address add 198.51.100.7/32 dev veth1 &&
		ip route add 198.51.100.0/24 via 192.0.2.7
}

MAC=02:00:5e:00:53:01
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

require "there is a screen that sleeps" sleeper screen 0.0.0.0
check "power-on wakes it by a broadcast on its subnet" \
	says 0 'Wake-on-LAN to 192\.0\.2\.255: sent' wakes screen 192.0.2.7
require "it has an address behind a router too" wire_route
check "there the packet goes to the screen itself" \
	says 0 'Wake-on-LAN to 198\.51\.100\.7: sent' wakes screen 198.51.100.7
check "unless there is a wake address" \
	says 0 'Wake-on-LAN to 192\.0\.2\.255: sent' wakes screen 198.51.100.7,wake=192.0.2.255

sim screen set power_state=off
avdispctl -d "tcp://asleep.invalid,model=samsung-mdc,mac=$MAC" set power_state=on 2>/dev/null &
check "a name without an address gets a broadcast too" \
	eventually gives on sim screen get power_state
kill $!
stop-sim screen

require "there is IPv6" wire_ipv6
require "with a screen" sleeper screen6 '[::]'
check "which is woken through the group of all nodes" \
	says 0 'Wake-on-LAN to ff02::1%veth0: sent' wakes screen6 '[2001:db8::7]'

ip link set veth0 down
check "an interface that is down is refused" says 2 'interface is down' avdispctl discover veth0
finish
