# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Compares a snapshot of the public interface with what was released. Both are
# lines of "THING: WORD...". A released thing or word that has gone is a failure.
# A new one is only reported, and `make pin-abi` records it.

# shellcheck source=tests/ctl/lib.sh
. tests/ctl/lib.sh

export LC_ALL=C
# These tests are about names; others run the programs under sanitizers.
PATH=$BUILD:$PATH

# facts FILE: one line for each thing, and one for each of its words
facts() {
	awk '{ n = index($0 " ", ": "); thing = substr($0, 1, n); print thing
	       for (i = split(substr($0, n + 1), words); i; i--) print thing, words[i] }' "$1" |
		sort -u
}

# only_in FILE OTHER
only_in() {
	comm -23 <(facts "$1") <(facts "$2")
}

# additions SNAPSHOT RELEASED: the lines to append, so that no released line changes
additions() {
	only_in "$1" "$2" | awk '{ if (held && index($0, held " ") != 1) print held
				   held = /:$/ ? $0 : ""; if (!held) print }
				 END { if (held) print held }'
}

# nothing_lost RELEASED SNAPSHOT
nothing_lost() {
	[[ -s $1 ]] && ! only_in "$1" "$2" | sed 's/^/removed or changed: /' | grep .
}

# pinned NAME COMMAND...: the command's snapshot has all of pinned/NAME.txt
pinned() {
	local released=tests/abi/pinned/$1.txt snapshot=$WORK/snapshot

	"${@:2}" >"$snapshot"
	[[ ! ${AVDISP_PIN-} || -s $released ]] || cp "$snapshot" "$released"
	check "$1: nothing was removed or changed" nothing_lost "$released" "$snapshot" || return 0
	if [[ ${AVDISP_PIN-} ]]; then
		additions "$snapshot" "$released" >"$WORK/additions"
		cat "$WORK/additions" >>"$released"
	else
		only_in "$snapshot" "$released" | sed 's/^/# new, for make pin-abi: /'
	fi
}
