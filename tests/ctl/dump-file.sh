#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# dump FILE replaces the file whole, or leaves it alone. A PJLink display has the shortest dump.
set -u
# shellcheck source=tests/ctl/lib.sh
. tests/ctl/lib.sh

start_sim pjlink --pty "$WORK/tty" --pjlink 0 power_state=on
ctl=(avdispctl -d "$(address pjlink)")
whole=$("${ctl[@]}" dump)
mkdir "$WORK/out" && cd "$WORK/out" || exit 1
umask 027

# saves NAME FILE: dumping to NAME says nothing, and FILE then has the dump
saves() {
	says 0 '^$' "${ctl[@]}" dump "$1" && gives "$whole" cat "$2"
}

# spoils_nothing STATUS PATTERN COMMAND...: the file "kept" stays, and no other appears
spoils_nothing() {
	local files

	echo old >kept
	files=$(ls -A)
	says "$@" && gives old cat kept && gives "$files" ls -A
}

require "there is a dump to compare with" grep '^input=' <<<"$whole"
check "a new file" saves new new
check "follows the umask, and is alone" gives '640 new' find . -type f -printf '%m %f\n'
echo old >private && chmod 604 private
exec {reader}<private
check "an old file" saves private private
check "keeps its mode" gives 604 stat -c %a private
check "and is not written over" gives old cat <&"$reader"

mkdir links && ln -s ../private links/there && ln -s ../later links/ahead && ln -s loop loop
echo old >private
check "a symbolic link is followed" saves links/there private
check "also to a file that is not there yet" saves links/ahead later
check "and stays a link" test -L links/there -a -L links/ahead
check "a loop of links" refuses_with 1 '[Ss]ymbolic link' "${ctl[@]}" dump loop

check "- is standard output" gives "$whole" "${ctl[@]}" dump -
check "so is /dev/stdout" gives "$whole" "${ctl[@]}" dump /dev/stdout
echo old >log
"${ctl[@]}" dump /dev/stdout >>log
check "which may append to a file" gives $'old\n'"$whole" cat log
mkfifo pipe
"${ctl[@]}" dump pipe &
check "a named pipe is written to" gives "$whole" cat pipe
check "with success" wait $!
check "a display's port is refused" refuses 'not a plain file' "${ctl[@]}" dump "$WORK/tty"
check "so is a directory" refuses 'not a plain file' "${ctl[@]}" dump links
check "a missing directory is found first" \
	refuses_with 1 'cannot write none/dump: No such' "${ctl[@]}" dump none/dump
check "several displays" refuses 'one display' "${ctl[@]}" -d "$WORK/tty" dump new

check "--json is for standard output" json 0 '.values.input == "rgb1"' "${ctl[@]}" dump with-json
check "and the file has the text" gives "$whole" cat with-json

without_space() (
	ulimit -f 0 && exec "$@"
)
check "no space" spoils_nothing 1 'cannot write kept' without_space "${ctl[@]}" dump kept
sim inject mains_loss after=3
check "a display that goes away" spoils_nothing 3 . "${ctl[@]}" dump kept
sim reset power_state=off
check "a display that is off" spoils_nothing 1 'is off' "${ctl[@]}" dump kept
check "leaves no new file either" spoils_nothing 1 'is off' "${ctl[@]}" dump another
finish_with_simulators
