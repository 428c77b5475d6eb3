#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# avdispctl doctor, on a mock machine and against the simulator.
set -u
# shellcheck source=tests/system/mock-machine.sh
. "${0%/*}/mock-machine.sh"

line=$WORK/line
unset AVDISP_PASSWORD

sim() {
	"$BUILD/avdisp-sim" --connect "$WORK/control" "$@"
}

# finds STATUS PATTERN OPTION...
finds() {
	says "$1" "$2" avdispctl "${@:3}" doctor
}

# examine OPTION...: keeps the findings for the two functions below
examine() {
	avdispctl "$@" doctor >"$WORK/findings"
}

# advised TEXT: one piece of advice was exactly that
advised() {
	cat "$WORK/findings"
	sed -n 's/^ *-> //p' "$WORK/findings" | grep -qxF -- "$1"
}

# never_said PATTERN: in a run that found problems
never_said() {
	grep -q '^problem' "$WORK/findings" && ! grep -E "$1" "$WORK/findings"
}

# advises TEXT OPTION...
advises() {
	examine "${@:2}"
	advised "$1"
}

enrols() {
	advises "mokutil --import $1, and reboot"
}

# start NAME: a process of that name, which has the standard input open
start() {
	cp "$(type -P sleep)" "$WORK/$1"
	"$WORK/$1" 600 <&0 &
	started=$!
	eventually gives "$1" cat /proc/$started/comm
}

stop() {
	kill "$started"
	wait "$started"
}

# boot_with [systemd] [udev] [scripts]: what the machine has from now on.
# The simulator's socket stands in for udevd's.
boot_with() {
	rm -rf /run/{systemd,udev} /etc/init.d
	[[ $* != *systemd* ]] || mkdir -p /run/systemd/system
	[[ $* != *udev* ]] || { mkdir /run/udev && ln -s "$WORK/control" /run/udev/control; }
	[[ $* == *scripts* ]] || return 0
	install -D /dev/null /etc/init.d/S45avdispd
	install -D /dev/null /etc/init.d/S47avdisp-policy
}

boot_with systemd udev
require "the simulator starts" "$BUILD/avdisp-sim" --pty "$line" --pjlink 0 --control "$WORK/control" \
	--background "$WORK/pid" password=sesame
pjlink=$(sim address pjlink)

check "a display on a port answers" finds 0 'it answers; power_state is off' -d "$line"
check "a Planar cannot be checked" finds 0 'warning.*never answers' -d "$line" --model planar-pt3285pw
check "a missing adapter" finds 3 'plug the adapter in' -d "$WORK/dev/ttyUSB0"
sim set silent=on
check "silence points to the cable" finds 3 'crossed.*COMMUNICATION TYPE' -d "$line"
sim set silent=off
check "a wrong password" finds 4 'refuses the password.*--password-file' -d "$pjlink"
put "$WORK/password" sesame
check "the right one" finds 0 'it answers' -d "$pjlink" --password-file "$WORK/password"
sim unplug pjlink
check "a closed port, with its cause" finds 3 'Connection refused' -d "$pjlink"
sim plug pjlink

frames=$(sim get frames)
start agetty <"$line"
check "a getty" finds 1 'in use by agetty.*serial-getty@' -d "$line"
boot_with scripts
check "... without systemd" advises 'take its getty out of /etc/inittab, and reboot' -d "$line"
boot_with systemd udev
stop
start ModemManager <"$line"
check "ModemManager" finds 1 'ID_MM_DEVICE_IGNORE=1' -d "$line"
boot_with
check "... without udev" advises 'stop that program' -d "$line"
boot_with systemd udev
stop
start minicom <"$line"
check "another program" finds 1 "in use by minicom \(process $started\)" -d "$line"
stop
check "... and neither was disturbed" gives "$frames" sim get frames
tty_below /sys/devices/pnp0/00:03 ttyS0
put /sys/class/tty/console/active ttyS0
check "the console" finds 1 'take console=ttyS0 off' -d "$WORK/dev/ttyS0"

