# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# The PC guest. COM1 is the kernel's console and COM2 to COM4 take displays.
# The command's output and the simulators' control lines are PCI UARTs, as are
# the lines of further displays that firmware describes. There can be twelve.

# shellcheck source=tests/scripts/guest/ssdt.sh
. "$SCRIPTS/guest/ssdt.sh"
# shellcheck source=tests/scripts/guest/retype/card.sh
. "$SCRIPTS/guest/retype/card.sh"

uarts=0
slot=$((0xf))

# add_pci_uart NAME CHARDEV: in the next slot
add_pci_uart() {
	((++slot <= 0x1b)) || die "the guest has twelve PCI UARTs"
	QEMU+=(-chardev "$2,id=$1" -device "pci-serial,chardev=$1,addr=$(printf %#x "$slot")")
}

# add_port NAME CHARDEV: a line that the guest knows as /dev/NAME
add_port() {
	add_pci_uart "$@"
	GUEST_PORTS+=" $1:$(printf %x "$slot")"
}

machine_start() {
	local type card

	QEMU=(qemu-system-x86_64 -M pc -m 768 -smp "$CPUS" -serial "file:$WORK/console")
	# A busy host spoils the calibration of the TSC, and with it the 40 ms gap.
	CMDLINE+=" console=ttyS0,115200 8250.nr_uarts=16 clocksource=hpet no_timer_check"
	# QEMU's ACPI method for PCI interrupts takes the debug kernel half a minute a device.
	[[ $KERNEL != debug ]] || CMDLINE+=" acpi=noirq"
	# `quiet` would hide a built-in driver's warnings, and where a boot has stopped.
	[[ $KERNEL != debug ]] || CMDLINE+=" loglevel=7"
	[[ ! $GPU ]] || QEMU+=(-device "bochs-display,romfile=")
	for type in "${CONNECTORS[@]}"; do
		card=$(retyped_card "$type")
		QEMU+=(-device "$card")
	done
	add_base amd64
	add_file "$BUILD/avdisp-sim"
	add_port output "stdio,signal=$([[ $INTERACTIVE ]] && echo off || echo on)"
}

# The ACPI path of the UARTs depends on QEMU's version, so ask a guest.
find_uart_scope() {
	"$SCRIPTS/guest.sh" --plain --no-module -- \
		sh -c 'cat /sys/bus/acpi/devices/PNP0501:00/path' | sed -n 's/\.COM1$//p' >scope
	[[ -s scope ]] || die "the guest has no ACPI device for COM1"
}

# machine_tty NUMBER
machine_tty() {
	# Without ACPI, interrupt 5 is kept for PCI.
	local irqs=(4 3 6 7)

	((++uarts < 4)) || die "the guest has three UARTs for displays"
	# QEMU lists them in reverse, and the guest should probe them in order.
	QEMU=("${QEMU[0]}" -chardev "socket,id=line$1,path=$WORK/line$1,$RECONNECT"
		-device "isa-serial,chardev=line$1,index=$uarts,irq=${irqs[uarts]}" "${QEMU[@]:1}")
}

# machine_serdev NUMBER MODEL PROPERTY...
machine_serdev() {
	local scope node compatible

	if ((uarts < 3)); then
		machine_tty "$1"
		scope=$(cached "qemu-$QEMU_VERSION" 1 find_uart_scope)
		node=$(<"$scope/scope").COM$((uarts + 1))
	else
		add_pci_uart "line$1" "socket,path=$WORK/line$1,$RECONNECT"
		printf -v node '\\_SB_.PCI0.S%02X_' $((slot << 3))
	fi
	compatible=$(grep -rhoP "MODEL\(\"$2\", \"[^\"]*\", \"\K[^\"]*" "$SCRIPTS/../../driver/families")
	ssdt "$1" "$node" "compatible=$compatible" "${@:3}" >"$WORK/ssdt$1.asl"
	iasl "$WORK/ssdt$1.asl" >"$WORK/iasl" 2>&1 || die "$(<"$WORK/iasl")"
	QEMU+=(-acpitable "file=$WORK/ssdt$1.aml")
}

# QEMU unplugs the adapter while its socket is closed, and plugs it in again.
machine_usb() {
	local controller=qemu-xhci driver=xhci-pci

	# With Linux 7.3, QEMU 7.2's xHCI may receive nothing from a port that is opened again.
	[[ $KERNEL != latest ]] || controller=piix3-usb-uhci driver=uhci-hcd
	if [[ ${QEMU[*]} != *$controller* ]]; then
		QEMU+=(-device "$controller")
		load_if_module "$driver" ftdi_sio
	fi
	QEMU+=(-chardev "socket,id=line$1,path=$WORK/line$1,$RECONNECT"
		-device "usb-serial,chardev=line$1,serial=SIM$1")
}

machine_control() {
	add_port "sim$1" "socket,path=$WORK/control$1"
}
