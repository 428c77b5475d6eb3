#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# usage: pi-trees.sh
#
# Puts mainline's device trees for the Raspberry Pi in the cache, unless they are
# there, and prints their directory. It has 6.1/ and latest/, from Debian's arm64
# kernels. Debian does not have Raspberry Pi's own trees.
set -euo pipefail
shopt -s inherit_errexit
# shellcheck source=tests/scripts/lib.sh
. "${0%/*}/../lib.sh"
# shellcheck source=tests/scripts/cache/debian.sh
. "$SCRIPTS/cache/debian.sh"

# extract_trees DIRECTORY SUITE SERIES
extract_trees() {
	local packages needs package deb

	use_archive "$2" arm64
	packages=$(newest_kernel "$3" arm64)
	needs=$(with_dependencies "${packages% *}")
	# Newer kernels keep the trees in a small package apart from the image.
	package=$(grep '^linux-base-[0-9]' <<<"$needs") || package=${packages% *}
	say "Extracting the Raspberry Pi's device trees from Debian's $package into $PWD."
	deb=$(download "$package")
	mkdir "$1"
	dpkg-deb --fsys-tarfile "$deb" |
		tar -x -C "$1" --no-same-owner --transform 's,.*/,,' --wildcards '*/bcm2*-rpi-*.dtb'
}

all_trees() {
	extract_trees 6.1 bookworm '6\.1'
	extract_trees latest trixie-backports '([7-9]|[1-9][0-9])\.[0-9]+'
}

# The month is in the recipe so that the latest stays the latest.
cached pi-trees "1 $(date +%Y-%m)" all_trees
