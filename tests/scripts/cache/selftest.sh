#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# A test kernel is found in each state that Debian's archive passes through.
set -u
# shellcheck source=tests/system/tap.sh
. tests/system/tap.sh
AVDISP_CACHE=$WORK
APT_DIR=$WORK/apt
# shellcheck source=tests/scripts/lib.sh
. tests/scripts/lib.sh
# shellcheck source=tests/scripts/cache/debian.sh
. tests/scripts/cache/debian.sh

# publish NAME [DEPENDENCY]: adds linux-NAME to the archive
publish() {
	printf '%s\n' "Package: linux-$1" "Version: 1" "Architecture: all" "Filename: $1.deb" \
		"Size: 1" ${2:+"Depends: linux-$2"} "" >>"$WORK/Packages"
	archive_apt update
}

confine_apt amd64
echo "deb [trusted=yes] copy:$WORK ./" >"$APT_DIR/sources.list"

for release in 6.1.0-{9,10}-amd64 6.1.0-11-cloud-amd64; do
	publish "image-$release"
	publish "headers-$release"
done
publish image-6.12.8+deb12-amd64
publish headers-6.12-amd64 headers-6.12.8+deb12-amd64
check "an image whose headers are gone" \
	says 1 "no amd64 kernel of series" newest_kernel '6\.12' amd64

new=6.12.9+deb12-amd64
publish "headers-$new"
publish "image-$new-unsigned"
check "a kernel that is not signed yet" \
	gives "linux-image-$new-unsigned linux-headers-$new" newest_kernel '6\.12' amd64

publish "image-$new"
check "the signed image comes first" \
	gives "linux-image-$new linux-headers-$new" newest_kernel '6\.12' amd64

publish image-6.12.10+deb12-amd64
publish headers-6.12.10+deb12-amd64 headers-6.12.10+deb12-common
check "half an upload is passed over" \
	gives "linux-image-$new linux-headers-$new" newest_kernel '6\.12' amd64

check "the newest of its own series and flavour" \
	gives "linux-image-6.1.0-10-amd64 linux-headers-6.1.0-10-amd64" newest_kernel '6\.1' amd64
finish
