#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# usage: run.sh NAME
#
# Fuzzes one target, starting from NAME.seeds: an input a line, with the escapes
# of printf's %b. The run is short and its seed fixed, unless AVDISP_FUZZ_SECONDS
# is set; then the seed is random, and the corpus is kept for the next run.
set -euo pipefail

name=$1
source=${0%/*}/$name
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

mkdir "$work/seeds"
if [[ -f $source.seeds ]]; then
	number=0
	while IFS= read -r line || [[ $line ]]; do
		number=$((number + 1))
		printf %b "$line" >"$work/seeds/$number"
	done <"$source.seeds"
fi

options=(-max_len=4096 -timeout=60 -artifact_prefix="$BUILD/fuzz/$name-")
[[ ! -f $source.dict ]] || options+=(-dict="$source.dict")
if [[ ${AVDISP_FUZZ_SECONDS-} ]]; then
	mkdir -p "$BUILD/fuzz/$name.corpus"
	options+=(-max_total_time="$AVDISP_FUZZ_SECONDS" "$BUILD/fuzz/$name.corpus")
else
	options+=(-seed=1 -runs=100000 -max_total_time=10)
fi

# Addresses reach the fuzzer through comparisons, so fix them where that is allowed.
fixed=(setarch --addr-no-randomize)
"${fixed[@]}" true 2>/dev/null || fixed=()

echo 1..1
if "${fixed[@]}" "$BUILD/fuzz/$name" "${options[@]}" "$work/seeds" >"$work/log" 2>&1; then
	grep -aE '^(INFO: Seed|#[0-9]+.DONE|Done)' "$work/log" | sed 's/^/# /'
	echo "ok 1 - $name"
else
	grep -avE '^#[0-9]+.(NEW|REDUCE|pulse)' "$work/log" | tail -n 100 | sed 's/^/# /'
	grep -aE 'SUMMARY|runtime error|: not |Test unit written' "$work/log" | sed 's/^/# /'
	echo "not ok 1 - $name; give the test unit to $BUILD/fuzz/$name to repeat it"
fi
