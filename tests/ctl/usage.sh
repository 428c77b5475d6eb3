#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# What needs no display: options, signals, the manual and completion.
set -u
# shellcheck source=tests/ctl/lib.sh
. tests/ctl/lib.sh

# shellcheck source=userspace/avdispctl/avdispctl.bash
. userspace/avdispctl/avdispctl.bash

help_words() {
	avdispctl --help | sed -n '/^Verbs/,/^$/s/^  \([a-z]*\).*/\1/p'
	avdispctl --help | grep -oE -- '--[a-z-]+'
}

manual_has_all() {
	local word manual

	manual=$(sed 's/\\-/-/g' Documentation/man/avdispctl.1)
	for word in $(help_words); do
		grep -qE -- "^\.B[IR]? .*$word\b" <<<"$manual" || { echo "no $word"; return 1; }
	done
}

# completions WORD...: of the last one
completions() {
	COMP_WORDS=(avdispctl "$@") COMP_CWORD=$# COMPREPLY=()
	_avdispctl
	echo "${COMPREPLY[*]}"
}

completes_all() {
	local word

	for word in $(help_words); do
		[[ " $(completions "$word") " == *" $word "* ]] || { echo "no $word"; return 1; }
	done
}

check "the version is the package's" \
	gives "avdispctl $(sed -n '1s/.*(\(.*\)).*/\1/p' debian/changelog)" avdispctl --version
check "no verb" says 2 'no verb given' avdispctl
check "a mistyped verb" says 2 "no verb 'stauts'; try: status, " avdispctl stauts
check "a mistyped option" says 2 'try: --timeout, ' avdispctl --timeuot 3 list
check "a mistyped model" says 2 'try: planar-pt3285pw, ' avdispctl --model planar controls
check "too few arguments" says 2 'usage: .* get CONTROL' avdispctl get
check "too many arguments" says 2 'usage: .* status' avdispctl status now
for seconds in -1 nan soon 1,5 ''; do
	check "--timeout '$seconds'" says 2 'number of seconds' avdispctl --timeout "$seconds" list
done
check "--timeout has a limit" says 2 'the limit is' avdispctl --timeout 1e30 list
check "--baud lists the rates" says 2 19200 avdispctl --baud 19201 list
check "an unknown scheme" says 2 pjlink:// avdispctl -d http://127.0.0.1 status
check "a bare host is told to add a scheme" says 2 pjlink:// avdispctl -d 127.0.0.1 status
check "a Planar has no PJLink" \
	says 2 '127.0.0.1:1: ' avdispctl --model planar-pt3285pw -d pjlink://127.0.0.1:1 status
check "a missing port" says 3 'No such file' avdispctl -d "$WORK/tty" get power_state
check "a plain file is no port" says 3 'not a serial port' avdispctl -d "$WORK/said" status
check "a usage error is JSON too" json 2 '.errors[0].message | test("no verb")' avdispctl gte
check "a full disk is an error" \
	says 1 'cannot write' sh -c 'avdispctl --model pjlink controls >/dev/full'

check "a Maxell has 199 controls" json 0 '.controls | length == 199' \
	avdispctl --model maxell-mp-tw4011 controls
check "controls gives ranges and choices" json 0 '.controls | map({(.name): .}) | add |
	.menu_timeout.min == 5 and .menu_timeout.max == 60 and .input.takes == ["vga", "dvi"] and
	.factory_reset.destructive' avdispctl --model planar-pt3285pw controls
check "controls suggests" says 2 'try: keystone_' avdispctl --model maxell-mp-tw4011 controls keystoen

signals=(avdispctl --model maxell-mp-tw4011 signals)
check "the manual's tables have 27 + 10, 36 and 11 modes" json 0 '.signals | group_by(.input) |
	map({(.[0].input): length}) | add == {computer: 37, hdmi: 36, mhl: 11}' "${signals[@]}"
check "one mode" json 0 '.signals | length == 1 and .[0].khz == 49.7' \
	"${signals[@]}" HDMI1 1280x800@60
for mode in 1080i50 1920X1080i@50Hz 1440x480i 1920x1080@59.94 640x480@72 720p; do
	check "hdmi2 takes $mode" says 0 hdmi "${signals[@]}" hdmi2 "$mode"
done
for mode in 480i60 480p60 576i50 576p50 720p50 720p60 1080i50 1080i60 1080p50 1080p60; do
	check "computer takes $mode as component video" says 0 "${mode%??}, as component" \
		"${signals[@]}" computer "$mode"
done
check "and 1080p60 as RGB too" json 0 '.signals | map(.component) == [false, true]' \
	"${signals[@]}" computer1 1080p60
check "a mode of another input" says 1 'lists no 1280x800' "${signals[@]}" mhl 1280x800
check "a rate that is not listed" says 1 'try: 1920x1080@' "${signals[@]}" hdmi 1920x1080@30
check "no mode at all" says 2 'is no mode' "${signals[@]}" hdmi big
check "a mistyped input" says 2 'try: hdmi, ' "${signals[@]}" hmdi
check "a model without a table" says 1 'no table' avdispctl --model pjlink signals

check "the manual has every verb and option" manual_has_all
check "the manual has no warning" \
	says 0 '^$' groff -t -man -ww -z Documentation/man/avdispctl.1
check "every verb and option completes" completes_all
models=$(avdispctl --model none list 2>&1 | sed 's/.*try: //; s/, /\n/g' | sort)
check "every model completes" gives "$models" sort <(completions --model '' | tr ' ' '\n')
check "for an overlay, all but PJLink" gives "$(grep -vx pjlink <<<"$models")" \
	sort <(completions overlay /dev/ttyS1 '' | tr ' ' '\n')
check "frame formats complete" gives 'as-printed crc no-group padded short-data standard wide-id' completions --frame ''
check "controls complete" gives 'keystone_v= keystone_h=' completions -d tcp://host set keyst
check "values complete" gives 'hdmi1 hdmi2' completions set input = hd
check "values complete after a bare =" gives 'off on toggle' completions set mute =
check "by the model" gives 'vga dvi' completions --model = planar-pt3285pw set input =
check "or the scheme" gives 'lamp_part' completions -d pjlink : //host get lamp
check "an address's keys complete" gives '//host,model= //host,mac=' completions -d tcp : //host,m
check "and their values" gives samsung-mdc completions -d /dev/tty,id = 1,model = sa
check "an address's model counts" gives off_reason completions -d /dev/tty,model = lg-signage get off
check "calibrate completes levels" gives 'keystone_v keystone_h' completions calibrate volume keyst
check "cancel completes settings" gives 'blank_screen blank' completions cancel blan
check "a level completes no percentage" gives 'up down' completions set brightness =
check "actions complete" gives auto_adjust completions 'do' auto_a
check "slots complete" gives '1 2 3 4' completions 'do' picture_memory_load ''
finish
