# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC3045 # BusyBox's read takes a timeout
#
# The verbs of avdisp's init scripts. A script sets NAME, defines `run`, which
# execs its program with descriptor 3 for --ready-fd, and `reload`, and then
# calls `main`. Nobody is there to restart a program, so a supervisor does.

PATH=/usr/sbin:/usr/bin:/sbin:/bin
PID_FILE=/run/$NAME.supervisor
# What the program says before it has opened syslog, such as a library that is missing
ERROR_FILE=/run/$NAME.stderr
# As in the systemd units
RESTART_SECONDS=5
# The longest that a start holds up the boot; the program goes on starting.
READY_SECONDS=30
# The longest that a stop waits before it kills
STOP_SECONDS=10

if [ -r /etc/default/avdisp ]; then
	# shellcheck source=/dev/null
	. /etc/default/avdisp
fi

# Sets `supervisor`. The file may be stale, and its number another program's by now.
is_running() {
	supervisor=$(cat "$PID_FILE" 2>/dev/null) &&
		tr '\0' ' ' 2>/dev/null <"/proc/$supervisor/cmdline" | grep -q 'avdisp.* supervise $'
}

# Not every BusyBox has a sleep that takes fractions, and other systems have no usleep.
pause() {
	usleep 100000 2>/dev/null || sleep 0.1
}

# has_ended PID: a child that has yet to be reaped counts
has_ended() {
	! grep -qs '^State:.[^Z]' "/proc/$1/status"
}

# end PID
end() {
	has_ended "$1" || kill "$1"
	for _ in $(seq $((STOP_SECONDS * 10))); do
		has_ended "$1" && return
		pause
	done
	kill -KILL "$1"
}

# Runs the program again and again, until SIGTERM.
supervise() {
	echo $$ >"$PID_FILE"
	is_stopping=
	trap is_stopping=yes TERM
	until [ "$is_stopping" ]; do
		run 2>"$ERROR_FILE" &
		# From here on only the program holds the pipe, which ends if it does.
		exec 3>/dev/null
		[ "$is_stopping" ] || wait $!
		status=$?
		[ "$is_stopping" ] && break
		echo "ended with status $status; starting it again in $RESTART_SECONDS s" |
			cat "$ERROR_FILE" - | logger -p daemon.err -t "$NAME"
		sleep $RESTART_SECONDS &
		wait $!
	done
	end $!
	rm -f "$PID_FILE" "$ERROR_FILE"
}

start() {
	printf 'Starting %s: ' "$NAME"
	if is_running; then
		echo "already running"
	elif (cd / && setsid "$SCRIPT" supervise 3>&1 </dev/null >/dev/null 2>&1 &) |
		read -r -t $READY_SECONDS _; then
		echo OK
	else
		echo "FAIL: it is not ready; syslog says why, and it is tried until it is stopped"
		return 1
	fi
}

stop() {
	printf 'Stopping %s: ' "$NAME"
	if ! is_running; then
		echo "not running"
		return
	fi
	kill "$supervisor"
	until has_ended "$supervisor"; do
		pause
	done
	echo OK
}

status() {
	if ! is_running; then
		echo "$NAME is stopped"
		return 3
	fi
	# A process's name, its state and its parent
	if grep -qs "^[0-9]* ($NAME) [^Z] $supervisor " /proc/[0-9]*/stat; then
		echo "$NAME is running"
	else
		echo "$NAME has ended, and will be started again; syslog says why"
		return 1
	fi
}

main() {
	SCRIPT=$(readlink -f "$0")
	case ${1-} in
	start | stop | reload | status | supervise)
		"$1"
		;;
	restart)
		stop
		start
		;;
	*)
		echo "usage: $0 start|stop|restart|reload|status" >&2
		return 2
		;;
	esac
}
