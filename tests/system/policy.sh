#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# avdisp-policy on a tree of plain files that stands in for /sys, /run and /etc.
set -u
# shellcheck source=tests/system/tap.sh
. "${0%/*}/tap.sh"

root=$WORK/root
run=$root/run/avdisp
devices=$root/sys/devices
mkdir -p "$root"/{run,etc/avdisp,sys/class/avdisp}
export LC_ALL=C.UTF-8 AVDISP_GROUP
AVDISP_GROUP=$(id -gn)

cat >"$root/etc/avdisp/displays.conf" <<END
[stage]
path = pnp-00:03
on_start = input=hdmi1 power_state=on
on_shutdown = power_state=off volume=3
on_suspend = blank=on
on_resume = blank=off
poll_seconds = 7
connector = HDMI-A-1

[broken]
path = pnp-00:04
on_start = power_state=on
poll_seconds = often
END

policy() {
	"$BUILD/avdisp-policy" --root "$root" "$@"
}

# event ACTION NUMBER
event() {
	ACTION=$1 SUBSYSTEM=avdisp DEVPATH=/devices/avdisp$2 policy udev
}

# plug NUMBER LABEL PATH
plug() {
	local dir=$devices/avdisp$1

	mkdir -p "$dir/controls"
	ln -sf "$dir" "$root/sys/class/avdisp/"
	(umask 022 && cd "$dir" && touch power_state input volume blank pending poll_seconds \
		connector raw cancel ranges reply_seconds controls/{contrast,auto_adjust,filter_hours_reset})
	echo maxell-mp-tw4011 >"$dir/model"
	echo serdev >"$dir/transport"
	printf '%s\n' "$2" >"$dir/label"
	printf '%s\n' "$3" >"$dir/path"
	event add "$1"
}

unplug() {
	rm -r "$devices/avdisp$1" "$root/sys/class/avdisp/avdisp$1"
	event remove "$1"
}

# Every link, and the display that it leads to
links() {
	find "$run" -path '*/by-*/*' -printf '%P %l\n' | sed "s, $devices/,=," | sort | paste -sd' '
}

shared() {
	find "$devices/avdisp0" -type f -perm -g+w -printf '%f\n' | sort | xargs
}

# Unlike sysfs, a plain file keeps the end of a longer value.
first_lines() {
	head -qn1 "$@" | tr -d '\n'
}

# requests COMMAND...: the settings that it writes, in order
requests() {
	"$@" 2>&1 | sed -n 's/^stage: on_[a-z]*: \([a-z_]*=[a-z0-9]*\)$/\1/p' | xargs
}

# named LABEL NAME
named() {
	plug 5 "$1" '' && gives "by-name/$2=avdisp5" links && unplug 5 && gives '' links
}

# shellcheck disable=SC2016 # it must stay text
{
	check "a label cannot leave the directory" named ../../../etc/x _._.._.._etc_x
	check "... nor be the directory" named .. _.
	check "... nor be an option" named -rf _rf
	check "... nor a command" named '$(touch x);`y` *' __touch_x___y___
	check "... nor hold control characters" named $'a\e[2J\nb' a__2J_b
	check "other languages keep their letters" named Büro Büro
	check "a byte that is not UTF-8 is mended" named $'B\xfcro' Büro
	long=$(printf 'é%.0s' {1..127})
	check "a long name is cut between characters" named "$long$long" "$long"
}
check "nothing else was made" gives avdisp ls -A "$root/run"

check "on_start asks for power first" gives 'power_state=on input=hdmi1' requests plug 0 firmware pnp-00:03
check "... in sysfs" gives onhdmi1 cat "$devices"/avdisp0/{power_state,input}
check "the section's name goes before the label" gives 'by-name/stage=avdisp0 by-path/pnp-00:03=avdisp0' links
check "poll_seconds and connector are set" gives 7HDMI-A-1 cat "$devices"/avdisp0/{poll_seconds,connector}
check "the group gets settings and harmless actions" \
	gives 'auto_adjust blank cancel contrast input poll_seconds power_state ranges reply_seconds volume' shared
check "a second add repeats nothing" gives '' requests event add 0
unplug 0
check "... nor does a device made anew" gives '' requests plug 0 firmware pnp-00:03

AVDISP_NAME=../own event change 0
check "AVDISP_NAME replaces the name" gives 'by-name/_._own=avdisp0 by-path/pnp-00:03=avdisp0' links
event change 0
check "a name that is taken is reported" says 0 'already belongs to avdisp0' plug 1 stage ''
unplug 1
check "... and stays with its holder" gives 'by-name/stage=avdisp0 by-path/pnp-00:03=avdisp0' links

