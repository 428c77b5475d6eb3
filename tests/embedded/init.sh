#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Hands the guest to BusyBox's init, with nothing left of this machine's C library.

# Anywhere but in a guest, this would ruin the machine.
[ $$ = 1 ] && [ -e /guest/command ] || exit
/bin/busybox --install -s /bin
rm -r /bin/avdisp-sim /lib64/ld-* /lib/x86_64-linux-gnu
exec /bin/init
