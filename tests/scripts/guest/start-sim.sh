#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# usage: start-sim NAME [AVDISP-SIM ARGUMENT]...
#        stop-sim NAME
#
# Runs a simulator inside a guest, with its control socket at /run/sim/NAME,
# so that its gaps and undefined frames count against the run.
set -eu

sim=/run/sim/$1
shift

case ${0##*/} in
start-sim)
	mkdir -p /run/sim
	avdisp-sim --control "$sim" --background "$sim.pid" "$@" >>"$sim.out"
	;;
stop-sim)
	pid=$(cat "$sim.pid")
	rm "$sim.pid"
	kill "$pid"
	while grep -qs '^State:.[^Z]' "/proc/$pid/status"; do
		sleep 0.1
	done
	;;
esac
