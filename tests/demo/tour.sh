#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# usage: tour.sh [--shell]
#
# What `make demo` does in its guest. It fails if the projector does not obey.
set -eu

cat >/bin/projector <<'END'
#!/bin/sh
[ $# -gt 0 ] || set -- show
exec avdisp-sim --connect /dev/sim0 "$@"
END
chmod +x /bin/projector

step() {
	printf '\n# %s\n' "$*"
}

run() {
	echo "\$ $1"
	eval "$1"
}

show_projector() {
	echo "    [projector] $(projector show)"
}

# until_reads FILE VALUE: waits for it, showing the projector when it changes
until_reads() {
	shown=
	for _ in $(seq 600); do
		value=$(cat "$1" 2>/dev/null) || value=unknown
		state=$(show_projector)
		[ "$state" = "$shown" ] || echo "$state"
		shown=$state
		[ "$value" != "$2" ] || return 0
		sleep 0.2
	done
	echo "The demo failed: $1 reads '$value', not '$2'."
	exit 1
}

# confirm CONTROL=VALUE...: at the projector's end of the cable
confirm() {
	for setting; do
		projector wait "$setting" >/dev/null
	done
}

step "Linux $(uname -r) has bound avdisp to the projector, which is in standby."
run 'cd /sys/class/avdisp/avdisp0'
until_reads power_state off
run 'cat model transport power_state'

step "Say what you want. The writes return at once, and are held through the warm-up."
run 'echo on > power_state; echo hdmi1 > input; echo 40% > brightness'
run 'cat pending'
until_reads pending ''
confirm power_state=on input=hdmi1 brightness=-6
run 'cat power_state input brightness brightness_range'

step "It is also a backlight. The projector can only step, so the driver steps for you."
run 'echo 42 > /sys/class/backlight/avdisp-lobby/brightness'
until_reads brightness 10
confirm brightness=10
run 'cat brightness'

step "Somebody picks up the remote control, and the driver notices."
run 'projector remote input=hdmi2'
until_reads input hdmi2
run 'cat input'

step "A bad value fails at once and sends nothing."
run 'echo betamax > input' && exit 1
run 'cat input_available'

step "Switch it off."
run 'echo off > power_state'
until_reads power_state off
confirm power_state=off

printf '\nThe projector did all that it was asked.\n'
[ "${1-}" = --shell ] || exit 0

cat <<'END'

This is the guest's shell, in the display's directory. Try:

    echo on > power_state; ls . controls
    projector                      what the simulated projector is doing
    projector remote volume=up     its remote control
    exit

END
PS1='guest:\W\$ ' exec sh -i
