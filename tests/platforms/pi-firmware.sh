# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Stands in for the Raspberry Pi's firmware, which is closed, and for dtmerge,
# which Debian lacks. It follows their documentation and dtmerge's source, as far
# as our overlay needs. The caller sets WORK; overlays are in $WORK/overlays.

MERGED=$WORK/merged.dtb
LINE_MAX=98

mkdir -p "$WORK/overlays"
cp "$BUILD/avdisp.dtbo" "$WORK/overlays"

# node_with_phandle OVERLAY PHANDLE
node_with_phandle() {
	local label node

	for label in $(fdtget -p "$1" /__symbols__); do
		node=$(fdtget "$1" /__symbols__ "$label")
		[[ $(fdtget "$1" "$node" phandle) != "$2" ]] || echo "$node"
	done
}

# set_cell OVERLAY NODE PROPERTY OFFSET VALUE: a property that is too short grows by zeroes
set_cell() {
	local cells i

	read -ra cells < <(fdtget -d '' -t i "$1" "$2" "$3")
	for ((i = ${#cells[@]}; i < $4 / 4; i++)); do
		cells[i]=0
	done
	cells[$4 / 4]=$5
	fdtput -t i -- "$1" "$2" "$3" "${cells[@]}"
}

# rename_node OVERLAY SED-SCRIPT: fdtput cannot do that
rename_node() {
	dtc -q -I dtb -O dts "$1" | sed "$2" >"$WORK/renamed.dts" &&
		dtc -q -I dts -O dtb -o "$1" "$WORK/renamed.dts"
}

# set_target OVERLAY PHANDLE TARGET VALUE
set_target() {
	local node

	node=$(node_with_phandle "$1" "$2")
	case $3 in
	+*)	rename_node "$1" "/fragment@${3#+} {/,/__dormant__/s/__dormant__/__overlay__/
			s,fragment@${3#+}/__dormant__,fragment@${3#+}/__overlay__," ;;
	*'{'*)	[[ $3 =~ [{,]"$4"=\'([^\']*)\' ]] &&
			fdtput -t s "$1" "$node" "${3%%\{*}" "${BASH_REMATCH[1]}" ;;
	reg:0)	set_cell "$1" "$node" reg 0 "$4" &&
			rename_node "$1" "s/${node##*/}\b/$(printf display@%x "$4")/" ;;
	*:*)	set_cell "$1" "$node" "${3%:*}" "${3#*:}" "$4" ;;
	*'?')	[[ $4 == off ]] || fdtput "$1" "$node" "${3%?}" ;;
	*)	fdtput -t s "$1" "$node" "$3" "$4" ;;
	esac
}

# set_parameter OVERLAY NAME[=VALUE]
#
# A parameter is a list of targets. Each is a phandle and "PROPERTY", "PROPERTY:OFFSET",
# "PROPERTY?" or "PROPERTY{KEY='VALUE',...}"; or 0 and "+N", which wakes fragment N.
set_parameter() {
	local value=on text bytes phandle target

	[[ $2 != *=* ]] || value=${2#*=}
	text=$(fdtget -t bx "$1" /__overrides__ "${2%%=*}") || return
	while [[ $text ]]; do
		read -r _ _ _ phandle text <<<"$text"
		read -ra bytes <<<"${text%% 0*}"
		read -r text <<<"${text#* 0}"
		target=$(printf %b "$(printf '\\x%s' "${bytes[@]}")")
		set_target "$1" $((16#$phandle)) "$target" "$value" || return
	done
}

# boot TREE LINE...: makes $MERGED from those lines of config.txt
boot() {
	local line words word overlays=()

	cp "$1" "$MERGED" || return
	for line in "${@:2}"; do
		line=${line::LINE_MAX}
		IFS=, read -ra words <<<"${line#*=}"
		case $line in
		dtoverlay=*)
			overlays+=("$WORK/overlay${#overlays[@]}.dtbo")
			cp "$WORK/overlays/${words[0]}.dtbo" "${overlays[-1]}" || return
			words=("${words[@]:1}") ;;
		dtparam=*) ;;
		*)	continue ;;
		esac
		for word in "${words[@]}"; do
			set_parameter "${overlays[-1]}" "$word" || return
		done
	done
	((${#overlays[@]} == 0)) || fdtoverlay -i "$1" -o "$MERGED" "${overlays[@]}"
}
