# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2016 # the guest expands its own commands
#
# The second boot of packages.sh. The first has moved [wall] to the end of the
# configuration, and left an ACPI table from `avdispctl overlay`.

BACKLIGHT=/sys/class/backlight/avdisp-wall

# One projector has no mains, one no adapter and one no network, for a minute.
test_late_start() {
	local name

	sim stage set mains=off >/dev/null
	sim wall unplug >/dev/null
	power_on
	monitor set_link lan off
	require "the desktop boots without its displays" boot
	check "on_start is held" eventually gives 3 guest 'grep -l power_state {stage,wall,lobby}/pending | wc -l'
	sleep 60 &
	test_bound_overlay
	wait $!

	sim stage set mains=on >/dev/null
	sim wall plug >/dev/null
	monitor set_link lan on
	for name in stage wall lobby; do
		check "$name comes a minute late, and is switched on, to its input" \
			reaches "$name" power_state=on input=hdmi1
	done
	check "a late adapter gets its name in by-id" eventually guest '[ wall -ef ../by-id/usb-* ]'
	check "the probe order differs from the last boot's" test "$FIRST_NUMBERS" != "$(numbers wall lobby)"
	check "... and the names do not" gives 'serial tcp9715' guest 'cat {wall,lobby}/transport | xargs'
}

test_bound_overlay() {
	check "the SSDT from avdispctl binds" gives 'maxell-mp-tw3011:serdev:a "spare":-20 20' \
		guest 'cat a__spare_/{model,transport,label,brightness_range} | paste -sd:'
	check "... and drives its display" guest 'echo on >a__spare_/power_state'
	check "... which comes on" reaches spare power_state=on
	check "doctor suspects the cable of a silent display" says 3 'crossed' guest avdispctl -d stage doctor
}

test_systemd_backlight() {
	check "systemd-backlight was never started" gives '' guest \
		'systemctl list-units --all --plain --no-legend "systemd-backlight@*";
		find /var/lib/systemd -path "*backlight/*"'
	check "two boots changed no brightness" gives $'0\n0' sim wall get steps actions
}

test_backlight_tools() {
	check "brightnessctl sets the backlight" guest as alice brightnessctl -d avdisp-wall set 40
	check "... and the projector follows" reaches wall brightness=8
	check "light sets the backlight" \
		guest as alice env HOME=/tmp light -v 3 -s sysfs/backlight/avdisp-wall -r -S 28
	check "... and the projector follows" reaches wall brightness=-4
	check "logind sets it for the user at the seat, who is not in video" guest \
		systemd-run --quiet --wait --uid=bob -p PAMName=login -p TTYPath=/dev/tty1 \
		-p StandardInput=tty -E XDG_SEAT=seat0 -E XDG_VTNR=1 \
		busctl call org.freedesktop.login1 /org/freedesktop/login1/session/self \
		org.freedesktop.login1.Session SetBrightness ssu backlight avdisp-wall 35
	check "... and the projector follows" reaches wall brightness=3
}

# sits_below PATTERN VALUE: the backlight is there, and a user in video can set it
sits_below() {
	eventually says 0 "$1" guest readlink -e $BACKLIGHT &&
		eventually guest put alice $BACKLIGHT/brightness $((32 + $2)) &&
		reaches wall "brightness=$2"
}

test_connector() {
	local driver=/sys/bus/pci/drivers/bochs-drm gpu

	check "without a GPU driver, the backlight is below the display" sits_below '/avdisp[0-9]+/' 1
	guest modprobe bochs >/dev/null
	check "it moves below the connector when the driver loads" sits_below '/card.-Virtual-1/' 2
	gpu=$(guest "cd $driver && echo 0000:*")
	guest "echo $gpu >$driver/unbind" >/dev/null
	check "it moves back when the GPU is unbound" sits_below '/avdisp[0-9]+/' 4
	guest "echo $gpu >$driver/bind" >/dev/null
	check "and returns with the GPU" sits_below '/card.-Virtual-1/' 5
	check "a reload applies a new connector to a display with a path" guest \
		'sed -i "/^path/a connector = Virtual-1" /etc/avdisp/displays.conf && systemctl reload avdispd'
	check "... which shows" eventually gives Virtual-1 guest cat stage/connector
}

test_suspend() {
	sim annex set silent=on >/dev/null
	guest 'systemd-run --quiet --no-block systemctl suspend' >/dev/null
	require "the machine suspends, although a display is silent" eventually is_suspended
	check "on_suspend got out over serdev" reaches stage power_state=off
	check "on_suspend got out over USB" reaches wall blank=on
	check "on_suspend got out before NetworkManager dropped the network" reaches lobby power_state=off
	monitor system_wakeup
	check "on_resume reaches serdev" reaches stage power_state=on input=hdmi2
	check "on_resume reaches USB" reaches wall blank=off
	check "on_resume reaches the network" reaches lobby power_state=on
}

boot_desktop() {
	local name

	for name in stage wall lobby; do
		sim "$name" set power_state=off input=computer1 >/dev/null
	done
	cat "$WORK/acpi.cpio" "$WORK/initrd" >"$WORK/both"
	mv "$WORK/both" "$WORK/initrd"

	test_late_start
	test_systemd_backlight
	test_backlight_tools
	test_connector
	test_suspend
	end_boot stage wall lobby
}
