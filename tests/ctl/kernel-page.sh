#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# usage: kernel-page.sh PAGE SIMULATOR
#
# In a guest: types each "$ " line of a page. It must succeed, and print the lines shown below it.
set -u -o pipefail

# The guest has only root, and no systemd.
sudo() {
	"$@"
}

systemctl() {
	[[ $* == 'reload avdispd' ]] && avdispd --check >/dev/null && kill -HUP "$(pidof avdispd)" &&
		timeout 60 sh -c 'until grep -qx lobby /sys/class/avdisp/*/label; do sleep 0.2; done'
}

# A reader waits for the picture before going on to the next step.
await_warm_up() {
	while [[ $(avdisp-sim --connect "$1" get power_state) == warming ]]; do
		sleep 0.5
	done
}

while IFS= read -r -u 3 line; do
	case $line in
	'## '*)
		await_warm_up "$2" ;;
	'    $ '*)
		echo "$line"
		eval "${line#    $ }" >/tmp/page.said || { cat /tmp/page.said; exit 1; } ;;
	'    ...')
		;;
	'    '*)
		grep -qxF -- "${line#    }" /tmp/page.said ||
			{ cat /tmp/page.said; echo "no line: $line"; exit 1; } ;;
	esac
done 3<"$1"
