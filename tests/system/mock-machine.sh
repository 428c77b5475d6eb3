# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Runs the script that sources it again in namespaces of its own, where /sys,
# /etc, /run, /boot and /lib/modules are empty for it to fill, and where it sees
# no process but its own.

if [[ ! ${MOCK_MACHINE-} ]]; then
	isolate=(unshare --map-root-user --mount --pid --kill-child --mount-proc)
	if ! "${isolate[@]}" true; then
		echo "1..0 # SKIP this machine allows no user namespaces"
		exit
	fi
	MOCK_MACHINE=1 exec "${isolate[@]}" "$0"
fi

# shellcheck source=tests/system/tap.sh
. "${BASH_SOURCE[0]%/*}/tap.sh"

mkdir "$WORK"/{etc,dev,out}
cp -a /etc/{alternatives,group,passwd,ld.so.cache} "$WORK/etc"
mount --bind "$WORK/etc" /etc || exit
for directory in /sys /run /boot /lib/modules; do
	[[ ! -d $directory ]] || mount -t tmpfs none "$directory" || exit
done
cd "$WORK/out" || exit

avdispctl() {
	"$BUILD/avdispctl" "$@"
}

# put FILE TEXT
put() {
	mkdir -p "${1%/*}" && printf '%s\n' "$2" >"$1"
}

# link TARGET NAME: the target is a directory, which is made
link() {
	mkdir -p "$1" "${2%/*}" && ln -sfn "$1" "$2"
}

# tty_below DIRECTORY NAME: $WORK/dev/NAME becomes that device's tty. It is /dev/null.
tty_below() {
	link "$1/tty/$2" /sys/dev/char/1:3
	ln -sf /dev/null "$WORK/dev/$2"
}
