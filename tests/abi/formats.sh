#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Numbers, words and formats that other programs, and firmware, depend on.
set -u
# shellcheck source=tests/abi/lib.sh
. tests/abi/lib.sh

snapshot_netlink() {
	{
		echo '#include <stdio.h>'
		echo 'int main(void) { puts("AVDISP_GENL_NAME: " AVDISP_GENL_NAME);'
		sed -En 's/^(#define )?\t?(AVDISP_[A-Z0-9_]+)(\t|,| = ).*/\2/p' driver/uapi/avdisp.h |
			grep -vxE 'AVDISP_(GENL_NAME|ATTR_MAX)' |
			sed 's/.*/printf("&: %d\\n", &);/'
		printf '%s\n' 'printf("AVDISP_TERMINAL(3, 10): %d\n", AVDISP_TERMINAL(3, 10)); }'
	} | cc -include driver/uapi/avdisp.h -o "$WORK/netlink" -x c - && "$WORK/netlink"
}

snapshot_firmware() {
	echo "properties: $(sed -n '/^properties:/,/^[a-zA-Z]*:/s/^  \([a-z,-]*\):.*/\1/p' \
		Documentation/devicetree/bindings/display/*.yaml | xargs)"
	echo "properties of a child: $(sed -n '/^patternProperties:/,/^[a-z]*:/s/^      \([a-z,-]*\):.*/\1/p' \
		Documentation/devicetree/bindings/display/*.yaml | xargs)"
	echo "overlay parameters: $(fdtget -p "$BUILD/avdisp.dtbo" /__overrides__ | xargs)"
}

# json_paths ARGUMENT...: each key that avdispctl prints, with the type of its value
json_paths() {
	echo "$1: $(avdispctl -d "$display" --json "$@" 2>/dev/null | jq -r '
		paths(type != "object" and type != "array") as $path |
		($path | map(if type == "number" then "[]" else "." + . end) | add) +
		"=" + (getpath($path) | type)' | sort -u | xargs)"
}

snapshot_json() {
	json_paths status
	json_paths controls brightness
	json_paths get input brightness
	json_paths set mute=off
	json_paths raw get 0x2003
	json_paths signals hdmi1
	json_paths 'do' no_such_action
}

snapshot_metrics() {
	avdispctl -d "$display" metrics |
		sed -E 's/^# TYPE (\w+) /\1: /; /^#/d; s/="[^"]*"//g; s/\{(.*)\}.*/: \1/; s/,/ /g' |
		uniq
}

# A dump is its header, and then one CONTROL=VALUE a line.
snapshot_dump() {
	avdispctl -d "$1" dump | sed -E '1s/.*/first line is "&":/; 1!s/^([a-z0-9_]+)=/\1: /'
}

start_sim maxell --tcp9715 0 --pjlink 0 power_state=on baud=0
display=$(address tcp9715)

pinned netlink snapshot_netlink
pinned words "$BUILD/tests/abi-words"
pinned firmware snapshot_firmware
pinned dump-maxell snapshot_dump "$display"
pinned dump-pjlink snapshot_dump "$(address pjlink)"
pinned json snapshot_json
pinned metrics snapshot_metrics

# The comparison itself
echo 'input: hdmi1 vga' >"$WORK/released"
compares() {
	printf '%s\n' "${@:2}" >"$WORK/now"
	says "$1" '' nothing_lost "$WORK/released" "$WORK/now"
}
check "a new word or thing passes" compares 0 'input: dvi vga hdmi1' 'mute: on'
check "a word that has gone fails" compares 1 'input: hdmi1'
check "a thing that is renamed fails" compares 1 'source: hdmi1 vga'
check "an empty snapshot fails" compares 1
finish_with_simulators
