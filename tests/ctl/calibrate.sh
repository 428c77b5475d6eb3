#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# calibrate at an address. Each case has a simulator of its own, and all run at once.
set -u
# shellcheck source=tests/ctl/lib.sh
. tests/ctl/lib.sh
# shellcheck source=tests/system/background.sh
. tests/system/background.sh

# calibrate NAME 'SETTING...' ARGUMENT...: a background job ignores SIGINT unless told otherwise
calibrate() {
	local settings

	read -ra settings <<<"$2"
	start_sim "$1" --pty "$WORK/$1.tty" power_state=on "${settings[@]}"
	begin "$1" env --default-signal=INT avdispctl -d "$WORK/$1.tty" --yes calibrate "${@:3}"
}

# ends NAME STATUS PATTERN NAME=VALUE...: and leaves its simulator so
ends() {
	SIM=$WORK/$1
	says "$2" "$3" outcome "$1" && sim_has "${@:4}"
}

# after_steps NAME COUNT
after_steps() {
	SIM=$WORK/$1
	sim wait "steps>=$2" 120s
}

was_muted_throughout() {
	sim log | awk -F '\t' '$3 == "mute" && $4 == "set" { mute = $5 }
		$3 == "volume" && $4 != "get" { steps[mute]++; all++ }
		END { exit !all || steps["on"] != all }'
}

# answers TEXT COMMAND...
answers() {
	on_terminal "${@:2}" <<<"$1"
}

scales=(-32..32 0..64 0..100 96..160 -7..20)
for scale in "${scales[@]}"; do
	calibrate "scale$scale" "scale=$scale brightness=$((${scale%..*} + 9))" brightness
done
small='range.brightness=-5..6 brightness=2 range.volume=0..9 volume=3'
calibrate everyday "$small"
calibrate refusing "$small at_limit=refuse brightness=6" BRIGHTNESS
calibrate stated "$small" brightness --range -1..1
calibrate unranged 'range.contrast=3..11 contrast=4' contrast --json
calibrate volume "$small" volume
calibrate muted "$small mute=on" volume
calibrate slow 'range.brightness=0..2 brightness=1 reply_delay=400ms' brightness --range 0..2
calibrate stuck 'range.brightness=-5..6 chance.ignore=100' brightness
calibrate late 'scale=0..100 brightness=90' brightness --timeout 3
start_sim lossy --pty "$WORK/lossy.tty" power_state=on range.brightness=-5..6 brightness=2
sim inject lose_reply on=step after=3
begin lossy avdispctl -d "$WORK/lossy.tty" --yes calibrate brightness

signals=(INT TERM HUP)
for name in "${signals[@]}"; do
	calibrate "$name" 'scale=0..100 brightness=90'
	after_steps "$name" 5
	signal "$name" "$name"
done
calibrate loud 'volume=40' volume
after_steps loud 5
signal loud INT
calibrate switched 'scale=0..100 brightness=90' brightness
after_steps switched 5
sim remote input=hdmi1
calibrate restyled 'scale=0..100 brightness=90' brightness
after_steps restyled 5
sim remote picture_mode=cinema

start_sim asked --pty "$WORK/tty" --pjlink 0 range.brightness=-2..2
ctl=(avdispctl -d "$WORK/tty")
check "without a terminal it needs --yes" refuses 'brightness, volume.*--yes' \
	"${ctl[@]}" calibrate </dev/null
check "a no sends nothing" refuses_with 1 'Go on.*nothing was sent' answers n "${ctl[@]}" calibrate
check "a mistyped level" refuses 'try: brightness' "${ctl[@]}" --yes calibrate volume brigthness
check "a control that is no level" refuses 'input: only a level' "${ctl[@]}" --yes calibrate input
check "a Planar" refuses 'none to calibrate' "${ctl[@]}" --model planar-pt3285pw --yes calibrate
check "PJLink" refuses 'none to calibrate' avdispctl -d "$(address pjlink)" --yes calibrate
check "in standby" says 1 'the display is off' "${ctl[@]}" --yes calibrate
check "... nothing moves" sim_has steps=0 sets=0
sim set power_state=on
check "a yes goes on" says 0 'Go on.*range.brightness = -2\.\.2' \
	answers y "${ctl[@]}" calibrate brightness

for scale in "${scales[@]}"; do
	check "the scale $scale" ends "scale$scale" 0 "^range.brightness = $scale$" \
		"brightness=$((${scale%..*} + 9))"
done
check "by default, the everyday levels" \
	ends everyday 0 $'^range.brightness = -5..6\nrange.volume = 0..9$' brightness=2 volume=3
check "from a limit, at which steps are refused" ends refusing 0 '= -5\.\.6$' brightness=6
check "a stated range hides nothing" ends stated 0 '= -5\.\.6$' brightness=2
check "a level with no known range, as JSON" \
	ends unranged 0 '"ranges":\{"contrast":\{"min":3,"max":11\}\}' contrast=4
check "the volume" ends volume 0 '^range.volume = 0\.\.9$' volume=3 mute=off
check "... is muted meanwhile" was_muted_throughout
check "a mute that was on stays on" ends muted 0 '= 0\.\.9$' volume=3 mute=on
check "a slow display" ends slow 0 '= 0\.\.2$' brightness=1
check "a lost acknowledgement" ends lossy 0 '= -5\.\.6$' brightness=2 injected=1
check "a level that does not move gets no range" ends stuck 1 '^[^=]*does not move[^=]*$' brightness=0
check "--timeout puts it back" ends late 1 'not done in time' brightness=90
for name in "${signals[@]}"; do
	check "SIG$name puts it back, and ends the program" ends "$name" $((128 + $(kill -l "$name"))) \
		'^[^=]*putting it back to 90[^=]*volume: not tried$' brightness=90 volume=24
done
check "an interrupted volume is put back" ends loud 130 'putting it back to 40' volume=40 mute=off
check "... before the mute ends" was_muted_throughout
check "another input's level is not taken for this one's" \
	ends switched 1 '^[^=]*input was changed[^=]*on computer1 it was 90' input=hdmi1
check "nor is another picture mode's" \
	ends restyled 1 '^[^=]*picture_mode was changed[^=]*on standard it was 90' picture_mode=cinema
finish_with_simulators
