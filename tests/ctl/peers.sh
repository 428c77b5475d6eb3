#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# usage: peers.sh ser2net | prometheus | pjlink
#
# Fetches software that others wrote into the cache, and prints its directory.
# Debian's servers are unpacked, not installed: that would start them.
set -euo pipefail
shopt -s inherit_errexit
# shellcheck source=tests/scripts/lib.sh
. "${0%/*}/../scripts/lib.sh"
# shellcheck source=tests/scripts/cache/debian.sh
. "$SCRIPTS/cache/debian.sh"

debian_programs() {
	use_archive bookworm amd64
	unpack "$PWD" libc6 libgcc-s1 "$@"
	relocate "$PWD"
}

ser2net() {
	local libraries

	use_archive bookworm amd64
	mapfile -t libraries < <(with_dependencies libgensio4 libyaml-0-2)
	debian_programs ser2net "${libraries[@]}"
}

npm_pjlink() {
	npm install --prefix "$PWD" --ignore-scripts --no-audit --no-fund --loglevel=error "$1"
}

case ${1-} in
ser2net)	cached peer-ser2net 1 ser2net ;;
prometheus)	cached peer-prometheus 1 debian_programs prometheus prometheus-node-exporter ;;
pjlink)		cached peer-pjlink 0.2.8 npm_pjlink pjlink@0.2.8 ;;
*)		die "usage: peers.sh ser2net | prometheus | pjlink" ;;
esac
