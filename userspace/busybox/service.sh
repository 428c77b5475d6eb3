# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
#
# The verbs of avdisp's init scripts. A script sets NAME, defines `run`, which
# execs its program with descriptor 3 for --ready-fd, and `reload`, and then
# calls `main`. Nobody is there to restart a program, so a supervisor does.

PATH=/usr/sbin:/usr/bin:/sbin:/bin
# A link whose text is the supervisor's process ID: of two starts at once, only one can make it.
PID_LINK=/run/$NAME.supervisor
# What the program says before it has opened syslog, such as a library that is missing
ERROR_FILE=/run/$NAME.stderr
# As in the systemd units
RESTART_SECONDS=5
# The longest that a start holds up the boot; the program goes on starting.
READY_SECONDS=30
# The longest that a stop waits before it kills
STOP_SECONDS=10

# The file may have been written on Windows, with a byte order mark and carriage returns.
if [ -r /etc/default/avdisp ]; then
	eval "$(tr -d '\r' </etc/default/avdisp | sed "1s/^$(printf '\357\273\277')//")"
fi

# Sets `supervisor`. Removes a stale link, whose number may be another program's by now.
is_running() {
	supervisor=$(readlink "$PID_LINK") || return
	tr '\0' ' ' 2>/dev/null <"/proc/$supervisor/cmdline" | grep -q 'avdisp.* supervise $' && return
	rm -f "$PID_LINK"
	return 1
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
	if ! ln -s $$ "$PID_LINK"; then
		is_running && echo >&3
		return
	fi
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
	trap '' TERM
	end $!
	rm -f "$PID_LINK" "$ERROR_FILE"
}

# Buildroot's BusyBox has no `timeout`, and dash's `read` has no -t.
# shellcheck disable=SC3045
await_line() {
	if echo | read -r -t 1 _ 2>/dev/null; then
		read -r -t $READY_SECONDS _
	else
		timeout $READY_SECONDS sh -c 'read -r _'
	fi
}

start() {
	printf 'Starting %s: ' "$NAME"
	if is_running; then
		echo "already running"
	elif (cd / && exec setsid "$SCRIPT" supervise 3>&1 </dev/null >/dev/null 2>&1 &) | await_line; then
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
	# Again and again, as a signal that comes just before the supervisor's `wait` does not end that.
	until has_ended "$supervisor"; do
		kill "$supervisor" 2>/dev/null
		pause
	done
	echo OK
}

restart() {
	stop
	start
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
	start | stop | restart | reload | status | supervise)
		"$1"
		;;
	*)
		echo "usage: $0 start|stop|restart|reload|status" >&2
		return 2
		;;
	esac
}
