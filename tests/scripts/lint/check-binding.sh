#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# usage: check-binding.sh BINDING.yaml...
#
# Checks device-tree bindings against the meta-schema, and their examples against
# them. dt-schema's tools report on their output, not in their exit status.
set -euo pipefail

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
bindings=Documentation/devicetree/bindings

validate() {
	dt-doc-validate -u "$bindings" "$1" &&
		dt-extract-example "$1" >"$work/example.dts" &&
		cpp -nostdinc -undef -x assembler-with-cpp "$work/example.dts" |
		dtc -q -o "$work/example.dtb" &&
		dt-validate -s "$bindings" "$work/example.dtb"
}

for binding; do
	if ! report=$(validate "$binding" 2>&1) || [[ $report ]]; then
		echo "$binding: $report"
		exit 1
	fi
done
