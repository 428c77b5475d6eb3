#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# usage: guest.sh [OPTION]... [SCRIPT [ARGUMENT]...]
#
# Boots a kernel under QEMU, with the module and no network, and runs SCRIPT as
# root in busybox. SCRIPT is a file, which is copied in, or a command of the
# guest; without one you get a shell. Build with `make tools module-KERNEL`.
#
#   --kernel KERNEL      6.1 (the default), 6.12, latest, debug; arm64 with --dtb
#   --image FILE         boots this image instead, built from that kernel's tree
#   --append WORDS       adds to the kernel's command line
#   --icount             an instruction takes 1 ns, however slow or busy the host
#   --cpus N             processors of the PC guest; one by default
#   --dtb FILE           the device tree of the arm64 guest, a Raspberry Pi 3
#   --file FILE[:PATH]   copies a file or directory in, by default to /bin;
#                        a program brings its shared libraries
#   --tree DIRECTORY     lays a directory over the guest's root, last of all;
#                        its symbolic links stay links
#   --init FILE          the first process, in place of guest/init.sh; it has to
#                        print `guest: status N` and `guest: finished` on the
#                        console, and reboot. SCRIPT's line is in /guest/command
#   --env NAME=VALUE     sets a variable; GUEST_KERNEL is always set
#   --udev               runs udevd, with the rules for /dev/serial
#   --gpu                adds a graphics card, which `modprobe bochs` drives; its
#                        connector is Virtual-1
#   --connector TYPE     likewise, but with HDMI-A-1, DP-1 or eDP-1; may be
#                        repeated with another type, and not used with --gpu
#   --no-module          leaves avdisp.ko out
#   --no-load            leaves `modprobe avdisp` to the script
#   --excuse FUNCTION    passes a mere warning that has FUNCTION in its trace
#   --plain              for a script that is no test: needs and adds no TAP
#   --interactive        the same, and gives the script the terminal
#
# Each of these adds a simulator on the host. Counting from 0, the guest controls
# it with `avdisp-sim --connect /dev/simN`, one command at a time.
#
#   --serdev MODEL       on the next UART, bound by firmware
#   --tty MODEL          on the next UART, unbound: /dev/ttyS1 to ttyS3
#   --usb MODEL          on an FTDI adapter with the serial number SIMn, which
#                        the simulator's `unplug` and `plug` pull and push
#
# These apply to the last one added, and may be repeated:
#
#   --property NAME[=VALUE]   firmware property: text, a number, or N,N,...;
#                             those from a reg=ID on are a child's, on a chain
#   --chain IDS               the displays that the simulator plays, as 1,2,5-8
#   --set NAME=VALUE          simulator setting
#   --expect NAME=VALUE       what the simulator must say at the end
#
# The run fails on SCRIPT's exit status or its TAP, a kernel warning, and a gap
# under 40 ms or an undefined frame at any simulator. That includes those that
# the guest starts with `start-sim NAME ARGUMENT...`.
set -euo pipefail
shopt -s inherit_errexit
# shellcheck source=tests/scripts/lib.sh
. "${0%/*}/lib.sh"
# shellcheck source=tests/scripts/guest/initramfs.sh
. "$SCRIPTS/guest/initramfs.sh"
# shellcheck source=tests/scripts/guest/verdict.sh
. "$SCRIPTS/guest/verdict.sh"

# A console holds stray bytes, which no pattern matches in UTF-8.
export LC_ALL=C

EXCUSE='' KERNEL=6.1 IMAGE='' DTB='' GPU='' PLAIN='' INTERACTIVE='' CPUS=1
CONNECTORS=() ICOUNT='' GUEST_PORTS='' GUEST_MODULES=''
CMDLINE="quiet panic=-1 mitigations=off printk.devkmsg=on"
module=load udev='' init=$SCRIPTS/guest/init.sh files=() trees=() variables=() children=()
# One element for each simulator; those of the last three are lines.
links=() models=() properties=() settings=() expectations=()

parse_options() {
	while [[ ${1-} == -* ]]; do
		case $1 in
		--)		shift; break ;;
		--help)		sed -n '4,/^set /s/^# \?//p' "$0"; exit ;;
		--udev)		udev=yes ;;
		--gpu)		GPU=yes ;;
		--icount)	ICOUNT=yes ;;
		--no-module)	module='' ;;
		--no-load)	module=copy ;;
		--plain)	PLAIN=yes ;;
		--interactive)	PLAIN=yes INTERACTIVE=yes ;;
		*)		parse_value "$1" "${2-}"; shift ;;
		esac
		shift
	done
	command=("$@")
	(($#)) || command=(sh) PLAIN=yes INTERACTIVE=yes
}

parse_value() {
	[[ $2 ]] || die "$1 is unknown or needs a value; see --help"
	if [[ $1 =~ ^--(property|chain|set|expect)$ ]] && ((!${#links[@]})); then
		die "$1 comes after --serdev, --tty or --usb"
	fi
	case $1 in
	--kernel)	KERNEL=$2 ;;
	--image)	IMAGE=$2 ;;
	--append)	CMDLINE+=" $2" ;;
	--cpus)		CPUS=$2 ;;
	--connector)	CONNECTORS+=("$2") ;;
	--excuse)	EXCUSE=$2 ;;
	--dtb)		DTB=$2 ;;
	--file)		files+=("$2") ;;
	--tree)		trees+=("$2") ;;
	--init)		init=$2 ;;
	--env)		variables+=("$2") ;;
	--property)	properties[-1]+=$2$'\n' ;;
	--chain)	settings[-1]+=--chain$'\n'$2$'\n' ;;
	--set)		settings[-1]+=$2$'\n' ;;
	--expect)	expectations[-1]+=$2$'\n' ;;
	--serdev | --tty | --usb)
		links+=("${1#--}") models+=("$2") properties+=('') settings+=('') expectations+=('')
		;;
	*)		die "$1 is unknown; see --help" ;;
	esac
}

