#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# usage: kernel.sh 6.1 | 6.12 | latest | arm64 | armhf | debug
#        kernel.sh tools | busybox ARCH
#        kernel.sh copy DIRECTORY | remake DIRECTORY TARGET...
#
# Puts a kernel in the cache, unless it is there, and prints its directory:
#
#   build      its headers, usable as KDIR; Debian's come with their compiler
#   vmlinuz    the image (armhf has none)
#   release    what `uname -r` says
#   modules/   the modules that guests load
#
# `tools` is checkpatch and the kselftest harness from the kernel's source, and
# `busybox` is the guests' userland. `copy` copies the debug kernel's build, and
# `remake` runs make there with the same flags, so that only changes are built.
set -euo pipefail
shopt -s inherit_errexit
# shellcheck source=tests/scripts/lib.sh
. "${0%/*}/../lib.sh"
# shellcheck source=tests/scripts/cache/debian.sh
. "$SCRIPTS/cache/debian.sh"

GUEST_MODULES=(crc16 uhci-hcd xhci-pci ftdi_sio dummy veth bochs)
# The other checkers and the scheduler are where KASAN costs an emulated processor most.
UNSANITIZED=(KASAN_SANITIZE_{lockdep,kmemleak,debugobjects,rbtree,fair,tree}.o=n
	KASAN_SANITIZE_{unwind_frame,stacktrace,dumpstack,dumpstack_64,extable}.o=n)
# These take long to build and to run with KASAN, and are handed none of the driver's memory.
UNSANITIZED_DIRECTORIES=(arch/x86/events drivers/{acpi,acpi/acpica,pci,usb/core,usb/host} fs/proc net/ipv4)
# Looking for warnings slows the build down, so only the driver gets them.
# shellcheck disable=SC2016 # kbuild expands it
QUIET_FLAGS='$(if $(findstring avdisp,$(obj)),,-w -ftrack-macro-expansion=0)'
unset MAKEFLAGS MFLAGS MAKELEVEL CFLAGS LDFLAGS

# keep_module NAME: copies a module, unless it is built in, and those it needs
keep_module() {
	local file name needed

	file=$(find image/ -name "${1//[-_]/[-_]}.ko*")
	name=modules/$1.ko
	[[ $file && ! -f $name ]] || return 0
	xz -dcf "$file" >"$name"
	for needed in $(modinfo -F depends "$name" | tr , ' '); do
		keep_module "$needed"
	done
}

kernel_packages() {
	with_dependencies "$1" |
		grep -E '^linux-(image|binary|modules|base|headers)-(unsigned-)?[0-9]'
}

# shellcheck disable=SC2046 # package names hold no spaces
unpack_image() {
	local module

	unpack image $(kernel_packages "$1")
	cp "$(find image/ -type f -name 'vmlinuz*' -print -quit)" vmlinuz
	mkdir modules
	for module in "${GUEST_MODULES[@]}"; do
		keep_module "$module"
	done
	find image/ -name bcm2837-rpi-3-b.dtb -type f -exec cp {} . \;
	rm -rf image
}

# shellcheck disable=SC2046
unpack_headers() {
	local suite=$1 package=$2 triplet=$3 needs gcc headers

	needs=$(with_dependencies "$package")
	unpack root $(grep -E '^linux-(headers|base)-[0-9]' <<<"$needs")

	gcc=$(grep -o -m1 'gcc-[0-9]*$' root/usr/src/*/.kernelvariables)
	use_archive "$suite" amd64
	unpack root $(with_dependencies $(grep -E "^(linux-kbuild|pahole)" <<<"$needs") \
		"$gcc$([[ $triplet == x86_64-* ]] || echo "-$triplet")")
	relocate "$PWD/root"

	headers=$(dirname root/usr/src/*/Module.symvers)
	ln -s "$headers" build
	echo "${headers##*/linux-headers-}" >release
	sed -i "s,/usr/src/,$PWD/root/usr/src/," build/Makefile
	# BTF is of no use to the tests.
	sed -i /^CONFIG_DEBUG_INFO_BTF_MODULES=/d build/include/config/auto.conf
	cat >>build/.kernelvariables <<-END
		override CROSS_COMPILE = $PWD/root/usr/bin/$triplet-
		override CC = \$(CROSS_COMPILE)$gcc -B\$(CROSS_COMPILE)
		override PAHOLE = $PWD/root/usr/bin/pahole
	END
}

# Debian's modpost for x86-64 has the size of a 32-bit of_device_id wrong, so use ARM's own.
emulate_arm_modpost() {
	local modpost

	modpost=$(cd root && echo usr/lib/linux-kbuild-*/scripts/mod/modpost)
	unpack qemu qemu-user-static
	use_archive "$1" armhf
	unpack arm libc6 "$(cut -d / -f 3 <<<"$modpost")"
	cat >"root/$modpost" <<-END
		#!/bin/sh
		exec "$PWD/qemu/usr/bin/qemu-arm-static" -L "$PWD/arm" "$PWD/arm/$modpost.real-lsb-32" "\$@"
	END
	find qemu -type f ! -name qemu-arm-static -delete
}

