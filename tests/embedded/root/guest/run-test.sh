#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# The test shuts the machine down, and goes on when the init scripts have stopped.

# shellcheck source=/dev/null
. /guest/environment
sh /guest/command
echo "guest: status $?" >/dev/console
touch /run/test-is-over
reboot
