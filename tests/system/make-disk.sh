#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# usage: make-disk.sh packages | source DIRECTORY
#
# Installs avdisp on a copy of the base image, and leaves disk, vmlinuz and
# initrd in DIRECTORY. That is done in a chroot, where compiling takes a tenth
# of the time that it would under emulation.
#
#   packages   with dpkg, from the packages in $BUILD and nothing else
#   source     with `make install`, from a clone that is then deleted
set -euo pipefail
shopt -s inherit_errexit
# shellcheck source=tests/scripts/lib.sh
. "${0%/*}/../scripts/lib.sh"

how=$1 out=$(realpath "$2")
root=$out/root

if [[ ! ${BASE_IMAGE-} ]]; then
	BASE_IMAGE=$("${0%/*}/base-image.sh")
	export BASE_IMAGE
	as_root=()
	((!EUID)) || as_root=(--map-auto --map-root-user)
	exec unshare "${as_root[@]}" --mount --pid --kill-child "$0" "$@"
fi

in_guest() {
	chroot "$root" env -i PATH=/usr/sbin:/usr/bin DEBIAN_FRONTEND=noninteractive "$@"
}

install_packages() {
	cp "$BUILD"/avdisp_*.deb "$BUILD"/avdisp-dkms_*.deb "$root/tmp"
	in_guest sh -c 'dpkg --force-unsafe-io -i /tmp/*.deb && rm /tmp/*.deb'
}

# The repository is made from the working tree, so that the test sees its edits.
install_source() {
	local git=(git -C "$TOP" --git-dir="$out/repository" --work-tree=.)

	git init -q --bare "$out/repository"
	"${git[@]}" add --all
	"${git[@]}" -c user.name=test -c user.email=test@localhost commit -qm Snapshot
	git clone -q "file://$out/repository" "$out/clone"
	env -u BUILD make -s -C "$out/clone" -j"$(nproc)" install install-dkms DESTDIR="$root"
	rm -rf "$out/repository" "$out/clone"

	# shellcheck disable=SC2016 # for the guest's shell
	in_guest sh -c 'cd /usr/src && dkms install "$(echo avdisp-* | tr - /)" -k "$(ls /lib/modules)"'
	in_guest systemctl enable avdispd
}

set_up_for_tests() {
	cp -r "$TOP/tests/system/guest/." "$root"
	(umask 077 && echo sesame >"$root/etc/avdisp/lobby.password")
	echo '/dev/vda / ext4 defaults 0 0' >"$root/etc/fstab"
	echo guest >"$root/etc/hostname"
	in_guest useradd --user-group --groups video alice
	in_guest useradd --user-group bob
	in_guest systemctl --quiet enable test-agent
	in_guest systemctl --quiet mask getty@tty1 serial-getty@ttyS0 getty-static e2scrub_reap \
		apt-daily.timer apt-daily-upgrade.timer dpkg-db-backup.timer
	# These would hand out the backlight whether or not our rules do.
	rm -f "$root"/usr/lib/udev/rules.d/90-{backlight,brightnessctl}.rules
}

clean_up() {
	umount --quiet --lazy "$root/proc" "$root/dev" || true
	rm -rf --one-file-system "$root"
}

trap clean_up EXIT
mkdir "$root"
tar -x -f "$BASE_IMAGE" -C "$root" --numeric-owner
mkdir -p "$root/dev"
mount -t proc none "$root/proc"
mount --rbind /dev "$root/dev"

"install_$how"
set_up_for_tests

umount --lazy "$root/proc" "$root/dev"
cp "$root"/boot/vmlinuz-* "$out/vmlinuz"
cp "$root"/boot/initrd.img-* "$out/initrd"
mke2fs -q -t ext4 -E lazy_itable_init=0,lazy_journal_init=1 -d "$root" "$out/disk" 2G
