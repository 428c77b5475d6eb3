#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# usage: kernel.sh FIGURE...
#
# The figures of a serdev display. It runs in a guest; the simulator is on the host.
set -eu
# shellcheck source=tests/bench/lib.sh
. /lib.sh

SIM=/dev/sim0
DISPLAY=/sys/class/avdisp/avdisp0
BACKLIGHT=/sys/class/backlight/avdisp-bench
TRACE=/sys/kernel/tracing
IDLE_SECONDS=20

# becomes FILE VALUE
becomes() {
	until read -r value <"$DISPLAY/$1" && [ "$value" = "$2" ]; do
		sleep 0.5
	done 2>/dev/null
}

# settle POLL-SECONDS: on, with nothing left to do
settle() {
	echo "$1" >$DISPLAY/poll_seconds
	echo on >$DISPLAY/power_state
	becomes power_state on
	becomes pending ''
	sleep 1
}

# A change of power is followed by a round of questions, even with polling off.
fall_silent() {
	settle 0
	sent=
	until [ "$sent" = "$(cat $DISPLAY/statistics/commands)" ]; do
		sent=$(cat $DISPLAY/statistics/commands)
		sleep 1.5
	done
}

start_trace() {
	echo >$TRACE/set_event
	echo mono >$TRACE/trace_clock
	echo >$TRACE/trace
	for event; do
		echo "$event" >>$TRACE/set_event
	done
}

# trace: prints MILLISECONDS EVENT DETAILS
trace() {
	echo >$TRACE/set_event
	sed -En 's/^[^#].* ([0-9]+\.[0-9]{6}): /\1 /p' $TRACE/trace |
		awk '{ $1 = sprintf("%.3f", $1 * 1000); print }'
}

# It waits at the simulator, so that the guest does nothing but step.
brightness() {
	echo "$1" >$DISPLAY/brightness
	sim wait "brightness=$1"
	becomes pending ''
}

kernel_ramp() {
	settle 0
	ramp_figures kernel 1.10 brightness
}

# switch_off_after SECONDS: and on again
switch_off_after() {
	sleep "$1"
	echo written >$TRACE/trace_marker
	echo off >$DISPLAY/power_state
	sleep 0.2
	echo on >$DISPLAY/power_state
}

# For each write that found the line busy: its wait, and the time of the command under way
waits() {
	trace | awk '
		$2 == "tracing_mark_write:" { written = $1; under_way = sent; time = 0 }
		$2 != "avdisp_frame:" { next }
		written && !time { time = $1 - under_way }
		written && / 2a d3 01 00 00 60 / {
			if (written - under_way < 45)
				print ($1 - written) / time, $1 - written, time
			written = 0
		}
		{ sent = $1 }'
}

# wait_figure WHEN
wait_figure() {
	waits | sort -n >/tmp/waits
	read -r _ waited time <<-END
		$(tail -n 1 /tmp/waits)
	END
	figure "power_state $1, worst of $(wc -l </tmp/waits)" "$waited" "$time" ms '<= 1'
}

# until_frame PATTERN: returns as the driver sends such a frame
until_frame() {
	mkdir -p $TRACE/instances/cue
	echo >$TRACE/instances/cue/trace
	echo avdisp_frame >$TRACE/instances/cue/set_event
	grep -q "$1" $TRACE/instances/cue/trace_pipe
	echo >$TRACE/instances/cue/set_event
}

priority() {
	sim set cooldown=0 warmup=0
	settle 0
	start_trace avdisp_frame
	for try in 0 1 2 3 4 5; do
		echo $((try % 2 ? 1 : 32)) >$DISPLAY/brightness
		switch_off_after "0.4$try"
		settle 0
	done
	wait_figure "in a ramp"

	start_trace avdisp_frame
	for try in 0 1 2 3 4 5; do
		settle 1
		until_frame ' 19 d3 02 00 00 60 '
		switch_off_after "0.0$try"
	done
	wait_figure "in a poll"
}

reads() {
	fall_silent
	sim clear
	bench-stopwatch reads 101 $BACKLIGHT/max_brightness vs $DISPLAY/power_state \
		vs $BACKLIGHT/actual_brightness >/tmp/times
	read -r baseline power actual </tmp/times
	figure "reading power_state, to max_brightness" "$power" "$baseline" us '<= 2'
	figure "reading actual_brightness, likewise" "$actual" "$baseline" us '<= 2'
	figure "  frames sent for these reads" "$(sim get frames)" 0 cmds '= 0'
}

# A wake-up belongs to a poll if a frame is sent within 100 ms of it.
idle() {
	settle 5
	start_trace avdisp_frame workqueue_execute_start
	sleep $IDLE_SECONDS
	trace >/tmp/trace
	figure "an idle display's share of the line" \
		"$(calculate "$(grep -c avdisp_frame /tmp/trace) * $GET_MS / $IDLE_SECONDS / 10")" \
		8 % '<= 1'
	figure "  wake-ups between polls" "$(awk '
		$2 == "avdisp_frame:" { sent[frames++] = $1 }
		/\[avdisp\]/ { woke[wakes++] = $1 }
		END {
			for (w = 0; w < wakes; w++) {
				near = woke[w] < sent[0] || woke[w] > sent[frames - 1] + 5000
				for (f = 0; f < frames; f++)
					near += woke[w] > sent[f] - 100 && woke[w] < sent[f] + 100
				count += !near
			}
			if (wakes)
				print count
		}' /tmp/trace)" 0 times '= 0'
}

for name; do
	"$(echo "$name" | tr - _)"
done
