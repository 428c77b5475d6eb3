#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# usage: as-test.sh NAME COMMAND...
#
# Makes one TAP case of a command that reports only through its exit status.
set -o pipefail

echo 1..1
"${@:2}" 2>&1 | sed -u 's/^/# /' || printf 'not '
echo "ok 1 - $1"
