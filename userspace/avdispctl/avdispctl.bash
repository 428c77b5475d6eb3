# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Completion for avdispctl. Names come from the program itself, and no display is asked.

# _avdispctl_offer WORDS: those that start with the caller's $current
_avdispctl_offer() {
	local word words

	# Not compgen -W, which would expand what a label contains.
	mapfile -t words <<<"$1"
	for word in "${words[@]}"; do
		[[ $word && $word == "$current"* ]] && COMPREPLY+=("$word")
	done
}

# _avdispctl_models: those in the caller's $help; the default is followed by a mark
_avdispctl_models() {
	sed -n '/--model MODEL/,/^ *--[^m]/{ s/^.*MODEL//; s/^ *\([a-z]\)/\1/p; }' <<<"$help"
}

# _avdispctl_controls AWK-PROGRAM: over the table of the caller's $display and $model
_avdispctl_controls() {
	local where=()

	if [[ $model ]]; then
		where=(--model "$model")
	elif [[ $display == pjlink://* ]]; then
		where=(--model pjlink)
	elif [[ $display && $display != *[:/]* ]]; then
		where=(-d "$display")
	elif [[ $display ]] || ! "$program" --no-wait controls input &>/dev/null; then
		where=(--model "$(_avdispctl_models | sed -n 's/ (the default)//p')")
	fi
	"$program" "${where[@]}" --no-wait controls 2>/dev/null |
		awk -v name="${2-}" "NR > 1 && $1"
}

# _avdispctl_properties: of an overlay with the caller's $arguments or $model
_avdispctl_properties() {
	# The error for a property without a name lists them all, and nothing is written.
	"$program" ${model:+--model "$model"} overlay "${arguments[@]:0:2}" = 2>&1 |
		sed -n '$s/.*try: //p' | sed 's/, /\n/g'
}

# shellcheck disable=SC2016 # awk expands them
_avdispctl_arguments() {
	local takes='$1 == name { for (i = 5; i <= NF; i++) if ($i !~ /\.\.|NUMBER|^-$/) print $i }'

	case $verb,${#arguments[@]} in
	get,*)
		_avdispctl_offer "$(_avdispctl_controls '$3 ~ /r/ { print $1 }')" ;;
	cancel,*)
		_avdispctl_offer "all"$'\n'"$(_avdispctl_controls '$3 ~ /w/ && $2 != "action" { print $1 }')" ;;
	calibrate,*)
		_avdispctl_offer "$(_avdispctl_controls '$2 == "level" && $3 == "rw" { print $1 }')" ;;
	controls,*)
		_avdispctl_offer "$(_avdispctl_controls '1 { print $1 }')" ;;
	set,*)
		if [[ $current == *=* ]]; then
			local name=${current%%=*} current=${current#*=}

			_avdispctl_offer "$(_avdispctl_controls "$takes" "$name")"
		else
			_avdispctl_offer "$(_avdispctl_controls \
				'$3 ~ /w/ && $2 != "action" { print $1 "=" }')"
			compopt -o nospace 2>/dev/null
		fi ;;
	do,0)
		_avdispctl_offer "$(_avdispctl_controls '$2 == "action" { print $1 }')" ;;
	do,1)
		_avdispctl_offer "$(_avdispctl_controls "$takes" "${arguments[0]}")" ;;
	raw,0)
		_avdispctl_offer "$(printf '%s\n' get set increment decrement execute)" ;;
	probe,0)
		_avdispctl_offer all ;;
	signals,0)
		_avdispctl_offer "$(printf '%s\n' computer hdmi mhl)" ;;
	discover,*)
		_avdispctl_offer "$(ls /sys/class/net)" ;;
	overlay,1)
		_avdispctl_offer "$(_avdispctl_models | awk '$1 != "pjlink" { print $1 }')" ;;
	dump,0 | restore,0 | report,0 | metrics,0 | overlay,0)
		compopt -o default 2>/dev/null ;;
	overlay,*)
		_avdispctl_offer "$(_avdispctl_properties)"
		compopt -o nospace 2>/dev/null ;;
	esac
}

