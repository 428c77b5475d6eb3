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

# set_parameter OVERLAY NAME[=VALUE]
#
# A parameter is a phandle and "PROPERTY", "PROPERTY:OFFSET", "PROPERTY?" or
# "PROPERTY{KEY='VALUE',...}".
set_parameter() {
	local value=on text bytes node target

	[[ $2 != *=* ]] || value=${2#*=}
	text=$(fdtget -t bx "$1" /__overrides__ "${2%%=*}") || return
	read -ra bytes <<<"$text"
	node=$(node_with_phandle "$1" $((16#${bytes[3]})))
	target=$(printf %b "$(printf '\\x%s' "${bytes[@]:4}")" | tr -d '\0')
	case $target in
	*'{'*)	[[ $target =~ [{,]"$value"=\'([^\']*)\' ]] &&
			fdtput -t s "$1" "$node" "${target%%\{*}" "${BASH_REMATCH[1]}" ;;
	*:*)	set_cell "$1" "$node" "${target%:*}" "${target#*:}" "$value" ;;
	*'?')	[[ $value == off ]] || fdtput "$1" "$node" "${target%?}" ;;
	*)	fdtput -t s "$1" "$node" "$target" "$value" ;;
	esac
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
