# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034 # guest.sh uses the variables
#
# The Raspberry Pi 3 guest. Its PL011 takes the display, as the tree given with
# --dtb describes, and its mini UART is the console. No line is left for the
# simulator's control socket.
#
# The display cannot have the mini UART. QEMU's has no divisor latch, so setting
# a speed sends a stray byte, and 19200 baud hangs the guest.

machine_start() {
	[[ $DTB ]] || die "the arm64 guest needs --dtb"
	QEMU=(qemu-system-aarch64 -M raspi3b -dtb "$DTB"
		-chardev "socket,id=line0,path=$WORK/line0" -serial chardev:line0
		-chardev "stdio,id=console,logfile=$WORK/console" -serial chardev:console)
	CMDLINE+=" console=ttyS1,115200 maxcpus=1"
	add_base arm64
}

machine_serdev() {
	(($1 == 0)) || die "the Raspberry Pi has one UART for a display"
}

machine_control() {
	:
}
