# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
#
# What the host and the guests share. `sim` talks to the control socket in $SIM.

# 14 and 16 bytes at 19200 baud, and the gap
STEP_MS=47.292
export GET_MS=48.333

sim() {
	avdisp-sim --connect "$SIM" "$@"
}

# figure NAME MEASURED BASELINE UNIT BOUND
#
# BOUND is on the ratio, as "<= 1.03", or "-" for none. With a baseline of 0,
# the measurement must be 0 too.
figure() {
	awk -v name="$1" -v measured="$2" -v baseline="$3" -v unit="$4" -v bound="$5" '
	function show(number) {
		return sprintf(number == int(number) ? "%d" : number < 100 ? "%.2f" : "%.0f", number)
	}
	BEGIN {
		if (measured !~ /^-?[0-9]/ || baseline !~ /^[0-9]/) {
			print "nothing was measured for: " name
			exit 1
		}
		split(bound, part, " ")
		ratio = baseline > 0 ? measured / baseline : 0
		met = baseline == 0 ? measured == 0 : \
		      part[1] == "<=" ? ratio <= part[2] + 0 : ratio >= part[2] + 0
		printf "%-50s %9s %9s %-5s %7s %-8s %s\n", name, show(measured), show(baseline),
		       unit, (baseline > 0 ? sprintf("%.3f", ratio) : "-"), bound,
		       bound == "-" ? "" : met ? "met" : "MISSED"
	}'
}

# amount NAME MEASURED UNIT: a figure that has no baseline
amount() {
	printf '%-50s %9s %9s %s\n' "$1" "$2" - "$3"
}

# calculate EXPRESSION
calculate() {
	awk "BEGIN { printf \"%.4f\\n\", $1 }"
}

# These read a number a line.
median() {
	sort -n | awk '{ sorted[NR] = $1 } END { print sorted[int((NR + 1) / 2)] }'
}

mean() {
	awk '{ sum += $1 } END { if (NR) printf "%.4f\n", sum / NR }'
}

largest() {
	sort -n | tail -n 1
}

# The rest read a simulator's frame log.

# step_times: milliseconds from each step to the next frame
step_times() {
	awk -F '\t' 'stepped { printf "%.4f\n", ($1 - stepped) / 1e6 }
		{ stepped = $4 ~ /crement$/ ? $1 : 0 }'
}

# ramp_commands: how many frames there are from the first to the last about brightness
ramp_commands() {
	awk -F '\t' '$3 ~ /^brightness/ { last = NR; if (!first) first = NR }
		END { if (first) print last - first + 1 }'
}

# retreats: how often brightness moved away from +32
retreats() {
	awk -F '\t' 'NR == 1 { level = -32 }
		$3 == "brightness" { count += $8 < level; level = $8 } END { print count + 0 }'
}

# ramp_figures WHERE BOUND COMMAND...
#
# COMMAND LEVEL takes brightness there and returns when it is in force.
ramp_figures() {
	where=$1 bound=$2
	shift 2

	sim set brightness=-32 && sim clear
	"$@" 32
	figure "brightness -32 to +32, $where" "$(sim log | ramp_commands)" 38 cmds '<= 1'
	"$@" 1
	"$@" 32
	"$@" 1
	figure "time per step, $where" "$(sim log | step_times | mean)" $STEP_MS ms "<= $bound"
	figure "  the median step" "$(sim log | step_times | median)" $STEP_MS ms -
	figure "  gaps under 40 ms" "$(sim get gaps)" 0 gaps '= 0'
}
