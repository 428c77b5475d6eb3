#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Hands the guest to BusyBox's init, with nothing left of this machine's C library.

/bin/busybox --install -s /bin
rm -rf /bin/avdisp-sim /lib64 /lib/x86_64-linux-gnu
exec /bin/init