mkdir -p /sys/firmware/efi
check "Secure Boot that cannot be seen" finds 1 'skipped +secure-boot'
check "no module, and no display" finds 1 'not installed.*avdisp-dkms.*avdispctl overlay'
put /sys/kernel/security/lockdown 'none [integrity] confidentiality'
put /etc/os-release ID=debian
check "Secure Boot wants a key" enrols /var/lib/dkms/mok.pub
put /etc/os-release $'ID=ubuntu\nID_LIKE=debian'
check "... which is another on Ubuntu" enrols /var/lib/shim-signed/mok/MOK.der
put /etc/os-release $'ID=linuxmint\nID_LIKE="ubuntu debian"'
check "... and on its derivatives" enrols /var/lib/shim-signed/mok/MOK.der
put /etc/dkms/framework.conf $'# mok_signing_key=/root/old.key\nmok_certificate="/root/site.der" # ours'
check "... even if a certificate is set without its key" enrols /var/lib/shim-signed/mok/MOK.der
put /etc/dkms/framework.conf.d/a.conf mok_signing_key=/root/site.key
check "... but not if both are set" enrols /root/site.der
put /etc/dkms/framework.conf.d/a.conf ''
put /etc/os-release $'ID=linuxmint\nID_LIKE=debian'
check "elsewhere, a certificate that is set counts" enrols /root/site.der
# shellcheck disable=SC2016 # DKMS expands them
{
	put /etc/dkms/framework.conf.d/b.conf 'export mok_certificate=/keys/${kernelver}/$kernelver.der'
	put /etc/dkms/framework.conf.d/c.conf.old mok_certificate=/root/old.der
	check "... the last one, for this kernel" enrols "/keys/$(uname -r)/$(uname -r).der"
	put /etc/dkms/framework.conf.d/c.conf 'mok_certificate=/keys/$(hostname).der'
	check "... and one that needs a shell is not guessed" enrols 'the mok_certificate set in /etc/dkms'
}
mkdir -p /sys/class/avdisp
put /boot/avdisp-acpi.cpio ''
check "... and blocks the table" finds 1 'not taken effect.*Secure Boot blocks it'
check "a driver that is no module" finds 1 'ok +module: built into the kernel'
put /sys/module/avdisp/initstate live
check "one that is" finds 1 'ok +module: loaded'
put /sys/kernel/security/lockdown '[none] integrity confidentiality'
put /sys/bus/serial/devices/serial0-0/modalias of:NavdpTCmaxell,mp-tw4011
check "a display that no driver took" finds 1 'serial0-0, but no driver'
link /sys/bus/serial/drivers/avdisp /sys/bus/serial/devices/serial0-0/driver

put /etc/avdisp/displays.conf $'[lobby]\nadress = pjlink://localhost'
check "a mistake in the configuration" finds 1 'displays.conf:2'
check "... is mended under systemd" advises 'mend it, then: systemctl reload avdispd'
boot_with scripts
check "... with the init scripts" advises 'mend it, then: /etc/init.d/S45avdispd reload'
boot_with
check "... and with neither" advises 'mend it, then: avdispd --reload && avdisp-policy reload'
boot_with systemd udev scripts
check "systemd counts before the scripts" advises 'mend it, then: systemctl reload avdispd'
put /etc/avdisp/displays.conf $'[stage]\npath = pnp-00:09\non_shutdown = power_state=off'
check "a path that nothing has" finds 1 'no display has the path pnp-00:09'
check "... and a service that is needed" finds 1 'enable --now avdisp-policy'
put /etc/avdisp/displays.conf "[lobby]
address = $pjlink
password_file = $WORK/password"
check "without the daemon, a display is asked directly" finds 1 'avdispd is not running.*lobby: it answers'
put "$WORK/password" wrong
check "... with the section's password" finds 4 'lobby: it answers, but refuses'
start avdispd </dev/null
check "a daemon that is not enabled" finds 4 'will not start at boot.*systemctl enable avdispd'
boot_with scripts
check "a daemon that has its script" finds 4 'ok +service: avdispd is running'
check "... is reloaded for a missing display" advises '/etc/init.d/S45avdispd reload'
chmod -x /etc/init.d/S45avdispd
check "a script that init cannot run" finds 4 'will not start at boot.*chmod \+x /etc/init.d/S45avdispd'
stop

# A kernel display that nothing has set up, beside the section whose password is wrong.
hall=/sys/class/avdisp/avdisp0
for file in label=hall model=planar-pt3285pw transport=serdev link=write-only power_state=off last_error=; do
	put "$hall/${file%=*}" "${file#*=}"
done
chmod 644 $hall/power_state
echo 'on_suspend = power_state=off' >>/etc/avdisp/displays.conf
mend='check password_file in its section, then:'

