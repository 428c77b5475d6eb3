#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The init scripts' verbs under the shells of other systems, on a mock service.
set -u
LIBRARY=$PWD/userspace/busybox/service.sh
# shellcheck source=tests/system/mock-machine.sh
. tests/system/mock-machine.sh

script=$WORK/S45avdisp-mock
cp /bin/sleep "$WORK/avdisp-mock"

# write_script SHELL
write_script() {
	cat >"$script" <<-END
		#!/bin/$1
		NAME=avdisp-mock
		. "$LIBRARY"
		RESTART_SECONDS=1
		run() {
			[ ! -e /run/broken ] || exit 1
			[ ! -e /run/mute ] || exec "$WORK/avdisp-mock" 1000
			echo >&3
			exec "$WORK/avdisp-mock" 1000 3>&-
		}
		reload() {
			echo "\$AVDISP_GROUP,\$AVDISPD_ARGS,"
		}
		[ ! -e /run/mute ] || READY_SECONDS=1
		main "\$@"
	END
	chmod +x "$script"
}

programs() {
	grep -ls '(avdisp-mock) [^Z]' /proc/[0-9]*/stat | cut -d / -f 3
}

count() {
	programs | wc -l
}

start_twice() {
	local first

	"$script" start &
	first=$!
	"$script" start && wait "$first"
}

is_replaced() {
	[[ $(programs) && $(programs) != "$1" ]]
}

# `says` reads to the end of the output, so a process that kept it open would hang these.
for shell in dash bash; do
	write_script $shell
	check "$shell: two starts at once pass" says 0 OK start_twice
	check "$shell: and it runs once" eventually gives 1 count
	check "$shell: as status says" says 0 'is running' "$script" status
	killed=$(programs)
	kill -KILL "$killed"
	check "$shell: it comes back after a crash" eventually is_replaced "$killed"
	check "$shell: it stops" says 0 'OK$' "$script" stop
	check "$shell: and is gone" gives 0 count

	ln -s 1 /run/avdisp-mock.supervisor
	check "$shell: a stale link does not make another process ours" says 0 'not running' "$script" stop
	for fault in broken mute; do
		touch /run/$fault
		check "$shell: a $fault program fails the start" says 1 'FAIL: it is not ready' "$script" start
		eventually test -L /run/avdisp-mock.supervisor
		check "$shell: and can be stopped" says 0 'OK$' "$script" stop
		rm /run/$fault
	done
	put /etc/default/avdisp $'\xef\xbb\xbfAVDISP_GROUP=av\r\n\r\nAVDISPD_ARGS="-v -v"\r'
	check "$shell: settings saved on Windows are read" says 0 '^av,-v -v,$' "$script" reload
	check "$shell: an unknown verb is refused" says 2 usage "$script" begin
done
check "nothing is left" gives 0 count
finish