plug 1 side ''
AVDISP_NAME=side event change 0 2>/dev/null
AVDISP_NAME=stage event change 1
check "two displays can swap names" \
	gives 'by-name/side=avdisp0 by-name/stage=avdisp1 by-path/pnp-00:03=avdisp0' links
event change 0 2>/dev/null
AVDISP_NAME=other event change 0
unplug 1
check "a name that is no longer wanted is not handed over" \
	gives 'by-name/other=avdisp0 by-path/pnp-00:03=avdisp0' links

plug 3 '' pnp-00:05
echo 5 >"$devices/avdisp3/poll_seconds"
printf '%s\n' '[side]' 'path = pnp-00:05' 'connector = DP-1' 'poll_seconds = 0' \
	>>"$root/etc/avdisp/displays.conf"
SYNTH_UUID=0 event change 3
check "a reload applies new keys" gives 0DP-1 first_lines "$devices"/avdisp3/{poll_seconds,connector}
sed -i '/DP-1/,$d' "$root/etc/avdisp/displays.conf"
SYNTH_UUID=0 event change 3
check "... and undoes removed ones" gives 5 first_lines "$devices"/avdisp3/{poll_seconds,connector}
echo 9 >"$devices/avdisp3/poll_seconds"
SYNTH_UUID=0 event change 3
check "... only once" gives 9 cat "$devices/avdisp3/poll_seconds"
unplug 3

plug 3 '' pnp-00:05
echo planar-pt3285pw >"$devices/avdisp3/model"
echo 5 >"$devices/avdisp3/reply_seconds"
printf '%s\n' 'reply_seconds = 9' 'range.volume = 0..9' 'range.position_h = 0..9' \
	>>"$root/etc/avdisp/displays.conf"
SYNTH_UUID=0 check "a range that the model lacks is reported" \
	says 0 'range.position_h: this display has no such level' event change 3
check "... and the others are set" gives 9volume=0..9 first_lines "$devices"/avdisp3/{reply_seconds,ranges}
sed -i '/^reply_seconds/,$d' "$root/etc/avdisp/displays.conf"
SYNTH_UUID=0 event change 3
check "... and undone" gives 5 first_lines "$devices"/avdisp3/{reply_seconds,ranges}
unplug 3

# adapter TTY-DEVICE FILE=TEXT...: the by-id name of a display on /dev/null, if that were there
adapter() {
	local usb=$devices/usb1/1-1 pair

	rm -rf "$usb" && mkdir -p "$usb/1-1:1.2/$1" "$root/sys/dev/char/1:3"
	ln -sfn "$usb/1-1:1.2/$1" "$root/sys/dev/char/1:3/device"
	for pair in ../idVendor=1d6b ../serial=hub 1-1:1.2/bInterfaceNumber=02 idVendor=0403 \
		idProduct=6001 "${@:2}"; do
		printf '%s\n' "${pair#*=}" >"$usb/${pair%%=*}"
	done
	plug 4 wall '' && echo serial >"$devices/avdisp4/transport" && event change 4 &&
		ls "$run/by-id" 2>/dev/null
	unplug 4
}

mkdir "$root/etc/avdisp/displays.conf.d"
printf '%s\n' '[wall]' 'address = /dev/null' >"$root/etc/avdisp/displays.conf.d/wall.conf"
check "without udev's links, an adapter is named as udev would" gives usb-FTDI_FT232R_USB_UART_A1-if02-port3 \
	adapter ttyUSB0 1-1:1.2/ttyUSB0/port_number=3 manufacturer=FTDI 'product= FT232R  USB UART ' serial=A1
printf '%s\n' 'model = lg-signage' 'id = 2' >>"$root/etc/avdisp/displays.conf.d/wall.conf"
check "... with the ID of a display on a chain" gives usb-0403_6001_A1-if02-id2 adapter . serial=A1
sed -i '/^model/,$d' "$root/etc/avdisp/displays.conf.d/wall.conf"
check "... a modem without strings too" gives usb-0403_6001_A1-if02 adapter . serial=A1
check "... its text is made harmless" gives usb-.._x_6001_a_b-if02 adapter . manufacturer=../x serial=a/b
check "... and no serial number gives no name, not the hub's" gives '' adapter . manufacturer=FTDI
check "... nor does a garbled one" gives '' adapter . serial=$'A\001'
rm -r "$root/etc/avdisp/displays.conf.d"

plug 2 '' pnp-00:04
check "a section with an error does nothing" gives '' cat "$devices/avdisp2/power_state"

