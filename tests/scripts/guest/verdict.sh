# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154 # guest.sh sets the variables
#
# Judges a guest's run. Each check prints what is wrong, or nothing.

KERNEL_TROUBLE='WARNING:|BUG:|Oops|Call [Tt]race|Kernel panic|UBSAN:|INFO: (task|trying|rcu)'
KERNEL_TROUBLE+='|general protection|unreferenced object|segfault at|^guest: error'

show_console() {
	echo "# The end of the kernel's console:"
	tr -d '\r' <"$WORK/console" | tail -n 150 | sed 's/^/#   /'
}

ask_simulator() {
	"$BUILD/avdisp-sim" --connect "$WORK/control$1" "${@:2}" 2>&1 || echo "no answer"
}

guest_finished() {
	grep -aq 'guest: finished' "$WORK/console"
}

check_script() {
	local status problem

	status=$(sed -n 's/.*guest: status \([0-9]*\).*/\1/p' "$WORK/console")
	if ! guest_finished; then
		echo "the guest stopped early"
	elif [[ $status != 0 && ! $INTERACTIVE ]]; then
		echo "exit status $status"
	elif [[ ! $PLAIN ]]; then
		read -r _ _ _ problem < <(awk -f "$SCRIPTS/runner/tap.awk" "$WORK/output")
		echo "$problem"
	fi
}

# A report runs from its first line to the end of its stack trace.
check_kernel() {
	tr -d '\0' <"$WORK/console" | awk -v trouble="$KERNEL_TROUBLE" -v excuse="${EXCUSE-}" '
		$0 ~ trouble { report = report $0 "\n" }
		$0 ~ trouble && !/WARNING: CPU:|Call Trace:/ { grave = 1 }
		report && excuse && index($0, " " excuse) { excused = 1 }
		/<\/TASK>/ {
			if (grave || !excused)
				printf "%s", report
			report = ""
			grave = excused = 0
		}
		END { printf "%s", report }'
}

check_simulators() {
	local n wanted value

	grep -aoE 'guest: (gaps|undefined)=[1-9][0-9]*' "$WORK/console" || true
	for n in "${!links[@]}"; do
		printf 'gaps=0\nundefined=0\n%s' "${expectations[n]}" | while read -r wanted; do
			value=$(ask_simulator "$n" get "${wanted%%=*}")
			[[ $value == "${wanted#*=}" ]] || echo "simulator $n: not $wanted but $value"
		done
	done
}

judge() {
	local check problem number=0 failed=0

	if [[ $(check_kernel) ]] || ! guest_finished; then
		show_console
	fi
	[[ $PLAIN ]] || echo 1..3
	for check in 'script:the script ran to its end' 'kernel:no kernel warning' \
		'simulators:the simulators saw nothing wrong'; do
		number=$((number + 1))
		problem=$("check_${check%%:*}")
		if [[ $problem ]]; then
			failed=1
			echo "# ${problem//$'\n'/$'\n# '}"
			echo "not ok $number - guest: ${check#*:}"
		elif [[ ! $PLAIN ]]; then
			echo "ok $number - guest: ${check#*:}"
		fi
	done
	if [[ ${AVDISP_TEST-} && ! $PLAIN ]]; then
		cp "$WORK/console" "$BUILD/results/$AVDISP_TEST.console"
	fi
	return "$failed"
}
