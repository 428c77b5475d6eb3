#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# probe, given a host without a port. The usual ports are taken in a network namespace of its own.
set -u
if [[ ! ${OWN_NETWORK-} ]]; then
	if ! unshare --map-root-user --net true; then
		echo "1..0 # SKIP this machine allows no user namespaces"
		exit
	fi
	OWN_NETWORK=1 exec unshare --map-root-user --net "$0"
fi
# shellcheck source=tests/ctl/lib.sh
. tests/ctl/lib.sh
# shellcheck source=tests/system/background.sh
. tests/system/background.sh

declare -A hosts=()

# on_host JOB MODEL SIMULATOR'S-ARGUMENT...: HOST in an argument stands for an address of its own
on_host() {
	local host=127.0.0.$((${#hosts[@]} + 2)) arguments=("${@:3}")

	hosts[$1]=$host
	start_sim "$1" --model "$2" "${arguments[@]/HOST/$host}"
	begin "$1" avdispctl -d "tcp://$host" probe
}

# finds JOB PATTERN: and that is its only section
finds() {
	says 0 "${2//HOST/${hosts[$1]}}" outcome "$1" && gives 1 grep -c '^\[' <(outcome "$1")
}

require "there is a loopback interface" ip link set lo up
on_host samsung samsung-mdc --tcp HOST:1515 id=1
on_host lg lg-signage --tcp HOST:9761
on_host nec nec-display --tcp HOST:7142
on_host philips philips-sicp --tcp HOST:5000
on_host tls samsung-mdc --tcp HOST:1515 samsung_tls=on
on_host pjlink maxell-mp-tw4011 --pjlink HOST:4352 pjlink_product=Beamer
on_host wrapped maxell-mp-tw4011 --tcp HOST:23 --tcp9715 HOST:9715 tcp9715_auth=off
on_host maxell maxell-mp-tw4011 --tcp HOST:23 --tcp9715 HOST:9715 --pjlink HOST:4352
on_host silent lg-signage --tcp HOST:9761 silent=on

check "a Samsung" finds samsung $'address = tcp://HOST:1515\nmodel = samsung-mdc\nid = 1\n'
check "an LG" finds lg $'address = tcp://HOST:9761\nmodel = lg-signage\nid = 1\n'
check "an NEC" finds nec $'address = tcp://HOST:7142\nmodel = nec-display\nid = 1\n'
check "a Philips" finds philips $'address = tcp://HOST:5000\nmodel = philips-sicp\nid = 1\n'
check "a Samsung that demands TLS" finds tls 'demands TLS.*model = samsung-mdc'
check "PJLink" finds pjlink $'# Product: Beamer\naddress = pjlink://HOST\nmodel = pjlink'
check "port 9715 is preferred" finds wrapped $'address = tcp9715://HOST\n'
check "a projector with three ports gets one section, for a port that works" finds maxell \
	$'address = tcp://HOST\n.*also at tcp9715://HOST[^\n]*asks for a password.*also at pjlink://HOST'
check "each port has its outcome" says 3 \
	'PJLink on port 4352: cannot connect.*LG, IDs 1-9, on port 9761: no answer.*tcp://HOST:PORT' outcome silent
check "a model that is given has only its own port" json 3 '.searched == [
	"NEC on port 7142: cannot connect: Connection refused"]' \
	avdispctl -d "tcp://${hosts[lg]},model=nec-display" probe
check "doctor points to all the ports" \
	says 3 "avdispctl -d tcp://${hosts[lg]} probe" avdispctl -d "pjlink://${hosts[lg]}" doctor

for SIM in "${simulators[@]}"; do
	check "${SIM##*/} got only questions" sim_has sets=0 steps=0 actions=0 auth_failures=0
done
finish_with_simulators
