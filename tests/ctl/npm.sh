#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# A PJLink client that others wrote agrees with the simulator and with avdispctl.
set -u
# shellcheck source=tests/ctl/lib.sh
. tests/ctl/lib.sh

require "the npm package is at hand" "$HERE/peers.sh" pjlink
NODE_PATH=$("$HERE/peers.sh" pjlink)/node_modules
export NODE_PATH AVDISP_PASSWORD=JBMIAProjectorLink

start_sim projector --model pjlink --pjlink 0 warmup=200ms pjlink_denial_delay=0 \
	pjlink_name=Lobby "password=$AVDISP_PASSWORD"
display=$(address pjlink)
client=(timeout 120 node "$HERE/npm-client.js" "${display##*:}")

check "it reads standby" gives 0 "${client[@]}" getPowerState
check "it switches on" gives '"done"' "${client[@]}" powerOn
check "the projector starts" sim wait power_state=on
check "it selects an input" gives '"done"' "${client[@]}" setInput 32
check "avdispctl sees that" gives digital2 avdispctl -d "$display" get input
check "avdispctl selects another, and mutes" avdispctl -d "$display" set input=rgb2 mute=on
check "it sees the input" says 0 '"source":1,"channel":2' "${client[@]}" getInput
check "and the mute" says 0 '"audio":true' "${client[@]}" getMute
check "it reads the lamp" says 0 '"hours":1234' "${client[@]}" getLamps
check "and the name" gives '"Lobby"' "${client[@]}" getName
check "every digest was right" sim_has auth_failures=0
check "a wrong password is refused" says 1 error env AVDISP_PASSWORD=wrong "${client[@]}" powerOff
check "and changes nothing" sim_has auth_failures=1 power_state=on
finish_with_simulators
