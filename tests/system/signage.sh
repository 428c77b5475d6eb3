# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2016 # the guest expands its own commands
#
# The first boot of packages.sh. Its displays are there from the start.

# Prints which avdispN each of these names leads to.
numbers() {
	guest "readlink -e $* | sed 's,.*/,,' | xargs"
}

test_names() {
	check "by-name has the sections' names and the administrator's" \
		gives 'annex foyer lobby stage wall' guest 'echo *'
	check "by-path leads to the same displays" guest \
		'for d in *; do [ "$d" -ef "../by-path/$(cat "$d/path")" ] || exit; done'
	check "by-id has the adapter's serial number" guest \
		'[ wall -ef ../by-id/usb-QEMU_QEMU_USB_SERIAL_WALL-if00-port0 ]'
	check "by-id has the PJLink serial number, made harmless" \
		eventually guest '[ foyer -ef ../by-id/pjlink-.._SN_42 ]'
	check "avdispctl knows a udev name" gives hdmi1 guest avdispctl -d stage get input
	check "a section with a path sets poll_seconds and hold_seconds" \
		gives '2 900' guest 'cat stage/{poll,hold}_seconds | xargs'
}

test_permissions() {
	local file

	check "a user in video sets brightness" guest put alice stage/brightness 5
	check "... and it arrives" reaches stage brightness=5
	check "a user in video sets power" guest put alice lobby/power_state off
	check "... and it arrives" reaches lobby power_state=off
	for file in stage/brightness lobby/power_state /sys/class/backlight/avdisp-wall/brightness; do
		check "another user cannot write $file" says 1 denied guest put bob "$file" 1
	done
	for file in raw connector controls/filter_hours_reset controls/picture_memory_save; do
		check "$file stays with root" says 1 denied guest put alice "stage/$file" 1
	done
}

# The sum of the settings that the displays with on_start have been sent
settings_sent() {
	echo $(($(sim stage get sets) + $(sim wall get sets) + $(sim lobby get sets)))
}

disturb() {
	guest 'udevadm trigger --settle -s avdisp && udevadm trigger --settle -c add -s avdisp &&
		systemctl restart avdispd avdisp-policy && systemctl reload avdispd &&
		kill -9 $(systemctl show -P MainPID avdispd)' &&
		eventually gives 1 guest systemctl show -P NRestarts avdispd &&
		eventually gives 'active up up' guest \
			'{ systemctl is-active avdispd; cat {wall,lobby}/link; } | xargs'
}

test_on_start_once() {
	local before

	sim stage remote input=computer1 >/dev/null
	sim wall remote input=computer1 >/dev/null
	before=$(settings_sent)
	check "triggers, restarts, a reload and kill -9 pass" disturb
	check "... and leave nothing pending" gives '' guest 'udevadm settle; cat {stage,wall,lobby}/pending'
	check "... and neither on_start nor on_shutdown ran" gives "$before" settings_sent
	check "... and the names stay" gives 'annex foyer lobby stage wall' guest 'echo *'
}

test_bad_section() {
	local unit

	guest 'cp /etc/avdisp/displays.conf /tmp/good.conf &&
		sed -i "/^.foyer.$/a hold_seconds = 77" /etc/avdisp/displays.conf &&
		printf "[typo]\\naddress = ftp://x\\n" >>/etc/avdisp/displays.conf &&
		systemctl restart avdispd'
	check "a restart applies an edit despite a bad section" \
		eventually gives 77 guest 'cat foyer/hold_seconds'
	for unit in avdispd avdisp-policy; do
		check "a reload of $unit fails" says 1 failed guest systemctl reload $unit
		check "... with the message" eventually guest \
			"journalctl -u $unit | grep 'the reload failed: .*displays.conf:[0-9]*: .typo. address'"
		check "... and it runs on" guest systemctl is-active $unit
	done
	check "a key that is removed is undone when the reload returns" gives 300 guest \
		'cat /tmp/good.conf >/etc/avdisp/displays.conf && systemctl reload avdispd &&
		cat foyer/hold_seconds'
}

test_reload() {
	check "a new display has its name when the reload returns" gives late guest \
		'printf "[late]\\naddress = /dev/ttyUSB9\\n" >>/etc/avdisp/displays.conf &&
		systemctl reload avdispd && cat late/label'
	check "a reload of avdisp-policy alone waits too" gives 78 guest \
		'echo "hold_seconds = 78" >>/etc/avdisp/displays.conf &&
		systemctl reload avdisp-policy && cat late/hold_seconds'
	check "a display that the kernel refuses fails the reload" says 1 failed guest \
		'printf "poll_seconds = 79\\n[plain]\\naddress = /dev/ttyUSB8\\n" >>/etc/avdisp/displays.conf &&
		systemctl reload avdispd'
	check "... and the rest of the file is in force" eventually gives 79 guest 'cat late/poll_seconds'
	check "a removed display has gone when the reload returns" gives 'annex foyer lobby stage wall' \
		guest 'cat /tmp/good.conf >/etc/avdisp/displays.conf && systemctl reload avdispd && echo *'
}

