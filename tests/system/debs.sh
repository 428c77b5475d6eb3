#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The packages, as lintian and DKMS see them.
set -u
# shellcheck source=tests/system/tap.sh
. "${0%/*}/tap.sh"

# builds_for RELEASE
builds_for() (
	# shellcheck source=/dev/null
	. "$WORK"/usr/src/avdisp-*/dkms.conf
	[[ $1 =~ $BUILD_EXCLUSIVE_KERNEL ]]
)

check "lintian finds nothing" lintian --fail-on error,warning "$BUILD"/deb/avdisp_*.changes
require "the module's package unpacks" dpkg-deb -x "$BUILD"/avdisp-dkms_*.deb "$WORK"
for release in 6.1.0-41-amd64 6.12.57+deb12-amd64 6.18.2+rpt-rpi-v8 7.3.4+deb13-amd64; do
	check "DKMS builds for $release" builds_for "$release"
done
for release in 5.15.0-91-generic 6.0.12 7.30.1 8.0.0; do
	check "DKMS skips $release" says 1 '' builds_for "$release"
done
finish
