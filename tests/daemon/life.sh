#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The daemon among its neighbours: the module, the network, the service manager
# and another daemon. It runs in a guest without udevd and without the module.

# shellcheck source=tests/daemon/lib.sh
. /lib.sh

mkdir -p $CONFIG.d
echo s3cret >/etc/avdisp/password
cat >$CONFIG <<END
[lobby]
address = tcp9715://localhost
password_file = /etc/avdisp/password

[foyer]
address = pjlink://127.0.0.1
password_file = /etc/avdisp/password

[wall]
address = /run/port
END
printf '[broken]\naddress = tcp://127.0.0.1:99999\n' >$CONFIG.d/broken.conf
start-sim lobby --tcp9715 9715 password=s3cret power_state=on
start-sim foyer --model pjlink --pjlink 4352 password=s3cret pjlink_auth=sha256 power_state=on \
	pjlink_notify=127.0.0.1:4353

daemon-manager /run/notify >"$WORK/notified" &
eventually test -S /run/notify
NOTIFY_SOCKET=/run/notify WATCHDOG_USEC=2000000 start --verbose --notification-port 4353
check "it is ready without the module" eventually grep 'STATUS=Waiting' "$WORK/notified"
check "a bad section is named" logs 'broken.conf:2: \[broken\] address: the port is a number'

modprobe avdisp
require "the others appear when the module does" eventually gives 'foyer lobby wall' labels
check "and answer" all_have power_state on lobby foyer
check "the service manager hears of them" eventually grep 'STATUS=Displays: 3' "$WORK/notified"
check "the watchdog is fed" eventually awk '/WATCHDOG=1/ { n++ } END { exit n < 3 }' "$WORK/notified"

check "the log says why a link is down" logs 'wall: cannot open the port: No such file'
check "a setting is held for it" store wall input hdmi2
start-sim wall --pty /run/port power_state=on
check "and applied when the port appears" sim wall wait input=hdmi2

rmmod avdisp
check "the module can be unloaded under it" logs 'has been unloaded'
modprobe avdisp
check "and loaded again" all_have power_state on lobby foyer wall

store foyer poll_seconds 0
eventually show foyer light_hours >/dev/null
eventually show foyer filter_hours >/dev/null
sim foyer remote input=32
check "a notification makes it ask" all_have input digital2 foyer

ip link set lo down
check "the network goes" all_have link down lobby
ip link set lo up
check "its return is noticed" logs 'the network has changed'
check "and the display is back" all_have link up lobby

check "no password or digest is logged" says 1 '^$' grep -E 's3cret|[0-9a-f]{32}' "$LOG"
check "SIGTERM is a success" stop
check "which leaves the devices, with the link down" all_have link down lobby foyer wall

store lobby input hdmi2
sed -i 's/^\[lobby\]/[lobby/' $CONFIG
start
check "after a typing error the others are served" all_have link up foyer wall
check "and the device keeps what it holds" gives input show lobby pending
sed -i 's/^\[lobby/[lobby]/' $CONFIG
rm $CONFIG.d/broken.conf
kill -HUP "$daemon"
check "until a reload mends it" sim lobby wait input=hdmi2

first=$daemon
LOG=$WORK/second-log
sed -i '/^\[wall\]/,$d' $CONFIG
start
check "a second daemon is turned away" logs 'lobby: .* running twice'
check "and removes nothing" gives 'foyer lobby wall' labels
kill -KILL "$first"
check "it takes over when the first has gone" logs 'lobby: avdisp[0-9]+ is the maxell'
kill -HUP "$daemon"
check "a display that no section names goes" eventually gives 'foyer lobby' labels

# The kernel gives an operation up after 30 s, and sends the next.
all_have link up lobby >/dev/null
kill -STOP "$daemon"
PATIENCE=200 check "a stopped daemon takes the link down" all_have link down lobby
store lobby input computer2
kill -CONT "$daemon"
check "and catches up" sim lobby wait input=computer2
check "it ends well" stop

sed -i '/password_file/d' $CONFIG
check "without the privilege it says so" says 1 CAP_NET_ADMIN su nobody -c avdispd
finish
