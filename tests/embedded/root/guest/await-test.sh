#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only

echo stopped >/run/machine
until [ -e /run/test-is-over ]; do
	sleep 0.2
done
stop-sim foyer
sed -En 's/^(gaps|undefined)=/guest: &/p' /run/sim/foyer.out >/dev/console
echo "guest: finished" >/dev/console
