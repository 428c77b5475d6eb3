#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# avdispctl and the simulator built with Nettle 4 log in to their twins built with 3.
set -u
nettle=$(tests/scripts/cache/nettle4.sh) || exit
if [[ ! -f $nettle/nettle.pc ]]; then
	echo "1..0 # SKIP no suite of Debian has Nettle 4"
	exit
fi
# shellcheck source=tests/ctl/lib.sh
. tests/ctl/lib.sh

new=$WORK/build
export AVDISP_PASSWORD=s3cret XDG_CACHE_HOME=$WORK/cache

# With zeroed variables, a length that was never set fails every time and not by luck.
require "they build with Nettle 4" env PKG_CONFIG_PATH="$nettle" make -s -j2 BUILD="$new" \
	CFLAGS='-Werror -ftrivial-auto-var-init=zero' avdispctl avdisp-sim
check "and have it linked in" says 0 ' T nettle_md5_digest' nm "$new/avdispctl"

# logs_in CLIENT-DIRECTORY SIMULATOR-DIRECTORY KIND SETTING...
logs_in() {
	rm -rf "$XDG_CACHE_HOME"
	PATH=$2:$PATH start_sim "sim$cases" "--$3" 0 password=s3cret power_state=on "${@:4}"
	gives on "$1/avdispctl" -d "$(address "$3")" get power_state &&
		AVDISP_PASSWORD=wrong says 4 password "$1/avdispctl" -d "$(address "$3")" get power_state
}

for pair in "avdispctl $new $BUILD" "simulator $BUILD $new"; do
	read -r program client server <<<"$pair"
	for digest in md5 sha256; do
		check "$program: PJLink with $digest" logs_in "$client" "$server" pjlink --model pjlink \
			pjlink_auth=$digest pjlink_denial_delay=0
	done
	check "$program: the Maxell's port 9715" logs_in "$client" "$server" tcp9715
done
finish