# debian_kernel SUITE SERIES ARCH FLAVOUR TRIPLET
debian_kernel() {
	local suite=$1 series=$2 arch=$3 flavour=$4 triplet=$5 packages image headers

	[[ $(uname -m) == x86_64 ]] || die "the test kernels need an x86-64 machine"
	use_archive "$suite" "$arch"
	packages=$(newest_kernel "$series" "$flavour")
	read -r image headers <<<"$packages"
	say "Unpacking Debian's $image ($suite) into $PWD; it is not installed."
	[[ $arch == armhf ]] || unpack_image "$image"
	unpack_headers "$suite" "$headers" "$triplet"
	[[ $arch != armhf ]] || emulate_arm_modpost "$suite"
}

# Installing busybox-static would replace the busybox of the machine's own initramfs.
static_busybox() {
	use_archive bookworm "$1"
	unpack . busybox-static
}

# extract_source TAR-ARGUMENT...
extract_source() {
	local deb

	use_archive bookworm amd64
	deb=$(download linux-source-6.1)
	dpkg-deb --fsys-tarfile "$deb" | tar -xO ./usr/src/linux-source-6.1.tar.xz |
		xz -dT0 | tar -x --strip-components=1 --no-same-owner "$@"
}

kernel_tools() {
	say "Extracting checkpatch and the kselftest harness into $PWD."
	extract_source --touch \
		linux-source-6.1/scripts/{checkpatch.pl,spelling.txt,const_structs.checkpatch} \
		linux-source-6.1/tools/testing/selftests/kselftest{,_harness}.h
	# A case that needs five seconds of a processor has taken over 30 on a busy host.
	sed -i 's/^#define TEST_TIMEOUT_DEFAULT .*/#define TEST_TIMEOUT_DEFAULT 300/' \
		tools/testing/selftests/kselftest_harness.h
}

# debug_make DIRECTORY TARGET...
debug_make() {
	nice make -s -C "$1" -j"$(nproc)" "${UNSANITIZED[@]}" CFLAGS_{KERNEL,MODULE}="$QUIET_FLAGS" "${@:2}"
}

# With lockdep, Linux 6.1 tests RCU Tasks as it boots. That races with the flavour's
# new thread for tasks_gp_mutex, and now and then deadlocks. No option turns it off.
remove_rcu_tasks_self_test() {
	sed -i 's/^#ifdef CONFIG_PROVE_RCU$/#if 0/' build/kernel/rcu/tasks.h
}

debug_kernel() {
	local directory lost

	say "Building the debug kernel in $PWD; this is done once and takes a while."
	mkdir build modules
	extract_source -C build --exclude='linux-source-6.1/drivers/gpu/drm/*/*/*.[ch]'
	remove_rcu_tasks_self_test
	for directory in "${UNSANITIZED_DIRECTORIES[@]}"; do
		echo 'KASAN_SANITIZE := n' >>"build/$directory/Makefile"
	done
	make -s -C build tinyconfig >/dev/null
	(cd build && scripts/kconfig/merge_config.sh .config "$1" >/dev/null 2>&1)
	lost=$(grep ^CONFIG_ "$1" | grep -vxFf build/.config || true)
	[[ -z $lost ]] || die "the debug kernel's configuration lost $lost"
	debug_make build bzImage modules
	! grep -q rcu_tasks_verify build/System.map || die "the debug kernel still tests RCU Tasks"
	cp build/arch/x86/boot/bzImage vmlinuz
	cp build/include/config/kernel.release release
	find build -name '*.ko' -exec cp -t modules {} +
}

# copy_debug_build DIRECTORY
copy_debug_build() {
	local build

	build=$("$0" debug)/build
	cp -a --reflink=auto "$build" "$1"
	# objtool is rebuilt when its path changes, and every object depends on its date.
	debug_make "$1" tools/objtool
	find "$1/tools/objtool" -type f -exec touch -r "$build/tools/objtool/objtool" {} +
}

recipe="1 ${GUEST_MODULES[*]}"
config=$SCRIPTS/cache/debug-kernel.config
pc=(amd64 amd64 x86_64-linux-gnu)

case ${1-} in
6.1)	cached linux-6.1 "$recipe" debian_kernel bookworm '6\.1' "${pc[@]}" ;;
6.12)	cached linux-6.12 "$recipe" debian_kernel bookworm '6\.12' "${pc[@]}" ;;
latest)	# The month is in the recipe so that this one stays the latest.
	cached linux-latest "$recipe $(date +%Y-%m)" \
		debian_kernel trixie-backports '([7-9]|[1-9][0-9])\.[0-9]+' "${pc[@]}" ;;
arm64)	cached linux-arm64 "$recipe" debian_kernel bookworm '6\.1' arm64 arm64 aarch64-linux-gnu ;;
armhf)	cached linux-armhf "$recipe" \
		debian_kernel bookworm '6\.1' armhf armmp arm-linux-gnueabihf ;;
debug)	cached linux-debug "3 $(gcc -dumpversion) $(grep CONFIG_ "$config" | digest)" debug_kernel "$config" ;;
copy)	copy_debug_build "$2" ;;
remake)	debug_make "${@:2}" ;;
busybox) cached "busybox-$2" 1 static_busybox "$2" ;;
tools)	cached kernel-tools 2 kernel_tools ;;
*)	die "no kernel '${1-}': choose 6.1, 6.12, latest, arm64, armhf or debug" ;;
esac
