#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The structure that Documentation/architecture.md draws, checked on the objects.
# shellcheck disable=SC2317 # called through check
set -euo pipefail
. tests/system/tap.sh

# Prints "CALLER CALLEE" for each pair of portable files, as "engine/wish engine/ramp".
calls() {
	local objects

	mapfile -t objects < <(cd driver && find ./*/ -name '*.c' | sed 's#^\./##; s/\.c$/.o/')
	(cd "$BUILD/obj/driver" && nm --print-file-name --extern-only "${objects[@]}") | awk '
		{ file = $1; sub(/\.o:.*/, "", file) }
		$(NF - 1) == "U" { uses[file, $NF] = 1; next }
		{ home[$NF] = file }
		END {
			for (pair in uses) {
				split(pair, part, SUBSEP)
				if (part[2] in home)
					print part[1], home[part[2]]
			}
		}' | sort -u
}

# The same for the order in which the engine's headers list its files, from the top down.
listed_order() {
	{
		sed -n 's#^/\* \(.*\)\.c \*/$#engine/state/\1#p' driver/engine/state/internal.h
		echo engine/state/show
		sed -n 's#^/\* \(.*\)\.c \*/$#engine/\1#p' driver/engine/internal.h
		printf '%s\n' engine/lists engine/engine
	} | awk 'NR > 1 { print $0, below } { below = $0 }'
}

has_no_circle() {
	grep -q '^engine/wish engine/ramp$' "$WORK/calls" &&
		listed_order | cat - "$WORK/calls" | tsort >/dev/null
}

# none COMMAND...: it finds nothing, and has no error
none() {
	local status=0

	"$@" || status=$?
	((status == 1))
}

crowded_folders() {
	find driver userspace -name '*.[ch]' -printf '%h\n' | sort | uniq -c | awk '$1 > 20' | grep .
}

compatibles() {
	grep -rhoE "$1[a-z]+,[a-z0-9-]+$2" "${@:3}" | grep -oE '[a-z]+,[a-z0-9-]+' | sort -u
}

calls >"$WORK/calls"
check "calls go one way, in the order that the engine's headers give" has_no_circle
check "the port calls no engine" none grep '^port/.* engine/' "$WORK/calls"
check "the families call no engine and no port" none grep -E '^families/.* (engine|port)/' "$WORK/calls"
check "only a table leads from the engine or the port to a family" \
	none grep -E '^(engine|port|lib)/.* families/' "$WORK/calls"
check "the engine, the port and their library name no maker and no protocol" \
	none grep -rniE '(^|[^a-z])(maxell|hitachi|planar|pjlink|samsung|mdc|lg|nec|philips|sicp|9715)([^a-z]|$)' \
	driver/engine driver/port driver/lib
check "no folder of the product has more than 20 C files" none crowded_folders
check "the simulator has none of the driver's code" none grep -c ' avdisp_' <(nm "$BUILD/avdisp-sim")

registered=$(compatibles '"' '"' driver/families)
require "the registry has models for firmware" test -n "$registered"
check "serdev binds each of them" gives "$registered" compatibles '= "' '"' driver/serdev.c
check "the binding lists each of them" gives "$registered" \
	compatibles '^      - ' '$' Documentation/devicetree/bindings
check "the Raspberry Pi's overlay offers each of them" gives "$registered" \
	compatibles "='" "'" --text "$BUILD/avdisp.dtbo"
finish
