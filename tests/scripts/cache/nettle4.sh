#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Puts Nettle 4's headers and static library in the cache, unless they are there,
# and prints the directory, which suits PKG_CONFIG_PATH. If no suite of Debian has
# Nettle 4, there is no nettle.pc in it.
set -euo pipefail
shopt -s inherit_errexit
# shellcheck source=tests/scripts/lib.sh
. "${0%/*}/../lib.sh"
# shellcheck source=tests/scripts/cache/debian.sh
. "$SCRIPTS/cache/debian.sh"

# unpack_nettle PACKAGE. The shared library may want a newer C library than this machine's.
unpack_nettle() {
	unpack root "$1"
	find root -name '*.so' -delete
	sed "s,=/usr,=$PWD/root/usr," root/usr/lib/*/pkgconfig/nettle.pc >nettle.pc
}

# A new library moves from suite to suite, and its package may take the old one's name.
find_nettle() {
	local suite package

	for suite in experimental sid; do
		use_suite deb $suite
		for package in nettle4-dev nettle-dev; do
			if [[ $(archive_query show $package 2>/dev/null) == *$'\nVersion: 4.'* ]]; then
				unpack_nettle $package
				return
			fi
		done
	done
}

cached nettle4 1 find_nettle