test_rebinding() {
	local before serdevs

	read -ra before < <(numbers stage annex)
	read -ra serdevs < <(guest 'readlink -e {stage,annex}/device | sed "s,.*/,," | xargs')
	check "names go away with their devices" gives 'foyer lobby wall 3' guest "
		for d in ${serdevs[*]}; do echo \$d >/sys/bus/serial/drivers/avdisp/unbind; done;
		udevadm settle; echo * \$(ls ../by-path | wc -l)"
	# The lower number went to one of them, so bind the other first.
	[[ ${before[0]} > ${before[1]} ]] || serdevs=("${serdevs[1]}" "${serdevs[0]}")
	guest "for d in ${serdevs[*]}; do echo \$d >/sys/bus/serial/drivers/avdisp/bind; done;
		udevadm settle" >/dev/null
	check "two displays swap their probe order" gives "${before[1]} ${before[0]}" numbers stage annex
	check "... and keep their names" guest 'echo 7 >stage/volume && echo 9 >annex/volume'
	check "... one of them" reaches stage volume=7 input=computer1
	check "... and the other" reaches annex volume=9
}

test_keep() {
	check "keep switched its display on" reaches foyer power_state=on input=31
	sim foyer remote input=11 >/dev/null
	check "keep undoes the remote control" reaches foyer input=31
	sim foyer set mains=off >/dev/null
	sim foyer set mains=on >/dev/null
}

test_module_reload() {
	local before

	before=$(settings_sent)
	check "the module unloads, and every name goes" gives '' guest \
		'systemctl stop avdispd && rmmod avdisp && udevadm settle && find /run/avdisp/by-* -type l'
	check "doctor sees that" says 2 'modprobe avdisp.*avdispd is not running' guest avdispctl -d stage doctor
	guest systemctl start avdispd >/dev/null
	# avdispd's unit restarts avdisp-policy without waiting, and this waits for that job.
	check "avdisp-policy follows the daemon" guest systemctl start avdisp-policy
	check "the service loads it again, and the names return" \
		eventually gives 'annex foyer lobby stage wall' guest 'echo *'
	check "... and the links" eventually gives 'up up up' guest 'cat {stage,wall,lobby}/link | xargs'
	check "... but on_start does not" gives "$before" settings_sent
}

# Leaves the table in $WORK/acpi.cpio, by following the instructions as printed.
test_overlay() {
	check "overlay writes an SSDT for /dev/ttyS3" says 0 'avdisp-ttyS3.aml' guest \
		'cd /root && avdispctl overlay /dev/ttyS3 maxell-mp-tw3011 "label=a \"spare\""' \
		'backlight-range=-20..20 | tee said'
	check "its instructions make an archive" guest \
		'cd /root && grep "^    " said | grep -v "grub\|reboot" | sh -e && test -s /boot/avdisp-acpi.cpio'
	guest base64 /boot/avdisp-acpi.cpio | base64 -di >"$WORK/acpi.cpio"
	check "overlay sends a USB adapter to the daemon" \
		says 2 'displays.conf' guest avdispctl overlay /dev/ttyUSB0
	check "overlay warns of the console" \
		says 0 'console=ttyS0' guest 'cd /tmp && avdispctl overlay /dev/ttyS0'
}

test_doctor() {
	local before

	before=$(settings_sent)
	check "doctor finds nothing wrong" says 0 'stage' guest avdispctl doctor
	check "... and sent only queries" gives "$before" settings_sent
	check "doctor tells a user to join video" says 1 'usermod -aG video' guest as bob avdispctl -d stage doctor
	guest "systemctl unmask serial-getty@ttyS0 && systemctl start serial-getty@ttyS0" >/dev/null
	check "doctor finds a getty" \
		eventually says 1 serial-getty@ttyS0 guest avdispctl -d /dev/ttyS0 doctor
	guest systemctl mask --now serial-getty@ttyS0 >/dev/null
}

test_service() {
	local fed

	check "avdispd.service is well confined" guest systemd-analyze security --threshold=25 avdispd
	guest 'systemd-analyze security avdispd avdisp-policy | grep Overall' | sed 's/^/# /'
	check "the daemon is not root, and has two capabilities" \
		says 0 'Uid:.[1-9].*CapEff:.0+1004' guest 'cat /proc/$(systemctl show -P MainPID avdispd)/status'
	fed=$(guest systemctl show -P WatchdogTimestampMonotonic avdispd)
	check "it feeds the watchdog" \
		eventually guest "[ \$(systemctl show -P WatchdogTimestampMonotonic avdispd) -gt $fed ]"
}

boot_signage_box() {
	local name

	power_on systemd.mask=NetworkManager.service systemd.wants=systemd-networkd.service
	require "the signage box boots" boot
	# Nothing is sent to the guest until these have passed.
	for name in stage wall lobby; do
		check "a cold boot switches $name on, to its input" reaches "$name" power_state=on input=hdmi1
	done
	check "a plain udev rule switches a display on" reaches annex power_state=on
	check "nobody touched the port that no section names" gives 0 sim spare get frames

	test_names
	test_keep
	test_permissions
	test_on_start_once
	test_rebinding
	test_module_reload
	test_overlay
	check "keep recovers from a loss of mains" reaches foyer power_state=on input=31
	test_doctor
	test_service
	test_bad_section
	test_reload

	check "a display switched off by hand is on again" guest avdispctl -d lobby set power_state=on
	# shellcheck disable=SC2034 # for desktop.sh
	FIRST_NUMBERS=$(numbers wall lobby)
	guest 'sed -i -e "/^\[wall\]/,/^$/{H;d}" -e "\$G" /etc/avdisp/displays.conf' >/dev/null
	end_boot stage wall lobby
}
