#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
set -euo pipefail

echo 1..1
if "$BUILD/tests/controls-table" | diff - Documentation/controls.md | sed 's/^/# /'; then
	echo "ok 1 - the page of controls follows the model tables"
else
	echo "not ok 1 - the page of controls is out of date: run make docs"
fi
