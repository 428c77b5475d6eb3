#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The programs and the module build and install without reading tests/.
set -u
# shellcheck source=tests/system/tap.sh
. "${0%/*}/tap.sh"

tree=$WORK/tree
kdir=$(tests/scripts/cache/kernel.sh 6.1)/build

# Without optimisation, as only the makefiles are under test.
make_copy() {
	env -u BUILD make -s -j2 -C "$tree" CFLAGS= KDIR="$kdir" DESTDIR="$WORK/root" "$@"
}

mkdir "$tree"
cp -r Documentation Kbuild Makefile README.md debian driver udev userspace "$tree"
require "a tree without tests/ builds and installs" make_copy tools all install install-dkms modules
check "... the module" test -s "$tree/build/avdisp.ko"
check "... and the simulator" says 0 planar "$WORK/root/usr/local/bin/avdisp-sim" --help

mkdir "$tree/tests"
# shellcheck disable=SC2016 # make expands it
echo '$(error tests/ was read)' >"$tree/tests/build.mk"
check "if tests/ is there, the default goal does not read it" make_copy
# One job, or uninstall would remove the files that install is still writing.
check "... nor do the other goals of the product" make_copy -j1 all install uninstall uninstall-dkms
check "... but those of the tests do" says 2 'tests/ was read' make_copy list-tests
finish