check "on_suspend runs" gives blank=on requests policy suspend
check "... once" gives '' requests policy suspend
check "on_resume runs" gives blank=off requests policy resume
check "... and the next suspend" gives blank=on requests policy suspend
check "on_shutdown switches off last" gives 'volume=3 power_state=off' requests policy shutdown
echo power_state >"$devices/avdisp0/pending"
check "a display that does not listen is given up" says 0 'did not take power_state' policy shutdown

# The display takes blank later than an absent one is given up.
suspend_twice() {
	echo up >"$devices/avdisp0/link"
	echo on >"$devices/avdisp0/power_state"
	echo blank >"$devices/avdisp0/pending"
	policy suspend 2>"$WORK/first" &
	eventually grep blank=on "$WORK/first"
	(sleep 3 && : >"$devices/avdisp0/pending") &
	policy suspend && gives '' cat "$devices/avdisp0/pending" && wait && ! grep 'did not' "$WORK/first"
}
policy resume 2>/dev/null
check "a slow display is waited for, by a second caller too" suspend_twice
check "after a soft reboot, on_start runs again" gives 'power_state=on input=hdmi1' requests event add 0

check "a reload without the service checks the file" says 1 'conf:13: .broken. poll_seconds' policy reload
"$BUILD/avdisp-policy" --root "$root" watch <&- >&- 2>&- &
service=$!
trap 'kill $service 2>/dev/null; rm -rf "$WORK"' EXIT
require "the service starts with closed descriptors" eventually test -S "$run/.state/reload"
check "... and no file gets their numbers" gives $'/\n/\n/' readlink /proc/$service/fd/{0,1,2}
check "only its user can ask for a reload" gives 600 stat -c %a "$run/.state/reload"
check "a bad file fails the reload" says 1 'conf:13: .broken. poll_seconds' policy reload
sed -i 's/= often/= 1/' "$root/etc/avdisp/displays.conf"
: >"$devices/avdisp0/uevent"
kill -STOP $service
check "a reload waits for the service" says 124 '^$' timeout 1 "$BUILD/avdisp-policy" --root "$root" reload
kill -CONT $service
check "a good file passes" policy reload
check "... once udev has been told" gives change cat "$devices/avdisp0/uevent"
kill -INT $service
check "the service ends well" wait $service
mv "$root"/sys/class/avdisp{,.away}
check "a reload without the module says nothing" says 0 '^$' policy reload
ln -s avdisp "$root/sys/class/avdisp"
check "displays that cannot be listed are logged" says 0 'cannot list the displays: .*links' policy reload
rm "$root/sys/class/avdisp" && mv "$root"/sys/class/avdisp{.away,}

# answer COMMAND LINE: puts a command that prints this on the PATH
answer() {
	mkdir -p "$WORK/bin"
	printf '#!/bin/sh\necho %s\n' "$2" >"$WORK/bin/$1" && chmod +x "$WORK/bin/$1"
}

# Starts the service, waits for its --ready-fd, and stops it as an init does.
start_and_stop() {
	rm -f "$WORK/ready" && mkfifo "$WORK/ready"
	"$BUILD/avdisp-policy" --root "$root" watch --ready-fd 7 7>"$WORK/ready" &
	gives 1 wc -l <"$WORK/ready" && kill $! && wait $!
}

PATH=$WORK/bin:$PATH
: >"$devices/avdisp0/pending"
answer systemctl stopping
check "without systemd, SIGTERM switches nothing off" says 0 '^$' start_and_stop
mkdir -p "$root/run/systemd/system"
check "it does if systemd is stopping" gives 'volume=3 power_state=off' requests start_and_stop
answer systemctl running
check "... and not if it is running" says 0 '^$' start_and_stop
policy resume 2>/dev/null
answer busctl 'v b false'
check "a network that goes down is no suspend" says 0 '^$' policy eth0 pre-down
answer busctl 'v b true'
check "... unless logind says so" gives blank=on requests policy eth0 pre-down
PATH=/nowhere check "a missing busctl is named" says 0 'cannot run busctl' policy eth0 pre-down

# Any socket that listens passes for udevd, and this one runs no rule.
mkdir "$root/run/udev"
"$BUILD/avdisp-sim" --control "$root/run/udev/control" --pty "$WORK/line" --background "$WORK/pid" >/dev/null
echo >"$devices/avdisp0/connector"
start_and_stop
check "the service places the backlight devices without waiting for udev" \
	gives HDMI-A-1 cat "$devices/avdisp0/connector"
kill "$(<"$WORK/pid")"

check "--ready-fd wants an open descriptor" says 2 'not open for writing' policy watch --ready-fd 9
check "... and not a standard one" says 2 '3 or more' policy watch --ready-fd 1
check "an unknown verb is refused" says 2 usage policy start
finish
