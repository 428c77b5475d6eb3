#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# usage: setup.sh demo | check | musl | lint | check-all
#
# Installs the Debian packages that this make target needs and the machine lacks.
set -euo pipefail
shopt -s nullglob
# shellcheck source=tests/scripts/lib.sh
. "${0%/*}/lib.sh"

apt_as_root() {
	local sudo=()

	((!EUID)) || sudo=(sudo)
	"${sudo[@]}" env DEBIAN_FRONTEND=noninteractive \
		apt-get -qq -o DPkg::Lock::Timeout=600 -o Dpkg::Use-Pty=0 \
		-o Acquire::Retries=3 "$@"
}

plan_installation() {
	apt_as_root update || say "apt-get update failed; going on with the lists at hand."
	plan=$(apt-get --simulate --no-install-recommends install "$@")
}

install_missing() {
	local package plan missing=()

	for package; do
		[[ $'\n'$installed$'\n' == *$'\n'"$package"$'\n'* ]] || missing+=("$package")
	done
	((${#missing[@]})) || return 0

	say "Installing missing packages: ${missing[*]}"
	((!EUID)) || sudo true || die "install them as root, and run this again"
	retry plan_installation "${missing[@]}" || die "apt cannot install them"
	[[ $plan != *"Inst linux-image"* ]] ||
		die "that would install a kernel, so nothing was installed"
	retry apt_as_root --yes --no-remove --no-install-recommends install "${missing[@]}" >/dev/null
}

cd "$TOP"
lists=(tests/scripts/guest/packages)
case ${1-} in
demo)		lists+=(userspace/sim/package[s]) ;;
check)		lists+=({userspace/*,driver/*,tests/*,tests/scripts/*}/package[s]) ;;
musl)		lists=(tests/embedded/packages-slow driver/overlays/packages) ;;
lint)		lists+=({userspace/*,driver/*,tests/*,tests/scripts/*}/package{[s],[s]-lint}) ;;
check-all)	lists+=({userspace/*,driver/*,tests/*,tests/scripts/*}/package{[s],[s]-slow}) ;;
*)		die "usage: setup.sh demo | check | musl | lint | check-all" ;;
esac
mapfile -t wanted < <(sed 's/[[:space:]]*#.*//; /^$/d' "${lists[@]}" | sort -u)

command -v apt-get >/dev/null ||
	die "this needs Debian or Ubuntu: the test kernels come through apt"
# What a package provides counts too: some builds of nodejs hold npm.
installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}, ${Provides}\n' |
	sed -n 's/ ([^)]*)//g; s/, /\n/g; s/^installed //p')
install_missing "${wanted[@]}"
[[ ${DEBIAN_MIRROR:-$(apt_source Debian)} ]] || install_missing debootstrap
