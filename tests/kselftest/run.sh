#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# usage: run.sh serdev | variants | firmware | bad-firmware | power-on
#        run.sh daemon | stress | soak
#
# Runs in a guest that build.mk describes: names its displays (see lib/rig.h)
# and runs the test programs on them. Most of a test is waiting for the wire, so
# different displays are tested side by side. $ONLY, if set, lists the programs
# to run.

EVERY_TRANSPORT='power settings events'
MAXELL="$EVERY_TRANSPORT levels backlight"
NEWER_MODELS='samsung-mdc lg-signage nec-display philips-sicp hitachi-projector'

# rig NAME MODEL TRANSPORT SIMULATOR
rig() {
	rig=/run/rig/$1
	mkdir -p "$rig"
	echo "$2" >"$rig/model"
	echo "$3" >"$rig/transport"
	ln -s "$4" "$rig/sim"
}

# serdev NAME MODEL N: the display that the guest's Nth option added
serdev() {
	rig "$1" "$2" serdev "/dev/sim$3"
	for device in /sys/bus/serial/devices/*-0; do
		if grep -q "AVD$3\$" "$device/firmware_node/path"; then
			ln -s "$device" "$rig/device"
		fi
	done
}

# usb NAME MODEL N
usb() {
	rig "$1" "$2" serial "/dev/sim$3"
	printf '%s\n' "address = /dev/serial/by-id/usb-QEMU_QEMU_USB_SERIAL_SIM$3-if00-port0" \
		"model = $2" >"$rig/section"
}

# network NAME MODEL TRANSPORT PORT [CONFIGURATION LINE]...
network() {
	name=$1 model=$2 transport=$3 port=$4
	shift 4
	rig "$name" "$model" "$transport" "/run/sim/$name"
	printf '%s\n' "address = $transport://127.0.0.1:$port" "model = $model" "$@" >"$rig/section"

	[ "$model" != pjlink ] || model=maxell-mp-tw4011
	echo "--model $model --$transport $port" >"$rig/arguments"
	start-sim "$name" --model "$model" "--$transport" "$port"
	renice -n -10 -p "$(cat "/run/sim/$name.pid")"
}

# pty NAME MODEL [ARGUMENT]...: on a tty, through avdispd
pty() {
	rig "$1" "$2" serial "/run/sim/$1"
	printf '%s\n' "address = /run/$1.tty" "model = $2" >"$rig/section"
	name=$1 model=$2
	shift 2
	start-sim "$name" --model "$model" --pty "/run/$name.tty" "$@"
	renice -n -10 -p "$(cat "/run/sim/$name.pid")"
}

# chain NAME: makes a rig of each display on that rig's line; see chain.c
chain() {
	id=0
	for member in left right 3; do
		id=$((id + 1)) rig=/run/rig/$1-$member
		cp -a "/run/rig/$1" "$rig"
		echo "$id" >"$rig/id"
		[ ! -f "$rig/section" ] || echo "id = $id" >>"$rig/section"
	done
}

# run RIG PROGRAM...: prints each program's TAP in one piece, with the rig's name
run() {
	export RIG="$1"
	shift
	for program; do
		case " ${ONLY:-$program} " in
		*" $program "*) ;;
		*) continue ;;
		esac

		tap=/tmp/$RIG-$program.tap
		began=$(date +%s)
		"kselftest-$program" >"$tap" 2>&1 || touch /tmp/failed
		until mkdir /tmp/printing 2>/dev/null; do
			sleep 1
		done
		sed -E "/^# +(RUN|OK) /d; s/^(not )?ok [0-9]+ /&$RIG: $program: /" "$tap"
		echo "# $RIG: $program took $(($(date +%s) - began)) s"
		rmdir /tmp/printing
	done
}

mkdir -p /etc/avdisp/displays.conf.d

# shellcheck disable=SC2086 # the lists are words
case $1 in
serdev)
	serdev maxell maxell-mp-tw4011 0
	serdev table maxell-mp-tw4011 1
	serdev planar planar-pt3285pw 2
	run maxell $EVERY_TRANSPORT &
	run table maxell trace levels backlight &
	run planar planar &
	wait
	run maxell netlink suspend removal connector
	;;
variants)
	serdev cold maxell-mp-tw4011 0
	serdev scale maxell-mp-tw4011 1
	serdev pace maxell-mp-tw4011 2
	run cold cold-start &
	run scale scales ranges cancel &
	run pace pace &
	wait
	;;
firmware)
	serdev uart-dimmer maxell-mp-tw3011 0
	serdev uart-no-backlight maxell-mp-tw4011 1
	serdev slow-planar planar-pt3285pw 2
	run uart options &
	FRAMES=as_printed STARTUP_MS=6000 BAUD=4800 run slow-planar planar &
	wait
	;;
bad-firmware)
	n=0
	while read -r name model complaint; do
		serdev "$name" "$model" $n
		COMPLAINT=$complaint run "$name" bad-firmware
		n=$((n + 1))
	done <<-END
		range maxell-mp-tw4011 backlight-range must be
		label maxell-mp-tw4011 the label is over 63 bytes
		speed planar-pt3285pw current-speed must be
		format lg-signage display@2: lg,frame-format must be standard, wide-id or short-data
		id nec-display display@101: reg must be the display.s ID, from 1 to 100
		twins samsung-mdc reg is 3, and another display has that ID
		children maxell-mp-tw4011 display@1: maxell-mp-tw4011 has no IDs
	END
	;;
power-on)
	serdev maxell maxell-mp-tw4011 0
	serdev planar planar-pt3285pw 1
	serdev unasked maxell-mp-tw4011 2
	serdev wall samsung-mdc 3
	chain wall
	run maxell power-on-at-boot
	run wall chain
	;;
daemon)
	usb usb maxell-mp-tw4011 0
	network tcp maxell-mp-tw4011 tcp 23
	network tcp9715 maxell-mp-tw4011 tcp9715 9715
	network pjlink pjlink pjlink 4352
	network planar planar-pt3285pw tcp 2001 'frame = crc' 'startup_seconds = 1'
	network tcp-dimmer maxell-mp-tw3011 tcp 2002 'backlight = light_output_level' \
		'range = 10..90' 'absolute_levels = yes' 'connector = Virtual-1'
	network tcp-no-backlight maxell-mp-tw4011 tcp 2003 'backlight = none' 'range = -5..5'
	n=0
	for make in $NEWER_MODELS; do
		n=$((n + 1))
		serdev "uart-$make" "$make" $n
		pty "tty-$make" "$make"
		network "tcp-$make" "$make" tcp $((2010 + n))
	done
	pty wall samsung-mdc --chain 1-3
	chain wall
	for make in $NEWER_MODELS; do
		for transport in uart tty tcp; do
			run "$transport-$make" signage &
		done
	done
	run wall chain &
	# The module does the same for each of these, and the debug kernel is slow.
	transports='usb tcp tcp9715'
	[ "$GUEST_KERNEL" != debug ] || transports=tcp9715
	for transport in $transports; do
		run $transport $MAXELL recovery &
	done
	{
		run pjlink $EVERY_TRANSPORT recovery pjlink
		FRAMES=crc STARTUP_MS=1000 run planar planar
		run tcp options
	} &
	wait
	run tcp daemon suspend removal
	;;
stress)
	serdev maxell maxell-mp-tw4011 0
	network tcp maxell-mp-tw4011 tcp 23
	network pjlink pjlink pjlink 4352
	serdev wall samsung-mdc 1
	chain wall
	run wall chain
	# Only the debug kernel can make allocations fail.
	[ "$GUEST_KERNEL" != debug ] || run maxell no-memory
	run maxell stress
	;;
soak)
	network tcp maxell-mp-tw4011 tcp 23
	network tcp9715 maxell-mp-tw4011 tcp9715 9715
	network pjlink pjlink pjlink 4352
	run pjlink soak
	;;
esac

[ -e /tmp/failed ] || exit 0
[ ! -f /run/avdispd.log ] || tail -n 100 /run/avdispd.log | sed 's/^/# /'
exit 1