clean_up() {
	((!${#children[@]})) || kill "${children[@]}" 2>/dev/null || true
	wait
	rm -rf "$WORK"
}

load_if_module() {
	local name

	for name; do
		[[ ! -f $KERNEL_DIR/modules/$name.ko ]] || GUEST_MODULES+=" $name"
	done
}

add_display() {
	local n=$1 words

	mapfile -t words < <(printf %s "${settings[n]}")
	"$BUILD/avdisp-sim" --model "${models[n]}" --unix "$WORK/line$n" \
		--control "$WORK/control$n" --background "$WORK/pid$n" "${words[@]}" >/dev/null
	children+=("$(<"$WORK/pid$n")")

	mapfile -t words < <(printf %s "${properties[n]}")
	"machine_${links[n]}" "$n" "${models[n]}" "${words[@]}"
	machine_control "$n"
}

# quote WORD...: for busybox's shell
quote() {
	local word

	for word; do
		printf "'%s' " "${word//\'/\'\\\'\'}"
	done
}

build_retyped_gpu() {
	"$SCRIPTS/guest/retype/build.sh" "$KERNEL_DIR/build" "$KERNEL_DIR/modules/bochs.ko"
}

add_contents() {
	local file directory modules=()

	if [[ $module ]]; then
		modules=("$BUILD/module-$KERNEL/avdisp.ko")
		[[ -f ${modules[0]} ]] || die "${modules[0]} does not exist: run make module-$KERNEL"
	fi
	if ((${#CONNECTORS[@]})); then
		directory=$(cached "retyped-gpu-$KERNEL" \
			"$(cat "$KERNEL_DIR"/{.stamp,release} "$SCRIPTS"/guest/retype/* | digest)" \
			build_retyped_gpu)
		modules+=("$directory"/{retype,bochs}.ko)
	fi
	add_modules "$KERNEL_DIR" "${modules[@]}"
	[[ $module != load ]] || GUEST_MODULES+=" avdisp"
	[[ ! $udev ]] || add_udev
	add_file "$init" init
	chmod +x "$ROOT/init"
	for file in "${files[@]}"; do
		add_file "${file%%:*}" "$([[ $file != *:* ]] || echo "${file#*:}")"
	done
	if [[ -f ${command[0]} ]]; then
		add_file "${command[0]}"
		command[0]=/bin/${command[0]##*/}
		chmod +x "$ROOT${command[0]}"
	fi

	echo "export $(quote "GUEST_KERNEL=$KERNEL" "GUEST_PORTS=$GUEST_PORTS" \
		"GUEST_MODULES=$GUEST_MODULES" "${variables[@]}")" >"$ROOT/guest/environment"
	{
		echo 'exec <>/dev/output >&0 2>&0'
		if [[ $INTERACTIVE ]]; then
			echo "stty sane $(stty size | sed -E 's/(.*) (.*)/rows \1 cols \2/')"
			echo "export $(quote "TERM=${TERM:-vt100}")"
		else
			echo 'exec </dev/null'
		fi
		quote "${command[@]}"
		# The session's end discards unsent output; stty waits for it.
		# shellcheck disable=SC2016
		echo '; status=$?; stty -F /dev/output sane; exit $status'
	} >"$ROOT/guest/command"

	# Last, because a write through a tree's absolute link would land on the host.
	for file in "${trees[@]}"; do
		add_tree "$file"
	done
}

boot() {
	pack_initramfs >"$WORK/initramfs"
	QEMU+=(-accel tcg -nodefaults -no-user-config -nic none -display none -no-reboot
		-kernel "${IMAGE:-$KERNEL_DIR/vmlinuz}" -initrd "$WORK/initramfs" -append "$CMDLINE")
	[[ ! $ICOUNT ]] || QEMU+=(-icount shift=0)
	if [[ $INTERACTIVE ]]; then
		"${QEMU[@]}"
		return
	fi

	mkfifo "$WORK/pipe"
	"${QEMU[@]}" </dev/null >"$WORK/pipe" &
	children+=($!)
	# QEMU's Raspberry Pi cannot reset, so it halts and QEMU stays.
	sed -u 's/\r$//; /Reboot failed -- System halted/q' <"$WORK/pipe" | tee "$WORK/output" &
	wait $!
}

parse_options "$@"
KERNEL_DIR=$("$SCRIPTS/cache/kernel.sh" "$KERNEL")

WORK=$(mktemp -d -t avdisp-guest.XXXXXX)
ROOT=$WORK/root
trap clean_up EXIT
trap 'show_console; exit 143' TERM

QEMU_VERSION=$(qemu-system-x86_64 --version | sed -n '1s/.*version \([0-9.]*\).*/\1/p')
RECONNECT=reconnect-ms=1000
dpkg --compare-versions "$QEMU_VERSION" ge 9.2 || RECONNECT=reconnect=1

if [[ $KERNEL == arm64 ]]; then
	# shellcheck source=tests/scripts/guest/machine-pi.sh
	. "$SCRIPTS/guest/machine-pi.sh"
else
	# shellcheck source=tests/scripts/guest/machine-pc.sh
	. "$SCRIPTS/guest/machine-pc.sh"
fi

machine_start
for n in "${!links[@]}"; do
	add_display "$n"
done
add_contents
boot
judge