boot_with systemd udev
examine
for advice in 'systemctl enable --now avdispd' 'systemctl enable avdisp-sleep' \
	'systemctl reload-or-restart avdispd; journalctl -u avdispd' \
	"$mend systemctl reload avdispd" \
	'install 60-avdisp.rules, then: udevadm trigger -s avdisp' \
	"'journalctl -t avdisp-policy' may say more"; do
	check "systemd: $advice" advised "$advice"
done
check "... and udev needs no avdisp-policy watch" never_said 'avdisp-policy is not running'
boot_with systemd
examine
check "systemd without udev needs it" advised 'systemctl enable --now avdisp-policy'
check "... and has no udevadm" never_said udevadm
put /run/udev/control ''
check "what a dead udevd has left counts for nothing" advises 'systemctl enable --now avdisp-policy'

boot_with scripts
examine
for advice in '/etc/init.d/S45avdispd start' '/etc/init.d/S47avdisp-policy start' \
	"$mend /etc/init.d/S45avdispd reload" \
	"'logread' or /var/log/messages may say more" \
	"run 'avdisp-policy suspend' before sleep, and 'avdisp-policy resume' after"; do
	check "scripts: $advice" advised "$advice"
done
check "... and nothing of systemd or udev" never_said 'systemctl|journalctl|udevadm|what starts at boot'
boot_with scripts udev
examine
check "scripts with udev" advised 'install 60-avdisp.rules, then: udevadm trigger -s avdisp'
check "... need no avdisp-policy watch" never_said 'systemctl|journalctl|S47'

boot_with
examine
for advice in "run 'avdispd', and have init start it at boot" \
	"run 'avdisp-policy watch', and have init start it at boot" \
	"$mend avdispd --reload && avdisp-policy reload"; do
	check "neither: $advice" advised "$advice"
done
check "... and no other command" never_said 'systemctl|journalctl|udevadm|init\.d'
check "... and boot is not checked" grep -E '^skipped +service: what starts at boot' "$WORK/findings"

install -D "$BUILD/avdispctl" "$WORK/opt/bin/avdispctl"
install -D /dev/null "$WORK/opt/libexec/avdisp-policy"
BUILD=$WORK/opt/bin examine
policy=$(realpath "$WORK/opt/libexec/avdisp-policy")
for advice in "run '$policy watch', and have init start it at boot" \
	"$mend avdispd --reload && $policy reload" \
	"run '$policy suspend' before sleep, and '$policy resume' after"; do
	check "installed: ${advice//$policy/LIBEXECDIR/avdisp-policy}" advised "$advice"
done

mv /etc/avdisp/displays.conf "$WORK"
check "without udev, any kernel display needs avdisp-policy" \
	finds 1 'avdisp-policy is not running; without udev.*problem +hall: avdisp-policy has not set it up'
chmod g+w $hall/power_state
check "... which is a warning if something else has set it up" \
	finds 0 'warning +service: avdisp-policy is not running'
put $hall/path pnp-00:03
put /etc/avdisp/displays.conf $'[hall]\npath = pnp-00:03\non_start = power_state=on'
check "... and a problem with on_start" finds 1 'problem +service: avdisp-policy is not running'
start avdisp-policy </dev/null
check "... until it runs" finds 0 'ok +service: avdisp-policy is running'
stop
check "a kernel display cannot be probed" says 2 'hall: this is no address' avdispctl -d hall probe

for file in model=lg-signage transport=tcp link=down path=tcp-127.0.0.1:9761-id3; do
	put "$hall/${file%=*}" "${file#*=}"
done
put /etc/avdisp/displays.conf $'[hall]\naddress = tcp://127.0.0.1\nmodel = lg-signage\nid = 3'
examine
for advice in 'for the cause: avdispctl -d tcp://127.0.0.1:9761,model=lg-signage,id=3 doctor' \
	'check that the ID in its menu is 3' \
	'to find its model and ID: stop avdispd, then avdispctl -d tcp://127.0.0.1 probe'; do
	check "a silent section: $advice" advised "$advice"
done
rm -r $hall
mv "$WORK/displays.conf" /etc/avdisp

check "JSON has the findings" finds 4 '^\{.*"verdict":"problem","check":"password","display":"lobby"' --json
put /etc/avdisp/displays.conf "[lobby]
address = $line
range.brightness = 96..160"
sim set power_state=on
check "a display that is asked directly has its section's ranges" \
	finds 1 'brightness reads 0, outside its range 96\.\.160'
check "only queries were sent" gives $'0\n0\n0\n0' sim get sets steps actions undefined
sim quit
finish
