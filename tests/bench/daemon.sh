#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# The figures of avdispd. It runs in a guest, and so does the simulated fleet.
# The displays are Maxells, whose 199 controls cost the kernel most.
set -eu
# shellcheck source=tests/bench/lib.sh
. /lib.sh

SIM=/run/sim/fleet
# One emulated processor cannot play and poll 1,000 displays every 5 s.
PERIOD=25
SLICES=25

# In KiB. This includes both ends of each connection.
kernel_memory() {
	echo 2 >/proc/sys/vm/drop_caches
	awk '/^(Slab|Percpu|VmallocUsed):/ { sum += $2 } END { print sum }' /proc/meminfo
}

# In milliseconds: what the daemon has run for, system calls included
processor_time() {
	awk '{ print $1 / 1e6 }' "/proc/$daemon/schedstat"
}

resident() {
	awk -v field="$1:" '$1 == field { print $2 }' "/proc/$daemon/status"
}

# serve COUNT MODEL TRANSPORT: returns when the daemon has added all
serve() {
	start-sim fleet --model "$2" "--$3" 0 --fleet "$1" power_state=on baud=0
	sim @all address "$3" |
		awk -v model="$2" '{ printf "[d%d]\naddress = %s\nmodel = %s\n", NR, $1, model }' \
		>/tmp/conf
	kernel_before=$(kernel_memory)
	avdispd --config /tmp/conf 2>/tmp/log &
	daemon=$!
	until [ -e "/sys/class/avdisp/avdisp$(($1 - 1))/poll_seconds" ]; do
		kill -0 "$daemon"
		sleep 0.5
	done
}

# The daemon pauses, or its polling would leave this loop no processor.
slow_polling_down() {
	kill -STOP "$daemon"
	for display in /sys/class/avdisp/*; do
		echo $PERIOD >"$display/poll_seconds"
	done
	kill -CONT "$daemon"
}

stop() {
	kill "$daemon"
	wait "$daemon"
	stop-sim fleet
	rmmod avdisp
	modprobe avdisp
}

# The rounds that start in the busiest slice of a period, and in the average one
bursts() {
	sim @all log | awk -F '\t' -v period=$PERIOD -v slices=$SLICES '
		$3 == "input" { count[int($1 / 1e9 * slices / period) % slices]++; total++ }
		END {
			for (slice in count)
				if (count[slice] > most)
					most = count[slice]
			print most, total / slices
		}'
}

# measure COUNT: writes what a display costs to /tmp/COUNT
measure() {
	# Planars, as polling the Maxells that are up would drown the cost of adding one.
	for _ in 1 2 3 4 5; do
		serve "$1" planar-pt3285pw tcp
		processor_time >>"/tmp/starts-$1"
		stop
	done
	starting=$(median <"/tmp/starts-$1")

	serve "$1" maxell-mp-tw4011 tcp9715
	slow_polling_down
	sim @all wait 'gets>=11' 300s
	sleep $PERIOD
	polling=$(processor_time)
	sim @all clear
	sleep $PERIOD
	polling=$(calculate "$(processor_time) - $polling")
	echo "$(resident VmHWM) $(resident RssAnon) $(($(kernel_memory) - kernel_before))" \
		"$starting $polling $(bursts)" >"/tmp/$1"
	stop
}

# linear NAME UNIT FOR-1000 FOR-100
linear() {
	figure "  $1 a display, 1,000 to 100" "$(calculate "$3 / 1000")" "$(calculate "$4 / 100")" \
		"$2" '<= 1.25'
}

measure 100
measure 1000
read -r _ few_heap few_kernel few_starting few_polling _ </tmp/100
read -r peak heap kernel starting polling busiest average </tmp/1000
figure "avdispd with 1,000 displays: resident" "$(calculate "$peak * 1024 / 1e6")" 16 MB '<= 1'
figure "  kernel memory a display" "$(calculate "$kernel * 1.024 / 1000")" 128 KB '<= 1'
figure "  polls in the busiest second, to the mean" "$busiest" "$average" polls '<= 2'
linear "heap" KiB "$heap" "$few_heap"
linear "kernel memory" KiB "$kernel" "$few_kernel"
linear "time to start" ms "$starting" "$few_starting"
linear "time to poll" ms "$polling" "$few_polling"
