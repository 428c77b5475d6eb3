#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# A box with BusyBox's init, the musl builds and the shipped init scripts, from its
# boot to its shutdown. "stage" is on a UART, "foyer" on the network, "menu" on USB.
# shellcheck source=tests/ctl/kernel-lib.sh
. /kernel-lib.sh

CONFIG=/etc/avdisp/displays.conf NAMES=/run/avdisp/by-name LOG=/run/messages
DAEMON=/etc/init.d/S45avdispd POLICY=/etc/init.d/S47avdisp-policy

# soon NAME PATTERN COMMAND...: as expect, once the command gives that
soon() {
	name=$1 pattern=$2
	shift 2
	for _ in $(seq 200); do
		printf '%s\n' "$("$@" 2>&1)" | paste -sd' ' | grep -qE -- "$pattern" && break
		sleep 0.3
	done
	expect "$name" 0 "$pattern" "$@"
}

foyer() {
	avdisp-sim --connect /run/sim/foyer "$@"
}

# Where each link leads, by the label there
labels() {
	cat $NAMES/*/label
}

settings_sent() {
	echo "$(projector get sets) $(foyer get sets)"
}

# add_section NAME [LINE]...: a projector on a port where nothing listens
add_section() {
	printf '%s\n' "[$1]" "address = pjlink://127.0.0.1:$((5000 + $(wc -l <$CONFIG)))" >>$CONFIG
	shift
	printf '%s\n' "$@" >>$CONFIG
}

# The child of avdisp-policy that follows the uevents
listener() {
	for pid in $(pidof avdisp-policy); do
		grep -qs '(avdisp-policy)' "/proc/$(cut -d' ' -f4 "/proc/$pid/stat")/stat" && echo "$pid"
	done | sort -n | head -n 1
}

test_boot() {
	expect "the first process is BusyBox's init" 0 busybox readlink /proc/1/exe
	expect "there is no shared library, and no udev" 0 '^$' \
		find / -xdev -name '*.so' -o -name '*.so.*' -o -name '*udevd' -o -path /run/udev
	expect "both services start" 0 '^Starting avdispd: OK Starting avdisp-policy: OK$' cat /run/boot.log
	[ $failures = 0 ] || return
	expect "the next script finds the names in place" 0 '^foyer menu stage$' cat /run/names-at-boot
	expect "each leads to its display" 0 '^foyer menu firmware$' labels
	expect "on_start switches the UART's display on" 0 '' projector wait power_state=on
	expect "and chooses its input" 0 '' projector wait input=hdmi2
	expect "on_start switches the network's display on" 0 '' foyer wait power_state=on
	expect "and chooses its input" 0 '' foyer wait input=32
	expect "the section's keys are applied" 0 '^2$' cat $NAMES/stage/poll_seconds
	expect "by-path has them all" 0 '^3$' sh -c 'ls /run/avdisp/by-path | wc -l'
	expect "the group may write settings and backlights, and not raw" 0 \
		'^dialout 664 dialout 664 dialout 664 root 600$' stat -c '%G %a' $NAMES/stage/brightness \
		$NAMES/foyer/input /sys/class/backlight/avdisp-firmware/brightness $NAMES/stage/raw
	expect "avdispctl knows the names" 0 '^hdmi2$' avdispctl -d stage get input
	expect "both programs log to syslog" 0 \
		'daemon.info avdispd: foyer: avdisp.*daemon.info avdisp-policy: foyer: on_start' cat $LOG
	expect "status says that they run" 0 'is running.*is running' sh -c "$DAEMON status && $POLICY status"
	expect "a second start starts nothing" 0 'already running' $DAEMON start
}

test_late_adapter() {
	modprobe xhci-pci && modprobe ftdi_sio
	soon "an adapter that comes late gets udev's name, and a projector its serial number" \
		'^pjlink-SN42 usb-QEMU_QEMU_USB_SERIAL_SIM1-if00-port0$' ls /run/avdisp/by-id
	expect "doctor is content" 0 'avdispd is running.*avdisp-policy is running' avdispctl doctor
}

test_reload() {
	add_section late 'on_start = power_state=on' 'hold_seconds = 77'
	expect "a reload passes" 0 '^$' $DAEMON reload
	expect "the new display is set up when it returns" 0 '^77$' cat $NAMES/late/hold_seconds
	soon "and gets its on_start" '^power_state$' cat $NAMES/late/pending
	sed -i /hold_seconds/d $CONFIG
	expect "a removed key is undone when a reload returns" 0 '^300$' \
		sh -c "$POLICY reload && cat $NAMES/late/hold_seconds"
	echo 'poll_seconds = often' >>$CONFIG
	expect "a bad file fails the reload, with its line" 1 'displays.conf:[0-9]+: .late. poll_seconds' \
		$DAEMON reload
	cp /tmp/first.conf $CONFIG
	expect "a removed display has gone when a reload returns" 0 '^foyer menu stage$' \
		sh -c "$DAEMON reload && ls $NAMES"
}

test_missed_events() {
	add_section gone
	$DAEMON reload
	$POLICY stop >/dev/null
	expect "status says that a service is stopped" 3 'is stopped' $POLICY status
	expect "doctor says how to start it" 3 "$POLICY start" avdispctl doctor
	expect "nothing of it is left" 1 '^$' pidof avdisp-policy
	cp /tmp/first.conf $CONFIG
	add_section unseen 'on_start = power_state=on'
	avdispd --reload
	expect "a start catches up with what came and went" 0 'OK foyer menu stage unseen$' \
		sh -c "$POLICY start && ls $NAMES"
	soon "with on_start" '^power_state$' cat $NAMES/unseen/pending

	stopped=$(listener)
	kill -STOP "$stopped"
	for _ in $(seq 1000); do
		echo change >/sys/class/mem/null/uevent
	done
	cp /tmp/first.conf $CONFIG
	add_section flooded
	avdispd --reload
	# shellcheck disable=SC2016 # awk expands it
	expect "a flood of uevents overflows its socket" 0 '' \
		awk '$2 == 15 && $9 > 0 { lost = 1 } END { exit !lost }' /proc/net/netlink
	kill -CONT "$stopped"
	soon "and it catches up with that too" '^flooded foyer menu stage$' ls $NAMES
	cp /tmp/first.conf $CONFIG
	avdispd --reload
	soon "a display that goes loses its name, with no reload" '^foyer menu stage$' ls $NAMES
}

test_restarts() {
	projector remote input=computer1 >/dev/null
	before=$(settings_sent)
	expect "both can be restarted" 0 '(OK.*){4}' sh -c "$DAEMON restart && $POLICY restart"

	killed=$(pidof avdispd)
	kill -KILL "$killed"
	soon "a crash is logged" 'daemon.err avdispd: ended with status 137' cat $LOG
	soon "and avdispd comes back" 'is running' $DAEMON status
	soon "with its links" '^up$' cat $NAMES/foyer/link

	kill -KILL "$(listener)"
	soon "the loss of the listener ends avdisp-policy" \
		'watches for new displays has ended.*avdisp-policy: ended with status 1' cat $LOG
	soon "and it comes back" 'is running' $POLICY status

	rmmod avdisp
	soon "the names go with the module" '^$' ls $NAMES
	modprobe avdisp
	soon "and come back with it" '^foyer menu firmware$' labels
	soon "with the permissions" '^dialout$' stat -c %G /sys/class/backlight/avdisp-firmware/brightness
	soon "and nothing pending" '^on on$' cat $NAMES/stage/power_state $NAMES/foyer/power_state \
		$NAMES/stage/pending $NAMES/foyer/pending
	expect "none of that ran on_start or on_shutdown" 0 "^$before\$" settings_sent
}

test_failed_start() {
	$DAEMON stop >/dev/null
	echo AVDISPD_ARGS=--no-such-option >/etc/default/avdisp
	expect "a start that fails says so" 1 'FAIL.*syslog says why' $DAEMON start
	soon "and syslog has the cause" 'no-such-option.*ended with status 2' cat $LOG
	: >/etc/default/avdisp
	expect "it can be stopped between two tries" 0 'Stopping avdispd: OK Starting avdispd: OK' \
		$DAEMON restart
	soon "and serves again" '^up$' cat $NAMES/foyer/link
}

test_soft_reboot() {
	for script in "$POLICY" /etc/init.d/S46avdisp-shutdown "$DAEMON"; do
		$script stop >/dev/null
	done
	expect "stopping all three scripts switches off" 0 '' projector wait power_state=off
	# As an initramfs leaves it, whose udevd has ended
	mkdir /run/udev && : >/run/udev/control
	expect "they start again" 0 '(OK.*){2}' sh -c "$DAEMON start && $POLICY start"
	expect "and on_start runs again, whatever a dead udevd has left" 0 '' projector wait input=hdmi2
	expect "on both displays" 0 '' foyer wait power_state=on
	soon "which the driver sees" '^on on$' cat $NAMES/stage/power_state $NAMES/foyer/power_state
}

test_shutdown() {
	reboot
	until_in /run/machine stopped >/dev/null 2>&1
	expect "the scripts stop in order" 0 \
		'^Stopping avdisp-policy: OK Running on_shutdown.*: OK Stopping avdispd: OK$' cat /run/shutdown.log
	expect "shutdown has switched the UART's display off" 0 '^off$' projector get power_state
	expect "and the network's" 0 '^off$' foyer get power_state
	expect "no program is left" 1 '^$' pidof avdispd avdisp-policy
}

cp $CONFIG /tmp/first.conf
test_boot || { finish; exit; }
test_late_adapter
test_reload
test_missed_events
test_restarts
test_failed_start
test_soft_reboot
test_shutdown
finish || { sed 's/^/# /' $LOG; false; }