# _avdispctl_address_option: for the last of those in the caller's $current, an address
_avdispctl_address_option() {
	local last=${current##*,} lead current=$current

	if [[ $last == *=* ]]; then
		current=${last#*=} last=${last%%=*}
		_avdispctl_value "--${last//_/-}"
		return
	fi
	# The error for an option without a value lists the keys, and nothing is sent.
	lead=${current##*[=:]} lead=${lead%"$last"} current=$lead$last
	while read -r last; do
		_avdispctl_offer "$lead$last"
	done < <("$program" -d tcp://localhost,x --no-wait controls 2>&1 |
		sed -n 's/.*the keys are: //p' | sed 's/ /=\n/g; s/CONTROL$//')
	compopt -o nospace 2>/dev/null
}

# _avdispctl_value OPTION
_avdispctl_value() {
	case $1 in
	-d | --display)
		if [[ $current == *[:/]*,* ]]; then
			_avdispctl_address_option
			return
		fi
		_avdispctl_offer "$(ls /sys/class/avdisp 2>/dev/null
			ls /run/avdisp/by-name 2>/dev/null)"
		compopt -o default 2>/dev/null ;;
	--from | --password-file)	compopt -o default 2>/dev/null ;;
	--model)	_avdispctl_offer "$(_avdispctl_models | cut -d ' ' -f 1)" ;;
	--digest)	_avdispctl_offer "$(printf '%s\n' auto md5 sha256)" ;;
	--parity)	_avdispctl_offer "$(printf '%s\n' none even odd)" ;;
	--frame)	_avdispctl_offer "$(sed -n 's/^ *--frame .*: //p' <<<"$help" |
				sed 's/, \| or /\n/g' | sort -u)" ;;
	--baud)		_avdispctl_offer "$(printf '%s\n' 4800 9600 19200 38400)" ;;
	esac
}

_avdispctl() {
	local program=${COMP_WORDS[0]} words=() arguments=() word current help glue=''
	local verb='' option='' display='' model=''

	# Readline cuts words at "=" and ":".
	for word in "${COMP_WORDS[@]:1:COMP_CWORD}"; do
		if ((${#words[@]})) && [[ $glue || $word == [=:] ]]; then
			words[-1]+=$word
		else
			words+=("$word")
		fi
		[[ $word == [=:] ]] && glue=yes || glue=''
	done
	current=${words[-1]}
	help=$("$program" --help 2>/dev/null)

	for word in "${words[@]:0:${#words[@]}-1}"; do
		[[ $word == --*=* ]] && option=${word%%=*} word=${word#*=}
		if [[ $option ]]; then
			[[ $option == -d || $option == --display ]] && display=$word
			[[ $option == --model ]] && model=$word
			option=''
		elif [[ $word == -d || ($word == --* && $help == *"$word "[A-Z]*) ]]; then
			option=$word
		elif [[ $word != -* && $verb ]]; then
			arguments+=("$word")
		elif [[ $word != -* ]]; then
			verb=$word
		fi
	done
	[[ $display =~ ,model=([^,]+) ]] && model=${BASH_REMATCH[1]}
	[[ $current == --*=* ]] && option=${current%%=*} current=${current#*=}

	if [[ $option ]]; then
		_avdispctl_value "$option"
	elif [[ $current == -* ]]; then
		_avdispctl_offer "$(grep -oE -- '--[a-z-]+' <<<"$help" | sort -u)"
	elif [[ $verb ]]; then
		_avdispctl_arguments
	else
		_avdispctl_offer "$(sed -n '/^Verbs/,/^$/s/^  \([a-z]*\).*/\1/p' <<<"$help")"
	fi
	return 0
}

complete -F _avdispctl avdispctl
